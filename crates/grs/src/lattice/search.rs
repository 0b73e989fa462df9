//! Searches around one word, within the limits. Nothing here knows a type of field, so it is compiled once.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use lpdec_field::kernel::Timing;
use lpdec_lattice::parts::{Ball, Basis, Count, Integers, Part, Residue, Visitor, levels};

use super::block::{Block, BlockCode, Shape};
use super::covering::{self, Errors};
use super::model::{MODEL_MARGIN, Model, Request, Search};
use super::partition::{Partition, Partitions, Progress, Scaling, Stop, each, locked};

/// The nodes of one part of a tree, and the most parts. Threads take the parts one by one.
const PART_NODES: f64 = 1e6;
const MAX_PARTS: f64 = 128.0;

/// The nodes of a part at the level where a tree is cut, which even out their sizes.
const ROOTS_PER_PART: f64 = 40.0;

/// The plans that are remembered.
const KEPT_PLANS: usize = 256;

/// A code and a received word, in integers.
pub(super) trait Subject: Sync {
    /// For each coordinate, whether it is not erased.
    fn presence(&self) -> Vec<bool>;

    /// The scales of the coordinates, unless all are 1.
    fn scaling(&self) -> Option<&Scaling>;

    /// The code on some of its coordinates.
    fn puncture(&self, coordinates: &[usize]) -> Option<Box<dyn BlockCode>>;

    /// The word at `coordinates`, unless one is erased: its symbols nearest to 0, and its offsets.
    fn target(&self, coordinates: &[usize]) -> Option<(Integers, Vec<f64>)>;
}

/// Takes the first k coordinates of a lattice point of a block. Returns the length of the list, if
/// the point's codeword is wanted in it.
pub(super) type Offer<'a> = &'a (dyn Fn(&Block, &Integers) -> Result<Option<usize>, Stop> + Sync);

/// A search whose bases are reduced.
pub(super) struct Prepared<'a> {
    pub(super) bases: Vec<(&'a Block, &'a Basis)>,
    /// What the covering needs searched on each of them.
    pub(super) ball: Ball,
    /// The nodes that they are expected to take.
    pub(super) expected: f64,
}

/// A request, a radius or none for the widest, and the most nodes.
type PlanKey = (Request, Option<f64>, f64);

/// The searches of one code, with the plans and the bases that they can share.
#[derive(Debug)]
pub(super) struct Searcher {
    pub(super) shape: Shape,
    pub(super) timing: Timing,
    /// What the model knows of the code's short rows.
    short: Vec<f64>,
    partitions: Partitions,
    plans: Mutex<Vec<(PlanKey, Option<Search>)>>,
}

impl Searcher {
    pub(super) fn new(shape: Shape, timing: Timing, short: Vec<f64>) -> Self {
        Self { shape, timing, short, partitions: Partitions::default(), plans: Mutex::default() }
    }

    fn remembered(&self, key @ (request, radius, max_nodes): PlanKey) -> Option<Search> {
        if let Some(&(_, search)) = locked(&self.plans).iter().find(|(known, _)| *known == key) {
            return search;
        }
        let model = Model::new(&request, self.timing);
        let search = match radius {
            Some(radius) => model.cheapest(radius, max_nodes, &self.short),
            None => model.widest(max_nodes),
        };
        let search = search.and_then(|search| model.quoted(search, &self.short));
        let mut plans = locked(&self.plans);
        plans.truncate(KEPT_PLANS - 1);
        plans.insert(0, (key, search));
        search
    }

    pub(super) fn plan(&self, request: &Request, radius: f64) -> Option<Search> {
        // Radii that agree in eight bits share a plan.
        (radius >= 0.0 && radius.is_finite()).then_some(())?;
        let above = f64::from_bits(radius.to_bits() | ((1 << 44) - 1));
        let search = self.remembered((*request, Some(above), request.max_nodes / MODEL_MARGIN))?;
        Some(Search { radius, ..search })
    }

    pub(super) fn widest(&self, request: &Request, nodes: f64) -> Option<Search> {
        self.remembered((*request, None, nodes.min(Request::comfortable(request.max_nodes))))
    }

