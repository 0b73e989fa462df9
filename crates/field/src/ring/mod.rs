//! Polynomials and polynomial matrices on a [`Kernel`].
//!
//! A polynomial is a slice of lanes, constant term first. Everything here reduces to the kernel's
//! sweeps and its matrix product.

mod banded;
mod convolution;
mod cyclic;
mod division;
mod horner;
mod matrix;
mod multipoint;
mod ntt;
mod parallel;
mod plan;
mod product;
mod roots;
mod taylor;
mod tree;
mod vandermonde;

use std::collections::HashMap;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, OnceLock};

pub use banded::Banded;
pub use matrix::PolyMatrix;
pub use multipoint::Multipoint;
pub use parallel::Task;
pub use taylor::{EXPANDED_ROWS, Site};
use tree::Tree;

use crate::kernel::{Kernel, Sweep};

/// The sizes at which one method takes over from another.
#[derive(Clone, Copy, Debug)]
struct Cutoffs {
    /// Whether products go by their estimated cost, or through small transforms wherever they can.
    by_cost: bool,
    /// The most points that a dense transform has.
    dense_points: usize,
    /// The greatest degree of a leaf of a product tree.
    leaf_degree: usize,
    /// The length past which a matrix is expanded down a remainder tree, given roots of unity.
    tree_length: usize,
    /// The length of a quotient or of a series past which Newton's iteration computes it.
    newton_length: usize,
    /// The greatest field in which roots are found by evaluating everywhere.
    scanned_field: u64,
    /// The cycles below which handing half of a task to another thread costs more than it saves.
    grain: f64,
}

impl Cutoffs {
    /// Chosen with the `polynomials` and `decode` benchmarks.
    fn tuned<K: Kernel>() -> Self {
        let vector: bool = K::COSTS.width > 1;
        Self {
            by_cost: true,
            dense_points: 256,
            leaf_degree: if vector { 128 } else { 64 },
            tree_length: if vector { 64 * K::COSTS.width } else { 256 },
            newton_length: if vector { 256 } else { 64 },
            scanned_field: 2048,
            grain: 150_000.0,
        }
    }

    const LOWERED: Self = Self {
        by_cost: false,
        dense_points: 6,
        leaf_degree: 4,
        tree_length: 1,
        newton_length: 2,
        scanned_field: 2,
        grain: 1000.0,
    };
}

/// F_q\[x\] on a kernel, with the tables of its transforms. Each is built when first needed.
#[derive(Debug)]
pub struct Ring<K: Kernel> {
    kernel: K,
    cutoffs: Cutoffs,
    /// q, or `u64::MAX` for a wider field.
    size: u64,
    /// The exponent of the largest power of two that divides q − 1 and has a transform.
    two_adicity: u32,
    /// The long tasks in progress.
    tasks: AtomicUsize,
    plans: Mutex<HashMap<plan::Shape, Arc<plan::Plan>>>,
    /// By the logarithm of the size.
    twiddles: Vec<OnceLock<ntt::Twiddles<K::Lane>>>,
    twists: Vec<OnceLock<cyclic::Twists<K::Lane>>>,
    /// By half the size.
    vandermondes: OnceLock<Vec<OnceLock<vandermonde::Tables<K::Lane>>>>,
}

impl<K: Kernel> Ring<K> {
    /// The polynomials on `kernel`.
    pub fn new(kernel: K) -> Self {
        let q = kernel.modulus();
        let two_adicity: u32 = (&q - 1_u8).trailing_zeros().unwrap_or(0).min(30) as u32;
        Self {
            kernel,
            cutoffs: Cutoffs::tuned::<K>(),
            size: u64::try_from(&q).unwrap_or(u64::MAX),
            two_adicity,
            tasks: AtomicUsize::new(0),
            plans: Mutex::default(),
            twiddles: (0..=two_adicity).map(|_| OnceLock::new()).collect(),
            twists: (0..=two_adicity).map(|_| OnceLock::new()).collect(),
            vandermondes: OnceLock::new(),
        }
    }

    /// A ring that sends even tiny inputs through every fast method, so that tests reach them.
    pub fn with_lowered_cutoffs(kernel: K) -> Self {
        Self { cutoffs: Cutoffs::LOWERED, ..Self::new(kernel) }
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
    pub fn times_linear(&self, a: &[K::Lane], root: K::Lane) -> Vec<K::Lane> {
        let mut product: Vec<K::Lane> = [&[self.kernel.zero()], a].concat();
        self.add_scaled(&mut product, self.kernel.neg(root), a);
        product
    }

    /// The inverses of nonzero lanes, for one inversion and three products each.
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
