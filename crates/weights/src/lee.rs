//! The paper's closed forms for the Lee metric and Laplacian noise, where f_s(x) = exp(−2|x|/s).
//!
//! They rest on the factor E(x) = 1/(coth x + x/sinh² x). Each function returns an error outside
//! the range in which the paper proves its formula, and unless q is an integer of at least 2 and
//! its scale or width lies from 10^−100 to 10^100.

use std::f64::consts::E;

use crate::average_case::margin;
use crate::error::positive;
use crate::worst_case::best_scale;
use crate::{Error, LpFunction, domain};

/// E(x) = 1/(coth x + 4x·e^(2x)/(e^(2x) − 1)²).
///
/// # Errors
/// Unless x is finite and above 0.
pub fn factor(x: f64) -> Result<f64, Error> {
    positive("the argument of E", x).map(e)
}

/// The exact f_s(L_q) = coth(2/s)·coth(q/s) + 2q·e^(2q/s)/(e^(2q/s) − 1)².
///
/// # Errors
/// See the [module](self).
pub fn lattice_sum(q: f64, s: f64) -> Result<f64, Error> {
    Ok(exact_sum(domain::modulus(q)?, domain::scale(s)?))
}

/// The upper bound coth(2/s)/E(q/s) on f_s(L_q).
///
/// # Errors
/// See the [module](self).
pub fn lattice_sum_bound(q: f64, s: f64) -> Result<f64, Error> {
    Ok(reciprocal_bound(domain::modulus(q)?, domain::scale(s)?).recip())
}

/// The worst-case rate with [`lattice_sum_bound`] in place of f_s(L_q), at its best scale.
///
/// # Errors
/// Unless 0 ≤ δ ≤ 10^90.
pub fn worst_case_rate(q: f64, delta: f64) -> Result<f64, Error> {
    let (q, delta): (f64, f64) = (domain::modulus(q)?, domain::delta(delta)?);
    Ok(best_bound(q, 4.0 * delta, &|s| -4.0 * delta / s))
}

/// The corollary's scale s = 4/ln D(δ), where D(δ) = √(1 + 1/δ²) + 1/δ.
///
/// # Errors
/// Unless 10^−100 ≤ δ ≤ 10^90.
pub fn corollary_scale(delta: f64) -> Result<f64, Error> {
    Ok(4.0 / nonzero_delta(delta)?.recip().asinh())
}

/// The corollary's worst-case rate, at [`corollary_scale`].
///
/// # Errors
/// As [`corollary_scale`].
pub fn worst_case_corollary(q: f64, delta: f64) -> Result<f64, Error> {
    let s: f64 = corollary_scale(delta)?;
    Ok((-4.0 * delta / s).exp() * reciprocal_bound(domain::modulus(q)?, s))
}

/// The paper's simpler and cruder worst-case rate tanh(1/2δ)·E(q/4δ)/e, at s = 4δ.
///
/// # Errors
/// As [`corollary_scale`].
pub fn crude_worst_case_rate(q: f64, delta: f64) -> Result<f64, Error> {
    Ok(reciprocal_bound(domain::modulus(q)?, 4.0 * nonzero_delta(delta)?) / E)
}

/// The rate under Laplacian noise of the `width` r with [`lattice_sum_bound`] in place of f_s(L_q),
/// at its best scale.
///
/// # Errors
/// See the [module](self).
pub fn average_case_rate(q: f64, width: f64) -> Result<f64, Error> {
    let (q, r): (f64, f64) = (domain::modulus(q)?, domain::width(width)?);
    Ok(best_bound(q, r, &|s| -2.0 * (r / s).ln_1p()))
}

/// The corollary's rate tanh(2/r)·E(q/r)/4 under Laplacian noise of the `width` r, at s = r.
///
/// # Errors
/// See the [module](self).
pub fn average_case_corollary(q: f64, width: f64) -> Result<f64, Error> {
    Ok(reciprocal_bound(domain::modulus(q)?, domain::width(width)?) / 4.0)
}

/// The same corollary's bound on the probability of missing the sent word, at the length `n`.
///
/// # Errors
/// Unless R* is below [`average_case_corollary`] and 0 < α < 1.
pub fn failure_bound(
    q: f64,
    width: f64,
    n: usize,
    adjusted_rate: f64,
    alpha: f64,
) -> Result<f64, Error> {
    let margin: f64 = margin(average_case_corollary(q, width)?, adjusted_rate, alpha)?;
    Ok((-(n as f64) * (width * margin * margin)).exp())
}

/// f_s(L_q). The paper's e^(2x)/(e^(2x) − 1)² overflows; its equal 1/(4·sinh² x) decays to 0.
pub(crate) fn exact_sum(q: f64, s: f64) -> f64 {
    ((2.0 / s).tanh() * (q / s).tanh()).recip() + q / 2.0 / (q / s).sinh().powi(2)
}

fn e(x: f64) -> f64 {
    let x: f64 = x.min(f64::MAX);
    (x.tanh().recip() + x / x.sinh() / x.sinh()).recip()
}

/// tanh(2/s)·E(q/s), which is below 1/f_s(L_q).
fn reciprocal_bound(q: f64, s: f64) -> f64 {
    (2.0 / s).tanh() * e(q / s)
}

fn nonzero_delta(delta: f64) -> Result<f64, Error> {
    domain::within("delta", domain::delta(delta)?, domain::SCALES)
}

/// The largest product of exp(`ln_numerator`(s)) and [`reciprocal_bound`].
fn best_bound(q: f64, guess: f64, ln_numerator: &dyn Fn(f64) -> f64) -> f64 {
    let objective = |f: &LpFunction| ln_numerator(f.scale()) + reciprocal_bound(q, f.scale()).ln();
    best_scale(1.0, guess, &objective).1.exp()
}
