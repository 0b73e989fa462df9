//! The ways to find codewords, one module each, and the table that lists them.
//!
//! A method implements [`Method`](crate::schedule::Method). It offers the codewords that it finds to
//! the one list of a [`Job`], and hands in evidence of where it has looked. It makes no claim itself,
//! and calls no other method.

mod candidates;
mod exhaustive;
pub(crate) mod guruswami_sudan;
mod information_sets;
mod job;
mod lattice;
mod roth_siegel;
mod syndrome;
mod trials;

pub use exhaustive::MAX_EXHAUSTIVE;
pub(crate) use job::{Job, Tables};
use lpdec_field::Field;

use crate::schedule::{Listing, Method};
use crate::settings::Settings;
use crate::{Algorithm, Error};

/// Runs `task` on the table of methods, from the one that is quickest to quote. Each has the
/// algorithms that use it, and `auto` uses them all.
pub(crate) fn with_methods<F: Field, T>(job: &Job<F>, task: impl FnOnce(&[Listing]) -> T) -> T {
    use Algorithm::{Exhaustive, GuruswamiSudan, InformationSets, Lattice, RothSiegel, Syndrome};
    fn row<'a>(method: &'a dyn Method, algorithms: &'static [Algorithm]) -> Listing<'a> {
        Listing { method, algorithms }
    }
    task(&[
        row(&exhaustive::Exhaustive(job), &[Exhaustive]),
        row(&syndrome::Syndrome(job), &[Syndrome]),
        row(&roth_siegel::RothSiegel(job), &[RothSiegel, Syndrome]),
        row(&trials::Trials(job), &[Syndrome]),
        row(&lattice::Lattice::new(job), &[Lattice]),
        row(&lattice::RowLattice::new(job), &[Lattice]),
        row(&information_sets::Draws::new(job), &[InformationSets]),
        row(&information_sets::InformationSets::new(job), &[InformationSets]),
        row(&guruswami_sudan::GuruswamiSudan::new(job), &[GuruswamiSudan]),
    ])
}

/// Checks that the algorithm of `settings` takes the code, for the two that do not take every code.
pub(crate) fn check<F: Field>(tables: &Tables<F>, settings: &Settings) -> Result<(), Error> {
    match settings.algorithm() {
        Algorithm::Exhaustive => exhaustive::cost(&tables.shape, settings).map(drop),
        Algorithm::RothSiegel => {
            tables.roth_siegel().map(drop).map_err(|error| error.clone().into())
        }
        _ => Ok(()),
    }
}
