//! The sizes at which one method takes over from another.

use crate::kernel::Kernel;

/// The sizes at which one method takes over from another.
#[derive(Clone, Copy, Debug)]
pub struct Cutoffs {
    /// The cycles that a product is taken to cost for setting a transform up: its buffers, and the
    /// plan itself.
    pub transform_overhead: f64,
    /// What the estimated cycles of the schoolbook methods are multiplied by: of a product of
    /// polynomials, and of an expansion that ignores cosets.
    pub schoolbook_weight: f64,
    /// The most points that a number-theoretic transform has, as a power of two.
    pub ntt_layers: u32,
    /// The length from which the rows of a matrix are sorted into bands. A shorter one gains less
    /// than finding their lengths costs.
    pub banded_length: usize,
    /// The most points that a dense transform has.
    pub dense_points: usize,
    /// The greatest degree of a leaf of a product tree.
    pub leaf_degree: usize,
    /// The length past which a matrix is expanded down a remainder tree, given roots of unity.
    pub tree_length: usize,
    /// The length of a quotient or of a series past which Newton's iteration computes it.
    pub newton_length: usize,
    /// The greatest field in which roots are found by evaluating everywhere.
    pub scanned_field: u64,
    /// The cycles below which handing half of a task to another thread costs more than it saves.
    pub grain: f64,
}

impl Cutoffs {
    /// Chosen with the `polynomials` and `decode` benchmarks.
    pub fn tuned<K: Kernel>() -> Self {
        let vector: bool = K::COSTS.width > 1;
        Self {
            transform_overhead: 1500.0,
            schoolbook_weight: 1.0,
            ntt_layers: 30,
            banded_length: 24,
            dense_points: 256,
            leaf_degree: if vector { 128 } else { 64 },
            tree_length: if vector {
                64 * K::COSTS.width
            } else if K::COSTS.planes.is_some() {
                1024
            } else {
                256
            },
            newton_length: if vector { 256 } else { 64 },
            scanned_field: 2048,
            grain: 150_000.0,
        }
    }

    /// Sends even tiny inputs through every fast method, so that tests reach them.
    pub const LOWERED: Self = Self {
        transform_overhead: 0.0,
        schoolbook_weight: 1e6,
        ntt_layers: 30,
        banded_length: 0,
        dense_points: 6,
        leaf_degree: 4,
        tree_length: 1,
        newton_length: 2,
        scanned_field: 2,
        grain: 1000.0,
    };
}
