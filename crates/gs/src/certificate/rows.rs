//! Soft input as costs: a row of values on the symbols of each coordinate.
//!
//! It has balls too. A symbol costs the amount by which it falls short of the best at its coordinate:
//! in weight, or in the logarithm of its likelihood, which is its *loss*.

use lpdec_field::Field;

use super::ball::{Ball, Listed};
use super::profile::Profile;
use super::tolerance::{RADIUS_TOLERANCE, ROUNDING, tolerated};
use crate::error::{Error, require};
use crate::outcome::Fit;

/// The error of one loss: that of two logarithms of floats.
pub(super) const LOSS_ERROR: f64 = 1e-12;

/// What the values are, and with that the extent of a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Meaning {
    /// The extent is minus a tolerance on the correlation.
    Weights,
    /// The extent is a sum of losses.
    Likelihoods,
    /// The extent is minus a score.
    Multiplicities,
}

/// Symbols of one coordinate, each with a value.
pub(crate) type Row<E> = Vec<(E, f64)>;

/// The positive values of each coordinate. Other symbols have the value 0.
#[derive(Debug)]
pub(crate) struct Rows<E> {
    pub(crate) meaning: Meaning,
    by_symbol: Vec<Row<E>>,
    /// By falling value.
    pub(crate) ranked: Vec<Row<E>>,
    /// For weights: ‖W‖·√n, and √R*.
    norm: f64,
    root_rate: f64,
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

/// Checks the caller's row at `index`, and sorts it by its symbols.
fn checked<F: Field>(
    field: &F,
    index: usize,
    mut row: Row<F::Element>,
    noun: &str,
) -> Result<Row<F::Element>, Error> {
    row.iter_mut().for_each(|(symbol, _)| *symbol = field.reduce(*symbol));
    row.sort_by(|a, b| field.compare(a.0, b.0));
    let refusal = |symbol: F::Element, fault: String| {
        Err(Error::Coordinate {
            index,
            reason: format!("the symbol {} {fault}", field.to_big(symbol)),
        })
    };
    if let Some(pair) = row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return refusal(pair[0].0, "is given twice".into());
    }
    if let Some(&(symbol, value)) = row.iter().find(|(_, value)| !(0.0..=f64::MAX).contains(value))
    {
        return refusal(
            symbol,
            format!("has the {noun} {value:?}, which must be finite and at least 0"),
        );
    }
    row.retain(|&(_, value)| value > 0.0);
    Ok(row)
}

impl<E: Copy> Rows<E> {
    /// For a code of the adjusted `rate`.
    pub(crate) fn new<F: Field<Element = E>>(
        field: &F,
        rate: f64,
        meaning: Meaning,
        rows: impl Iterator<Item = Row<E>>,
    ) -> Result<Self, Error> {
        let noun = if meaning == Meaning::Likelihoods { "likelihood" } else { "weight" };
        let rows = rows.enumerate().map(|(index, row)| checked(field, index, row, noun));
        let mut by_symbol: Vec<Row<E>> = rows.collect::<Result<_, _>>()?;
        if meaning == Meaning::Weights {
            let peak = by_symbol.iter().flatten().fold(0.0, |peak, &(_, weight)| weight.max(peak));
            require(
                peak > 0.0,
                "the largest weight",
                peak,
                "above 0, or no correlation is defined",
            )?;
            by_symbol.iter_mut().flatten().for_each(|(_, weight)| *weight /= peak);
        }
        let squares: f64 = by_symbol.iter().flatten().map(|(_, value)| value * value).sum();
        let mut ranked = by_symbol.clone();
        ranked.iter_mut().for_each(|row| row.sort_by(|a, b| b.1.total_cmp(&a.1)));
        let norm = (squares * ranked.len() as f64).sqrt();
        Ok(Self { meaning, by_symbol, ranked, norm, root_rate: rate.sqrt() })
    }

    fn top(&self, index: usize) -> f64 {
        self.ranked[index].first().map_or(0.0, |&(_, value)| value)
    }

