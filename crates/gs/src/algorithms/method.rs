//! The interface of every algorithm.

use lpdec_field::Field;

use super::{Candidates, Context, Setup};
use crate::Error;

/// Offers codewords, and hands in the evidence.
type Work<'a, F> = Box<dyn FnOnce(&mut Candidates<F>) -> Result<(), Error> + 'a>;

/// A way to cover an extent, ready to run.
pub(crate) struct Quote<'a, F: Field> {
    /// Its time on a typical core. It comes from counted work, never from a clock.
    pub(crate) seconds: f64,
    /// It may end with less proven than was quoted, if the estimate was wrong.
    pub(crate) run: Work<'a, F>,
}

impl<'a, F: Field> Quote<'a, F> {
    pub(super) fn new(
        seconds: f64,
        run: impl FnOnce(&mut Candidates<F>) -> Result<(), Error> + 'a,
    ) -> Self {
        Self { seconds, run: Box::new(run) }
    }
}

/// An algorithm.
pub(crate) trait Method<F: Field> {
    /// Checks that it covers the code and the settings, when the caller names it.
    fn check(&self, _: &Setup<F>) -> Result<(), Error> {
        Ok(())
    }

    /// Checks that it covers the question, when the caller names it.
    fn check_question(&self, _: &Context<F>) -> Result<(), Error> {
        Ok(())
    }

    /// What covering `extent` would cost, unless that is out of its reach. It need not answer if the
    /// cost is more seconds than `to_beat`.
    fn quote<'a>(
        &self,
        context: &'a Context<F>,
        extent: f64,
        to_beat: f64,
    ) -> Result<Option<Quote<'a, F>>, Error>;

    /// About the largest extent up to `ceiling` that it covers, in few digits.
    fn reach(&self, context: &Context<F>, ceiling: f64) -> Result<Option<f64>, Error>;

    /// Looks for the best codeword, until it is proven or the limits are met.
    fn seek(&self, context: &Context<F>, candidates: &mut Candidates<F>) -> Result<(), Error>;

    /// Why it does not cover `extent`, in words.
    fn excuse(&self, context: &Context<F>, extent: f64) -> Result<String, Error>;
}
