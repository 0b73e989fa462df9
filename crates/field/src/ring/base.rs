//! The ring with its tables, and the operations that take one pass.

use std::collections::HashMap;
use std::fmt;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex};

use super::Cutoffs;
use super::shape::{ProductPlan, Shape};
use crate::Lazy;
use crate::kernel::{Kernel, Sweep};

/// A point, and how many Taylor coefficients are wanted there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site<L> {
    /// The point.
    pub point: L,
    /// The number of coefficients.
    pub orders: usize,
}

/// The constants of a number-theoretic transform.
pub(super) struct Twiddles<L> {
    /// w_j and 1/w_j, where w_j is a root of unity to the power of j with its bits reversed.
    pub(super) pairs: Vec<(L, L)>,
    pub(super) size_inverse: L,
}

/// θ^t and θ^−t, for each t and then each row of the square of a cyclic product.
pub(super) type Twists<L> = [Vec<L>; 2];

/// The square tables of a dense transform, for the even coefficients and for the odd ones.
pub(super) struct Vandermonde<L> {
    /// Row i holds the even, or the odd, powers of i + 1.
    pub(super) forward: [Vec<L>; 2],
    /// Half the inverses of those.
    pub(super) backward: [Vec<L>; 2],
}

/// F_q\[x\] on a kernel, with the tables of its transforms. Each is built when first needed.
pub struct Ring<K: Kernel> {
    pub(super) kernel: K,
    pub(super) cutoffs: Cutoffs,
    /// q, or `u64::MAX` for a wider field.
    pub(super) size: u64,
    /// The exponent of the largest power of two that divides q − 1 and has a transform.
    pub(super) two_adicity: u32,
    /// The long tasks in progress.
    pub(super) tasks: AtomicUsize,
    pub(super) plans: Mutex<HashMap<Shape, Arc<ProductPlan>>>,
    /// By the logarithm of the size.
    pub(super) twiddles: Vec<Lazy<Twiddles<K::Lane>>>,
    pub(super) twists: Vec<Lazy<Twists<K::Lane>>>,
    /// By half the size.
    pub(super) vandermondes: Lazy<Vec<Lazy<Vandermonde<K::Lane>>>>,
}

impl<K: Kernel> fmt::Debug for Ring<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Ring").field("kernel", &self.kernel).finish_non_exhaustive()
    }
}

impl<K: Kernel> Ring<K> {
    /// The polynomials on `kernel`.
    pub fn new(kernel: K) -> Self {
        Self::with_cutoffs(kernel, Cutoffs::tuned::<K>())
    }

    /// The same with other cut-offs, which change nothing but the speed.
    #[inline(never)]
    pub fn with_cutoffs(kernel: K, cutoffs: Cutoffs) -> Self {
        let q = kernel.modulus();
        let two_adicity =
            ((&q - 1_u8).trailing_zeros().unwrap_or(0) as u32).min(cutoffs.ntt_layers);
        Self {
            kernel,
            cutoffs,
            size: u64::try_from(&q).unwrap_or(u64::MAX),
            two_adicity,
            tasks: AtomicUsize::new(0),
            plans: Mutex::default(),
            twiddles: (0..=two_adicity).map(|_| Lazy::default()).collect(),
            twists: (0..=two_adicity).map(|_| Lazy::default()).collect(),
            vandermondes: Lazy::default(),
        }
    }

    /// A ring that sends even tiny inputs through every fast method, so that tests reach them.
    pub fn with_lowered_cutoffs(kernel: K) -> Self {
        Self::with_cutoffs(kernel, Cutoffs::LOWERED)
    }

    /// The kernel.
    #[inline]
    pub fn kernel(&self) -> &K {
        &self.kernel
    }

    /// Drops the zeros at the top of `a`.
    pub fn trim(&self, a: &mut Vec<K::Lane>) {
        a.truncate(self.trimmed(a).len());
    }

    /// `a` without the zeros at its top.
    pub fn trimmed<'a>(&self, a: &'a [K::Lane]) -> &'a [K::Lane] {
        &a[..a.iter().rposition(|&c| c != self.kernel.zero()).map_or(0, |top| top + 1)]
    }

    /// a += c·b, growing `a` as needed.
    pub fn add_scaled(&self, a: &mut Vec<K::Lane>, c: K::Lane, b: &[K::Lane]) {
        a.resize(a.len().max(b.len()), self.kernel.zero());
        self.kernel.sweep(Sweep::AddScaled(&mut a[..b.len()], c, b));
    }

    /// (x − root)·a.
    #[inline(never)]
    pub fn times_linear(&self, a: &[K::Lane], root: K::Lane) -> Vec<K::Lane> {
        let mut product: Vec<K::Lane> = [&[self.kernel.zero()], a].concat();
        self.add_scaled(&mut product, self.kernel.neg(root), a);
        product
    }

    /// The inverses of nonzero lanes, for one inversion and three products each.
    #[inline(never)]
    pub fn invert_all(&self, lanes: &[K::Lane]) -> Vec<K::Lane> {
        let kernel: &K = &self.kernel;
        let mut inverses: Vec<K::Lane> = Vec::with_capacity(lanes.len());
        let mut running: K::Lane = kernel.one();
        for &lane in lanes {
            inverses.push(running);
            running = kernel.mul(running, lane);
        }
        running = kernel.inv(running);
        for (inverse, &lane) in inverses.iter_mut().zip(lanes).rev() {
            (*inverse, running) = (kernel.mul(*inverse, running), kernel.mul(running, lane));
        }
        inverses
    }
}
