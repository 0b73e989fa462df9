//! Products of 2 × 2 matrices of polynomials.
//!
//! One matrix is used twice: it is applied to a pair of series, and then multiplied by another. Given
//! roots of unity, its four spectra serve both, at the size of the second product.

use std::ops::Range;

use lpdec_field::kernel::{Kernel, Sweep};
use lpdec_field::ring::{PolyMatrix, Ring};

use super::tables::Tables;

/// Two polynomials, with no zeros at the top.
pub(super) type Pair<K> = [Vec<<K as Kernel>::Lane>; 2];

/// The least size of a transform.
const LEAST_SIZE: usize = 4;

/// A matrix that is about to be multiplied.
pub(super) struct Matrix<'a, K: Kernel> {
    tables: &'a Tables<K>,
    rows: [Pair<K>; 2],
    /// The size of the `spectra`, or 0. The spectrum of a zero is empty.
    size: usize,
    spectra: [Pair<K>; 2],
}

/// The greatest degree of an entry, or 0.
fn degree<L>(rows: &[[Vec<L>; 2]]) -> usize {
    rows.as_flattened().iter().map(Vec::len).fold(1, usize::max) - 1
}

impl<'a, K: Kernel> Matrix<'a, K> {
    pub(super) fn new(tables: &'a Tables<K>, rows: [Pair<K>; 2]) -> Self {
        Self { tables, rows, size: 0, spectra: Default::default() }
    }

    pub(super) fn into_rows(self) -> [Pair<K>; 2] {
        self.rows
    }

    /// Makes the spectra at least `size` long, and returns whether the field has such.
    fn transform(&mut self, size: usize) -> bool {
        let size = size.max(LEAST_SIZE).next_power_of_two();
        if size > self.size && self.tables.ring().has_ntt(size) {
            self.size = size;
            self.spectra = self.rows.each_ref().map(|row| row.each_ref().map(|a| self.spectrum(a)));
        }
        size <= self.size
    }

    fn spectrum(&self, a: &[K::Lane]) -> Vec<K::Lane> {
        if a.is_empty() { Vec::new() } else { self.tables.ring().spectrum(a, self.size) }
    }

    /// A `window` of a₀·b₀ + a₁·b₁ mod x^size − 1, from spectra.
    fn inner_product(&self, pairs: [[&[K::Lane]; 2]; 2], window: Range<usize>) -> Vec<K::Lane> {
        let (ring, kernel) = (self.tables.ring(), self.tables.kernel());
        let terms =
            pairs.into_iter().filter(|[a, b]| !a.is_empty() && !b.is_empty()).map(|[a, b]| {
                let mut term = a.to_vec();
                ring.scale_each(&mut term, b);
                term
            });
        let sum = terms.reduce(|mut sum, term| {
            kernel.sweep(Sweep::Add(&mut sum, &term));
            sum
        });
        match sum {
            Some(sum) => self.tables.coefficients(&sum, window),
            None => kernel.zeros(window.len()),
        }
    }

    /// A `window` of the matrix times the column `series`. It starts at or above every degree.
    pub(super) fn apply(&mut self, series: [&[K::Lane]; 2], window: Range<usize>) -> Pair<K> {
        let (ring, degree) = (self.tables.ring(), degree(&self.rows));
        let part = |range: Range<usize>| {
            series.map(|f| &f[range.start.min(f.len())..range.end.min(f.len())])
        };
        if !self.transform(degree + degree.min(window.len()).max(1)) {
            let column = part(window.start - degree..window.end).map(<[K::Lane]>::to_vec);
            let [[f], [g]] = planned(ring, &self.rows, &column, degree..degree + window.len());
            return [f, g];
        }
        // What wraps around spoils the first `degree` coefficients of each piece, and no others.
        let (mut result, step): (Pair<K>, _) = (Default::default(), self.size - degree);
        for start in window.clone().step_by(step) {
            let count = step.min(window.end - start);
            let [f, g] = part(start - degree..start + count).map(|piece| self.spectrum(piece));
            for (entry, [a, b]) in result.iter_mut().zip(&self.spectra) {
                entry.extend(self.inner_product([[a, &f], [b, &g]], degree..degree + count));
            }
        }
        result.iter_mut().for_each(|entry| ring.trim(entry));
        result
    }

    /// `left` times the matrix.
    pub(super) fn after(mut self, left: &[Pair<K>; 2]) -> [Pair<K>; 2] {
        let (ring, kernel) = (self.tables.ring(), self.tables.kernel());
        let [first, second] = [degree(left), degree(&self.rows)];
        if !self.transform((first + second).max(first.max(second) + 1)) {
            return planned(ring, left, self.rows.as_flattened(), 0..first + second + 1);
        }
        let coefficient = |a: &[K::Lane], e: usize| a.get(e).copied().unwrap_or(kernel.zero());
        left.each_ref().map(|row| {
            let [a, b] = row.each_ref().map(|entry| self.spectrum(entry));
            [0, 1].map(|j| {
                let pairs = [[&a[..], &self.spectra[0][j]], [&b, &self.spectra[1][j]]];
                let mut entry = self.inner_product(pairs, 0..self.size.min(first + second + 1));
                if first + second == self.size {
                    // The top coefficient has wrapped around, onto the constant.
                    let [u, v] = [0, 1].map(|i| {
                        kernel
                            .mul(coefficient(&row[i], first), coefficient(&self.rows[i][j], second))
                    });
                    entry.push(kernel.add(u, v));
                    entry[0] = kernel.sub(entry[0], entry[self.size]);
                }
                ring.trim(&mut entry);
                entry
            })
        })
    }
}

/// A `window` of each entry of left·right by the ring's own plan, for a `right` of N columns.
fn planned<K: Kernel, const N: usize>(
    ring: &Ring<K>,
    left: &[Pair<K>; 2],
    right: &[Vec<K::Lane>],
    window: Range<usize>,
) -> [[Vec<K::Lane>; N]; 2] {
    let [left, right] = [left.as_flattened(), right]
        .map(|entries| PolyMatrix::from_entries(ring.kernel(), 2, entries));
    let whole = ring.mul_matrices(&left, &right);
    let kept = window.start..whole.length().min(window.end);
    std::array::from_fn(|i| {
        std::array::from_fn(|j| {
            let mut entry = kept.clone().map(|e| whole.row(e, i)[j]).collect();
            ring.trim(&mut entry);
            entry
        })
    })
}
