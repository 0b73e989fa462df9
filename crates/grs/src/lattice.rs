//! Decoding in the code's Construction-A lattice. Not part of the stable interface.
//!
//! On a *block* of m ≥ k coordinates, the integer vectors that reduce to codewords form a lattice of
//! dimension m and determinant q^(m−k). A word within the radius is within an equal share of the
//! budget on one of some disjoint blocks, and its symbols there determine it. So listing the lattice
//! points near the received word on every block, which `lpdec-lattice` does, gives a complete list.
//!
//! | File | Job | Part of the proof |
//! | --- | --- | --- |
//! | `decoder.rs` | The only file with a type of field: between symbols and integers | yes |
//! | `covering.rs` | The ball to search on each block, and the check of the blocks | yes |
//! | `block.rs` | One block's bases, each checked to lie in its lattice | yes |
//! | `search.rs` | Runs every part of every block's search, within the limits | yes |
//! | `reach.rs` | A radius whose search is sure to fit the limits | no |
//! | `partition.rs` | Cuts the blocks, and keeps them for later words | no |
//! | `model.rs` | The size of the blocks and the strength of their reduction | no |
//! | `dense.rs` | For that model, the extra points that short codewords give | no |
//! | `systematic.rs` | The codeword with k given symbols, and a basis of the whole code | yes |

mod block;
mod covering;
mod decoder;
mod dense;
mod model;
mod partition;
mod reach;
mod search;
mod systematic;

pub use decoder::{LatticeDecoder, Word};
pub use model::{Request, Search};
pub use partition::{Progress, Stop};
