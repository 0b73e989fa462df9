//! The registers of x86-64.
#![allow(unsafe_code)]

pub(super) mod avx2;
pub(super) mod avx512;
pub(super) mod ifma;
pub(super) mod sse2;
mod verbatim;
