//! Decoding in the code's Construction-A lattice. Not part of the stable interface.
//!
//! On a *block* of m ≥ k coordinates, the integer vectors that reduce to codewords form a lattice of
//! dimension m and determinant q^(m−k). A word within the radius is within an equal share of the
//! budget on one of some disjoint blocks, and its symbols there determine it. So enumerating the
//! lattice points near the received word on every block gives a complete list.
//!
//! | File | Job | Knows the code |
//! | --- | --- | --- |
//! | `decoder.rs` | Cuts the blocks, keeps their bases, and runs a search | yes |
//! | `block.rs` | One block's exact basis, targets and codewords | yes |
//! | `basis.rs` | The basis of the whole code, for other programs | yes |
//! | `certificate.rs` | All that completeness rests on, beside `enumeration.rs` | no |
//! | `enumeration.rs` | Every lattice point in a ball | no |
//! | `lll.rs`, `bkz.rs` | Reduction; never trusted | no |
//! | `model.rs` | The size of the blocks and the strength of their reduction; never trusted | no |
//! | `integers.rs`, `floats.rs` | Exact and rounded matrices | no |
//!
//! Only the four operations, the square root and `libm` touch floats, in a fixed order, so results
//! are the same on every machine.

mod basis;
mod bkz;
mod block;
mod certificate;
mod decoder;
mod enumeration;
mod floats;
mod integers;
mod lll;
mod model;
#[cfg(test)]
mod tests;

pub use decoder::{LatticeDecoder, Progress, Stop, Word};
pub use model::{Request, SECONDS_PER_NODE, Search};
