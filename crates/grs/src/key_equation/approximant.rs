//! Reduced bases of the approximants of two power series.
//!
//! An *approximant* of (f, g) to the order m is a row (a, b) with a·f + b·g ≡ 0 mod x^m. For shifts
//! (s, t), its *degree* is the larger of deg a + s and deg b + t. A basis of two rows is *reduced*
//! if degrees never cancel: u·row₀ + v·row₁ has the degree max(deg u + D₀, deg v + D₁). Here f or g
//! has a constant term. Then D₀ + D₁ = m + s + t, and some row misses the next order.
//!
//! One more order is reached by taking as pivot the row of least degree that misses it, cancelling
//! the other's miss with it, and multiplying it by x (Beckermann and Labahn, 1994). High orders are
//! halved, and the two bases multiplied (Giorgi, Jeannerod and Villard, 2003).

use lpdec_field::kernel::{Kernel, Sweep};

use super::maps::LinearMaps;
use super::matrix::{Matrix, Pair};

/// Which rows of a basis are needed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Both,
    /// The entries of a row of higher degree may be left out.
    Lower,
}

/// A reduced basis.
pub(super) struct Basis<K: Kernel> {
    pub(super) rows: [Pair<K>; 2],
    pub(super) degrees: [usize; 2],
}

impl<K: Kernel> Basis<K> {
    /// The highest order that is reached one step at a time. The `flint` example chose it.
    const STEPPED_ORDER: usize = if K::COSTS.width > 1 { 16 * K::COSTS.width } else { 32 };

    /// The rows (Λ, Ω) with Λ·`series` ≡ Ω, to the order of the series' length, the lower first.
    pub(super) fn of_series(
        maps: &LinearMaps<K>,
        series: &[K::Lane],
        shifts: [usize; 2],
        wanted: Wanted,
    ) -> Self {
        let minus_one = [maps.kernel().neg(maps.kernel().one())];
        let mut basis = Self::new(maps, [series, &minus_one], series.len(), shifts, wanted);
        if basis.degrees[0] > basis.degrees[1] {
            basis.rows.reverse();
            basis.degrees.reverse();
        }
        basis
    }

    fn new(
        maps: &LinearMaps<K>,
        series: [&[K::Lane]; 2],
        order: usize,
        shifts: [usize; 2],
        wanted: Wanted,
    ) -> Self {
        let series = series.map(|f| &f[..f.len().min(order)]);
        if order <= Self::STEPPED_ORDER {
            return Self::by_steps(maps, series, order, shifts);
        }
        let half = order.next_power_of_two() / 2;
        let Self { rows, mut degrees } = Self::new(maps, series, half, shifts, Wanted::Both);
        let mut first = Matrix::new(maps, rows);
        let rest = first.apply(series, half..order);
        if let Some(done) = rest.iter().position(Vec::is_empty) {
            // As after a few errors, one row has the whole order. The other is the pivot throughout.
            let (mut rows, zeros) = (first.into_rows(), maps.kernel().zeros(order - half));
            for entry in rows[1 - done].iter_mut().filter(|entry| !entry.is_empty()) {
                *entry = [&zeros[..], entry].concat();
            }
            degrees[1 - done] += order - half;
            return Self { rows, degrees };
        }
        let mut second = Self::new(maps, [&rest[0], &rest[1]], order - half, degrees, wanted);
        if wanted == Wanted::Lower && second.degrees[0] != second.degrees[1] {
            second.rows[usize::from(second.degrees[0] < second.degrees[1])] = Default::default();
        }
        Self { rows: first.after(&second.rows), degrees: second.degrees }
    }

    /// Each row is one run of lanes, so that a step is one sweep: b from position 0, the terms of
    /// a·f + b·g from position 1, and a from position `order + 1`. After j steps b has at most j + 1
    /// coefficients and the first j terms are zero, so the two never meet. A product with x moves
    /// the start of the run back by one.
    fn by_steps(
        maps: &LinearMaps<K>,
        series: [&[K::Lane]; 2],
        order: usize,
        shifts: [usize; 2],
    ) -> Self {
        let (kernel, divider, zero) = (maps.kernel(), maps.divider(), maps.kernel().zero());
        let room = 3 * order + 2 + K::COSTS.width;
        let mut buffer = kernel.zeros(2 * room);
        let (first, second) = buffer.split_at_mut(room);
        first[2 * order + 1] = kernel.one();
        second[order] = kernel.one();
        let [mut pivot, mut other] = [(first, 0), (second, 1)].map(|(lanes, index)| {
            lanes[order + 1..][..series[index].len()].copy_from_slice(series[index]);
            Run { lanes, start: order, length: order + 2 - index, degree: shifts[index] }
        });
        // Without a table of inverses, the other row is scaled instead. A pivot mostly serves twice,
        // so that is done for two steps at once, and this is the factor for the second.
        let mut prepared = None;
        for step in 1..=order {
            let (mut leading, mut miss) = (pivot.at(step), other.at(step));
            if miss != zero && (leading == zero || other.degree < pivot.degree) {
                std::mem::swap(&mut pivot, &mut other);
                (leading, miss, prepared) = (miss, leading, None);
            }
            let ready = prepared.take();
            if miss != zero {
                let divided = divider.map(|divider| kernel.mul(miss, divider.inv(leading)));
                let factor = divided.or(ready).unwrap_or_else(|| {
                    let next = kernel.mul(leading, other.at(step + 1));
                    prepared = Some(kernel.sub(next, kernel.mul(miss, pivot.at(step + 1))));
                    kernel
                        .sweep(Sweep::Scale(other.run(other.length), kernel.mul(leading, leading)));
                    kernel.mul(miss, leading)
                });
                let length = pivot.length;
                kernel.sweep(Sweep::AddScaled(
                    other.run(length),
                    kernel.neg(factor),
                    pivot.run(length),
                ));
                other.length = other.length.max(length);
            }
            // The last term leaves, or it would become the constant of a.
            pivot.lanes[pivot.start + order] = zero;
            (pivot.start, pivot.length) = (pivot.start - 1, pivot.length + 1);
            pivot.degree += 1;
        }
        let row = |run: &Run<'_, K>| {
            let (b, a) = run.lanes[run.start..][..run.length].split_at(order + 1);
            [a, b].map(|entry| maps.ring().trimmed(entry).to_vec())
        };
        Self { rows: [row(&pivot), row(&other)], degrees: [pivot.degree, other.degree] }
    }
}

/// A row of [`Basis::by_steps`], with zeros on both sides.
struct Run<'a, K: Kernel> {
    lanes: &'a mut [K::Lane],
    start: usize,
    length: usize,
    degree: usize,
}

impl<K: Kernel> Run<'_, K> {
    fn at(&self, position: usize) -> K::Lane {
        self.lanes[self.start + position]
    }

    /// At least the first `length` lanes, in whole registers.
    fn run(&mut self, length: usize) -> &mut [K::Lane] {
        &mut self.lanes[self.start..][..length.next_multiple_of(K::COSTS.width)]
    }
}
