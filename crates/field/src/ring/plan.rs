//! How to multiply two polynomial matrices: the cheapest method by the kernel's costs.
//!
//! A transform cuts both factors into *chunks* of equal length, evaluates each chunk, and at every
//! point multiplies polynomial matrices that have one coefficient a chunk. That inner product has a
//! plan of its own, so a field with few points still multiplies long polynomials.

use super::Ring;
use crate::kernel::{Costs, Kernel};

/// A product of `rows` × `depth` by `depth` × `columns`, with these numbers of coefficients.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) lengths: [usize; 2],
    pub(super) rows: usize,
    pub(super) depth: usize,
    pub(super) columns: usize,
}

impl Shape {
    /// The coefficients of the product.
    pub(super) fn length(&self) -> usize {
        self.lengths[0] + self.lengths[1] - 1
    }

    /// The entries of the two factors and of the product.
    pub(super) fn entries(&self) -> [usize; 3] {
        [self.rows * self.depth, self.depth * self.columns, self.rows * self.columns]
    }

    /// The shape at each point of a transform.
    pub(super) fn in_chunks(&self, chunk: usize) -> Self {
        Self { lengths: self.lengths.map(|length| length.div_ceil(chunk)), ..*self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Transform {
    Ntt,
    Dense,
}

#[derive(Debug)]
pub(super) enum Plan {
    Schoolbook,
    Transformed { transform: Transform, size: usize, chunk: usize, inner: Box<Plan> },
}

/// The cycles to set a transformed product up: its buffers, and the plan itself.
const TRANSFORM_OVERHEAD: f64 = 1500.0;

impl<K: Kernel> Ring<K> {
    /// The cheapest plan, with its estimated cycles.
    pub(super) fn plan(&self, shape: Shape) -> (f64, Plan) {
        let mut best: (f64, Plan) = (Self::schoolbook_cycles(shape), Plan::Schoolbook);
        let short: usize = shape.lengths[0].min(shape.lengths[1]);
        if short < 2 || (self.cutoffs.by_cost && best.0 < 2.0 * TRANSFORM_OVERHEAD) {
            return best;
        }
        for (transform, size) in self.transforms(shape) {
            let chunk: usize = if short <= size / 2 { size + 1 - short } else { size / 2 };
            let outer: f64 = Self::transform_cycles(shape, transform, size, chunk);
            if self.cutoffs.by_cost && outer >= best.0 {
                continue;
            }
            let (each, inner) = self.plan(shape.in_chunks(chunk));
            let cycles: f64 = outer + size as f64 * each;
            if cycles < best.0 || !self.cutoffs.by_cost {
                best =
                    (cycles, Plan::Transformed { transform, size, chunk, inner: Box::new(inner) });
            }
        }
        best
    }

    /// The transforms worth trying: some that need chunks, and the least that need none.
    fn transforms(&self, shape: Shape) -> Vec<(Transform, usize)> {
        let limit: usize = self.dense_limit().min(shape.length().next_multiple_of(2));
        let whole: usize = shape.length().next_power_of_two();
        let powers = (2..=whole.trailing_zeros()).map(|log| 1_usize << log);
        let ntt =
            powers.clone().filter(|&size| self.has_ntt(size)).map(|size| (Transform::Ntt, size));
        let sizes = powers.filter(|&size| size < limit).chain((limit >= 4).then_some(limit));
        let mut all: Vec<_> = sizes.map(|size| (Transform::Dense, size)).chain(ntt).collect();
        if !self.cutoffs.by_cost && !all.is_empty() {
            // One candidate, which varies with the shape.
            all = vec![all[shape.length() % all.len()]];
        }
        all
    }

    fn schoolbook_cycles(shape: Shape) -> f64 {
        let Shape { lengths: [left, right], rows, depth, columns } = shape;
        match shape.entries() {
            [1, 1, _] => Self::convolution_cycles(left.min(right), left.max(right)),
            [1, ..] => K::COSTS.product(shape.length(), left.min(right), columns) + Costs::CALL,
            _ => right as f64 * K::COSTS.product(left * rows, depth, columns),
        }
    }

    fn transform_cycles(shape: Shape, transform: Transform, size: usize, chunk: usize) -> f64 {
        /// Moving one run of lanes to or from the layout of the transform.
        const MOVE: f64 = 8.0;
        /// Starting the sweep over one block of a number-theoretic transform.
        const SWEEP: f64 = 30.0;
        let inner: Shape = shape.in_chunks(chunk);
        let [left, right] = shape.lengths.map(|length| length.min(chunk));
        let operands =
            [(inner.lengths[0], left), (inner.lengths[1], right), (inner.length(), size)];
        let each = |((chunks, filled), entries): ((usize, usize), usize)| -> f64 {
            let width: usize = chunks * entries;
            let padded: usize = width.next_multiple_of(K::COSTS.width);
            let passes: f64 = (size * width * size_of::<K::Lane>()) as f64 / 8.0;
            passes
                + (chunks * filled) as f64 * MOVE
                + match transform {
                    Transform::Ntt => Self::ntt_cycles(size * padded, size) + size as f64 * SWEEP,
                    Transform::Dense => 2.0 * K::COSTS.product(size / 2, filled.div_ceil(2), width),
                }
        };
        TRANSFORM_OVERHEAD + operands.into_iter().zip(shape.entries()).map(each).sum::<f64>()
    }
}
