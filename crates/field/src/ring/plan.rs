//! How to multiply two polynomial matrices: the cheapest method by the kernel's costs.
//!
//! A transform cuts both factors into *chunks* of equal length, evaluates each chunk, and at every
//! point multiplies polynomial matrices that have one coefficient a chunk. That inner product has a
//! plan of its own, so a field with few points still multiplies long polynomials.

use std::sync::{Arc, PoisonError};

use super::Ring;
use super::shape::{ProductPlan, Shape, Step, Transform};
use crate::kernel::{Costs, Kernel};

impl<K: Kernel> Ring<K> {
    /// The cheapest plan. It is remembered, as the same shapes come again and again.
    pub(super) fn plan(&self, shape: Shape) -> Arc<ProductPlan> {
        /// Past this many shapes, the remembered plans are dropped.
        const MOST_PLANS: usize = 1 << 12;
        let plans = || self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = plans().get(&shape) {
            return Arc::clone(plan);
        }
        let plan: Arc<ProductPlan> = Arc::new(self.search(shape).1);
        let mut plans = plans();
        if plans.len() == MOST_PLANS {
            plans.clear();
        }
        Arc::clone(plans.entry(shape).or_insert(plan))
    }

    /// Whether no transform could repay setting it up.
    pub(super) fn is_small(&self, shape: Shape) -> bool {
        shape.lengths.contains(&1)
            || self.schoolbook_cycles(shape) < 2.0 * self.cutoffs.transform_overhead
    }

    /// The cheapest plan, with its estimated cycles.
    fn search(&self, shape: Shape) -> (f64, ProductPlan) {
        let mut best: (f64, ProductPlan) = (self.schoolbook_cycles(shape), ProductPlan::Schoolbook);
        if self.is_small(shape) {
            return best;
        }
        let whole: usize = shape.length().next_power_of_two();
        if shape.entries() == [1; 3] && self.has_ntt(whole) && Self::cyclic_cycles(whole) < best.0 {
            best = (Self::cyclic_cycles(whole), ProductPlan::Cyclic(whole));
        }
        let size = whole / 2;
        let fits = size >= 4 && shape.lengths.iter().all(|&length| length <= size);
        if fits && self.has_ntt(size) && shape.length() - size <= size / 3 {
            let cyclic = if shape.entries() == [1; 3] {
                Self::cyclic_cycles(size)
            } else {
                let each = self.schoolbook_cycles(shape.in_chunks(size));
                self.transform_cycles(shape, Transform::Ntt, size, size) + size as f64 * each
            };
            if cyclic < best.0 {
                let (top, plan) = self.search(shape.above(size));
                if cyclic + top + Costs::CALL < best.0 {
                    best = (cyclic + top + Costs::CALL, ProductPlan::Wrapped(size, Box::new(plan)));
                }
            }
        }
        let short: usize = shape.lengths[0].min(shape.lengths[1]);
        for transform in [Transform::Ntt, Transform::Dense] {
            // The cost has about one valley over the sizes, so the search stops once it is past it.
            let (mut least, mut rises): (f64, usize) = (f64::INFINITY, 0);
            for size in self.sizes(transform, shape.length()) {
                let chunk: usize = if short <= size / 2 { size + 1 - short } else { size / 2 };
                let outer: f64 = self.transform_cycles(shape, transform, size, chunk);
                if outer >= best.0 {
                    continue;
                }
                let (each, inner) = self.search(shape.in_chunks(chunk));
                let cycles: f64 = outer + size as f64 * each;
                if cycles < best.0 {
                    best = (
                        cycles,
                        ProductPlan::Transformed(Box::new(Step { transform, size, chunk, inner })),
                    );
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

    fn schoolbook_cycles(&self, shape: Shape) -> f64 {
        let Shape { lengths: [left, right], rows, depth, columns } = shape;
        let cycles = match shape.entries() {
            [1, 1, _] => Self::convolution_cycles(left.min(right), left.max(right)),
            [1, ..] => K::COSTS.product(shape.length(), left.min(right), columns) + Costs::CALL,
            _ => right as f64 * K::COSTS.product(left * rows, depth, columns),
        };
        // A product of constant matrices has no other method.
        if shape.lengths.contains(&1) { cycles } else { cycles * self.cutoffs.schoolbook_weight }
    }

    fn transform_cycles(
        &self,
        shape: Shape,
        transform: Transform,
        size: usize,
        chunk: usize,
    ) -> f64 {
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
        self.cutoffs.transform_overhead
            + operands.into_iter().zip(shape.entries()).map(each).sum::<f64>()
    }
}
