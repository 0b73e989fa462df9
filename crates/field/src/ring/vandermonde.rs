//! Evaluation and interpolation down the rows of a matrix, as matrix products.
//!
//! The points are 1, …, h and then −1, …, −h, so any odd q above 2h will do. The even and the odd
//! coefficients each take a table of h × h, which is half the work of one table of 2h × 2h.

use super::Ring;
use super::base::Vandermonde;
use crate::Lazy;
use crate::kernel::{Kernel, Mode, Sweep, View, transpose};

/// Sets its first argument, which is zero, from the values of two factors at one point.
type Combine<'a, L> = &'a (dyn Fn(&mut [L], &[L], &[L]) + Sync);

impl<K: Kernel> Ring<K> {
    /// The most points that a dense transform can have. It is even.
    pub(super) fn dense_limit(&self) -> usize {
        (self.size - 1).min(self.cutoffs.dense_points as u64) as usize / 2 * 2
    }

    fn tables(&self, half: usize) -> &Vandermonde<K::Lane> {
        let slots = || (0..=self.dense_limit() / 2).map(|_| Lazy::default()).collect();
        self.vandermondes.get_or_init(slots)[half].get_or_init(|| self.build_tables(half))
    }

    fn build_tables(&self, half: usize) -> Vandermonde<K::Lane> {
        let kernel: &K = &self.kernel;
        let points: Vec<K::Lane> = (1..=half as u64).map(|x| kernel.lane(x)).collect();
        let squares: Vec<K::Lane> = points.iter().map(|&x| kernel.mul(x, x)).collect();
        let powers = |first: Vec<K::Lane>| -> Vec<K::Lane> {
            let mut table: Vec<K::Lane> = kernel.zeros(half * half);
            let columns: Vec<K::Lane> = self.horner_rows(first, &squares, &kernel.zeros(half - 1));
            transpose(&mut table, half, View::dense(&columns, half, half));
            table
        };
        // Lagrange: column i is G/(z − z_i), by synthetic division, over its value at z_i.
        let ones: Vec<K::Lane> = vec![kernel.one(); half];
        let vanishing: Vec<K::Lane> = self.vanishing(squares.iter().copied());
        let constants: Vec<K::Lane> = vanishing[1..half].iter().rev().copied().collect();
        let quotients: Vec<K::Lane> = self.horner_rows(ones.clone(), &squares, &constants);
        let slopes: Vec<K::Lane> = self.horner(&self.derivative(&vanishing), &squares);
        let lagrange = |factors: &[K::Lane]| -> Vec<K::Lane> {
            let twice = |(&slope, &factor)| kernel.mul(kernel.add(slope, slope), factor);
            let scales =
                self.invert_all(&slopes.iter().zip(factors).map(twice).collect::<Vec<_>>());
            let rows = quotients.chunks_exact(half).rev();
            rows.flat_map(|row| row.iter().zip(&scales).map(|(&c, &s)| kernel.mul(c, s))).collect()
        };
        let backward: [Vec<K::Lane>; 2] = [lagrange(&ones), lagrange(&points)];
        Vandermonde { forward: [powers(ones), powers(points)], backward }
    }

    /// The first `length` coefficients, of `width` lanes, of the polynomial whose value at each of
    /// `size` points `combine` makes from those of two factors. A factor is its coefficients, at
    /// most `size` of them, and their width. All the calls of `combine` take `cycles`.
    ///
    /// The factors are evaluated a few points at a time, so that their values stay in one core's
    /// cache and never exist all at once.
    pub(super) fn through_points(
        &self,
        (size, length, width): (usize, usize, usize),
        factors: [(&[K::Lane], usize); 2],
        cycles: f64,
        combine: Combine<'_, K::Lane>,
    ) -> Vec<K::Lane> {
        let (kernel, half) = (&self.kernel, size / 2);
        let tables: &Vandermonde<K::Lane> = self.tables(half);
        let [a_width, b_width] = factors.map(|(_, width)| width);
        let interpolation: f64 = K::COSTS.product(half, size, width);
        let block: usize = self.block_rows(cycles + interpolation, half);
        let mut values: Vec<K::Lane> = kernel.zeros(size * width);
        let (sums, differences) = values.split_at_mut(half * width);
        let blocks = sums.chunks_mut(block * width).zip(differences.chunks_mut(block * width));
        self.for_each(cycles + interpolation, blocks, |index, (sums, differences), scratch| {
            let count: usize = sums.len() / width;
            scratch.resize(scratch.len().max(2 * count * (a_width + b_width)), kernel.zero());
            let (a, b) = scratch.split_at_mut(2 * count * a_width);
            self.evaluate(tables, (index * block, count, half), factors[0], a);
            self.evaluate(tables, (index * block, count, half), factors[1], b);
            let outs = sums.chunks_exact_mut(width).chain(differences.chunks_exact_mut(width));
            for (out, (a, b)) in outs.zip(a.chunks_exact(a_width).zip(b.chunks_exact(b_width))) {
                combine(out, a, b);
            }
            kernel.sweep(Sweep::SumAndDifference(sums, differences));
        });

        let mut rows: Vec<K::Lane> = kernel.zeros(length * width);
        let block: usize = self.block_rows(interpolation, length.div_ceil(2));
        self.for_each(interpolation, rows.chunks_mut(2 * block * width), |index, out, _| {
            let length: usize = out.len() / width;
            for (parity, values) in values.chunks_exact(half * width).enumerate().take(length) {
                let table: &[K::Lane] = &tables.backward[parity][index * block * half..];
                let left = View::dense(table, (length + 1 - parity) / 2, half);
                let right = View::dense(values, half, width);
                kernel.product(&mut out[parity * width..], 2 * width, left, right, Mode::Set);
            }
        });
        rows
    }

    /// The values at `count` of the `half` positive points from `first` on, and then at their
    /// negatives.
    fn evaluate(
        &self,
        tables: &Vandermonde<K::Lane>,
        (first, count, half): (usize, usize, usize),
        (rows, width): (&[K::Lane], usize),
        values: &mut [K::Lane],
    ) {
        let (even, odd) = values[..2 * count * width].split_at_mut(count * width);
        for (parity, out) in [&mut *even, &mut *odd].into_iter().enumerate() {
            let depth: usize = (rows.len() / width + 1 - parity) / 2;
            let table = View::new(&tables.forward[parity][first * half..], count, depth, half);
            let coefficients = View::new(&rows[parity * width..], depth, width, 2 * width);
            self.kernel.product(out, width, table, coefficients, Mode::Set);
        }
        self.kernel.sweep(Sweep::SumAndDifference(even, odd));
    }
}
