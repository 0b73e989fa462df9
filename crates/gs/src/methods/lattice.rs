//! Enumeration in the code's lattice. [`lpdec_grs::lattice`] plans it, runs it, and holds its proof.
//!
//! This file takes a received word. `rows.rs` takes likelihoods, under which `parabolas.rs` lays a word.

mod parabolas;
mod rows;

use std::cell::Cell;

use lpdec_field::Field;
use lpdec_field::kernel::Timing;
use lpdec_grs::lattice::{self, Request, Stop};

pub(super) use self::rows::RowLattice;
use super::Job;
use crate::bisection::round_down;
use crate::certificate::{Evidence, Extent, Input, Meaning, Word, plausible_radius};
use crate::schedule::{Context, Method, Quote, Run, Search};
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

/// Rounding finds a codeword up to about this many times as far away as the same blocks can cover,
/// since it needs only one block with few errors.
const ROUNDING_GAIN: f64 = 2.5;

/// The limit on nodes under which a forecast is made: about a day.
const FORECAST_NODES: f64 = 1e13;

pub(super) struct Lattice<'a, F: Field> {
    job: &'a Job<'a, F>,
    /// The model of the lattice expects no unusually short vectors. This is set once a reduced basis
    /// has shown so many that the model is far off.
    is_dense: Cell<bool>,
    /// The radius that such a basis allows within the limits, if that has been worked out.
    dense_reach: Cell<f64>,
}

fn request(context: &Context) -> Option<Request> {
    Some(request_for(context, context.question.lp()?.metric.p().unwrap_or(f64::INFINITY)))
}

/// The request for a ball of the exponent `p`.
fn request_for(context: &Context, p: f64) -> Request {
    let (shape, question) = (context.shape, &context.question);
    Request {
        q: shape.q,
        length: shape.n,
        dimension: shape.k,
        present: question.present_count(),
        outliers: question.outliers(),
        p,
        max_nodes: context.max_nodes(),
        max_memory: context.spare_memory() as f64,
        stretch: None,
        words: match context.position {
            0 => 1.0,
            position => OUTLOOK * (1_u64 << position.saturating_add(1).ilog2()) as f64,
        },
    }
}

/// The nodes of each step toward the best codeword.
fn step_nodes(request: &Request) -> Vec<f64> {
    let smaller = |&nodes: &f64| Some(nodes / GROWTH).filter(|&nodes| nodes >= FIRST_NODES);
    let most = Request::comfortable(request.max_nodes.min(1e15));
    let mut nodes: Vec<f64> = std::iter::successors(Some(most), smaller).collect();
    nodes.reverse();
    nodes
}

/// `None` if the search met a limit that more memory for this call would not lift.
fn within_limits<T>(context: &Context, result: Result<T, Stop>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Cancelled) => Err(Error::Cancelled),
        Err(Stop::Memory(needed)) if context.memory < context.settings.max_memory => {
            Err(Error::MemoryLimit { subject: "the list", needed, limit: context.memory })
        }
        Err(Stop::Memory(_) | Stop::OutOfReach) => Ok(None),
    }
}

fn begin<'a>(
    context: &'a Context,
    plan: &lattice::Search,
) -> Result<impl Fn(f64) -> bool + Sync + 'a, Error> {
    let bytes = context.shape.base_bytes() + plan.memory as u64;
    context.begin(Algorithm::Lattice, Cost::default(), bytes)
}

impl<'a, F: Field> Lattice<'a, F> {
    pub(super) fn new(job: &'a Job<'a, F>) -> Self {
        Self { job, is_dense: Cell::new(false), dense_reach: Cell::new(f64::INFINITY) }
    }

