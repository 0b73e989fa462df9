//! Decoding the cheapest symbols in the Hamming metric, from their syndromes.
//!
//! It covers any ball, in any metric, whose words differ from those symbols in few enough places.

use lpdec_field::Field;
use lpdec_grs::lattice::SECONDS_PER_NODE;
use lpdec_weights::Metric;

use super::{Candidates, Context, Method, Quote, RothSiegel, Trials};
use crate::bisection::{largest, round_down};
use crate::certificate::{Evidence, farthest};
use crate::{Algorithm, Cost, Error};

pub(crate) struct Syndrome;

/// The errors that are within half the distance, unless there are too many erasures.
fn half<F: Field>(context: &Context<F>) -> Option<usize> {
    let code = &context.setup.code;
    Some((code.length() - code.dimension()).checked_sub(context.question.erasures.len())? / 2)
}

/// The time of listing the codewords within `flips` errors, if that is within the limits.
fn seconds<F: Field>(context: &Context<F>, flips: usize) -> Option<f64> {
    let (decoder, erased) = (&context.setup.tables.syndrome, context.question.erasures.len());
    let steps = if flips <= half(context)? { 0.0 } else { decoder.list_steps(erased, flips) };
    (steps.is_finite() && steps <= context.max_nodes())
        .then(|| decoder.seconds(erased) + steps * SECONDS_PER_NODE)
}

/// Offers every codeword within `flips` errors.
fn list<F: Field>(
    context: &Context<F>,
    flips: usize,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let (question, mut result) = (&context.question, Ok(()));
    let report = context.begin(Algorithm::Syndrome, Cost::default(), context.setup.base_bytes())?;
    let mut visit = |codeword: Vec<F::Element>| {
        result = candidates.offer(Algorithm::Syndrome, codeword, None);
        result.is_ok()
    };
    let decoder = &context.setup.tables.syndrome;
    let is_done = decoder.list(&question.hard, &question.erasures, flips, &mut visit, &report)?;
    result.and(if is_done { Ok(()) } else { Err(Error::Cancelled) })?;
    candidates.record(Algorithm::Syndrome, Evidence::Flips(flips));
    Ok(())
}

impl Syndrome {
    /// Lists one more error at a time, while that takes at most `most` seconds. Each costs so much
    /// more than the last that the earlier lists add nothing to the time.
    pub(crate) fn beyond<F: Field>(
        context: &Context<F>,
        most: f64,
        candidates: &mut Candidates<F>,
    ) -> Result<(), Error> {
        let Some(half) = half(context) else { return Ok(()) };
        let present = context.question.hard.len() - context.question.erasures.len();
        let is_cheap =
            |&flips: &usize| seconds(context, flips).is_some_and(|seconds| seconds <= most);
        for flips in (half..=present).take_while(is_cheap) {
            if !candidates.is_complete() {
                list(context, flips, candidates)?;
            }
        }
        Ok(())
    }

    /// Decodes to half the distance, and tries the neighbour bound on what that gives.
    pub(crate) fn guess<F: Field>(
        context: &Context<F>,
        candidates: &mut Candidates<F>,
    ) -> Result<(), Error> {
        let (question, Some(half)) = (&context.question, half(context)) else { return Ok(()) };
        drop(context.begin(Algorithm::Syndrome, Cost::default(), context.setup.base_bytes())?);
        let is_hamming = question.word().is_some_and(|word| word.metric == Metric::HAMMING);
        let (decoder, hard, erasures) =
            (&context.setup.tables.syndrome, &question.hard, &question.erasures);
        if is_hamming && question.extent.is_none_or(|extent| question.flips(extent) <= half) {
            // This is the whole list, and its message costs least while the word is on lanes.
            if let Some(found) = decoder.decode(hard, erasures)? {
                let polynomial = (!question.code.is_systematic()).then(|| found.message());
                candidates.offer(Algorithm::Syndrome, found.codeword(), polynomial)?;
            }
        } else if let Some(codeword) = decoder.codeword(hard, erasures)? {
            candidates.offer(Algorithm::Syndrome, &codeword[..], None)?;
            candidates.record(Algorithm::Syndrome, Evidence::Neighbours(&codeword));
        }
        // In another metric, finding what that covers takes longer than decoding did.
        if is_hamming {
            candidates.record(Algorithm::Syndrome, Evidence::Flips(half));
        }
        Ok(())
    }
}

impl<F: Field> Method<F> for Syndrome {
    fn quote<'a>(
        &self,
        context: &'a Context<F>,
        extent: f64,
        _: f64,
    ) -> Result<Option<Quote<'a, F>>, Error> {
        let Some(half) = half(context).filter(|_| extent.is_finite()) else { return Ok(None) };
        let flips = context.question.flips(extent).max(half);
        Ok(seconds(context, flips)
            .map(|seconds| Quote::new(seconds, move |candidates| list(context, flips, candidates))))
    }

    fn reach(&self, context: &Context<F>, ceiling: f64) -> Result<Option<f64>, Error> {
        let question = &context.question;
        let Some(word) = question.word() else { return Ok(None) };
        let is_count =
            word.metric == Metric::HAMMING || word.metric == Metric::LEE && word.is_integer;
        let fits = |radius: f64| {
            let radius = if is_count { radius.floor() } else { round_down(radius) };
            Ok::<_, Error>(seconds(context, question.flips(radius)).map(|_| radius))
        };
        let ceiling = ceiling.min(farthest(word.metric, question.q, word.good));
        Ok(largest(1.0, ceiling, if is_count { 1e-7 } else { 1e-3 }, fits)?
            .map(|(_, radius)| radius))
    }

    fn seek(&self, context: &Context<F>, candidates: &mut Candidates<F>) -> Result<(), Error> {
        Self::guess(context, candidates)?;
        if !candidates.is_complete() && context.question.word().is_some() {
            RothSiegel::guess(context, candidates)?;
        }
        Trials::new(context).run(Trials::<F>::SECONDS, candidates)?;
        Self::beyond(context, f64::INFINITY, candidates)
    }

    fn excuse(&self, context: &Context<F>, _: f64) -> Result<String, Error> {
        let limits = context.setup.limits(context.max_nodes(), "nodes");
        Ok(format!("syndromes reach only a little past half the Hamming distance {limits}"))
    }
}
