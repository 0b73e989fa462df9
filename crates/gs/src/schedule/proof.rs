//! Covering one extent in the cheapest way.
//!
//! The cheapest quote runs first. A quote can be far too low, as when a code has many more short
//! words than the model of its lattice expects. So a run gives up after a few times its quote, and
//! the method then competes again with a higher one.

use super::{Quote, Run, Scheduler};
use crate::certificate::Extent;
use crate::{Algorithm, Error};

/// A first run gives up after this many times its quote, and this many seconds more.
const OVERRUN: (f64, f64) = (3.0, 0.005);

/// The attempts to cover one extent.
pub(super) struct Proof<'a> {
    scheduler: &'a Scheduler<'a>,
    pub(super) extent: Extent,
    /// Quotes of more seconds than this are of no interest.
    pub(super) most: f64,
    /// For each method, the least time that its runs so far leave possible. It is 0 before the first
    /// run, and infinite after one that finished.
    floors: Vec<f64>,
    /// The cheapest quote that is left, with the index of its method.
    next: Option<(usize, Quote<'a>)>,
}

impl<'a> Proof<'a> {
    pub(super) fn new(
        scheduler: &'a Scheduler<'a>,
        extent: Extent,
        most: f64,
    ) -> Result<Self, Error> {
        let floors = vec![0.0; scheduler.methods.len()];
        let mut proof = Self { scheduler, extent, most, floors, next: None };
        proof.next = proof.quote(None)?;
        Ok(proof)
    }

    /// The index and the seconds of the method that would run next, if any is within the limits.
    pub(super) fn cheapest(&self) -> Option<(usize, f64)> {
        self.next.as_ref().map(|(index, quote)| (*index, quote.seconds))
    }

    /// The cheapest quote, of any method but the `excluded` one.
    fn quote(&self, excluded: Option<usize>) -> Result<Option<(usize, Quote<'a>)>, Error> {
        let mut best: Option<(usize, Quote)> = None;
        for (index, method) in self.scheduler.allowed() {
            let to_beat = best.as_ref().map_or(self.most, |(_, quote)| quote.seconds);
            if Some(index) != excluded
                && self.floors[index] < to_beat
                && let Some(mut quote) = method.quote(self.extent, to_beat)?
                && quote.seconds < to_beat
            {
                quote.seconds = quote.seconds.max(self.floors[index]);
                best = Some((index, quote));
            }
        }
        Ok(best)
    }

    /// Runs quotes of at most `seconds`, the cheapest first, until the question is settled.
    pub(super) fn attempt(&mut self, seconds: f64) -> Result<(), Error> {
        while self.run_next(seconds)? && !self.scheduler.context.is_complete() {
            self.next = self.quote(None)?;
        }
        Ok(())
    }

    /// Runs the cheapest quote if it is of at most `seconds`, and returns whether it was.
    pub(super) fn run_next(&mut self, seconds: f64) -> Result<bool, Error> {
        let Scheduler { context, list, algorithm, .. } = *self.scheduler;
        let Some((index, quote)) = self.next.take_if(|(_, quote)| quote.seconds <= seconds) else {
            return Ok(false);
        };
        // After an overrun, a method gets as long as the next best one would take.
        let time = if self.floors[index] == 0.0 && self.scheduler.allowed().count() > 1 {
            OVERRUN.0 * quote.seconds + OVERRUN.1
        } else {
            let other = self.quote(Some(index))?;
            other.map_or(f64::INFINITY, |(_, quote)| quote.seconds).min(OVERRUN.0 * seconds)
        };
        self.floors[index] = match (quote.run)(time) {
            Ok(Run::Overran) => 2.0 * time,
            // A list that fills the memory is out of reach, like any other that is too large.
            Err(Error::MemoryLimit { .. })
                if algorithm == Algorithm::Auto
                    && !context.is_stepped()
                    && context.memory == context.settings.max_memory =>
            {
                list.clear();
                f64::INFINITY
            }
            result => result.map(|_| f64::INFINITY)?,
        };
        Ok(true)
    }
}