    /// The Gram–Schmidt lengths of the weakest bases of the first `count` blocks. They cost little,
    /// and show whether the lattice is denser than the model knows.
    pub(super) fn sample(
        &self,
        subject: &dyn Subject,
        (count, search): (usize, &Search),
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Stop> {
        let (puncture, weakest) =
            (|at: &_| subject.puncture(at), Search { strength: 0, ..*search });
        let partition = self.partition(subject, search);
        let bases =
            partition.bases((&self.shape, &puncture), (count, &weakest), &|_| true, progress)?;
        Ok(bases.iter().map(|(_, basis)| basis.ln_lengths()).collect())
    }

    pub(super) fn partition(&self, subject: &dyn Subject, search: &Search) -> Arc<Partition> {
        let plain = self.partitions.get(&subject.presence(), search);
        subject.scaling().into_iter().fold(plain, |plain, scaling| scaling.of(plain))
    }

    pub(super) fn residue(
        &self,
        subject: &dyn Subject,
        block: &Block,
        basis: &Basis,
    ) -> Result<Residue, Stop> {
        let (whole, offsets) = subject.target(&block.coordinates).ok_or(Stop::OutOfReach)?;
        basis.residue(whole, &offsets, self.shape.dimension).ok_or(Stop::OutOfReach)
    }

    /// Shows `take` the lattice point that the nearest planes give on each block.
    pub(super) fn guess(
        &self,
        subject: &dyn Subject,
        search: &Search,
        take: &mut dyn FnMut(&Block, &Integers) -> Result<(), Stop>,
        progress: Progress,
    ) -> Result<(), Stop> {
        let partition = self.partition(subject, search);
        let (puncture, all) = (|at: &_| subject.puncture(at), (search.blocks, search));
        for (block, basis) in partition.bases((&self.shape, &puncture), all, &|_| true, progress)? {
            let point = basis.point(&self.residue(subject, block, basis)?, &[]);
            take(block, &point.ok_or(Stop::OutOfReach)?)?;
        }
        Ok(())
    }

    /// Reduces the bases of `search`, unless they show that it would pass the limits.
    pub(super) fn prepare<'a>(
        &self,
        request: &Request,
        subject: &dyn Subject,
        (search, partition): (&Search, &'a Partition),
        progress: Progress,
    ) -> Result<Prepared<'a>, Stop> {
        let puncture = |at: &_| subject.puncture(at);
        let (model, limit) = Model::new(request, self.timing).limiting(search);
        let planned = model.ball(search).ok_or(Stop::OutOfReach)?;
        let sample = Count::near(planned, &self.sample(subject, (1, search), progress)?[0]);
        if !model.admits(&Search { set_up: 0.0, ..*search }, planned, sample.of_points(), limit) {
            return Err(Stop::OutOfReach);
        }
        // The model may be too high by its margin, so only twice the limit is hopeless.
        let hopeless = limit + (MODEL_MARGIN - 1.0) * request.max_nodes;
        let so_far = Mutex::new(0_u64);
        let is_hopeful = |basis: &Basis| {
            let (more, mut so_far) =
                (model.block_nodes(search, planned, basis) as u64, locked(&so_far));
            *so_far = so_far.saturating_add(more);
            *so_far as f64 <= hopeless
        };
        let all = (search.blocks, search);
        let bases = partition.bases((&self.shape, &puncture), all, &is_hopeful, progress)?;

        let Request { p, outliers, .. } = *request;
        let scales = subject.scaling().map_or(&[][..], |scaling| &scaling.scales);
        let q = self.shape.q * scales.iter().copied().fold(1.0, f64::max);
        let errors = Errors { q, p, radius: search.radius, outliers };
        let blocks = bases.iter().map(|(block, _)| &block.coordinates[..]);
        let ball = covering::checked(errors, blocks, self.shape.dimension, subject.presence());
        let expected = *locked(&so_far) as f64;
        Ok(Prepared { bases, ball: ball.ok_or(Stop::OutOfReach)?, expected })
    }

