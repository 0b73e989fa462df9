//! Enumeration in the code's lattice, which [`lpdec_grs::lattice`] does and proves.

use lpdec_field::Field;
use lpdec_grs::lattice::{Request, SECONDS_PER_NODE, Search, Stop};
use lpdec_weights::Metric;

use super::{Candidates, Context, Method, Quote};
use crate::bisection::round_down;
use crate::certificate::{Evidence, Word};
use crate::{Algorithm, Cost, Error};

/// The nodes of the first step toward the nearest codeword, and their growth from step to step.
const FIRST_NODES: f64 = 2e4;
const GROWTH: f64 = 5.0;

/// From its second word on, a batch is expected to be this many times as long as it has been so far.
const OUTLOOK: f64 = 8.0;

/// Planning alone takes this long.
const PLANNING_SECONDS: f64 = 5e-5;

/// A radius that was refused is not offered again, nor any within this share of it.
const CLEARANCE: f64 = 0.98;

pub(crate) struct Lattice;

fn request<F: Field>(context: &Context<F>) -> Option<Request> {
    let (setup, word) = (context.setup, context.question.word()?);
    (word.metric != Metric::HAMMING).then(|| Request {
        q: setup.q,
        length: setup.code.length(),
        dimension: setup.code.dimension(),
        present: word.good + word.outliers,
        outliers: word.outliers,
        p: word.metric.p().unwrap_or(f64::INFINITY),
        max_nodes: context.max_nodes(),
        max_memory: setup.settings.max_memory.saturating_sub(setup.base_bytes()) as f64,
        words: match context.position {
            0 => 1.0,
            position => OUTLOOK * (1_u64 << position.saturating_add(1).ilog2()) as f64,
        },
    })
}

fn values<'a, E: Copy + Sync>(word: &'a Word<E>) -> impl Fn(usize) -> Option<(E, f64)> + Sync + 'a {
    |index| word.values[index].symbol().map(|symbol| (symbol, word.values[index].offset()))
}

/// `None` if the search met a limit that more memory for this call would not lift.
fn within_limits<F: Field, T>(
    context: &Context<F>,
    result: Result<T, Stop>,
) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Cancelled) => Err(Error::Cancelled),
        Err(Stop::Memory(needed)) if context.memory < context.setup.settings.max_memory => {
            Err(Error::MemoryLimit { subject: "the list", needed, limit: context.memory })
        }
        Err(Stop::Memory(_) | Stop::OutOfReach) => Ok(None),
    }
}

fn begin<'a, F: Field>(
    context: &'a Context<F>,
    search: &Search,
) -> Result<impl Fn(f64) -> bool + Sync + 'a, Error> {
    context.begin(
        Algorithm::Lattice,
        Cost::default(),
        context.setup.base_bytes() + search.memory as u64,
    )
}

/// Offers every codeword within the radius of `search`, and others that it comes across.
fn list<F: Field>(
    context: &Context<F>,
    request: &Request,
    search: &Search,
    candidates: &mut Candidates<F>,
) -> Result<(), Error> {
    let (question, Some(word)) = (&context.question, context.question.word()) else {
        return Ok(());
    };
    let (report, limit) = (begin(context, search)?, candidates.limit());
    let (inside, plausible) = (question.limit(search.radius), request.plausible_radius());
    let is_wanted = |codeword: &[F::Element]| {
        let (fit, key) = question.fit(codeword);
        let distance = fit.distance.unwrap_or(0.0);
        match word.channel {
            // The list has to know of every less likely codeword within the radius that it claims.
            Some(_) => distance <= inside || key <= limit && distance <= plausible,
            None => {
                key <= limit && (question.extent.is_some() || distance <= inside.max(plausible))
            }
        }
    };
    let memory = context.memory.saturating_sub(context.setup.base_bytes()) as f64;
    let found = context.setup.tables.lattice.list(
        request,
        &values(word),
        (search, memory),
        &is_wanted,
        &report,
    );
    let Some(found) = within_limits(context, found)? else { return Ok(()) };
    for codeword in found {
        candidates.offer(Algorithm::Lattice, codeword, None)?;
    }
    candidates.record(Algorithm::Lattice, Evidence::Radius(search.radius));
    Ok(())
}

impl Lattice {
    /// The radius at which a random word expects one codeword. A guess beyond it means nothing.
    pub(super) fn plausible_radius<F: Field>(context: &Context<F>) -> f64 {
        request(context).map_or(f64::INFINITY, |request| request.plausible_radius())
    }

