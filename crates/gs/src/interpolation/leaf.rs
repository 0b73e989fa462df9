//! The base case of divide and conquer: the constraints of a few points, an order at a time.
//!
//! Each vector is one long row: its residuals, chain by chain, and then its column of the
//! transition matrix. A *step* clears one order of one point. Gaussian elimination picks the vectors
//! of least degree that span that order as *pivots*; one matrix product subtracts them from the
//! others; and the pivots are multiplied by x − α, which moves their residuals up by one order.

use lpdec_field::kernel::{Job, Kernel, Mode, Sweep, View, transpose};
use lpdec_field::ring::{PolyMatrix, Site};

use super::problem::Degrees;
use super::residual::Residual;

/// The transition matrix that clears `residuals`, which it frees.
pub(super) fn solve<K: Kernel>(
    kernel: &K,
    sites: &[Site<K::Lane>],
    residuals: &mut [Residual<K::Lane>],
    degrees: &mut Degrees,
) -> PolyMatrix<K::Lane> {
    let mut leaf: Leaf<'_, K> = Leaf::new(kernel, sites, residuals, degrees);
    let mut first_chain = 0;
    for (index, (site, residual)) in sites.iter().zip(&*residuals).enumerate() {
        for (ahead, later) in sites.iter().enumerate().skip(index) {
            let columns = leaf.starts[ahead]..leaf.starts[ahead + 1];
            leaf.diagonal[columns].fill(kernel.sub(later.point, site.point));
        }
        for (order, &chains) in residual.counts.iter().enumerate() {
            leaf.eliminate(first_chain, order, chains);
            leaf.update(leaf.starts[index], site.point);
        }
        first_chain += residual.counts[0];
    }
    leaf.transition()
}

/// The inverse of the pivot that `corner` starts with. On wide lanes one inversion also serves the next
/// pivot of the diagonal, if that is not zero; `stride` leads to its row.
fn invert_pivots<K: Kernel>(
    kernel: &K,
    corner: &[K::Lane],
    stride: Option<usize>,
) -> (K::Lane, Option<K::Lane>) {
    let pivot = corner[0];
    if let Some(below) = stride.filter(|_| size_of::<K::Lane>() >= 8) {
        let minor =
            kernel.sub(kernel.mul(pivot, corner[below + 1]), kernel.mul(corner[1], corner[below]));
        if minor != kernel.zero() {
            // The next pivot will be minor/pivot.
            let inverse = kernel.inv(kernel.mul(pivot, minor));
            return (
                kernel.mul(minor, inverse),
                Some(kernel.mul(kernel.mul(pivot, pivot), inverse)),
            );
        }
    }
    (kernel.inv(pivot), None)
}

struct Leaf<'a, K: Kernel> {
    kernel: &'a K,
    degrees: &'a mut Degrees,
    vectors: usize,
    /// The rows, `stride` apart. Each has padding at both ends, so that slices stay inside it when
    /// they are shifted, or lengthened to whole registers.
    work: Vec<K::Lane>,
    stride: usize,
    /// The first column of each point, and last `base`.
    starts: Vec<usize>,
    /// The first column of each chain, point after point.
    chains: Vec<usize>,
    /// The first column of the transition matrix: coefficient e of row j is at `e * active + j`.
    base: usize,
    /// The coefficients in use there, for each vector.
    lengths: Vec<usize>,
    /// The least degree that a pivot has had. It bounds those lengths.
    floor: usize,
    /// What multiplication by x − α multiplies each column of the residuals by.
    diagonal: Vec<K::Lane>,
    /// Zero in the columns that start a chain.
    links: Vec<K::Lane>,
    /// The vectors, by degree.
    sorted: Vec<usize>,
    /// The pivots of this step.
    pivots: Vec<usize>,
    /// For each other vector, the multiples of the pivots to add to it.
    multiples: Vec<K::Lane>,
    scratch: Vec<K::Lane>,
}

