//! Taylor expansions at points that differ by roots of unity, for much less than at any others.
//!
//! A *coset* is some points α = β·ζ with ζ^R = 1, where the *radix* R divides q − 1. The Taylor
//! coefficient of order a of x^e at α is ζ^(e−a) times that at β. So the coefficients of a matrix are
//! summed once for each coset, by e mod R, with the table of β. Each point then takes R terms, not
//! the whole length. Roots of unity have large cosets, and so do any points that fill much of
//! their field.

use std::collections::{HashMap, HashSet};

use super::parallel::both;
use super::taylor::{Consumer, EXPANDED_ROWS, TILE_ROWS};
use super::{Banded, Ring, Site};
use crate::kernel::{Costs, Kernel, Mode, Sweep, View, transpose};

/// Larger cosets would only pay for matrices that are better off in a remainder tree.
const MOST_RADIX: usize = 1 << 10;

/// The rows of a table at a time that repay packing the matrix.
const TABLE_ROWS: usize = 24;

/// The most tiles of one expansion in progress.
const TILES_AT_ONCE: usize = 4;

/// The bytes of the partial sums of a tile, which should stay in the second-level cache.
const SUM_BYTES: usize = 160 << 10;

/// The most bytes that they take for the sake of [`LEAST_COLUMNS`].
const MOST_SUM_BYTES: usize = 1 << 20;

/// Fewer entries at a time do not repay a pass over the table.
const LEAST_COLUMNS: usize = 64;

/// An order of some points in which every coset is a run, for each of a chain of radices.
#[derive(Debug)]
pub struct Cosets {
    /// The indices of the points.
    pub order: Vec<usize>,
    /// Each radix over the one before.
    factors: Vec<usize>,
}

/// The sites of one call, cut into cosets. Those of a coset all have its highest number of orders.
#[derive(Debug)]
pub struct Grouping<L> {
    radix: usize,
    sites: Vec<Site<L>>,
    /// Where each coset starts, and last their end.
    bounds: Vec<usize>,
    /// The most rows of a tile.
    most_rows: usize,
}

impl<L> Grouping<L> {
    /// The rows of the table and those of the result, for the cosets between some bounds.
    fn rows(&self, bounds: &[usize]) -> (usize, usize) {
        let each = bounds.windows(2).map(|run| (self.sites[run[0]].orders, run[1] - run[0]));
        each.fold((0, 0), |(table, all), (orders, sites)| (table + orders, all + orders * sites))
    }
}

impl<K: Kernel> Ring<K> {
    fn raise_all(&self, lanes: &mut [K::Lane], exponent: usize) {
        let bases = lanes.to_vec();
        (1..exponent)
            .for_each(|_| self.kernel.sweep(Sweep::Horner(lanes, &bases, self.kernel.zero())));
    }

    /// The cosets among `points`, unless most points would be alone in theirs.
    #[inline(never)]
    pub fn cosets(&self, points: &[K::Lane]) -> Option<Cosets> {
        let (group, mut radix, mut factors) = (self.kernel.modulus() - 1_u8, 1, Vec::new());
        for factor in [2, 3, 5] {
            while radix * factor <= MOST_RADIX.min(points.len())
                && (&group % (radix * factor)).bits() == 0
            {
                radix *= factor;
                factors.push(factor);
            }
        }
        // For each radix, the distinct powers, and which of them each of those before leads to.
        let (mut powers, mut parents) = (points.to_vec(), Vec::new());
        let mut last = powers.clone();
        factors.iter().for_each(|&factor| self.raise_all(&mut last, factor));
        if 3 * last.iter().collect::<HashSet<_>>().len() > 2 * points.len() {
            return None;
        }
        for &factor in &factors {
            self.raise_all(&mut powers, factor);
            let (mut indices, mut distinct) = (HashMap::with_capacity(powers.len()), Vec::new());
            let index = |&power: &K::Lane| {
                *indices.entry(power).or_insert_with(|| {
                    distinct.push(power);
                    distinct.len() - 1
                })
            };
            parents.push(powers.iter().map(index).collect::<Vec<usize>>());
            powers = distinct;
        }
        let order: Vec<usize> = nested_order(&parents, powers.len());
        (!order.is_empty()).then_some(Cosets { order, factors })
    }

