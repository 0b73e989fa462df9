//! The arithmetic that every fast algorithm is written against.
//!
//! A [`Kernel`] holds elements in *lanes*: the narrowest form that its modulus allows. It offers
//! scalar arithmetic, sweeps over slices ([`Sweep`]) and the matrix product.
//!
//! | Modulus | Kernel | Lane | Large matrix products |
//! | --- | --- | --- | --- |
//! | odd, below 2^15 | [`Lane16`] | 16 bits | integer registers, with 32-bit sums |
//! | below 2^31 | [`Lane32`] | 32 bits | integer registers, with 64-bit sums |
//! | 2, or below 2^64 | [`Lane64`] | 64 bits | IFMA, five planes of floats on AVX2, or scalar |
//! | of 193 to 256 bits, or a [`Prime256`](crate::Prime256) | [`Lane256`] | 256 bits | IFMA, up to 22 planes of floats on AVX2, or scalar |
//! | any other | [`Wide`] | the field's element | the field's own arithmetic |
//!
//! `vector/` is written once for the registers of every instruction set, which are in `x86/` and
//! `neon.rs`, and `dispatch.rs` chooses among them. This module is not part of the stable interface.
//!
//! Shapes are asserted, not reported: callers are this workspace's own algorithms.

/// A loop that is certain to be unrolled. One that is left would move its arrays out of registers.
macro_rules! unrolled {
    ($index:ident in [$($value:literal)*] below $bound:expr, $body:expr) => {{$(
        if const { $value < $bound } {
            // The remainder keeps the branches that are never taken within bounds too.
            let $index: usize = const { $value % ($bound) };
            $body;
        }
    )*}};
}

mod choice;
mod costs;
mod dispatch;
mod dot_product;
mod four_words;
pub mod heap;
mod interface;
mod lane256;
mod lane64;
mod montgomery;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pack;
mod sweep;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod vector;
mod vectorised;
mod view;
mod wide;
mod word;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use choice::Narrowest;
pub use costs::{Costs, PlaneCosts, Timing};
pub use interface::{Kernel, KernelOf, WordKernel};
pub use lane64::Lane64;
pub use lane256::Lane256;
pub use montgomery::{Lane16, Lane32};
pub use sweep::Sweep;
pub use vectorised::vectorised;
pub use view::{Job, Mode, View, transpose};
pub use wide::Wide;
pub(crate) use word::word_inverse;
