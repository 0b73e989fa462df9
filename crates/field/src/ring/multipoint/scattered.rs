//! Points with no structure, on their product tree.

use super::products::Factor;
use crate::Lazy;
use crate::kernel::{Kernel, Sweep};
use crate::ring::division::reversed;
use crate::ring::tree::Tree;
use crate::ring::{Ring, Site};

/// The tables of some points, which every method is given.
pub(super) struct Scattered<K: Kernel> {
    tree: Lazy<Tree<K::Lane>>,
    /// The series 1/∏(1 − x_i·x), with one term for each point.
    series: Lazy<Factor<K>>,
}

impl<K: Kernel> Scattered<K> {
    pub(super) fn new() -> Self {
        Self { tree: Lazy::default(), series: Lazy::default() }
    }

    /// The estimated cycles for `length` coefficients at `count` points.
    pub(super) fn cycles(ring: &Ring<K>, count: usize, length: usize) -> f64 {
        // Horner's rule fills its registers with points, while a tree has only one polynomial for them.
        let advantage = if K::COSTS.width > 1 { 3 } else { 1 };
        let short = length.min(count);
        if !ring.needs_tree(short / advantage) {
            return f64::INFINITY;
        }
        let levels = f64::from(short.ilog2().saturating_sub(5).max(1));
        levels * ring.window_cycles(short / 2, short / 2) * (count + length) as f64 / short as f64
    }

    fn tree(&self, ring: &Ring<K>, points: &[K::Lane]) -> &Tree<K::Lane> {
        self.tree.get_or_init(|| {
            ring.tree(&points.iter().map(|&point| Site { point, orders: 1 }).collect::<Vec<_>>())
        })
    }

    /// ∏(x − x_i).
    pub(super) fn vanishing(&self, ring: &Ring<K>, points: &[K::Lane]) -> &[K::Lane] {
        &self.tree(ring, points).modulus
    }

    pub(super) fn evaluate(
        &self,
        ring: &Ring<K>,
        points: &[K::Lane],
        a: &[K::Lane],
    ) -> Vec<K::Lane> {
        let mut values = ring.kernel().zeros(points.len());
        ring.reduce_down(self.tree(ring, points), (a, 1), &mut values, &|leaf, values, scaled| {
            let remainder = &ring.mul(scaled, &leaf.modulus)[values.len()..];
            values.copy_from_slice(&ring.horner(remainder, &points[leaf.sites.clone()]));
            true
        });
        values
    }

    pub(super) fn power_sums(
        &self,
        ring: &Ring<K>,
        points: &[K::Lane],
        values: &[K::Lane],
        count: usize,
    ) -> Vec<K::Lane> {
        let series = self.series.get_or_init(|| {
            let denominator = reversed(self.vanishing(ring, points));
            Factor::new(ring.div_series(&[ring.kernel().one()], &denominator, points.len()))
        });
        let top = reversed(&self.numerator(ring, points, values)[points.len() - count..]);
        series.window(ring, &top, 0..count)
    }

    /// The numerator of Σ residue_i/(x − x_i).
    pub(super) fn numerator(
        &self,
        ring: &Ring<K>,
        points: &[K::Lane],
        residues: &[K::Lane],
    ) -> Vec<K::Lane> {
        numerator(ring, self.tree(ring, points), points, residues)
    }
}

/// The numerator of Σ residue_i/(x − x_i) over the sites of `tree`.
fn numerator<K: Kernel>(
    ring: &Ring<K>,
    tree: &Tree<K::Lane>,
    points: &[K::Lane],
    residues: &[K::Lane],
) -> Vec<K::Lane> {
    if let Some([left, right]) = tree.children.as_deref() {
        let [mut sum, other] = [(left, right), (right, left)].map(|(child, sibling)| {
            ring.mul(&numerator(ring, child, points, residues), &sibling.modulus)
        });
        ring.kernel().sweep(Sweep::Add(&mut sum, &other));
        return sum;
    }
    // The steps of Horner's rule on the modulus are its quotients by each x − x_i, from the top.
    let (kernel, sites) = (ring.kernel(), tree.sites.clone());
    let (points, residues) = (&points[sites.clone()], &residues[sites]);
    let mut quotients = kernel.zeros(points.len());
    let mut step = |&coefficient: &K::Lane| {
        kernel.sweep(Sweep::Horner(&mut quotients, points, coefficient));
        kernel.dot(&quotients, residues)
    };
    reversed(&tree.modulus[1..].iter().rev().map(&mut step).collect::<Vec<_>>())
}
