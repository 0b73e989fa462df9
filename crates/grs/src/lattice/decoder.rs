//! Searches around one word: the blocks, their bases, the threads and the limits.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lpdec_field::{Field, Lazy};
use rayon::prelude::*;

use super::block::{Basis, Block, Lifting, Residue};
use super::enumeration::{Ball, Enumeration, Visitor};
use super::model::{Count, MODEL_MARGIN, Request, Search, count_near, largest, levels};
use crate::Code;

/// The nodes of one part of a tree, and the most parts. Threads take the parts one by one.
const PART_NODES: f64 = 1e6;
const MAX_PARTS: f64 = 128.0;

/// The nodes of a part at the level where a tree is cut, which even out their sizes.
const ROOTS_PER_PART: f64 = 40.0;

/// Less work than this stays on one thread.
const SHARED_NODES: f64 = 5e4;

/// The bytes of bases that are kept for later words, beyond those in use.
const KEPT_BYTES: f64 = (128 << 20) as f64;

/// The plans that are remembered.
const KEPT_PLANS: usize = 256;

/// A received word: at each coordinate a symbol and an offset from it, or an erasure.
pub type Word<'a, E> = &'a (dyn Fn(usize) -> Option<(E, f64)> + Sync);

/// Told the share of the work that is done. Returns `false` to cancel.
pub type Progress<'a> = &'a (dyn Fn(f64) -> bool + Sync);

/// Which codewords are wanted.
type Filter<'a, E> = &'a (dyn Fn(&[E]) -> bool + Sync);

/// Why a search did not come to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The progress callback asked for it.
    Cancelled,
    /// It needs more nodes than the limit, or more than floats can prove.
    OutOfReach,
    /// The list needs at least this many bytes, which is more than were allowed.
    Memory(u64),
}

/// Disjoint blocks of one size that avoid some erasures.
#[derive(Debug)]
struct Partition<F: Field> {
    erasures: Vec<usize>,
    size: usize,
    coordinates: Vec<usize>,
    blocks: Vec<Lazy<Option<Block<F>>>>,
}

/// A request, a radius or none for the widest, and the most nodes.
type PlanKey = (Request, Option<f64>, f64);

