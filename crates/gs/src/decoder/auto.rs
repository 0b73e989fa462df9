//! How `auto` spends its time: cheap guesses first, and then rising efforts until a proof is in reach.
//!
//! Every choice rests on counted work, never on a clock, the threads or the machine.

use std::ops::Range;

use lpdec_field::Field;
use lpdec_weights::Metric;

use super::methods::cheapest;
use crate::algorithms::{
    Candidates, Context, GuruswamiSudan, Lattice, Quote, RothSiegel, Syndrome, Trials,
};
use crate::certificate::isolates;
use crate::{Algorithm, Error};

/// A proof is run once it costs at most this many times the last step.
const PATIENCE: f64 = 5.0;

/// The seconds of the trials before a radius is covered in earnest.
const SHORTCUT_SECONDS: f64 = 5e-4;

/// Steps of up to this many seconds are cheap beside those of interpolation.
const CHEAP_SECONDS: f64 = 0.03;

/// Before a longer step in the lattice, interpolation gets as long, unless the lattice is past its limit.
const SLIGHT_SECONDS: f64 = 0.01;

/// The share of interpolation's limit that a step in the lattice has to cover: a cheap one, and any other.
const LATTICE_LEADS: (f64, f64) = (0.5, 0.85);

/// Decodes the cheapest symbols, in each way that the code allows.
fn guess<F: Field>(context: &Context<F>, candidates: &mut Candidates<F>) -> Result<(), Error> {
    Syndrome::guess(context, candidates)?;
    let is_hamming = context.question.word().is_none_or(|word| word.metric == Metric::HAMMING);
    if candidates.is_complete() || is_hamming {
        Ok(())
    } else {
        RothSiegel::guess(context, candidates)
    }
}

/// Guesses, if the neighbour bound could show that one codeword is all that `extent` holds.
pub(super) fn shortcut<F: Field>(
    context: &Context<F>,
    extent: f64,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let question = &context.question;
    let Some(word) = question.word() else { return Ok(()) };
    // No codeword keeps the others further away than the cheapest symbols would.
    let is_promising = match word.metric {
        Metric::HAMMING => question.flips(extent) <= question.redundancy() + word.outliers,
        _ => isolates(question, &question.hard, extent),
    };
    if is_promising {
        guess(context, candidates)?;
    }
    if is_promising && !word.is_integer && !candidates.is_complete() {
        Trials::new(context).run(SHORTCUT_SECONDS, candidates)?;
    }
    Ok(())
}

/// Roughly the radius that interpolation approaches as its work grows, from the figure of the rates.
fn interpolation_limit<F: Field>(context: &Context<F>) -> Option<f64> {
    let word = context.question.word()?;
    let rate = (context.setup.code.dimension() - 1) as f64 / word.good as f64;
    let delta = if rate < 0.5 { 0.26 / rate.max(0.02) } else { ((1.0 - rate) / 2.0).sqrt() };
    // In other metrics the same noise has another δ.
    let factor = word.metric.p().map_or(1.0, |p| (0.4 + 0.3 * p).min(1.0));
    word.metric.radius(delta * factor, word.good).ok()
}

/// The cheapest proof for the best codeword so far, which is quoted again only when that changes.
struct Proof<'a, F: Field> {
    rivals: Option<f64>,
    tried: Vec<Algorithm>,
    quote: Option<(Algorithm, Quote<'a, F>)>,
}

impl<'a, F: Field> Proof<'a, F> {
    /// Runs proofs of at most `seconds`, and returns whether the best codeword is proven.
    fn attempt(
        &mut self,
        context: &'a Context<F>,
        seconds: f64,
        candidates: &mut Candidates<F>,
    ) -> Result<bool, Error> {
        while !candidates.is_complete() {
            // Without a codeword, only trying them all proves anything, and the next step may be cheaper.
            let (rivals, seconds) = match candidates.rivals() {
                Some(rivals) => (rivals, seconds),
                None => (f64::INFINITY, seconds / PATIENCE),
            };
            if self.rivals.replace(rivals) != Some(rivals) {
                self.tried.clear();
                self.quote = cheapest(context, Algorithm::Auto, rivals, &[])?;
            }
            let Some((name, quote)) = self.quote.take_if(|(_, quote)| quote.seconds <= seconds)
            else {
                break;
            };
            (quote.run)(candidates)?;
            self.tried.push(name);
            if !candidates.is_complete() {
                self.quote = cheapest(context, Algorithm::Auto, rivals, &self.tried)?;
            }
        }
        Ok(candidates.is_complete())
    }
}

/// Takes the steps of interpolation within `seconds`. Its limit is no error once there is a codeword,
/// or while other efforts are to come.
fn interpolate<F: Field>(
    context: &Context<F>,
    seconds: Range<f64>,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let is_last = seconds.end.is_infinite();
    match GuruswamiSudan::steps(context, seconds, candidates) {
        Err(Error::WorkLimit { .. }) if !is_last || candidates.best().is_some() => Ok(()),
        result => result,
    }
}

/// Looks for the best codeword with every algorithm, from the cheapest efforts up.
pub(super) fn seek<F: Field>(
    context: &Context<F>,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    guess(context, candidates)?;
    if candidates.is_complete() {
        return Ok(());
    }
    let (mut trials, mut proof) =
        (Trials::new(context), Proof { rivals: None, tried: Vec::new(), quote: None });
    let limit = interpolation_limit(context);
    // Interpolation has taken its steps of up to this many seconds.
    let mut climbed = 0.0;
    for seconds in Lattice::efforts(context) {
        let share = if seconds <= CHEAP_SECONDS { LATTICE_LEADS.0 } else { LATTICE_LEADS.1 };
        let leads = limit.is_some()
            && Lattice::prospect(context, seconds) >= limit.map(|limit| share * limit);
        if !leads {
            trials.run(seconds.min(Trials::<F>::SECONDS), candidates)?;
        }
        if (leads || seconds <= CHEAP_SECONDS)
            && proof.attempt(context, PATIENCE * seconds, candidates)?
        {
            return Ok(());
        }
        if leads && seconds > SLIGHT_SECONDS && candidates.ledger().covered() < limit {
            interpolate(context, climbed..seconds, candidates)?;
            climbed = seconds;
        }
        if leads && !candidates.is_complete() {
            Lattice::step(context, seconds, candidates)?;
        }
        if candidates.is_complete() {
            return Ok(());
        }
    }
    // Just past half the distance, syndromes find what interpolation could only at great cost.
    if context.question.word().is_some_and(|word| word.metric == Metric::HAMMING) {
        Syndrome::beyond(context, CHEAP_SECONDS, candidates)?;
    }
    if proof.attempt(context, PATIENCE * CHEAP_SECONDS, candidates)? {
        return Ok(());
    }
    interpolate(context, climbed..f64::INFINITY, candidates)?;
    proof.attempt(context, f64::INFINITY, candidates).map(drop)
}
