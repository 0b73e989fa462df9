//! What the benchmarks share: seeded decoding cases, and a way to time them against each other.
#![forbid(unsafe_code)]

mod case;
mod kernel;
mod peer;
mod points;
mod timing;

pub use case::{BN254, Case, GOLDILOCKS, HAMMING, Listing, Modulus, Prepared};
pub use kernel::{SHAPES, product_task};
pub use peer::ask_peer;
pub use points::Points;
pub use timing::{fastest, on_threads};
