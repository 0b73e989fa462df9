//! The choices of an interpolation that only affect its speed.

use lpdec_field::kernel::Kernel;
use lpdec_field::ring::Cutoffs;

/// They come from the `interpolation` benchmark. Not part of the stable interface.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Those of the polynomial arithmetic.
    pub cutoffs: Cutoffs,
    /// The most constraints that a leaf of several points has, as a + b·(L + 1).
    pub leaf: (usize, usize),
    /// The share of the constraints past which re-encoding repays its own work.
    pub reencoded_share: f64,
    /// The blocks at the top, unless they go by L and the threads.
    pub blocks: Option<usize>,
}

impl Tuning {
    pub(super) fn of<K: Kernel>() -> Self {
        // Wider registers make the long rows of a leaf cheaper.
        let leaf = if K::COSTS.width > 1 { (8 * K::COSTS.width, 8) } else { (16, 8) };
        Self { cutoffs: Cutoffs::tuned::<K>(), leaf, reencoded_share: 0.1, blocks: None }
    }
}
