//! The correlation between weights and a word, and the main theorem's bounds on it.
//!
//! For weights W = (W_1, …, W_n) and a word c, corr(W, c) = Σ W_i(c_i) / (‖W‖·√n). The
//! soft-decision decoder finds every codeword whose correlation exceeds √R*.

use crate::error::non_negative;
use crate::{Error, LpFunction, domain};

/// corr(W, c), where row i of `weights` holds W_i(x) for x = 0, 1, …, and `word` is c. Symbols
/// past the end of a row weigh 0.
///
/// ```
/// let weights = [[1.0, 0.0], [0.0, 1.0]];
/// assert_eq!(lpdec_weights::correlation(&weights, &[0, 0])?, 0.5);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ, a weight is negative or not finite, or all are 0.
pub fn correlation(weights: &[impl AsRef<[f64]>], word: &[usize]) -> Result<f64, Error> {
    if word.len() != weights.len() {
        let requirement: String = format!("the number of rows of weights, {}", weights.len());
        return Err(Error::range("the length of the word", word.len() as f64, requirement));
    }
    let all = || weights.iter().flat_map(|row| row.as_ref().iter().copied());
    let largest: f64 =
        all().try_fold(0.0, |most, weight| Ok(non_negative("a weight", weight)?.max(most)))?;
    if largest == 0.0 {
        return Err(Error::range("the largest weight", largest, "above 0"));
    }
    let squares: f64 = all().map(|weight| (weight / largest).powi(2)).sum();
    let chosen = weights.iter().zip(word).filter_map(|(row, &symbol)| row.as_ref().get(symbol));
    Ok(chosen.map(|weight| weight / largest).sum::<f64>() / (squares * word.len() as f64).sqrt())
}

/// The main theorem's two lower bounds on corr(W_{s,y}, c).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CorrelationBounds {
    /// The bound by the arithmetic mean of the weights f_s(y_i − c_i + qZ).
    pub arithmetic: f64,
    /// The weaker bound by their geometric mean.
    pub geometric: f64,
}

impl LpFunction {
    /// corr(W_{s,y}, c) for the paper's weights, which depends only on the `errors` y − c.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2 and the errors are finite, or if ‖W‖ is too small for
    /// an `f64`.
    pub fn correlation(&self, errors: &[f64], q: f64) -> Result<f64, Error> {
        let q: f64 = domain::modulus(q)?;
        let score: f64 = self.ln_weights(errors, q)?.into_iter().map(f64::exp).sum();
        let squares: f64 = errors.iter().copied().map(self.shifted_lattice(q)).sum();
        if !squares.is_normal() {
            let requirement: &str = "large enough that some symbol has a weight above 1e-154";
            return Err(Error::range("the scale", self.scale(), requirement));
        }
        Ok(score / (squares * errors.len() as f64).sqrt())
    }

    /// The main theorem for a word of length `n`, from the `errors` y − c at its good coordinates.
    /// The other coordinates, if there are any, may hold anything.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2, and there are from 1 to n errors, all finite.
    pub fn correlation_bounds(
        &self,
        errors: &[f64],
        n: usize,
        q: f64,
    ) -> Result<CorrelationBounds, Error> {
        let (q, good): (f64, f64) = (domain::modulus(q)?, errors.len() as f64);
        let ln_weights: Vec<f64> = self.ln_weights(errors, q)?;
        let factor: f64 = domain::good_fraction(good / n as f64)? / self.lattice(q).sqrt();
        Ok(CorrelationBounds {
            arithmetic: factor * ln_weights.iter().map(|ln| ln.exp()).sum::<f64>() / good,
            geometric: factor * (ln_weights.iter().sum::<f64>() / good).exp(),
        })
    }

    /// The least and the largest value that ‖W_{s,y}‖²/n can take by the paper's lemma:
    /// f_s(L_q)·(1 − ε)/(1 + ε), or 0 if that is negative, and f_s(L_q), for the H-roughness ε.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2.
    pub fn weight_norm_bounds(&self, q: f64) -> Result<(f64, f64), Error> {
        let (sum, epsilon): (f64, f64) = (self.lattice_sum(q)?, self.h_roughness(q)?);
        Ok((sum * ((1.0 - epsilon) / (1.0 + epsilon)).max(0.0), sum))
    }

    fn ln_weights(&self, errors: &[f64], q: f64) -> Result<Vec<f64>, Error> {
        if errors.is_empty() {
            return Err(Error::range("the number of errors", 0.0, "at least 1"));
        }
        errors.iter().map(|&error| self.ln_coset_sum(error, q)).collect()
    }
}