/// The lattice decoder of one code. It keeps the bases that it has reduced, and no result depends on
/// which those are.
#[derive(Debug)]
pub struct LatticeDecoder<F: Field> {
    code: Code<F>,
    lifting: Lifting<F>,
    order: Lazy<Vec<usize>>,
    /// The latest first, each with its bytes.
    partitions: Mutex<Vec<(Arc<Partition<F>>, f64)>>,
    plans: Mutex<Vec<(PlanKey, Option<Search>)>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The coordinates in a fixed order that looks random. On neighbouring points, polynomials of low
/// degree would be far shorter on a block than they are in the code.
fn shuffled(length: usize) -> Vec<usize> {
    let mixed = |&index: &usize| {
        let spread = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    let mut order = Vec::from_iter(0..length);
    order.sort_by_key(mixed);
    order
}

fn ln_lengths(basis: &Basis) -> Vec<f64> {
    let geometry = &basis.geometry;
    geometry.tree.lengths.iter().map(|length| libm::log(length / geometry.unit)).collect()
}

/// `task` on each of `count` indices, on up to `workers` threads if there are `nodes` enough.
fn each<T: Send>(
    count: usize,
    (nodes, workers): (f64, usize),
    task: &(dyn Fn(usize) -> Result<T, Stop> + Sync),
) -> Result<Vec<T>, Stop> {
    if nodes < SHARED_NODES || count == 1 {
        return (0..count).map(task).collect();
    }
    let piece = count.div_ceil(workers);
    (0..count).into_par_iter().with_min_len(piece).with_max_len(piece).map(task).collect()
}

impl<F: Field> LatticeDecoder<F> {
    /// The decoder for `code`. It is cheap: bases are reduced when first needed.
    pub fn new(code: &Code<F>) -> Self {
        let (partitions, plans) = Default::default();
        let lifting = Lifting::new(code.field());
        Self { code: code.clone(), lifting, order: Lazy::default(), partitions, plans }
    }

    fn remembered(&self, key @ (request, radius, max_nodes): PlanKey) -> Option<Search> {
        if let Some(&(_, search)) = locked(&self.plans).iter().find(|(known, _)| *known == key) {
            return search;
        }
        let search = match radius {
            Some(radius) => request.cheapest(radius, max_nodes),
            None => request.widest(max_nodes),
        };
        let mut plans = locked(&self.plans);
        plans.truncate(KEPT_PLANS - 1);
        plans.insert(0, (key, search));
        search
    }

    /// The search to `radius` that is expected to be the cheapest, if one is within the limits.
    pub fn plan(&self, request: &Request, radius: f64) -> Option<Search> {
        // Radii that agree in eight bits share a plan.
        let above = f64::from_bits(radius.to_bits() | ((1 << 44) - 1));
        let search = self.remembered((*request, Some(above), request.max_nodes / MODEL_MARGIN))?;
        Some(Search { radius, ..search })
    }

    /// The search that is expected to reach furthest for a charge of `nodes`.
    pub fn widest(&self, request: &Request, nodes: f64) -> Option<Search> {
        self.remembered((*request, None, nodes.min(Request::comfortable(request.max_nodes))))
    }

    /// The coordinates of each block of `search`, for a word without erasures.
    pub fn blocks(&self, search: &Search) -> Vec<Vec<usize>> {
        let order = shuffled(self.code.length());
        order.chunks_exact(search.size).take(search.blocks).map(<[usize]>::to_vec).collect()
    }

    fn partition(&self, word: Word<F::Element>, search: &Search) -> Arc<Partition<F>> {
        let (length, size) = (self.code.length(), search.size);
        let erasures: Vec<usize> = (0..length).filter(|&i| word(i).is_none()).collect();
        let order = self.order.get_or_init(|| shuffled(length));
        let mut kept = locked(&self.partitions);
        let found = kept.iter().position(|(own, _)| own.size == size && own.erasures == erasures);
        let (partition, bytes) = found.map(|index| kept.remove(index)).unwrap_or_else(|| {
            let coordinates: Vec<usize> =
                order.iter().copied().filter(|&i| word(i).is_some()).collect();
            let blocks = (0..coordinates.len() / size).map(|_| Lazy::default()).collect();
            (Arc::new(Partition { erasures, size, coordinates, blocks }), 0.0)
        });
        // Bases for one pattern of erasures seldom serve a later word.
        kept.retain(|(own, _)| own.erasures.is_empty() || own.erasures == partition.erasures);
        let mut total = 0.0;
        kept.retain(|(_, bytes)| {
            total += bytes;
            total <= KEPT_BYTES
        });
        kept.insert(0, (Arc::clone(&partition), bytes.max(search.memory)));
        partition
    }

    /// The first `count` blocks of `partition`, each with its basis for `search`.
    fn bases<'a>(
        &self,
        partition: &'a Partition<F>,
        count: usize,
        search: &Search,
        progress: Progress,
    ) -> Result<Vec<(&'a Block<F>, &'a Basis)>, Stop> {
        let (done, share) = (AtomicU64::new(0), search.set_up / (search.set_up + search.nodes));
        let go_on = || progress(share * done.load(Ordering::Relaxed) as f64 / count as f64);
        let is_ready = |block: &Lazy<Option<Block<F>>>| {
            block.get().and_then(Option::as_ref).is_some_and(|block| block.has(search.strength))
        };
        let nodes =
            if partition.blocks[..count].iter().all(is_ready) { 0.0 } else { search.set_up };
        each(count, (nodes, search.workers), &|index| {
            let coordinates = &partition.coordinates[index * search.size..][..search.size];
            let block =
                partition.blocks[index].get_or_init(|| Block::new(&self.code, coordinates).ok());
            let block = block.as_ref().ok_or(Stop::OutOfReach)?;
            let basis =
                block.basis(&self.lifting, search.strength, &go_on).map_err(|_| Stop::Cancelled)?;
            done.fetch_add(1, Ordering::Relaxed);
            Ok((block, basis.ok_or(Stop::OutOfReach)?))
        })
    }

    fn residue(
        &self,
        word: Word<F::Element>,
        (block, basis): (&Block<F>, &Basis),
    ) -> Result<Residue, Stop> {
        let value = |i: usize| word(i).expect("blocks avoid the erasures");
        block.residue(&self.lifting, basis, &value).ok_or(Stop::OutOfReach)
    }

    /// `search`, with its radius lowered until the bases at hand are expected to need at most
    /// `nodes`. Small points and twists make a lattice denser than the model knows.
    ///
    /// # Errors
    /// If no radius fits, or on cancellation.
    pub fn fitted(
        &self,
        request: &Request,
        word: Word<F::Element>,
        search: Search,
        nodes: f64,
        progress: Progress,
    ) -> Result<Search, Stop> {
        let partition = self.partition(word, &search);
        let weakest = Search { strength: 0, ..search };
        let found = ln_lengths(self.bases(&partition, 1, &weakest, progress)?[0].1);
        let nodes = nodes.min(Request::comfortable(request.max_nodes));
        let lean = Request { max_memory: search.memory.midpoint(request.max_memory), ..*request };
        // The weakest basis shows the dense part, and the model has seen to the rest.
        let fits = |radius: f64| {
            let smaller = Search { radius, set_up: 0.0, ..search };
            let Count { points, .. } = count_near(request.share(&smaller), &found);
            let count = Count { nodes: points, points };
            lean.admits(&smaller, count, nodes).then_some(Search { radius, ..search })
        };
        largest(0.0, search.radius, fits).ok_or(Stop::OutOfReach)
    }

    /// A radius up to `ceiling` whose search is expected to be well within the limits. `tidy` may
    /// lower each radius that is tried.
    ///
    /// # Errors
    /// If there is none, or on cancellation.
    pub fn reach(
        &self,
        request: &Request,
        word: Word<F::Element>,
        ceiling: f64,
        tidy: &dyn Fn(f64) -> f64,
        progress: Progress,
    ) -> Result<f64, Stop> {
        let mut radius =
            self.widest(request, f64::INFINITY).ok_or(Stop::OutOfReach)?.radius.min(ceiling);
        // A smaller radius has other blocks, which may be denser still.
        loop {
            radius = tidy(radius);
            let search = self.plan(request, radius).ok_or(Stop::OutOfReach)?;
            match self.fitted(request, word, search, f64::INFINITY, progress)?.radius {
                fitting if fitting == radius => return Ok(radius),
                fitting => radius = fitting * 0.99,
            }
        }
    }

    /// The codeword that Babai's nearest planes give on each block of `search`. It proves nothing.
    ///
    /// # Errors
    /// If floats cannot reduce a basis, or on cancellation.
    pub fn guesses(
        &self,
        word: Word<F::Element>,
        search: &Search,
        progress: Progress,
    ) -> Result<Vec<Vec<F::Element>>, Stop> {
        let partition = self.partition(word, search);
        let guess = |(block, basis): (&Block<F>, &Basis)| {
            let residue = self.residue(word, (block, basis))?;
            block
                .codeword((&self.code, &self.lifting), basis, &residue, &[])
                .ok_or(Stop::OutOfReach)
        };
        self.bases(&partition, search.blocks, search, progress)?.into_iter().map(guess).collect()
    }

    /// The codewords that pass `filter`, among some that include all within the radius of `search`.
    /// The list may take `memory` bytes with the bases.
    ///
    /// # Errors
    /// If a limit would be passed, or on cancellation.
    pub fn list(
        &self,
        request: &Request,
        word: Word<F::Element>,
        (search, memory): (&Search, f64),
        filter: Filter<F::Element>,
        progress: Progress,
    ) -> Result<Vec<Vec<F::Element>>, Stop> {
        let (partition, share) = (self.partition(word, search), request.share(search));
        // Hopeless balls are known by the weakest basis of one block.
        let weakest = self.bases(&partition, 1, &Search { strength: 0, ..*search }, progress)?[0].1;
        let Count { points, .. } = count_near(share, &ln_lengths(weakest));
        if !request.admits(search, Count { nodes: points, points }, request.max_nodes) {
            return Err(Stop::OutOfReach);
        }
        let bases = self.bases(&partition, search.blocks, search, progress)?;
        let (mut parts, mut expected) = (Vec::new(), 0.0);
        for (index, &(_, basis)) in bases.iter().enumerate() {
            let ln_lengths = ln_lengths(basis);
            let nodes =
                request.nodes(search, count_near(share, &ln_lengths)) / search.blocks as f64;
            let count = (nodes / PART_NODES).clamp(1.0, MAX_PARTS) as u64;
            let wide_enough = |nodes: f64| nodes >= ROOTS_PER_PART * count as f64;
            let depth =
                if count > 1 { levels(share, &ln_lengths).position(wide_enough) } else { None };
            let (level, count) = depth.map_or((0, 1), |depth| (search.size - 1 - depth, count));
            parts.extend((0..count).map(|own| (index, (level, own, count))));
            expected += nodes;
        }
        if search.set_up + expected > MODEL_MARGIN * request.max_nodes {
            return Err(Stop::OutOfReach);
        }
        let tally = Tally {
            nodes: AtomicU64::new(0),
            limit: request.max_nodes - search.set_up,
            progress: &|nodes| {
                progress(((search.set_up + nodes) / (search.set_up + expected)).min(1.0))
            },
            node_weight: request.node_weight(share) as u64,
            point_nodes: request.point_nodes(search.size) as u64,
            found: Mutex::default(),
            bytes: (search.memory, request.entry_bytes(), memory),
        };
        each(parts.len(), (expected, search.workers), &|index| {
            let (block, part) = parts[index];
            let (block, basis) = bases[block];
            let residue = self.residue(word, (block, basis))?;
            let (bound, holder) = basis.geometry.widened(share, residue.distance);
            let (tree, centres, bounds) =
                (&basis.geometry.tree, &residue.centres, &vec![bound; search.size]);
            let codeword =
                |x: &[f64]| block.codeword((&self.code, &self.lifting), basis, &residue, x);
            let mut visitor = Collector { tally: &tally, codeword: &codeword, filter, stop: None };
            let ball =
                Ball { tree, centres, bounds, holder: holder.as_ref(), part, is_halved: false };
            let is_done = Enumeration::new(self.code.field().simd()).run(&ball, &mut visitor);
            if is_done { Ok(()) } else { Err(visitor.stop.unwrap_or(Stop::OutOfReach)) }
        })?;
        Ok(std::mem::take(&mut *locked(&tally.found)).into_iter().collect())
    }
}

/// What the parts of one search share. Its sums do not depend on their order, so neither does
/// whether a limit is passed.
struct Tally<'a, E> {
    nodes: AtomicU64,
    limit: f64,
    /// Is told the nodes so far.
    progress: Progress<'a>,
    node_weight: u64,
    point_nodes: u64,
    found: Mutex<BTreeSet<Vec<E>>>,
    /// The bytes without a list, those of an entry, and the most.
    bytes: (f64, f64, f64),
}

