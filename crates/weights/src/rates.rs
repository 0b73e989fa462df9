//! The adjusted rates R* = (k − 1)/n that each weight rule can decode, and their inverses.
//!
//! A rule decodes every adjusted rate strictly below its value, at a cost that grows without bound
//! toward it. A function named `…_delta` or `…_width` is the inverse: the supremum of the relative
//! radii or widths that decode at a given R*, which must be at least 0 and below 1. The modulus q
//! must be an integer of at least 2, and δ must lie from 0 to 10^90.
//!
//! The paper's own rates are [`WorstCase::best`](crate::WorstCase::best) and [`AverageCase::best`].
//!
//! ```
//! use lpdec_weights::{Metric, rates};
//!
//! let adjusted_rate = 31.0 / 256.0;
//! assert!((rates::paper_delta(2.0, 257.0, adjusted_rate)? - 1.998).abs() < 1e-3);
//! assert!((rates::optimal_delta(Metric::EUCLIDEAN, 257.0, adjusted_rate)? - 2.216).abs() < 1e-3);
//! # Ok::<(), lpdec_weights::Error>(())
//! ```

mod earlier;
mod optimal;

use std::f64::consts::E;

pub use earlier::{
    mook_peikert, mook_peikert_delta, roth_siegel, roth_siegel_delta, wu_kuijper_udaya,
    wu_kuijper_udaya_delta,
};
pub use optimal::{optimal, optimal_delta};

use crate::error::positive;
use crate::numeric::{integrate, solve_decreasing};
use crate::worst_case::best_scale;
use crate::{AverageCase, Channel, Error, LpFunction, domain, normalizer};

/// Gives the posterior rate to about 10^−8.
const POSTERIOR_TOLERANCE: f64 = 1e-6;

/// The largest δ that the paper's weights decode in ℓp. It is capped at q/2, which no error exceeds.
///
/// # Errors
/// Unless 0.05 ≤ p ≤ 2, and see the [module](self).
pub fn paper_delta(p: f64, q: f64, adjusted_rate: f64) -> Result<f64, Error> {
    let (p, q): (f64, f64) = (domain::exponent(p)?, domain::modulus(q)?);
    let rate: f64 = domain::adjusted_rate(adjusted_rate)?;
    if rate == 0.0 {
        return Ok(q / 2.0);
    }
    // W(s)² = R* solved for δ^p.
    let budget = |f: &LpFunction| -(rate.ln() + f.lattice(q).ln()) / (2.0 * f.steepness());
    let guess: f64 = ((2.0 / E).powf(p.recip()) / rate).min((q / rate).sqrt());
    Ok(best_scale(p, guess, &budget).1.max(0.0).powf(p.recip()).min(q / 2.0))
}

/// The largest width that the paper's weights decode, among channels with the p and the
/// discreteness of `channel`. It is infinite if every width up to 10^100 does.
///
/// # Errors
/// See the [module](self).
pub fn paper_width(channel: &Channel, q: f64, adjusted_rate: f64) -> Result<f64, Error> {
    let (q, rate): (f64, f64) = (domain::modulus(q)?, domain::adjusted_rate(adjusted_rate)?);
    Ok(largest_width(channel, rate, &|channel| AverageCase::best_unchecked(channel, q).rate()))
}

/// The rate of the posterior weights under `channel`: the mean of Σ Π(x | y)² over the received
/// values y, where Π is the law of the sent symbol x. No weights do better.
///
/// # Errors
/// See the [module](self).
pub fn posterior(channel: &Channel, q: f64) -> Result<f64, Error> {
    Ok(posterior_rate(channel, domain::modulus(q)?))
}

/// The largest width that the posterior weights decode, among channels with the p and the
/// discreteness of `channel`. It is infinite for R* ≤ 1/q, the rate of uniform noise.
///
/// # Errors
/// See the [module](self).
pub fn posterior_width(channel: &Channel, q: f64, adjusted_rate: f64) -> Result<f64, Error> {
    let (q, rate): (f64, f64) = (domain::modulus(q)?, domain::adjusted_rate(adjusted_rate)?);
    if rate <= q.recip() {
        return Ok(f64::INFINITY);
    }
    Ok(largest_width(channel, rate, &|channel| posterior_rate(channel, q)))
}

/// 1/((ep)^(1/p)·c_p·δ), which the paper's worst-case rate approaches as δ and q/δ grow.
///
/// # Errors
/// Unless 0.05 ≤ p ≤ 2 and 10^−100 ≤ δ ≤ 10^100.
pub fn paper_asymptote(p: f64, delta: f64) -> Result<f64, Error> {
    let delta: f64 = domain::within("delta", delta, domain::SCALES)?;
    Ok((normalizer(p)? * (E * p).powf(p.recip()) * delta).recip())
}

/// (p + 1)/((2p + 1)^(1 + 1/p)·δ), which the optimal rate approaches as δ and q/δ grow.
///
/// # Errors
/// Unless p is finite and above 0, and 10^−100 ≤ δ ≤ 10^100.
pub fn optimal_asymptote(p: f64, delta: f64) -> Result<f64, Error> {
    let p: f64 = positive("the exponent p", p)?.clamp(domain::SCALES.0, domain::SCALES.1);
    let delta: f64 = domain::within("delta", delta, domain::SCALES)?;
    Ok((p + 1.0) / (2.0 * p + 1.0) / (optimal::support_ratio(p) * delta))
}

/// 1/(2^(1/p)·r), which the paper's and the posterior rate approach as r and q/r grow.
#[must_use]
pub fn channel_asymptote(channel: &Channel) -> f64 {
    (channel.p().recip().exp2() * channel.width()).recip()
}

fn posterior_rate(channel: &Channel, q: f64) -> f64 {
    let f: LpFunction = channel.function();
    if channel.is_discrete() {
        return f.lattice(q) / f.wrapped(0.0, 1.0).powi(2);
    }
    // The received value has the density f_r(y + Z)/r mod 1, and Π is the weights over f_r(y + Z).
    let norm_squared = f.shifted_lattice(q);
    let integrand = |y: f64| norm_squared(y) / f.wrapped(y, 1.0);
    let from: f64 = POSTERIOR_TOLERANCE.powi(2) * f.scale().min(1.0);
    (2.0 * integrate(&integrand, from, f.reach().min(0.5), POSTERIOR_TOLERANCE) / f.scale())
        .min(1.0)
}

/// The width at which `rate_of`, which falls as the width grows, equals `rate`.
fn largest_width(channel: &Channel, rate: f64, rate_of: &dyn Fn(&Channel) -> f64) -> f64 {
    if rate == 0.0 {
        return f64::INFINITY;
    }
    let excess = |ln_width: f64| rate_of(&channel.resized(ln_width.exp())).ln() - rate.ln();
    let guess: f64 = channel_asymptote(&channel.resized(rate));
    let range: (f64, f64) = (domain::SCALES.0.ln(), domain::SCALES.1.ln());
    solve_decreasing(&excess, guess.ln(), range, 1e-8).exp()
}
