//! Interpolation by divide and conquer over the points, after Beckermann and Labahn.
//!
//! Clearing the residuals of some points gives a *transition matrix* T, whose column c writes the
//! new vector c on the old ones. Its rows from `Degrees::active` on are those of the identity, and
//! are not stored. A node solves its left half, applies that T to the right half's residuals,
//! solves the right half, and multiplies the two.
//!
//! The largest products are never formed. At the top the points are cut into a few blocks, each
//! block's T is applied to all the later points, and Q is left as the product of those matrices.

use std::ops::Range;

use lpdec_field::kernel::{Kernel, Sweep, View};
use lpdec_field::parallel;
use lpdec_field::ring::{Banded, Cosets, PolyMatrix, Ring, Site};

use super::leaf;
use super::problem::{Degrees, Problem};
use super::residual::Residual;
use crate::progress::{Cancelled, Control};

/// The fewest blocks at the top: with three, a long code takes 40% more memory and no less time.
pub(super) const LEAST_BLOCKS: usize = 4;

/// The most bytes of the Taylor table that is kept from word to word. Past it, building the rows
/// that are needed costs little next to using them.
pub(super) const TABLE_BYTES: usize = 6 << 20;

/// A Taylor table for every point, with the same number of orders at each.
pub(super) struct TaylorTable<L> {
    pub(super) sites: Vec<Site<L>>,
    pub(super) length: usize,
    pub(super) rows: Vec<L>,
}

pub(super) struct Divide<'a, K: Kernel> {
    pub(super) ring: &'a Ring<K>,
    pub(super) problem: &'a Problem<K::Lane>,
    pub(super) table: Option<&'a TaylorTable<K::Lane>>,
    /// The cosets whose order the points are in.
    pub(super) cosets: Option<&'a Cosets>,
    /// The most constraints that a leaf of several points has.
    pub(super) leaf_constraints: usize,
    /// The blocks at the top. More of them trade products for applications.
    pub(super) blocks: usize,
    pub(super) control: Control<'a>,
}

/// Some points, from `first` on, with their residuals.
struct Points<'a, L> {
    first: usize,
    residuals: &'a mut [Residual<L>],
}

impl<L> Points<'_, L> {
    fn range(&self) -> Range<usize> {
        self.first..self.first + self.residuals.len()
    }

    fn split(&mut self, count: usize) -> [Points<'_, L>; 2] {
        let (near, far) = self.residuals.split_at_mut(count);
        [(self.first, near), (self.first + count, far)]
            .map(|(first, residuals)| Points { first, residuals })
    }

    fn reborrow(&mut self) -> Points<'_, L> {
        Points { first: self.first, residuals: self.residuals }
    }
}

pub(super) type Transition<K> = PolyMatrix<<K as Kernel>::Lane>;

