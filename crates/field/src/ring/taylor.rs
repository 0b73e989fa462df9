//! Taylor expansions of a polynomial matrix at many points.
//!
//! The coefficient of (x − α)^a is the Hasse derivative of order a at α, which needs no factorial
//! and so holds in every characteristic. It is linear in the polynomial, so a *table* with one row
//! for each point and order gives all of them in one matrix product.

use super::banded::Band;
use super::parallel::both;
use super::tree::Tree;
use super::{Banded, PolyMatrix, Ring, Site};
use crate::kernel::{Kernel, Mode, Sweep, View, transpose};

/// Is given some sites, their items, and for each site and order in turn a coefficient matrix.
/// Returns whether to go on.
pub(super) type Consumer<'a, L, T> = &'a (dyn Fn(&[Site<L>], &mut [T], &[L]) -> bool + Sync);

/// Rows of a table at a time: enough to repay packing the matrix, and few enough to stay in cache.
pub(super) const TILE_ROWS: usize = 128;

/// The most tiles of one expansion in progress, so that its memory does not grow with the threads.
const TILES_AT_ONCE: usize = 8;

/// The coefficient matrices that one expansion holds at once, unless single sites have more orders.
pub const EXPANDED_ROWS: usize = TILES_AT_ONCE * TILE_ROWS;

fn orders<L>(sites: &[Site<L>]) -> usize {
    sites.iter().map(|site| site.orders).sum()
}

impl<K: Kernel> Ring<K> {
    /// For each site and order in turn, a row: that Taylor coefficient of 1, x, …, x^(length−1).
    pub fn taylor_table(&self, sites: &[Site<K::Lane>], length: usize) -> Vec<K::Lane> {
        self.horner_table(sites, length, &[])
    }

    /// The same for H_0 = 1 and H_(j+1) = x·H_j + `constants[j]`, where missing constants are zero.
    #[inline(never)]
    fn horner_table(
        &self,
        sites: &[Site<K::Lane>],
        length: usize,
        constants: &[K::Lane],
    ) -> Vec<K::Lane> {
        /// Columns that are computed before they are transposed into the table.
        const BATCH: usize = 32;
        let (kernel, rows) = (&self.kernel, orders(sites));
        let mut table: Vec<K::Lane> = kernel.zeros(rows * length);
        if table.is_empty() {
            return table;
        }
        let each_row = || sites.iter().flat_map(|site| (0..site.orders).map(|a| (site.point, a)));
        let bit = |is_one: bool| if is_one { kernel.one() } else { kernel.zero() };
        let diagonal: Vec<K::Lane> = each_row().map(|(point, _)| point).collect();
        let links: Vec<K::Lane> = each_row().map(|(_, a)| bit(a > 0)).collect();
        let unit: Vec<K::Lane> = each_row().map(|(_, a)| bit(a == 0)).collect();
        // One lane of padding stands before the first column, for `previous` to start at.
        let mut columns: Vec<K::Lane> = kernel.zeros(1 + (BATCH.min(length) + 1) * rows);
        columns[1..=rows].copy_from_slice(&unit);
        for first in (0..length).step_by(BATCH) {
            let count: usize = BATCH.min(length - first);
            for j in 0..count {
                let (done, next) = columns[j * rows..].split_at_mut(1 + rows);
                let (out, source, previous) = (&mut next[..rows], &done[1..], &done[..rows]);
                kernel.sweep(Sweep::Bidiagonal {
                    out,
                    diagonal: &diagonal,
                    source,
                    links: &links,
                    previous,
                });
                if let Some(&c) = constants.get(first + j) {
                    kernel.sweep(Sweep::AddScaled(&mut next[..rows], c, &unit));
                }
            }
            transpose(&mut table[first..], length, View::dense(&columns[1..], count, rows));
            columns.copy_within(1 + count * rows..1 + (count + 1) * rows, 1);
        }
        table
    }

