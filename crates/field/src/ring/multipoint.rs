//! Evaluation and interpolation of one polynomial at many distinct points.

use std::sync::OnceLock;

use super::tree::Tree;
use super::{Ring, Site};
use crate::kernel::Kernel;

/// Distinct points, with their product tree and barycentric weights once those are needed.
#[derive(Debug)]
pub(crate) struct Multipoint<K: Kernel> {
    ring: Ring<K>,
    points: Vec<K::Lane>,
    tree: OnceLock<Tree<K::Lane>>,
    weights: OnceLock<Vec<K::Lane>>,
}

impl<K: Kernel> Multipoint<K> {
    pub(crate) fn new(ring: Ring<K>, points: Vec<K::Lane>) -> Self {
        Self { ring, points, tree: OnceLock::new(), weights: OnceLock::new() }
    }

    pub(crate) fn kernel(&self) -> &K {
        self.ring.kernel()
    }

    fn tree(&self) -> &Tree<K::Lane> {
        cached(&self.tree, || {
            let sites = self.points.iter().map(|&point| Site { point, orders: 1 });
            self.ring.tree(&sites.collect::<Vec<Site<K::Lane>>>())
        })
    }

    pub(crate) fn evaluate(&self, a: &[K::Lane]) -> Vec<K::Lane> {
        if !self.ring.needs_tree(a.len().min(self.points.len())) {
            return self.ring.horner(a, &self.points);
        }
        let mut values: Vec<K::Lane> = self.kernel().zeros(self.points.len());
        self.ring.reduce_down(self.tree(), (a, 1), &mut values, &|leaf, values, scaled| {
            let remainder: &[K::Lane] = &self.ring.mul(scaled, &leaf.modulus)[values.len()..];
            values.copy_from_slice(&self.ring.horner(remainder, &self.points[leaf.sites.clone()]));
            true
        });
        values
    }

    /// 1/∏_{j≠i}(x_i − x_j), for each i.
    pub(crate) fn weights(&self) -> &[K::Lane] {
        let slopes = || self.evaluate(&self.ring.derivative(&self.tree().modulus));
        cached(&self.weights, || self.ring.invert_all(&slopes())).as_slice()
    }

    /// One coefficient for each of the `values`.
    pub(crate) fn interpolate(&self, values: &[K::Lane]) -> Vec<K::Lane> {
        let residues = values.iter().zip(self.weights()).map(|(&y, &w)| self.kernel().mul(y, w));
        self.numerator(self.tree(), &residues.collect::<Vec<K::Lane>>())
    }

    /// The numerator of Σ residue_i/(x − x_i) over the sites of `tree`.
    fn numerator(&self, tree: &Tree<K::Lane>, residues: &[K::Lane]) -> Vec<K::Lane> {
        let (ring, one) = (&self.ring, self.kernel().one());
        if let Some([left, right]) = tree.children.as_deref() {
            let mut sum: Vec<K::Lane> = ring.mul(&self.numerator(left, residues), &right.modulus);
            ring.add_scaled(
                &mut sum,
                one,
                &ring.mul(&self.numerator(right, residues), &left.modulus),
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
