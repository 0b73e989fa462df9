//! The search for the best codeword by interpolation: the multiplicities rise from step to step.
//!
//! No step is skipped because another method has covered more. Interpolation also finds codewords
//! far beyond its radius, if most of their errors are small and a few are huge.

use lpdec_weights::{Channel, Rule};

use super::{GS, GuruswamiSudan, PLANNING_SECONDS, admit, is_compared, planner};
use crate::Error;
use crate::certificate::{Evidence, Extent, Input, Rows, Table, Theorem, Word};
use crate::counting::degree_bound;
use crate::multiplicities::{Planner, Scaled, cheapest, proportional};
use crate::schedule::{Context, Search};

/// The ratio of the constraints of one step to those of the last. The work grows by its square, so
/// all earlier steps together add a fifth to the last.
const GROWTH: f64 = 2.5;

/// The relative precision of the radius that a step aims at.
const STEP_PRECISION: f64 = 0.02;

/// The α of the average-case theorem, unless the caller gives one.
const DEFAULT_ALPHA: f64 = 0.5;

/// The list bound at which interpolation reaches half of its limit in an ℓp metric.
const HALFWAY: f64 = 12.0;

#[derive(Clone, Copy)]
enum Step {
    /// The decoder of the average-case theorem, for the paper's weights under this channel.
    Theorem(Channel),
    /// The multiplicity 1 on each nearest symbol.
    Flat,
    /// Multiplicities of at most this many constraints.
    Size(u64),
}

pub(super) struct Steps<'a> {
    method: &'a GuruswamiSudan<'a>,
    context: &'a Context<'a>,
    steps: Vec<Step>,
    next: usize,
    /// The radius that the last step aimed at.
    radius: Option<f64>,
}

impl<'a> Steps<'a> {
    pub(super) fn new(method: &'a GuruswamiSudan<'a>) -> Self {
        let (context, question) = (method.context, &method.context.question);
        let length = question.word().map_or(question.n, |_| question.present_count()) as u64;
        let most = context.allowance().constraints;
        let smaller =
            |&size: &u64| Some((size as f64 / GROWTH) as u64).filter(|&size| size > length * 3 / 2);
        let mut steps: Vec<Step> =
            std::iter::successors(Some(most), smaller).map(Step::Size).collect();
        if let Some(word) = question.word() {
            let rule = context.settings.rule_for(word.channel.is_some());
            if length <= most && (!is_compared(context) || rule == Some(Rule::Hard)) {
                steps.push(Step::Flat);
            }
            let theorem = word.channel.filter(|_| rule == Some(Rule::Paper));
            steps.extend(theorem.map(|(channel, _)| Step::Theorem(channel)));
        }
        steps.reverse();
        Self { method, context, steps, next: 0, radius: None }
    }

    fn constraints(&self, step: Step) -> u64 {
        if let Step::Size(size) = step {
            size
        } else {
            self.context.question.present_count() as u64
        }
    }

    fn seconds(&self, step: Step) -> f64 {
        let planning = if let Step::Flat = step { 0.0 } else { PLANNING_SECONDS };
        planning + self.context.shape.seconds(self.constraints(step))
    }

    /// Lists the words above the theorem's threshold. If that gives a bound on failure, it is the answer.
    fn theorem(&mut self, planner: Planner, channel: Channel) -> Result<(), Error> {
        let (alpha, allowance) =
            (planner.settings.alpha.unwrap_or(DEFAULT_ALPHA), planner.allowance);
        // Twice the symbols that could each get one constraint at every coordinate.
        let symbols = 2 * (allowance.constraints / planner.profile.len() as u64 + 1) as usize;
        let (case, code) = (planner.average_case(channel)?, (planner.q, allowance.k));
        if let Some(theorem) = &Theorem::new(&case, alpha, planner.profile, code, symbols)?
            && let Some(table) =
                &cheapest(&theorem.ball, allowance).filter(|table| table.constraints() > 0)
        {
            let degree = self.method.interpolate(table)?;
            self.context.record(GS, Evidence::Theorem { table, degree, theorem });
        }
        if self.context.ledger.get().has_failure_bound() {
            self.next = self.steps.len();
        }
        Ok(())
    }

