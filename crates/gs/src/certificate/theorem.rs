//! The decoder of the paper's average-case theorem, as a ball.

use lpdec_weights::{AverageCase, Weights, step};

use super::ball::Ball;
use super::profile::Profile;
use super::rows::heavy_words;
use crate::Error;

/// The paper's weights below this are not listed, but counted as this much.
const WEIGHT_FLOOR: f64 = 1e-3;

/// The words that the theorem's decoder must list, and the bound on the probability that the sent
/// word is not among them.
#[derive(Debug)]
pub(crate) struct Theorem {
    pub(crate) ball: Ball,
    pub(super) failure_bound: f64,
}

impl Theorem {
    /// For a word with `profile` and a code of dimension `k`, or `None` where the theorem does not
    /// apply. At most `most` symbols of a coordinate are listed.
    ///
    /// The theorem's proof bounds the probability that the sent word's weights sum to less than
    /// g·T·√f_s(L_q), so that is the threshold. Erasures shorten the code to its g other coordinates.
    pub(crate) fn new(
        theorem: &AverageCase,
        alpha: f64,
        profile: &Profile,
        (q, k): (f64, usize),
        most: usize,
    ) -> Result<Option<Self>, Error> {
        let length = profile.len();
        let rate = (k - 1) as f64 / length as f64;
        if rate >= theorem.rate() {
            return Ok(None);
        }
        let threshold =
            length as f64 * theorem.threshold(rate, alpha)? * theorem.lattice_sum().sqrt();
        let weights = Weights::paper(theorem.function());
        let (mut rows, mut floor) = (Vec::new(), WEIGHT_FLOOR);
        for class in &profile.classes {
            let row = weights.ranked(class.offset, q, WEIGHT_FLOOR, most)?;
            if (row.len() as f64) < q {
                let error = class.offset - step(class.offset, row.len()) as f64;
                floor = floor.max(theorem.function().coset_sum(error, q)?);
            }
            rows.push(row);
        }
        rows.iter_mut().for_each(|row| row.retain(|&weight| weight >= floor));
        let ball = heavy_words(profile.clone(), &rows, floor, q, threshold);
        Ok(Some(Self { ball, failure_bound: theorem.failure_bound(length, rate, alpha)? }))
    }
}
