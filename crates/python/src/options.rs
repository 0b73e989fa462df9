//! The dictionaries of keywords, as the libraries' recipes, settings and sizes.
//!
//! The package has checked which keywords go together, and gives every key.

use std::str::FromStr;

use lpdec_gs::frontend::{Points, Recipe, Settings, Size, Twists};
use lpdec_gs::{Error, Weights};
use pyo3::prelude::*;

use crate::arrays::Limbs;
use crate::error::Refusal;

/// A dictionary of keywords.
pub(crate) type Keywords<'py> = Bound<'py, PyAny>;

pub(crate) fn value<'py, T: FromPyObjectOwned<'py>>(
    keywords: &Keywords<'py>,
    key: &str,
) -> PyResult<T> {
    keywords.get_item(key)?.extract().map_err(Into::into)
}

/// What the name under `key` stands for, if there is a name.
fn named<T: FromStr<Err: Into<Error>>>(keywords: &Keywords<'_>, key: &str) -> PyResult<Option<T>> {
    let name: Option<String> = value(keywords, key)?;
    Ok(name.map(|name| name.parse()).transpose().map_err(Refusal::from)?)
}

pub(crate) fn recipe(keywords: &Keywords<'_>) -> PyResult<Recipe> {
    let symbols = |key| value(keywords, key).map(|limbs: Option<Limbs>| limbs.map(|limbs| limbs.0));
    // There is a coset exactly if the points are the powers of a root.
    let points = match (symbols("points")?, symbols("coset")?, symbols("generator")?) {
        (Some(points), ..) => Points::Listed(points),
        (_, shift @ Some(_), _) => Points::Roots {
            root: symbols("root")?,
            shift,
            bit_reversed: value(keywords, "bit_reversed")?,
        },
        (.., Some(generator)) => Points::Generator(generator, value(keywords, "first_root")?),
        _ => Points::Default,
    };
    let name: Option<String> = value(keywords, "twist_name")?;
    let twists = symbols("twists")?.map(Twists::Listed).or(name.as_deref().and_then(Twists::named));
    Ok(Recipe {
        length: value(keywords, "n")?,
        dimension: value(keywords, "k")?,
        points,
        twists: twists.unwrap_or(Twists::Default),
        systematic: value(keywords, "systematic")?,
    })
}

pub(crate) fn settings(keywords: &Keywords<'_>) -> PyResult<Settings> {
    Ok(Settings {
        metric: named(keywords, "metric")?.unwrap_or_default(),
        outliers: value(keywords, "outliers")?,
        best_effort: value(keywords, "best_effort")?,
        algorithm: named(keywords, "algorithm")?,
        rule: named(keywords, "weights")?,
        scale: value(keywords, "scale")?,
        alpha: value(keywords, "alpha")?,
        effort: value(keywords, "effort")?,
        max_work: value(keywords, "max_work")?,
        max_nodes: value(keywords, "max_nodes")?,
        max_memory: value(keywords, "max_memory")?,
    })
}

/// The caller's own weights, if there is a table of them at even steps from −reach to the reach.
pub(crate) fn weights(keywords: &Keywords<'_>) -> PyResult<Option<Weights>> {
    let Some((reach, table)): Option<(f64, Vec<f64>)> = value(keywords, "table")? else {
        return Ok(None);
    };
    let interpolated = move |error: f64| {
        let place = (error + reach) / (2.0 * reach) * (table.len() - 1) as f64;
        let (below, share) = (place as usize, place.fract().max(0.0));
        let entry = |at: usize| table.get(at).copied().unwrap_or(0.0);
        entry(below) * (1.0 - share) + entry(below + 1) * share
    };
    Ok(Some(Weights::custom(reach, interpolated).map_err(Refusal::from)?))
}

pub(crate) fn size(keywords: &Keywords<'_>) -> PyResult<Size> {
    Ok(Size {
        radius: value(keywords, "radius")?,
        delta: value(keywords, "delta")?,
        channel: value(keywords, "channel")?,
        width: value(keywords, "width")?,
        sigma: value(keywords, "sigma")?,
        discrete: value(keywords, "discrete")?,
    })
}
