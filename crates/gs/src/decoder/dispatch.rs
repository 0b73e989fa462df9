//! From a question to its answer.

use lpdec_field::Field;

use super::methods::{cheapest, farthest, methods};
use super::{auto, refusal};
use crate::algorithms::{Candidates, Context};
use crate::{Algorithm, Error, Outcome};

pub(super) fn answer<F: Field>(context: &Context<F>) -> Result<Outcome<F::Element>, Error> {
    let algorithm = context.setup.settings.algorithm();
    let named = methods(algorithm)
        .next()
        .filter(|_| algorithm != Algorithm::Auto)
        .map(|(_, method)| method);
    named.map_or(Ok(()), |method| method.check_question(context))?;
    let mut candidates = Candidates::new(context);
    match (context.question.extent, named) {
        (Some(extent), _) => list(context, extent, &mut candidates)?,
        (None, Some(method)) => method.seek(context, &mut candidates)?,
        (None, None) => auto::seek(context, &mut candidates)?,
    }
    Ok(candidates.finish())
}

/// Covers `extent` in the cheapest way that works, or else as much of it as best effort can.
fn list<'a, F: Field>(
    context: &'a Context<F>,
    extent: f64,
    candidates: &mut Candidates<'a, F>,
) -> Result<(), Error> {
    let (settings, mut tried) = (&context.setup.settings, Vec::new());
    let algorithm = settings.algorithm();
    if matches!(algorithm, Algorithm::Auto | Algorithm::Syndrome) {
        auto::shortcut(context, extent, candidates)?;
    }
    while !candidates.is_complete()
        && let Some((name, quote)) = cheapest(context, algorithm, extent, &tried)?
    {
        tried.push(name);
        match (quote.run)(candidates) {
            // A list that fills the memory is out of reach, like any other that is too large.
            Err(Error::MemoryLimit { .. })
                if algorithm == Algorithm::Auto && context.memory == settings.max_memory =>
            {
                *candidates = Candidates::new(context);
            }
            result => result?,
        }
    }
    if candidates.is_complete() {
        return Ok(());
    }
    let reach = farthest(context, algorithm, extent)?;
    if !settings.best_effort || reach.is_none() && context.question.word().is_none() {
        return Err(refusal::out_of_reach(
            context,
            extent,
            reach.map(|((name, _), extent)| (name, extent)),
        )?);
    }
    match reach
        .map(|((_, method), extent)| method.quote(context, extent, f64::INFINITY))
        .transpose()?
        .flatten()
    {
        Some(quote) => (quote.run)(candidates),
        None => Ok(()),
    }
}
