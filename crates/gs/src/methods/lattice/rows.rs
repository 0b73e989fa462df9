//! The lattice for rows of likelihoods. An [`Envelope`] turns a loss into a radius around its centres,
//! in a lattice whose coordinates are scaled. The codewords there are then ranked by their true loss.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use lpdec_field::Field;
use lpdec_field::kernel::Timing;
use lpdec_grs::lattice::{self, LatticeDecoder, Request, Stop};

use super::{
    FORECAST_NODES, GROWTH, PLANNING_SECONDS, begin, parabolas, request_for, step_nodes,
    within_limits,
};
use crate::bisection::largest;
use crate::certificate::{Envelope, Evidence, Extent, Input, Meaning, Rows};
use crate::methods::Job;
use crate::schedule::{Context, Method, Quote, Run, Search};
use crate::{Algorithm, Error};

/// An envelope serves the losses down to its own over this. It serves no higher one, as a symbol that
/// it has not seen may stick out far. A later step also looks this much further than is likely.
const VALIDITY: f64 = 1.3;

/// The first envelope is for the mean loss of the sent word, and so many deviations more.
const DEVIATIONS: f64 = 2.5;

/// There is no search if a typical sent word is this many times as far as the longest step covers.
const HOPELESS: f64 = 2.5;

/// A [`Job`] over any field.
trait Scaled {
    /// The symbols of each row by rank, as their steps from the likeliest.
    fn steps(&self) -> Vec<Vec<f64>>;

    /// The lattice of `envelope`.
    fn space(&self, envelope: &Envelope) -> Box<dyn Space + '_>;
}

/// The code's lattice with scales, and a word of centres. It keeps the bases that it has scaled.
trait Space {
    fn plan(&self, request: &Request, radius: f64) -> Option<lattice::Search>;
    fn widest(&self, request: &Request, nodes: f64) -> Option<lattice::Search>;
    /// Offers the codeword that rounding gives on each block.
    fn round(&self, plan: &lattice::Search) -> Result<(), Error>;
    /// Offers the codewords within the radius of `plan` that lose at most `limit`.
    fn list(
        &self,
        request: &Request,
        plan: &lattice::Search,
        limit: f64,
    ) -> Result<Result<(), Stop>, Error>;
}

struct Centred<'a, F: Field> {
    job: &'a Job<'a, F>,
    decoder: LatticeDecoder<F>,
    word: Vec<Option<(F::Element, f64)>>,
}

impl<F: Field> Scaled for Job<'_, F> {
    fn steps(&self) -> Vec<Vec<f64>> {
        self.symbols.steps()
    }

    fn space(&self, envelope: &Envelope) -> Box<dyn Space + '_> {
        let (field, mut word) = (self.tables.code.field(), vec![None; envelope.centres.len()]);
        for index in self.context.question.present() {
            let (centre, whole) =
                (envelope.centres[index], envelope.centres[index].round_ties_even());
            let symbol =
                field.add(self.symbols.cheapest[index], field.element_signed(whole as i64));
            word[index] = Some((symbol, centre - whole));
        }
        Box::new(Centred { job: self, decoder: self.tables.lattice.scaled(&envelope.scales), word })
    }
}

impl<F: Field> Space for Centred<'_, F> {
    fn plan(&self, request: &Request, radius: f64) -> Option<lattice::Search> {
        self.decoder.plan(request, radius)
    }

    fn widest(&self, request: &Request, nodes: f64) -> Option<lattice::Search> {
        self.decoder.widest(request, nodes)
    }

    fn round(&self, plan: &lattice::Search) -> Result<(), Error> {
        let (job, word) = (self.job, &self.word);
        let guesses = self.decoder.guesses(&|index| word[index], plan, &begin(job.context, plan)?);
        for guess in within_limits(job.context, guesses)?.unwrap_or_default() {
            if !job.contains(&guess) {
                job.offer(Algorithm::Lattice, &guess, None)?;
            }
        }
        Ok(())
    }

    fn list(
        &self,
        request: &Request,
        plan: &lattice::Search,
        limit: f64,
    ) -> Result<Result<(), Stop>, Error> {
        let (job, context, symbols, word) =
            (self.job, self.job.context, &self.job.symbols, &self.word);
        let (question, report) = (&context.question, begin(context, plan)?);
        let is_wanted = |codeword: &[F::Element]| symbols.fit(question, codeword).1 <= limit;
        let memory =
            (context.memory - context.reserved).saturating_sub(context.shape.base_bytes()) as f64;
        match self.decoder.list(request, &|index| word[index], (plan, memory), &is_wanted, &report)
        {
            Ok(found) => found
                .iter()
                .try_for_each(|codeword| job.offer(Algorithm::Lattice, codeword, None))
                .map(Ok),
            Err(stop) => Ok(Err(stop)),
        }
    }
}

