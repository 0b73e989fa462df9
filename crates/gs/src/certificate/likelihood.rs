//! From a likelihood under a channel to a radius, and when floats can rank likelihoods at all.

use lpdec_weights::{Channel, Losses, Metric};

use super::tolerance::RADIUS_TOLERANCE;

/// Past this decay at q/2, wrapping changes no loss by a relative 10^−12.
const STEEP: f64 = 1e15;

/// Losses rank codewords only if their errors stay below this share of the largest.
const RESOLUTION: f64 = 1e-6;

/// Whether `losses` mod `q` differ by enough for their order to be trusted.
pub(super) fn is_resolved(losses: &Losses, q: f64) -> bool {
    losses.error() <= RESOLUTION * losses.of(q / 2.0)
}

/// A pair (a, b) such that an error e mod `q` loses at least a·|e|^p − b nats against no error,
/// unless the noise is so wide that a cannot be trusted.
///
/// With u = −ln f(e), a symbol's likelihood is proportional to f(e + qZ) ≤ e^−u + t, where
/// t = f(q/2 + qZ). Now −ln(e^−u + t) is concave in u, so it lies above its chord over the range of
/// u. That turns a bound on the loss into one on u.
pub(super) fn chord(channel: &Channel, q: f64) -> Option<(f64, f64)> {
    let (f, half) = (channel.function(), q.min(1e300) / 2.0);
    let (slope, offset) = match -f.ln_value(half) {
        widest if widest > STEEP => (1.0, 0.0),
        widest => {
            let ln_tail = f.ln_coset_sum(half, 2.0 * half).ok()?;
            let start = ln_tail.exp().ln_1p();
            // At u = `widest` the function is −ln t − ln(1 + e^−u/t), and t ≥ 2·e^−u.
            let slope = (start - ln_tail - 1.5_f64.ln()) / widest;
            let offset = start - f.ln_coset_sum(0.0, 2.0 * half).ok()?;
            (slope, offset + RADIUS_TOLERANCE * start)
        }
    };
    (slope > RESOLUTION).then(|| (slope * -f.ln_value(1.0), offset))
}

/// A radius in the channel's metric that holds every word of `length` symbols that loses at most
/// `loss` nats against the most likely word of real numbers.
pub(super) fn radius(channel: &Channel, q: f64, length: usize, loss: f64) -> Option<f64> {
    let (steepness, offset) = chord(channel, q)?;
    let allowed = (loss * (1.0 + RADIUS_TOLERANCE) + length as f64 * offset).max(0.0);
    Some(Metric::lp(channel.p()).ok()?.root(allowed / steepness))
        .filter(|radius| radius.is_finite())
}
