//! The one interface through which the scheduler drives every method.
//!
//! All times are seconds on a typical core. They come from counted work, never from a clock, so no
//! choice depends on the machine or on the threads.

use crate::Error;
use crate::certificate::Extent;

/// A way to find codewords, set to work on one question.
///
/// To *cover* an extent is to offer every codeword within it, and to hand in the evidence for that.
/// A method that only finds codewords, and covers nothing, implements just [`Self::search`].
pub(crate) trait Method {
    /// Checks that it takes the question, when the caller names it.
    fn check(&self) -> Result<(), Error> {
        Ok(())
    }

    /// A try at a codeword that is so quick that it runs before anything is planned.
    fn guess(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Its search for the best codeword, if it has one for this question.
    fn search(&self) -> Option<Box<dyn Search + '_>> {
        None
    }

    /// What covering `extent` would take, unless that is past the limits. It need not answer if the
    /// time is more than `to_beat`.
    fn quote(&self, _extent: Extent, _to_beat: f64) -> Result<Option<Quote<'_>>, Error> {
        Ok(None)
    }

    /// About the time of covering `extent` under a higher effort, if that is known.
    fn forecast(&self, _extent: Extent) -> Result<Option<f64>, Error> {
        Ok(None)
    }

    /// About the largest extent up to `ceiling` that it covers within the limits, in few digits. It
    /// need not answer if that is less than `to_beat`.
    fn reach(&self, _ceiling: Extent, _to_beat: Option<Extent>) -> Result<Option<Extent>, Error> {
        Ok(None)
    }

    /// Why it does not cover `extent`, in words. It need not answer unless it `is_blamed`, as the
    /// method that was named or that reaches furthest.
    fn shortfall(&self, _extent: Extent, _is_blamed: bool) -> Result<Option<String>, Error> {
        Ok(None)
    }

    /// How other settings would let it cover `extent`, in words. Every method is asked, and is told
    /// whether the present settings allow it.
    fn suggestion(&self, _extent: Extent, _is_allowed: bool) -> Result<Option<&str>, Error> {
        Ok(None)
    }
}

/// A search for the best codeword, in steps that grow. It keeps its place between them.
pub(crate) trait Search {
    /// The time of its next step, or `None` once it has met the limits.
    fn next_seconds(&self) -> Option<f64>;

    /// How far from the word a codeword can be, for a step of at most `seconds` to be likely to find
    /// it. The unit is that of [`Context::distance_at`](super::Context::distance_at). It is a rough
    /// estimate, which only decides whose turn it is.
    fn prospect(&self, seconds: f64) -> f64;

    /// Takes the next step. It may skip a step that would find nothing but what is covered.
    fn step(&mut self) -> Result<(), Error>;
}

/// How the run of a [`Quote`] ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Run {
    /// It did what it could within the limits. That may prove less than was quoted.
    Finished,
    /// It would take more than the time that it was given.
    Overran,
}

/// A way to cover an extent, ready to run.
pub(crate) struct Quote<'a> {
    pub(crate) seconds: f64,
    /// It is given the time after which it should give up.
    pub(crate) run: Box<dyn FnOnce(f64) -> Result<Run, Error> + 'a>,
}

impl<'a> Quote<'a> {
    /// For work whose time is known beforehand, so that it has no need to give up.
    pub(crate) fn fixed(seconds: f64, run: impl FnOnce() -> Result<(), Error> + 'a) -> Self {
        Self { seconds, run: Box::new(|_| run().map(|()| Run::Finished)) }
    }
}
