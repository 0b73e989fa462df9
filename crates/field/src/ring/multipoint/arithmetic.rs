//! Points s + i·d, by extrapolation.
//!
//! A polynomial of h coefficients is known from its values y_i at the first h points. By Lagrange's
//! formula its value at a later point j is
//!
//! > j!/(j − h)! · Σ_i u_i·y_i/(j − i), where u_i = (−1)^(h−1−i)/(i!·(h − 1 − i)!),
//!
//! which for all j is one product with the reciprocals 1/1, 1/2, …. So short runs of coefficients
//! are evaluated at the first few points, and two neighbouring runs are *extended* to twice as many
//! points and joined, again and again. Power sums take the transposed steps in the opposite order.

use super::products::Factor;
use crate::Lazy;
use crate::kernel::{Kernel, Mode, Sweep, View};
use crate::ring::Ring;

pub(super) struct Arithmetic<K: Kernel> {
    tables: Lazy<Factorials<K>>,
}

struct Factorials<K: Kernel> {
    factorials: Vec<K::Lane>,
    inverse_factorials: Vec<K::Lane>,
    reciprocals: Factor<K>,
    /// Row l holds x^l at the points of a shortest run.
    powers: Vec<K::Lane>,
    /// By the logarithm of h.
    levels: Vec<Lazy<Level<K::Lane>>>,
}

/// What runs of h coefficients need.
struct Level<L> {
    /// The u_i.
    weights: Vec<L>,
    /// x^h at the first 2h points.
    powers: Vec<L>,
}

impl<K: Kernel> Arithmetic<K> {
    /// The coefficients of a shortest run, a power of two. The `grs` benchmark chose it.
    const RUN: usize = if K::COSTS.width > 1 { 256 } else { 64 };

    /// The progression that the points are, if they are one, and longer than a run.
    pub(super) fn of(kernel: &K, points: &[K::Lane]) -> Option<Self> {
        let step = |pair: &[K::Lane]| kernel.sub(pair[1], pair[0]);
        (points.len() > Self::RUN && points.windows(2).all(|pair| step(pair) == step(points)))
            .then(|| Self { tables: Lazy::default() })
    }

    /// The estimated cycles for `length` coefficients at `count` points.
    pub(super) fn cycles(ring: &Ring<K>, count: usize, length: usize) -> f64 {
        let mut cycles = K::COSTS.product(length.div_ceil(Self::RUN), Self::RUN, Self::RUN);
        let mut run = Self::RUN;
        while run < length {
            cycles += length.div_ceil(run) as f64 * ring.window_cycles(run, run.min(count - run));
            run *= 2;
        }
        cycles + if run < count { ring.window_cycles(run, count - run) } else { 0.0 }
    }

    fn tables(&self, ring: &Ring<K>, points: &[K::Lane]) -> &Factorials<K> {
        self.tables.get_or_init(|| {
            let (kernel, count) = (ring.kernel(), points.len());
            let integers: Vec<_> = (0..count as u64).map(|i| kernel.lane(i)).collect();
            let mut factorials = vec![kernel.one(); count];
            for i in 1..count {
                factorials[i] = kernel.mul(factorials[i - 1], integers[i]);
            }
            let mut inverse_factorials = vec![kernel.inv(factorials[count - 1]); count];
            for i in (1..count).rev() {
                inverse_factorials[i - 1] = kernel.mul(inverse_factorials[i], integers[i]);
            }
            let mut reciprocals = inverse_factorials.clone();
            ring.scale_each(&mut reciprocals[1..], &factorials);
            let (ones, zeros) = (vec![kernel.one(); Self::RUN], kernel.zeros(Self::RUN - 1));
            Factorials {
                factorials,
                inverse_factorials,
                reciprocals: Factor::new(reciprocals),
                powers: ring.horner_rows(ones, &points[..Self::RUN], &zeros),
                levels: (0..=count.ilog2()).map(|_| Lazy::default()).collect(),
            }
        })
    }

    /// For a polynomial that is not empty, and has no more coefficients than there are points.
    pub(super) fn evaluate(
        &self,
        ring: &Ring<K>,
        points: &[K::Lane],
        a: &[K::Lane],
    ) -> Vec<K::Lane> {
        let (kernel, tables) = (ring.kernel(), self.tables(ring, points));
        let runs = a.len().div_ceil(Self::RUN);
        let padded = [a, &kernel.zeros(runs * Self::RUN - a.len())].concat();
        let mut values = kernel.zeros(padded.len());
        let [left, right] = [(&padded, runs), (&tables.powers, Self::RUN)]
            .map(|(matrix, rows)| View::dense(matrix, rows, Self::RUN));
        kernel.product(&mut values, Self::RUN, left, right, Mode::Set);
        Self::join(ring, tables, points, &values)
    }