    fn value<F: Field<Element = E>>(&self, field: &F, index: usize, symbol: E) -> f64 {
        let row = &self.by_symbol[index];
        row.binary_search_by(|&(other, _)| field.compare(other, symbol))
            .map_or(0.0, |found| row[found].1)
    }

    /// The loss of a likelihood `value` at `index`. An empty row is an erasure, and loses nothing.
    fn loss(&self, index: usize, value: f64) -> f64 {
        if self.ranked[index].is_empty() { 0.0 } else { self.top(index).ln() - value.ln() }
    }

    /// The loss of the symbol of `rank` at `index`.
    pub(crate) fn ranked_loss(&self, index: usize, rank: usize) -> f64 {
        self.loss(index, self.ranked[index].get(rank).map_or(0.0, |&(_, value)| value))
    }

    pub(super) fn symbol_loss<F: Field<Element = E>>(
        &self,
        field: &F,
        index: usize,
        symbol: E,
    ) -> f64 {
        self.loss(index, self.value(field, index, symbol))
    }

    /// How well `codeword` fits, and the key by which it is ranked: less is better.
    pub(super) fn fit<F: Field<Element = E>>(&self, field: &F, codeword: &[E]) -> (Fit, f64) {
        let values =
            codeword.iter().enumerate().map(|(i, &symbol)| (i, self.value(field, i, symbol)));
        if self.meaning == Meaning::Likelihoods {
            let present = values.filter(|&(index, _)| !self.ranked[index].is_empty());
            let add = |(ln, loss), (index, value): (usize, f64)| {
                (ln + value.ln(), loss + self.loss(index, value))
            };
            let (ln_likelihood, loss) = present.fold((0.0, 0.0), add);
            return (Fit { log_likelihood: Some(ln_likelihood), ..Fit::default() }, loss);
        }
        let total: f64 = values.map(|(_, value)| value).sum();
        match self.meaning {
            Meaning::Weights => {
                (Fit { correlation: Some(total / self.norm), ..Fit::default() }, -total / self.norm)
            }
            _ => (Fit { score: Some(total as u64), ..Fit::default() }, -total),
        }
    }

    /// The largest key within `extent`.
    pub(super) fn limit(&self, extent: f64) -> f64 {
        match self.meaning {
            Meaning::Weights => tolerated(extent - self.root_rate),
            Meaning::Likelihoods => tolerated(extent) + self.ranked.len() as f64 * LOSS_ERROR,
            Meaning::Multiplicities => extent,
        }
    }

    /// The coordinates, surest first, so that a sample of them is like the whole.
    pub(super) fn order(&self) -> Vec<usize> {
        let sureness = |index: usize| match self.meaning {
            Meaning::Likelihoods => self.ranked_loss(index, 1),
            _ => self.top(index),
        };
        let mut order = Vec::from_iter(0..self.ranked.len());
        order.sort_by(|&a, &b| sureness(b).total_cmp(&sureness(a)));
        order
    }

    /// The words within `extent`, with the coordinates in `order`.
    pub(super) fn ball(&self, order: &[usize], q: f64, extent: f64) -> Ball {
        let profile = Profile::separate(order.len());
        if self.meaning == Meaning::Likelihoods {
            let budget = self.limit(extent) * (1.0 + ROUNDING + order.len() as f64 * f64::EPSILON);
            // Any cost above the budget bars a symbol just as well.
            let cost = |index: usize, rank: usize| self.ranked_loss(index, rank).min(2.0 * budget);
            let listed = |&index: &usize| {
                let count = self.ranked[index].len();
                Listed {
                    costs: (0..count).map(|rank| cost(index, rank)).collect(),
                    rest: cost(index, count),
                }
            };
            return Ball::listed(profile, order.iter().map(listed).collect(), q, budget);
        }
        let bare = |&index: &usize| self.ranked[index].iter().map(|&(_, value)| value).collect();
        // No correlation exceeds 1, so a larger threshold only risks overflow.
        let threshold = match self.meaning {
            Meaning::Weights => (self.root_rate - extent).min(2.0) * self.norm,
            _ => -extent,
        };
        heavy_words(profile, &order.iter().map(bare).collect::<Vec<_>>(), 0.0, q, threshold)
    }
}
