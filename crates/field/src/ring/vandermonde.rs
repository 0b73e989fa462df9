//! Evaluation and interpolation down the rows of a matrix, as matrix products.
//!
//! The points are 1, …, h and then −1, …, −h, so any odd q above 2h will do. The even and the odd
//! coefficients each take a table of h × h, which is half the work of one table of 2h × 2h.

use std::sync::OnceLock;

use super::{Ring, join_if, parallel};
use crate::kernel::{Kernel, Mode, Sweep, View, transpose};

/// Square tables for the even coefficients and for the odd ones.
#[derive(Debug)]
pub(super) struct Tables<L> {
    /// Row i holds the even, or the odd, powers of i + 1.
    forward: [Vec<L>; 2],
    /// Half the inverses of those.
    backward: [Vec<L>; 2],
}

impl<K: Kernel> Ring<K> {
    /// The most points that a dense transform can have. It is even.
    pub(super) fn dense_limit(&self) -> usize {
        (self.size - 1).min(self.cutoffs.dense_points as u64) as usize / 2 * 2
    }

    fn tables(&self, half: usize) -> &Tables<K::Lane> {
        let slots = || (0..=self.dense_limit() / 2).map(|_| OnceLock::new()).collect();
        self.vandermondes.get_or_init(slots)[half].get_or_init(|| self.build_tables(half))
    }

    fn build_tables(&self, half: usize) -> Tables<K::Lane> {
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
        Tables { forward: [powers(ones), powers(points)], backward }
    }

    /// The values at `size` points of the polynomial whose coefficients are `rows`, each of `width`
    /// lanes. There are at most `size` of them.
    pub(super) fn evaluate_dense(
        &self,
        rows: &[K::Lane],
        width: usize,
        size: usize,
    ) -> Vec<K::Lane> {
        let (half, length) = (size / 2, rows.len() / width);
        let tables: &Tables<K::Lane> = self.tables(half);
        let mut values: Vec<K::Lane> = self.kernel.zeros(size * width);
        let (even, odd) = values.split_at_mut(half * width);
        let part = |out: &mut [K::Lane], parity: usize| {
            let depth: usize = (length + 1 - parity) / 2;
            let table = View::new(&tables.forward[parity], half, depth, half);
            let coefficients = View::new(&rows[parity * width..], depth, width, 2 * width);
            parallel::product(&self.kernel, out, table, coefficients, Mode::Set);
        };
        join_if(K::COSTS.product(half, length, width), || part(even, 0), || part(odd, 1));
        self.kernel.sweep(Sweep::SumAndDifference(even, odd));
        values
    }

    /// Undoes [`Self::evaluate_dense`], into as many rows as `rows` holds. It spoils `values`.
    pub(super) fn interpolate_dense(
        &self,
        rows: &mut [K::Lane],
        values: &mut [K::Lane],
        size: usize,
    ) {
        let (half, width) = (size / 2, values.len() / size);
        let tables: &Tables<K::Lane> = self.tables(half);
        let (sums, differences) = values.split_at_mut(half * width);
        self.kernel.sweep(Sweep::SumAndDifference(sums, differences));
        let halves = [sums, differences].map(|values| View::dense(values, half, width));
        // `out` starts at the coefficient 2·first.
        let part = |out: &mut [K::Lane], first: usize| {
            let length: usize = out.len() / width;
            for (parity, values) in halves.into_iter().enumerate().take(length) {
                let table = View::dense(
                    &tables.backward[parity][first * half..],
                    (length + 1 - parity) / 2,
                    half,
                );
                self.kernel.product(
                    &mut out[parity * width..],
                    2 * width,
                    table,
                    values,
                    Mode::Set,
                );
            }
        };
        if parallel::worth_splitting(K::COSTS.product(half, size, width)) {
            let middle: usize = rows.len() / width / 4;
            let (low, high) = rows.split_at_mut(2 * middle * width);
            rayon::join(|| part(low, 0), || part(high, middle));
        } else {
            part(rows, 0);
        }
    }
}
