//! Cuts a code into blocks, reduces their bases side by side, and keeps them for later words.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use lpdec_field::{Lazy, parallel, sort};
use lpdec_lattice::parts::Basis;

use super::block::{Block, BlockCode, Shape};
use super::model::Search;

/// Less work than this stays on one thread.
const SHARED_NODES: f64 = 5e4;

/// The bytes of bases that are kept for later words, beyond those in use.
const KEPT_BYTES: f64 = (128 << 20) as f64;

/// Told the share of the work that is done. Returns `false` to cancel.
pub type Progress<'a> = &'a (dyn Fn(f64) -> bool + Sync);

/// Gives the code on some of its coordinates.
pub(super) type Puncture<'a> = &'a (dyn Fn(&[usize]) -> Option<Box<dyn BlockCode>> + Sync);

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
pub(super) struct Partition {
    erasures: Vec<usize>,
    size: usize,
    coordinates: Vec<usize>,
    blocks: Vec<Lazy<Option<Block>>>,
    /// If the coordinates are scaled: the same blocks without that, and the scales.
    scaled: Option<(Arc<Partition>, Arc<[f64]>)>,
}

/// A scale for each coordinate, with the latest blocks that were scaled by them.
#[derive(Debug)]
pub(super) struct Scaling {
    pub(super) scales: Arc<[f64]>,
    latest: Mutex<Option<Arc<Partition>>>,
}

impl Scaling {
    pub(super) fn new(scales: &[f64]) -> Self {
        Self { scales: scales.into(), latest: Mutex::default() }
    }

    /// The blocks of `plain`, scaled.
    pub(super) fn of(&self, plain: Arc<Partition>) -> Arc<Partition> {
        let mut latest = locked(&self.latest);
        let known =
            latest.take().filter(|own| own.size == plain.size && own.erasures == plain.erasures);
        Arc::clone(latest.insert(known.unwrap_or_else(|| {
            Arc::new(Partition {
                erasures: plain.erasures.clone(),
                size: plain.size,
                coordinates: Vec::new(),
                blocks: plain.blocks.iter().map(|_| Lazy::default()).collect(),
                scaled: Some((plain, Arc::clone(&self.scales))),
            })
        })))
    }
}

/// The partitions of one code that are at hand. No result depends on which those are.
#[derive(Debug, Default)]
pub(super) struct Partitions {
    order: Lazy<Vec<usize>>,
    /// The latest first, each with its bytes.
    kept: Mutex<Vec<(Arc<Partition>, f64)>>,
}

pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The coordinates in a fixed order that looks random. On neighbouring points, polynomials of low
/// degree would be far shorter on a block than they are in the code.
pub(super) fn shuffled(length: usize) -> Vec<usize> {
    let mixed = |&index: &usize| {
        let spread = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    let mut order = Vec::from_iter(0..length);
    sort::by_key(&mut order, mixed);
    order
}

/// Runs `task` on each of `count` indices until one stops, on up to `workers` threads if there are
/// `nodes` enough.
pub(super) fn each(
    count: usize,
    (nodes, workers): (f64, usize),
    task: &(dyn Fn(usize) -> Result<(), Stop> + Sync),
) -> Result<(), Stop> {
    if nodes < SHARED_NODES || count == 1 {
        return (0..count).try_for_each(task);
    }
    let first = OnceLock::new();
    parallel::map(count, count.div_ceil(workers), |index| {
        if first.get().is_none()
            && let Err(stop) = task(index)
        {
            first.get_or_init(|| stop);
        }
    });
    first.into_inner().map_or(Ok(()), Err)
}

impl Partitions {
    /// The blocks of `search` for a word of which these coordinates are present.
    pub(super) fn get(&self, is_present: &[bool], search: &Search) -> Arc<Partition> {
        let (length, size) = (is_present.len(), search.size);
        let erasures: Vec<usize> = (0..length).filter(|&i| !is_present[i]).collect();
        let order = self.order.get_or_init(|| shuffled(length));
        let mut kept = locked(&self.kept);
        let found = kept.iter().position(|(own, _)| own.size == size && own.erasures == erasures);
        let (partition, bytes) = found.map(|index| kept.remove(index)).unwrap_or_else(|| {
            let coordinates: Vec<usize> =
                order.iter().copied().filter(|&i| is_present[i]).collect();
            let blocks = (0..coordinates.len() / size).map(|_| Lazy::default()).collect();
            (Arc::new(Partition { erasures, size, coordinates, blocks, scaled: None }), 0.0)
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
}

impl Partition {
    /// The block at `index`, with its basis of a `strength`.
    fn block(
        &self,
        code @ (shape, puncture): (&Shape, Puncture),
        (index, strength): (usize, usize),
        go_on: &dyn Fn() -> bool,
    ) -> Result<(&Block, &Basis), Stop> {
        let block = match &self.scaled {
            Some((plain, scales)) => {
                let (block, basis) = plain.block(code, (index, 0), go_on)?;
                self.blocks[index].get_or_init(|| Some(block.scaled(basis, scales)))
            }
            None => self.blocks[index].get_or_init(|| {
                let coordinates = &self.coordinates[index * self.size..][..self.size];
                puncture(coordinates).map(|code| Block::new(coordinates, code))
            }),
        };
        let block = block.as_ref().ok_or(Stop::OutOfReach)?;
        let basis = block.basis(shape, strength, go_on).map_err(|_| Stop::Cancelled)?;
        Ok((block, basis.ok_or(Stop::OutOfReach)?))
    }

    /// The first `count` blocks, each with its basis for `search`. Each basis is shown to `accept` as
    /// soon as it is there, which can spare the others their reduction.
    pub(super) fn bases(
        &self,
        code: (&Shape, Puncture),
        (count, search): (usize, &Search),
        accept: &(dyn Fn(&Basis) -> bool + Sync),
        progress: Progress,
    ) -> Result<Vec<(&Block, &Basis)>, Stop> {
        let (done, share) = (AtomicU64::new(0), search.set_up / (search.set_up + search.counted));
        let go_on = || progress(share * done.load(Ordering::Relaxed) as f64 / count as f64);
        let blocks = self.blocks.get(..count).ok_or(Stop::OutOfReach)?;
        let with_basis = |index: usize| self.block(code, (index, search.strength), &go_on);
        let is_ready = |block: &Lazy<Option<Block>>| {
            block.get().and_then(Option::as_ref).is_some_and(|block| block.has(search.strength))
        };
        let nodes = if blocks.iter().all(is_ready) { 0.0 } else { search.set_up };
        each(count, (nodes, search.workers), &|index| {
            let (_, basis) = with_basis(index)?;
            done.fetch_add(1, Ordering::Relaxed);
            if accept(basis) { Ok(()) } else { Err(Stop::OutOfReach) }
        })?;
        (0..count).map(with_basis).collect()
    }
}