/// An envelope, with the loss for which it was made.
struct Fit<'a> {
    loss: f64,
    envelope: Envelope,
    request: Request,
    space: Box<dyn Space + 'a>,
}

pub(in crate::methods) struct RowLattice<'a> {
    context: &'a Context<'a>,
    job: &'a dyn Scaled,
    steps: OnceCell<Vec<Vec<f64>>>,
    fit: RefCell<Option<Rc<Fit<'a>>>>,
}

impl<'a> RowLattice<'a> {
    pub(in crate::methods) fn new<F: Field>(job: &'a Job<'a, F>) -> Self {
        Self { context: job.context, job, steps: OnceCell::new(), fit: RefCell::default() }
    }

    fn rows(&self) -> Option<&'a Rows> {
        let Input::Rows(rows) = &self.context.question.input else { return None };
        (rows.meaning == Meaning::Likelihoods).then_some(rows)
    }

    /// An envelope that suits `loss`.
    fn fit(&self, rows: &Rows, loss: f64) -> Rc<Fit<'a>> {
        let suits = |fit: &Rc<Fit>| {
            rows.has_bells() || (fit.loss / VALIDITY..=fit.loss).contains(&loss.max(1.0))
        };
        let known = self.fit.take().filter(suits);
        let fit = known.unwrap_or_else(|| {
            let (steps, loss) = (self.steps.get_or_init(|| self.job.steps()), loss.max(1.0));
            let envelope = parabolas::envelope(&self.context.question, rows, steps, loss);
            // Few stretches let many words share their plans.
            let stretch = envelope.scales.iter().fold(1.0, |most, scale| scale.max(most));
            let stretch = Some(libm::exp2(libm::log2(stretch).ceil()));
            let request = Request { stretch, ..request_for(self.context, envelope.p) };
            Rc::new(Fit { loss, space: self.job.space(&envelope), envelope, request })
        });
        Rc::clone(self.fit.borrow_mut().insert(fit))
    }

    fn radius(&self, rows: &Rows, fit: &Fit, loss: f64) -> f64 {
        fit.envelope.radius(
            &self.context.question,
            rows,
            self.steps.get().map_or(&[], Vec::as_slice),
            loss,
        )
    }

    /// Searches the radius of `plan`, which holds every codeword within `loss` if there is one. It gives
    /// up if that would take more than `seconds` beside the reduction.
    fn list(
        &self,
        fit: &Fit,
        plan: &lattice::Search,
        loss: Option<f64>,
        seconds: f64,
    ) -> Result<Run, Error> {
        let (context, question) = (self.context, &self.context.question);
        let max_nodes = fit.request.max_nodes.min(plan.set_up + seconds / Timing::NODE);
        let limit = context.best.get().map_or(f64::MAX, |best| question.tie_limit(best));
        let found = fit.space.list(&Request { max_nodes, ..fit.request }, plan, limit)?;
        if found == Err(Stop::OutOfReach) && max_nodes < fit.request.max_nodes {
            return Ok(Run::Overran);
        } else if let Some(((), loss)) = within_limits(context, found)?.zip(loss) {
            context.record(Algorithm::Lattice, Evidence::Within(Extent::Loss(loss)));
        }
        Ok(Run::Finished)
    }
}

/// Steps that grow fivefold. Each guesses by rounding, and then searches the widest radius that it can,
/// or only that of the best codeword if that is less.
struct Steps<'a, 'b> {
    method: &'b RowLattice<'a>,
    rows: &'a Rows,
    /// The mean loss of the sent word, and the loss that it seldom passes.
    losses: (f64, f64),
    /// The wrong symbols that are expected among the likeliest, and the radius of that mean loss.
    typical: (f64, f64),
    nodes: Vec<f64>,
    next: usize,
}

impl Search for Steps<'_, '_> {
    fn next_seconds(&self) -> Option<f64> {
        self.nodes.get(self.next).map(|nodes| nodes * Timing::NODE)
    }

