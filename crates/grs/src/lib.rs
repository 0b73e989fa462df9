//! Generalized Reed-Solomon codes over prime fields.
//!
//! A [`Code`] encodes, finds the message of a codeword, and knows bounds on its minimum distance
//! in a [`Norm`]. [`SyndromeDecoder`] corrects errors and erasures within half the Hamming distance,
//! and [`RothSiegel`] is a unique decoder for the Lee metric at high rates.
//!
//! ```
//! use lpdec_field::Prime;
//! use lpdec_grs::{Code, Norm, RothSiegel};
//!
//! // Over F_17, at the points 1..=16, with twists equal to the points.
//! let code = Code::new(Prime::new(17)?, 16, 4)?.with_point_twists()?;
//! let mut word = code.encode(&[3, 0, 7, 1])?;
//! assert_eq!(code.message(&word)?, [3, 0, 7, 1]);
//! assert!(code.min_distance_bound(Norm::LEE) > Some(17.0));
//!
//! // An error of Lee weight 11, which is n − k − 1.
//! word[0] = (word[0] + 8) % 17;
//! word[5] = (word[5] + 3) % 17;
//! let correction = RothSiegel::new(&code)?.decode(&word)?.expect("within the radius");
//! assert_eq!((correction.message(), correction.distance()), (&[3, 0, 7, 1][..], 11));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod ark;
mod code;
mod distance;
mod error;
mod families;
#[doc(hidden)]
pub mod information_sets;
mod key_equation;
#[doc(hidden)]
pub mod lattice;
mod roth_siegel;
mod syndrome;

pub use code::{Code, MAX_LENGTH};
#[doc(hidden)]
pub use distance::RADIUS_TOLERANCE;
pub use distance::{MAX_ENUMERATED_SYMBOLS, Norm, unique_rate};
pub use error::Error;
pub use roth_siegel::RothSiegel;
pub use syndrome::{Correction, SyndromeDecoder};

/// Runs the examples of the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// The logarithm of the number of ways to choose so many of `all` things, for estimates of cost.
fn ln_binomial(all: f64, chosen: f64) -> f64 {
    libm::lgamma(all + 1.0) - libm::lgamma(chosen + 1.0) - libm::lgamma(all - chosen + 1.0)
}
