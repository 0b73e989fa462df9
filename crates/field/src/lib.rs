//! Prime fields with vector kernels chosen at run time, and polynomials over them.
//!
//! One trait, [`Field`], covers a [`Prime`] below 2^64 that is picked at run time and, through
//! [`Ark`], any [`ark_ff::PrimeField`]. Polynomials are slices of coefficients, constant term first.
//!
//! ```
//! use lpdec_field::{Field, PointSet, Prime, poly};
//!
//! let field = Prime::new(17)?;
//! assert_eq!(field.mul(5, 7), 1);
//!
//! // (x + 1)(x + 2) vanishes at −2 and −1.
//! let product = poly::mul(&field, &[1, 1], &[2, 1]);
//! assert_eq!(product, [2, 3, 1]);
//! assert_eq!(poly::roots(&field, &product)?, [15, 16]);
//!
//! let points = PointSet::new(&field, &[0, 1, 2])?;
//! assert_eq!(points.evaluate(&product), [2, 6, 12]);
//! assert_eq!(points.interpolate(&[2, 6, 12])?, product);
//! # Ok::<(), lpdec_field::Error>(())
//! ```

mod ark;
mod error;
mod field;
#[doc(hidden)]
pub mod kernel;
pub mod matrix;
mod point_set;
pub mod poly;
mod prime;
#[doc(hidden)]
pub mod ring;
mod simd;

pub use ark::Ark;
pub use error::Error;
pub use field::Field;
pub use num_bigint::BigUint;
pub use point_set::PointSet;
pub use prime::Prime;
pub use simd::Simd;