    fn prospect(&self, seconds: f64) -> f64 {
        let nodes = self.nodes.iter().rfind(|&&nodes| nodes * Timing::NODE <= seconds);
        let plan = self
            .method
            .fit
            .borrow()
            .as_ref()
            .zip(nodes)
            .and_then(|(fit, &nodes)| fit.space.widest(&fit.request, nodes));
        let (errors, radius) = self.typical;
        plan.map_or(0.0, |plan| {
            self.method.context.distance_at(errors * (plan.radius / radius).powi(2))
        })
    }

    fn step(&mut self) -> Result<(), Error> {
        let (method, context, rows, nodes) =
            (self.method, self.method.context, self.rows, self.nodes[self.next]);
        self.next += 1;
        // The first step does not look further than the sent word is likely to be.
        let is_first = self.next == 1;
        let worst = rows.worst_loss().unwrap_or(f64::MAX);
        let covered = context.covered().and_then(Extent::size).unwrap_or(0.0);
        let aim = |likely: f64| context.best.get().unwrap_or(worst).min(likely);
        let further = if is_first { 1.0 } else { VALIDITY };
        let fit = method.fit(rows, aim(further * self.losses.1.max(covered)));
        let is_last = self.next == self.nodes.len();
        let is_due = |plan: &lattice::Search| is_last || plan.charge - plan.nodes <= GROWTH * nodes;
        let Some(plan) = fit.space.widest(&fit.request, nodes).filter(is_due) else {
            return Ok(());
        };
        fit.space.round(&plan)?;
        let aim = aim(if is_first && !is_last { self.losses.1 } else { worst });
        let fits = |loss: f64| {
            Ok::<_, Error>(Some(method.radius(rows, &fit, loss)).filter(|&own| own <= plan.radius))
        };
        let found = largest(aim, aim, 0.02, fits)?;
        if found.is_some_and(|(loss, _)| Some(Extent::Loss(loss)) <= context.covered()) {
            return Ok(());
        }
        let plan = found.map_or(plan, |(_, radius)| plan.within(radius));
        let seconds = if is_last { f64::INFINITY } else { GROWTH * nodes * Timing::NODE };
        method.list(&fit, &plan, found.map(|(loss, _)| loss), seconds).map(drop)
    }
}

impl Method for RowLattice<'_> {
    fn search(&self) -> Option<Box<dyn Search + '_>> {
        let (rows, (mean, deviation, errors)) = (self.rows()?, self.rows()?.sent());
        let losses = (mean, (mean + DEVIATIONS * deviation).max(1.0));
        let fit = self.fit(rows, losses.1);
        let (nodes, radius) = (step_nodes(&fit.request), self.radius(rows, &fit, losses.0));
        let longest = fit.space.widest(&fit.request, *nodes.last()?)?;
        let is_named = self.context.settings.algorithm() == Algorithm::Lattice;
        let typical = (errors.max(1.0), radius.max(1e-100));
        (is_named || radius <= HOPELESS * longest.radius)
            .then(|| Box::new(Steps { method: self, rows, losses, typical, nodes, next: 0 }) as _)
    }

    fn quote(&self, extent: Extent, to_beat: f64) -> Result<Option<Quote<'_>>, Error> {
        let rows = self.rows().filter(|_| to_beat > PLANNING_SECONDS);
        Ok(rows.zip(extent.size()).and_then(|(rows, loss)| {
            let fit = self.fit(rows, loss);
            let plan = fit.space.plan(&fit.request, self.radius(rows, &fit, loss))?;
            let run = Box::new(move |seconds: f64| self.list(&fit, &plan, Some(loss), seconds));
            Some(Quote { seconds: plan.charge * Timing::NODE, run })
        }))
    }

    fn forecast(&self, extent: Extent) -> Result<Option<f64>, Error> {
        let rows = self.rows().filter(|_| self.context.settings.max_nodes.is_none());
        Ok(rows.zip(extent.size()).and_then(|(rows, loss)| {
            let fit = self.fit(rows, loss);
            let unlimited = Request { max_nodes: FORECAST_NODES, words: 1.0, ..fit.request };
            let plan = fit.space.plan(&unlimited, self.radius(rows, &fit, loss))?;
            Some((plan.set_up + plan.nodes) * Timing::NODE)
        }))
    }
}