impl<K: Kernel> Divide<'_, K> {
    /// Transition matrices whose product takes the basis of `residuals` to a reduced one that clears
    /// them, and its degrees.
    pub(super) fn run(
        &self,
        mut residuals: Vec<Residual<K::Lane>>,
    ) -> Result<(Vec<Transition<K>>, Degrees), Cancelled> {
        let mut degrees: Degrees = self.problem.start.clone();
        let mut factors: Vec<Banded<K::Lane>> = Vec::new();
        let mut points = Points { first: 0, residuals: &mut residuals };
        // The last block is cut up again, because nothing needs its matrix whole.
        let again = (2..=LEAST_BLOCKS).rev().cycle();
        for blocks in (2..=self.blocks).rev().chain(again) {
            let Some(count) = self.cut(points.range(), blocks) else { break };
            let factor = self.solve_first(&mut points, count, factors.last(), &mut degrees)?;
            factors.push(self.ring.banded(factor));
            points =
                Points { first: points.first + count, residuals: &mut points.residuals[count..] };
        }
        let last: Transition<K> = self.solve(points, factors.last(), &mut degrees)?;
        Ok((factors.into_iter().map(|factor| factor.matrix).chain([last]).collect(), degrees))
    }

    /// The points that hold the first of `parts` equal shares of the constraints, unless all of
    /// them make a leaf.
    fn cut(&self, range: Range<usize>, parts: usize) -> Option<usize> {
        let before: &[usize] = &self.problem.before[range.start..=range.end];
        let constraints: usize = before[range.len()] - before[0];
        if range.len() <= 1 || constraints <= self.leaf_constraints {
            return None;
        }
        let goal: usize = before[0] + constraints / parts;
        let above: usize = before.partition_point(|&count| count <= goal);
        let nearest: usize = above - usize::from(goal - before[above - 1] < before[above] - goal);
        Some(nearest.clamp(1, range.len() - 1))
    }

    /// Reports that the points before `solved` are done.
    fn check(&self, solved: usize) -> Result<(), Cancelled> {
        if (self.control)(self.problem.share(solved)) { Ok(()) } else { Err(Cancelled) }
    }

    /// The matrix that clears `points`, once `pending` has been applied to them.
    fn solve(
        &self,
        mut points: Points<'_, K::Lane>,
        pending: Option<&Banded<K::Lane>>,
        degrees: &mut Degrees,
    ) -> Result<Transition<K>, Cancelled> {
        let Some(count) = self.cut(points.range(), 2) else {
            let (solved, sites) = (points.first, &self.problem.sites[points.range()]);
            self.apply(pending, points.reborrow(), solved)?;
            self.check(solved)?;
            return Ok(leaf::solve(self.ring.kernel(), sites, points.residuals, degrees));
        };
        let left: Banded<K::Lane> =
            self.ring.banded(self.solve_first(&mut points, count, pending, degrees)?);
        let [_, far] = points.split(count);
        let right: Transition<K> = self.solve(far, Some(&left), degrees)?;
        Ok(compose(self.ring, &left.matrix, &right, usize::MAX))
    }

    /// Applies `pending` to all of `points`, and clears the first `count`. The leaves are a chain
    /// that one thread has to walk, so the later points are left to the other threads meanwhile.
    fn solve_first(
        &self,
        points: &mut Points<'_, K::Lane>,
        count: usize,
        pending: Option<&Banded<K::Lane>>,
        degrees: &mut Degrees,
    ) -> Result<Transition<K>, Cancelled> {
        let solved: usize = points.first;
        let later: &[Site<K::Lane>] = &self.problem.sites[points.range()][count..];
        if pending.is_some_and(|banded| self.ring.worth_expanding_apart(&banded.matrix, later)) {
            let [near, far] = points.split(count);
            let (transition, applied) = parallel::join(
                || self.solve(near, pending, degrees),
                || self.apply(pending, far, solved),
            );
            return applied.and(transition);
        }
        self.apply(pending, points.reborrow(), solved)?;
        let [near, _] = points.split(count);
        self.solve(near, None, degrees)
    }

    /// Changes the basis of some points' residuals.
    fn apply(
        &self,
        pending: Option<&Banded<K::Lane>>,
        points: Points<'_, K::Lane>,
        solved: usize,
    ) -> Result<(), Cancelled> {
        let Some(banded) = pending.filter(|banded| banded.matrix.rows > 0) else { return Ok(()) };
        let transition: &Transition<K> = &banded.matrix;
        let consume = |sites: &[Site<K::Lane>],
                       residuals: &mut [Residual<K::Lane>],
                       mut expansions: &[K::Lane]| {
            if self.check(solved).is_err() {
                return false;
            }
            let mut scratch = Vec::new();
            for (site, residual) in sites.iter().zip(residuals) {
                let shape = (transition.rows, transition.columns);
                residual.apply(self.ring.kernel(), expansions, shape, &mut scratch);
                expansions = &expansions[site.orders * transition.entries()..];
            }
            true
        };
        let (ring, range) = (self.ring, points.range());
        let sites = &self.problem.sites[range.clone()];
        let table = self.table.filter(|table| table.length >= transition.length());
        let grouping = self.cosets.and_then(|cosets| ring.grouping(cosets, banded, sites));
        let finished = match (grouping, table) {
            (Some(grouping), _) => {
                ring.expand_on_cosets(banded, &grouping, points.residuals, &consume)
            }
            (None, Some(TaylorTable { sites, length, rows })) => {
                let orders = sites[0].orders;
                let rows = View::dense(
                    &rows[range.start * orders * length..],
                    range.len() * orders,
                    *length,
                );
                ring.expand(banded, &sites[range], Some(rows), points.residuals, &consume)
            }
            (None, None) => ring.expand(banded, sites, None, points.residuals, &consume),
        };
        if finished { Ok(()) } else { Err(Cancelled) }
    }
}

/// The first `precision` coefficients of left·right, where rows that a factor does not store are
/// those of the identity. `right` stores at least the rows that `left` does.
pub(super) fn compose<K: Kernel>(
    ring: &Ring<K>,
    left: &PolyMatrix<K::Lane>,
    right: &PolyMatrix<K::Lane>,
    precision: usize,
) -> PolyMatrix<K::Lane> {
    let kernel: &K = ring.kernel();
    let (rows, columns) = (right.rows, right.columns);
    let mut product: PolyMatrix<K::Lane> = if left.columns == rows && left.length() <= precision {
        ring.mul_matrices(left, right)
    } else {
        ring.mul_matrices(&left.corner(precision, rows), right)
    };
    let length: usize = product.length().max(left.length()).max(right.length()).min(precision);
    product.data.resize(length * product.entries(), kernel.zero());
    if left.rows < rows {
        let mut taller = PolyMatrix { rows, columns, data: kernel.zeros(length * rows * columns) };
        let upper: usize = product.entries();
        for (e, coefficient) in taller.data.chunks_exact_mut(rows * columns).enumerate() {
            coefficient[..upper].copy_from_slice(&product.data[e * upper..][..upper]);
            if e < right.length() {
                coefficient[upper..]
                    .copy_from_slice(&right.data[e * rows * columns..][upper..rows * columns]);
            }
        }
        product = taller;
    }
    if rows < left.columns {
        for e in 0..left.length() {
            for i in 0..left.rows {
                kernel
                    .sweep(Sweep::Add(&mut product.row_mut(e, i)[rows..], &left.row(e, i)[rows..]));
            }
        }
    }
    product.trim(kernel);
    product
}
