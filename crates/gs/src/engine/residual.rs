//! What the constraints of one point give on each vector of the basis.
//!
//! A symbol β of multiplicity m at the point α asks that the Hasse derivative of order (a, b)
//! vanish at (α, β) whenever a + b < m. The constraints of one β and b form a *chain* of length
//! m − b: they are the first Taylor coefficients of one polynomial in x. So multiplying a vector by a
//! polynomial multiplies its chains, as truncated series, by that polynomial's Taylor expansion.

use std::cmp::Reverse;

use lpdec_field::kernel::{Job, Kernel, Mode, View};
use lpdec_field::ring::{Ring, Site};

/// For each order a, and each chain longer than a, a row with one lane for each vector.
#[derive(Default)]
pub(super) struct Residual<L> {
    /// The chains that reach each order. Chains are sorted longest first.
    pub(super) counts: Vec<usize>,
    pub(super) rows: Vec<L>,
}

/// The length of each chain, in the order of the rows of the symbols' Taylor table.
pub(super) fn chain_lengths<L>(symbols: &[Site<L>]) -> impl Iterator<Item = usize> {
    symbols.iter().flat_map(|symbol| (1..=symbol.orders).rev())
}

impl<L: Copy> Residual<L> {
    /// On the basis 1, y, …, of `vectors` vectors. It is constant in x, so only order 0 is filled.
    pub(super) fn new<K: Kernel<Lane = L>>(
        ring: &Ring<K>,
        symbols: &[Site<L>],
        vectors: usize,
    ) -> Self {
        let mut chains: Vec<(usize, usize)> = chain_lengths(symbols).enumerate().collect();
        chains.sort_by_key(|&(_, length)| Reverse(length));
        let orders: usize = chains.first().map_or(0, |&(_, length)| length);
        let counts: Vec<usize> =
            (0..orders).map(|a| chains.partition_point(|&(_, length)| length > a)).collect();
        let table: Vec<L> = ring.taylor_table(symbols, vectors);
        let mut rows: Vec<L> = ring.kernel().zeros(counts.iter().sum::<usize>() * vectors);
        for (row, &(index, _)) in rows.chunks_exact_mut(vectors).zip(&chains) {
            row.copy_from_slice(&table[index * vectors..][..vectors]);
        }
        Self { counts, rows }
    }

    /// The order and the chain of each row.
    pub(super) fn positions(counts: &[usize]) -> impl Iterator<Item = (usize, usize)> {
        counts.iter().enumerate().flat_map(|(a, &count)| (0..count).map(move |chain| (a, chain)))
    }

    /// Changes the basis by a transition matrix. `expansion` holds its `active` rows, for each order
    /// in turn. `scratch` is any buffer.
    pub(super) fn apply<K: Kernel<Lane = L>>(
        &mut self,
        kernel: &K,
        expansion: &[L],
        (active, vectors): (usize, usize),
        scratch: &mut Vec<L>,
    ) {
        let Some(&chains) = self.counts.first() else { return };
        let orders: usize = self.counts.len();
        // With a chain's orders laid out last first, each order of the result is one product.
        let stride: usize = orders * active;
        let start = |a: usize| (orders - 1 - a) * active;
        scratch.resize(scratch.len().max(chains * stride), kernel.zero());
        for ((a, chain), row) in
            Self::positions(&self.counts).zip(self.rows.chunks_exact_mut(vectors))
        {
            scratch[chain * stride + start(a)..][..active].copy_from_slice(&row[..active]);
            if active < vectors {
                row[..active].fill(kernel.zero());
            }
        }
        let mut rest: &mut [L] = &mut self.rows;
        let mut jobs: Vec<Job<'_, L>> = Vec::with_capacity(orders);
        for (a, &count) in self.counts.iter().enumerate() {
            let out: &mut [L];
            (out, rest) = rest.split_at_mut(count * vectors);
            let left = View::new(&scratch[start(a)..], count, (a + 1) * active, stride);
            jobs.push(Job { out, stride: vectors, left });
        }
        let mode: Mode = if active < vectors { Mode::Add } else { Mode::Set };
        kernel.products(&mut jobs, View::dense(expansion, stride, vectors), mode);
    }
}
