//! The optimal weights max(0, a − λ·cost), whose *level* a makes them sum to 1 at each coordinate.
//!
//! Costs are in units of one coordinate's share of the budget, so that errors drawn from the
//! weights must have the mean cost 1. That mean falls as the *slope* λ rises.

use crate::Metric;
use crate::rank::error;

/// A bound on the reach of the weights over δ. The ratio is (2p + 1)^(1/p), which is below e².
pub(super) const SPREAD: f64 = 8.0;

/// The range of ln λ. Beyond it the weights are flat, or on the nearest symbol, to 13 digits.
const LN_SLOPES: (f64, f64) = (-45.0, 45.0);

/// Halvings of [`LN_SLOPES`] that give λ to 10 digits.
const HALVINGS: u32 = 40;

/// The most symbols that one halving looks at. Wide weights hardly depend on the offsets, so a
/// sample of those will do.
const MAX_SYMBOLS: usize = 1 << 16;

/// The optimal weights for one metric, radius and word.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clipped {
    metric: Metric,
    delta: f64,
    slope: f64,
}

impl Clipped {
    pub(super) fn fit(metric: Metric, q: f64, delta: f64, offsets: &[f64]) -> Self {
        let mut clipped = Self { metric, delta, slope: 1.0 };
        let mut sample: Vec<f64> = offsets.iter().map(|offset| offset.abs()).collect();
        sample.sort_unstable_by(f64::total_cmp);
        let stride: usize = sample.len().div_ceil(MAX_SYMBOLS.div_ceil(clipped.ranks(q)));
        let sample: Vec<f64> = sample.into_iter().skip(stride / 2).step_by(stride).collect();
        let (mut low, mut high): (f64, f64) = LN_SLOPES;
        for _ in 0..HALVINGS {
            let middle: f64 = low.midpoint(high);
            clipped.slope = middle.exp();
            let total: f64 = sample.iter().map(|&offset| clipped.fill(offset, q).1).sum();
            *(if total > sample.len() as f64 { &mut low } else { &mut high }) = middle;
        }
        clipped
    }

    /// The weight of a symbol as a function of its error.
    pub(super) fn weight(&self, offset: f64, q: f64) -> impl Fn(f64) -> f64 {
        let (level, base): (f64, f64) = (self.fill(offset, q).0, self.cost(offset));
        move |error| (level - self.slope * (self.cost(error) - base)).max(0.0)
    }

    /// The cost of an error. It is capped so that it stays finite when a slope multiplies it.
    fn cost(&self, error: f64) -> f64 {
        let cost: f64 = match self.metric {
            _ if error == 0.0 => 0.0,
            Metric::HAMMING => return self.delta.recip().min(1e100),
            Metric::INFINITY if error.abs() <= self.delta => 0.0,
            Metric::INFINITY => f64::INFINITY,
            lp => lp.cost(error / self.delta),
        };
        // Beyond the cap the order of the errors still has to show.
        cost.min(1e100 * (1.0 + error.abs()))
    }

    /// How many ranks can differ in weight. In the Hamming metric the second stands for the rest.
    fn ranks(&self, q: f64) -> usize {
        if self.metric == Metric::HAMMING {
            2
        } else {
            q.min(2.0 * SPREAD * self.delta + 3.0) as usize
        }
    }

    /// The weight of the nearest symbol, and the mean cost of an error drawn from the weights.
    fn fill(&self, offset: f64, q: f64) -> (f64, f64) {
        let base: f64 = self.cost(offset);
        let [mut level, mut count, mut sum, mut squares]: [f64; 4] = [1.0, 0.0, 0.0, 0.0];
        for rank in 0..self.ranks(q) {
            let excess: f64 = self.cost(error(offset, rank)) - base;
            if self.slope * excess >= level {
                break;
            }
            let symbols: f64 =
                if self.metric == Metric::HAMMING && rank == 1 { q - 1.0 } else { 1.0 };
            count += symbols;
            sum += symbols * excess;
            squares += symbols * excess * excess;
            level = (1.0 + self.slope * sum) / count;
        }
        if self.metric == Metric::HAMMING {
            // The general form below cancels when q is large.
            return (level, base + (1.0 - level) * (self.cost(1.0) - base));
        }
        (level, base + level * sum - self.slope * squares)
    }
}
