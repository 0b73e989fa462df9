//! What a caller is told while a decode runs, and how it stops one.

use crate::{Algorithm, Cost};

/// Told the share of the work that is done, in [0, 1]. Returns `false` to cancel.
pub(crate) type Control<'a> = &'a (dyn Fn(f64) -> bool + Sync);

/// The [`Control`] asked to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled;

/// How far a decode has come. See [`Builder::progress`](crate::Builder::progress).
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(crate) word: usize,
    pub(crate) algorithm: Algorithm,
    pub(crate) step: usize,
    pub(crate) fraction: f64,
    pub(crate) cost: Cost,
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
