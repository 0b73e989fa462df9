//! The search for the best codeword, when no extent is given.
//!
//! The searches of all methods take turns. The next turn goes to the one that would then have used
//! the least time, so that none gets far ahead. A search that expects to find less than another does
//! in the same time is held back. Between turns, the cheapest proof for the best codeword runs if it
//! costs no more than a few such turns.
//!
//! If no proof is within the limits, and the codeword is too good to be luck, longer steps are
//! unlikely to change the answer. The search then looks around once more, and ends.

use super::proof::Proof;
use super::{Scheduler, Search};
use crate::Error;
use crate::bisection::largest;
use crate::certificate::{Extent, log2_chance};

/// A proof runs once it costs at most this many times the next turn.
const PATIENCE: f64 = 5.0;

/// A search keeps pace if its prospect is at least this share of the best.
const CLOSE: f64 = 0.8;

/// The time of any other search counts this many times.
const HANDICAP: f64 = 8.0;

/// Prospects are compared over at least this many seconds, and no turn counts as less than a sixth
/// of it. Below that, planning takes as long as searching.
const SHORTEST_TURN: f64 = 3e-4;

/// The last look around may take as long as the search so far, and at least this many seconds.
const LAST_LOOK: f64 = 0.03;

/// The relative precision of the radius of that look.
const LOOK_PRECISION: f64 = 0.01;

/// Soft input has a codeword at once, however poor. Until the searches have taken this many seconds,
/// one that luck would give too gets only the quotes that take less than the second figure to make.
const EARLY: (f64, f64) = (0.01, 4e-5);

/// A search, with the time that its steps have taken.
struct Runner<'a> {
    search: Box<dyn Search + 'a>,
    spent: f64,
}

/// The index of the search whose turn it is, the seconds of its step, and how those count.
fn next_turn(runners: &[Runner]) -> Option<(usize, f64, f64)> {
    let turn = |(index, runner): (usize, &Runner)| {
        let seconds = runner.search.next_seconds()?;
        let (own, horizon) = (runner.search.prospect(seconds), SHORTEST_TURN.max(2.0 * seconds));
        let beats = |(other, runner): (usize, &Runner)| {
            other != index && CLOSE * runner.search.prospect(horizon) > own
        };
        let weight = if runners.iter().enumerate().any(beats) { HANDICAP } else { 1.0 };
        Some((index, seconds, weight * (runner.spent + seconds).max(SHORTEST_TURN / 6.0)))
    };
    runners.iter().enumerate().filter_map(turn).min_by(|a, b| a.2.total_cmp(&b.2))
}

impl<'a> Scheduler<'a> {
    /// Looks for the best codeword, until it is proven or no step is left that could help.
    pub(super) fn search(&'a self) -> Result<(), Error> {
        let context = self.context;
        let searches = self.allowed().filter_map(|(_, method)| method.search());
        let mut runners: Vec<Runner> =
            searches.map(|search| Runner { search, spent: 0.0 }).collect();
        let (mut proof, mut too_small): (Option<Proof>, Option<Error>) = (None, None);
        while !context.is_complete() {
            let turn = next_turn(&runners);
            if let Some(extent) = context.best_extent() {
                let is_early = turn.is_some()
                    && context.question.word().is_none()
                    && runners.iter().map(|runner| runner.spent).sum::<f64>() < EARLY.0;
                let known = proof.take().filter(|proof| {
                    proof.extent == extent && (is_early || proof.most.is_infinite())
                });
                let is_new = known.is_none();
                let most =
                    || if is_early && self.chance() >= 0.0 { EARLY.1 } else { f64::INFINITY };
                let proof =
                    proof.insert(known.map_or_else(|| Proof::new(self, extent, most()), Ok)?);
                let had_quote = proof.cheapest().is_some();
                proof.attempt(turn.map_or(f64::INFINITY, |(.., counted)| PATIENCE * counted))?;
                let is_stuck = (is_new || had_quote) && proof.cheapest().is_none();
                let is_last = is_stuck
                    && proof.most.is_infinite()
                    && !context.is_complete()
                    && self.chance() < context.negligible_chance();
                if is_last {
                    self.look_around(runners.iter().map(|runner| runner.spent).sum())?;
                }
                // A proof that fell short may still have found a better codeword.
                if context.is_complete() || context.best_extent() != Some(extent) {
                    continue;
                } else if is_last {
                    break;
                }
            }
            let Some((index, seconds, _)) = turn else { break };
            runners[index].spent += seconds;
            match runners[index].search.step() {
                // A limit that allows one method nothing is an error only if no other finds anything.
                Err(error @ Error::WorkLimit { .. }) => {
                    runners.remove(index);
                    too_small = Some(error);
                }
                result => result?,
            }
        }
        too_small
            .filter(|_| context.best.get().is_none() && !context.is_complete())
            .map_or(Ok(()), Err)
    }

    /// The logarithm of the chance of the best codeword.
    fn chance(&self) -> f64 {
        self.context.best.get().map_or(0.0, |key| log2_chance(&self.context.question, key))
    }

    /// Covers what the minimum distance shows around the best codeword, and then the widest radius
    /// that takes about as long as the search has `spent`.
    fn look_around(&'a self, spent: f64) -> Result<(), Error> {
        let (context, seconds) = (self.context, spent.max(LAST_LOOK));
        self.list.cover_surroundings();
        let Some(Extent::Radius(best)) = context.best_extent().filter(|_| !context.is_complete())
        else {
            return Ok(());
        };
        let quoted = |radius: f64| {
            let proof = Proof::new(self, Extent::Radius(radius), seconds)?;
            Ok::<_, Error>(proof.cheapest().map(|_| proof))
        };
        let covered = context.covered().and_then(Extent::radius).unwrap_or(0.0);
        let least = covered * (1.0 + LOOK_PRECISION);
        if quoted(least)?.is_some()
            && let Some((_, mut proof)) = largest(least, best, LOOK_PRECISION, quoted)?
        {
            proof.run_next(seconds)?;
        }
        Ok(())
    }
}
