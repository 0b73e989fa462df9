#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod euclidean;
pub mod lee;
pub mod rates;

mod average_case;
mod channel;
mod correlation;
mod domain;
mod draw;
mod error;
mod function;
mod interval;
mod lattice;
mod likelihood;
mod metric;
mod numeric;
mod random_error;
mod rank;
mod roughness;
mod rule;
mod weights;
mod worst_case;

pub use average_case::AverageCase;
pub use channel::Channel;
pub use correlation::{CorrelationBounds, correlation};
pub use error::Error;
pub use function::{LpFunction, normalizer};
pub use interval::wilson_interval;
#[doc(hidden)]
pub use likelihood::Losses;
pub use metric::Metric;
pub use random_error::{random_error, random_integer_error};
pub use rank::step;
pub use rule::Rule;
pub use weights::Weights;
pub use worst_case::WorstCase;
