//! The dense tables of short codes.

use lpdec_field::kernel::{Kernel, Sweep, View, transpose};
use lpdec_field::ring::Ring;

/// The most bytes of a table. A larger one would leave the second-level cache.
const MOST_BYTES: usize = 1 << 18;

/// The bytes that the second-level cache delivers in a cycle.
const BYTES_PER_CYCLE: f64 = 24.0;

/// The bytes of a cache line. A register that lies across two takes twice as long to load.
const LINE_BYTES: usize = 64;

/// Up to this many coefficients, a sweep for each is faster than a dot product for each point.
const SWEPT_TERMS: usize = 40;

/// A matrix whose rows start at whole registers.
pub(super) struct Dense<K: Kernel> {
    lanes: Vec<K::Lane>,
    start: usize,
    stride: usize,
}

impl<K: Kernel> Dense<K> {
    /// Whether such a table fits the cache, and is faster than a method of `rival` cycles.
    pub(super) fn suits(rows: usize, columns: usize, rival: impl FnOnce() -> f64) -> bool {
        let (entries, bytes) = (rows.saturating_mul(columns), size_of::<K::Lane>());
        let each = K::COSTS.multiply_add / K::COSTS.width as f64;
        entries <= MOST_BYTES / bytes
            && entries as f64 * each.max(bytes as f64 / BYTES_PER_CYCLE) <= rival()
    }

    pub(super) fn zeros(kernel: &K, rows: usize, columns: usize) -> Self {
        let stride = columns.next_multiple_of(K::COSTS.width);
        let slack = LINE_BYTES / size_of::<K::Lane>();
        let lanes = kernel.zeros(rows * stride + slack);
        Self { start: lanes.as_ptr().align_offset(LINE_BYTES).min(slack), lanes, stride }
    }

    /// Row `i`, with its padding.
    fn row(&self, i: usize) -> &[K::Lane] {
        &self.lanes[self.start + i * self.stride..][..self.stride]
    }

    pub(super) fn set_row(&mut self, i: usize, row: &[K::Lane]) {
        self.lanes[self.start + i * self.stride..][..row.len()].copy_from_slice(row);
    }

    /// The first `rows` rows times `column`, which may be shorter than they are.
    pub(super) fn times(&self, kernel: &K, rows: usize, column: &[K::Lane]) -> Vec<K::Lane> {
        let mut product = kernel.zeros(rows);
        let matrix = View::new(&self.lanes[self.start..], rows, column.len(), self.stride);
        kernel.dots(&mut product, matrix, column);
        product
    }
}

/// The first powers x_i^l of some points, laid out both ways.
pub(super) struct Powers<K: Kernel> {
    count: usize,
    by_degree: Dense<K>,
    by_point: Dense<K>,
}

impl<K: Kernel> Powers<K> {
    /// For l below `terms`.
    pub(super) fn new(ring: &Ring<K>, points: &[K::Lane], terms: usize) -> Self {
        let (kernel, count) = (ring.kernel(), points.len());
        let rows = ring.horner_rows(vec![kernel.one(); count], points, &kernel.zeros(terms - 1));
        let mut by_degree = Dense::zeros(kernel, terms, count);
        rows.chunks(count).enumerate().for_each(|(l, row)| by_degree.set_row(l, row));
        let mut by_point = Dense::zeros(kernel, count, terms);
        let Dense { lanes, start, stride } = &mut by_point;
        transpose(&mut lanes[*start..], *stride, View::dense(&rows, terms, count));
        Self { count, by_degree, by_point }
    }

    /// The first `terms` power sums of `values`.
    pub(super) fn sums(&self, kernel: &K, values: &[K::Lane], terms: usize) -> Vec<K::Lane> {
        self.by_degree.times(kernel, terms, values)
    }

    /// The values of `polynomial` at every point.
    pub(super) fn values(&self, kernel: &K, polynomial: &[K::Lane]) -> Vec<K::Lane> {
        if K::COSTS.width == 1 || polynomial.len() > SWEPT_TERMS {
            return self.by_point.times(kernel, self.count, polynomial);
        }
        let mut values = vec![polynomial[0]; self.by_degree.stride];
        for (l, &c) in polynomial.iter().enumerate().skip(1) {
            kernel.sweep(Sweep::AddScaled(&mut values, c, self.by_degree.row(l)));
        }
        values.truncate(self.count);
        values
    }

    /// The values at `positions` of two polynomials with as many terms as there are positions.
    pub(super) fn values_at(
        &self,
        kernel: &K,
        pair: [&[K::Lane]; 2],
        positions: &[usize],
    ) -> [Vec<K::Lane>; 2] {
        let count = positions.len();
        let mut square = Dense::zeros(kernel, count, count);
        for (i, &at) in positions.iter().enumerate() {
            square.set_row(i, &self.by_point.row(at)[..count]);
        }
        [square.times(kernel, count, pair[0]), square.times(kernel, count, pair[1])]
    }
}
