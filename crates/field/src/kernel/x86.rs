//! The registers of x86-64 for narrow lanes, and its matrix products for wide ones.
#![allow(unsafe_code)]

pub(super) mod avx2;
pub(super) mod avx512;
pub(super) mod ifma;
pub(super) mod mulx;
pub(super) mod planes;
pub(super) mod residues;
pub(super) mod sse2;
mod toom;
mod verbatim;
pub(super) mod words64;