    /// The values at `points` of the polynomial whose shortest runs have the `values`.
    fn join(
        ring: &Ring<K>,
        tables: &Factorials<K>,
        points: &[K::Lane],
        values: &[K::Lane],
    ) -> Vec<K::Lane> {
        if values.len() == Self::RUN {
            return tables.extend(ring, points, values.to_vec());
        }
        let half = values.len().next_power_of_two() / 2;
        let needed = &points[..points.len().min(2 * half)];
        let (low, mut high) = ring.join_if(
            ring.window_cycles(half, half),
            || Self::join(ring, tables, needed, &values[..half]),
            || Self::join(ring, tables, needed, &values[half..]),
        );
        ring.scale_each(&mut high, &tables.level(ring, points, half).powers);
        ring.kernel().sweep(Sweep::Add(&mut high, &low));
        tables.extend(ring, points, high)
    }

    pub(super) fn power_sums(
        &self,
        ring: &Ring<K>,
        points: &[K::Lane],
        values: &[K::Lane],
        count: usize,
    ) -> Vec<K::Lane> {
        let mut sums = ring.kernel().zeros(count);
        Self::split(ring, self.tables(ring, points), points, values.to_vec(), &mut sums);
        sums
    }

    /// Sets `sums` to the power sums of `values`, one for each of the `points`.
    fn split(
        ring: &Ring<K>,
        tables: &Factorials<K>,
        points: &[K::Lane],
        values: Vec<K::Lane>,
        sums: &mut [K::Lane],
    ) {
        let length = sums.len().next_power_of_two().max(Self::RUN);
        let low = tables.fold(ring, points, values, length);
        if length == Self::RUN {
            return ring.kernel().dots(sums, View::dense(&tables.powers, sums.len(), length), &low);
        }
        let (needed, mut high) = (&points[..low.len()], low.clone());
        ring.scale_each(&mut high, &tables.level(ring, points, length / 2).powers);
        let (first, second) = sums.split_at_mut(length / 2);
        ring.join_if(
            ring.window_cycles(length / 2, length / 2),
            || Self::split(ring, tables, needed, low, first),
            || Self::split(ring, tables, needed, high, second),
        );
    }
}

impl<K: Kernel> Factorials<K> {
    /// For a power of two `h` below the number of points.
    fn level(&self, ring: &Ring<K>, points: &[K::Lane], h: usize) -> &Level<K::Lane> {
        self.levels[h.ilog2() as usize].get_or_init(|| {
            let (kernel, inverses) = (ring.kernel(), &self.inverse_factorials);
            let weight = |i: usize| {
                let size = kernel.mul(inverses[i], inverses[h - 1 - i]);
                if (h - 1 - i) % 2 == 1 { kernel.neg(size) } else { size }
            };
            // `points` may be only the first few, so the progression is continued here.
            let step = kernel.sub(points[1], points[0]);
            let line = std::iter::successors(Some(points[0]), |&x| Some(kernel.add(x, step)));
            let mut powers: Vec<_> = line.take(inverses.len().min(2 * h)).collect();
            for _ in 0..h.ilog2() {
                let factors = powers.clone();
                ring.scale_each(&mut powers, &factors);
            }
            Level { weights: (0..h).map(weight).collect(), powers }
        })
    }

    /// Multiplies the values at the points from `h` on by j!/(j − h)!.
    fn scale_later(&self, ring: &Ring<K>, later: &mut [K::Lane], h: usize) {
        ring.scale_each(later, &self.factorials[h..]);
        ring.scale_each(later, &self.inverse_factorials);
    }

    /// From a polynomial's values at as many points as it has coefficients, to those at `points`.
    fn extend(&self, ring: &Ring<K>, points: &[K::Lane], mut values: Vec<K::Lane>) -> Vec<K::Lane> {
        let h = values.len();
        if h < points.len() {
            let mut weighted = values.clone();
            ring.scale_each(&mut weighted, &self.level(ring, points, h).weights);
            values.extend(self.reciprocals.window(ring, &weighted, h..points.len()));
            self.scale_later(ring, &mut values[h..], h);
        }
        values
    }

    /// The transpose of [`Self::extend`]: values at the first `h` points with the same `h` sums.
    fn fold(
        &self,
        ring: &Ring<K>,
        points: &[K::Lane],
        mut values: Vec<K::Lane>,
        h: usize,
    ) -> Vec<K::Lane> {
        if h < points.len() {
            let mut later = values.split_off(h);
            self.scale_later(ring, &mut later, h);
            later.reverse();
            let mut moved = self.reciprocals.window(ring, &later, later.len()..points.len());
            moved.reverse();
            ring.scale_each(&mut moved, &self.level(ring, points, h).weights);
            ring.kernel().sweep(Sweep::Add(&mut values, &moved));
        }
        values
    }
}
