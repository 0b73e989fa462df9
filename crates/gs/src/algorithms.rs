//! The ways to find codewords, one module each, behind the trait [`Method`].
//!
//! A method borrows a [`Context`], offers what it finds to the one list of [`Candidates`], and hands
//! in evidence of where it has looked. It makes no claim itself.

mod candidates;
mod context;
mod exhaustive;
mod guruswami_sudan;
mod lattice;
mod method;
mod roth_siegel;
mod setup;
mod syndrome;
mod trials;

pub(crate) use candidates::Candidates;
pub(crate) use context::Context;
pub(crate) use exhaustive::Exhaustive;
pub use exhaustive::MAX_EXHAUSTIVE;
pub(crate) use guruswami_sudan::GuruswamiSudan;
pub(crate) use lattice::Lattice;
pub(crate) use method::{Method, Quote};
pub(crate) use roth_siegel::RothSiegel;
pub(crate) use setup::{Setup, Symbols};
pub(crate) use syndrome::Syndrome;
pub(crate) use trials::Trials;
