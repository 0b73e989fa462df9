//! Complete lists by information sets. [`lpdec_grs::information_sets`] plans them, runs them, and
//! holds their proof. `draws.rs` is the search that only finds, and `harvest.rs` alone knows the field.

mod draws;
mod harvest;

use lpdec_field::Field;
use lpdec_grs::information_sets::{Ending, Items, Menu, Plan, Sizes, cover};

pub(super) use self::draws::Draws;
use self::harvest::Harvest;
use super::Job;
use crate::bisection::{largest, round_down};
use crate::certificate::{Evidence, Extent, Input, farthest, ln_expected, menu};
use crate::schedule::{Context, Method, Quote, Run, Search};
use crate::{Algorithm, Cost, Error};

const OWN: Algorithm = Algorithm::InformationSets;

/// Planning takes this long for each coordinate: where errors are counted, and for any other costs.
const PLANNING_SECONDS: (f64, f64) = (2e-7, 2e-5);

/// A covering is given up once it has taken this many times the limit.
const MARGIN: f64 = 4.0;

/// The bound on a typical list may be this many times too high, unless errors are counted.
const LOOSENESS: f64 = 100.0;

/// The first step of a search takes this many times its planning, and each is so much longer than the last.
const FIRST_STEP: f64 = 10.0;
const GROWTH: f64 = 5.0;

/// The share of the limit on nodes that a step may take under `auto`, where other searches run too.
const SHARE: f64 = 0.125;

/// A search ends where even pure noise has this many codewords, as the best of them means nothing.
const CROWD: f64 = 1000.0;

pub(super) struct InformationSets<'a> {
    context: &'a Context<'a>,
    job: &'a dyn Harvest,
}

fn sizes(context: &Context) -> Sizes {
    let shape = context.shape;
    let (q, length, dimension, timing) = (shape.q, shape.n, shape.k, shape.timing);
    Sizes {
        q,
        length,
        dimension,
        timing,
        element_bytes: shape.element_bytes,
        max_memory: context.spare_memory() as f64,
    }
}

/// How far a codeword can be, and still be likely to lie on one of so many random `paths`.
fn prospect(context: &Context, paths: f64) -> f64 {
    let (present, taken) = (context.question.present_count(), context.shape.k - 1);
    let (mut agreements, mut ln_share) = (present, libm::log(paths));
    while agreements > taken + 1 {
        ln_share += libm::log((agreements - taken) as f64 / agreements as f64);
        if ln_share < 0.0 {
            break;
        }
        agreements -= 1;
    }
    context.distance_at((present - agreements) as f64)
}

impl<'a> InformationSets<'a> {
    pub(super) fn new<F: Field>(job: &'a Job<'a, F>) -> Self {
        Self { context: job.context, job }
    }

    fn planning_seconds(&self) -> f64 {
        let is_counting = self.context.question.is_counting();
        self.context.shape.n as f64
            * if is_counting { PLANNING_SECONDS.0 } else { PLANNING_SECONDS.1 }
    }

    /// The entries of a list for which `plan` leaves room.
    fn room(&self, plan: &Plan) -> f64 {
        (self.context.spare_memory() as f64 - plan.memory) / self.job.entry_bytes() as f64
    }

    /// How `extent` is covered in at most so many `seconds`, unless a typical list would not fit.
    fn plan(&self, extent: Extent, seconds: f64) -> Option<(Menu, Plan)> {
        let (context, question) = (self.context, &self.context.question);
        let menu = menu(question, extent)?;
        let plan = menu.plan(&sizes(context)).filter(|plan| plan.seconds <= seconds)?;
        let (room, is_counting) = (self.room(&plan), question.is_counting());
        // Without an extent only the best are kept, and they are many only where errors are counted.
        let fits = plan.most_listed <= room
            || context.is_stepped() && !is_counting
            || ln_expected(question, extent)
                <= (room * if is_counting { 1.0 } else { LOOSENESS }).ln();
        fits.then_some((menu, plan))
    }

