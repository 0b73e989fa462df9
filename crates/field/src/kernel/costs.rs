//! What a kernel's operations cost.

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