    /// The cheapest way to cut `sites` into cosets, if any beats [`Self::expand`]. They should come
    /// in the order of `cosets`.
    #[inline(never)]
    pub fn grouping(
        &self,
        cosets: &Cosets,
        banded: &Banded<K::Lane>,
        sites: &[Site<K::Lane>],
    ) -> Option<Grouping<K::Lane>> {
        /// Building one column of a tile's table.
        const COLUMN: f64 = 60.0;
        let (length, entries) = (banded.matrix.length(), banded.matrix.entries());
        let mean =
            banded.bands.iter().map(|band| band.width * band.length).sum::<usize>() / entries;
        let most_rows = (EXPANDED_ROWS / TILES_AT_ONCE).max(length / 2);
        let rows: usize = sites.iter().map(|site| site.orders).sum();
        let mut least = if self.needs_tree(length.min(rows)) {
            self.tree_cycles(length, rows, entries)
        } else {
            K::COSTS.product(rows, mean, entries)
        } * self.cutoffs.schoolbook_weight;
        // Saves looking for cosets where they cannot repay even one table.
        if least < 4.0 * (COLUMN * length as f64 + self.cutoffs.transform_overhead) {
            return None;
        }
        let mut powers: Vec<K::Lane> = sites.iter().map(|site| site.point).collect();
        let (mut radix, mut best) = (1, None);
        for &factor in &cosets.factors {
            radix *= factor;
            if radix > length {
                break;
            }
            self.raise_all(&mut powers, factor);
            let (mut bounds, mut table_rows, mut all_rows, mut cycles) = (vec![0], 0, 0, 0.0);
            for run in powers.chunk_by(|a, b| a == b) {
                let first = bounds[bounds.len() - 1];
                let orders = most_orders(&sites[first..first + run.len()]);
                if run.len() * orders > most_rows {
                    cycles = f64::INFINITY;
                }
                cycles +=
                    orders as f64 * (K::COSTS.product(run.len(), radix, entries) + Costs::CALL);
                (table_rows, all_rows) = (table_rows + orders, all_rows + run.len() * orders);
                bounds.push(first + run.len());
            }
            let tiles = table_rows.div_ceil(TABLE_ROWS).min(all_rows.div_ceil(TILE_ROWS));
            let tiles = tiles.max(all_rows.div_ceil(most_rows)).max(1);
            let sums = K::COSTS.product(table_rows.div_ceil(tiles), mean.div_ceil(radix), entries);
            let calls = Costs::CALL * banded.bands.len() as f64;
            cycles += tiles as f64
                * (radix as f64 * (sums + calls)
                    + COLUMN * length as f64
                    + self.cutoffs.transform_overhead);
            if cycles < least {
                (least, best) = (cycles, Some((radix, bounds)));
            }
        }
        let (radix, bounds) = best?;
        let mut sites = sites.to_vec();
        for run in bounds.windows(2) {
            let orders = most_orders(&sites[run[0]..run[1]]);
            sites[run[0]..run[1]].iter_mut().for_each(|site| site.orders = orders);
        }
        Some(Grouping { radix, sites, bounds, most_rows })
    }

    /// As [`Self::expand`], except that `consume` may be given more orders than were asked for.
    pub fn expand_on_cosets<T: Send>(
        &self,
        banded: &Banded<K::Lane>,
        grouping: &Grouping<K::Lane>,
        items: &mut [T],
        consume: Consumer<'_, K::Lane, T>,
    ) -> bool {
        self.expand_runs(banded, grouping, (&grouping.bounds, TILES_AT_ONCE), items, consume)
    }

    fn expand_runs<T: Send>(
        &self,
        banded: &Banded<K::Lane>,
        grouping: &Grouping<K::Lane>,
        (bounds, ways): (&[usize], usize),
        items: &mut [T],
        consume: Consumer<'_, K::Lane, T>,
    ) -> bool {
        let (table_rows, rows) = grouping.rows(bounds);
        let matrix = &banded.matrix;
        let cycles = K::COSTS.product(rows, grouping.radix + matrix.columns, matrix.entries());
        let is_shared = ways > 1 && self.worth_splitting(cycles);
        let is_large = rows > grouping.most_rows || (rows > TILE_ROWS && table_rows > TABLE_ROWS);
        if bounds.len() > 2 && (is_large || (is_shared && ways == TILES_AT_ONCE)) {
            let middle = bounds.len() / 2;
            let (near, far) = items.split_at_mut(bounds[middle] - bounds[0]);
            return both(
                is_shared,
                || {
                    self.expand_runs(
                        banded,
                        grouping,
                        (&bounds[..=middle], ways / 2),
                        near,
                        consume,
                    )
                },
                || self.expand_runs(banded, grouping, (&bounds[middle..], ways / 2), far, consume),
            );
        }
        let sites = &grouping.sites[bounds[0]..bounds[bounds.len() - 1]];
        rows == 0 || consume(sites, items, &self.coset_tile(banded, grouping, bounds))
    }

