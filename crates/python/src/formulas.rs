//! The paper's formulas, under the keys of `lpdec rates` and `lpdec lattice`.

use lpdec_field::{Field as _, with_field};
use lpdec_grs::{Norm, unique_rate};
use lpdec_weights::{AverageCase, Channel, LpFunction, Metric, WorstCase, euclidean, lee, rates};
use pyo3::prelude::*;

use crate::error::Refusal;
use crate::field::Field;
use crate::pool;

/// Named figures. One is `None` where its formula does not apply.
type Figures = Vec<(&'static str, Option<f64>)>;

/// A formula in q and one more number.
type Formula = fn(f64, f64) -> Result<f64, lpdec_weights::Error>;

fn modulus(field: &Field) -> f64 {
    with_field!(field.0, |field| field.modulus_f64())
}

/// The value at (q, x) of the formula for the exponent `p`, if that is 1 or 2.
fn special(p: Option<f64>, [lee, euclidean]: [Formula; 2], q: f64, x: f64) -> Option<f64> {
    match p? {
        1.0 => lee(q, x).ok(),
        2.0 => euclidean(q, x).ok(),
        _ => None,
    }
}

fn channel_figures(channel: &Channel, q: f64) -> Result<Figures, Refusal> {
    let (p, width, paper) = (Some(channel.p()), channel.width(), AverageCase::best(channel, q)?);
    let special = |formulas| special(p, formulas, q, width);
    Ok(vec![
        ("width", Some(width)),
        ("paper", Some(paper.rate())),
        ("scale", Some(paper.function().scale())),
        ("posterior", Some(rates::posterior(channel, q)?)),
        ("closed_form", special([lee::average_case_rate, euclidean::average_case_rate])),
        ("corollary", special([lee::average_case_corollary, euclidean::average_case_corollary])),
    ])
}

/// The rates under the channel whose noise concentrates at `delta`, if there is one.
fn matching_figures(p: Option<f64>, q: f64, delta: f64) -> Figures {
    let channel = p.and_then(|p| Channel::with_delta(p, delta).ok());
    let all = channel.and_then(|channel| channel_figures(&channel, q).ok()).unwrap_or_default();
    let find = |key| all.iter().find(|figure| figure.0 == key).and_then(|figure| figure.1);
    vec![
        ("width", find("width")),
        ("channel_paper", find("paper")),
        ("posterior", find("posterior")),
    ]
}

fn radius_figures(metric: Metric, q: f64, delta: f64) -> Result<Figures, Refusal> {
    let (p, optimal) = (metric.p(), rates::optimal(metric, q, delta)?);
    let paper = p.and_then(|p| WorstCase::best(p, q, delta).ok());
    let norm = if metric == Metric::HAMMING { Some(Norm::Hamming) } else { p.map(Norm::Lp) };
    let special = |formulas| special(p, formulas, q, delta);
    let only = |own: Metric, rate: Result<f64, _>| rate.ok().filter(|_| metric == own);
    Ok(vec![
        ("delta", Some(delta)),
        ("paper", paper.map(|theorem| theorem.rate())),
        ("scale", paper.map(|theorem| theorem.function().scale())),
        ("optimal", Some(optimal)),
        ("closed_form", special([lee::worst_case_rate, euclidean::worst_case_rate])),
        ("corollary", special([lee::worst_case_corollary, euclidean::worst_case_corollary])),
        ("unique", norm.and_then(|norm| unique_rate(norm, delta).ok())),
        ("mook_peikert", only(Metric::EUCLIDEAN, rates::mook_peikert(delta))),
        ("roth_siegel", only(Metric::LEE, rates::roth_siegel(delta))),
        ("wu_kuijper_udaya", only(Metric::LEE, rates::wu_kuijper_udaya(q, delta))),
    ])
}

/// The exponent of `metric`, for a formula that needs the paper's function f.
fn exponent(metric: &str) -> PyResult<f64> {
    metric.parse::<Metric>().map_err(Refusal::from)?.p().ok_or_else(|| {
        let cause = format!("the metric is '{metric}', but this needs an exponent p of at most 2");
        pyo3::exceptions::PyValueError::new_err(cause)
    })
}

/// A row of `lpdec rates --delta`.
#[pyfunction]
pub(crate) fn radius_rates(
    py: Python<'_>,
    field: &Field,
    metric: String,
    delta: f64,
    average_case: bool,
) -> PyResult<Figures> {
    let q = modulus(field);
    pool::run(py, move || {
        let metric = metric.parse()?;
        let mut figures = radius_figures(metric, q, delta)?;
        if average_case {
            figures.extend(matching_figures(metric.p(), q, delta));
        }
        Ok(figures)
    })
}

/// A row of `lpdec rates --width`.
#[pyfunction]
pub(crate) fn width_rates(
    py: Python<'_>,
    field: &Field,
    metric: &str,
    width: f64,
    discrete: bool,
) -> PyResult<Figures> {
    let (q, p) = (modulus(field), exponent(metric)?);
    pool::run(py, move || {
        let channel = Channel::new(p, width)?;
        channel_figures(&if discrete { channel.discrete() } else { channel }, q)
    })
}

/// The fields of `lpdec lattice`.
#[pyfunction]
pub(crate) fn lattice_sum(
    py: Python<'_>,
    field: &Field,
    metric: &str,
    scale: f64,
) -> PyResult<Figures> {
    let (q, p) = (modulus(field), exponent(metric)?);
    pool::run(py, move || {
        let f = LpFunction::new(p, scale)?;
        let special = |formulas| special(Some(p), formulas, q, scale);
        Ok(vec![
            ("sum", Some(f.lattice_sum(q)?)),
            ("roughness", Some(f.roughness(q)?)),
            ("h_roughness", Some(f.h_roughness(q)?)),
            ("integer_roughness", Some(f.integer_roughness())),
            ("norm_lower_bound", Some(f.weight_norm_bounds(q)?.0)),
            ("closed_form", special([lee::lattice_sum, euclidean::lattice_sum])),
            ("sum_bound", special([lee::lattice_sum_bound, euclidean::lattice_sum_bound])),
            ("factor", special([|q, s| lee::factor(q / s), euclidean::joint_factor])),
            ("h_roughness_bound", euclidean::roughness_bound(scale).ok().filter(|_| p == 2.0)),
        ])
    })
}
