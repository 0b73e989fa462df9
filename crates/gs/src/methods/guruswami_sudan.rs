//! The paper's decoder: it chooses multiplicities, interpolates, and finds the roots.
//!
//! This file says what that costs for a question and how far it reaches. `steps.rs` is its search for
//! the best codeword. `interpolate.rs` runs one interpolation, and alone knows the field.

mod interpolate;
mod steps;

use lpdec_field::Field;
use lpdec_weights::Rule;

use self::interpolate::Interpolate;
use self::steps::Steps;
use super::Job;
use crate::bisection::{largest, round_down};
use crate::certificate::{Evidence, Extent, Input, Meaning, Rows, Table, Word};
use crate::counting::{constraints, degree_bound};
use crate::multiplicities::{Allowance, Planner, cheapest};
use crate::schedule::{Context, Method, Quote, Search};
use crate::shape::Support;
use crate::{Algorithm, Cost, DEFAULT_MAX_WORK, Error};

const GS: Algorithm = Algorithm::GuruswamiSudan;

/// The search for multiplicities alone takes this long.
const PLANNING_SECONDS: f64 = 5e-4;

/// How far past the limits a cost is still estimated, as a factor on the constraints. It is about
/// 1,000 on the work.
const OUTLOOK: u64 = 32;

/// The classes of the sample on which such a cost is estimated.
const OUTLOOK_CLASSES: usize = 32;

/// A word with more classes is judged on a sample of this many, to keep a refusal within a second.
/// Such a sample is good to a few parts in 10^4.
const MAX_CLASSES: usize = 1 << 15;

/// The share of the constraints that the sample may then use.
const RESERVE: f64 = 0.9;

pub(super) struct GuruswamiSudan<'a> {
    context: &'a Context<'a>,
    job: &'a dyn Interpolate,
}

/// The planner for `word`, which is the question's.
pub(crate) fn planner<'a>(context: &'a Context, word: &Word) -> Planner<'a> {
    let channel = word.channel.map(|(channel, _)| channel);
    Planner {
        settings: context.settings,
        scales: &context.shape.scales,
        profile: &context.question.layout().0,
        channel,
        metric: word.metric,
        rule: context.settings.rule_for(channel.is_some()),
        q: context.shape.q,
        allowance: context.allowance(),
        reporter: &context.reporter,
    }
}

/// The planner for a proof. The posterior weights are made to find a codeword, not to cover a radius.
fn prover<'a>(context: &'a Context, word: &Word, constraints: u64) -> Planner<'a> {
    let planner = planner(context, word).within(constraints);
    let rule = planner.rule.map(|rule| if rule == Rule::Posterior { Rule::Optimal } else { rule });
    Planner { rule, ..planner }
}

/// Whether a weight rule is being compared under a channel. It then gets no help from a proof.
fn is_compared(context: &Context) -> bool {
    let has_channel = context.question.word().is_some_and(|word| word.channel.is_some());
    let rule = context.settings.rule_for(true);
    has_channel
        && context.settings.algorithm() == GS
        && context.shape.k > 1
        && !matches!(rule, Some(Rule::Posterior | Rule::Optimal))
}

/// The cheapest multiplicities found that cover `extent` with at most `constraints`.
fn table(context: &Context, extent: Extent, constraints: u64) -> Result<Option<Table>, Error> {
    match context.question.word().zip(extent.radius()) {
        Some((word, radius)) => prover(context, word, constraints).cheapest(radius),
        None => {
            let allowance = Allowance { k: context.shape.k, constraints };
            Ok(cheapest(&context.question.ball(extent), allowance))
        }
    }
}

/// Exactly what interpolating with `table` costs.
fn cost_of(context: &Context, table: &Table) -> Cost {
    let is_single = |row: &[u32]| row.iter().filter(|&&m| m > 0).count() <= 1;
    match table.constraints() {
        0 => Cost::default(),
        count if table.coordinates().all(is_single) => context.cost_of(count),
        count => context.shape.cost_of(context.settings, count, Support::Any),
    }
}