    /// Offers every codeword within `extent`, unless that takes more than so many `seconds`.
    fn list(
        &self,
        extent: Extent,
        (menu, plan): &(Menu, Plan),
        seconds: f64,
    ) -> Result<Run, Error> {
        let (context, most) = (self.context, MARGIN * self.context.max_seconds());
        let bytes = context.shape.base_bytes() + plan.memory as u64;
        let report = context.begin(OWN, Cost::default(), bytes)?;
        let room = (context.memory - context.reserved - bytes) / self.job.entry_bytes();
        let search =
            &mut |items: &dyn Items| cover(items, (menu, plan), seconds.min(most), &report);
        match self.job.list(extent, room as usize, search)? {
            Ending::Complete => context.record(OWN, Evidence::Within(extent)),
            Ending::Cancelled => return Err(Error::Cancelled),
            Ending::Overran if seconds < most => return Ok(Run::Overran),
            Ending::Refused if context.memory < context.settings.max_memory => {
                let (subject, limit) = ("the list", context.memory);
                return Err(Error::MemoryLimit { subject, needed: limit + 1, limit });
            }
            Ending::Overran | Ending::Refused => {}
        }
        Ok(Run::Finished)
    }

    /// An extent that holds every codeword that could be the best.
    fn ceiling(&self) -> Option<f64> {
        let question = &self.context.question;
        match &question.input {
            _ if question.is_counting() => Some(question.redundancy() as f64),
            Input::Rows(rows) => Some(rows.worst_loss().unwrap_or(1e100)),
            Input::Hamming(word) | Input::Lp(word) => {
                Some(farthest(word.metric, question.q, word.good))
            }
        }
    }

    /// About the largest extent up to `ceiling` that `fits`. The search starts from `guess`.
    fn widest(&self, guess: f64, ceiling: f64, fits: &dyn Fn(Extent) -> bool) -> Option<Extent> {
        let (question, is_counting) = (&self.context.question, self.context.question.is_counting());
        let attempt = |size: f64| {
            let size = if is_counting {
                size.floor()
            } else if size < ceiling {
                round_down(size)
            } else {
                size
            };
            let extent =
                if question.word().is_some() { Extent::Radius(size) } else { Extent::Loss(size) };
            Ok::<_, ()>(fits(extent).then_some(extent))
        };
        let precision = if is_counting { 0.5 / question.n as f64 } else { 0.03 };
        Some(largest(guess.max(1.0), ceiling, precision, attempt).ok()??.1)
    }
}

/// Lists within wider and wider extents.
struct Widening<'a> {
    method: &'a InformationSets<'a>,
    /// The time of the next step, and of the longest.
    seconds: f64,
    most: f64,
    is_first: bool,
}

impl Widening<'_> {
    /// Whether even the longest step would cover less than the sent word is likely to lose.
    fn is_hopeless(&self) -> bool {
        let (method, context) = (self.method, self.method.context);
        let Input::Rows(rows) = &context.question.input else { return false };
        let (mean, deviation, _) = rows.sent();
        context.settings.algorithm() != OWN
            && !context.question.is_counting()
            && method.plan(Extent::Loss((mean - 2.0 * deviation).max(0.0)), self.most).is_none()
    }
}

