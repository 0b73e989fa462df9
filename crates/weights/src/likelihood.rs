//! How much less likely an error is than none, to full relative precision.
//!
//! Noise that is wide beside q is nearly uniform mod q, and the logarithms of its likelihoods agree
//! in every digit of a float. Their differences are therefore computed without subtracting them.

use std::f64::consts::PI;

use crate::{Channel, Error, LpFunction, domain};

/// A term that is e^−this of the sum is left out.
const NEGLIGIBLE: f64 = 60.0;

/// The error of a difference of two coset sums, where no closed form applies.
const SUM_ERROR: f64 = 4e-11;

/// The *loss* of an error e under a channel mod q: ln f(qZ) − ln f(e + qZ), in some unit. It rises
/// with |e| up to q/2, since every f^(p) with p ≤ 2 is a mixture of Gaussians.
///
/// Not part of the stable interface.
#[derive(Clone, Copy, Debug)]
pub struct Losses {
    function: LpFunction,
    q: f64,
    /// ln f(qZ).
    ln_peak: f64,
    /// For a Gaussian that is wider than q: the logarithm of its first Fourier coefficient.
    ln_ripple: Option<f64>,
}

impl Losses {
    /// The losses of `channel` mod `q`.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2.
    pub fn new(channel: &Channel, q: f64) -> Result<Self, Error> {
        let (function, q) = (channel.function(), domain::modulus(q)?);
        let is_flat = function.p() == 2.0 && function.scale() > q;
        let ln_ripple = is_flat.then(|| -PI * (function.scale() / q).powi(2));
        Ok(Self { function, q, ln_peak: function.ln_wrapped(0.0, q), ln_ripple })
    }

    /// The unit of a loss, in nats. It may underflow to 0.
    #[must_use]
    pub fn unit(&self) -> f64 {
        self.ln_ripple.map_or(1.0, f64::exp)
    }

    /// The absolute error of a loss, beyond a few roundings of its own size.
    #[must_use]
    pub fn error(&self) -> f64 {
        if [1.0, 2.0].contains(&self.function.p()) { 0.0 } else { SUM_ERROR }
    }

    /// Whether errors up to `size` lose just −ln f, as wrapping mod q makes no difference to them.
    #[must_use]
    pub fn is_unwrapped(&self, size: f64) -> bool {
        let f = &self.function;
        2.0 * size < self.q && f.decay(self.q - size) - f.decay(size) > NEGLIGIBLE / f.p().min(1.0)
    }

    /// The loss of an error of this `size`, which is at most q/2.
    #[must_use]
    #[inline]
    pub fn of(&self, size: f64) -> f64 {
        match (self.ln_ripple, self.function.p()) {
            _ if self.is_unwrapped(size) => self.function.decay(size),
            (Some(ln_ripple), _) => self.flat_gaussian(size, ln_ripple),
            (None, 2.0) => self.gaussian(size),
            (None, 1.0) => self.laplacian(size),
            _ => (self.ln_peak - self.function.ln_wrapped(size, self.q)).max(0.0),
        }
    }

    /// By Poisson's formula the density is proportional to 1 + 2·Σ ripple^(j²)·cos(2πje/q).
    fn flat_gaussian(&self, size: f64, ln_ripple: f64) -> f64 {
        let (mut fall, mut peak, ripple) = (0.0, 1.0, ln_ripple.exp());
        for j in (1..=5).map(f64::from) {
            let coefficient = if j == 1.0 { 1.0 } else { (ln_ripple * (j * j - 1.0)).exp() };
            fall += 4.0 * coefficient * (PI * j * size / self.q).sin().powi(2);
            peak += 2.0 * coefficient * ripple;
        }
        match ripple * fall / peak {
            ..1e-20 => fall / peak,
            share => -(-share).ln_1p() / ripple,
        }
    }

    /// The images at ±jq add 4·f(jq)·sinh²(bjqe) to f(e + qZ)/f(e), beyond what they add at e = 0.
    fn gaussian(&self, size: f64) -> f64 {
        let steepness = self.function.steepness();
        let image = |j: u32| {
            let (shift, pull) = (f64::from(j) * self.q, steepness * f64::from(j) * self.q);
            (-pull * (shift - 2.0 * size)).exp() * (-2.0 * pull * size).exp_m1().powi(2)
        };
        self.function.decay(size) - ((1..=5).map(image).sum::<f64>() / self.ln_peak.exp()).ln_1p()
    }

    /// The density is proportional to cosh(b·(q/2 − e)).
    fn laplacian(&self, size: f64) -> f64 {
        let (half, own) = (self.function.decay(self.q / 2.0), self.function.decay(size));
        if half < 1.0 {
            return -(-2.0 * (half - own / 2.0).sinh() * (own / 2.0).sinh() / half.cosh()).ln_1p();
        }
        let image = (-self.function.decay(self.q - 2.0 * size)).exp() * -(-2.0 * own).exp_m1();
        own - (image / (1.0 + (-2.0 * half).exp())).ln_1p()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn losses_are_differences_of_log_likelihoods_and_rise_with_the_error() {
        for (p, q) in
            [0.3, 1.0, 1.5, 2.0].into_iter().flat_map(|p| [2.0, 5.0, 257.0].map(|q| (p, q)))
        {
            for width in [0.01, 0.3, 0.9, 1.0, 1.1, 2.0, 5.0].map(|share| share * q) {
                let channel = Channel::new(p, width).unwrap();
                let losses = Losses::new(&channel, q).unwrap();
                let sizes = (0..=16).map(|step| q * f64::from(step) / 32.0);
                let ln = |size: f64| channel.ln_likelihood(size, q).unwrap();
                for size in sizes.clone() {
                    let (found, expected) = (losses.of(size) * losses.unit(), ln(0.0) - ln(size));
                    assert!((found - expected).abs() < 1e-10 * (1.0 + expected), "{p} {q} {width}");
                }
                assert!(
                    sizes.map(|size| losses.of(size)).is_sorted_by(|a, b| a < b),
                    "{p} {q} {width}"
                );
            }
        }
    }

    #[test]
    fn nearly_uniform_noise_keeps_its_shape() {
        let ratio = |p: f64| {
            let losses = Losses::new(&Channel::new(p, 1e50).unwrap(), 12.0).unwrap();
            losses.of(2.0) / losses.of(6.0)
        };
        // sin²(πe/q), and e·(q − e).
        assert!((ratio(2.0) - 0.25).abs() < 1e-14 && (ratio(1.0) - 20.0 / 36.0).abs() < 1e-14);
    }
}
