//! The paper's closed forms for the ℓ2 metric and Gaussian noise, where f_s(x) = exp(−πx²/s²).
//!
//! They rest on the factor E(r) = 1 − 2·exp(−πr²/2), which is positive above r₀ = √(ln 4/π). Each
//! function returns an error outside the range in which the paper proves its formula, and unless q
//! is an integer of at least 2.

use std::f64::consts::{E, LN_2, PI, SQRT_2, TAU};

use crate::average_case::margin;
use crate::error::positive;
use crate::numeric::maximize;
use crate::worst_case::SCALE_TOLERANCE;
use crate::{Error, LpFunction, domain};

/// r₀ = √(ln 4/π), the zero of E.
#[must_use]
pub fn r0() -> f64 {
    (2.0 * LN_2 / PI).sqrt()
}

/// E(r) = 1 − 2·exp(−πr²/2).
///
/// # Errors
/// Unless r ≥ r₀.
pub fn factor(r: f64) -> Result<f64, Error> {
    domain::within("the argument of E", r, (r0(), f64::INFINITY)).map(e)
}

/// E_q(s) = √(E(q/s)·E(s)).
///
/// # Errors
/// Unless r₀ ≤ s ≤ q/r₀.
pub fn joint_factor(q: f64, s: f64) -> Result<f64, Error> {
    let q: f64 = domain::modulus(q)?;
    let s: f64 = domain::within("the scale", s, (r0(), q / r0()))?;
    Ok((e(q / s) * e(s)).sqrt())
}

/// Banaszczyk's bound 2·exp(−πt²/s²) on the share of f_s that any lattice has at a distance of at
/// least `t` from a hyperplane through 0.
///
/// # Errors
/// Unless t and s are finite and above 0.
pub fn banaszczyk_bound(t: f64, s: f64) -> Result<f64, Error> {
    Ok(2.0 * (-PI * (positive("the distance t", t)? / positive("the scale", s)?).powi(2)).exp())
}

/// 1/E(r) − 1, above both the roughness of Z at the scale r/√2 and the H-roughness of L_q at r.
///
/// # Errors
/// Unless r > r₀.
pub fn roughness_bound(r: f64) -> Result<f64, Error> {
    let r: f64 = inside("the scale", r, f64::INFINITY)?;
    Ok(2.0 * (-PI * r * r / 2.0).exp() / e(r))
}

/// f_s(L_q) as the product (s/√2)·(1 + ε′)·(1 + ε̃) of the roughness ε′ of Z at q/(s√2) and the
/// H-roughness ε̃ of L_q.
///
/// # Errors
/// Unless s and q/(s√2) lie from 10^−100 to 10^100.
pub fn lattice_sum(q: f64, s: f64) -> Result<f64, Error> {
    let across: f64 = LpFunction::new(2.0, s)?.h_roughness(q)?;
    let along: f64 = domain::within("q/(s√2)", q / (s * SQRT_2), domain::SCALES)?;
    Ok(s / SQRT_2 * (1.0 + LpFunction::unchecked(2.0, along).integer_roughness()) * (1.0 + across))
}

/// The upper bound s/(√2·E_q(s)²) on f_s(L_q).
///
/// # Errors
/// Unless r₀ < s < q/r₀.
pub fn lattice_sum_bound(q: f64, s: f64) -> Result<f64, Error> {
    let q: f64 = domain::modulus(q)?;
    Ok(reciprocal_bound(q, inside("the scale", s, q)?).recip())
}

/// The worst-case rate with [`lattice_sum_bound`] in place of f_s(L_q), at its best scale. The
/// paper's numerical comparisons are of this curve.
///
/// # Errors
/// Unless 0 ≤ δ ≤ 10^90.
pub fn worst_case_rate(q: f64, delta: f64) -> Result<f64, Error> {
    let (q, delta): (f64, f64) = (domain::modulus(q)?, domain::delta(delta)?);
    Ok(best_bound(q, delta * (2.0 * TAU).sqrt(), &|s| -TAU * (delta / s).powi(2)))
}

/// The corollary's worst-case rate E_q(s)²/(δ·√(2πe)), at s = δ·√(4π).
///
/// # Errors
/// Unless δ > √(ln 4)/2π and q ≥ 4πδ².
pub fn worst_case_corollary(q: f64, delta: f64) -> Result<f64, Error> {
    let (q, root): (f64, f64) = (domain::modulus(q)?, (2.0 * TAU).sqrt());
    let (low, high): (f64, f64) = (r0() / root, q.sqrt() / root);
    if !(delta > low && delta <= high) {
        let requirement: String = format!("above {low:?} and at most √(q/4π) = {high:?}");
        return Err(Error::range("delta", delta, requirement));
    }
    Ok(reciprocal_bound(q, delta * root) / E.sqrt())
}

/// The rate under Gaussian noise of the `width` r with [`lattice_sum_bound`] in place of f_s(L_q),
/// at its best scale.
///
/// # Errors
/// Unless 10^−100 ≤ r ≤ 10^100.
pub fn average_case_rate(q: f64, width: f64) -> Result<f64, Error> {
    let (q, r): (f64, f64) = (domain::modulus(q)?, domain::width(width)?);
    Ok(best_bound(q, r, &|s| -(r / s).powi(2).ln_1p()))
}

/// The corollary's rate E_q(r)²/(r√2) under Gaussian noise of the `width` r, at s = r.
///
/// # Errors
/// Unless r₀ < r < q/r₀.
pub fn average_case_corollary(q: f64, width: f64) -> Result<f64, Error> {
    let q: f64 = domain::modulus(q)?;
    Ok(reciprocal_bound(q, inside("the width", width, q)?) / 2.0)
}

/// The same corollary's bound on the probability of missing the sent word, at the length `n`.
///
/// # Errors
/// As [`average_case_corollary`], and unless R* is below that rate and 0 < α < 1.
pub fn failure_bound(
    q: f64,
    width: f64,
    n: usize,
    adjusted_rate: f64,
    alpha: f64,
) -> Result<f64, Error> {
    let margin: f64 = margin(average_case_corollary(q, width)?, adjusted_rate, alpha)?;
    Ok((-SQRT_2 * n as f64 * (width * margin * margin)).exp())
}

fn e(r: f64) -> f64 {
    (1.0 - 2.0 * (-PI * r * r / 2.0).exp()).max(0.0)
}

/// √2·E_q(s)²/s, which is below 1/f_s(L_q).
fn reciprocal_bound(q: f64, s: f64) -> f64 {
    SQRT_2 / s * e(q / s) * e(s)
}

/// `value`, if it lies strictly between r₀ and q/r₀, where rounding leaves E above 0.
fn inside(name: &'static str, value: f64, q: f64) -> Result<f64, Error> {
    let valid: bool = value > r0() && value < q / r0() && e(value) * e(q / value) > 0.0;
    let requirement = || format!("between {:?} and {:?}, both excluded", r0(), q / r0());
    valid.then_some(value).ok_or_else(|| Error::range(name, value, requirement()))
}

/// The largest product of exp(`ln_numerator`(s)) and [`reciprocal_bound`] over r₀ < s < q/r₀.
fn best_bound(q: f64, guess: f64, ln_numerator: &dyn Fn(f64) -> f64) -> f64 {
    let objective = |ln_s: f64| ln_numerator(ln_s.exp()) + reciprocal_bound(q, ln_s.exp()).ln();
    let range: (f64, f64) = (r0().ln(), (q / r0()).ln());
    maximize(&objective, guess.clamp(1.0, q).ln(), range, SCALE_TOLERANCE).value.exp()
}
