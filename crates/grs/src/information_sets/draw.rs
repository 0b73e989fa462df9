//! Finding a codeword by taking likely items at random. It proves nothing.
//!
//! A *round* draws its first items once, and then two at each of the last levels. So its paths share
//! most of their work, yet differ enough to be worth nearly as much as independent ones. At the end of
//! each path the items vote. Only the few paths with the highest gains are made into codewords.
//!
//! The draws come from a counter, so they are the same on every machine and for any threads.

use lpdec_field::parallel;

use super::plan::{MAX_DIMENSION, Sizes};
use super::tree::{Items, Tree};

/// The paths of a chunk, which is the task of one thread.
const CHUNK_PATHS: u64 = 512;

/// One in this many paths is made into a codeword.
const OFFERED: i64 = 64;

/// Gains are in nats over this, and the bar for an offer falls by one such unit in so many paths.
const GAIN_UNIT: f64 = 16.0;
const BAR_PATHS: i64 = 8;

/// No gain counts for more than this many nats, and no place is taken to be surer than the second figure.
const MAX_GAIN: f64 = 40.0;
const SUREST: f64 = 0.98;

/// The slots of the table from which items are drawn.
const SLOTS: usize = 1 << 12;

/// After this many draws at places that are taken, the next free item will do.
const REDRAWS: usize = 32;

/// The items for each coordinate, and the most in all.
const ITEMS: f64 = 1.5;
const MAX_ITEMS: usize = 1024;

/// An item of the probability p is drawn by about its odds, p/(1.1 − p), where p is at most 0.9.
const ODDS: (f64, f64) = (1.1, 0.9);

/// A round branches at this many levels more than log₂ k.
const BRANCHING: usize = 3;

/// The nanoseconds of drawing one item.
const DRAWING: f64 = 10.0;

/// The levels at which a round branches, for the dimension `k`.
fn branching(k: usize) -> usize {
    (k - 1).min(k.ilog2() as usize + BRANCHING).min(CHUNK_PATHS.ilog2() as usize)
}

/// A coordinate, with the probability that the codeword has each of its likeliest symbols. They do
/// not rise.
pub type Likely = (usize, Vec<f64>);

/// A search by random draws, which keeps its place.
#[derive(Debug)]
pub struct Drawing {
    /// The coordinate of each place, and how many items it has.
    places: Vec<(usize, usize)>,
    /// For each item, its place and its gain.
    owners: Vec<usize>,
    gains: Vec<u32>,
    /// The items of each place, as a range.
    starts: Vec<usize>,
    /// Each item fills a number of slots that goes with its probability.
    slots: Box<[u16; SLOTS]>,
    /// The levels that are taken, and the first at which a round branches.
    depth: usize,
    stem: usize,
    chunks: u64,
    /// The gain that an offer needs, times [`BAR_PATHS`].
    bar: Option<i64>,
    /// The time of a chunk.
    pub chunk_seconds: f64,
    /// The bytes of its tables and of its trees.
    pub memory: f64,
    workers: usize,
}

impl Drawing {
    /// The paths of one chunk.
    pub const PATHS: f64 = CHUNK_PATHS as f64;

    /// The seconds that each run takes to start, and those of a path, for so many `places` and `items`.
    pub fn seconds(sizes: &Sizes, places: usize, items: usize) -> (f64, f64) {
        let (steps, branching) = (sizes.steps(items), branching(sizes.dimension));
        let takes = 2.0 + (sizes.dimension - 1 - branching) as f64 / f64::from(1 << branching);
        let path = takes * (steps.taking as f64 + DRAWING)
            + steps.voting(items) as f64
            + steps.offering as f64 / OFFERED as f64;
        (sizes.tables(items, places, places).0, path * 1e-9)
    }

