//! What a decode costs, and how much the limits allow.

use std::fmt;

use crate::counting::degree_bound;

/// The default limit on the work of a list within a radius, and of soft decoding.
pub const DEFAULT_MAX_WORK: f64 = 5e10;

/// The default limit on the nodes of an enumeration within a radius: tens of seconds.
pub const DEFAULT_MAX_NODES: f64 = 4e9;

/// The default limit on nodes without a radius. Pure noise takes every step of the search, and the
/// last step is a sixth of this, so that it ends within about a second.
pub(crate) const STEPPED_NODES: f64 = 4e8;

/// The most codewords that exhaustive search goes through.
pub(crate) const MAX_CODEWORDS: u64 = 1 << 24;

/// The default limit on memory: 4 GiB.
pub const DEFAULT_MAX_MEMORY: u64 = 4 << 30;

/// No limit lifts the list bound above this. The work there, at least 2·10^15, would take weeks,
/// and the search for multiplicities stays quick below it.
const MAX_LIST_BOUND: u64 = 1 << 13;

/// The most candidates for k = 1, whatever the limits.
const MAX_CONSTANTS: u64 = 1 << 22;

/// The size of one interpolation. It is known beforehand, and all but the memory is the same on
/// every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cost {
    pub(crate) constraints: u64,
    pub(crate) list_bound: u64,
    pub(crate) work: f64,
    pub(crate) memory: u64,
}

impl Cost {
    /// The cost of `constraints` for a code of length `n` and dimension `k`.
    pub(crate) fn new(constraints: u64, n: usize, k: usize, memory: u64) -> Self {
        let list_bound: u64 = degree_bound(constraints, k).1;
        let each: f64 = if k == 1 { n as f64 } else { (list_bound as f64 + 1.0).powi(2) };
        Self { constraints, list_bound, work: each * constraints as f64, memory }
    }

    /// The number C of linear constraints on Q(x, y).
    #[must_use]
    pub fn constraints(&self) -> u64 {
        self.constraints
    }

    /// The y-degree L of Q, which no list exceeds.
    #[must_use]
    pub fn list_bound(&self) -> u64 {
        self.list_bound
    }

    /// (L + 1)²·C. Where candidates are tried one by one, as for k = 1 and in exhaustive search, it
    /// is n times their number.
    #[must_use]
    pub fn work(&self) -> f64 {
        self.work
    }

    /// An upper estimate of the bytes in use at the peak.
    #[must_use]
    pub fn memory(&self) -> u64 {
        self.memory
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { constraints, work, memory, .. } = self;
        write!(formatter, "{constraints} constraints, a work of {work:.1e} and {}", Bytes(*memory))
    }
}

/// Displays a number of bytes in the unit that suits it.
pub(crate) struct Bytes(pub(crate) u64);

impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power: u32 = (self.0.max(1).ilog2() / 10).min(4);
        let amount: f64 = self.0 as f64 / 1024_f64.powi(power as i32);
        let unit: &str = ["bytes", "KiB", "MiB", "GiB", "TiB"][power as usize];
        write!(formatter, "{} {unit}", (amount * 10.0).round() / 10.0)
    }
}

/// The most constraints that `fit`, for the dimension `k`.
pub(crate) fn most_constraints(k: usize, fit: &dyn Fn(u64) -> bool) -> u64 {
    let ceiling: u64 =
        if k == 1 { MAX_CONSTANTS } else { (k as u64 - 1) * MAX_LIST_BOUND.pow(2) / 2 };
    let (mut fits, mut exceeds): (u64, u64) = (0, ceiling + 1);
    while fits + 1 < exceeds {
        let middle: u64 = (2 * fits + 1).min(fits.midpoint(exceeds));
        *(if fit(middle) { &mut fits } else { &mut exceeds }) = middle;
    }
    fits
}