impl Search for Widening<'_> {
    fn next_seconds(&self) -> Option<f64> {
        (self.seconds < GROWTH * self.most).then_some(self.seconds.min(self.most))
    }

    fn prospect(&self, seconds: f64) -> f64 {
        // A covering takes about this many times the paths that find one codeword.
        const OVERLAP: f64 = 100.0;
        prospect(self.method.context, seconds.min(self.most) / OVERLAP / 1e-7)
    }

    fn step(&mut self) -> Result<(), Error> {
        let (method, context, seconds) =
            (self.method, self.method.context, self.seconds.min(self.most));
        self.seconds *= GROWTH;
        let ceiling = context.best_extent().and_then(Extent::size).or(method.ceiling());
        let Some(ceiling) =
            ceiling.filter(|_| !(std::mem::take(&mut self.is_first) && self.is_hopeless()))
        else {
            self.seconds = f64::INFINITY;
            return Ok(());
        };
        let is_sparse = |extent| {
            !context.question.is_counting() || ln_expected(&context.question, extent) <= CROWD.ln()
        };
        let fits = |extent: Extent| is_sparse(extent) && method.plan(extent, seconds).is_some();
        let covered = context.covered().and_then(Extent::size).unwrap_or(0.0);
        let extent = method
            .widest(covered, ceiling, &fits)
            .filter(|&extent| Some(extent) > context.covered());
        match extent.and_then(|extent| Some((extent, method.plan(extent, seconds)?))) {
            Some((extent, plan)) => method.list(extent, &plan, GROWTH * seconds).map(drop),
            None => Ok(()),
        }
    }
}

impl Method for InformationSets<'_> {
    fn search(&self) -> Option<Box<dyn Search + '_>> {
        let (context, is_named) = (self.context, self.context.settings.algorithm() == OWN);
        let is_shared = !is_named && context.settings.effort.is_none();
        let most = context.max_seconds() * if is_shared { SHARE } else { 1.0 };
        let seconds = (FIRST_STEP * self.planning_seconds()).min(most);
        // In an ℓp metric the lattice searches better, and a proof is quoted once it has a codeword.
        let applies = is_named || context.question.lp().is_none();
        applies.then(|| Box::new(Widening { method: self, seconds, most, is_first: true }) as _)
    }

    fn quote(&self, extent: Extent, to_beat: f64) -> Result<Option<Quote<'_>>, Error> {
        let planning = self.planning_seconds();
        let most = self.context.max_seconds().min(to_beat);
        Ok((to_beat > 2.0 * planning).then(|| self.plan(extent, most)).flatten().map(|plan| {
            Quote {
                seconds: plan.1.seconds + planning / 16.0,
                run: Box::new(move |seconds: f64| self.list(extent, &plan, seconds)),
            }
        }))
    }

    fn forecast(&self, extent: Extent) -> Result<Option<f64>, Error> {
        let plan =
            self.context.settings.max_nodes.is_none().then(|| self.plan(extent, f64::INFINITY));
        Ok(plan.flatten().map(|(_, plan)| plan.seconds))
    }

    fn reach(&self, ceiling: Extent, to_beat: Option<Extent>) -> Result<Option<Extent>, Error> {
        // What is offered has to fit the limits for this word, and not only for a typical one.
        let fits = |extent: Extent| {
            let plan = self.plan(extent, self.context.max_seconds());
            plan.is_some_and(|(_, plan)| {
                plan.most_listed <= self.room(&plan)
                    && plan.most_seconds <= MARGIN * self.context.max_seconds()
            })
        };
        let ceiling = ceiling.size().zip(self.ceiling()).map(|(asked, own)| asked.min(own));
        let guess = to_beat.and_then(Extent::size).unwrap_or(0.0);
        Ok(ceiling
            .filter(|_| to_beat.is_none_or(fits))
            .and_then(|ceiling| self.widest(guess, ceiling, &fits)))
    }

    fn shortfall(&self, _: Extent, is_blamed: bool) -> Result<Option<String>, Error> {
        let limits = self.context.limits(self.context.max_nodes(), "nodes");
        Ok(is_blamed
            .then(|| format!("the information sets cannot all be tried and listed {limits}")))
    }

    fn suggestion(&self, extent: Extent, is_allowed: bool) -> Result<Option<&str>, Error> {
        let reaches = !is_allowed && self.plan(extent, self.context.max_seconds()).is_some();
        Ok(reaches.then_some("the information-sets algorithm may reach it"))
    }
}
