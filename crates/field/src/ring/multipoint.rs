//! Evaluation and interpolation of one polynomial at many distinct points.

use std::sync::OnceLock;

use super::tree::Tree;
use super::{Ring, Site};
use crate::kernel::Kernel;

/// Distinct points, with their product tree and barycentric weights once those are needed.
#[derive(Debug)]
pub struct Multipoint<K: Kernel> {
    points: Vec<K::Lane>,
    tree: OnceLock<Tree<K::Lane>>,
    weights: OnceLock<Vec<K::Lane>>,
}

impl<K: Kernel> Multipoint<K> {
    /// For distinct `points`.
    pub fn new(points: Vec<K::Lane>) -> Self {
        Self { points, tree: OnceLock::new(), weights: OnceLock::new() }
    }

    fn tree(&self, ring: &Ring<K>) -> &Tree<K::Lane> {
        cached(&self.tree, || {
            let sites = self.points.iter().map(|&point| Site { point, orders: 1 });
            ring.tree(&sites.collect::<Vec<Site<K::Lane>>>())
        })
    }

    /// The value of `a` at each point.
    pub fn evaluate(&self, ring: &Ring<K>, a: &[K::Lane]) -> Vec<K::Lane> {
        // Horner's rule fills its registers with points, while a tree has only one polynomial for them.
        let advantage: usize = if K::COSTS.width > 1 { 3 } else { 1 };
        if !ring.needs_tree(a.len().min(self.points.len()) / advantage) {
            return ring.horner(a, &self.points);
        }
        let mut values: Vec<K::Lane> = ring.kernel().zeros(self.points.len());
        ring.reduce_down(self.tree(ring), (a, 1), &mut values, &|leaf, values, scaled| {
            let remainder: &[K::Lane] = &ring.mul(scaled, &leaf.modulus)[values.len()..];
            values.copy_from_slice(&ring.horner(remainder, &self.points[leaf.sites.clone()]));
            true
        });
        values
    }

    /// 1/∏_{j≠i}(x_i − x_j), for each i.
    pub fn weights(&self, ring: &Ring<K>) -> &[K::Lane] {
        let slopes = || self.evaluate(ring, &ring.derivative(&self.tree(ring).modulus));
        cached(&self.weights, || ring.invert_all(&slopes())).as_slice()
    }

    /// One coefficient for each of the `values`.
    pub fn interpolate(&self, ring: &Ring<K>, values: &[K::Lane]) -> Vec<K::Lane> {
        let residues =
            values.iter().zip(self.weights(ring)).map(|(&y, &w)| ring.kernel().mul(y, w));
        self.numerator(ring, self.tree(ring), &residues.collect::<Vec<K::Lane>>())
    }

    /// The numerator of Σ residue_i/(x − x_i) over the sites of `tree`.
    fn numerator(
        &self,
        ring: &Ring<K>,
        tree: &Tree<K::Lane>,
        residues: &[K::Lane],
    ) -> Vec<K::Lane> {
        let one: K::Lane = ring.kernel().one();
        if let Some([left, right]) = tree.children.as_deref() {
            let mut sum: Vec<K::Lane> =
                ring.mul(&self.numerator(ring, left, residues), &right.modulus);
            ring.add_scaled(
                &mut sum,
                one,
                &ring.mul(&self.numerator(ring, right, residues), &left.modulus),
            );
            return sum;
        }
        let (mut numerator, mut denominator) = (Vec::new(), vec![one]);
        for i in tree.sites.clone() {
            numerator = ring.times_linear(&numerator, self.points[i]);
            ring.add_scaled(&mut numerator, residues[i], &denominator);
            denominator = ring.times_linear(&denominator, self.points[i]);
        }
        numerator
    }
}

/// Like `get_or_init`, but holds no lock while it builds: a thread that waits inside rayon can pick
/// up a task that asks for the same value.
fn cached<T>(cell: &OnceLock<T>, build: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value: T = build();
        cell.get_or_init(|| value)
    })
}
