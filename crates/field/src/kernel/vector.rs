//! The 16-bit and 32-bit kernels on vector registers, for any architecture.
//!
//! Each instruction set gives its [`Instructions`] for each lane width. The modular arithmetic, the
//! dot products and the matrix product are written once on top of them, and are inlined into entry
//! points that enable the instruction set.
#![allow(unsafe_code)]

pub(super) mod dots;
mod instructions;
mod modulus;
pub(super) mod partial;
pub(super) mod product;
mod shallow;

pub(super) use instructions::{Instructions, instructions};
pub(super) use modulus::Modulus;
