//! Products of 2 × 2 matrices of polynomials.
//!
//! One matrix is used twice: it is applied to a pair of series, and then multiplied by another. Given
//! roots of unity, its four spectra serve both, at the size of the second product. Low degrees
//! take one product of constant matrices instead.

use std::ops::Range;

use lpdec_field::kernel::{Kernel, Mode, Sweep, View};
use lpdec_field::ring::{PolyMatrix, Ring};

use super::maps::LinearMaps;

/// Two polynomials, with no zeros at the top.
pub(super) type Pair<K> = [Vec<<K as Kernel>::Lane>; 2];

/// The least size of a transform.
const LEAST_SIZE: usize = 4;

/// A matrix that is about to be multiplied.
pub(super) struct Matrix<'a, K: Kernel> {
    maps: &'a LinearMaps<K>,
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
    /// The highest degree that is multiplied term by term, with roots of unity and without them. The
    /// `flint` example chose it.
    const DIRECT_DEGREE: [usize; 2] =
        if K::COSTS.width > 1 { [16 * K::COSTS.width, 1024] } else { [64, 256] };

    pub(super) fn new(maps: &'a LinearMaps<K>, rows: [Pair<K>; 2]) -> Self {
        Self { maps, rows, size: 0, spectra: Default::default() }
    }

    pub(super) fn into_rows(self) -> [Pair<K>; 2] {
        self.rows
    }

    fn is_direct(&self) -> bool {
        let degree = degree(&self.rows);
        let has_ntt = self.maps.ring().has_ntt((2 * degree).next_power_of_two());
        degree <= Self::DIRECT_DEGREE[usize::from(!has_ntt)]
    }

    /// Makes the spectra at least `size` long, and returns whether the field has such.
    fn transform(&mut self, size: usize) -> bool {
        let size = size.max(LEAST_SIZE).next_power_of_two();
        if size > self.size && self.maps.ring().has_ntt(size) {
            self.size = size;
            self.spectra = self.rows.each_ref().map(|row| row.each_ref().map(|a| self.spectrum(a)));
        }
        size <= self.size
    }

    fn spectrum(&self, a: &[K::Lane]) -> Vec<K::Lane> {
        if a.is_empty() { Vec::new() } else { self.maps.ring().spectrum(a, self.size) }
    }

    /// A `window` of a₀·b₀ + a₁·b₁ mod x^size − 1, from spectra.
    fn inner_product(&self, pairs: [[&[K::Lane]; 2]; 2], window: Range<usize>) -> Vec<K::Lane> {
        let (ring, kernel) = (self.maps.ring(), self.maps.kernel());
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
            Some(sum) => self.maps.coefficients(&sum, window),
            None => kernel.zeros(window.len()),
        }
    }

    /// A `window` of the matrix times the column `series`. It starts at or above every degree.
    pub(super) fn apply(&mut self, series: [&[K::Lane]; 2], window: Range<usize>) -> Pair<K> {
        let (ring, degree) = (self.maps.ring(), degree(&self.rows));
        if self.is_direct() {
            let [[a, b], [c, d]] = &self.rows;
            return direct(
                ring,
                series,
                &toeplitz(ring.kernel(), [[a, c], [b, d]], degree),
                window,
            );
        }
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
        let (ring, kernel) = (self.maps.ring(), self.maps.kernel());
        let [first, second] = [degree(left), degree(&self.rows)];
        if self.is_direct() {
            let [[a, b], [c, d]] = &self.rows;
            let right = toeplitz(kernel, [[a, b], [c, d]], second);
            return left
                .each_ref()
                .map(|[f, g]| direct(ring, [f, g], &right, 0..first + second + 1));
        }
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

/// The constant matrix with which [`direct`] multiplies by a `matrix` of `degree`.
///
/// With w lanes in a register, row 2c + i holds w coefficients of each entry of row i, from the
/// degree `degree` − c up.
fn toeplitz<K: Kernel>(kernel: &K, matrix: [[&[K::Lane]; 2]; 2], degree: usize) -> Vec<K::Lane> {
    let width = K::COSTS.width;
    let mut lanes = kernel.zeros(4 * width * (degree + width));
    let mut padded = kernel.zeros(degree + 2 * width - 1);
    for (index, entry) in matrix.as_flattened().iter().enumerate() {
        padded.fill(kernel.zero());
        padded[width - 1..][..entry.len()].copy_from_slice(entry);
        for (row, run) in lanes.chunks_exact_mut(4 * width).zip(padded.windows(width).rev()) {
            row[index * width..][..width].copy_from_slice(run);
        }
    }
    lanes
}

/// A `window` of `row` times the matrix whose [`toeplitz`] form is `right`.
fn direct<K: Kernel>(
    ring: &Ring<K>,
    row: [&[K::Lane]; 2],
    right: &[K::Lane],
    window: Range<usize>,
) -> Pair<K> {
    if row.iter().all(|entry| entry.is_empty()) {
        return Default::default();
    }
    let (kernel, width) = (ring.kernel(), K::COSTS.width);
    let (depth, height) = (right.len() / (2 * width), window.len().div_ceil(width));
    let degree = depth / 2 - width;
    // The two entries take turns, from `degree` below the window on. The left rows overlap.
    let mut lanes = kernel.zeros(2 * (height * width + degree));
    let (missing, first) =
        (degree.saturating_sub(window.start), window.start.saturating_sub(degree));
    for (turn, entry) in row.into_iter().enumerate() {
        let pairs = lanes[2 * missing..].chunks_exact_mut(2);
        pairs.zip(&entry[first.min(entry.len())..]).for_each(|(pair, &c)| pair[turn] = c);
    }
    let mut product = kernel.zeros(2 * width * height);
    let left = View::new(&lanes, height, depth, 2 * width);
    kernel.product(&mut product, 2 * width, left, View::dense(right, depth, 2 * width), Mode::Set);
    [0, width].map(|start| {
        let mut entry = Vec::with_capacity(height * width);
        product
            .chunks_exact(2 * width)
            .for_each(|row| entry.extend_from_slice(&row[start..][..width]));
        entry.truncate(window.len());
        ring.trim(&mut entry);
        entry
    })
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
