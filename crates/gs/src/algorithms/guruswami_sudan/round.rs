//! One interpolation: from multiplicities to candidates.

use lpdec_field::Field;

use crate::algorithms::{Candidates, Context, Setup, Symbols};
use crate::certificate::{Evidence, Table, Word};
use crate::interpolation::Roots;
use crate::multiplicities::{Allowance, Planner};
use crate::progress::Cancelled;
use crate::{Algorithm, Error};

pub(super) const GS: Algorithm = Algorithm::GuruswamiSudan;

/// Constants that are tried one by one report progress after about this many symbols.
const SYMBOLS_PER_REPORT: usize = 1 << 18;

/// For each coordinate, symbols with their multiplicities.
type Multiplicities<E> = Vec<Vec<(E, u32)>>;

pub(super) fn allowance<F: Field>(context: &Context<F>) -> Allowance {
    context.setup.allowance(context.is_stepped(), context.reserved, context.symbols())
}

/// Runs `task` with the planner for `word`, which is the question's.
pub(super) fn with_planner<F: Field, T>(
    context: &Context<F>,
    word: &Word<F::Element>,
    task: impl FnOnce(Planner) -> T,
) -> T {
    let (setup, channel) = (context.setup, word.channel.map(|(channel, _)| channel));
    task(Planner {
        settings: &setup.settings,
        scales: &setup.tables.scales,
        profile: &context.question.layout().0,
        channel,
        metric: word.metric,
        rule: setup.settings.rule_for(channel.is_some()),
        q: setup.q,
        allowance: allowance(context),
        go_on: &|| context.planning(GS),
    })
}

/// About the time of an interpolation with this many `constraints`, from the `gs` benchmark.
pub(super) fn seconds<F: Field>(setup: &Setup<F>, constraints: u64) -> f64 {
    let (n, k) = (setup.code.length(), setup.code.dimension());
    let cost = crate::Cost::new(constraints, n, k, 0);
    let width = match setup.q.log2() {
        ..15.0 => 1.0,
        ..31.0 => 3.0,
        ..=64.0 => 10.0,
        ..=256.0 => 80.0,
        _ => 600.0,
    };
    let sweeps =
        if k == 1 { 4.0 * cost.work } else { 30.0 * (constraints * (cost.list_bound + 1)) as f64 };
    1e-4 + 1e-9 * (cost.work + sweeps) * width * (n as f64 / 256.0).max(1.0).sqrt()
}

/// Checks that an interpolation with this many `constraints` is within the limits.
pub(super) fn admit<F: Field>(context: &Context<F>, constraints: u64) -> Result<(), Error> {
    let (setup, most) = (context.setup, allowance(context).constraints);
    if constraints <= most {
        return Ok(());
    }
    let needed = crate::Cost::new(constraints, setup.code.length(), setup.code.dimension(), 0).work;
    let (next, work) = (context.cost_of(most + 1), setup.max_work(context.is_stepped()));
    let limit = setup.settings.max_memory - context.reserved;
    Err(match next.memory {
        memory if memory > limit && needed <= work => {
            Error::MemoryLimit { subject: "the decode", needed: memory, limit }
        }
        _ => Error::WorkLimit { needed, limit: work.min(next.work) },
    })
}

/// Interpolates with `table`, which was made for the extent `aim`, and hands in the evidence.
pub(super) fn cover<F: Field>(
    context: &Context<F>,
    table: &Table,
    aim: Option<f64>,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let degree = interpolate(context, table, candidates)?;
    candidates.record(GS, Evidence::Scores { table, degree, aim });
    Ok(())
}

/// Interpolates with `table`, offers the roots, and returns the degree of Q.
pub(super) fn interpolate<F: Field>(
    context: &Context<F>,
    table: &Table,
    candidates: &mut Candidates<F>,
) -> Result<u64, Error> {
    let question = &context.question;
    interpolate_symbols(context, table.constraints(), candidates, &|| {
        let mut rows = vec![Vec::new(); question.hard.len()];
        for (&index, multiplicities) in question.layout().1.iter().zip(table.coordinates()) {
            let ranks = multiplicities.iter().enumerate().filter(|&(_, &m)| m > 0);
            let symbol =
                |rank| question.symbol(index, rank).expect("only named symbols get a multiplicity");
            rows[index].reserve_exact(multiplicities.len());
            rows[index].extend(ranks.map(|(rank, &m)| (symbol(rank), m)));
        }
        rows
    })
}

/// The same with multiplicities on symbols. `rows` is called once they are known to fit the memory.
pub(super) fn interpolate_symbols<F: Field>(
    context: &Context<F>,
    constraints: u64,
    candidates: &mut Candidates<F>,
    rows: &dyn Fn() -> Multiplicities<F::Element>,
) -> Result<u64, Error> {
    if constraints == 0 {
        return Ok(0);
    }
    let (setup, cost) = (context.setup, context.cost_of(constraints));
    let (code, field) = (&setup.code, setup.code.field());
    let report = context.begin(GS, cost, cost.memory)?;
    let mut rows = rows();
    let is_single = rows.iter().all(|row| row.len() <= 1);
    let cost = if is_single { cost } else { setup.cost_of(constraints, Symbols::Any) };
    context.check_memory(cost.memory, "the decode")?;
    candidates.spend(cost);
    for (row, &inverse) in
        rows.iter_mut().zip(code.inverse_twists()).filter(|(_, t)| **t != field.one())
    {
        row.iter_mut().for_each(|(symbol, _)| *symbol = field.mul(*symbol, inverse));
    }
    let Some(engine) = &setup.tables.engine else {
        // For k = 1, Q is the product of y − c over the constants c that have a multiplicity.
        let mut constants: Vec<F::Element> = rows.into_iter().flatten().map(|(c, _)| c).collect();
        constants.sort_unstable_by(|&a, &b| field.compare(a, b));
        constants.dedup();
        let period = SYMBOLS_PER_REPORT.div_ceil(code.length());
        for (done, &constant) in constants.iter().enumerate() {
            if done.is_multiple_of(period) && !report(done as f64 / constants.len() as f64) {
                return Err(Error::Cancelled);
            }
            candidates.offer(GS, code.evaluate(&[constant])?, Some(&[constant]))?;
        }
        return Ok(0);
    };
    let method = setup.settings.interpolation.unwrap_or_default();
    let Roots { degree, messages } =
        engine.candidates(&rows, method, &report).map_err(|Cancelled| Error::Cancelled)?;
    candidates.keep_all_likely();
    for polynomial in messages {
        let codeword = code.evaluate(&polynomial)?;
        let met = |i: usize| {
            let value = field.mul(codeword[i], code.inverse_twists()[i]);
            rows[i].iter().find(|&&(y, _)| y == value).map_or(0, |&(_, m)| u64::from(m))
        };
        // A candidate a little short of the degree is often the sent word. One far short of it is
        // an accident of root finding, and would pass for the best guess on pure noise.
        if 2 * (0..rows.len()).map(met).sum::<u64>() > degree && !candidates.contains(&codeword) {
            candidates.offer(GS, codeword, Some(&polynomial))?;
        }
    }
    Ok(degree)
}
