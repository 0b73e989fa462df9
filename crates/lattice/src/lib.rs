#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

// | File | Job | Part of the proof |
// | --- | --- | --- |
// | `lattice.rs` | The public interface, which measures each point exactly | yes |
// | `basis.rs` | A checked basis, and the way from a target to the points near it | yes |
// | `geometry.rs` | The check of a basis, and the bound on rounding | yes |
// | `enumeration.rs` | Every point of a ball | yes |
// | `integers.rs`, `floats.rs` | Exact and rounded vectors | yes |
// | `rows.rs`, `lll.rs`, `bkz.rs` | Reduction | only that `Rows` are integer combinations |
// | `heuristic.rs` | The size to expect of a search | no |
//
// Only the four operations, the square root and `libm` touch floats, in a fixed order, so results
// are the same on every machine.

mod basis;
mod bkz;
mod enumeration;
mod error;
mod floats;
mod geometry;
mod heuristic;
mod integers;
mod lattice;
mod lll;
mod rows;
#[cfg(test)]
mod tests;

pub use error::Error;
pub use lattice::{Lattice, Limits};
pub use num_bigint::BigInt;

/// What `lpdec-grs` builds the lattice of a code from. Not part of the stable interface.
#[doc(hidden)]
pub mod parts {
    pub use crate::basis::{Basis, Residue};
    pub use crate::enumeration::{Part, Visitor};
    pub use crate::geometry::Ball;
    pub use crate::heuristic::{Count, levels};
    pub use crate::integers::{Integers, MAX_BITS, words};
    pub use crate::rows::{Cancelled, FED_BITS, Rows};
}
