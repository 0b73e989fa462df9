//! The number-theoretic transform down the rows of a matrix.
//!
//! Block j of a layer holds a residue mod x^2h − w_j², and splits into the residues mod x^h − w_j
//! and x^h + w_j, which are blocks 2j and 2j + 1 of the next layer. So a whole block has one
//! twiddle, and its butterflies are one sweep, however narrow the matrix is.

use super::Ring;
use super::base::Twiddles;
use crate::kernel::{Kernel, Sweep};

impl<K: Kernel> Ring<K> {
    /// Whether there is a transform of `size`, a power of two.
    pub fn has_ntt(&self, size: usize) -> bool {
        size.trailing_zeros() <= self.two_adicity
    }

    pub(super) fn twiddles(&self, size: usize) -> &Twiddles<K::Lane> {
        let kernel: &K = &self.kernel;
        let layers: u32 = size.trailing_zeros();
        self.twiddles[layers as usize].get_or_init(|| {
            let mut pairs: Vec<(K::Lane, K::Lane)> = vec![(kernel.one(), kernel.one())];
            for &root in self.roots_of_unity(layers).iter().rev().skip(1) {
                let inverse: K::Lane = kernel.inv(root);
                for j in 0..pairs.len() {
                    pairs.push((kernel.mul(pairs[j].0, root), kernel.mul(pairs[j].1, inverse)));
                }
            }
            Twiddles { pairs, size_inverse: kernel.inv(kernel.lane(size as u64)) }
        })
    }

    /// A root of unity of order 2^layers, its square, and so on down to −1.
    fn roots_of_unity(&self, layers: u32) -> Vec<K::Lane> {
        let kernel: &K = &self.kernel;
        let exponent = (kernel.modulus() - 1_u8) >> layers;
        let squares = |candidate: u64| -> Vec<K::Lane> {
            let base: K::Lane = kernel.lane(candidate);
            let root: K::Lane = (0..exponent.bits()).rev().fold(kernel.one(), |power, bit| {
                let square: K::Lane = kernel.mul(power, power);
                if exponent.bit(bit) { kernel.mul(square, base) } else { square }
            });
            let squares = std::iter::successors(Some(root), |&x| Some(kernel.mul(x, x)));
            squares.take(layers as usize).collect()
        };
        let minus_one: K::Lane = kernel.neg(kernel.one());
        (2..self.size)
            .map(squares)
            .find(|roots| roots.last().is_none_or(|&last| last == minus_one))
            .expect("half of all elements are not squares")
    }

    /// Transforms `size` rows in place, of which only the first `filled` can be other than zero.
    pub(super) fn ntt(&self, rows: &mut [K::Lane], size: usize, filled: usize) {
        self.split(&self.twiddles(size).pairs, rows, size, filled, 0);
    }

    /// Undoes [`Self::ntt`], but for the factor [`Self::ntt_scale`].
    pub(super) fn inverse_ntt(&self, rows: &mut [K::Lane], size: usize) {
        self.merge(&self.twiddles(size).pairs, rows, size, 0);
    }

    /// 1/size.
    pub(super) fn ntt_scale(&self, size: usize) -> K::Lane {
        self.twiddles(size).size_inverse
    }

    fn split(
        &self,
        twiddles: &[(K::Lane, K::Lane)],
        rows: &mut [K::Lane],
        size: usize,
        filled: usize,
        block: usize,
    ) {
        let cycles: f64 = Self::ntt_cycles(rows.len(), size);
        let (low, high) = rows.split_at_mut(rows.len() / 2);
        // Where the high half is zero, both residues are the low half.
        let lanes =
            (low.len() >> (size / 2).trailing_zeros()) * filled.min(size).saturating_sub(size / 2);
        if lanes < low.len() {
            high[lanes..].copy_from_slice(&low[lanes..]);
        }
        let (a, b) = (&mut low[..lanes], &mut high[..lanes]);
        match block {
            _ if lanes == 0 => {}
            0 => self.kernel.sweep(Sweep::SumAndDifference(a, b)),
            _ => self.kernel.sweep(Sweep::Butterfly(a, b, twiddles[block].0)),
        }
        if size > 2 {
            self.join_if(
                cycles,
                || self.split(twiddles, low, size / 2, filled, 2 * block),
                || self.split(twiddles, high, size / 2, filled, 2 * block + 1),
            );
        }
    }

    fn merge(
        &self,
        twiddles: &[(K::Lane, K::Lane)],
        rows: &mut [K::Lane],
        size: usize,
        block: usize,
    ) {
        let cycles: f64 = Self::ntt_cycles(rows.len(), size);
        let (low, high) = rows.split_at_mut(rows.len() / 2);
        if size > 2 {
            self.join_if(
                cycles,
                || self.merge(twiddles, low, size / 2, 2 * block),
                || self.merge(twiddles, high, size / 2, 2 * block + 1),
            );
        }
        self.kernel.sweep(match block {
            0 => Sweep::SumAndDifference(low, high),
            _ => Sweep::InverseButterfly(low, high, twiddles[block].1),
        });
    }

    /// The butterflies' share of a transform of `lanes` lanes in `size` rows.
    pub(super) fn ntt_cycles(lanes: usize, size: usize) -> f64 {
        (lanes / 2) as f64 * f64::from(size.trailing_zeros()) * K::COSTS.butterfly
    }
}