    /// Multiplicities of at most `size` constraints for a word, and the radius that they aim at.
    fn for_word(
        &mut self,
        word: &Word,
        size: u64,
    ) -> Result<Option<(Option<Extent>, Table)>, Error> {
        let planner = planner(self.context, word).within(size);
        let weights =
            planner.channel.map(|channel| planner.weights(planner.radius_at(channel.delta())));
        let weights = weights.transpose()?.flatten();
        if let Some(weights) = &weights {
            let table =
                Scaled::new(weights, planner.profile, planner.q)?.largest(planner.allowance)?;
            return Ok(table.map(|table| (None, table)));
        }
        let guess = self.radius.unwrap_or_else(|| planner.radius_at(0.5));
        let radius = planner.estimate_reach(guess, f64::MAX, STEP_PRECISION)?.unwrap_or(0.0);
        self.radius = Some(radius);
        let settled = planner.settle(radius, &|radius| Ok(Some(radius)))?;
        Ok(settled.map(|(aim, table)| (Some(Extent::Radius(aim)), table)))
    }

    /// For rows of likelihoods: multiplicities in proportion to each symbol's probability, after
    /// Kötter and Vardy.
    fn for_rows(&self, rows: &Rows, size: u64) -> Option<Table> {
        let order = self.context.question.layout().1.iter();
        proportional(&Vec::from_iter(order.map(|&index| rows.probabilities(index))), size)
    }
}

impl Search for Steps<'_> {
    fn next_seconds(&self) -> Option<f64> {
        self.steps.get(self.next).map(|&step| self.seconds(step))
    }

    fn prospect(&self, seconds: f64) -> f64 {
        let (context, question) = (self.context, &self.context.question);
        let Some(&step) = self.steps.iter().rfind(|&&step| self.seconds(step) <= seconds) else {
            return 0.0;
        };
        let (constraints, length) = (self.constraints(step), question.present_count() as f64);
        let (degree, list_bound) = degree_bound(constraints, question.k);
        // With the same multiplicity on each cheapest symbol, a codeword has to score above the degree.
        let multiplicity = ((2.0 * constraints as f64 / length + 0.25).sqrt() - 0.5).max(1.0);
        let errors = (length - degree as f64 / multiplicity).max(0.0);
        let Some(word) = question.lp() else { return context.distance_at(errors) };
        // Roughly the δ that interpolation approaches in ℓ2, and that of the same noise in this metric.
        let rate = (question.k - 1) as f64 / word.good as f64;
        let limit =
            if rate < 0.5 { 0.26 / rate.max(0.02) } else { ((1.0 - rate).max(0.0) / 2.0).sqrt() };
        let limit = limit * word.delta_beside_euclidean();
        let delta = limit * list_bound as f64 / (list_bound as f64 + HALFWAY);
        word.metric.radius(delta, word.good).unwrap_or(f64::MAX).max(context.distance_at(errors))
    }

    fn step(&mut self) -> Result<(), Error> {
        let (context, step) = (self.context, self.steps[self.next]);
        self.next += 1;
        admit(context, context.shape.k as u64)?;
        let next = match (step, &context.question.input) {
            (Step::Flat, _) => Some((None, Table::flat(&context.question.layout().0, &[1]))),
            (Step::Size(size), Input::Rows(rows)) => {
                self.for_rows(rows, size).map(|table| (None, table))
            }
            (Step::Size(size), Input::Hamming(word) | Input::Lp(word)) => {
                self.for_word(word, size)?
            }
            (Step::Theorem(channel), _) => {
                let planner = context.question.word().map(|word| planner(context, word));
                return planner.map_or(Ok(()), |planner| self.theorem(planner, channel));
            }
        };
        match next.filter(|(_, table)| table.constraints() > context.cost.get().constraints) {
            Some((aim, table)) => self.method.cover(&table, aim),
            None => Ok(()),
        }
    }
}
