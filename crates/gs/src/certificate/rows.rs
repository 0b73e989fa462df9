//! Soft input as costs: a row of values on the symbols of each coordinate.
//!
//! A symbol costs the amount by which it falls short of the best at its coordinate. For weights that
//! is a difference of weights. Likelihoods are held as their logarithms, which cannot underflow, and a
//! difference of those is called a *loss*. In a set, an allowed symbol has the value 0 and any other −1, so
//! that the loss of a codeword counts its *misses*.

use super::ball::{Ball, Listed};
use super::bells::Bell;
use super::extent::Extent;
use super::profile::Profile;
use super::tolerance::{RADIUS_TOLERANCE, ROUNDING, tolerated};
use crate::outcome::Fit;

/// The error of one loss: that of two logarithms of floats.
const LOSS_ERROR: f64 = 1e-12;

/// What the values are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    Weights,
    Likelihoods,
    Multiplicities,
    Sets,
}

impl Meaning {
    /// The value of a symbol that a row leaves out.
    pub(crate) fn floor(self) -> f64 {
        match self {
            Self::Likelihoods => f64::NEG_INFINITY,
            Self::Sets => -1.0,
            Self::Weights | Self::Multiplicities => 0.0,
        }
    }

    /// Whether codewords go by their loss.
    pub(super) fn has_losses(self) -> bool {
        matches!(self, Self::Likelihoods | Self::Sets)
    }
}

/// The values of each coordinate that are above the [floor](Meaning::floor).
#[derive(Debug)]
pub(crate) struct Rows {
    pub(crate) meaning: Meaning,
    /// Each row, from its largest value down.
    pub(crate) ranked: Vec<Vec<f64>>,
    /// If the rows come from a word: the channel of each coordinate that is not erased, and a bound on
    /// the values that its row leaves out, which then are above the floor too.
    bells: Vec<Option<(Bell, f64)>>,
    /// The error of the loss of a codeword.
    error: f64,
    /// For weights: ‖W‖·√n, and √R*.
    norm: f64,
    root_rate: f64,
}

/// The indices of `values`, from the largest value down. Equal ones keep their order.
pub(super) fn falling(values: Vec<f64>) -> Vec<usize> {
    let mut order = Vec::from_iter(0..values.len());
    order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    order
}

/// The words whose weights sum to at least `threshold`. Each of `rows`, one for each class, falls
/// with the rank, and every symbol beyond it weighs at most `floor`.
pub(super) fn heavy_words(
    profile: Profile,
    rows: &[Vec<f64>],
    floor: f64,
    q: f64,
    threshold: f64,
) -> Ball {
    let top = |row: &[f64]| row.first().copied().unwrap_or(floor);
    let listed = |row: &Vec<f64>| Listed {
        costs: row.iter().map(|weight| top(row) - weight).collect(),
        rest: top(row) - floor,
    };
    let total: f64 =
        rows.iter().zip(&profile.classes).map(|(row, class)| top(row) * class.count as f64).sum();
    let budget = total * (1.0 + RADIUS_TOLERANCE) - threshold * (1.0 - 2.0 * RADIUS_TOLERANCE);
    Ball::listed(profile, rows.iter().map(listed).collect(), q, budget)
}

impl Rows {
    /// For a code of the adjusted `rate`. Weights are at most 1, so that their squares stay in range.
    pub(crate) fn new(rate: f64, meaning: Meaning, ranked: Vec<Vec<f64>>) -> Self {
        let squares: f64 = ranked.iter().flatten().map(|value| value * value).sum();
        let norm = (squares * ranked.len() as f64).sqrt();
        let (bells, error) = (Vec::new(), ranked.len() as f64 * LOSS_ERROR);
        Self { meaning, ranked, bells, error, norm, root_rate: rate.sqrt() }
    }

    /// The likelihoods mod `q` of a word that has these `bells`, and erasures between them.
    pub(crate) fn of_bells(bells: Vec<Option<Bell>>, q: f64) -> Self {
        let error: f64 = bells.iter().flatten().map(|bell| LOSS_ERROR + 2.0 * bell.error()).sum();
        let row = |bell: Option<Bell>| {
            bell.map(|bell| (bell, bell.row(q)))
                .map_or((Vec::new(), None), |(bell, (row, rest))| (row, Some((bell, rest))))
        };
        let (ranked, bells) = bells.into_iter().map(row).unzip();
        Self { meaning: Meaning::Likelihoods, ranked, bells, error, norm: 0.0, root_rate: 0.0 }
    }

    pub(crate) fn has_bells(&self) -> bool {
        !self.bells.is_empty()
    }

    pub(crate) fn bell(&self, index: usize) -> Option<&Bell> {
        self.bells.get(index)?.as_ref().map(|(bell, _)| bell)
    }

    /// For likelihoods: a loss that no possible codeword exceeds, if each possible symbol is listed.
    pub(crate) fn worst_loss(&self) -> Option<f64> {
        let is_whole = self.bells.iter().flatten().all(|&(_, rest)| rest == f64::NEG_INFINITY);
        let each =
            |row: &Vec<f64>| row.first().zip(row.last()).map_or(0.0, |(top, last)| top - last);
        (is_whole && self.meaning == Meaning::Likelihoods)
            .then(|| self.ranked.iter().map(each).sum())
    }

    /// The probability of each symbol of the row at `index`, if one of them was sent.
    pub(crate) fn probabilities(&self, index: usize) -> Vec<f64> {
        let odds =
            Vec::from_iter(self.ranked[index].iter().map(|ln| libm::exp(ln - self.top(index))));
        let total: f64 = odds.iter().sum();
        odds.into_iter().map(|odds| odds / total).collect()
    }