    /// Offers some lattice points, among them one for each codeword within the radius of `search`.
    pub(super) fn list(
        &self,
        request: &Request,
        subject: &dyn Subject,
        (search, memory): (&Search, f64),
        offer: Offer,
        progress: Progress,
    ) -> Result<(), Stop> {
        let partition = self.partition(subject, search);
        let Prepared { bases, ball, expected } =
            self.prepare(request, subject, (search, &partition), progress)?;
        let (model, limit) = Model::new(request, self.timing).limiting(search);
        let mut parts = Vec::new();
        for &(block, basis) in &bases {
            if expected < 2.0 * PART_NODES {
                parts.push((block, basis, Part::WHOLE));
            } else {
                let own = cut(ball, &basis.ln_lengths(), model.block_nodes(search, ball, basis));
                parts.extend(own.map(|part| (block, basis, part)));
            }
        }
        let tally = Tally {
            nodes: AtomicU64::new(0),
            limit,
            progress: &|nodes| {
                progress(((search.set_up + nodes) / (search.set_up + expected)).min(1.0))
            },
            node_weight: model.node_weight(ball),
            point_nodes: model.point_nodes(search.size) as u64,
            offer,
            bytes: (search.memory, model.entry_bytes(), memory),
        };
        each(parts.len(), (expected, search.workers), &|index| {
            let (block, basis, part) = parts[index];
            let residue = &self.residue(subject, block, basis)?;
            let mut visitor = Collector { tally: &tally, block, basis, residue, stop: None };
            let is_done = basis.search(residue, ball, part, &mut visitor);
            if is_done { Ok(()) } else { Err(visitor.stop.unwrap_or(Stop::OutOfReach)) }
        })
    }
}

/// All the parts of a search that is expected to take `nodes`.
fn cut(ball: Ball, ln_lengths: &[f64], nodes: f64) -> impl Iterator<Item = Part> + use<> {
    let count = (nodes / PART_NODES).clamp(1.0, MAX_PARTS) as u64;
    let wide_enough = |nodes: f64| nodes >= ROOTS_PER_PART * count as f64;
    let depth = if count > 1 { levels(ball, ln_lengths).position(wide_enough) } else { None };
    let (level, count) = depth.map_or((0, 1), |depth| (ln_lengths.len() - 1 - depth, count));
    (0..count).map(move |own| Part { level, own, count })
}

/// What the parts of one search share. Its sums do not depend on their order, so neither does
/// whether a limit is passed.
struct Tally<'a> {
    nodes: AtomicU64,
    limit: f64,
    /// Is told the nodes so far.
    progress: Progress<'a>,
    node_weight: f64,
    point_nodes: u64,
    offer: Offer<'a>,
    /// The bytes without a list, those of an entry, and the most.
    bytes: (f64, f64, f64),
}

impl Tally<'_> {
    fn spend(&self, nodes: u64) -> Result<(), Stop> {
        let before = self.nodes.fetch_add(nodes, Ordering::Relaxed);
        let total = before + nodes;
        if total as f64 > self.limit {
            Err(Stop::OutOfReach)
        } else if total >> 16 != before >> 16 && !(self.progress)(total as f64) {
            Err(Stop::Cancelled)
        } else {
            Ok(())
        }
    }
}

/// Offers the points of one part.
struct Collector<'a> {
    tally: &'a Tally<'a>,
    block: &'a Block,
    basis: &'a Basis,
    residue: &'a Residue,
    stop: Option<Stop>,
}

impl Collector<'_> {
    fn collect(&self, coefficients: &[f64]) -> Result<(), Stop> {
        self.tally.spend(self.tally.point_nodes)?;
        let point = self.basis.point(self.residue, coefficients).ok_or(Stop::OutOfReach)?;
        let (base, entry, most) = self.tally.bytes;
        match (self.tally.offer)(self.block, &point)? {
            Some(length) if base + entry * length as f64 > most => {
                Err(Stop::Memory((most + entry) as u64))
            }
            _ => Ok(()),
        }
    }
}

impl Visitor for Collector<'_> {
    fn point(&mut self, coefficients: &[f64], _: f64) -> bool {
        self.stop = self.collect(coefficients).err();
        self.stop.is_none()
    }

    fn nodes(&mut self, count: u64) -> bool {
        self.stop = self.tally.spend((count as f64 * self.tally.node_weight) as u64).err();
        self.stop.is_none()
    }
}
