//! The ranges of the analysis's parameters. Within them every result fits an `f64`.

use crate::Error;

/// The least exponent of f^(p). Here c_p is already 5·10^18, and it overflows at p = 1/170.
const MIN_EXPONENT: f64 = 0.05;

/// The least and the largest scale or width, chosen so that s² is far inside the range of `f64`.
pub(crate) const SCALES: (f64, f64) = (1e-100, 1e100);

/// The largest relative radius: above any 256-bit modulus, with its best scale inside [`SCALES`].
const MAX_DELTA: f64 = 1e90;

/// A larger modulus counts as this one, which no f_s reaches around.
const MAX_MODULUS: f64 = 1e300;

/// `value`, if it lies in [`low`, `high`].
pub(crate) fn within(
    name: &'static str,
    value: f64,
    (low, high): (f64, f64),
) -> Result<f64, Error> {
    let valid: bool = (low..=high).contains(&value);
    valid
        .then_some(value)
        .ok_or_else(|| Error::range(name, value, format!("from {low:?} to {high:?}")))
}

/// An exponent p for which f^(p) has a non-negative Fourier transform.
pub(crate) fn exponent(p: f64) -> Result<f64, Error> {
    if p > 2.0 {
        let requirement: &str = "at most 2, or the Fourier transform of f takes negative values";
        return Err(Error::range("the exponent p", p, requirement));
    }
    within("the exponent p", p, (MIN_EXPONENT, 2.0))
}

/// A scale s.
pub(crate) fn scale(s: f64) -> Result<f64, Error> {
    within("the scale", s, SCALES)
}

/// A channel's width r.
pub(crate) fn width(r: f64) -> Result<f64, Error> {
    within("the width", r, SCALES)
}

/// A relative radius δ.
pub(crate) fn delta(delta: f64) -> Result<f64, Error> {
    within("delta", delta, (0.0, MAX_DELTA)).map(f64::abs)
}

/// A modulus q. It need not be prime, and may be infinite.
pub(crate) fn modulus(q: f64) -> Result<f64, Error> {
    let valid: bool = q >= 2.0 && q.floor() == q;
    valid
        .then_some(q.min(MAX_MODULUS))
        .ok_or_else(|| Error::range("the modulus", q, "an integer of at least 2"))
}

/// An adjusted rate R* = (k − 1)/n.
pub(crate) fn adjusted_rate(rate: f64) -> Result<f64, Error> {
    let valid: bool = (0.0..1.0).contains(&rate);
    valid
        .then_some(rate.abs())
        .ok_or_else(|| Error::range("the adjusted rate", rate, "at least 0 and below 1"))
}

/// The share g/n of the coordinates that are good.
pub(crate) fn good_fraction(fraction: f64) -> Result<f64, Error> {
    let valid: bool = fraction > 0.0 && fraction <= 1.0;
    valid.then_some(fraction).ok_or_else(|| {
        Error::range("the fraction of good coordinates", fraction, "above 0 and at most 1")
    })
}

/// Any real number.
pub(crate) fn finite(name: &'static str, value: f64) -> Result<f64, Error> {
    value.is_finite().then_some(value).ok_or_else(|| Error::range(name, value, "finite"))
}

/// The distance from `y` to the nearest multiple of `period`.
pub(crate) fn distance_mod(y: f64, period: f64) -> f64 {
    let rest: f64 = y.abs() % period;
    rest.min(period - rest)
}
