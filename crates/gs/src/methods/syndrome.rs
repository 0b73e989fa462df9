//! Decoding the cheapest symbols in the Hamming metric, from their syndromes.
//!
//! A *flip* is a coordinate at which a word has another symbol than the cheapest. Syndromes list the
//! codewords with up to half as many flips as the code has checks, and at a steeply rising cost those
//! with a few more. That covers any extent, in any metric, whose words have so few flips.

use lpdec_field::Field;
use lpdec_field::kernel::Timing;
use lpdec_weights::Metric;

use super::Job;
use crate::bisection::{largest, round_down};
use crate::certificate::{Evidence, Extent, farthest, ln_expected, ln_hamming_ball};
use crate::schedule::{Context, Method, Quote, Search};
use crate::{Algorithm, Error};

/// The share of the limit on nodes that one step may take under `auto`, where other searches run too.
/// An effort has allowed for those already.
const SHARE: f64 = 0.125;

/// Outside the Hamming metric, counting the flips of an extent takes this long for each coordinate.
const COUNTING_SECONDS: f64 = 8e-8;

pub(super) struct Syndrome<'a, F: Field>(pub(super) &'a Job<'a, F>);

/// The flips that are within half the distance, unless there are too many erasures.
fn half(context: &Context) -> Option<usize> {
    Some(context.question.present_count().checked_sub(context.question.k)? / 2)
}

impl<F: Field> Syndrome<'_, F> {
    /// The time of listing the codewords with at most `flips`, unless the search adds more than `most`.
    fn seconds(&self, flips: usize, most: f64) -> Option<f64> {
        let (decoder, erased) = (&self.0.tables.syndrome, self.0.context.question.erasures.len());
        let is_unique = flips <= half(self.0.context)?;
        let search = if is_unique { 0.0 } else { decoder.list_steps(erased, flips) * Timing::NODE };
        (search.is_finite() && search <= most).then(|| decoder.seconds(erased) + search)
    }

    /// Whether twice a typical list within `extent` fits the memory. Only flips that use up nearly all
    /// the checks give a long one.
    fn has_room(&self, extent: Extent) -> bool {
        let (context, question) = (self.0.context, &self.0.context.question);
        let ln_room =
            libm::log((context.spare_memory() / context.shape.entry_bytes / 2).max(1) as f64);
        let (present, flips) = (question.present_count(), question.flips(extent));
        let ln_checks = (present - question.k) as f64 * libm::log(question.q);
        ln_hamming_ball(question.q, present, flips) - ln_checks <= ln_room
            || ln_expected(question, extent) <= ln_room
    }

    /// Offers every codeword with at most `flips`.
    fn list(&self, flips: usize) -> Result<(), Error> {
        let (job, context, mut result) = (self.0, self.0.context, Ok(()));
        let report = context.begin_light(Algorithm::Syndrome)?;
        let mut visit = |codeword: Vec<F::Element>| {
            result = job.offer(Algorithm::Syndrome, &codeword, None);
            result.is_ok()
        };
        let (word, erasures) = (&job.symbols.cheapest, &context.question.erasures);
        let is_done = job.tables.syndrome.list(word, erasures, flips, &mut visit, &report)?;
        result.and(if is_done { Ok(()) } else { Err(Error::Cancelled) })?;
        context.record(Algorithm::Syndrome, Evidence::Flips(flips));
        Ok(())
    }
}

/// Lists with one more flip at each step. Each costs so much more than the last that the earlier
/// ones add little to the time.
struct Widening<'a, F: Field> {
    method: &'a Syndrome<'a, F>,
    /// The longest step.
    most: f64,
    /// The flips of the next step, and its time.
    flips: usize,
    seconds: Option<f64>,
}

impl<F: Field> Widening<'_, F> {
    fn move_to(&mut self, flips: usize) {
        (self.flips, self.seconds) = (flips, self.method.seconds(flips, self.most));
    }
}

impl<F: Field> Search for Widening<'_, F> {
    fn next_seconds(&self) -> Option<f64> {
        self.seconds
    }

    fn prospect(&self, seconds: f64) -> f64 {
        let fits = |&flips: &usize| self.method.seconds(flips, seconds.min(self.most)).is_some();
        let flips = (self.flips..).take_while(fits).last().unwrap_or(self.flips.saturating_sub(1));
        self.method.0.context.distance_at(flips as f64)
    }

    fn step(&mut self) -> Result<(), Error> {
        let context = self.method.0.context;
        let covered = context.covered().map_or(0, |extent| context.question.flips(extent));
        if covered <= self.flips {
            self.method.list(self.flips)?;
        }
        self.move_to(covered.max(self.flips + 1));
        Ok(())
    }
}

