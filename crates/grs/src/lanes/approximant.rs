//! Reduced bases of the approximants of two power series.
//!
//! An *approximant* of (f, g) to the order m is a row (a, b) with a·f + b·g ≡ 0 mod x^m. For shifts
//! (s, t), its *degree* is the larger of deg a + s and deg b + t. A basis of two rows is *reduced*
//! if degrees never cancel: u·row₀ + v·row₁ has the degree max(deg u + D₀, deg v + D₁). If f or g
//! has a constant term, then D₀ + D₁ = m + s + t.
//!
//! One more order is reached by taking as pivot the row of least degree that misses it, cancelling
//! the other's miss with it, and multiplying it by x (Beckermann and Labahn, 1994). High orders are
//! halved, and the two bases multiplied (Giorgi, Jeannerod and Villard, 2003).

use std::ops::Range;

use lpdec_field::kernel::{Kernel, Sweep};
use lpdec_field::ring::{PolyMatrix, Ring};

use super::tables::Tables;

/// Two polynomials, with no zeros at the top.
type Pair<K> = [Vec<<K as Kernel>::Lane>; 2];

/// A reduced basis.
pub(super) struct Basis<K: Kernel> {
    pub(super) rows: [Pair<K>; 2],
    pub(super) degrees: [usize; 2],
}

impl<K: Kernel> Basis<K> {
    /// The highest order that is reached one step at a time. The `flint` example chose it.
    const STEPPED_ORDER: usize = if K::COSTS.width > 1 { 256 } else { 32 };

    /// The rows (Λ, Ω) with Λ·`series` ≡ Ω, to the order of the series' length, the lower first.
    pub(super) fn of_series(tables: &Tables<K>, series: &[K::Lane], shifts: [usize; 2]) -> Self {
        let minus_one = [tables.kernel().neg(tables.kernel().one())];
        let mut basis = Self::new(tables, [series, &minus_one], series.len(), shifts);
        if basis.degrees[0] > basis.degrees[1] {
            basis.rows.reverse();
            basis.degrees.reverse();
        }
        basis
    }

    fn new(tables: &Tables<K>, series: [&[K::Lane]; 2], order: usize, shifts: [usize; 2]) -> Self {
        let series = series.map(|f| &f[..f.len().min(order)]);
        if order <= Self::STEPPED_ORDER {
            return Self::by_steps(tables, series, order, shifts);
        }
        let (ring, half) = (tables.ring(), order.next_power_of_two() / 2);
        let first = Self::new(tables, series, half, shifts);
        let [[f], [g]] = product(ring, &first.rows, series.map(|f| [f]), half..order);
        let second = Self::new(tables, [&f, &g], order - half, first.degrees);
        let right = first.rows.each_ref().map(|row| row.each_ref().map(Vec::as_slice));
        Self { rows: product(ring, &second.rows, right, 0..order + 1), degrees: second.degrees }
    }

    /// Each row is one run of lanes, so that a step is one sweep: b from position 0, the terms of
    /// a·f + b·g from position 1, and a from position `order + 1`. After j steps b has at most j + 1
    /// coefficients and the first j terms are zero, so the two never meet. A product with x moves
    /// the start of the run back by one.
    fn by_steps(
        tables: &Tables<K>,
        series: [&[K::Lane]; 2],
        order: usize,
        shifts: [usize; 2],
    ) -> Self {
        let (kernel, divider, zero) = (tables.kernel(), tables.divider(), tables.kernel().zero());
        let room = 3 * order + 2 + K::COSTS.width;
        let mut buffer = kernel.zeros(2 * room);
        let (first, second) = buffer.split_at_mut(room);
        first[2 * order + 1] = kernel.one();
        second[order] = kernel.one();
        let [mut pivot, mut other] = [(first, 0), (second, 1)].map(|(lanes, index)| {
            lanes[order + 1..][..series[index].len()].copy_from_slice(series[index]);
            Run { lanes, start: order, length: order + 2 - index, degree: shifts[index] }
        });
        for step in 1..=order {
            let (mut leading, mut miss) = (pivot.at(step), other.at(step));
            if miss != zero && (leading == zero || other.degree < pivot.degree) {
                std::mem::swap(&mut pivot, &mut other);
                (leading, miss) = (miss, leading);
            }
            if leading == zero {
                continue;
            }
            if miss != zero {
                let factor = match divider {
                    Some(divider) => kernel.mul(miss, divider.inv(leading)),
                    None => {
                        kernel.sweep(Sweep::Scale(other.run(other.length), leading));
                        miss
                    }
                };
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
            [a, b].map(|entry| tables.ring().trimmed(entry).to_vec())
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

/// The coefficients in `window` of each entry of left·right, without the zeros at the top.
fn product<K: Kernel, const N: usize>(
    ring: &Ring<K>,
    left: &[Pair<K>; 2],
    right: [[&[K::Lane]; N]; 2],
    window: Range<usize>,
) -> [[Vec<K::Lane>; N]; 2] {
    let left = PolyMatrix::from_entries(ring.kernel(), 2, left.as_flattened());
    let unused = (window.start + 1).saturating_sub(left.length());
    let used = |entry: &&[K::Lane]| entry[unused.min(entry.len())..].to_vec();
    let right: Vec<_> = right.as_flattened().iter().map(used).collect();
    let whole = ring.mul_matrices(&left, &PolyMatrix::from_entries(ring.kernel(), 2, &right));
    let kept = window.start - unused..whole.length().min(window.end - unused);
    std::array::from_fn(|i| {
        std::array::from_fn(|j| {
            let mut entry = kept.clone().map(|e| whole.row(e, i)[j]).collect();
            ring.trim(&mut entry);
            entry
        })
    })
}
