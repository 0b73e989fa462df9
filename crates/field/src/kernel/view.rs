//! Row-major matrices that are borrowed from slices.

/// A matrix whose row i is `data[i * stride..][..columns]`. Rows may overlap.
#[derive(Clone, Copy, Debug)]
pub struct View<'a, L> {
    pub(super) data: &'a [L],
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(super) stride: usize,
}

/// Whether `len` lanes hold such a matrix. The vector kernels' memory safety rests on this.
#[inline]
pub(super) fn fits(len: usize, rows: usize, columns: usize, stride: usize) -> bool {
    rows == 0 || (rows - 1).saturating_mul(stride).saturating_add(columns) <= len
}

impl<'a, L> View<'a, L> {
    /// The matrix at the start of `data`.
    #[inline]
    pub fn new(data: &'a [L], rows: usize, columns: usize, stride: usize) -> Self {
        assert!(fits(data.len(), rows, columns, stride), "the matrix lies within its slice");
        Self { data, rows, columns, stride }
    }

    /// The matrix at the start of `data` with no gaps between its rows.
    #[inline]
    pub fn dense(data: &'a [L], rows: usize, columns: usize) -> Self {
        Self::new(data, rows, columns, columns)
    }

    /// Row `i`.
    #[inline]
    pub fn row(&self, i: usize) -> &'a [L] {
        &self.data[i * self.stride..][..self.columns]
    }

    /// The first `columns` columns of `rows` rows from row `first` on.
    #[inline]
    pub fn block(&self, first: usize, rows: usize, columns: usize) -> Self {
        assert!(first + rows <= self.rows && columns <= self.columns, "the block is inside");
        let start: usize = (first * self.stride).min(self.data.len());
        Self::new(&self.data[start..], rows, columns, self.stride)
    }
}

/// A left factor, and where its product goes: to rows of `out` that lie `stride` apart.
#[derive(Debug)]
pub struct Job<'a, L> {
    /// Holds as many rows as `left` has.
    pub out: &'a mut [L],
    /// The distance between rows of `out`.
    pub stride: usize,
    /// The left factor.
    pub left: View<'a, L>,
}

/// The rows of all jobs, their mean depth, and the columns.
#[cfg(target_arch = "x86_64")]
#[inline]
pub(super) fn mean_shape<L>(jobs: &[Job<'_, L>], right: &View<'_, L>) -> [usize; 3] {
    let rows: usize = jobs.iter().map(|job| job.left.rows).sum();
    let terms: usize = jobs.iter().map(|job| job.left.rows * job.left.columns).sum();
    [rows, terms.checked_div(rows).unwrap_or(0), right.columns]
}

/// What a product does with the values already at its destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Overwrites them.
    Set,
    /// Adds to them.
    Add,
}

/// Writes column j of `matrix` to `out[j * stride..]`.
pub fn transpose<L: Copy>(out: &mut [L], stride: usize, matrix: View<'_, L>) {
    /// Rows that are read side by side, so that each store fills a run of the output.
    const BAND: usize = 8;
    let banded: usize = matrix.rows / BAND * BAND;
    for first in (0..banded).step_by(BAND) {
        let rows: [&[L]; BAND] = std::array::from_fn(|i| matrix.row(first + i));
        for j in 0..matrix.columns {
            out[j * stride + first..][..BAND].copy_from_slice(&rows.map(|row| row[j]));
        }
    }
    for i in banded..matrix.rows {
        for (j, &lane) in matrix.row(i).iter().enumerate() {
            out[j * stride + i] = lane;
        }
    }
}
