//! The block reduction of Schnorr and Euchner: each row in turn becomes the shortest vector that a
//! pruned enumeration finds in the projection of the next few.

use crate::enumeration::{Enumeration, Tree, Visitor};
use crate::floats::padded;
use crate::heuristic::ln_ball_volume;
use crate::lll::Reduction;

/// The share of a squared length that a vector must fall below to replace it.
pub(crate) const DELTA: f64 = 0.99;

/// The largest window that a user may ask for.
pub(crate) const MAX_WINDOW: usize = 50;

/// No vector is sought beyond this multiple of the length that the Gaussian heuristic expects.
const HEURISTIC_MARGIN: f64 = 1.1;

/// Windows of at most this many rows are enumerated in full.
const UNPRUNED_ROWS: usize = 14;

/// The share of the squared radius that pruning allows at the first level, in a small window and in a
/// large one. It rises linearly. Small windows have so few short vectors that less would find none.
const PRUNING_STARTS: (f64, f64) = (0.15, 0.05);
const SMALL_WINDOW: usize = 26;

/// The shortest nonzero vector seen.
struct Shortest {
    squared_length: f64,
    coefficients: Vec<f64>,
}

impl Visitor for Shortest {
    fn point(&mut self, coefficients: &[f64], squared_length: f64) -> bool {
        if squared_length > 0.0 && squared_length < self.squared_length {
            (self.squared_length, self.coefficients) = (squared_length, coefficients.to_vec());
        }
        true
    }

    fn nodes(&mut self, _: u64) -> bool {
        true
    }
}

/// One pass over the rows with windows of `window` rows. Returns whether anything changed, or
/// `None` if `go_on` asked to stop.
pub(crate) fn tour(basis: &mut Reduction, window: usize, go_on: &dyn Fn() -> bool) -> Option<bool> {
    let (size, mut changed) = (basis.size(), false);
    let mut enumeration = Enumeration::new(basis.simd);
    for first in 0..size.saturating_sub(1) {
        let end = size.min(first + window);
        basis.lll(if first == 0 { 1 } else { end - 1 }, end, DELTA);
        if let Some(coefficients) = shorter(basis, first, end, &mut enumeration) {
            insert(basis, first, coefficients);
            basis.lll(first, end, DELTA);
            changed = true;
        }
        go_on().then_some(())?;
    }
    Some(changed)
}

/// The coefficients, on the rows from `first` to `end`, of a vector that beats row `first`.
fn shorter(
    basis: &Reduction,
    first: usize,
    end: usize,
    enumeration: &mut Enumeration,
) -> Option<Vec<f64>> {
    let size = end - first;
    let row = |i: usize| padded((first..end).map(|j| basis.at(i, j)));
    let tree = Tree::new(&(first..end).map(row).collect::<Vec<_>>());
    let ln_volume: f64 = tree.lengths.iter().map(|&length| libm::log(length)).sum();
    let expected = HEURISTIC_MARGIN * libm::exp((ln_volume - ln_ball_volume(size)) / size as f64);
    let mut limit = DELTA * tree.lengths[0] * tree.lengths[0];
    if size > UNPRUNED_ROWS {
        limit = limit.min(expected * expected);
    }
    let start = if size <= SMALL_WINDOW { PRUNING_STARTS.0 } else { PRUNING_STARTS.1 };
    let share = |level: usize| match size {
        ..=UNPRUNED_ROWS => 1.0,
        _ => (start + (size - level) as f64 / size as f64).min(1.0),
    };
    let bounds: Vec<f64> = (0..size).map(|level| limit * share(level)).collect();
    let mut shortest = Shortest { squared_length: limit, coefficients: Vec::new() };
    enumeration.short_vectors(&tree, &bounds, &mut shortest);
    Some(shortest.coefficients).filter(|coefficients| !coefficients.is_empty())
}

/// Makes the vector with these `coefficients` row `first`, by Euclid's algorithm on neighbours.
fn insert(basis: &mut Reduction, first: usize, mut coefficients: Vec<f64>) {
    for i in (1..coefficients.len()).rev() {
        while coefficients[i] != 0.0 {
            let quotient = (coefficients[i - 1] / coefficients[i]).round_ties_even();
            basis.subtract(first + i, -quotient, first + i - 1);
            coefficients[i - 1] -= quotient * coefficients[i];
            basis.swap(first + i);
            coefficients.swap(i - 1, i);
        }
    }
}
