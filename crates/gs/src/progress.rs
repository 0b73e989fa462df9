//! What a caller is told while a decode runs, and how it stops one.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crate::{Algorithm, Cost};

/// Planning reports progress only after this long, which no ordinary one takes.
const QUIET_PLANNING: Duration = Duration::from_millis(250);

/// Where codewords are tried one by one, progress is reported after about this many symbols.
pub(crate) const SYMBOLS_PER_REPORT: usize = 1 << 18;

/// The caller's progress callback.
#[derive(Clone)]
pub(crate) struct Callback(pub(crate) Arc<dyn Fn(&Progress) -> bool + Send + Sync>);

impl fmt::Debug for Callback {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Callback")
    }
}

/// Tells the callback, if there is one, of the steps of one decode.
#[derive(Debug)]
pub(crate) struct Reporter<'a> {
    /// The callback, and when the decode began.
    listener: Option<(&'a Callback, Instant)>,
    word: usize,
    steps: AtomicUsize,
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(callback: Option<&'a Callback>, word: usize) -> Self {
        let listener = callback.map(|callback| (callback, Instant::now()));
        Self { listener, word, steps: AtomicUsize::new(0) }
    }

    fn report(&self, algorithm: Algorithm, step: usize, fraction: f64, cost: Cost) -> bool {
        let progress = Progress { word: self.word, algorithm, step, fraction, cost };
        self.listener.is_none_or(|(callback, _)| callback.0(&progress))
    }

    /// Counts a new step. What it returns reports that step's progress, and says whether to go on.
    pub(crate) fn next_step(
        &self,
        algorithm: Algorithm,
        cost: Cost,
    ) -> impl Fn(f64) -> bool + Sync + use<'a, '_> {
        let step = self.steps.fetch_add(1, Ordering::Relaxed) + 1;
        move |fraction: f64| self.report(algorithm, step, fraction, cost)
    }

    /// Shows that `algorithm` is still planning its next step, and returns whether to go on.
    pub(crate) fn planning(&self, algorithm: Algorithm) -> bool {
        let step = self.steps.load(Ordering::Relaxed) + 1;
        self.listener.is_none_or(|(_, start)| start.elapsed() < QUIET_PLANNING)
            || self.report(algorithm, step, 0.0, Cost::default())
    }
}

/// Told the share of the work that is done, in [0, 1]. Returns `false` to cancel.
pub(crate) type Control<'a> = &'a (dyn Fn(f64) -> bool + Sync);

/// The [`Control`] asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled;

/// How far a decode has come. See [`Builder::progress`](crate::Builder::progress).
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    word: usize,
    algorithm: Algorithm,
    step: usize,
    fraction: f64,
    cost: Cost,
}

impl Progress {
    /// The index of the word in its batch, and 0 outside a batch.
    #[must_use]
    pub fn word(&self) -> usize {
        self.word
    }

    /// The algorithm of this step.
    #[must_use]
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Which step of this word is running, from 1. Interpolation to a radius needs only one.
    #[must_use]
    pub fn step(&self) -> usize {
        self.step
    }

    /// The share of this step that is done, in [0, 1].
    #[must_use]
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// The cost of this step, which is 0 unless it interpolates.
    #[must_use]
    pub fn cost(&self) -> Cost {
        self.cost
    }
}