impl<E> Tally<'_, E> {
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

/// Gathers the codewords of one part.
struct Collector<'a, E> {
    tally: &'a Tally<'a, E>,
    codeword: &'a dyn Fn(&[f64]) -> Option<Vec<E>>,
    filter: Filter<'a, E>,
    stop: Option<Stop>,
}

impl<E: Ord> Collector<'_, E> {
    fn collect(&self, coefficients: &[f64]) -> Result<(), Stop> {
        self.tally.spend(self.tally.point_nodes)?;
        let codeword = (self.codeword)(coefficients).ok_or(Stop::OutOfReach)?;
        if (self.filter)(&codeword) {
            let (mut found, (base, entry, most)) = (locked(&self.tally.found), self.tally.bytes);
            found.insert(codeword);
            if base + entry * found.len() as f64 > most {
                return Err(Stop::Memory((most + entry) as u64));
            }
        }
        Ok(())
    }
}

impl<E: Ord> Visitor for Collector<'_, E> {
    fn point(&mut self, coefficients: &[f64], _: f64) -> bool {
        self.stop = self.collect(coefficients).err();
        self.stop.is_none()
    }

    fn nodes(&mut self, count: u64) -> bool {
        self.stop = self.tally.spend(count * self.tally.node_weight).err();
        self.stop.is_none()
    }
}