    /// Hands the expansions of a matrix, which is not empty, to `consume`, some sites at a time and
    /// from any thread. There is one item for each site. `table` may give the sites' rows of a
    /// [`Self::taylor_table`]. Returns `false` if `consume` asked to stop.
    pub fn expand<T: Send>(
        &self,
        banded: &Banded<K::Lane>,
        sites: &[Site<K::Lane>],
        table: Option<View<'_, K::Lane>>,
        items: &mut [T],
        consume: Consumer<'_, K::Lane, T>,
    ) -> bool {
        let matrix: &PolyMatrix<K::Lane> = &banded.matrix;
        let (length, entries) = (matrix.length(), matrix.entries());
        if self.needs_tree(length.min(orders(sites))) {
            let visit = |leaf: &Tree<K::Lane>, items: &mut [T], scaled: &[K::Lane]| {
                // The remainder is Σ_j scaled_j·(M div x^(d−j)), and Horner's rule gives those.
                let (sites, depth) = (&sites[leaf.sites.clone()], scaled.len() / entries);
                let constants: Vec<K::Lane> = leaf.modulus.iter().rev().skip(1).copied().collect();
                let (rows, table) = (orders(sites), self.horner_table(sites, depth, &constants));
                let mut expansions: Vec<K::Lane> = self.kernel.zeros(rows * entries);
                let (left, right) =
                    (View::dense(&table, rows, depth), View::dense(scaled, depth, entries));
                self.shared_product(&mut expansions, left, right, Mode::Set);
                consume(sites, items, &expansions)
            };
            return self.reduce_down(&self.tree(sites), (&matrix.data, entries), items, &visit);
        }
        let table = table.filter(|table| table.columns >= length);
        self.expand_by_tiles(banded, TILES_AT_ONCE, sites, table, items, consume)
    }

    /// With the consumer's work, which is taken to be a product by each coefficient matrix.
    fn expansion_cycles(matrix: &PolyMatrix<K::Lane>, rows: usize) -> f64 {
        K::COSTS.product(rows, matrix.length() + matrix.columns, matrix.entries())
    }

    /// Whether to give `sites` to another thread, which has to pack the whole matrix again.
    pub fn worth_expanding_apart(
        &self,
        matrix: &PolyMatrix<K::Lane>,
        sites: &[Site<K::Lane>],
    ) -> bool {
        let (rows, length) = (orders(sites), matrix.length());
        rows * 2 >= length.min(TILE_ROWS)
            && !self.needs_tree(length)
            && self.worth_splitting(2.0 * Self::expansion_cycles(matrix, rows))
    }

    fn expand_by_tiles<T: Send>(
        &self,
        banded @ Banded { matrix, bands }: &Banded<K::Lane>,
        ways: usize,
        sites: &[Site<K::Lane>],
        table: Option<View<'_, K::Lane>>,
        items: &mut [T],
        consume: Consumer<'_, K::Lane, T>,
    ) -> bool {
        let (rows, length, entries) = (orders(sites), matrix.length(), matrix.entries());
        let cycles: f64 = Self::expansion_cycles(matrix, rows);
        let halves = || ways > 1 && self.worth_expanding_apart(matrix, &sites[sites.len() / 2..]);
        if sites.len() > 1 && (rows > TILE_ROWS || halves()) {
            let (near, far) = sites.split_at(sites.len() / 2);
            let (first, second) = items.split_at_mut(near.len());
            let block =
                |first: usize, rows: usize| table.map(|table| table.block(first, rows, length));
            let above: usize = orders(near);
            return both(
                ways > 1 && self.worth_splitting(cycles),
                || self.expand_by_tiles(banded, ways / 2, near, block(0, above), first, consume),
                || {
                    self.expand_by_tiles(
                        banded,
                        ways / 2,
                        far,
                        block(above, rows - above),
                        second,
                        consume,
                    )
                },
            );
        }
        if rows == 0 {
            return true;
        }
        let built: Vec<K::Lane> =
            if table.is_none() { self.taylor_table(sites, length) } else { Vec::new() };
        let table: View<'_, K::Lane> = table.unwrap_or_else(|| View::dense(&built, rows, length));
        let mut expansions: Vec<K::Lane> = self.kernel.zeros(rows * entries);
        for &Band { first, width, length } in bands {
            let right = View::new(&matrix.data[first..], length, width, entries);
            let left: View<'_, K::Lane> = table.block(0, rows, length);
            self.kernel.product(&mut expansions[first..], entries, left, right, Mode::Set);
        }
        consume(sites, items, &expansions)
    }
}
