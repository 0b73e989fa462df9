//! The kernel for any other modulus above 2^64, on the field's own arithmetic.

use num_bigint::BigUint;

use super::{Costs, Job, Kernel, KernelOf, Mode, Sweep, View, dot_product, pack};
use crate::Field;

/// A field as its own kernel.
#[derive(Clone, Debug)]
pub struct Wide<F>(F);

impl<F: Field> Wide<F> {
    /// The kernel of `field`.
    pub fn new(field: &F) -> Self {
        Self(field.clone())
    }
}

impl<F: Field> KernelOf<F> for Wide<F> {
    fn import(&self, _: &F, element: F::Element) -> F::Element {
        element
    }

    fn export(&self, _: &F, lane: F::Element) -> F::Element {
        lane
    }
}

impl<F: Field> Kernel for Wide<F> {
    type Lane = F::Element;
    const COSTS: Costs =
        Costs { width: 1, multiply_add: 100.0, reduction: 10.0, butterfly: 110.0, planes: None };

    fn modulus(&self) -> BigUint {
        self.0.modulus()
    }

    fn lane(&self, value: u64) -> F::Element {
        self.0.element(value)
    }

    #[inline]
    fn zero(&self) -> F::Element {
        self.0.zero()
    }

    #[inline]
    fn one(&self) -> F::Element {
        self.0.one()
    }

    #[inline]
    fn add(&self, a: F::Element, b: F::Element) -> F::Element {
        self.0.add(a, b)
    }

    #[inline]
    fn sub(&self, a: F::Element, b: F::Element) -> F::Element {
        self.0.sub(a, b)
    }

    #[inline]
    fn mul(&self, a: F::Element, b: F::Element) -> F::Element {
        self.0.mul(a, b)
    }

    fn inv(&self, a: F::Element) -> F::Element {
        self.0.inv(a).unwrap_or(a)
    }

    #[inline]
    fn dot(&self, a: &[F::Element], b: &[F::Element]) -> F::Element {
        a.iter().zip(b).fold(self.zero(), |sum, (&x, &y)| self.add(sum, self.mul(x, y)))
    }

    fn sweep(&self, mut sweep: Sweep<'_, F::Element>) {
        pack::by_lane(self, &mut sweep);
    }

    fn products(&self, jobs: &mut [Job<'_, F::Element>], right: View<'_, F::Element>, mode: Mode) {
        dot_product::products(self, jobs, &right, mode);
    }
}
