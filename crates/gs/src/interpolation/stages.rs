//! Interpolation and root finding one at a time, as a decode runs them, for benchmarks.

use std::cmp::Reverse;

use lpdec_field::{Field, sort};

use super::tuning::Tuning;
use super::{Engine, Interpolation};
use crate::counting;

/// Some points with their multiplicities, and the tables that serve word after word. It checks no
/// limit. Not part of the stable interface.
#[derive(Debug)]
pub struct Stages<F: Field> {
    pub(super) engine: Engine<F>,
    pub(super) multiplicities: Vec<Vec<(F::Element, u32)>>,
    pub(super) method: Interpolation,
}

impl<F: Field> Stages<F> {
    pub(super) fn new(
        field: &F,
        k: usize,
        method: Interpolation,
        points: &[(F::Element, F::Element, u32)],
        adjust: &dyn Fn(&mut Tuning),
    ) -> Self {
        let mut points: Vec<_> =
            points.iter().map(|&(x, y, m)| (field.reduce(x), field.reduce(y), m)).collect();
        sort::by_key(&mut points, |&(x, y, m)| (x, y, Reverse(m)));
        points.dedup_by_key(|&mut (x, y, _)| (x, y));
        let (xs, multiplicities): (Vec<_>, _) = points
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0, run.iter().map(|&(_, y, m)| (y, m)).collect()))
            .unzip();
        Self { engine: Engine::tuned(field, &xs, k, adjust), multiplicities, method }
    }

    pub(super) fn constraints(&self) -> u64 {
        counting::constraints(self.multiplicities.iter().flatten().map(|&(_, m)| m))
    }

    /// Interpolates, and returns the root finding: it gives every y-root, and maybe other messages.
    pub fn interpolate(&self) -> impl Fn() -> Vec<Vec<F::Element>> {
        let finder = self.engine.interpolate(&self.multiplicities, self.method, &|_| true);
        let finder = finder.expect("nothing cancels it");
        move || finder().messages
    }

    /// The estimate of the bytes that the two stages hold at their peak.
    pub fn memory(&self) -> u64 {
        if self.multiplicities.iter().all(|symbols| symbols.len() <= 1) {
            self.engine.memory_with_single_symbols(self.constraints(), self.method)
        } else {
            self.engine.memory(self.constraints(), self.method)
        }
    }
}
