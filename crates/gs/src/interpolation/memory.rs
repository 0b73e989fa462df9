//! An upper estimate of the memory of one interpolation and its root finding.
//!
//! `cargo xtask memory` checks it against real decodes. It leaves room for the allocator, and does
//! not depend on the threads, since results must not.

use lpdec_field::ring::EXPANDED_ROWS;

use super::Interpolation;
use super::divide::{LEAST_BLOCKS, TABLE_BYTES};
use crate::counting::degree_bound;

/// The lists of each point, and its share of the trees over all of them.
const POINT_BYTES: f64 = 512.0;
const POINT_LANES: f64 = 64.0;

/// The lanes for each constraint while the roots are lifted, if that takes all of Q.
const WHOLE_LANES: f64 = 14.0;

/// The lanes for each constraint that re-encoding keeps.
const KEPT_LANES: f64 = 2.0;

/// The bases that dividing holds at once. Re-encoded words take fewer, where roots of unity let
/// their products go without chunks.
const BASES: f64 = 7.0;
const REENCODED_BASES: f64 = 5.0;

/// The most matrix products of one word that are in progress at once.
const PRODUCTS_AT_ONCE: f64 = 40.0;

/// What the estimate knows of a code and its kernel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Footprint {
    pub(super) n: usize,
    pub(super) k: usize,
    /// The bytes of a lane.
    pub(super) lane: usize,
    /// As [`Kernel::PLANE_BYTES`](lpdec_field::kernel::Kernel::PLANE_BYTES).
    pub(super) plane_bytes: (usize, usize),
    /// The most points of a number-theoretic transform.
    pub(super) roots_of_unity: usize,
    /// The share of the constraints past which they are re-encoded.
    pub(super) reencoded_share: f64,
}

impl Footprint {
    /// For any multiplicities with this many `constraints`.
    pub(super) fn bytes(&self, constraints: u64, method: Interpolation) -> u64 {
        self.with_points_left(constraints, self.n, method)
    }

    /// Where no point has two symbols, re-encoding takes the k heaviest of them, which hold at least
    /// their share of the constraints.
    pub(super) fn bytes_with_single_symbols(&self, constraints: u64, method: Interpolation) -> u64 {
        let is_certain =
            method == Interpolation::Fast && self.k as f64 > self.reencoded_share * self.n as f64;
        let left = if is_certain { self.n.saturating_sub(self.k) } else { self.n };
        self.with_points_left(constraints, left, method)
    }

    /// If `left` of the points, with at most their share of the constraints, are not re-encoded.
    fn with_points_left(&self, constraints: u64, left: usize, method: Interpolation) -> u64 {
        let (lane, n) = (self.lane as f64, self.n as f64);
        let vectors = degree_bound(constraints, self.k).1 as f64 + 1.0;
        let (all, points) = (constraints as f64, left as f64);
        let constraints = all * points / n.max(1.0);
        // The residuals are this large, and so is a whole basis.
        let basis = vectors * (constraints + vectors) * lane;
        let working = match method {
            Interpolation::Fast => {
                // With enough threads, each level of the recursion has an expansion in progress.
                let orders = constraints.min((2.0 * constraints * points).sqrt());
                let expansions =
                    3.0 + (orders / (LEAST_BLOCKS * EXPANDED_ROWS) as f64).log2().max(0.0);
                let tiles =
                    orders.min(expansions * EXPANDED_ROWS as f64) * vectors * vectors * lane;
                let tables = (2.0 * TABLE_BYTES as f64).min(4.0 * all * all * lane);
                let (each, ratio) = (self.plane_bytes.0 as f64, self.plane_bytes.1 as f64);
                let planes = PRODUCTS_AT_ONCE
                    * each.min(ratio * basis.max(all * lane) / LEAST_BLOCKS as f64);
                let has_roots = constraints / vectors <= self.roots_of_unity as f64;
                let bases = if left < self.n && has_roots { REENCODED_BASES } else { BASES };
                let dividing = bases * basis + tiles + KEPT_LANES * all * lane;
                dividing.max(3.0 * basis + WHOLE_LANES * all * lane) + tables + planes
            }
            Interpolation::Iterative => 4.0 * basis,
        };
        (working + all.min(n) * (POINT_BYTES + POINT_LANES * lane) + f64::from(1 << 20)) as u64
    }
}
