#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod contender;
mod error;
mod report;
mod results;
mod run;
mod simulation;
mod store;
mod tally;

#[doc(hidden)]
pub use contender::Contender;
pub use error::Error;
pub use report::{Report, Row};
pub use results::Results;
#[doc(hidden)]
pub use run::{Run, Shard};
#[doc(hidden)]
pub use simulation::{Experiment, Simulation};
#[doc(hidden)]
pub use store::resolve;
pub use tally::Stop;