/// Exactly what covering `extent` costs, if that is within the limits.
pub(crate) fn cost(context: &Context, extent: Extent) -> Result<Option<Cost>, Error> {
    let table = table(context, extent, context.allowance().constraints)?;
    Ok(table.map(|table| cost_of(context, &table)))
}

/// About what `extent` would cost under higher limits, if it is not far past these.
pub(crate) fn outlook(context: &Context, extent: Extent) -> Result<Option<Cost>, Error> {
    let (question, allowed) = (&context.question, context.allowance().constraints);
    let most =
        |work| context.shape.most_constraints(context.settings, (work, u64::MAX), Support::Any);
    let constraints = (OUTLOOK * allowed).max(most(DEFAULT_MAX_WORK)).min(most(f64::INFINITY));
    let table = match question.word().zip(extent.radius()) {
        Some((word, radius)) => {
            let profile = &question.layout().0.thinned(OUTLOOK_CLASSES);
            Planner { profile, ..prover(context, word, constraints) }.cheapest(radius)?
        }
        None => table(context, extent, constraints)?,
    };
    Ok(table.map(|table| context.cost_of(table.constraints().max(allowed + 1))))
}

/// Checks that an interpolation with this many `constraints` is within the limits.
fn admit(context: &Context, constraints: u64) -> Result<(), Error> {
    let most = context.allowance().constraints;
    if constraints <= most {
        return Ok(());
    }
    let needed = Cost::new(constraints, context.shape.n, context.shape.k, 0).work;
    let (next, work) = (context.cost_of(most + 1), context.max_work());
    let limit = context.settings.max_memory - context.reserved;
    Err(match next.memory {
        memory if memory > limit && needed <= work => {
            Error::MemoryLimit { subject: "the decode", needed: memory, limit }
        }
        _ => Error::WorkLimit { needed, limit: work.min(next.work) },
    })
}

impl<'a> GuruswamiSudan<'a> {
    pub(super) fn new<F: Field>(job: &'a Job<'a, F>) -> Self {
        Self { context: job.context, job }
    }

    /// Interpolates with `table`, offers the roots, and returns the degree of Q.
    fn interpolate(&self, table: &Table) -> Result<u64, Error> {
        let mut rows: Vec<&[u32]> = vec![&[]; self.context.shape.n];
        for (&index, row) in self.context.question.layout().1.iter().zip(table.coordinates()) {
            rows[index] = row;
        }
        self.job.interpolate(&rows, cost_of(self.context, table))
    }

    /// Interpolates with `table`, which was made for the extent `aim`, and hands in the evidence.
    fn cover(&self, table: &Table, aim: Option<Extent>) -> Result<(), Error> {
        let degree = self.interpolate(table)?;
        self.context.record(GS, Evidence::Scores { table, degree, aim });
        Ok(())
    }

    /// Interpolates with the caller's own multiplicities.
    fn cover_own(&self, rows: &Rows) -> Result<(), Error> {
        let whole = |row: &Vec<f64>| row.iter().map(|&m| m as u32).collect();
        let rows: Vec<Vec<u32>> = rows.ranked.iter().map(whole).collect();
        let (context, count) = (self.context, constraints(rows.iter().flatten().copied()));
        admit(context, count)?;
        self.job
            .interpolate(&Vec::from_iter(rows.iter().map(Vec::as_slice)), context.cost_of(count))?;
        context.record(GS, Evidence::OwnScores(degree_bound(count, context.shape.k).0));
        Ok(())
    }
}

