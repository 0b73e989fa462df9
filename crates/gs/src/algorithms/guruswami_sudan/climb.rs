//! The search for the best codeword: multiplicities rise in steps until it is proven.

use std::ops::Range;

use lpdec_field::Field;
use lpdec_weights::Rule;

use super::round::{GS, admit, allowance, cover, interpolate, seconds};
use crate::Error;
use crate::algorithms::{Candidates, Context};
use crate::certificate::{Evidence, Rows, Table, Theorem};
use crate::multiplicities::{Allowance, Planner, Scaled, cheapest, proportional};

/// The ratio of the constraints of one step to those of the last. The work grows by its square, so
/// all earlier steps together add a fifth to the last.
const GROWTH: f64 = 2.5;

/// The relative precision of the radius that a step aims at.
const STEP_PRECISION: f64 = 0.02;

/// The α of the average-case theorem, unless the caller gives one.
const DEFAULT_ALPHA: f64 = 0.5;

/// Multiplicities of at most some constraints, and the extent that they were made for.
type Next<'a> = &'a mut dyn FnMut(u64) -> Result<Option<(Option<f64>, Table)>, Error>;

/// Multiplicities that cover an extent with at most some constraints.
type Prover<'a> = &'a dyn Fn(f64, u64) -> Result<Option<Table>, Error>;

/// For a received word.
pub(super) fn word<F: Field>(
    context: &Context<F>,
    planner: Planner,
    times: Range<f64>,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let (length, most) = (planner.profile.len() as u64, planner.allowance.constraints);
    admit(context, planner.allowance.k as u64)?;
    let mut spent = 0;
    if let (Some(channel), Some(Rule::Paper)) = (planner.channel, planner.rule)
        && times.end.is_infinite()
    {
        let (alpha, code) =
            (planner.settings.alpha.unwrap_or(DEFAULT_ALPHA), (planner.q, planner.allowance.k));
        // Twice the symbols that could each get one constraint at every coordinate.
        let symbols = 2 * (most / length + 1) as usize;
        if let Some(theorem) =
            &Theorem::new(&planner.average_case(channel)?, alpha, planner.profile, code, symbols)?
            && let Some(table) =
                &cheapest(&theorem.ball, planner.allowance).filter(|table| table.constraints() > 0)
        {
            let degree = interpolate(context, table, candidates)?;
            candidates.record(GS, Evidence::Theorem { table, degree, theorem });
            if candidates.ledger().has_failure_bound() {
                return Ok(());
            }
            spent = table.constraints();
        }
    }
    let weights =
        planner.channel.map(|channel| planner.weights(planner.radius_at(channel.delta())));
    let weights = weights.transpose()?.flatten();
    let mut scaled = weights
        .as_ref()
        .map(|weights| Scaled::new(weights, planner.profile, planner.q))
        .transpose()?;
    // A rule that is only being compared under a channel gets no help from a better one.
    let prover = match (planner.rule, &scaled) {
        (_, None) => Some(planner),
        (Some(Rule::Posterior), _) => Some(Planner { rule: Some(Rule::Optimal), ..planner }),
        _ => None,
    };
    if length <= most
        && times.contains(&seconds(context.setup, length))
        && (prover.is_some() || planner.rule == Some(Rule::Hard))
    {
        cover(context, &Table::flat(planner.profile, &[1]), None, candidates)?;
        spent = spent.max(length);
    }
    let mut radius = planner.radius_at(0.5);
    let mut next = |size: u64| {
        let planner = planner.within(size);
        if let Some(scaled) = &mut scaled {
            return Ok(scaled.largest(planner.allowance)?.map(|table| (None, table)));
        }
        radius = planner.estimate_reach(radius, f64::MAX, STEP_PRECISION)?.unwrap_or(0.0);
        Ok(planner
            .settle(radius, &|radius| Ok(Some(radius)))?
            .map(|(aim, table)| (Some(aim), table)))
    };
    let prove = |radius: f64, size: u64| {
        prover.map_or(Ok(None), |prover| prover.within(size).cheapest(radius))
    };
    climb(context, (spent, times), &mut next, &prove, candidates)
}

/// For rows of likelihoods: multiplicities in proportion to each symbol's probability, after
/// Kötter and Vardy.
pub(super) fn likelihoods<F: Field>(
    context: &Context<F>,
    rows: &Rows<F::Element>,
    times: Range<f64>,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let (question, k) = (&context.question, context.setup.code.dimension());
    admit(context, k as u64)?;
    let probabilities = |&index: &usize| {
        let shares: Vec<f64> =
            rows.ranked[index].iter().map(|(_, value)| value / rows.ranked[index][0].1).collect();
        let total: f64 = shares.iter().sum();
        shares.into_iter().map(|share| share / total).collect()
    };
    let weights: Vec<Vec<f64>> = question.layout().1.iter().map(probabilities).collect();
    let mut next =
        |constraints: u64| Ok(proportional(&weights, constraints).map(|table| (None, table)));
    let prove = |loss: f64, constraints: u64| {
        Ok(cheapest(&question.ball(loss), Allowance { k, constraints }))
    };
    climb(context, (0, times), &mut next, &prove, candidates)
}

/// Takes the steps of more than `spent` constraints that are within `times`, and goes straight to the proof for the best
/// codeword once that is within one step.
fn climb<F: Field>(
    context: &Context<F>,
    (mut spent, times): (u64, Range<f64>),
    next: Next,
    prove: Prover,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let (length, most) = (context.question.layout().0.len() as u64, allowance(context).constraints);
    let try_proof = |size: u64, spent: &mut u64, candidates: &mut Candidates<F>| {
        if let Some(rivals) = candidates.rivals().filter(|_| !candidates.is_complete())
            && let Some(table) = prove(rivals, size)?
        {
            *spent = table.constraints().max(*spent);
            cover(context, &table, Some(rivals), candidates)?;
        }
        Ok::<_, Error>(candidates.is_complete())
    };
    let smaller =
        |&size: &u64| Some((size as f64 / GROWTH) as u64).filter(|&size| size > length * 3 / 2);
    let sizes: Vec<u64> = std::iter::successors(Some(most), smaller).collect();
    for &size in sizes.iter().rev().filter(|&&size| times.contains(&seconds(context.setup, size))) {
        if try_proof(most.min((size as f64 * GROWTH) as u64), &mut spent, candidates)? {
            return Ok(());
        }
        if let Some((aim, table)) = next(size)?.filter(|(_, table)| table.constraints() > spent) {
            spent = table.constraints();
            cover(context, &table, aim, candidates)?;
        }
    }
    if times.end.is_finite() { Ok(()) } else { try_proof(most, &mut spent, candidates).map(drop) }
}