    /// The expansions on the cosets between some bounds.
    #[inline(never)]
    pub(super) fn coset_tile(
        &self,
        Banded { matrix, bands }: &Banded<K::Lane>,
        grouping: &Grouping<K::Lane>,
        bounds: &[usize],
    ) -> Vec<K::Lane> {
        let (kernel, radix, entries) = (&self.kernel, grouping.radix, matrix.entries());
        let (table_rows, rows) = grouping.rows(bounds);
        let depth = matrix.length().div_ceil(radix);
        let firsts: Vec<_> =
            bounds[..bounds.len() - 1].iter().map(|&at| grouping.sites[at]).collect();
        // Each row is sorted by the exponent mod R.
        let plain = self.taylor_table(&firsts, depth * radix);
        let mut table = kernel.zeros(plain.len());
        for (to, row) in
            table.chunks_exact_mut(depth * radix).zip(plain.chunks_exact(depth * radix))
        {
            transpose(to, depth, View::dense(row, depth, radix));
        }
        let turns = self.turns(grouping, bounds);
        let registers = 2 * K::COSTS.width.max(8);
        let fitting = |bytes: usize| bytes / size_of::<K::Lane>() / (table_rows * radix);
        let step = fitting(SUM_BYTES).max(LEAST_COLUMNS).min(fitting(MOST_SUM_BYTES)).max(1);
        let step =
            entries.div_ceil(entries.div_ceil(step)).next_multiple_of(registers).min(entries);
        let mut sums = kernel.zeros(table_rows * radix * step);
        let mut expansions = kernel.zeros(rows * entries);
        for first in (0..entries).step_by(step) {
            let end = entries.min(first + step);
            for band in
                bands.iter().filter(|band| band.first < end && first < band.first + band.width)
            {
                let (start, stop) = (first.max(band.first), end.min(band.first + band.width));
                for r in 0..radix {
                    let terms = (band.length + radix - 1 - r) / radix;
                    let left = View::new(&table[r * depth..], table_rows, terms, depth * radix);
                    let from = matrix.data.get(r * entries + start..).unwrap_or_default();
                    let right = View::new(from, terms, stop - start, radix * entries);
                    let out = &mut sums[r * step + start - first..];
                    kernel.product(out, radix * step, left, right, Mode::Set);
                }
            }
            let (mut sums, mut row) = (sums.chunks_exact(radix * step), 0);
            for run in bounds.windows(2) {
                let (orders, count) = (grouping.sites[run[0]].orders, run[1] - run[0]);
                let turns = &turns[(run[0] - bounds[0]) * 2 * radix..];
                for (a, sums) in sums.by_ref().take(orders).enumerate() {
                    let left = View::new(&turns[radix - a % radix..], count, radix, 2 * radix);
                    let right = View::new(sums, radix, end - first, step);
                    let out = &mut expansions[(row + a) * entries + first..];
                    kernel.product(out, orders * entries, left, right, Mode::Set);
                }
                row += orders * count;
            }
        }
        expansions
    }

    /// For each site between the bounds, the first 2R powers of its ζ.
    fn turns(&self, grouping: &Grouping<K::Lane>, bounds: &[usize]) -> Vec<K::Lane> {
        let (kernel, radix) = (&self.kernel, grouping.radix);
        // The point 0 is alone in its coset, and so has ζ = 1.
        let nonzero = |at: usize| {
            Some(grouping.sites[at].point).filter(|&x| x != kernel.zero()).unwrap_or(kernel.one())
        };
        let firsts: Vec<_> = bounds[..bounds.len() - 1].iter().map(|&at| nonzero(at)).collect();
        let mut roots = Vec::new();
        for (run, inverse) in bounds.windows(2).zip(self.invert_all(&firsts)) {
            roots.extend((run[0]..run[1]).map(|at| kernel.mul(nonzero(at), inverse)));
        }
        let powers =
            self.horner_rows(vec![kernel.one(); roots.len()], &roots, &kernel.zeros(radix - 1));
        let mut turns = kernel.zeros(2 * powers.len());
        transpose(&mut turns, 2 * radix, View::dense(&powers, radix, roots.len()));
        turns.chunks_exact_mut(2 * radix).for_each(|row| row.copy_within(..radix, radix));
        turns
    }
}

/// The order in which the descendants of each of `roots` nodes, and of every node below, are a run.
/// `parents` holds each level's parents, from the leaves up.
fn nested_order(parents: &[Vec<usize>], roots: usize) -> Vec<usize> {
    // Each level is sorted by the ranks of the one above.
    let (mut order, mut ranks) = (Vec::new(), Vec::from_iter(0..roots));
    for parents in parents.iter().rev() {
        order = (0..parents.len()).collect();
        order.sort_by_key(|&index| ranks[parents[index]]);
        ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &index)| ranks[index] = rank);
    }
    order
}

fn most_orders<L>(sites: &[Site<L>]) -> usize {
    sites.iter().map(|site| site.orders).fold(0, usize::max)
}