impl<F: Field> Method for Syndrome<'_, F> {
    /// Decodes to half the distance, and tries the neighbour bound on what that gives.
    fn guess(&self) -> Result<(), Error> {
        let (job, context, question) = (self.0, self.0.context, &self.0.context.question);
        let Some(half) = half(context).filter(|_| context.is_worth_guessing()) else {
            return Ok(());
        };
        drop(context.begin_light(Algorithm::Syndrome)?);
        let (decoder, word, erasures) =
            (&job.tables.syndrome, &job.symbols.cheapest, &question.erasures);
        let is_hamming = question.is_hamming();
        if is_hamming && question.extent.is_none_or(|extent| question.flips(extent) <= half) {
            // This is the whole list, and the decoder gives its message at little extra cost.
            if let Some(found) = decoder.decode(word, erasures)? {
                let polynomial = (!job.tables.code.is_systematic()).then(|| found.message());
                job.offer(Algorithm::Syndrome, found.codeword(), polynomial)?;
            }
        } else if let Some(codeword) = decoder.codeword(word, erasures)? {
            job.offer(Algorithm::Syndrome, &codeword, None)?;
            job.isolate(Algorithm::Syndrome, &codeword);
        }
        // In another metric, finding how much that covers would take longer than decoding did.
        let covers = |extent: Extent| !context.is_complete() && question.flips(extent) <= half;
        if is_hamming || question.extent.is_some_and(covers) {
            context.record(Algorithm::Syndrome, Evidence::Flips(half));
        }
        Ok(())
    }

    fn search(&self) -> Option<Box<dyn Search + '_>> {
        let (context, settings) = (self.0.context, self.0.context.settings);
        let is_shared = settings.algorithm() == Algorithm::Auto && settings.effort.is_none();
        let most = context.max_seconds() * if is_shared { SHARE } else { 1.0 };
        let mut search = Widening { method: self, most, flips: 0, seconds: None };
        // In the Hamming metric the guess has covered half the distance.
        search.move_to(half(context)? + usize::from(context.question.is_hamming()));
        Some(Box::new(search))
    }

    fn quote(&self, extent: Extent, _: f64) -> Result<Option<Quote<'_>>, Error> {
        let context = self.0.context;
        let Some(half) = half(context) else { return Ok(None) };
        let flips = context.question.flips(extent).max(half);
        let seconds = self.seconds(flips, context.max_seconds());
        let counted = if context.question.is_hamming() { 0 } else { context.question.n };
        let counting = COUNTING_SECONDS * counted as f64;
        Ok(seconds.map(|seconds| Quote::fixed(seconds + counting, move || self.list(flips))))
    }

    fn forecast(&self, extent: Extent) -> Result<Option<f64>, Error> {
        let context = self.0.context;
        let seconds = self.seconds(context.question.flips(extent), f64::INFINITY);
        Ok(seconds.filter(|_| context.settings.max_nodes.is_none()))
    }

    fn reach(&self, ceiling: Extent, _: Option<Extent>) -> Result<Option<Extent>, Error> {
        let (context, question) = (self.0.context, &self.0.context.question);
        let Some((word, ceiling)) = question.word().zip(ceiling.radius()) else { return Ok(None) };
        let is_count = question.lp().is_none() || word.metric == Metric::LEE && word.is_integer();
        let mut fits = |radius: f64| {
            let extent = Extent::Radius(if is_count { radius.floor() } else { round_down(radius) });
            let seconds = self.seconds(question.flips(extent), context.max_seconds());
            Ok::<_, Error>(seconds.filter(|_| self.has_room(extent)).map(|_| extent))
        };
        let ceiling = ceiling.min(farthest(word.metric, question.q, word.good));
        let found = largest(
            1.0,
            ceiling,
            if is_count { 1e-7 } else { 1e-3 },
            &mut fits as &mut dyn FnMut(_) -> _,
        )?;
        Ok(found.map(|(_, extent)| extent))
    }

    fn shortfall(&self, _: Extent, is_blamed: bool) -> Result<Option<String>, Error> {
        let limits = self.0.context.limits(self.0.context.max_nodes(), "nodes");
        Ok(is_blamed.then(|| {
            format!("syndromes reach only a little past half the Hamming distance {limits}")
        }))
    }
}
