//! A radius whose search fits the limits, for a refusal to offer.
//!
//! The model knows only typical lattices. So its radius is lowered until the bases of the blocks
//! agree, and until a *rehearsal* does: a walk through the trees that makes no codewords.

use lpdec_lattice::parts::{Basis, Count, Part, Visitor};

use super::model::{Model, Request, Search, largest};
use super::partition::{Progress, Stop};
use super::search::{Prepared, Searcher, Subject};

/// The nodes that may go into the bases that judge one radius, and into its rehearsal. A search that
/// is longer than that has most of its nodes in the middle of its trees, which the model knows well.
const JUDGING_NODES: f64 = 3e7;

/// The factor by which a radius is lowered at first. It is squared after so many tries.
const LOWERING: (f64, usize) = (0.99, 2);

/// A smaller radius is as good as 0.
const SMALLEST: f64 = 1e-6;

impl Searcher {
    /// `search`, with its radius lowered until the first `judged` blocks are expected to need at most
    /// `nodes`.
    pub(super) fn fitted(
        &self,
        request: &Request,
        subject: &dyn Subject,
        (search, nodes, judged): (Search, f64, usize),
        progress: Progress,
    ) -> Result<Search, Stop> {
        let found = self.sample(subject, (judged, &search), progress)?;
        let nodes = nodes.min(Request::comfortable(request.max_nodes));
        let lean = Request { max_memory: search.memory.midpoint(request.max_memory), ..*request };
        let model = Model::new(&lean, self.timing);
        // The weakest basis shows the dense part, and the model has seen to the rest.
        let fits = |radius: f64| {
            let smaller = Search { radius, set_up: 0.0, ..search };
            let ball = model.ball(&smaller)?;
            let admits = |own: &Vec<f64>| {
                model.admits(&smaller, ball, Count::near(ball, own).of_points(), nodes)
            };
            found.iter().all(admits).then_some(Search { radius, ..search })
        };
        largest(0.0, search.radius, &fits).ok_or(Stop::OutOfReach)
    }

    /// A radius up to `ceiling` that works. `tidy` may lower each one that is tried.
    pub(super) fn reach(
        &self,
        request: &Request,
        subject: &dyn Subject,
        (ceiling, tidy): (f64, &dyn Fn(f64) -> f64),
        progress: Progress,
    ) -> Result<f64, Stop> {
        let widest = self.widest(request, f64::INFINITY).ok_or(Stop::OutOfReach)?;
        let (mut radius, mut factor) = (widest.radius.min(ceiling), LOWERING.0);
        // A smaller radius has other blocks, which may be denser still.
        for tries in 1.. {
            radius = if radius < SMALLEST { 0.0 } else { tidy(radius) };
            radius = match self.judged(request, subject, radius, progress) {
                Ok(fitting) if fitting == radius => break,
                Ok(fitting) => fitting * factor,
                Err(Stop::OutOfReach) if radius > 0.0 => radius * factor,
                Err(stop) => return Err(stop),
            };
            if tries % LOWERING.1 == 0 {
                factor *= factor;
            }
        }
        Ok(radius)
    }

    /// `radius` if its search is within the limits, or else a smaller one if the bases show which.
    fn judged(
        &self,
        request: &Request,
        subject: &dyn Subject,
        radius: f64,
        progress: Progress,
    ) -> Result<f64, Stop> {
        let search = self.plan(request, radius).ok_or(Stop::OutOfReach)?;
        let affordable = JUDGING_NODES / Model::new(request, self.timing).set_up(search.size, 0);
        let judged = (affordable as usize).clamp(1, search.blocks);
        let fitting = self.fitted(request, subject, (search, f64::INFINITY, judged), progress)?;
        if fitting.radius == radius && search.set_up <= JUDGING_NODES {
            self.rehearse(request, subject, &search, progress)?;
        }
        Ok(fitting.radius)
    }

    /// Fails if `search` would. It is taken to succeed if its trees are too long to walk here.
    fn rehearse(
        &self,
        request: &Request,
        subject: &dyn Subject,
        search: &Search,
        progress: Progress,
    ) -> Result<(), Stop> {
        let partition = self.partition(subject, search);
        let Prepared { bases, ball, expected } =
            self.prepare(request, subject, (search, &partition), progress)?;
        let (model, limit) = Model::new(request, self.timing).limiting(search);
        let tree = |(_, basis): &(_, &Basis)| {
            let count = Count::near(ball, &basis.ln_lengths());
            count.nodes - count.points
        };
        if bases.iter().map(tree).sum::<f64>() > JUDGING_NODES {
            return if expected <= limit / 2.0 { Ok(()) } else { Err(Stop::OutOfReach) };
        }
        let weights = (model.node_weight(ball), model.point_nodes(search.size));
        let mut counter = Counter { weights, left: limit, walked: 0.0, points: 0.0 };
        let (mut all, mut most) = (0.0, 0.0_f64);
        for (block, basis) in bases {
            let residue = self.residue(subject, block, basis)?;
            let is_done = basis.search(&residue, ball, Part::WHOLE, &mut counter);
            if counter.left < 0.0 || !is_done && counter.walked <= JUDGING_NODES {
                return Err(Stop::OutOfReach);
            }
            let points = std::mem::take(&mut counter.points);
            (all, most) = (all + points, most.max(points));
            if !progress(0.0) {
                return Err(Stop::Cancelled);
            }
        }
        // Most codewords of a list are found on half of the blocks that have no outlier.
        let listed = all.min(2.0 * most * (request.outliers + 1) as f64);
        let listed = listed.min(libm::pow(request.q, request.dimension as f64));
        let fits = search.memory + listed * model.entry_bytes() <= request.max_memory;
        if fits { Ok(()) } else { Err(Stop::OutOfReach) }
    }
}

/// Counts what a search would spend.
struct Counter {
    /// What a node and a point count against the limit, and what is left of that.
    weights: (f64, f64),
    left: f64,
    walked: f64,
    points: f64,
}

impl Visitor for Counter {
    fn point(&mut self, _: &[f64], _: f64) -> bool {
        (self.points, self.left) = (self.points + 1.0, self.left - self.weights.1);
        self.left >= 0.0
    }

    fn nodes(&mut self, count: u64) -> bool {
        self.walked += count as f64;
        self.left -= count as f64 * self.weights.0;
        self.left >= 0.0 && self.walked <= JUDGING_NODES
    }
}
