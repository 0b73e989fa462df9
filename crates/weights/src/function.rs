//! The function f_s(x) = exp(−(c_p·|x|/s)^p) and its sums over cosets y + qZ.
//!
//! Here c_p = 2·Γ(1 + 1/p), so that f_s integrates to s. The exponent t(x) = b·|x|^p, with
//! b = (c_p/s)^p, is called the *decay* at x, and b the *steepness*.

use crate::numeric::ln_upper_gamma_ratio;
use crate::{Error, domain};

/// Terms of a series that are added one by one. The Euler–Maclaurin formula then gives the rest
/// to about 10^−13 of the whole, however heavy the tail.
const DIRECT_TERMS: u32 = 12;

/// B_2k/2k for k = 1..=5: the Euler–Maclaurin factors of the odd Taylor coefficients.
const BERNOULLI: [f64; 5] = [1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0, -1.0 / 240.0, 1.0 / 132.0];

/// A decay beyond which f_s vanishes beside 1 in an `f64`.
pub(crate) const NEGLIGIBLE_DECAY: f64 = 40.0;

/// The constant c_p = 2·Γ(1 + 1/p), which makes f^(p) integrate to 1.
///
/// # Errors
/// Unless 0.05 ≤ p ≤ 2.
pub fn normalizer(p: f64) -> Result<f64, Error> {
    domain::exponent(p).map(c)
}

fn c(p: f64) -> f64 {
    2.0 * libm::tgamma(1.0 + p.recip())
}

/// The function f_s(x) = exp(−(c_p·|x|/s)^p), from which the paper makes its weights and channels.
///
/// It is the Gaussian exp(−πx²/s²) for p = 2, and the Laplacian exp(−2|x|/s) for p = 1. Its sums
/// are good to a relative 10^−11, and their time does not grow with q or s.
///
/// ```
/// use lpdec_weights::LpFunction;
///
/// let f = LpFunction::new(1.0, 2.0)?;
/// assert!((f.value(3.0) - (-3.0_f64).exp()).abs() < 1e-15);
/// assert!((f.lattice_sum(17.0)? - 1.313_036).abs() < 1e-6);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LpFunction {
    p: f64,
    scale: f64,
    steepness: f64,
}

impl LpFunction {
    /// f^(p) at the `scale` s.
    ///
    /// # Errors
    /// Unless 0.05 ≤ p ≤ 2 and 10^−100 ≤ s ≤ 10^100.
    pub fn new(p: f64, scale: f64) -> Result<Self, Error> {
        Ok(Self::unchecked(domain::exponent(p)?, domain::scale(scale)?))
    }

    pub(crate) fn unchecked(p: f64, scale: f64) -> Self {
        // libm gives the same bits on every platform, which seeded noise depends on.
        Self { p, scale, steepness: libm::pow(c(p) / scale, p) }
    }

    /// The range of ln s in which to look for a best scale. At its lower end f_s(1)² already
    /// vanishes beside 1, so a smaller scale gains nothing.
    pub(crate) fn ln_scales(p: f64) -> (f64, f64) {
        (c(p).ln() - (NEGLIGIBLE_DECAY / 2.0).ln() / p, domain::SCALES.1.ln() - f64::EPSILON.sqrt())
    }

    /// The exponent p.
    #[must_use]
    pub fn p(&self) -> f64 {
        self.p
    }

    /// The scale s, which is also the integral of f_s.
    #[must_use]
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// f_s(x).
    #[must_use]
    pub fn value(&self, x: f64) -> f64 {
        self.ln_value(x).exp()
    }

    /// ln f_s(x), which does not underflow.
    #[must_use]
    pub fn ln_value(&self, x: f64) -> f64 {
        -self.decay(x)
    }

    /// The x ≥ 0 from which on f_s(x) ≤ `level`.
    #[must_use]
    pub fn inverse(&self, level: f64) -> f64 {
        self.at_decay(-level.clamp(0.0, 1.0).ln()).abs()
    }

    /// f_s(y + qZ): the weight that the paper gives to a symbol at distance `y`. The period `q`
    /// may be any number above 0, so that q = 1 gives f_s(y + Z).
    ///
    /// # Errors
    /// Unless y is finite and q ≥ 10^−100.
    pub fn coset_sum(&self, y: f64, q: f64) -> Result<f64, Error> {
        self.ln_coset_sum(y, q).map(f64::exp)
    }

