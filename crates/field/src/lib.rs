//! Prime fields with vector kernels chosen at run time, and polynomials over them.
//!
//! One trait, [`Field`], covers primes that are picked at run time, a [`Prime`] below 2^64 or a
//! [`WidePrime`] above, and through [`Ark`] any [`ark_ff::PrimeField`]. [`AnyField`] picks the type
//! for a name or a modulus. Polynomials are slices of coefficients, constant term first.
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

mod any_field;
mod ark;
mod error;
mod field;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod kernel;
mod lazy;
pub mod matrix;
#[doc(hidden)]
pub mod parallel;
mod point_set;
pub mod poly;
mod primality;
mod prime;
#[cfg_attr(not(feature = "internals"), doc(hidden))]
pub mod ring;
mod simd;
#[doc(hidden)]
pub mod sort;
mod wide_prime;

pub use any_field::AnyField;
#[doc(hidden)]
pub use any_field::Width;
pub use ark::Ark;
pub use error::Error;
pub use field::Field;
#[doc(hidden)]
pub use lazy::Lazy;
pub use num_bigint::{BigInt, BigUint};
pub use point_set::PointSet;
pub use prime::Prime;
pub use simd::Simd;
pub use wide_prime::{Prime256, Prime576, WideElement, WidePrime};

/// Runs the examples of the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