    /// A search among the likeliest symbols of these `rows`, if they are at k places or more.
    pub fn new(rows: &[Likely], sizes: &Sizes) -> Option<Self> {
        let k = sizes.dimension;
        let mut all = Vec::from_iter(rows.iter().flat_map(|(_, row)| row.iter().copied()));
        lpdec_field::sort::by(&mut all, |a, b| b.total_cmp(a));
        // Symbols that are about as likely as the last one that fits are kept with it.
        let wanted = ((rows.len() as f64 * ITEMS) as usize).next_multiple_of(16).min(MAX_ITEMS);
        let least = *all.get(wanted - 1).or(all.last())?;
        let (mut places, mut starts, mut owners, mut gains, mut weights) =
            (vec![], vec![0], vec![], vec![], vec![]);
        for (coordinate, row) in rows {
            let row = &row[..row.partition_point(|&own| own >= least).min(MAX_ITEMS - gains.len())];
            if row.is_empty() {
                continue;
            }
            let other =
                (1.0 - row.iter().sum::<f64>().min(SUREST)) / (sizes.q - row.len() as f64).max(1.0);
            for &own in row {
                gains.push((GAIN_UNIT * libm::log(own / other).clamp(0.1, MAX_GAIN)) as u32);
                weights.push(own.clamp(f64::MIN_POSITIVE, ODDS.1) / (ODDS.0 - own.min(ODDS.1)));
            }
            owners.resize(gains.len(), places.len());
            places.push((*coordinate, row.len()));
            starts.push(gains.len());
        }
        (k <= places.len().min(MAX_DIMENSION)).then_some(())?;
        let (total, mut slots) = (weights.iter().sum::<f64>(), Box::new([0; SLOTS]));
        let (mut item, mut below) = (0, weights[0]);
        for (slot, own) in slots.iter_mut().enumerate() {
            while (slot as f64 + 0.5) / SLOTS as f64 * total > below && item + 1 < weights.len() {
                item += 1;
                below += weights[item];
            }
            *own = item as u16;
        }
        let (stem, (_, path)) =
            (k - 1 - branching(k), Self::seconds(sizes, places.len(), gains.len()));
        let (tables, tree) = (
            sizes.tables(gains.len(), places.len(), places.len()).1,
            sizes.tree_bytes(gains.len()),
        );
        let workers = ((sizes.max_memory / 2.0 - tables) / tree).clamp(0.0, 64.0) as usize;
        let (memory, chunk_seconds) = (tables + workers as f64 * tree, Self::PATHS * path);
        let (depth, chunks, bar) = (k - 1, 0, None);
        (workers > 0).then_some(Self {
            places,
            owners,
            gains,
            starts,
            slots,
            depth,
            stem,
            chunks,
            bar,
            chunk_seconds,
            memory,
            workers,
        })
    }

    /// About the number of different paths.
    pub fn path_count(&self) -> f64 {
        (0..self.depth)
            .map(|level| (self.gains.len() - level) as f64 / (level + 1) as f64)
            .product()
    }

    /// Runs up to so many `chunks` more. After each few it tells `go_on` the share that is done.
    pub fn run(&mut self, items: &dyn Items, chunks: u64, go_on: &mut dyn FnMut(f64) -> bool) {
        let (arrangement, mut done) = (items.arrange(&self.places), 0);
        while done < chunks {
            // A wave is a small share of the work so far, so little is done after the codeword is found.
            let wave = (self.chunks / 8).clamp(1, 64).min(chunks - done) as usize;
            let this = &*self;
            let bars = parallel::map(wave, wave.div_ceil(self.workers), |index| {
                let mut round = Round {
                    tree: arrangement.tree(),
                    drawing: this,
                    state: (this.chunks + index as u64 + 1).wrapping_mul(0xd1b5_4a32_d192_ed03),
                    is_taken: vec![false; this.places.len()],
                    gains: this.gains.clone(),
                    bar: this.bar,
                };
                for _ in 0..CHUNK_PATHS >> (this.depth - this.stem) {
                    round.descend(0, 0);
                }
                round.bar
            });
            (self.bar, self.chunks, done) =
                (bars[0], self.chunks + wave as u64, done + wave as u64);
            if !go_on(done as f64 / chunks as f64) {
                return;
            }
        }
    }
}

struct Round<'a> {
    tree: Box<dyn Tree + 'a>,
    drawing: &'a Drawing,
    state: u64,
    is_taken: Vec<bool>,
    /// Those of the drawing, and 0 at the places that are taken.
    gains: Vec<u32>,
    bar: Option<i64>,
}

impl Round<'_> {
    /// An item at a place that is not taken. It is not `sibling`, unless there is no other.
    #[inline]
    fn draw(&mut self, sibling: usize) -> usize {
        let Drawing { owners, slots, .. } = self.drawing;
        let mut item = 0;
        for _ in 0..REDRAWS {
            self.state =
                self.state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
            item = slots[(self.state >> (64 - SLOTS.ilog2())) as usize].into();
            if !self.is_taken[owners[item]] && item != sibling {
                return item;
            }
        }
        let start = (self.state >> 20) as usize % owners.len();
        (start..owners.len())
            .chain(0..start)
            .find(|&item| !self.is_taken[owners[item]])
            .unwrap_or(item)
    }

    /// Goes on from `level`, after items of this `gain`.
    fn descend(&mut self, level: usize, gain: u32) {
        let drawing = self.drawing;
        if level == drawing.depth {
            let (votes, voter) = self.tree.vote(0, &self.gains);
            let score = i64::from(gain + votes) * BAR_PATHS;
            let bar = self.bar.get_or_insert(score);
            *bar -= 1;
            if score > *bar {
                *bar += OFFERED;
                self.tree.offer(voter);
            }
            return;
        }
        let mut item = usize::MAX;
        for _ in 0..1 + usize::from(level >= drawing.stem) {
            item = self.draw(item);
            let place = drawing.owners[item];
            let own = drawing.starts[place]..drawing.starts[place + 1];
            self.tree.take(level, item);
            self.is_taken[place] = true;
            own.clone().for_each(|item| self.gains[item] = 0);
            self.descend(level + 1, gain + drawing.gains[item]);
            own.for_each(|item| self.gains[item] = drawing.gains[item]);
            self.is_taken[place] = false;
        }
    }
}