    /// The efforts of the steps toward the nearest codeword, in seconds.
    pub(crate) fn efforts<F: Field>(context: &Context<F>) -> impl Iterator<Item = f64> {
        let most = Request::comfortable(context.max_nodes().min(1e15));
        let smaller = |&nodes: &f64| Some(nodes / GROWTH).filter(|&nodes| nodes >= FIRST_NODES);
        let nodes: Vec<f64> = std::iter::successors(Some(most), smaller).collect();
        nodes.into_iter().rev().map(|nodes| nodes * SECONDS_PER_NODE)
    }

    /// The radius that a step of `seconds` is expected to cover.
    pub(crate) fn prospect<F: Field>(context: &Context<F>, seconds: f64) -> Option<f64> {
        Some(
            context
                .setup
                .tables
                .lattice
                .widest(&request(context)?, seconds / SECONDS_PER_NODE)?
                .radius,
        )
    }

    /// One step toward the nearest codeword: guesses, and unless one of them can be proven as
    /// cheaply, the widest search of `seconds`.
    pub(crate) fn step<F: Field>(
        context: &Context<F>,
        seconds: f64,
        candidates: &mut Candidates<F>,
    ) -> Result<(), Error> {
        let (decoder, question, nodes) =
            (&context.setup.tables.lattice, &context.question, seconds / SECONDS_PER_NODE);
        let (Some(request), Some(word)) = (request(context), question.word()) else {
            return Ok(());
        };
        let is_wider = |search: &Search, candidates: &Candidates<F>| {
            Some(search.radius * CLEARANCE) > candidates.ledger().covered()
        };
        let Some(search) =
            decoder.widest(&request, nodes).filter(|search| is_wider(search, candidates))
        else {
            return Ok(());
        };
        let (report, values) = (begin(context, &search)?, values(word));
        for guess in
            within_limits(context, decoder.guesses(&values, &search, &report))?.unwrap_or_default()
        {
            let is_plausible = question.fit(&guess).0.distance <= Some(request.plausible_radius());
            if is_plausible && !candidates.contains(&guess) {
                candidates.offer(Algorithm::Lattice, guess, None)?;
            }
        }
        let search = candidates.rivals().map_or(search, |rivals| search.within(rivals));
        let fitted = decoder.fitted(&request, &values, search, nodes, &report);
        match within_limits(context, fitted)? {
            Some(search)
                if Some(search.radius) == candidates.rivals() || is_wider(&search, candidates) =>
            {
                list(context, &request, &search, candidates)
            }
            _ => Ok(()),
        }
    }
}

impl<F: Field> Method<F> for Lattice {
    fn check_question(&self, context: &Context<F>) -> Result<(), Error> {
        let reason = "it takes no weights or multiplicities";
        context
            .question
            .word()
            .map(drop)
            .ok_or_else(|| Error::not_applicable("the lattice algorithm", reason))
    }

    fn quote<'a>(
        &self,
        context: &'a Context<F>,
        extent: f64,
        to_beat: f64,
    ) -> Result<Option<Quote<'a, F>>, Error> {
        let request = request(context).filter(|_| extent.is_finite() && to_beat > PLANNING_SECONDS);
        let planned = request.and_then(|request| {
            Some((request, context.setup.tables.lattice.plan(&request, extent)?))
        });
        Ok(planned.map(|(request, search)| {
            Quote::new(search.charge * SECONDS_PER_NODE, move |candidates| {
                list(context, &request, &search, candidates)
            })
        }))
    }

    fn reach(&self, context: &Context<F>, ceiling: f64) -> Result<Option<f64>, Error> {
        let (Some(request), Some(word)) = (request(context), context.question.word()) else {
            return Ok(None);
        };
        let (decoder, go_on) =
            (&context.setup.tables.lattice, |_| context.planning(Algorithm::Lattice));
        // What works must work for a word on its own.
        let alone = Request { words: 1.0, ..request };
        within_limits(
            context,
            decoder.reach(&alone, &values(word), ceiling * CLEARANCE, &round_down, &go_on),
        )
    }

    fn seek(&self, context: &Context<F>, candidates: &mut Candidates<F>) -> Result<(), Error> {
        let mut tried = None;
        for seconds in Self::efforts(context).chain([f64::INFINITY]) {
            if seconds.is_finite() && !candidates.is_complete() {
                Self::step(context, seconds, candidates)?;
            }
            if let Some(rivals) = candidates
                .rivals()
                .filter(|&rivals| !candidates.is_complete() && Some(rivals) != tried)
                && let Some(quote) = self.quote(context, rivals, f64::INFINITY)?
                && quote.seconds <= GROWTH * seconds
            {
                tried = Some(rivals);
                (quote.run)(candidates)?;
            }
        }
        Ok(())
    }

    fn excuse(&self, context: &Context<F>, _: f64) -> Result<String, Error> {
        let limits = context.setup.limits(context.max_nodes(), "nodes");
        Ok(format!("the lattice cannot be enumerated that far {limits}"))
    }
}
