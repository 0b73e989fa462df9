//! The paper's guarantee under a random channel.
//!
//! With the weights of f_s, the sent word's correlation is at least the mean of f_s(e_i) over
//! √f_s(L_q). That mean concentrates around μ, so every adjusted rate below A(s)² decodes with high
//! probability, where A(s) = μ/√f_s(L_q).

use crate::worst_case::best_scale;
use crate::{Channel, Error, LpFunction, domain};

/// The average-case theorem at one channel, modulus and scale.
///
/// ```
/// use lpdec_weights::{AverageCase, Channel};
///
/// let theorem = AverageCase::best(&Channel::new(2.0, 5.0)?, 257.0)?;
/// assert!((theorem.rate() - 0.14142).abs() < 1e-5);
/// assert!(theorem.failure_bound(256, 7.0 / 256.0, 0.5)? < 1e-8);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AverageCase {
    function: LpFunction,
    mu: f64,
    lattice_sum: f64,
    good_fraction: f64,
}

impl AverageCase {
    /// The theorem for the weights of f_s, with the channel's p and the `scale` s.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2 and 10^−100 ≤ s ≤ 10^100.
    pub fn new(channel: &Channel, q: f64, scale: f64) -> Result<Self, Error> {
        Ok(Self::with_function(channel, domain::modulus(q)?, LpFunction::new(channel.p(), scale)?))
    }

    /// The theorem at the scale that gives the largest rate.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2.
    pub fn best(channel: &Channel, q: f64) -> Result<Self, Error> {
        Ok(Self::best_unchecked(channel, domain::modulus(q)?))
    }

    pub(crate) fn best_unchecked(channel: &Channel, q: f64) -> Self {
        let objective = |f: &LpFunction| Self::with_function(channel, q, *f).correlation().ln();
        Self::with_function(channel, q, best_scale(channel.p(), channel.width(), &objective).0)
    }

    fn with_function(channel: &Channel, q: f64, function: LpFunction) -> Self {
        let mu: f64 = channel.mean_weight(function.scale());
        Self { function, mu, lattice_sum: function.lattice(q), good_fraction: 1.0 }
    }

    /// The same when only a `fraction` g/n of the coordinates comes through the channel, and the
    /// others hold anything. The best scale does not change.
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

    /// μ, the mean of f_s(e) over the channel's noise.
    #[must_use]
    pub fn mu(&self) -> f64 {
        self.mu
    }

    /// f_s(L_q).
    #[must_use]
    pub fn lattice_sum(&self) -> f64 {
        self.lattice_sum
    }

    /// (g/n)·A(s), around which the bound on the sent word's correlation concentrates.
    #[must_use]
    pub fn correlation(&self) -> f64 {
        self.good_fraction * self.mu / self.lattice_sum.sqrt()
    }

    /// The adjusted rate below which the channel decodes with high probability.
    #[must_use]
    pub fn rate(&self) -> f64 {
        self.correlation().powi(2)
    }

    /// The correlation T = A − α·(A − √R*) down to which the theorem's decoder lists codewords. A
    /// larger `alpha` fails less often and costs more.
    ///
    /// # Errors
    /// Unless 0 < α < 1 and 0 ≤ R* < [`Self::rate`].
    pub fn threshold(&self, adjusted_rate: f64, alpha: f64) -> Result<f64, Error> {
        Ok(self.correlation() - margin(self.rate(), adjusted_rate, alpha)?)
    }

    /// The theorem's bound on the probability that the list at [`Self::threshold`] misses the sent
    /// word, for a code of length `n`.
    ///
    /// # Errors
    /// As [`Self::threshold`].
    pub fn failure_bound(&self, n: usize, adjusted_rate: f64, alpha: f64) -> Result<f64, Error> {
        Ok(self.hoeffding(n, margin(self.rate(), adjusted_rate, alpha)?))
    }

    /// Hoeffding's bound on the probability that the correlation of a sent word of length `n` is
    /// at most `threshold`.
    ///
    /// # Errors
    /// Unless the threshold lies from 0 to [`Self::correlation`].
    pub fn failure_at(&self, n: usize, threshold: f64) -> Result<f64, Error> {
        domain::within("the threshold", threshold, (0.0, self.correlation()))?;
        Ok(self.hoeffding(n, self.correlation() - threshold))
    }

    fn hoeffding(&self, n: usize, margin: f64) -> f64 {
        (-2.0 * n as f64 * (self.lattice_sum * margin * margin / self.good_fraction)).exp()
    }
}

/// α·(√`limit` − √R*): how far the threshold lies below the expected correlation.
pub(crate) fn margin(limit: f64, adjusted_rate: f64, alpha: f64) -> Result<f64, Error> {
    if !(alpha > 0.0 && alpha < 1.0) {
        return Err(Error::range("alpha", alpha, "between 0 and 1, both excluded"));
    }
    if domain::adjusted_rate(adjusted_rate)? >= limit {
        let requirement: String = format!("below {limit:?}, the theorem's limit for this channel");
        return Err(Error::range("the adjusted rate", adjusted_rate, requirement));
    }
    Ok(alpha * (limit.sqrt() - adjusted_rate.sqrt()))
}
