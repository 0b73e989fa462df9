//! Trying every codeword.

use lpdec_field::Field;
use lpdec_grs::lattice::SECONDS_PER_NODE;

use super::{Candidates, Context, Method, Quote, Setup};
use crate::certificate::Evidence;
use crate::limits::MAX_CODEWORDS;
use crate::{Algorithm, Cost, Error};

/// The most codewords that [`Algorithm::Exhaustive`] goes through: 2^24.
pub const MAX_EXHAUSTIVE: u64 = MAX_CODEWORDS;

/// Progress is reported after about this many symbols.
const SYMBOLS_PER_REPORT: usize = 1 << 18;

/// The nodes that a codeword is worth, and each of its symbols: with and without a power to take.
const CODEWORD_NODES: f64 = 6.0;
const SYMBOL_NODES: (f64, f64) = (0.8, 6.0);

pub(crate) struct Exhaustive;

/// The cost of going through every codeword, if that is within the limits.
fn cost<F: Field>(setup: &Setup<F>) -> Result<Cost, Error> {
    let (n, k) = (setup.code.length(), setup.code.dimension());
    let count = setup.code.field().modulus_u64().and_then(|q| q.checked_pow(k as u32));
    let Some(list_bound) = count.filter(|&count| count <= MAX_EXHAUSTIVE) else {
        return Err(Error::TooManyCodewords { digits: k as f64 * setup.q.log10() });
    };
    let (work, limit) = (list_bound as f64 * n as f64, setup.max_work(false));
    if work > limit {
        return Err(Error::WorkLimit { needed: work, limit });
    }
    let memory = setup.base_bytes() + (k as u64 + 1) * setup.entry_bytes();
    Ok(Cost { constraints: 0, list_bound, work, memory })
}

/// The same with its time, and under `auto` only if it is within the limit on nodes too.
fn price<F: Field>(context: &Context<F>) -> Option<(Cost, f64)> {
    let cost = cost(context.setup).ok()?;
    let is_plain = context.question.word().is_some_and(|word| {
        word.channel.is_none() && word.metric.p().is_none_or(|p| p == 1.0 || p == 2.0)
    });
    let nodes = cost.list_bound as f64 * CODEWORD_NODES
        + cost.work * if is_plain { SYMBOL_NODES.0 } else { SYMBOL_NODES.1 };
    (is_named(context) || nodes <= context.max_nodes()).then_some((cost, nodes * SECONDS_PER_NODE))
}

fn is_named<F: Field>(context: &Context<F>) -> bool {
    context.setup.settings.algorithm() == Algorithm::Exhaustive
}

/// Offers every codeword. The messages count up like an odometer, so a step adds one row of the
/// generator matrix, and one more for each carry.
fn run<F: Field>(
    context: &Context<F>,
    cost: Cost,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let (code, field) = (&context.setup.code, context.setup.code.field());
    // Under `auto`, a cost is always that of an interpolation.
    let shown = if is_named(context) { cost } else { Cost::default() };
    let report = context.begin(Algorithm::Exhaustive, shown, cost.memory)?;
    candidates.spend(shown);
    let mut polynomial = vec![field.zero(); code.dimension()];
    let row = |degree: usize| code.evaluate(&[&polynomial[..degree], &[field.one()]].concat());
    let generator: Vec<_> = (0..code.dimension()).map(row).collect::<Result<_, _>>()?;
    let (mut codeword, period) =
        (vec![field.zero(); code.length()], SYMBOLS_PER_REPORT.div_ceil(code.length()));
    for done in 0..cost.list_bound as usize {
        if done.is_multiple_of(period) && !report(done as f64 / cost.list_bound as f64) {
            return Err(Error::Cancelled);
        }
        candidates.offer(Algorithm::Exhaustive, &codeword[..], Some(&polynomial))?;
        for (digit, row) in polynomial.iter_mut().zip(&generator) {
            *digit = field.add(*digit, field.one());
            codeword
                .iter_mut()
                .zip(row)
                .for_each(|(symbol, &term)| *symbol = field.add(*symbol, term));
            if *digit != field.zero() {
                break;
            }
        }
    }
    candidates.record(Algorithm::Exhaustive, Evidence::EveryCodeword);
    Ok(())
}

impl<F: Field> Method<F> for Exhaustive {
    fn check(&self, setup: &Setup<F>) -> Result<(), Error> {
        cost(setup).map(drop)
    }

    fn quote<'a>(
        &self,
        context: &'a Context<F>,
        _: f64,
        _: f64,
    ) -> Result<Option<Quote<'a, F>>, Error> {
        Ok(price(context).map(|(cost, seconds)| {
            Quote::new(seconds, move |candidates| run(context, cost, candidates))
        }))
    }

    fn reach(&self, context: &Context<F>, ceiling: f64) -> Result<Option<f64>, Error> {
        let setup = context.setup;
        let holds_all = |(cost, _): &(Cost, f64)| {
            cost.memory + cost.list_bound * setup.entry_bytes()
                <= setup.settings.max_memory - context.reserved
        };
        Ok(price(context).filter(holds_all).map(|_| ceiling))
    }

    fn seek(&self, context: &Context<F>, candidates: &mut Candidates<F>) -> Result<(), Error> {
        run(context, cost(context.setup)?, candidates)
    }

    fn excuse(&self, _: &Context<F>, _: f64) -> Result<String, Error> {
        Ok("the list of exhaustive search does not fit the memory".into())
    }
}
