//! What interpolation costs for a question, how far it reaches, and why no further.

use std::ops::Range;

use lpdec_field::Field;
use lpdec_weights::Rule;

use super::climb;
use super::round::{GS, admit, allowance, cover, interpolate_symbols, seconds, with_planner};
use crate::algorithms::{Candidates, Context, Method, Quote, Symbols};
use crate::bisection::{largest, round_down};
use crate::certificate::{Evidence, Input, Meaning, Rows, Table};
use crate::counting::{constraints, degree_bound};
use crate::multiplicities::{Allowance, Planner, cheapest};
use crate::{Cost, DEFAULT_MAX_WORK, Error};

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

pub(crate) struct GuruswamiSudan;

/// The cheapest multiplicities found that cover `extent` with at most `constraints`.
fn table<F: Field>(
    context: &Context<F>,
    extent: f64,
    constraints: u64,
) -> Result<Option<Table>, Error> {
    match context.question.word() {
        Some(word) => with_planner(context, word, |planner| {
            let rule =
                planner.rule.map(|rule| if rule == Rule::Posterior { Rule::Optimal } else { rule });
            Planner { rule, ..planner.within(constraints) }.cheapest(extent)
        }),
        None => Ok(cheapest(
            &context.question.ball(extent),
            Allowance { constraints, ..allowance(context) },
        )),
    }
}

/// Interpolates with the caller's own multiplicities.
fn own<F: Field>(
    context: &Context<F>,
    rows: &Rows<F::Element>,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let count = constraints(rows.ranked.iter().flatten().map(|&(_, m)| m as u32));
    admit(context, count)?;
    let whole =
        |row: &Vec<(F::Element, f64)>| row.iter().map(|&(symbol, m)| (symbol, m as u32)).collect();
    interpolate_symbols(context, count, candidates, &|| rows.ranked.iter().map(whole).collect())?;
    candidates
        .record(GS, Evidence::OwnScores(degree_bound(count, context.setup.code.dimension()).0));
    Ok(())
}

impl GuruswamiSudan {
    /// Runs `task` with the planner for the question's word, if it has one.
    pub(crate) fn with_planner<F: Field, T>(
        context: &Context<F>,
        task: impl FnOnce(Planner) -> T,
    ) -> Option<T> {
        Some(with_planner(context, context.question.word()?, task))
    }

    /// Takes those steps toward the best codeword whose times are within `seconds`.
    pub(crate) fn steps<F: Field>(
        context: &Context<F>,
        seconds: Range<f64>,
        candidates: &mut Candidates<F>,
    ) -> Result<(), Error> {
        match &context.question.input {
            Input::Word(word) => with_planner(context, word, |planner| {
                climb::word(context, planner, seconds, candidates)
            }),
            Input::Rows(rows) => climb::likelihoods(context, rows, seconds, candidates),
        }
    }

    /// Exactly what covering `extent` costs, if that is within the limits.
    pub(crate) fn cost<F: Field>(context: &Context<F>, extent: f64) -> Result<Option<Cost>, Error> {
        let is_single = |row: &[u32]| row.iter().filter(|&&m| m > 0).count() <= 1;
        let cost = |table: Table| match table.constraints() {
            0 => Cost::default(),
            count if table.coordinates().all(is_single) => context.cost_of(count),
            count => context.setup.cost_of(count, Symbols::Any),
        };
        Ok(table(context, extent, allowance(context).constraints)?.map(cost))
    }

    /// About what `radius` would cost under higher limits, if it is not far past these.
    pub(crate) fn outlook<F: Field>(
        context: &Context<F>,
        planner: Planner,
        radius: f64,
    ) -> Result<Option<Cost>, Error> {
        let (setup, allowed) = (context.setup, planner.allowance.constraints);
        let usual = setup.most_constraints(DEFAULT_MAX_WORK, u64::MAX, Symbols::Any);
        let most = (OUTLOOK * allowed).max(usual).min(setup.most_constraints(
            f64::INFINITY,
            u64::MAX,
            Symbols::Any,
        ));
        let thin = planner.profile.thinned(OUTLOOK_CLASSES);
        let table = Planner { profile: &thin, ..planner.within(most) }.cheapest(radius)?;
        Ok(table.map(|table| context.cost_of(table.constraints().max(allowed + 1))))
    }

    /// Whether the optimal weights would cover `radius`. No other rule reaches further.
    pub(crate) fn optimal_reaches<F: Field>(
        context: &Context<F>,
        radius: f64,
    ) -> Result<bool, Error> {
        let table = Self::with_planner(context, |planner| {
            Planner { rule: Some(Rule::Optimal), ..planner }.cheapest(radius)
        });
        Ok(table.transpose()?.flatten().is_some())
    }
}

impl<F: Field> Method<F> for GuruswamiSudan {
    fn quote<'a>(
        &self,
        context: &'a Context<F>,
        extent: f64,
        to_beat: f64,
    ) -> Result<Option<Quote<'a, F>>, Error> {
        if let Input::Rows(rows @ Rows { meaning: Meaning::Multiplicities, .. }) =
            &context.question.input
        {
            return Ok(Some(Quote::new(0.0, move |candidates| own(context, rows, candidates))));
        }
        if to_beat < PLANNING_SECONDS || !extent.is_finite() {
            return Ok(None);
        }
        // A search with little room fails sooner.
        let mut most = allowance(context).constraints;
        while most > 1 && seconds(context.setup, most / 2) > to_beat {
            most /= 2;
        }
        Ok(table(context, extent, most)?.map(|table| {
            let seconds = seconds(context.setup, table.constraints());
            Quote::new(seconds, move |candidates| cover(context, &table, Some(extent), candidates))
        }))
    }

    fn reach(&self, context: &Context<F>, ceiling: f64) -> Result<Option<f64>, Error> {
        let Some(word) = context.question.word() else {
            let attempt = |inverse: f64| {
                let extent = -round_down(inverse.recip().min(2.0));
                Ok::<_, Error>(
                    table(context, extent, allowance(context).constraints)?.map(|_| extent),
                )
            };
            return Ok(largest(20.0, (-ceiling).recip().min(1e9), 0.01, attempt)?
                .map(|(_, extent)| extent));
        };
        with_planner(context, word, |planner| {
            let thin = planner.profile.thinned(MAX_CLASSES);
            let share =
                if thin.classes.len() < planner.profile.classes.len() { RESERVE } else { 1.0 };
            let most = (planner.allowance.constraints as f64 * share) as u64;
            Ok(Planner { profile: &thin, ..planner.within(most) }
                .reach(ceiling)?
                .map(|(radius, _)| radius))
        })
    }

    fn seek(&self, context: &Context<F>, candidates: &mut Candidates<F>) -> Result<(), Error> {
        Self::steps(context, 0.0..f64::INFINITY, candidates)
    }

    fn excuse(&self, context: &Context<F>, extent: f64) -> Result<String, Error> {
        let limits = context.setup.limits(context.setup.max_work(false), "work");
        let Some(word) = context.question.word() else {
            return Ok(format!("no multiplicities certify it {limits}"));
        };
        with_planner(context, word, |planner| {
            let weights =
                planner.rule.map_or("these weights".into(), |rule| format!("the {rule} weights"));
            Ok(match Self::outlook(context, planner, extent)? {
                Some(cost) => format!("{weights} need about {cost}, which is not {limits}"),
                None => {
                    format!("{weights} do not certify it for this word {limits}, nor far beyond")
                }
            })
        })
    }
}
