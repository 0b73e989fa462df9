//! Sparse weights around a received value.
//!
//! A received value is a nearest symbol and an *offset* in [−½, ½]. Any symbol is an integer *step*
//! from the nearest one, and its error is the offset less the step. Symbols are *ranked* by the
//! size of their error: for a positive offset, the steps 0, 1, −1, 2, −2, … have the ranks 0 to
//! q − 1. Nothing here takes time or memory that grows with q.

mod clipped;

use std::fmt;
use std::sync::Arc;

use crate::rank::error;
use crate::{Channel, Error, LpFunction, Metric, domain};
use clipped::Clipped;

/// The farthest that a weight function may reach. Every symbol with a weight costs at least one
/// constraint at each coordinate, so nothing wider can be decoded.
const MAX_REACH: f64 = 16384.0;

/// A weight for each symbol, as a function of the received value.
///
/// ```
/// use lpdec_weights::{Weights, step};
///
/// // The value 5.25 in F_17 has the nearest symbol 5 and the offset 0.25.
/// let weights = Weights::mook_peikert().ranked(0.25, 17.0, 0.0, 17)?;
/// assert_eq!(weights, [0.75, 0.25]);
/// assert_eq!(5 + step(0.25, 1), 6);
/// # Ok::<(), lpdec_weights::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Weights(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Optimal(Clipped),
    Paper(LpFunction),
    Posterior(LpFunction),
    MookPeikert,
    /// A weight of 1 on this many symbols.
    Window(usize),
    Custom(Custom),
}

#[derive(Clone)]
struct Custom {
    reach: f64,
    function: Arc<dyn Fn(f64) -> f64 + Send + Sync>,
}

impl fmt::Debug for Custom {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Custom").field("reach", &self.reach).finish_non_exhaustive()
    }
}

impl Weights {
    /// The weights max(0, a − λ·cost) that sum to 1 at each coordinate, with λ such that errors
    /// drawn from them have the relative length `delta` on a word with these `offsets`. No weights
    /// give the words within that radius a higher least correlation.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2, there is an offset, each lies in [−½, ½], and δ is
    /// from 0 to 2048.
    pub fn optimal(metric: Metric, q: f64, delta: f64, offsets: &[f64]) -> Result<Self, Error> {
        if offsets.is_empty() {
            return Err(Error::range("the number of offsets", 0.0, "at least 1"));
        }
        offsets.iter().try_for_each(|&offset| check_offset(offset))?;
        let delta: f64 = domain::within("delta", delta, (0.0, MAX_REACH / clipped::SPREAD))?;
        Ok(Self(Kind::Optimal(Clipped::fit(metric, domain::modulus(q)?, delta, offsets))))
    }

    /// The paper's weights f_s(e + qZ). [`WorstCase`](crate::WorstCase) and
    /// [`AverageCase`](crate::AverageCase) give the best `function`.
    #[must_use]
    pub fn paper(function: LpFunction) -> Self {
        Self(Kind::Paper(function))
    }

    /// The probability that each symbol was sent over `channel`, if all were equally likely before.
    #[must_use]
    pub fn posterior(channel: &Channel) -> Self {
        Self(Kind::Posterior(channel.function()))
    }

    /// The weights 1 − |e| on the two neighbouring symbols.
    #[must_use]
    pub fn mook_peikert() -> Self {
        Self(Kind::MookPeikert)
    }

    /// A weight of 1 on the 2ℓ + 1 nearest symbols, with the ℓ that gives the highest rate at the
    /// relative Lee radius `delta`.
    ///
    /// # Errors
    /// Unless q is an integer of at least 2 and 0 ≤ δ ≤ 10^90.
    pub fn wu_kuijper_udaya(q: f64, delta: f64) -> Result<Self, Error> {
        let widest: f64 = ((domain::modulus(q)? - 1.0) / 2.0).floor().min(MAX_REACH);
        let delta: f64 = domain::delta(delta)?;
        let correlation = |half: &f64| (1.0 - delta / (half + 1.0)) / (2.0 * half + 1.0).sqrt();
        // Over the reals the best ℓ lies within 2 of 3δ.
        let halves =
            (-2..=2).map(|near| ((3.0 * delta).floor() + f64::from(near)).clamp(0.0, widest));
        let best: Option<f64> = halves.max_by(|a, b| correlation(a).total_cmp(&correlation(b)));
        Ok(Self(Kind::Window(2 * best.unwrap_or(0.0) as usize + 1)))
    }

    /// A weight of 1 on the nearest symbol alone.
    #[must_use]
    pub fn hard() -> Self {
        Self(Kind::Window(1))
    }

    /// The weight `function(e)` for each symbol whose error e, the received value less the symbol,
    /// is at most `reach` in size. The function need be neither even nor decreasing.
    ///
    /// # Errors
    /// Unless `reach` is from 0 to 16384.
    pub fn custom(
        reach: f64,
        function: impl Fn(f64) -> f64 + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let reach: f64 = domain::within("the reach of a weight function", reach, (0.0, MAX_REACH))?;
        Ok(Self(Kind::Custom(Custom { reach, function: Arc::new(function) })))
    }

    /// The weights of the symbols by rank (see [`step`](crate::step)), for a received value with `offset`.
    ///
    /// They end with the last weight that is above `floor`, or after `most` symbols, and in any
    /// case at the step ±16384.
    ///
    /// # Errors
    /// Unless the offset lies in [−½, ½], q is an integer of at least 2 and `floor` is at least 0;
    /// and if a custom weight is negative or not finite.
    pub fn ranked(&self, offset: f64, q: f64, floor: f64, most: usize) -> Result<Vec<f64>, Error> {
        check_offset(offset)?;
        let q: f64 = domain::modulus(q)?;
        domain::within("the floor of the weights", floor, (0.0, f64::INFINITY))?;
        let most: usize = most.min(q.min(2.0 * MAX_REACH + 1.0) as usize);
        let errors = (0..most).map(|rank| error(offset, rank));
        let falling = |weight: &dyn Fn(f64) -> f64| -> Vec<f64> {
            errors.clone().map(weight).take_while(|&weight| weight > floor).collect()
        };
        Ok(match &self.0 {
            Kind::Optimal(clipped) => falling(&clipped.weight(offset, q)),
            Kind::Paper(f) => falling(&|e| f.wrapped(e, q)),
            Kind::Posterior(f) => {
                let ln_total: f64 = f.ln_wrapped(offset, 1.0);
                falling(&|e| (f.ln_wrapped(e, q) - ln_total).exp())
            }
            Kind::MookPeikert => falling(&|e| 1.0 - e.abs()),
            Kind::Window(width) => vec![1.0; if floor < 1.0 { most.min(*width) } else { 0 }],
            Kind::Custom(custom) => custom.ranked(errors, floor)?,
        })
    }
}

impl Custom {
    fn ranked(&self, errors: impl Iterator<Item = f64>, floor: f64) -> Result<Vec<f64>, Error> {
        let mut weights: Vec<f64> = errors
            .take_while(|e| e.abs() <= self.reach)
            .map(|e| crate::error::non_negative("a custom weight", (self.function)(e)))
            .collect::<Result<_, Error>>()?;
        weights.truncate(
            weights.iter().rposition(|&weight| weight > floor).map_or(0, |last| last + 1),
        );
        Ok(weights)
    }
}

fn check_offset(offset: f64) -> Result<(), Error> {
    domain::within("an offset", offset, (-0.5, 0.5)).map(drop)
}
