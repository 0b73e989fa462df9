//! What every kernel offers.

use std::fmt::Debug;
use std::hash::Hash;

use num_bigint::BigUint;

use super::{Costs, Job, Mode, Sweep, View};
use crate::Field;

/// A prime field on lanes. Every lane that goes in or comes out is fully reduced.
pub trait Kernel: Clone + Debug + Send + Sync + 'static {
    /// An element in this kernel's own form.
    type Lane: Copy + Eq + Hash + Debug + Send + Sync + 'static;

    /// What its operations cost.
    const COSTS: Costs;

    /// The most bytes that one call of [`Self::products`] allocates for planes of floats, and about
    /// how many of them for each byte of its factors.
    const PLANE_BYTES: (usize, usize) = (0, 0);

    /// The modulus q.
    fn modulus(&self) -> BigUint;
    /// The lane of `value` mod q.
    fn lane(&self, value: u64) -> Self::Lane;
    /// 0.
    fn zero(&self) -> Self::Lane;
    /// 1.
    fn one(&self) -> Self::Lane;
    /// a + b.
    fn add(&self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    /// a − b.
    fn sub(&self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    /// a·b.
    fn mul(&self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    /// 1/a, or 0 for a = 0.
    fn inv(&self, a: Self::Lane) -> Self::Lane;
    /// Σ a_i·b_i, over slices of one length.
    fn dot(&self, a: &[Self::Lane], b: &[Self::Lane]) -> Self::Lane;

    /// −a.
    #[inline]
    fn neg(&self, a: Self::Lane) -> Self::Lane {
        self.sub(self.zero(), a)
    }

    /// `len` zeros.
    fn zeros(&self, len: usize) -> Vec<Self::Lane> {
        vec![self.zero(); len]
    }

    /// The same kernel with the tables that repay themselves over many operations.
    #[must_use]
    fn with_tables(self) -> Self {
        self
    }

    /// Runs one pass over slices.
    fn sweep(&self, sweep: Sweep<'_, Self::Lane>);

    /// A matrix times a vector: `out[i]` is the dot product of row i with `vector`.
    fn dots(&self, out: &mut [Self::Lane], matrix: View<'_, Self::Lane>, vector: &[Self::Lane]) {
        assert!(out.len() == matrix.rows && vector.len() == matrix.columns, "the shapes agree");
        out.iter_mut().enumerate().for_each(|(i, out)| *out = self.dot(matrix.row(i), vector));
    }

    /// The value of a polynomial at each point, if the kernel has a short cut for these points.
    fn evaluate(
        &self,
        _polynomial: &[Self::Lane],
        _points: &[Self::Lane],
    ) -> Option<Vec<Self::Lane>> {
        None
    }

    /// Multiplies each job's left matrix by as many leading rows of `right` as it has columns.
    fn products(&self, jobs: &mut [Job<'_, Self::Lane>], right: View<'_, Self::Lane>, mode: Mode);

    /// One matrix product, into rows of `out` that lie `stride` apart.
    #[inline]
    fn product(
        &self,
        out: &mut [Self::Lane],
        stride: usize,
        left: View<'_, Self::Lane>,
        right: View<'_, Self::Lane>,
        mode: Mode,
    ) {
        self.products(&mut [Job { out, stride, left }], right, mode);
    }
}

/// A kernel that computes in the field `F`.
pub trait KernelOf<F: Field>: Kernel {
    /// The lane of an element.
    fn import(&self, field: &F, element: F::Element) -> Self::Lane;
    /// The element of a lane.
    fn export(&self, field: &F, lane: Self::Lane) -> F::Element;

    /// The lanes of some elements.
    fn import_all(&self, field: &F, elements: &[F::Element]) -> Vec<Self::Lane> {
        elements.iter().map(|&element| self.import(field, element)).collect()
    }

    /// The elements of some lanes.
    fn export_all(&self, field: &F, lanes: &[Self::Lane]) -> Vec<F::Element> {
        lanes.iter().map(|&lane| self.export(field, lane)).collect()
    }
}

/// A kernel for a modulus below 2^64.
pub trait WordKernel: Kernel {
    /// The representative of a lane in `0..q`.
    fn value(&self, lane: Self::Lane) -> u64;
}

impl<F: Field, K: WordKernel> KernelOf<F> for K {
    #[inline]
    fn import(&self, field: &F, element: F::Element) -> K::Lane {
        self.lane(field.to_u64(element).expect("a word-size field has word-size elements"))
    }

    #[inline]
    fn export(&self, field: &F, lane: K::Lane) -> F::Element {
        field.element(self.value(lane))
    }
}