impl<'a, K: Kernel> Leaf<'a, K> {
    fn new(
        kernel: &'a K,
        sites: &[Site<K::Lane>],
        residuals: &mut [Residual<K::Lane>],
        degrees: &'a mut Degrees,
    ) -> Self {
        let vectors: usize = degrees.each.len();
        let padding = vectors + K::COSTS.width;
        let constraints: usize = residuals.iter().map(|r| r.rows.len() / vectors).sum();
        let base = (padding + constraints).next_multiple_of(K::COSTS.width);
        let padding = base - constraints;
        let steps: usize = sites.iter().map(|site| site.orders).sum();
        let stride =
            (base + (steps + 1) * vectors + 2 * K::COSTS.width).next_multiple_of(K::COSTS.width);
        let mut work: Vec<K::Lane> = kernel.zeros(vectors * stride);
        let mut links: Vec<K::Lane> = vec![kernel.one(); base];
        let (mut starts, mut chains) = (vec![padding], Vec::new());
        let (mut column, mut scratch) = (padding, Vec::new());
        for residual in residuals {
            let (counts, first) = (&residual.counts, column);
            let chain_start = |chain: usize| {
                let start: usize = column;
                column += counts.partition_point(|&count| count > chain);
                links[start] = kernel.zero();
                start
            };
            let earlier = chains.len();
            chains.extend((0..counts[0]).map(chain_start));
            let own = &chains[earlier..];
            let rows: Vec<K::Lane> = std::mem::take(&mut residual.rows);
            scratch.resize(rows.len(), kernel.zero());
            for ((a, chain), row) in
                Residual::<K::Lane>::positions(counts).zip(rows.chunks_exact(vectors))
            {
                scratch[(own[chain] + a - first) * vectors..][..vectors].copy_from_slice(row);
            }
            transpose(&mut work[first..], stride, View::dense(&scratch, column - first, vectors));
            starts.push(column);
        }
        let active: usize = std::mem::take(&mut degrees.active);
        let mut leaf = Self {
            kernel,
            vectors,
            work,
            stride,
            starts,
            chains,
            base,
            lengths: vec![1; vectors],
            floor: usize::MAX,
            diagonal: kernel.zeros(base),
            links,
            sorted: (0..vectors).collect(),
            pivots: Vec::new(),
            multiples: Vec::new(),
            scratch,
            degrees,
        };
        leaf.activate(active);
        leaf
    }

    /// Makes room in the transition matrix for more rows, which so far are those of the identity.
    fn activate(&mut self, active: usize) {
        let old: usize = std::mem::replace(&mut self.degrees.active, active);
        for (vector, row) in self.work.chunks_exact_mut(self.stride).enumerate() {
            let transition: &mut [K::Lane] = &mut row[self.base..];
            for e in (0..self.lengths[vector]).rev().filter(|_| old > 0) {
                transition.copy_within(e * old..(e + 1) * old, e * active);
                transition[e * active + old..(e + 1) * active].fill(self.kernel.zero());
            }
            if (old..active).contains(&vector) {
                transition[vector] = self.kernel.one();
            }
        }
    }

    /// Finds the pivots and the multiples for one order of `chains` chains, from `first` on.
    fn eliminate(&mut self, first: usize, order: usize, chains: usize) {
        let (kernel, vectors, zero) = (self.kernel, self.vectors, self.kernel.zero());
        // With ties broken by index, Q does not depend on how the points were cut into leaves. They
        // are nearly in order from the step before.
        for at in 1..vectors {
            let key = |vector: usize| (self.degrees.each[vector], vector);
            let (vector, mut to) = (self.sorted[at], at);
            while to > 0 && key(self.sorted[to - 1]) > key(vector) {
                (self.sorted[to], to) = (self.sorted[to - 1], to - 1);
            }
            self.sorted[to] = vector;
        }
        // One row for each chain and one column for each vector, padded to whole registers.
        let stride: usize = vectors.next_multiple_of(K::COSTS.width);
        self.scratch.resize(self.scratch.len().max(chains * stride), zero);
        let matrix: &mut [K::Lane] = &mut self.scratch[..chains * stride];
        for (chain, &start) in self.chains[first..][..chains].iter().enumerate() {
            let (column, distance) = (&self.work[start + order..], self.stride);
            for (to, &vector) in matrix[chain * stride..][..vectors].iter_mut().zip(&self.sorted) {
                *to = column[vector * distance];
            }
        }
        self.pivots.clear();
        let mut foreseen = None;
        for column in 0..vectors {
            let row: usize = self.pivots.len();
            if row == chains {
                break;
            }
            let Some(found) = (row..chains).find(|&i| matrix[i * stride + column] != zero) else {
                continue;
            };
            if found != row {
                let (above, below) = matrix.split_at_mut(found * stride);
                above[row * stride..][..stride].swap_with_slice(&mut below[..stride]);
            }
            let corner = &matrix[row * stride + column..];
            let inverse = foreseen.take().unwrap_or_else(|| {
                let has_next = row + 1 < chains && column + 1 < vectors;
                let inverse;
                (inverse, foreseen) = invert_pivots(kernel, corner, has_next.then_some(stride));
                inverse
            });
            kernel.sweep(Sweep::Pivot { matrix, stride, row, column, inverse });
            self.pivots.push(self.sorted[column]);
        }
        // In reduced echelon form, a column holds its vector's coordinates on the pivots before it.
        let rank: usize = self.pivots.len();
        self.multiples.resize(vectors * rank, zero);
        for row in 0..rank {
            let multiples = &mut self.multiples[row..];
            for (&c, &vector) in matrix[row * stride..][..vectors].iter().zip(&self.sorted) {
                multiples[vector * rank] = c;
            }
        }
        self.multiples.iter_mut().for_each(|c| *c = kernel.neg(*c));
    }

