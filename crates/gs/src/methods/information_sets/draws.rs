//! The search for the best codeword among random information sets. It covers nothing.

use lpdec_field::Field;
use lpdec_field::kernel::Timing;
use lpdec_grs::information_sets::{Drawing, Likely};
use lpdec_weights::step;

use super::{Harvest, OWN, prospect, sizes};
use crate::certificate::{Input, Meaning, log2_chance};
use crate::methods::Job;
use crate::schedule::{Context, Method, Search};
use crate::{Cost, Error};

/// The time of all steps, as a share of the limit on nodes: for soft input, where that is the whole of
/// an effort, and for a word under `auto`, where other searches do more.
const SHARES: (f64, f64) = (1.0 / 3.0, 0.05);

/// The least time of the first step. Each later one takes this many times as long as all before it.
const FIRST_SECONDS: f64 = 4e-4;
const GROWTH: f64 = 2.0;

/// The search ends once it has tried each path about this often.
const REPEATS: f64 = 10.0;

/// The most symbols of a row of likelihoods that may be drawn.
const MAX_RANKS: usize = 32;

/// The probability that a received symbol is right, or that a set has the right one, is taken to be this.
const TRUST: f64 = 0.5;

/// In an ℓp metric, the nearest symbols are drawn as for Gaussian noise of this variance.
const VARIANCE: f64 = 0.4;

pub(in crate::methods) struct Draws<'a> {
    context: &'a Context<'a>,
    job: &'a dyn Harvest,
}

impl<'a> Draws<'a> {
    pub(in crate::methods) fn new<F: Field>(job: &'a Job<'a, F>) -> Self {
        Self { context: job.context, job }
    }

    /// The probabilities of the likeliest symbols at a `coordinate`.
    fn likely(&self, coordinate: usize) -> Likely {
        let row = match &self.context.question.input {
            Input::Rows(rows) if rows.meaning == Meaning::Sets => {
                vec![TRUST / rows.ranked[coordinate].len() as f64; rows.ranked[coordinate].len()]
            }
            Input::Rows(rows) => {
                rows.probabilities(coordinate).into_iter().take(MAX_RANKS).collect()
            }
            Input::Lp(word) if !word.is_integer() => {
                let (offset, ranks) =
                    (word.offset(coordinate), self.context.shape.q.min(3.0) as usize);
                let error = |rank: usize| offset - step(offset, rank) as f64;
                (0..ranks)
                    .map(|rank| TRUST * libm::exp(-error(rank).powi(2) / VARIANCE / 2.0))
                    .collect()
            }
            Input::Hamming(_) | Input::Lp(_) => vec![TRUST],
        };
        (coordinate, row)
    }
}

struct Steps<'a> {
    method: &'a Draws<'a>,
    /// It is planned at the first step.
    drawing: Option<Drawing>,
    /// About the seconds that a step takes to start, and those of a path.
    start: f64,
    path: f64,
    spent: f64,
    most: f64,
}

impl Search for Steps<'_> {
    fn next_seconds(&self) -> Option<f64> {
        let least = self.start + Drawing::PATHS * self.path;
        let seconds =
            (GROWTH * self.spent).max(FIRST_SECONDS).max(least).min(self.most - self.spent);
        (seconds > 0.0).then_some(seconds)
    }

    fn prospect(&self, seconds: f64) -> f64 {
        prospect(self.method.context, (seconds.min(self.most) - self.start).max(0.0) / self.path)
    }

    fn step(&mut self) -> Result<(), Error> {
        let (method, context, question) =
            (self.method, self.method.context, &self.method.context.question);
        let seconds = self.next_seconds().unwrap_or(0.0);
        self.spent =
            if self.spent + 1.01 * seconds < self.most { self.spent + seconds } else { self.most };
        if self.drawing.is_none() {
            let rows = Vec::from_iter(question.present().map(|index| method.likely(index)));
            self.drawing = Drawing::new(&rows, &sizes(context));
        }
        let Some(drawing) = &mut self.drawing else {
            self.most = 0.0;
            return Ok(());
        };
        let repeating = REPEATS * drawing.path_count() / Drawing::PATHS * drawing.chunk_seconds;
        self.most = self.most.min(repeating);
        let chunks =
            ((seconds - self.start).min(repeating) / drawing.chunk_seconds).round().max(1.0) as u64;
        let report = context.begin(
            OWN,
            Cost::default(),
            context.shape.base_bytes() + drawing.memory as u64,
        )?;
        let (mut known, mut is_cancelled) = (context.best.get(), false);
        let is_last = self.spent >= self.most;
        method.job.find(&mut |items, best| {
            let mut chance = 0.0;
            drawing.run(items, chunks, &mut |done| {
                is_cancelled = !report(done);
                if let Some(key) = best().filter(|&key| known.is_none_or(|known| key < known)) {
                    (known, chance) = (Some(key), log2_chance(question, key));
                }
                !is_cancelled && chance >= context.negligible_chance()
            });
            // Any k symbols give a codeword. One that luck would give too is the answer only for
            // likelihoods, and only in the end.
            chance < 0.0 || is_last && question.word().is_none() && !question.is_counting()
        })?;
        if is_cancelled { Err(Error::Cancelled) } else { Ok(()) }
    }
}

impl Method for Draws<'_> {
    fn search(&self) -> Option<Box<dyn Search + '_>> {
        let (context, question) = (self.context, &self.context.question);
        let is_named = context.settings.algorithm() == OWN;
        let share = if is_named || question.word().is_none() { SHARES.0 } else { SHARES.1 };
        let most = share * context.max_nodes() * Timing::NODE;
        let places = question.present_count();
        let items = if question.is_hamming() { places } else { places * 3 / 2 };
        let (start, path) = Drawing::seconds(&sizes(context), places, items);
        let steps =
            Steps { method: self, drawing: None, start, path, spent: 0.0, most: most.min(1e9) };
        // A word's errors have to be few and large, and more than syndromes correct.
        let is_sparse = question
            .lp()
            .is_none_or(|word| word.outliers > 0 || word.metric.p().is_some_and(|p| p < 1.0));
        let half = (question.present_count() - question.k) as f64 / 2.0;
        let helps = || {
            question.word().is_none()
                || is_sparse && steps.prospect(most) > context.distance_at(half)
        };
        (is_named || start + Drawing::PATHS * path <= most && helps()).then(|| Box::new(steps) as _)
    }
}
