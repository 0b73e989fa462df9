//! The kernels against scalar arithmetic, on each instruction set of the machine.
//!
//! This is a program of its own so that it builds quickly: the short forms of `cargo xtask avx512`
//! and `cargo xtask arm` run it, without the module `large`.

mod checks;
#[path = "../common/mod.rs"]
mod common;
mod large;
mod small;