    /// Carries a step out on the columns from `first` on; those before it are zero.
    fn update(&mut self, first: usize, point: K::Lane) {
        let Some(&last) = self.pivots.iter().max() else { return };
        if last >= self.degrees.active {
            self.activate(last + 1);
        }
        let (kernel, active, base) = (self.kernel, self.degrees.active, self.base);
        let (rank, stride) = (self.pivots.len(), self.stride);
        let length: usize =
            self.pivots.iter().map(|&pivot| self.lengths[pivot]).fold(0, usize::max);
        // Whole registers are faster than parts of them, and the columns that they add are zero.
        let whole = |columns: usize| columns.next_multiple_of(K::COSTS.width);
        let (first, end) = (base - whole(base - first), base + whole(length * active));
        // The pivots are copied with the columns that multiplying them by x − α reads.
        let (origin, width) =
            (first - active, base + whole((length + 1) * active) - (first - active));
        self.scratch.clear();
        for &pivot in &self.pivots {
            self.scratch.extend_from_slice(&self.work[pivot * stride + origin..][..width]);
            self.floor = self.floor.min(self.degrees.each[pivot]);
        }

        self.pivots.iter().for_each(|&pivot| self.lengths[pivot] = 0);
        let mut jobs: Vec<Job<'_, K::Lane>> = Vec::with_capacity(rank + 1);
        let (mut rest, mut vector): (&mut [K::Lane], usize) = (&mut self.work, 0);
        for run in self.lengths.chunk_by(|&a, &b| (a == 0) == (b == 0)) {
            let rows: &mut [K::Lane];
            (rows, rest) = rest.split_at_mut(run.len() * stride);
            if run[0] > 0 {
                let left = View::dense(&self.multiples[vector * rank..], run.len(), rank);
                jobs.push(Job { out: &mut rows[first..], stride, left });
            }
            vector += run.len();
        }
        kernel.products(
            &mut jobs,
            View::new(&self.scratch[active..], rank, end - first, width),
            Mode::Add,
        );
        self.lengths.iter_mut().for_each(|own| *own = length.max(*own));

        let constant = kernel.neg(point);
        for (index, &pivot) in self.pivots.iter().enumerate() {
            let old = &mut self.scratch[index * width..][..width];
            let row: &mut [K::Lane] = &mut self.work[pivot * stride..][..stride];
            if !self.degrees.raise(pivot) {
                row.fill(kernel.zero());
                continue;
            }
            self.lengths[pivot] = (length + 1).min(self.degrees.each[pivot] - self.floor + 1);
            let top = base + whole(self.lengths[pivot] * active);
            kernel.sweep(Sweep::Bidiagonal {
                diagonal: &self.diagonal[first..],
                links: &self.links[first..],
                source: &old[active..base - origin],
                previous: &old[active - 1..base - origin - 1],
                out: &mut row[first..base],
            });
            // The residuals are done with, and make way for the coefficient below the constant one.
            old[base - first..base - origin].fill(kernel.zero());
            let (source, lower) =
                (&old[base - origin..top - origin], &old[base - first..top - first]);
            kernel.sweep(Sweep::Combine(&mut row[base..top], constant, source, lower));
        }
    }

    fn transition(self) -> PolyMatrix<K::Lane> {
        let (rows, columns) = (self.degrees.active, self.vectors);
        let height: usize = rows * self.lengths.iter().copied().fold(0, usize::max);
        let mut transition =
            PolyMatrix { rows, columns, data: self.kernel.zeros(height * columns) };
        let by_vector = View::new(&self.work[self.base..], columns, height, self.stride);
        transpose(&mut transition.data, columns, by_vector);
        transition.trim(self.kernel);
        transition
    }
}
