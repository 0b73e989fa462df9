//! What a kernel's operations cost: [`Timing`] to choose among decoders, and [`Costs`] to choose
//! among the ways to multiply.

use super::Narrowest;
use crate::Field;

/// The seconds that the steps of the decoders take on a typical core, one of 3 GHz with AVX2.
///
/// Every estimate of a decoder's time is made from this table. It is the same on every machine, so
/// that no choice depends on the machine. `cargo xtask calibrate` sets the estimates beside a clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    /// One product within a pass over a slice.
    pub swept: f64,
    /// One product on its own, or the conversion of one element.
    pub single: f64,
    /// One of the k·(n + k) products that extend k symbols to a codeword of n.
    pub encoding: f64,
    /// One unit of the work of an interpolation.
    pub interpolation: f64,
    /// Adding two elements and measuring the error of one symbol, as exhaustive search does.
    pub symbol: f64,
}

impl Timing {
    /// One node of the enumeration of a lattice, which is in floats whatever the field.
    pub const NODE: f64 = 1e-8;

    /// The row of the kernel that `with_kernel!` gives to `field`. Finding it takes up to a
    /// microsecond, so a decoder keeps it.
    pub fn of<F: Field>(field: &F) -> Self {
        let square = f64::from(F::WORDS.pow(2));
        let nanoseconds: [f64; 5] = if F::WORDS == 4 {
            [15.0, 30.0, 15.0, 80.0, 40.0]
        } else if F::WIDE {
            let encoding = if F::WORDS < 4 { 1.5 } else { 3.0 };
            [4.0, 4.0, encoding, 15.0, 1.5].map(|each| each * square)
        } else {
            match Narrowest::of(field) {
                Narrowest::Lane16(_) => [0.06, 1.0, 0.2, 1.0, 5.0],
                Narrowest::Lane32(_) => [0.2, 3.0, 0.2, 3.0, 5.0],
                Narrowest::Lane64(_) => [2.5, 5.0, 1.0, 10.0, 5.0],
            }
        };
        let [swept, single, encoding, interpolation, symbol] = nanoseconds.map(|each| each * 1e-9);
        Self { swept, single, encoding, interpolation, symbol }
    }
}

/// Rough cycle counts, from which algorithms choose between methods. The `kernels` and
/// `polynomials` benchmarks measure what they stand for. They are those of AVX2 on every machine, so
/// that no choice depends on the machine.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// The columns of a product that one accumulator holds.
    pub width: usize,
    /// One multiply-add into one accumulator.
    pub multiply_add: f64,
    /// Reducing and storing one accumulator.
    pub reduction: f64,
    /// One butterfly on one pair of lanes.
    pub butterfly: f64,
    /// The other way to multiply matrices, if the lanes are wide enough to have it.
    pub planes: Option<PlaneCosts>,
}

/// The cycles of a product that splits wide lanes into planes of floats.
#[derive(Clone, Copy, Debug)]
pub struct PlaneCosts {
    /// One multiply-add of lanes, in every plane.
    pub multiply_add: f64,
    /// Splitting one lane of a factor.
    pub split: f64,
    /// Joining one lane of the result.
    pub join: f64,
}

impl Costs {
    /// What any call into a kernel costs before it does its work.
    pub const CALL: f64 = 80.0;

    /// A product of `rows` × `depth` by `depth` × `columns`.
    #[inline]
    pub fn product(&self, rows: usize, depth: usize, columns: usize) -> f64 {
        let direct = self.direct(rows, depth, columns);
        if self.planes.is_some() {
            direct.min(self.in_planes(rows, depth, columns))
        } else {
            direct
        }
    }

    /// On the lanes as they are. Packing costs about three more rows.
    #[inline]
    fn direct(&self, rows: usize, depth: usize, columns: usize) -> f64 {
        let packing = if self.width > 1 { 3 } else { 0 };
        let sums = (rows + packing) as f64 * depth as f64 * self.multiply_add;
        Self::CALL + columns.div_ceil(self.width) as f64 * (sums + rows as f64 * self.reduction)
    }

    /// In tiles of six rows, and registers of four floats. Starting a tile costs about three terms.
    #[inline]
    fn in_planes(&self, rows: usize, depth: usize, columns: usize) -> f64 {
        let Some(costs) = self.planes else { return f64::INFINITY };
        let [tiled, terms, columns] = [(rows, 6), (depth, 4), (columns, 4)]
            .map(|(size, step)| size.next_multiple_of(step) as f64);
        let (rows, depth) = (rows as f64, depth as f64);
        4.0 * Self::CALL
            + tiled * (depth + 3.0) * columns * costs.multiply_add
            + (rows * terms + depth * columns) * costs.split
            + rows * columns * costs.join
    }

    /// Whether a product is cheaper in planes. An empty one never is.
    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn favour_planes(&self, rows: usize, depth: usize, columns: usize) -> bool {
        depth > 0 && self.in_planes(rows, depth, columns) < self.direct(rows, depth, columns)
    }
}
