//! What an algorithm is lent for one call: the question, the tables, the limits and the progress.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use lpdec_field::Field;
use lpdec_weights::Metric;

use super::{Setup, Symbols};
use crate::certificate::Question;
use crate::{Algorithm, Cost, Error, Progress};

/// Planning reports progress only after this long, which no ordinary one takes.
const QUIET_PLANNING: Duration = Duration::from_millis(250);

/// One call.
pub(crate) struct Context<'a, F: Field> {
    pub(crate) setup: &'a Setup<F>,
    pub(crate) question: Question<'a, F>,
    /// The index of the word in its batch.
    pub(crate) position: usize,
    /// The bytes that this call may hold: the limit, or a share of it.
    pub(crate) memory: u64,
    /// Those of them that soft input takes.
    pub(crate) reserved: u64,
    steps: AtomicUsize,
    /// When it began, if anyone is told of its progress.
    start: Option<Instant>,
}

impl<'a, F: Field> Context<'a, F> {
    pub(crate) fn new(
        setup: &'a Setup<F>,
        question: Question<'a, F>,
        position: usize,
        memory: u64,
    ) -> Self {
        let start = setup.settings.progress.as_ref().map(|_| Instant::now());
        Self { setup, question, position, memory, reserved: 0, steps: AtomicUsize::new(0), start }
    }

    /// Whether effort rises in steps, as it does without an extent.
    pub(super) fn is_stepped(&self) -> bool {
        self.question.extent.is_none()
    }

    /// In the Hamming metric, multiplicities nearly always go to the received symbols alone.
    pub(super) fn symbols(&self) -> Symbols {
        let is_hamming = self.question.word().is_some_and(|word| word.metric == Metric::HAMMING);
        if is_hamming { Symbols::One } else { Symbols::Any }
    }

    /// The cost of one interpolation with this many `constraints`.
    pub(super) fn cost_of(&self, constraints: u64) -> Cost {
        self.setup.cost_of(constraints, self.symbols())
    }

    pub(crate) fn max_nodes(&self) -> f64 {
        self.setup.max_nodes(self.is_stepped())
    }

    pub(super) fn check_memory(&self, needed: u64, subject: &'static str) -> Result<(), Error> {
        let limit = self.memory - self.reserved;
        if needed > limit { Err(Error::MemoryLimit { subject, needed, limit }) } else { Ok(()) }
    }

    fn report(&self, algorithm: Algorithm, step: usize, fraction: f64, cost: Cost) -> bool {
        let progress = Progress { word: self.position, algorithm, step, fraction, cost };
        self.setup.settings.progress.as_ref().is_none_or(|callback| callback.0(&progress))
    }

    /// Starts a step that holds `bytes`, and returns what reports its progress.
    pub(super) fn begin(
        &self,
        algorithm: Algorithm,
        cost: Cost,
        bytes: u64,
    ) -> Result<impl Fn(f64) -> bool + Sync + use<'a, '_, F>, Error> {
        self.check_memory(bytes, "the decode")?;
        let step = self.steps.fetch_add(1, Ordering::Relaxed) + 1;
        let report = move |fraction: f64| self.report(algorithm, step, fraction, cost);
        if report(0.0) { Ok(report) } else { Err(Error::Cancelled) }
    }

    /// Shows that `algorithm` is still planning its next step, and returns whether to go on.
    pub(super) fn planning(&self, algorithm: Algorithm) -> bool {
        let step = self.steps.load(Ordering::Relaxed) + 1;
        self.start.is_none_or(|start| start.elapsed() < QUIET_PLANNING)
            || self.report(algorithm, step, 0.0, Cost::default())
    }
}
