//! The arithmetic that every fast algorithm is written against.
//!
//! A [`Kernel`] holds elements in *lanes*: the narrowest form that its modulus allows. It offers
//! scalar arithmetic, sweeps over slices ([`Sweep`]) and the matrix product.
//!
//! | Modulus | Kernel | Lane |
//! | --- | --- | --- |
//! | odd, below 2^15 | [`Lane16`] | 16 bits, vectorised |
//! | below 2^31 | [`Lane32`] | 32 bits, vectorised |
//! | 2, or below 2^64 | [`Lane64`] | 64 bits, with 192-bit sums |
//! | of 193 to 256 bits | [`Lane256`] | 256 bits, with 576-bit sums |
//! | any other | [`Wide`] | the arkworks element |
//!
//! Shapes are asserted, not reported: callers are this workspace's own algorithms.

/// A loop that is certain to be unrolled. One that is left would move its arrays out of registers.
macro_rules! unrolled {
    ($index:ident in [$($value:literal)*] below $bound:expr, $body:expr) => {{$(
        if const { $value < $bound } {
            // The remainder keeps the branches that are never taken within bounds too.
            let $index: usize = const { $value % ($bound) };
            $body;
        }
    )*}};
}

mod dot_product;
pub mod heap;
mod lane256;
mod lane64;
mod montgomery;
mod sweep;
mod vectorised;
mod view;
mod wide;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::fmt::Debug;
use std::hash::Hash;

pub use lane64::Lane64;
pub use lane256::Lane256;
pub(crate) use montgomery::word_inverse;
pub use montgomery::{Lane16, Lane32};
use num_bigint::BigUint;
pub use sweep::Sweep;
pub use vectorised::vectorised;
pub use view::{Job, Mode, View, transpose};
pub use wide::Wide;

use crate::{Field, Prime};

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

/// A prime field on lanes. Every lane that goes in or comes out is fully reduced.
pub trait Kernel: Clone + Debug + Send + Sync + 'static {
    /// An element in this kernel's own form.
    type Lane: Copy + Eq + Hash + Debug + Send + Sync + 'static;

    /// What its operations cost.
    const COSTS: Costs;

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
    fn sweep(&self, mut sweep: Sweep<'_, Self::Lane>) {
        sweep::portable(self, &mut sweep);
    }

    /// A matrix times a vector: `out[i]` is the dot product of row i with `vector`.
    fn dots(&self, out: &mut [Self::Lane], matrix: View<'_, Self::Lane>, vector: &[Self::Lane]) {
        assert!(out.len() == matrix.rows && vector.len() == matrix.columns, "the shapes agree");
        out.iter_mut().enumerate().for_each(|(i, out)| *out = self.dot(matrix.row(i), vector));
    }

    /// Multiplies each job's left matrix by as many leading rows of `right` as it has columns.
    fn products(&self, jobs: &mut [Job<'_, Self::Lane>], right: View<'_, Self::Lane>, mode: Mode) {
        dot_product::products(self, jobs, &right, mode);
    }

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

/// The narrowest kernel for a field below 2^64.
#[derive(Clone, Debug)]
pub enum Narrowest {
    /// An odd modulus below 2^15.
    Lane16(Lane16),
    /// A modulus below 2^31.
    Lane32(Lane32),
    /// Any other: 2 has no Montgomery form.
    Lane64(Lane64),
}

impl Narrowest {
    /// The kernel of a field whose modulus is below 2^64.
    pub fn of<F: Field>(field: &F) -> Self {
        let q: u64 = field.modulus_u64().expect("only wide fields lack a word-size modulus");
        let prime = Prime::trusted(q, field.simd());
        match q {
            3..0x8000 => Self::Lane16(Lane16::new(prime)),
            0x8000..0x8000_0000 => Self::Lane32(Lane32::new(prime)),
            _ => Self::Lane64(Lane64::new(prime)),
        }
    }
}

/// Evaluates `$body` with `$kernel` bound to the kernel of `$field`, a reference to a `$type`.
#[doc(hidden)]
#[macro_export]
macro_rules! with_kernel {
    ($type:ty, $field:expr, |$kernel:ident| $body:expr) => {
        // The condition is a constant, so that only the kernels a field can use are compiled for it.
        if const { <$type as $crate::Field>::WORDS == 4 } {
            let $kernel = $crate::kernel::Lane256::new::<$type>($field);
            $body
        } else if <$type as $crate::Field>::WIDE {
            let $kernel = $crate::kernel::Wide::<$type>::new($field);
            $body
        } else {
            match $crate::kernel::Narrowest::of($field) {
                $crate::kernel::Narrowest::Lane16($kernel) => $body,
                $crate::kernel::Narrowest::Lane32($kernel) => $body,
                $crate::kernel::Narrowest::Lane64($kernel) => $body,
            }
        }
    };
}
