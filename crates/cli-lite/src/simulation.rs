//! Monte Carlo simulation of decoding under a channel, in shards that add up to one run.
//!
//! A *run* is a set of parameters. It has one *row* for each width and decoder, and every row
//! decodes the same *frames*, numbered from 0. Shard I of N has the frames whose number is
//! I − 1 mod N. A *tally* is what one shard has counted in one row, always over its first frames.

mod contender;
mod frames;
mod report;
mod results;
mod run;
mod store;
mod tally;

pub(crate) use contender::Contender;
pub(crate) use frames::Trial;
pub(crate) use report::Report;
pub(crate) use results::Results;
pub(crate) use run::{Run, Shard};
pub(crate) use store::Store;
pub(crate) use tally::{Stop, Tally};
