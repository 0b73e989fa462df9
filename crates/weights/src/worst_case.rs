//! The paper's guarantee against any error of relative ℓp length δ.
//!
//! With the weights of f_s, every word within δ has a correlation of at least
//! W(s) = f_s(δ)/√f_s(L_q), so every adjusted rate below W(s)² decodes. The logarithm of W is
//! concave in s^−p, so it has one maximum.

use crate::numeric::{Peak, maximize};
use crate::{Error, LpFunction, domain, normalizer};

/// The precision of ln s at a best scale. The rate is flat there, so it has twice the digits.
pub(crate) const SCALE_TOLERANCE: f64 = 1e-6;

/// The worst-case theorem at one modulus, relative radius and scale.
///
/// ```
/// use lpdec_weights::WorstCase;
///
/// let euclidean = WorstCase::best(2.0, 257.0, 1.0)?;
/// assert!((euclidean.rate() - 0.24197).abs() < 1e-5);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WorstCase {
    function: LpFunction,
    correlation: f64,
    good_fraction: f64,
}

impl WorstCase {
    /// The theorem for the weights of `function`.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2 and 0 ≤ δ ≤ 10^90.
    pub fn new(function: LpFunction, q: f64, delta: f64) -> Result<Self, Error> {
        let ln: f64 = ln_correlation(&function, domain::modulus(q)?, domain::delta(delta)?);
        Ok(Self { function, correlation: ln.exp(), good_fraction: 1.0 })
    }

    /// The theorem at the scale that gives the largest rate.
    ///
    /// # Errors
    /// As [`Self::new`], and unless 0.05 ≤ p ≤ 2.
    pub fn best(p: f64, q: f64, delta: f64) -> Result<Self, Error> {
        let (c, q, delta): (f64, f64, f64) =
            (normalizer(p)?, domain::modulus(q)?, domain::delta(delta)?);
        let guess: f64 = (2.0 * p).powf(p.recip()) * c * delta;
        let (function, _) = best_scale(p, guess, &|f| ln_correlation(f, q, delta));
        Self::new(function, q, delta)
    }

    /// The same when only a `fraction` g/n of the coordinates is within δ, and the others hold
    /// anything. The best scale does not change.
    ///
    /// # Errors
    /// Unless 0 < g/n ≤ 1.
    pub fn with_good_fraction(self, fraction: f64) -> Result<Self, Error> {
        Ok(Self { good_fraction: domain::good_fraction(fraction)?, ..self })
    }

    /// The function f_s that gives the weights.
    #[must_use]
    pub fn function(&self) -> LpFunction {
        self.function
    }

    /// (g/n)·W(s), the least correlation of a word within the radius.
    #[must_use]
    pub fn correlation(&self) -> f64 {
        self.good_fraction * self.correlation
    }

    /// The adjusted rate below which the radius decodes.
    #[must_use]
    pub fn rate(&self) -> f64 {
        self.correlation().powi(2)
    }
}

fn ln_correlation(function: &LpFunction, q: f64, delta: f64) -> f64 {
    function.ln_value(delta) - function.lattice(q).ln() / 2.0
}

/// The f_s at which a unimodal `objective` is largest, and its value there.
pub(crate) fn best_scale(
    p: f64,
    guess: f64,
    objective: &dyn Fn(&LpFunction) -> f64,
) -> (LpFunction, f64) {
    let at = |ln_scale: f64| LpFunction::unchecked(p, ln_scale.exp());
    let range: (f64, f64) = LpFunction::ln_scales(p);
    let peak: Peak = maximize(&|x| objective(&at(x)), guess.ln(), range, SCALE_TOLERANCE);
    (at(peak.at), peak.value)
}
