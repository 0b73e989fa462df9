//! How to multiply two polynomial matrices: the cheapest method by the kernel's costs.
//!
//! A transform cuts both factors into *chunks* of equal length, evaluates each chunk, and at every
//! point multiplies polynomial matrices that have one coefficient a chunk. That inner product has a
//! plan of its own, so a field with few points still multiplies long polynomials.

use std::sync::{Arc, PoisonError};

use super::Ring;
use crate::kernel::{Costs, Kernel};

/// A product of `rows` × `depth` by `depth` × `columns`, with these numbers of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// For single polynomials: a cyclic product of this size.
    Cyclic(usize),
    Transformed(Box<Step>),
}

/// One level of chunks and transforms, with the plan of the product at each point.
#[derive(Debug)]
pub(super) struct Step {
    pub(super) transform: Transform,
    pub(super) size: usize,
    pub(super) chunk: usize,
    pub(super) inner: Plan,
}

/// The cycles to set a transformed product up: its buffers, and the plan itself.
const TRANSFORM_OVERHEAD: f64 = 1500.0;

impl<K: Kernel> Ring<K> {
    /// The cheapest plan. It is remembered, as the same shapes come again and again.
    pub(super) fn plan(&self, shape: Shape) -> Arc<Plan> {
        /// Past this many shapes, the remembered plans are dropped.
        const MOST_PLANS: usize = 1 << 12;
        let plans = || self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = plans().get(&shape) {
            return Arc::clone(plan);
        }
        let plan: Arc<Plan> = Arc::new(self.search(shape).1);
        let mut plans = plans();
        if plans.len() == MOST_PLANS {
            plans.clear();
        }
        Arc::clone(plans.entry(shape).or_insert(plan))
    }

    /// Whether no transform could repay setting it up.
    pub(super) fn is_small(&self, shape: Shape) -> bool {
        shape.lengths.contains(&1)
            || (self.cutoffs.by_cost && Self::schoolbook_cycles(shape) < 2.0 * TRANSFORM_OVERHEAD)
    }

    /// The cheapest plan, with its estimated cycles.
    fn search(&self, shape: Shape) -> (f64, Plan) {
        let mut best: (f64, Plan) = (Self::schoolbook_cycles(shape), Plan::Schoolbook);
        if self.is_small(shape) {
            return best;
        }
        let whole: usize = shape.length().next_power_of_two();
        if shape.entries() == [1; 3] && self.has_ntt(whole) {
            if !self.cutoffs.by_cost && shape.length().is_multiple_of(3) {
                return (0.0, Plan::Cyclic(whole));
            } else if Self::cyclic_cycles(whole) < best.0 {
                best = (Self::cyclic_cycles(whole), Plan::Cyclic(whole));
            }
        }
        let short: usize = shape.lengths[0].min(shape.lengths[1]);
        let mut transforms: [Transform; 2] = [Transform::Ntt, Transform::Dense];
        // Lowered cut-offs take the first transform that there is, so each gets its turn.
        transforms.rotate_left(shape.length() % 2);
        for transform in transforms {
            // The cost has about one valley over the sizes, so the search stops once it is past it.
            let (mut least, mut rises): (f64, usize) = (f64::INFINITY, 0);
            for size in self.sizes(transform, shape.length()) {
                let chunk: usize = if short <= size / 2 { size + 1 - short } else { size / 2 };
                let outer: f64 = Self::transform_cycles(shape, transform, size, chunk);
                if self.cutoffs.by_cost && outer >= best.0 {
                    continue;
                }
                let (each, inner) = self.search(shape.in_chunks(chunk));
                let cycles: f64 = outer + size as f64 * each;
                if cycles < best.0 || !self.cutoffs.by_cost {
                    best = (
                        cycles,
                        Plan::Transformed(Box::new(Step { transform, size, chunk, inner })),
                    );
                }
                if !self.cutoffs.by_cost {
                    return best;
                }
                (least, rises) = if cycles < least { (cycles, 0) } else { (least, rises + 1) };
                if rises == 2 {
                    break;
                }
            }
        }
        best
    }

    /// The sizes worth trying for a product of `length`, from the least that needs no chunks down.
    fn sizes(&self, transform: Transform, length: usize) -> impl Iterator<Item = usize> {
        let first: usize = match transform {
            Transform::Ntt => length.next_power_of_two().min(1 << self.two_adicity),
            Transform::Dense => length.next_multiple_of(2).min(self.dense_limit()),
        };
        let halves = std::iter::successors(Some(first), |size| Some(size.next_power_of_two() / 2));
        halves.take_while(|&size| size >= 4)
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
            let passes: f64 = (size * width * size_of::<K::Lane>()) as f64 / 4.0;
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