    /// The received value at each coordinate, as a symbol and an offset.
    fn values(&self) -> impl Fn(usize) -> Option<(F::Element, f64)> + Sync + use<'a, F> {
        let word = self.job.symbols.word;
        move |index| word[index].symbol().map(|symbol| (symbol, word[index].offset()))
    }

    /// The radius that the model expects a search of `nodes` to cover.
    fn model_reach(&self, request: &Request, nodes: f64) -> Option<f64> {
        Some(self.job.tables.lattice.widest(request, nodes)?.radius)
    }

    /// Notes whether the bases allow a far smaller radius than the model `planned`, and returns that.
    fn falls_short(&self, planned: f64, found: Option<f64>) -> bool {
        let is_short = found < Some(planned / 2.0);
        self.is_dense.set(self.is_dense.get() || is_short);
        is_short
    }

    /// Offers every codeword within the radius of `plan`, and others that it comes across. It gives
    /// up if the search would take more than `seconds` beside the reduction.
    fn list(&self, request: &Request, plan: &lattice::Search, seconds: f64) -> Result<Run, Error> {
        let (job, context, symbols) = (self.job, self.job.context, &self.job.symbols);
        let (question, report, limit) = (&context.question, begin(context, plan)?, job.limit());
        let inside = question.limit(Extent::Radius(plan.radius));
        let (plausible, has_channel) =
            (plausible_radius(question), question.lp().is_some_and(|word| word.channel.is_some()));
        let is_wanted = |codeword: &[F::Element]| {
            let (fit, key) = symbols.fit(question, codeword);
            let distance = fit.distance.unwrap_or(0.0);
            if has_channel {
                // The list has to know of every less likely codeword within the radius that it claims.
                distance <= inside || key <= limit && distance <= plausible
            } else {
                key <= limit && (question.extent.is_some() || distance <= inside.max(plausible))
            }
        };
        let memory = context.memory.saturating_sub(context.shape.base_bytes()) as f64;
        let max_nodes = request.max_nodes.min(plan.set_up + seconds / Timing::NODE);
        let (hurried, values) = (&Request { max_nodes, ..*request }, &self.values());
        let found = job.tables.lattice.list(hurried, values, (plan, memory), &is_wanted, &report);
        if matches!(found, Err(Stop::OutOfReach)) && max_nodes < request.max_nodes {
            return Ok(Run::Overran);
        }
        if let Some(found) = within_limits(context, found)? {
            for codeword in found {
                job.offer(Algorithm::Lattice, &codeword, None)?;
            }
            context.record(Algorithm::Lattice, Evidence::Within(Extent::Radius(plan.radius)));
        } else {
            self.is_dense.set(true);
        }
        Ok(Run::Finished)
    }

    /// Offers the codeword that rounding in the basis of each block of `plan` gives.
    fn round(&self, plan: &lattice::Search) -> Result<(), Error> {
        let (job, context) = (self.job, self.job.context);
        let guesses = job.tables.lattice.guesses(&self.values(), plan, &begin(context, plan)?);
        let plausible = plausible_radius(&context.question);
        for guess in within_limits(context, guesses)?.unwrap_or_default() {
            if job.distance(&guess) <= Some(plausible) && !job.contains(&guess) {
                job.offer(Algorithm::Lattice, &guess, None)?;
            }
        }
        Ok(())
    }
}

/// Steps that grow fivefold. Each guesses by rounding, and then covers the widest radius that it
/// can, or only that of the best codeword if that is less.
struct Steps<'a, F: Field> {
    method: &'a Lattice<'a, F>,
    word: &'a Word,
    request: Request,
    /// The nodes of each step, and the index of the next.
    nodes: Vec<f64>,
    next: usize,
}

impl<F: Field> Steps<'_, F> {
    /// Below p = 1, a proof has to allow for the whole error on one coordinate, so it covers little.
    /// Real noise is spread out, and the blocks that suit the Euclidean metric find it far better.
    fn euclidean(&self) -> Option<Request> {
        (self.request.p < 1.0).then_some(Request { p: 2.0, ..self.request })
    }

    /// About the radius at which a step of `nodes` finds a codeword.
    fn finds(&self, nodes: f64) -> Option<f64> {
        let Some(request) = self.euclidean() else {
            return self.method.model_reach(&self.request, nodes);
        };
        let delta = self.method.model_reach(&request, nodes)? / (self.word.good as f64).sqrt();
        // Rounding finds about half as far as enumeration, and noise has a smaller δ in this metric.
        Some(self.word.metric.radius(delta / 3.0, self.word.good).unwrap_or(f64::MAX))
    }
}

impl<F: Field> Search for Steps<'_, F> {
    fn next_seconds(&self) -> Option<f64> {
        self.nodes.get(self.next).map(|nodes| nodes * Timing::NODE)
    }

    fn prospect(&self, seconds: f64) -> f64 {
        let nodes = self.nodes.iter().rfind(|&&nodes| nodes * Timing::NODE <= seconds);
        nodes.and_then(|&nodes| self.finds(nodes)).unwrap_or(0.0)
    }

    fn step(&mut self) -> Result<(), Error> {
        let (method, request, nodes) = (self.method, &self.request, self.nodes[self.next]);
        let (context, decoder) = (method.job.context, &method.job.tables.lattice);
        self.next += 1;
        let is_wider = |radius: f64| Some(Extent::Radius(radius * CLEARANCE)) > context.covered();
        if let Some(euclidean) = self.euclidean().filter(|_| context.best.get().is_none())
            && self.finds(nodes).is_some_and(is_wider)
            && let Some(plan) = decoder.widest(&euclidean, nodes)
        {
            method.round(&plan)?;
        }
        let gain = if context.best.get().is_none() { ROUNDING_GAIN } else { 1.0 };
        let plan = decoder.widest(request, nodes).filter(|plan| is_wider(gain * plan.radius));
        // In a wide field the set-up can take far longer than the step. It then waits for a later one.
        let is_last = self.next == self.nodes.len();
        let is_due = |plan: &lattice::Search| is_last || plan.charge - plan.nodes <= GROWTH * nodes;
        let Some(plan) = plan.filter(is_due) else { return Ok(()) };
        method.round(&plan)?;
        if !is_wider(plan.radius) {
            return Ok(());
        }
        let best = context.best_extent().and_then(Extent::radius);
        let plan = best.map_or(plan, |radius| plan.within(radius));
        let reporter = &context.reporter;
        let go_on = |_| reporter.planning(Algorithm::Lattice);
        let fitted =
            within_limits(context, decoder.fitted(request, &method.values(), plan, nodes, &go_on))?;
        method.falls_short(plan.radius, fitted.map(|fitted| fitted.radius));
        if let Some(plan) = fitted.filter(|plan| Some(plan.radius) == best || is_wider(plan.radius))
        {
            let seconds = if is_last { f64::INFINITY } else { GROWTH * nodes * Timing::NODE };
            method.list(request, &plan, seconds)?;
        }
        Ok(())
    }
}

