//! The state of one decode that knows no field: the question, the limits, and what is proven so far.

use std::cell::{Cell, OnceCell};

use lpdec_field::kernel::Timing;

use crate::certificate::{Evidence, Extent, Ledger, Question, may_isolate};
use crate::limits::Bytes;
use crate::multiplicities::Allowance;
use crate::progress::Reporter;
use crate::settings::Settings;
use crate::shape::{Shape, Support};
use crate::{Algorithm, Cost, Error};

/// One call of a decoder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Call<'a> {
    pub(crate) settings: &'a Settings,
    /// The index of the word in its batch.
    pub(crate) position: usize,
    /// The bytes that the call may hold: the limit, or a share of it.
    pub(crate) memory: u64,
}

/// One decode in progress.
pub(crate) struct Context<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) shape: &'a Shape,
    pub(crate) question: Question<'a>,
    pub(crate) position: usize,
    pub(crate) memory: u64,
    /// The bytes of `memory` that soft input takes.
    pub(crate) reserved: u64,
    pub(crate) reporter: Reporter<'a>,
    /// The key of the best codeword so far.
    pub(crate) best: Cell<Option<f64>>,
    pub(crate) ledger: Cell<Ledger>,
    /// The cost of the largest interpolation so far.
    pub(crate) cost: Cell<Cost>,
    allowance: OnceCell<Allowance>,
    is_worth_guessing: OnceCell<bool>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        call: Call<'a>,
        shape: &'a Shape,
        question: Question<'a>,
        reserved: u64,
    ) -> Self {
        let Call { settings, position, memory } = call;
        let (best, ledger, cost, allowance, is_worth_guessing) = Default::default();
        Self {
            settings,
            shape,
            question,
            position,
            memory,
            reserved,
            reporter: Reporter::new(settings.progress.as_ref(), position),
            best,
            ledger,
            cost,
            allowance,
            is_worth_guessing,
        }
    }

    /// Whether the effort rises in steps, as it does without an extent.
    pub(crate) fn is_stepped(&self) -> bool {
        self.question.extent.is_none()
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.ledger.get().is_complete()
    }

    /// The extent within which every codeword has been offered.
    pub(crate) fn covered(&self) -> Option<Extent> {
        self.ledger.get().covered()
    }

    /// An extent that holds every codeword that is as good as the best so far.
    pub(crate) fn best_extent(&self) -> Option<Extent> {
        self.question.extent_of(self.best.get()?)
    }

    /// Hands in what `algorithm` is sure to have offered.
    pub(crate) fn record(&self, algorithm: Algorithm, evidence: Evidence) {
        let mut ledger = self.ledger.get();
        ledger.record(&self.question, self.best.get(), algorithm, evidence);
        self.ledger.set(ledger);
    }

    /// Counts a step of this `cost`.
    pub(crate) fn spend(&self, cost: Cost) {
        if cost.work >= self.cost.get().work {
            self.cost.set(cost);
        }
    }

    /// Whether a guess at a codeword can be of use. With an extent it can only if the code's minimum
    /// distance might then show that the guess is the whole list.
    pub(crate) fn is_worth_guessing(&self) -> bool {
        let may_settle = |extent| may_isolate(&self.question, extent);
        *self.is_worth_guessing.get_or_init(|| self.question.extent.is_none_or(may_settle))
    }

    /// About how far from a codeword a word is, if `errors` of its cheapest symbols are wrong. For a
    /// word in an ℓp metric that is a radius, under Gaussian noise. In the Hamming metric it is the
    /// errors, and for soft input their ratio to the checks that they leave.
    pub(crate) fn distance_at(&self, errors: f64) -> f64 {
        let Some(word) = self.question.lp() else {
            let left = (self.question.redundancy() as f64 + 1.0 - errors).max(1.0);
            return if self.question.is_hamming() { errors } else { errors / left };
        };
        let wrong = ((errors - word.outliers as f64) / word.good as f64).clamp(1e-9, 0.9);
        // Tukey's lambda distribution gives the quantile of the normal one at which errors reach ½.
        let quantile = 4.91 * ((1.0 - wrong / 2.0).powf(0.14) - (wrong / 2.0).powf(0.14));
        let delta = 0.5 / quantile * word.delta_beside_euclidean();
        word.metric.radius(delta, word.good).unwrap_or(f64::MAX)
    }

    /// The bytes that the limit on memory leaves for a search and its list.
    pub(crate) fn spare_memory(&self) -> u64 {
        self.settings.max_memory.saturating_sub(self.shape.base_bytes() + self.reserved)
    }

    /// Below this `log2_chance`, a codeword is not put down to luck. Likelihoods say how likely a better
    /// codeword is, while a word's metric need not fit its noise.
    pub(crate) fn negligible_chance(&self) -> f64 {
        if self.question.word().is_some() || self.question.is_counting() { -30.0 } else { -12.0 }
    }

    /// In the Hamming metric, multiplicities nearly always go to the received symbols alone.
    pub(crate) fn support(&self) -> Support {
        if self.question.is_hamming() { Support::One } else { Support::Any }
    }

    /// The cost of one interpolation with this many `constraints`.
    pub(crate) fn cost_of(&self, constraints: u64) -> Cost {
        self.shape.cost_of(self.settings, constraints, self.support())
    }

    pub(crate) fn max_work(&self) -> f64 {
        self.shape.max_work(self.settings, self.is_stepped())
    }

    /// What the limits leave for multiplicities.
    pub(crate) fn allowance(&self) -> Allowance {
        *self.allowance.get_or_init(|| {
            let limits = (self.max_work(), self.settings.max_memory - self.reserved);
            let constraints = self.shape.most_constraints(self.settings, limits, self.support());
            Allowance { k: self.shape.k, constraints }
        })
    }

    pub(crate) fn max_nodes(&self) -> f64 {
        self.settings.max_nodes(self.is_stepped())
    }

    /// The limit on nodes as a time, for a method whose time is known beforehand.
    pub(crate) fn max_seconds(&self) -> f64 {
        let of_effort = self.settings.longest_step(self.is_stepped());
        of_effort
            .filter(|_| self.settings.max_nodes.is_none())
            .unwrap_or(self.max_nodes() * Timing::NODE)
    }

    /// A limit on `what`, and that on memory, in words.
    pub(crate) fn limits(&self, limit: f64, what: &str) -> String {
        let memory = Bytes(self.settings.max_memory);
        let limit = crate::bisection::round_down(limit);
        format!("within the limits of {limit:e} on {what} and {memory} on memory")
    }

    pub(crate) fn check_memory(&self, needed: u64, subject: &'static str) -> Result<(), Error> {
        let limit = self.memory - self.reserved;
        if needed > limit { Err(Error::MemoryLimit { subject, needed, limit }) } else { Ok(()) }
    }

    /// Starts a step that holds `bytes`, and returns what reports its progress.
    pub(crate) fn begin(
        &self,
        algorithm: Algorithm,
        cost: Cost,
        bytes: u64,
    ) -> Result<impl Fn(f64) -> bool + Sync + use<'a, '_>, Error> {
        self.check_memory(bytes, "the decode")?;
        let report = self.reporter.next_step(algorithm, cost);
        if report(0.0) { Ok(report) } else { Err(Error::Cancelled) }
    }

    /// The same for a step that does not interpolate, and holds no more than any decode.
    pub(crate) fn begin_light(
        &self,
        algorithm: Algorithm,
    ) -> Result<impl Fn(f64) -> bool + Sync + use<'a, '_>, Error> {
        self.begin(algorithm, Cost::default(), self.shape.base_bytes())
    }
}
