//! The counts of one row, when to stop counting, and how the counts of shards add up.
//!
//! With `--errors E`, the undivided run stops at its E-th frame error. A shard cannot know where
//! that is, so it goes on to its own E-th, which comes no earlier, and keeps the numbers of its
//! failed frames. From these the sum is cut at exactly the frame where the undivided run stops.

use serde::{Deserialize, Serialize};

use crate::run::{Run, Shard};

/// What became of the word that was sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// It is the first in the list.
    Correct,
    /// It is in the list, but not the first.
    Outranked,
    /// It is not in the list.
    Missed,
}

/// Why a row has the frames that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stop {
    /// It has all the frames that were asked for.
    Frames,
    /// It has reached the run's limit on frame errors.
    Errors,
    /// It was interrupted, or some of its shards are missing.
    Incomplete,
}

/// The counts of one shard in one row. This is part of the stored format.
#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct Tally {
    pub(crate) frames: u64,
    pub(crate) list_misses: u64,
    pub(crate) frame_errors: u64,
    /// With `--errors`, the number of each failed frame in order, and whether the list missed it.
    #[serde(default)]
    pub(crate) failures: Vec<(u64, bool)>,
}

impl Tally {
    pub(crate) fn stop(&self, run: &Run, shard: Shard) -> Stop {
        match run.errors {
            Some(errors) if self.frame_errors >= errors => Stop::Errors,
            _ if self.frames >= shard.share(run.frames) => Stop::Frames,
            _ => Stop::Incomplete,
        }
    }

    /// Counts the shard's next frame.
    pub(crate) fn count(&mut self, verdict: Verdict, run: &Run, shard: Shard) {
        if verdict != Verdict::Correct {
            let missed: bool = verdict == Verdict::Missed;
            self.failures.extend(run.errors.map(|_| (shard.frame(self.frames), missed)));
            self.frame_errors += 1;
            self.list_misses += u64::from(missed);
        }
        self.frames += 1;
    }

    /// Whether `shard` can have counted this in `run`.
    pub(crate) fn is_consistent(&self, run: &Run, shard: Shard) -> bool {
        let ordered: [u64; 4] =
            [self.list_misses, self.frame_errors, self.frames, shard.share(run.frames)];
        let is_decoded = |&(frame, _): &(u64, bool)| {
            frame % shard.count == shard.index - 1 && frame / shard.count < self.frames
        };
        ordered.is_sorted()
            && run.errors.map_or(self.failures.is_empty(), |errors| {
                self.frame_errors <= errors
                    && self.frame_errors == self.failures.len() as u64
                    && self.list_misses == misses(&self.failures)
                    && self.failures.is_sorted_by(|a, b| a.0 < b.0)
                    && self.failures.iter().all(is_decoded)
            })
    }

    /// The sum of the `tallies` of different shards. If all are there and have stopped, it is the
    /// tally of the undivided run.
    pub(crate) fn sum(tallies: &[(Shard, &Self)], run: &Run) -> (Self, Stop) {
        let mut sum = Self::default();
        for (_, tally) in tallies {
            sum.frames += tally.frames;
            sum.list_misses += tally.list_misses;
            sum.frame_errors += tally.frame_errors;
            sum.failures.extend(&tally.failures);
        }
        sum.failures.sort_unstable();
        let all: bool =
            tallies.first().is_some_and(|(shard, _)| shard.count == tallies.len() as u64);
        let first_gap: u64 = match all {
            true => {
                tallies.iter().map(|(shard, tally)| shard.frame(tally.frames)).min().unwrap_or(0)
            }
            false => 0,
        };
        let last_error = run.errors.and_then(|errors| sum.failures.get(errors as usize - 1));
        match last_error.map(|failure| failure.0) {
            Some(last) if last < first_gap => {
                sum.failures.retain(|failure| failure.0 <= last);
                (sum.frames, sum.frame_errors) = (last + 1, sum.failures.len() as u64);
                sum.list_misses = misses(&sum.failures);
                (sum, Stop::Errors)
            }
            _ if first_gap >= run.frames => (sum, Stop::Frames),
            _ => (sum, Stop::Incomplete),
        }
    }
}

fn misses(failures: &[(u64, bool)]) -> u64 {
    failures.iter().filter(|failure| failure.1).count() as u64
}
