//! Trying every codeword.

use lpdec_field::Field;

use super::Job;
use crate::certificate::{Evidence, Extent, Input, Word};
use crate::limits::MAX_CODEWORDS;
use crate::progress::SYMBOLS_PER_REPORT;
use crate::schedule::{Context, Method, Quote, Search};
use crate::settings::Settings;
use crate::shape::Shape;
use crate::{Algorithm, Cost, DEFAULT_MAX_WORK, Error};

/// The most codewords that [`Algorithm::Exhaustive`] goes through: 2^24.
pub const MAX_EXHAUSTIVE: u64 = MAX_CODEWORDS;

/// The seconds of a codeword beside those of its symbols.
const CODEWORD_SECONDS: f64 = 6e-8;

/// A symbol takes this many times [`Timing::symbol`](lpdec_field::kernel::Timing::symbol) in the
/// Hamming metric, where it is only compared.
const COMPARING: f64 = 0.4;

/// The seconds that the cost of a symbol adds: if it is plain, and if it takes a power or a logarithm.
const COST_SECONDS: (f64, f64) = (6e-9, 4e-8);

pub(super) struct Exhaustive<'a, F: Field>(pub(super) &'a Job<'a, F>);

/// The cost of going through every codeword, if there are few enough and the limit on work allows it.
pub(super) fn cost(shape: &Shape, settings: &Settings) -> Result<Cost, Error> {
    let count = (shape.q as u64).checked_pow(shape.k as u32);
    let Some(list_bound) = count.filter(|&count| count <= MAX_EXHAUSTIVE) else {
        return Err(Error::TooManyCodewords { digits: shape.k as f64 * shape.q.log10() });
    };
    let limit = match settings.algorithm() {
        Algorithm::Exhaustive => shape.max_work(settings, false),
        _ => settings.max_work.unwrap_or(DEFAULT_MAX_WORK),
    };
    let work = list_bound as f64 * shape.n as f64;
    if work > limit {
        return Err(Error::WorkLimit { needed: work, limit });
    }
    let memory = shape.base_bytes() + (shape.k as u64 + 1) * shape.entry_bytes;
    Ok(Cost { constraints: 0, list_bound, work, memory })
}

/// The same with its time.
fn timed(context: &Context) -> Option<(Cost, f64)> {
    let cost = cost(context.shape, context.settings).ok()?;
    let is_plain = |word: &Word| {
        word.channel.is_none() && word.metric.p().is_none_or(|p| p == 1.0 || p == 2.0)
    };
    let adding = context.shape.timing.symbol;
    let symbol = match &context.question.input {
        Input::Hamming(_) => COMPARING * adding,
        Input::Lp(word) if is_plain(word) => adding + COST_SECONDS.0,
        _ => adding + COST_SECONDS.1,
    };
    Some((cost, cost.list_bound as f64 * CODEWORD_SECONDS + cost.work * symbol))
}

fn is_named(context: &Context) -> bool {
    context.settings.algorithm() == Algorithm::Exhaustive
}

/// The same, and under `auto` only if it is within the limit on nodes too.
fn price(context: &Context) -> Option<(Cost, f64)> {
    timed(context).filter(|&(_, seconds)| is_named(context) || seconds <= context.max_seconds())
}

/// Whether a list of every codeword fits the memory.
fn holds_all(context: &Context, cost: Cost) -> bool {
    let list = cost.list_bound * context.shape.entry_bytes;
    cost.memory + list <= context.settings.max_memory - context.reserved
}

impl<F: Field> Exhaustive<'_, F> {
    /// Offers every codeword. The messages count up like an odometer, so a step adds one row of the
    /// generator matrix, and one more for each carry.
    fn run(&self, cost: Cost) -> Result<(), Error> {
        let (job, context) = (self.0, self.0.context);
        let (code, field) = (&job.tables.code, job.tables.code.field());
        // Under `auto`, a cost is always that of an interpolation.
        let shown = if is_named(context) { cost } else { Cost::default() };
        let report = context.begin(Algorithm::Exhaustive, shown, cost.memory)?;
        context.spend(shown);
        let mut polynomial = vec![field.zero(); code.dimension()];
        let row = |degree: usize| code.evaluate(&[&polynomial[..degree], &[field.one()]].concat());
        let generator: Vec<_> = (0..code.dimension()).map(row).collect::<Result<_, _>>()?;
        let (mut codeword, period) =
            (vec![field.zero(); code.length()], SYMBOLS_PER_REPORT.div_ceil(code.length()));
        for done in 0..cost.list_bound as usize {
            if done.is_multiple_of(period) && !report(done as f64 / cost.list_bound as f64) {
                return Err(Error::Cancelled);
            }
            job.offer(Algorithm::Exhaustive, &codeword, Some(&polynomial))?;
            for (digit, row) in polynomial.iter_mut().zip(&generator) {
                *digit = field.add(*digit, field.one());
                for (symbol, &term) in codeword.iter_mut().zip(row) {
                    *symbol = field.add(*symbol, term);
                }
                if *digit != field.zero() {
                    break;
                }
            }
        }
        context.record(Algorithm::Exhaustive, Evidence::EveryCodeword);
        Ok(())
    }
}

/// A search whose only step finds every codeword.
struct OneStep<'a>(Option<Quote<'a>>);

impl Search for OneStep<'_> {
    fn next_seconds(&self) -> Option<f64> {
        self.0.as_ref().map(|quote| quote.seconds)
    }

    fn prospect(&self, seconds: f64) -> f64 {
        if self.next_seconds().is_some_and(|own| own <= seconds) { f64::INFINITY } else { 0.0 }
    }

    fn step(&mut self) -> Result<(), Error> {
        self.0.take().map_or(Ok(()), |quote| (quote.run)(f64::INFINITY).map(drop))
    }
}

impl<F: Field> Exhaustive<'_, F> {
    fn quote_all(&self) -> Option<Quote<'_>> {
        price(self.0.context).map(|(cost, seconds)| Quote::fixed(seconds, move || self.run(cost)))
    }
}

impl<F: Field> Method for Exhaustive<'_, F> {
    fn search(&self) -> Option<Box<dyn Search + '_>> {
        Some(Box::new(OneStep(Some(self.quote_all()?))))
    }

    fn quote(&self, _: Extent, _: f64) -> Result<Option<Quote<'_>>, Error> {
        Ok(self.quote_all())
    }

    fn forecast(&self, _: Extent) -> Result<Option<f64>, Error> {
        let context = self.0.context;
        let fits = |&(cost, _): &(Cost, f64)| context.is_stepped() || holds_all(context, cost);
        let timed = timed(context).filter(|_| context.settings.max_nodes.is_none());
        Ok(timed.filter(fits).map(|(_, seconds)| seconds))
    }

    fn reach(&self, ceiling: Extent, _: Option<Extent>) -> Result<Option<Extent>, Error> {
        let context = self.0.context;
        Ok(price(context).filter(|&(cost, _)| holds_all(context, cost)).map(|_| ceiling))
    }

    fn shortfall(&self, _: Extent, is_blamed: bool) -> Result<Option<String>, Error> {
        Ok(is_blamed.then(|| "the list of exhaustive search does not fit the memory".into()))
    }
}
