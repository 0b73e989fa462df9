//! The reduction of Lenstra, Lenstra and Lovász, in floats.
//!
//! It works on the rows' coordinates in an orthonormal frame, a lower triangular matrix that a
//! rotation mends after each swap, and records its steps for the exact basis. Nothing here has to be
//! right: `geometry.rs` checks the basis that comes out.

use lpdec_field::Simd;
use lpdec_field::kernel::vectorised;

use crate::floats::{Quad, orthonormalise, padded, subtract};
use crate::integers::{Integers, transformed};

/// Swaps for each squared row after which a run is taken to be going round in circles.
const MAX_SWAPS: usize = 2000;

/// A basis that is being reduced.
pub(crate) struct Reduction {
    pub(crate) simd: Simd,
    lower: Vec<Vec<Quad>>,
    /// Each row as a combination of the rows at the start.
    transform: Vec<Vec<Quad>>,
    /// The reciprocals of the diagonal.
    reciprocals: Vec<f64>,
}

impl Reduction {
    pub(crate) fn new(simd: Simd, mut rows: Vec<Vec<Quad>>) -> Self {
        let size = rows.len();
        let lower = vectorised(
            simd,
            #[inline(always)]
            || orthonormalise(&mut rows),
        );
        let unit = |i: usize| padded((0..size).map(|j| f64::from(i == j)));
        let reciprocals = (0..size).map(|i| lower[i].as_flattened()[i].recip()).collect();
        Self { simd, lower, transform: (0..size).map(unit).collect(), reciprocals }
    }

    pub(crate) fn size(&self) -> usize {
        self.lower.len()
    }

    /// Coordinate j of row i. On the diagonal it is ± the length of the Gram–Schmidt vector.
    #[inline(always)]
    pub(crate) fn at(&self, i: usize, j: usize) -> f64 {
        self.lower[i].as_flattened()[j]
    }

    /// The exact basis after the steps so far, from the exact one at the start, and whether no
    /// sum can have wrapped. It is `None` if the floats have overflowed.
    pub(crate) fn applied(&self, basis: &[Integers]) -> Option<(Vec<Integers>, bool)> {
        if !self.transform.iter().flatten().flatten().all(|factor| factor.is_finite()) {
            return None;
        }
        vectorised(
            self.simd,
            #[inline(always)]
            || Some(transformed(&self.transform, basis)),
        )
    }

    /// Takes `factor` times row j from the later row i.
    #[inline(always)]
    pub(crate) fn subtract(&mut self, i: usize, factor: f64, j: usize) {
        let (above, below) = self.lower.split_at_mut(i);
        subtract(&mut below[0], factor, &above[j][..=j / 4]);
        let (above, below) = self.transform.split_at_mut(i);
        subtract(&mut below[0], factor, &above[j]);
    }

    #[inline(always)]
    fn size_reduce(&mut self, i: usize, j: usize) {
        let ratio = self.at(i, j) * self.reciprocals[j];
        if ratio.abs() > 0.51 {
            self.subtract(i, ratio.round_ties_even(), j);
        }
    }

    /// Swaps rows i − 1 and i.
    #[inline(always)]
    pub(crate) fn swap(&mut self, i: usize) {
        self.lower.swap(i - 1, i);
        self.transform.swap(i - 1, i);
        let (a, b) = (self.at(i - 1, i - 1), self.at(i - 1, i));
        let reciprocal = (a * a + b * b).sqrt().recip();
        let (cosine, sine) = (a * reciprocal, b * reciprocal);
        for row in &mut self.lower[i - 1..] {
            if let [left, right] = &mut row.as_flattened_mut()[i - 1..=i] {
                (*left, *right) = (cosine * *left + sine * *right, cosine * *right - sine * *left);
            }
        }
        self.lower[i - 1].as_flattened_mut()[i] = 0.0;
        self.reciprocals[i - 1] = reciprocal;
        self.reciprocals[i] = self.at(i, i).recip();
    }

    /// Reduces the rows before `end`, of which those before `start` are reduced already, until no
    /// swap would shorten a squared Gram–Schmidt vector to less than the share `delta`.
    pub(crate) fn lll(&mut self, start: usize, end: usize, delta: f64) {
        vectorised(
            self.simd,
            #[inline(always)]
            || {
                let (mut i, mut swaps_left) = (start.max(1), MAX_SWAPS * end * end);
                while i < end && swaps_left > 0 {
                    self.size_reduce(i, i - 1);
                    let (before, side, own) =
                        (self.at(i - 1, i - 1), self.at(i, i - 1), self.at(i, i));
                    if side * side + own * own < delta * before * before {
                        self.swap(i);
                        (i, swaps_left) = ((i - 1).max(1), swaps_left - 1);
                    } else {
                        for j in (0..i - 1).rev() {
                            self.size_reduce(i, j);
                        }
                        i += 1;
                    }
                }
            },
        );
    }
}
