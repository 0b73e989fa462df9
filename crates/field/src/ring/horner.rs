//! One polynomial at many points, in time proportional to both.

use super::Ring;
use crate::kernel::{Kernel, Mode, Sweep, View};

/// Points at a time: with their powers, they stay in cache.
const BLOCK: usize = 256;

/// The length from which a matrix product repays computing the powers of the points.
const PRODUCT_LENGTH: usize = 16;

impl<K: Kernel> Ring<K> {
    /// The value of `a` at each point.
    #[inline(never)]
    pub fn horner(&self, a: &[K::Lane], points: &[K::Lane]) -> Vec<K::Lane> {
        let kernel: &K = &self.kernel;
        if let Some(values) = kernel.evaluate(a, points) {
            return values;
        }
        let mut values: Vec<K::Lane> = kernel.zeros(points.len());
        let blocks = values.chunks_mut(BLOCK).zip(points.chunks(BLOCK));
        if a.len() < PRODUCT_LENGTH {
            for (values, points) in blocks {
                a.iter().rev().for_each(|&c| kernel.sweep(Sweep::Horner(values, points, c)));
            }
            return values;
        }
        // One product evaluates every run of `step` coefficients, and Horner's rule in x^step joins them.
        let step: usize = a.len().isqrt().next_multiple_of(2);
        let runs: usize = a.len().div_ceil(step);
        let padded: Vec<K::Lane> = [a, &kernel.zeros(runs * step - a.len())].concat();
        for (values, points) in blocks {
            let width: usize = points.len();
            let powers = self.horner_rows(vec![kernel.one(); width], points, &kernel.zeros(step));
            let mut parts: Vec<K::Lane> = kernel.zeros(runs * width);
            let (left, right) =
                (View::dense(&padded, runs, step), View::dense(&powers, step, width));
            kernel.product(&mut parts, width, left, right, Mode::Set);
            values.copy_from_slice(&parts[(runs - 1) * width..]);
            for part in parts.rchunks(width).skip(1) {
                kernel.sweep(Sweep::Horner(values, &powers[step * width..], kernel.zero()));
                kernel.sweep(Sweep::Add(values, part));
            }
        }
        values
    }

    /// Every step of Horner's rule at each point: `first`, and then one row for each constant.
    #[inline(never)]
    pub fn horner_rows(
        &self,
        first: Vec<K::Lane>,
        points: &[K::Lane],
        constants: &[K::Lane],
    ) -> Vec<K::Lane> {
        let mut rows: Vec<K::Lane> = first;
        rows.reserve(constants.len() * points.len());
        for (step, &c) in constants.iter().enumerate() {
            rows.extend_from_within(step * points.len()..);
            self.kernel.sweep(Sweep::Horner(&mut rows[(step + 1) * points.len()..], points, c));
        }
        rows
    }
}
