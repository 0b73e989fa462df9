//! Polynomials and polynomial matrices on a [`Kernel`](crate::kernel::Kernel).
//!
//! A polynomial is a slice of lanes, constant term first. Everything here reduces to the kernel's
//! sweeps and its matrix product. This module is not part of the stable interface.

mod banded;
mod base;
mod convolution;
mod cosets;
mod cutoffs;
mod cyclic;
mod division;
mod horner;
mod matrix;
mod multipoint;
mod ntt;
mod parallel;
mod plan;
#[cfg(not(test))]
mod prebuilt;
mod product;
mod roots;
mod shape;
mod taylor;
mod tree;
mod vandermonde;

pub use banded::Banded;
pub use base::{Ring, Site};
pub use cosets::{Cosets, Grouping};
pub use cutoffs::Cutoffs;
pub use matrix::PolyMatrix;
pub use multipoint::Multipoint;
pub use parallel::Task;
pub use taylor::EXPANDED_ROWS;