    /// About the mean loss of the sent word, its standard deviation, and its mean number of symbols
    /// that are not the likeliest. They serve estimates, and no proof.
    pub(crate) fn sent(&self) -> (f64, f64, f64) {
        let (mut mean, mut variance, mut errors) = (0.0, 0.0, 0.0);
        for (index, row) in self.ranked.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
            let (mut total, mut first, mut second) = (0.0, 0.0, 0.0);
            for loss in row.iter().map(|value| row[0] - value).take_while(|&loss| loss < 12.0) {
                let odds = libm::exp(-loss);
                (total, first, second) =
                    (total + odds, first + odds * loss, second + odds * loss * loss);
            }
            // A wide bell goes on past its row.
            let wide = self.bell(index).filter(|_| self.ranked_loss(index, row.len()) < 12.0);
            let (own, square) = match wide.map(|bell| bell.channel.p().recip()) {
                Some(shape) => (shape, shape * (shape + 1.0)),
                None => (first / total, second / total),
            };
            (mean, variance, errors) =
                (mean + own, variance + square - own * own, errors + 1.0 - total.recip());
        }
        (mean, variance.max(0.0).sqrt(), errors)
    }

    fn top(&self, index: usize) -> f64 {
        self.ranked[index].first().copied().unwrap_or(0.0)
    }

    /// The loss of a symbol with this `value` at `index`. An empty row is an erasure, and loses nothing.
    pub(super) fn loss(&self, index: usize, value: f64) -> f64 {
        if self.ranked[index].is_empty() { 0.0 } else { self.top(index) - value }
    }

    /// The loss of the symbol of `rank` at `index`, or past the end of the row a lower bound on it.
    pub(crate) fn ranked_loss(&self, index: usize, rank: usize) -> f64 {
        let rest = || {
            self.bells.get(index).and_then(Option::as_ref).map_or(self.meaning.floor(), |own| own.1)
        };
        self.loss(index, self.ranked[index].get(rank).copied().unwrap_or_else(rest))
    }

    /// How well a codeword fits whose symbols have these `values`, and its key.
    pub(super) fn fit(&self, values: &[f64]) -> (Fit, f64) {
        if self.meaning.has_losses() {
            let present = (0..values.len()).filter(|&index| !self.ranked[index].is_empty());
            let add = |(ln, loss), index: usize| {
                (ln + values[index], loss + self.loss(index, values[index]))
            };
            let (ln_likelihood, loss) = present.fold((0.0, 0.0), add);
            let (log_likelihood, misses) = match self.meaning {
                Meaning::Sets => (None, Some(loss as usize)),
                _ => (Some(ln_likelihood), None),
            };
            return (Fit { log_likelihood, misses, ..Fit::default() }, loss);
        }
        let total: f64 = values.iter().sum();
        match self.meaning {
            Meaning::Weights => {
                (Fit { correlation: Some(total / self.norm), ..Fit::default() }, -total / self.norm)
            }
            _ => (Fit { score: Some(total as u64), ..Fit::default() }, -total),
        }
    }

    /// The extent that ends at `key`.
    pub(super) fn extent_of(&self, key: f64) -> Extent {
        match self.meaning {
            Meaning::Weights => Extent::Tolerance(-key - self.root_rate),
            Meaning::Likelihoods | Meaning::Sets => Extent::Loss(key),
            Meaning::Multiplicities => Extent::Score(-key),
        }
    }

    /// The largest key within `extent`.
    pub(super) fn limit(&self, extent: Extent) -> f64 {
        match extent {
            Extent::Tolerance(tolerance) => tolerated(-tolerance - self.root_rate),
            Extent::Loss(loss) => tolerated(loss) + self.error,
            Extent::Score(score) => -score,
            Extent::Radius(_) => unreachable!("soft input has no radius"),
        }
    }

    /// The coordinates, surest first, so that a sample of them is like the whole.
    pub(super) fn order(&self) -> Vec<usize> {
        let sureness = |index: usize| match self.meaning {
            Meaning::Likelihoods | Meaning::Sets => self.ranked_loss(index, 1),
            _ => self.top(index),
        };
        falling((0..self.ranked.len()).map(sureness).collect())
    }

    /// The words within `extent`, with the coordinates in `order`.
    pub(super) fn ball(&self, order: &[usize], q: f64, extent: Extent) -> Ball {
        let profile = Profile::separate(order.len());
        let threshold = match extent {
            // No correlation exceeds 1, so a larger threshold only risks overflow.
            Extent::Tolerance(tolerance) => (self.root_rate + tolerance).min(2.0) * self.norm,
            Extent::Score(score) => score,
            _ => {
                let rounding = ROUNDING + order.len() as f64 * f64::EPSILON;
                let budget = self.limit(extent) * (1.0 + rounding);
                // Any cost above the budget bars a symbol just as well.
                let cost = |index: usize, rank| self.ranked_loss(index, rank).min(2.0 * budget);
                let listed = |&index: &usize| {
                    let count = self.ranked[index].len();
                    Listed {
                        costs: (0..count).map(|rank| cost(index, rank)).collect(),
                        rest: cost(index, count),
                    }
                };
                return Ball::listed(profile, order.iter().map(listed).collect(), q, budget);
            }
        };
        let rows: Vec<Vec<f64>> = order.iter().map(|&index| self.ranked[index].clone()).collect();
        heavy_words(profile, &rows, 0.0, q, threshold)
    }
}
