//! The rates of the three decoders that the paper compares itself with.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::{Error, domain};

/// The rate 1 − 2δ² of Mook and Peikert's weights in ℓ2.
///
/// # Errors
/// Unless 0 ≤ δ ≤ 1/√2.
pub fn mook_peikert(delta: f64) -> Result<f64, Error> {
    Ok((1.0 - 2.0 * domain::within("delta", delta, (0.0, FRAC_1_SQRT_2))?.powi(2)).max(0.0))
}

/// The inverse of [`mook_peikert`].
///
/// # Errors
/// Unless 0 ≤ R* < 1.
pub fn mook_peikert_delta(adjusted_rate: f64) -> Result<f64, Error> {
    Ok(((1.0 - domain::adjusted_rate(adjusted_rate)?) / 2.0).sqrt())
}

/// The rate 1 − δ of Roth and Siegel's unique decoder in the Lee metric, for integer errors. It
/// bounds k/n, which is a little more than the adjusted rate.
///
/// # Errors
/// Unless 0 ≤ δ ≤ 1.
pub fn roth_siegel(delta: f64) -> Result<f64, Error> {
    Ok(1.0 - domain::within("delta", delta, (0.0, 1.0))?)
}

/// The inverse of [`roth_siegel`], for the `rate` k/n.
///
/// # Errors
/// Unless 0 ≤ k/n ≤ 1.
pub fn roth_siegel_delta(rate: f64) -> Result<f64, Error> {
    Ok(1.0 - domain::within("the rate", rate, (0.0, 1.0))?)
}

/// The rate of Wu, Kuijper and Udaya's weights in the Lee metric, for integer errors: the largest
/// (1 − δ/(ℓ + 1))²/(2ℓ + 1) over windows of 2ℓ + 1 ≤ q symbols.
///
/// # Errors
/// Unless q is an integer of at least 2, and 0 ≤ δ ≤ ℓ + 1 for the widest window.
pub fn wu_kuijper_udaya(q: f64, delta: f64) -> Result<f64, Error> {
    let widest: f64 = (domain::modulus(q)? / 2.0).ceil();
    let delta: f64 = domain::within("delta", domain::delta(delta)?, (0.0, widest))?;
    let rate = |m: f64| (1.0 - delta / m).max(0.0).powi(2) / (2.0 * m - 1.0);
    let stationary: f64 = (3.0 * delta + (delta * (9.0 * delta - 4.0)).max(0.0).sqrt()) / 2.0;
    Ok(best_window(stationary, widest, &rate))
}

/// The inverse of [`wu_kuijper_udaya`].
///
/// # Errors
/// Unless q is an integer of at least 2 and 0 ≤ R* < 1.
pub fn wu_kuijper_udaya_delta(q: f64, adjusted_rate: f64) -> Result<f64, Error> {
    let widest: f64 = (domain::modulus(q)? / 2.0).ceil();
    let rate: f64 = domain::adjusted_rate(adjusted_rate)?;
    let delta = |m: f64| m * (1.0 - (rate * (2.0 * m - 1.0)).sqrt());
    let stationary: f64 = (3.0 * rate + 1.0 + (1.0 - 3.0 * rate).max(0.0).sqrt()) / (9.0 * rate);
    Ok(best_window(stationary, widest, &delta))
}

/// The largest `objective` over integers m = ℓ + 1 from 1 to `widest`, given its one local maximum.
fn best_window(stationary: f64, widest: f64, objective: &dyn Fn(f64) -> f64) -> f64 {
    let candidates: [f64; 3] = [1.0, stationary.floor(), stationary.ceil()];
    candidates.into_iter().map(|m| objective(m.clamp(1.0, widest))).fold(0.0, f64::max)
}
