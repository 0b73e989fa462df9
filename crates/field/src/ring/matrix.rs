//! Matrices of polynomials.

use crate::kernel::Kernel;

/// A polynomial matrix, stored as its dense coefficient matrices one after another.
#[derive(Clone, Debug)]
pub struct PolyMatrix<L> {
    /// The number of rows.
    pub rows: usize,
    /// The number of columns.
    pub columns: usize,
    /// The coefficient of x^e in row i and column j is at `(e * rows + i) * columns + j`.
    pub data: Vec<L>,
}

impl<L: Copy + PartialEq> PolyMatrix<L> {
    /// The matrix of `rows` rows with these entries, row by row.
    pub fn from_entries<K: Kernel<Lane = L>>(kernel: &K, rows: usize, entries: &[Vec<L>]) -> Self {
        let length: usize = entries.iter().map(Vec::len).fold(0, usize::max);
        let coefficient =
            |e: usize| entries.iter().map(move |entry| *entry.get(e).unwrap_or(&kernel.zero()));
        Self {
            rows,
            columns: entries.len() / rows,
            data: (0..length).flat_map(coefficient).collect(),
        }
    }

    /// The number of entries.
    pub fn entries(&self) -> usize {
        self.rows * self.columns
    }

    /// The number of coefficient matrices.
    pub fn length(&self) -> usize {
        self.data.len().checked_div(self.entries()).unwrap_or(0)
    }

    /// The coefficient of x^e in row i.
    #[inline]
    pub fn row(&self, e: usize, i: usize) -> &[L] {
        &self.data[(e * self.rows + i) * self.columns..][..self.columns]
    }

    /// The coefficient of x^e in row i.
    #[inline]
    pub fn row_mut(&mut self, e: usize, i: usize) -> &mut [L] {
        &mut self.data[(e * self.rows + i) * self.columns..][..self.columns]
    }

    /// The first `length` coefficients of the first `columns` columns.
    #[must_use]
    pub fn corner(&self, length: usize, columns: usize) -> Self {
        let rows: usize = length.min(self.length()) * self.rows;
        let mut data: Vec<L> = Vec::with_capacity(rows * columns);
        for row in self.data.chunks_exact(self.columns).take(rows) {
            data.extend_from_slice(&row[..columns]);
        }
        Self { rows: self.rows, columns, data }
    }

    /// The coefficients of row i up to its last that is not zero.
    pub(super) fn row_length<K: Kernel<Lane = L>>(&self, kernel: &K, i: usize) -> usize {
        // Without an early exit, the compiler vectorises the test.
        let nonzero = |row: &[L]| row.iter().fold(false, |any, &c| any | (c != kernel.zero()));
        (0..self.length()).rfind(|&e| nonzero(self.row(e, i))).map_or(0, |top| top + 1)
    }

    /// Drops the zero coefficient matrices at the top.
    pub fn trim<K: Kernel<Lane = L>>(&mut self, kernel: &K) {
        if let Some(last) = self.data.iter().rposition(|&c| c != kernel.zero()) {
            self.data.truncate((last + 1).next_multiple_of(self.entries()));
        } else {
            self.data.clear();
        }
    }
}
