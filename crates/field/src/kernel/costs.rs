//! What a kernel's operations cost.

/// Rough cycle counts, from which algorithms choose between methods. The `kernels` and
/// `polynomials` benchmarks measure what they stand for.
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
}

impl Costs {
    /// What any call into a kernel costs before it does its work.
    pub const CALL: f64 = 80.0;

    /// A product of `rows` × `depth` by `depth` × `columns`. Packing costs about three more rows.
    pub fn product(&self, rows: usize, depth: usize, columns: usize) -> f64 {
        let packing: usize = if self.width > 1 { 3 } else { 0 };
        let sums: f64 = (rows + packing) as f64 * depth as f64 * self.multiply_add;
        Self::CALL + columns.div_ceil(self.width) as f64 * (sums + rows as f64 * self.reduction)
    }
}