impl Method for GuruswamiSudan<'_> {
    fn search(&self) -> Option<Box<dyn Search + '_>> {
        Some(Box::new(Steps::new(self)))
    }

    fn quote(&self, extent: Extent, to_beat: f64) -> Result<Option<Quote<'_>>, Error> {
        let context = self.context;
        if let Input::Rows(rows @ Rows { meaning: Meaning::Multiplicities, .. }) =
            &context.question.input
        {
            return Ok(Some(Quote::fixed(0.0, move || self.cover_own(rows))));
        }
        if to_beat < PLANNING_SECONDS || is_compared(context) {
            return Ok(None);
        }
        // A search with little room fails sooner.
        let mut most = context.allowance().constraints;
        while most > 1 && context.shape.seconds(most / 2) > to_beat {
            most /= 2;
        }
        Ok(table(context, extent, most)?.map(|table| {
            let seconds = context.shape.seconds(table.constraints());
            Quote::fixed(seconds, move || self.cover(&table, Some(extent)))
        }))
    }

    fn forecast(&self, extent: Extent) -> Result<Option<f64>, Error> {
        let (context, settings) = (self.context, self.context.settings);
        if settings.max_work.is_some() || is_compared(context) {
            return Ok(None);
        }
        let fits = |cost: &Cost| cost.memory <= settings.max_memory - context.reserved;
        Ok(outlook(context, extent)?
            .filter(fits)
            .map(|cost| context.shape.seconds(cost.constraints)))
    }

    fn reach(&self, ceiling: Extent, _: Option<Extent>) -> Result<Option<Extent>, Error> {
        let context = self.context;
        match (ceiling, context.question.word()) {
            (Extent::Radius(ceiling), Some(word)) => {
                let planner = planner(context, word);
                let profile = &planner.profile.thinned(MAX_CLASSES);
                let is_sample = profile.classes.len() < planner.profile.classes.len();
                let most =
                    planner.allowance.constraints as f64 * if is_sample { RESERVE } else { 1.0 };
                let reach = Planner { profile, ..planner.within(most as u64) }.reach(ceiling)?;
                Ok(reach.map(|(radius, _)| Extent::Radius(radius)))
            }
            (Extent::Tolerance(least), _) => {
                let attempt = |inverse: f64| {
                    let extent = Extent::Tolerance(round_down(inverse.recip().min(2.0)));
                    Ok::<_, Error>(cost(context, extent)?.map(|_| extent))
                };
                Ok(largest(20.0, least.recip().min(1e9), 0.01, attempt)?.map(|(_, extent)| extent))
            }
            (Extent::Loss(most), _) => {
                let attempt = |misses: f64| {
                    let extent = Extent::Loss(misses.floor());
                    Ok::<_, Error>(cost(context, extent)?.map(|_| extent))
                };
                Ok(largest(1.0, most, 0.5 / context.shape.n as f64, attempt)?
                    .map(|(_, extent)| extent))
            }
            _ => Ok(None),
        }
    }

    /// It always answers, as it can say what it would need.
    fn shortfall(&self, extent: Extent, _: bool) -> Result<Option<String>, Error> {
        let context = self.context;
        let limits = context.limits(context.max_work(), "work");
        if context.question.word().is_none() {
            return Ok(Some(format!("no multiplicities certify it {limits}")));
        }
        let rule = context.settings.rule_for(false);
        let weights = rule.map_or("these weights".into(), |rule| format!("the {rule} weights"));
        Ok(Some(match outlook(context, extent)? {
            Some(cost) => format!("{weights} need about {cost}, which is not {limits}"),
            None => format!("{weights} do not certify it for this word {limits}, nor far beyond"),
        }))
    }

    /// No rule reaches further than the optimal weights.
    fn suggestion(&self, extent: Extent, is_allowed: bool) -> Result<Option<&str>, Error> {
        let context = self.context;
        let has_tried = is_allowed && context.settings.rule_for(false) == Some(Rule::Optimal);
        let Some((word, radius)) =
            context.question.word().zip(extent.radius()).filter(|_| !has_tried)
        else {
            return Ok(None);
        };
        let optimal = Planner { rule: Some(Rule::Optimal), ..planner(context, word) };
        Ok(optimal.cheapest(radius)?.map(|_| match is_allowed {
            true => "the optimal weights would reach it",
            false => "the gs algorithm would reach it",
        }))
    }
}
