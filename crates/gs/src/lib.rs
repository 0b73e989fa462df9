//! Certified list decoding of generalized Reed-Solomon codes in the Lee, Euclidean and other ℓp
//! metrics, after Peikert and Veliche Hostetler (ITCS 2026).
//!
//! ```
//! use lpdec_gs::{Code, Decoder, Metric, Prime, Target};
//!
//! let code = Code::new(Prime::new(17)?, 8, 2)?;
//! let decoder = Decoder::new(&code, Metric::EUCLIDEAN);
//! let word = decoder.receive(&[7.4, 8.1, 11.3, 13.6, 14.2, 16.9, 1.5, 4.4])?;
//! let outcome = decoder.decode(&word, Target::Radius(2.5))?;
//!
//! assert_eq!(outcome.list()[0].message(), [5, 2]);
//! assert!(outcome.is_complete());
//! # Ok::<(), lpdec_gs::Error>(())
//! ```
//!
//! A [`Decoder`] takes the cheapest [`Algorithm`] that can prove its list: the paper's interpolation,
//! enumeration in the code's lattice, information sets, syndromes, or exhaustive search.
//! [`Outcome::is_complete`] is true only if that proof holds.
//!
//! | To get | Call |
//! | --- | --- |
//! | Every codeword within a radius, the nearest, or the most likely | [`Decoder::decode`] with a [`Target`] |
//! | The same for many words | [`Decoder::decode_batch`] |
//! | The most likely codeword under any channel | [`Decoder::decode_likelihoods`], [`Decoder::decode_channels`] |
//! | Every codeword that lies in given sets | [`Decoder::decode_sets`] |
//! | Every codeword that correlates with given weights | [`Decoder::decode_soft`], [`Decoder::decode_multiplicities`] |
//! | Reach and cost, without decoding | [`Decoder::plan`], [`Decoder::cost`] |
//! | Other weights, outliers, limits, progress | [`Decoder::builder`] |
//! | Interpolation and root finding alone | [`Interpolator`], [`Bivariate::roots`] |
//!
//! The field is a run-time prime ([`Prime`], or [`AnyField`] for up to 576 bits) or, through [`Ark`], any arkworks prime field.
#![forbid(unsafe_code)]

mod algorithm;
mod bisection;
mod certificate;
mod counting;
mod decoder;
mod error;
mod factorisation;
#[doc(hidden)]
pub mod frontend;
mod interpolation;
mod limits;
mod methods;
mod multiplicities;
pub mod noise;
mod outcome;
mod progress;
mod received;
mod schedule;
mod settings;
mod shape;
mod target;

pub use algorithm::Algorithm;
pub use decoder::{Builder, Decoder, Plan};
pub use error::Error;
pub use factorisation::Bivariate;
pub use interpolation::{Interpolation, Interpolator};
pub use limits::{Cost, DEFAULT_MAX_MEMORY, DEFAULT_MAX_NODES, DEFAULT_MAX_WORK};
pub use lpdec_field::{AnyField, Ark, Field, Prime, Prime256, Prime576, Simd, with_field};
pub use lpdec_grs::Code;
pub use lpdec_weights::{Channel, Metric, Rule, Weights};
pub use methods::MAX_EXHAUSTIVE;
pub use outcome::{Advice, Entry, Outcome};
pub use progress::Progress;
pub use received::{ParseError, Received};
pub use target::Target;

/// Runs the examples of the README and of the guide.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../tests/library.md")]
#[doc = include_str!("../tests/project.md")]
struct Guides;
