//! Saying why an extent is out of reach, and what would work.

use lpdec_field::Field;
use lpdec_weights::Rule;

use super::methods::methods;
use crate::algorithms::{Context, GuruswamiSudan, Lattice, Method, RothSiegel};
use crate::bisection::round_down;
use crate::{Algorithm, Error};

/// The error for an `extent` that nothing covers. `reach` is the largest that something does.
pub(super) fn out_of_reach<F: Field>(
    context: &Context<F>,
    extent: f64,
    reach: Option<(Algorithm, f64)>,
) -> Result<Error, Error> {
    let (settings, reachable) = (&context.setup.settings, reach.map(|(_, extent)| extent));
    let algorithm = settings.algorithm();
    // Under `auto` the algorithm that reaches furthest says why it stops, and interpolation what it would need.
    let speaks = |name: Algorithm| match algorithm {
        Algorithm::Auto => {
            name == Algorithm::GuruswamiSudan || reach.is_some_and(|(best, _)| best == name)
        }
        _ => true,
    };
    let excuses = methods(algorithm)
        .filter(|&(name, _)| speaks(name))
        .map(|(_, method)| method.excuse(context, extent));
    let mut advice = excuses.collect::<Result<Vec<_>, _>>()?.join(", and ");
    let Some(word) = context.question.word() else {
        let (tolerance, reachable) = (-extent, reachable.map(|extent| -extent));
        advice.extend(reachable.map(|works| format!("; the tolerance {works} works")));
        return Ok(Error::ToleranceOutOfReach { tolerance, reachable, advice });
    };
    advice += &match reachable {
        Some(radius) => {
            let delta = round_down(word.metric.delta(radius, word.good));
            format!("; the radius {} (delta {}) works", short(radius), short(delta))
        }
        None => "; no radius works".into(),
    };
    let interpolates = matches!(algorithm, Algorithm::Auto | Algorithm::GuruswamiSudan);
    if !(interpolates && settings.rule_for(false) == Some(Rule::Optimal))
        && GuruswamiSudan::optimal_reaches(context, extent)?
    {
        advice += if interpolates {
            "; the optimal weights would reach it"
        } else {
            "; the gs algorithm would reach it"
        };
    }
    if !matches!(algorithm, Algorithm::Auto | Algorithm::Lattice)
        && Lattice::prospect(context, f64::INFINITY) >= Some(extent)
    {
        advice += "; the lattice algorithm may reach it";
    }
    if RothSiegel::would_reach(context, extent) {
        advice += match RothSiegel.check(context.setup) {
            Ok(()) => "; the roth-siegel algorithm would reach it",
            Err(_) => "; only a code with nonzero points and Roth and Siegel's twists reaches it",
        };
    }
    Ok(Error::RadiusOutOfReach { radius: extent, reachable, advice })
}

/// `x` in the shorter of its two notations.
fn short(x: f64) -> String {
    if x == 0.0 || (1e-4..1e15).contains(&x) { x.to_string() } else { format!("{x:e}") }
}
