//! What the constraints of one point give on each vector of the basis.
//!
//! A symbol β of multiplicity m at the point α asks that the Hasse derivative of order (a, b)
//! vanish at (α, β) whenever a + b < m. The constraints of one β and b form a *chain* of length
//! m − b: they are the first Taylor coefficients of one polynomial in x. So multiplying a vector by a
//! polynomial multiplies its chains, as truncated series, by that polynomial's Taylor expansion.

use lpdec_field::kernel::{Job, Kernel, Mode, Sweep, View};
use lpdec_field::ring::Site;

/// For each order a, and each chain longer than a, a row with one lane for each vector.
pub(super) struct Residual<L> {
    /// The chains that reach each order. Chains are sorted longest first.
    pub(super) counts: Vec<usize>,
    pub(super) rows: Vec<L>,
}

/// For each order b in y, a row of binom(j, b), with one lane for each vector j.
pub(super) struct Binomials<L> {
    vectors: usize,
    rows: Vec<L>,
}

impl<L: Copy> Binomials<L> {
    pub(super) fn new<K: Kernel<Lane = L>>(kernel: &K, orders: usize, vectors: usize) -> Self {
        let mut rows = vec![kernel.one(); vectors];
        for b in 1..orders.min(vectors) {
            let mut sum = kernel.zero();
            for j in 0..vectors {
                rows.push(sum);
                sum = kernel.add(sum, rows[(b - 1) * vectors + j]);
            }
        }
        Self { vectors, rows }
    }
}

impl<L: Copy> Residual<L> {
    /// On the basis V_0, V_1·y, …. `factors` holds the Taylor coefficients of the first few
    /// V_j, order by order; the others are 1.
    pub(super) fn new<K: Kernel<Lane = L>>(
        kernel: &K,
        symbols: &[Site<L>],
        factors: &[L],
        Binomials { vectors, rows: binomials }: &Binomials<L>,
    ) -> Self {
        let vectors = *vectors;
        let orders: usize = symbols.iter().map(|symbol| symbol.orders).fold(1, usize::max);
        let reaching =
            |a: usize| symbols.iter().map(|symbol| symbol.orders.saturating_sub(a)).sum();
        let counts: Vec<usize> = (0..orders).map(reaching).collect();
        let mut rows: Vec<L> = kernel.zeros(counts.iter().sum::<usize>() * vectors);
        // The chains of each length start where the longer ones end.
        let mut next: Vec<usize> = counts[1..].iter().copied().chain([0]).collect();
        for symbol in symbols {
            // The longest chain of a symbol, that of b = 0, holds the powers of β.
            let first = next[symbol.orders - 1] * vectors;
            let powers = &mut rows[first..][..vectors];
            powers.iter_mut().zip([kernel.one(), symbol.point]).for_each(|(to, power)| *to = power);
            // Two halves of an exponent, so that the products need not wait for each other.
            (2..vectors).for_each(|j| powers[j] = kernel.mul(powers[j / 2], powers[j - j / 2]));
            // The row of b holds binom(j, b)·β^(j−b).
            for (b, slot) in next[..symbol.orders].iter_mut().rev().enumerate() {
                let start = *slot * vectors;
                *slot += 1;
                if (1..vectors).contains(&b) {
                    rows.copy_within(first..first + vectors - b, start + b);
                    let (row, binomials) =
                        (&mut rows[start..][b..vectors], &binomials[b * vectors..][b..vectors]);
                    kernel.sweep(Sweep::Horner(row, binomials, kernel.zero()));
                }
            }
        }
        // So far only order 0 is filled. Each order is that times the factors, and 0 comes last.
        let (width, mut end) = (factors.len() / orders, rows.len());
        for (factors, &count) in factors.chunks(width.max(1)).zip(&counts).rev() {
            let factors = &factors[..width.min(vectors)];
            end -= count * vectors;
            for start in (0..count).map(|chain| chain * vectors) {
                rows.copy_within(start..start + factors.len(), end + start);
                let row = &mut rows[end + start..][..factors.len()];
                kernel.sweep(Sweep::Horner(row, factors, kernel.zero()));
            }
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