impl<F: Field> Method for Lattice<'_, F> {
    fn check(&self) -> Result<(), Error> {
        match &self.job.context.question.input {
            Input::Rows(rows) if rows.meaning != Meaning::Likelihoods => {
                let reason = "it takes no weights, sets or multiplicities";
                Err(Error::not_applicable("the lattice algorithm", reason))
            }
            _ => Ok(()),
        }
    }

    fn search(&self) -> Option<Box<dyn Search + '_>> {
        let (request, word) = (request(self.job.context)?, self.job.context.question.lp()?);
        let nodes = step_nodes(&request);
        Some(Box::new(Steps { method: self, word, request, nodes, next: 0 }))
    }

    fn quote(&self, extent: Extent, to_beat: f64) -> Result<Option<Quote<'_>>, Error> {
        let request = request(self.job.context).filter(|_| to_beat > PLANNING_SECONDS);
        let radius = extent.radius().filter(|&radius| radius <= self.dense_reach.get());
        Ok(request.zip(radius).and_then(|(request, radius)| {
            let plan = self.job.tables.lattice.plan(&request, radius)?;
            let run = Box::new(move |seconds: f64| {
                let run = self.list(&request, &plan, seconds)?;
                // What works for a word on its own has to work in a batch, whose blocks may differ.
                let alone = Request { words: 1.0, ..request };
                let has_failed = run == Run::Finished && self.job.context.covered() < Some(extent);
                match has_failed.then(|| self.job.tables.lattice.plan(&alone, radius)).flatten() {
                    Some(own) if alone != request => self.list(&alone, &own, seconds),
                    _ => Ok(run),
                }
            });
            Some(Quote { seconds: plan.charge * Timing::NODE, run })
        }))
    }

    fn forecast(&self, extent: Extent) -> Result<Option<f64>, Error> {
        let context = self.job.context;
        let is_believed = context.settings.max_nodes.is_none() && !self.is_dense.get();
        let request = request(context).filter(|_| is_believed);
        Ok(request.zip(extent.radius()).and_then(|(request, radius)| {
            let unlimited = Request { max_nodes: FORECAST_NODES, words: 1.0, ..request };
            let plan = self.job.tables.lattice.plan(&unlimited, radius)?;
            Some((plan.set_up + plan.nodes) * Timing::NODE)
        }))
    }

    fn reach(&self, ceiling: Extent, to_beat: Option<Extent>) -> Result<Option<Extent>, Error> {
        let context = self.job.context;
        let Some((request, ceiling)) = request(context).zip(ceiling.radius()) else {
            return Ok(None);
        };
        // To be sure of its reach it has to reduce a basis, which is wasted if it cannot win.
        let model = self.model_reach(&request, f64::INFINITY);
        let Some(model) = model.filter(|&radius| Some(Extent::Radius(radius)) > to_beat) else {
            return Ok(None);
        };
        // What works must work for a word on its own.
        let (alone, ceiling) = (&Request { words: 1.0, ..request }, ceiling * CLEARANCE);
        let reporter = &context.reporter;
        let go_on = |_| reporter.planning(Algorithm::Lattice);
        let reach =
            self.job.tables.lattice.reach(alone, &self.values(), ceiling, &round_down, &go_on);
        let reach = within_limits(context, reach)?;
        if self.falls_short(model.min(ceiling), reach) {
            self.dense_reach.set(reach.unwrap_or(0.0));
        }
        Ok(reach.map(Extent::Radius))
    }

    fn shortfall(&self, _: Extent, is_blamed: bool) -> Result<Option<String>, Error> {
        let limits = self.job.context.limits(self.job.context.max_nodes(), "nodes");
        let cause = if self.is_dense.get() { "has very many short codewords, so it " } else { "" };
        Ok(is_blamed.then(|| format!("the lattice {cause}cannot be enumerated that far {limits}")))
    }

    fn suggestion(&self, extent: Extent, is_allowed: bool) -> Result<Option<&str>, Error> {
        let request = request(self.job.context).filter(|_| !is_allowed);
        let model = request.and_then(|request| self.model_reach(&request, f64::INFINITY));
        Ok((model.map(Extent::Radius) >= Some(extent))
            .then_some("the lattice algorithm may reach it"))
    }
}
