//! The paper's formulas, as the rows of `lpdec rates` and `lpdec lattice`.

use lpdec_field::{AnyField, Field, with_field};
use lpdec_grs::{Norm, unique_rate};
use lpdec_weights::{AverageCase, Channel, LpFunction, Metric, WorstCase, euclidean, lee, rates};

use super::figures::Figure::{self, Real};
use super::figures::Figures;
use crate::Error;

/// A formula in q and one more number.
type Formula = fn(f64, f64) -> Result<f64, lpdec_weights::Error>;

fn modulus(field: &AnyField) -> f64 {
    with_field!(field, |field| field.modulus_f64())
}

/// The value at (q, x) of the formula for `metric`, if that is Lee or Euclidean.
fn special(metric: Metric, [lee, euclidean]: [Formula; 2], q: f64, x: f64) -> Figure {
    Figure::real(match metric {
        Metric::LEE => lee(q, x).ok(),
        Metric::EUCLIDEAN => euclidean(q, x).ok(),
        _ => None,
    })
}

/// The exponent of `metric`, for a formula that needs the paper's function f.
fn exponent(metric: Metric) -> Result<f64, Error> {
    let reason = "it has no function f; use euclidean, lee, or an exponent p of at most 2";
    metric.p().ok_or_else(|| Error::not_applicable(format!("the metric '{metric}'"), reason))
}

/// The rates that decode at the relative radius `delta`. The `average_case` adds those under the
/// channel whose noise concentrates there, if there is one.
///
/// # Errors
/// If `delta` is out of range.
pub fn radius_rates(
    field: &AnyField,
    metric: Metric,
    delta: f64,
    average_case: bool,
) -> Result<Figures, Error> {
    let (q, p) = (modulus(field), metric.p());
    let optimal = rates::optimal(metric, q, delta)?;
    let paper = p.and_then(|p| WorstCase::best(p, q, delta).ok());
    let norm = if metric == Metric::HAMMING { Some(Norm::Hamming) } else { p.map(Norm::Lp) };
    let special = |formulas| special(metric, formulas, q, delta);
    let only =
        |own: Metric, rate: Result<f64, _>| Figure::real(rate.ok().filter(|_| metric == own));
    let mut figures = vec![
        ("delta", Real(delta)),
        ("paper", Figure::real(paper.map(|theorem| theorem.rate()))),
        ("scale", Figure::real(paper.map(|theorem| theorem.function().scale()))),
        ("optimal", Real(optimal)),
        ("closed_form", special([lee::worst_case_rate, euclidean::worst_case_rate])),
        ("corollary", special([lee::worst_case_corollary, euclidean::worst_case_corollary])),
        ("unique", Figure::real(norm.and_then(|norm| unique_rate(norm, delta).ok()))),
        ("mook_peikert", only(Metric::EUCLIDEAN, rates::mook_peikert(delta))),
        ("roth_siegel", only(Metric::LEE, rates::roth_siegel(delta))),
        ("wu_kuijper_udaya", only(Metric::LEE, rates::wu_kuijper_udaya(q, delta))),
    ];
    if average_case {
        let channel = p.and_then(|p| Channel::with_delta(p, delta).ok());
        let row =
            channel.and_then(|channel| width_rates(field, metric, channel.width(), false).ok());
        for (name, key) in
            [("width", "width"), ("channel_paper", "paper"), ("posterior", "posterior")]
        {
            let found = row.iter().flatten().find(|figure| figure.0 == key);
            figures.push((name, found.map_or(Figure::Absent, |figure| figure.1.clone())));
        }
    }
    Ok(figures)
}

/// The rates that decode under the channel with this `width` and the exponent of `metric`.
///
/// # Errors
/// If there is no such channel.
pub fn width_rates(
    field: &AnyField,
    metric: Metric,
    width: f64,
    discrete: bool,
) -> Result<Figures, Error> {
    let (q, channel) = (modulus(field), Channel::new(exponent(metric)?, width)?);
    let channel = if discrete { channel.discrete() } else { channel };
    let paper = AverageCase::best(&channel, q)?;
    let special = |formulas| special(metric, formulas, q, width);
    Ok(vec![
        ("width", Real(width)),
        ("paper", Real(paper.rate())),
        ("scale", Real(paper.function().scale())),
        ("posterior", Real(rates::posterior(&channel, q)?)),
        ("closed_form", special([lee::average_case_rate, euclidean::average_case_rate])),
        ("corollary", special([lee::average_case_corollary, euclidean::average_case_corollary])),
    ])
}

/// The sum of the paper's function f at this `scale` over its lattice, with its bounds.
///
/// # Errors
/// If `metric` has no such function, or the scale is out of range.
pub fn lattice_sums(field: &AnyField, metric: Metric, scale: f64) -> Result<Figures, Error> {
    let (q, f) = (modulus(field), LpFunction::new(exponent(metric)?, scale)?);
    let special = |formulas| special(metric, formulas, q, scale);
    let roughness_bound = euclidean::roughness_bound(scale).ok().filter(|_| f.p() == 2.0);
    Ok(vec![
        ("sum", Real(f.lattice_sum(q)?)),
        ("roughness", Real(f.roughness(q)?)),
        ("h_roughness", Real(f.h_roughness(q)?)),
        ("integer_roughness", Real(f.integer_roughness())),
        ("norm_lower_bound", Real(f.weight_norm_bounds(q)?.0)),
        ("closed_form", special([lee::lattice_sum, euclidean::lattice_sum])),
        ("sum_bound", special([lee::lattice_sum_bound, euclidean::lattice_sum_bound])),
        ("factor", special([|q, s| lee::factor(q / s), euclidean::joint_factor])),
        ("h_roughness_bound", Figure::real(roughness_bound)),
    ])
}