    /// ln f_s(y + qZ), which does not underflow.
    ///
    /// # Errors
    /// As [`Self::coset_sum`].
    pub fn ln_coset_sum(&self, y: f64, q: f64) -> Result<f64, Error> {
        let q: f64 = domain::within("the period", q, (domain::SCALES.0, f64::INFINITY))?;
        Ok(self.ln_wrapped(domain::finite("the error", y)?, q))
    }

    pub(crate) fn steepness(&self) -> f64 {
        self.steepness
    }

    pub(crate) fn decay(&self, x: f64) -> f64 {
        match self.p {
            2.0 => self.steepness * x * x,
            1.0 => self.steepness * x.abs(),
            0.5 => self.steepness * x.abs().sqrt(),
            p => self.steepness * x.abs().powf(p),
        }
    }

    pub(crate) fn at_decay(&self, decay: f64) -> f64 {
        libm::pow(decay / self.steepness, self.p.recip())
    }

    /// The x beyond which less than e^−40 of the integral lies. The decay is gamma-distributed
    /// with shape 1/p, hence the second term.
    pub(crate) fn reach(&self) -> f64 {
        self.at_decay(NEGLIGIBLE_DECAY + 3.0 / self.p)
    }

    /// f_s(y + period·Z).
    pub(crate) fn wrapped(&self, y: f64, period: f64) -> f64 {
        self.ln_wrapped(y, period).exp()
    }

    /// ln f_s(y + period·Z).
    pub(crate) fn ln_wrapped(&self, y: f64, period: f64) -> f64 {
        let nearest: f64 = domain::distance_mod(y, period);
        let least: f64 = self.decay(nearest);
        if least.is_infinite() {
            return -least;
        }
        let others: f64 =
            self.ray(period - nearest, period, least) + self.ray(period + nearest, period, least);
        others.ln_1p() - least
    }

    /// f_s(period·Z) − 1, with its own relative precision however small it is.
    pub(crate) fn off_origin(&self, period: f64) -> f64 {
        let least: f64 = self.decay(period);
        if least.is_infinite() {
            0.0
        } else {
            2.0 * (-least).exp() * self.ray(period, period, least)
        }
    }

    /// Σ f_s(start + j·step) over j ≥ 0, in units of e^−`least`, less what vanishes beside 1.
    fn ray(&self, start: f64, step: f64, least: f64) -> f64 {
        if self.p == 1.0 {
            return (least - self.decay(start)).exp() / -(-self.decay(step)).exp_m1();
        }
        let mut sum: f64 = 0.0;
        for j in 0..DIRECT_TERMS {
            let x: f64 = start + f64::from(j) * step;
            let decay: f64 = self.decay(x);
            // NaN comes of an infinite step, which has no second term either.
            if decay - least > NEGLIGIBLE_DECAY || decay.is_nan() {
                return sum;
            }
            sum += (least - decay).exp();
        }
        let x: f64 = start + f64::from(DIRECT_TERMS) * step;
        let decay: f64 = self.decay(x);
        let integral: f64 = (ln_upper_gamma_ratio(self.p.recip(), decay) + least).exp()
            * (self.scale / (2.0 * step));
        sum + integral + (least - decay).exp() * self.end_correction(decay, step / x)
    }

    /// The Euler–Maclaurin terms at the start x of a ray, in units of f_s(x). They come from the
    /// Taylor series in j of exp(−decay·((1 + ratio·j)^p − 1)), where `ratio` is step/x.
    fn end_correction(&self, decay: f64, ratio: f64) -> f64 {
        const ORDER: usize = 2 * BERNOULLI.len();
        let mut slopes: [f64; ORDER] = [0.0; ORDER];
        let mut taylor: [f64; ORDER] = [1.0; ORDER];
        let mut coefficient: f64 = -decay;
        for m in 1..ORDER {
            let (order, reciprocal): (f64, f64) = (m as f64, (m as f64).recip());
            slopes[m] = coefficient * (self.p - order + 1.0) * ratio;
            coefficient = slopes[m] * reciprocal;
            taylor[m] = (1..=m).map(|i| slopes[i] * taylor[m - i]).sum::<f64>() * reciprocal;
        }
        0.5 - BERNOULLI.iter().enumerate().map(|(k, b)| b * taylor[2 * k + 1]).sum::<f64>()
    }
}
