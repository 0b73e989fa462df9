//! What a search costs, and which blocks make it cheapest. Nothing here has to be right:
//! `covering.rs` checks the blocks, and finds the ball to search on them.
//!
//! Everything is counted in *nodes*: those of an enumeration, and other work by the time that it
//! takes beside one. A reduced basis is taken to have Gram–Schmidt lengths that fall geometrically,
//! and a level of the tree to have as many nodes as the Gaussian heuristic says.
//!
//! The limit on nodes *counts* only the work that is done here, so that a radius is within it or not
//! whatever the caller does with each codeword. A *quote* stands for time, and has that work too.

use lpdec_field::kernel::Timing;
use lpdec_field::sort;
use lpdec_lattice::parts::{Ball, Basis, Count, FED_BITS, MAX_BITS, words};

use super::covering::{Errors, share};
use super::dense;

/// The largest block. Floats still reduce it, and no larger one could be enumerated.
const MAX_SIZE: usize = 160;

/// The coordinates that a block has beyond k. Few sizes let many radii share their bases.
const CHECKS: [usize; 14] = [0, 1, 2, 3, 5, 8, 12, 18, 26, 36, 50, 68, 92, 124];

/// A set-up of fewer nodes than this is taken to serve many words, whatever the batch.
const SLIGHT_SET_UP: f64 = 3e6;
const MANY_WORDS: f64 = 1024.0;

/// A search may take this many times the nodes that the model expects, and still be within the limit.
pub(super) const MODEL_MARGIN: f64 = 2.0;

/// A radius that is said to work leaves this much room again.
const PROMISE_MARGIN: f64 = 3.0;

/// The share of the free memory that the buffers of further threads may take. Entries are reckoned
/// generously enough to leave it.
const THREADS_SHARE: f64 = 0.125;

/// The nodes that raising one float to a power is worth.
const POWER_NODES: f64 = 1.5;

/// The nodes that any search is worth before it reaches a block.
const START_NODES: f64 = 1200.0;

/// A block's generator matrix, its columns and the checks of its bases take about this many times
/// k²·m products.
const GENERATOR_PRODUCTS: f64 = 5.0;

/// Below p = 2, Hölder's test lets fewer nodes through than are counted: this share at p = 1, and
/// less by the second figure to the power θ above.
const PASSING: (f64, f64) = (0.35, 0.15);

/// A degree of reduction, which goes on from the one before.
pub(super) struct Strength {
    /// Windows of BKZ, each with its most tours.
    pub(super) tours: &'static [(usize, usize)],
    /// By how much the logarithm of the Gram–Schmidt lengths then falls from row to row.
    slope: f64,
    /// The nodes for 85 rows, with those of the weaker strengths.
    nodes: f64,
}

/// The slopes are those that predict the nodes of blocks of 36 to 128 rows, for random twists.
pub(super) const STRENGTHS: [Strength; 5] = [
    Strength { tours: &[], slope: 0.043, nodes: 0.0 },
    Strength { tours: &[(12, 8)], slope: 0.033, nodes: 1.3e6 },
    Strength { tours: &[(18, 8), (24, 12)], slope: 0.0298, nodes: 4e6 },
    Strength { tours: &[(30, 12), (34, 12)], slope: 0.0283, nodes: 1.2e7 },
    Strength { tours: &[(38, 12), (40, 12)], slope: 0.0274, nodes: 6e7 },
];

/// The nodes of the tours that give a block of `size` its `strength`.
fn tours(size: usize, strength: usize) -> f64 {
    let toured = (size as f64 - 15.0).max(5.0) / 70.0;
    STRENGTHS[strength].nodes * toured * toured
}

/// The bytes that one thread needs to search a block of `size`.
fn buffers(size: usize) -> f64 {
    (size * (12_000 + 700 * size)) as f64
}

/// What a search is planned for, apart from its radius.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Request {
    /// The modulus.
    pub q: f64,
    /// The length n.
    pub length: usize,
    /// The dimension k.
    pub dimension: usize,
    /// The coordinates that are not erased.
    pub present: usize,
    /// The worst coordinates that the distance ignores.
    pub outliers: usize,
    /// The exponent of the norm, which may be infinite.
    pub p: f64,
    /// The most nodes, those of the set-up included.
    pub max_nodes: f64,
    /// The most bytes, for the bases and the list.
    pub max_memory: f64,
    /// The words among which the set-up is shared.
    pub words: f64,
    /// If each word scales the coordinates: about its largest scale, where their product is 1.
    pub stretch: Option<f64>,
}

/// Blocks and their reduction for a radius, with the expected cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Search {
    /// The radius to which it is complete.
    pub radius: f64,
    /// The time of one word's search, in nodes.
    pub nodes: f64,
    /// Those, and one word's share of the set-up.
    pub charge: f64,
    /// The nodes that reducing all the bases is worth.
    pub set_up: f64,
    /// The bytes of the bases and the buffers.
    pub memory: f64,
    /// The nodes of one word's search that count against the limit, and that limit.
    pub(super) counted: f64,
    pub(super) max_nodes: f64,
    pub(super) size: usize,
    pub(super) blocks: usize,
    pub(super) strength: usize,
    /// The most threads whose buffers fit the memory.
    pub(super) workers: usize,
}

impl Search {
    /// The same blocks for a smaller `radius`.
    #[must_use]
    pub fn within(self, radius: f64) -> Self {
        Self { radius: radius.min(self.radius), ..self }
    }
}

impl Request {
    /// The nodes that a search may be expected to take, if it is to be safely within `max_nodes`.
    pub fn comfortable(max_nodes: f64) -> f64 {
        max_nodes / MODEL_MARGIN / PROMISE_MARGIN
    }
}

/// The costs of the searches for one request.
#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    request: &'a Request,
    timing: Timing,
    /// Whether nodes stand for time, as in a quote, and not for what the limit counts.
    is_timed: bool,
}

impl<'a> Model<'a> {
    pub(super) fn new(request: &'a Request, timing: Timing) -> Self {
        Self { request, timing, is_timed: false }
    }

    /// The model by which `search` is held to the request's limit, and the nodes that the set-up
    /// leaves of it. A limit below the one that the search was planned for is a limit on time.
    pub(super) fn limiting(self, search: &Search) -> (Self, f64) {
        let is_timed = self.request.max_nodes < search.max_nodes;
        (Self { is_timed, ..self }, self.request.max_nodes - search.set_up)
    }

    /// `search` with its quote. `short` has the lengths of some short rows, as [`dense::short_rows`] gives them.
    pub(super) fn quoted(self, search: Search, short: &[f64]) -> Option<Search> {
        let (timed, ball) = (Self { is_timed: true, ..self }, self.ball(&search)?);
        let count = Count::random(ball, &self.ln_lengths(&search));
        let of_rows = dense::points_of_rows(self.request, search.size, ball, short);
        let near = of_rows.max(dense::points_of_ones(self.request, search.size, ball));
        let near = near * timed.point_nodes(search.size);
        let nodes = START_NODES + timed.nodes(&search, ball, count) + search.blocks as f64 * near;
        let products = (search.blocks * search.size * self.request.dimension.pow(2)) as f64;
        let generators = GENERATOR_PRODUCTS * products * self.timing.encoding / Timing::NODE;
        Some(Search { nodes, charge: nodes + self.charged(&search, generators), ..search })
    }

    fn bits(&self) -> f64 {
        libm::log2(self.request.q)
    }

    /// The bytes of one codeword, here and in the caller's list.
    pub(super) fn entry_bytes(&self) -> f64 {
        let symbols = (2 * self.request.length + self.request.dimension) as f64;
        symbols * if self.bits() <= 64.0 { 8.0 } else { 32.0 * (self.bits() / 256.0).ceil() }
            + 400.0
    }

    /// The nodes that a point of a block of `size` is worth: it is encoded, and its distance taken.
    pub(super) fn point_nodes(&self, size: usize) -> f64 {
        let (n, k, words) =
            (self.request.length as f64, self.request.dimension as f64, words(self.bits()) as f64);
        let product = self.timing.encoding / Timing::NODE;
        let own = 100.0 + 2.0 * n * words + (n + k) * k * product + 0.15 * size as f64 * k * words;
        (own + if self.is_timed { n * self.measuring() } else { 0.0 }).round()
    }

    /// The nodes in which the caller measures one symbol of a codeword.
    fn measuring(&self) -> f64 {
        let is_plain = [1.0, 2.0, f64::INFINITY].contains(&self.request.p);
        self.timing.symbol / Timing::NODE + if is_plain { 0.0 } else { POWER_NODES }
    }

    /// The ball that `search` will have on each block.
    pub(super) fn ball(&self, search: &Search) -> Option<Ball> {
        let Request { q, p, outliers, stretch, .. } = *self.request;
        let q = q * stretch.unwrap_or(1.0);
        share(Errors { q, p, radius: search.radius, outliers }, search.size, search.blocks)
    }

    /// The nodes that one node of the tree is worth: Hölder's test costs more, and so do its failures.
    pub(super) fn node_weight(&self, ball: Ball) -> f64 {
        ball.interpolation().map_or(1.0, |_| 3.0)
    }

    /// The nodes of `search`, if each of its blocks has this `count`.
    pub(super) fn nodes(&self, search: &Search, ball: Ball, count: Count) -> f64 {
        let (size, words) = (search.size as f64, words(self.bits()) as f64);
        let residue = 200.0 + 0.3 * size * size * words * (1.0 + self.bits() / 40.0);
        let passing = match ball.interpolation() {
            Some(theta) if self.is_timed && ball.p < 2.0 => PASSING.0 * libm::pow(PASSING.1, theta),
            _ => 1.0,
        };
        let tree = passing * count.nodes * self.node_weight(ball);
        let points = passing * count.points + 1.0;
        search.blocks as f64 * (residue + tree + points * self.point_nodes(search.size))
    }

    /// The nodes of one block of `search`, which has this `basis`.
    pub(super) fn block_nodes(&self, search: &Search, ball: Ball, basis: &Basis) -> f64 {
        self.nodes(search, ball, Count::near(ball, &basis.ln_lengths())) / search.blocks as f64
    }

    /// Whether `search` is within `max_nodes` and the memory, if each of its blocks has this `count`.
    pub(super) fn admits(&self, search: &Search, ball: Ball, count: Count, max_nodes: f64) -> bool {
        let listed =
            count.points.min(libm::pow(self.request.q, self.request.dimension as f64)) + 1.0;
        search.set_up + self.nodes(search, ball, count) <= max_nodes
            && search.memory + listed * self.entry_bytes() <= self.request.max_memory
    }

    /// The nodes that reducing one block of `size` is worth.
    pub(super) fn set_up(&self, size: usize, strength: usize) -> f64 {
        let (m, k, bits) = (size as f64, self.request.dimension as f64, self.bits());
        let (mean, words) = ((m + k) / 2.0, words(bits) as f64);
        let runs = (m - k) * (1.0 + bits * k / mean / f64::from(FED_BITS)) + 4.0;
        let exact = if bits * (m - k) / m < 30.0 && bits < 32.0 { 0.0 } else { 0.12 * words };
        let run = 500.0 + mean * mean * (2.0 + mean * (0.05 + exact));
        let swaps = (m - k) * bits * k / mean * mean * mean * (0.4 + 0.006 * mean);
        runs * run + swaps + tours(size, strength)
    }

    /// The logarithms of the Gram–Schmidt lengths that are expected.
    fn ln_lengths(&self, search: &Search) -> Vec<f64> {
        let m = search.size as f64;
        let mean = libm::log(self.request.q) * (m - self.request.dimension as f64) / m;
        let slope = if search.size == self.request.dimension {
            0.0
        } else {
            STRENGTHS[search.strength].slope
        };
        (0..search.size).map(|i| mean + slope * ((m - 1.0) / 2.0 - i as f64)).collect()
    }

    /// Every choice of blocks whose set-up is within `max_nodes`, with the radius 0.
    fn choices(&self, max_nodes: f64) -> Vec<Search> {
        let (k, least) = (self.request.dimension, self.request.outliers + 1);
        let largest = if self.bits() > MAX_BITS as f64 {
            0
        } else {
            MAX_SIZE.min(self.request.present / least)
        };
        let filling =
            |size: usize| (self.request.present / (self.request.present / size)).min(largest);
        let small = CHECKS.iter().map(|checks| k + checks).filter(|&size| size <= largest);
        let mut sizes: Vec<usize> = small.flat_map(|size| [size, filling(size)]).collect();
        sort::by_key(&mut sizes, |&size| size);
        sizes.dedup();
        let mut choices = Vec::new();
        for size in sizes {
            // In ℓ∞ every block has the whole radius, so more blocks do not help.
            let most = if self.request.p.is_finite() { self.request.present / size } else { least };
            let fewer = std::iter::successors(Some(least), |blocks| Some(4 * blocks));
            for blocks in fewer.take_while(|&blocks| blocks < most).chain([most]) {
                let strengths = (0..STRENGTHS.len()).filter(|&strength| 12 * strength < size);
                for strength in strengths {
                    let set_up = blocks as f64 * self.set_up(size, strength);
                    let copies = strength + if self.request.stretch.is_some() { 3 } else { 1 };
                    let entries = (size * size * copies * blocks) as f64;
                    let memory = entries * (8 * words(self.bits()) + 24) as f64 + buffers(size);
                    if set_up <= max_nodes && memory <= self.request.max_memory {
                        let (radius, nodes, charge) = (0.0, 0.0, 0.0);
                        let spare = THREADS_SHARE * (self.request.max_memory - memory);
                        let search = Search {
                            radius,
                            nodes,
                            charge,
                            memory,
                            counted: nodes,
                            max_nodes: self.request.max_nodes,
                            set_up,
                            size,
                            blocks,
                            strength,
                            workers: 1 + (spare / buffers(size)) as usize,
                        };
                        choices.push(Search { charge: self.charged(&search, 0.0), ..search });
                    }
                }
            }
        }
        choices
    }

    /// One word's share of the set-up of `search`, and of so many `more` nodes like it. Erasures change
    /// the blocks, so then it is not shared. Nor is the reduction that follows a word's own scales.
    fn charged(&self, search: &Search, more: f64) -> f64 {
        let (blocks, m, words) =
            (search.blocks as f64, search.size as f64, words(self.bits()) as f64);
        let own = self.request.stretch.map_or(0.0, |_| {
            blocks * (300.0 + m * m * (4.0 + 0.2 * m) * words + tours(search.size, search.strength))
        });
        own + match search.set_up + more {
            set_up if self.request.present < self.request.length => set_up,
            set_up @ ..SLIGHT_SET_UP => set_up / MANY_WORDS,
            set_up => set_up / self.request.words,
        }
    }

    /// `choice` for `radius`, if that is within `max_nodes`.
    fn priced(&self, choice: Search, radius: f64, max_nodes: f64) -> Option<Search> {
        let search = Search { radius, ..choice };
        let ball = self.ball(&search)?;
        let count = Count::random(ball, &self.ln_lengths(&search));
        let counted = self.nodes(&search, ball, count);
        let charge = counted + self.charged(&search, 0.0);
        self.admits(&search, ball, count, max_nodes).then_some(Search { counted, charge, ..search })
    }

    /// The cheapest search to `radius` that is expected to take at most `max_nodes`. The `short` rows
    /// of a dense lattice count too, as they crowd some blocks far more than others.
    pub(super) fn cheapest(&self, radius: f64, max_nodes: f64, short: &[f64]) -> Option<Search> {
        let crowded = |search: Search| {
            let near = self
                .ball(&search)
                .map_or(0.0, |ball| dense::points_of_rows(self.request, search.size, ball, short));
            let nodes = search.blocks as f64 * near * self.point_nodes(search.size);
            Search { charge: search.charge + nodes.min(f64::MAX / 2.0), ..search }
        };
        let mut best: Option<Search> = None;
        for choice in self.choices(max_nodes) {
            let to_beat = best.map_or(f64::INFINITY, |best| best.charge);
            if choice.charge < to_beat {
                best = self
                    .priced(choice, radius, max_nodes)
                    .filter(|new| new.charge < to_beat)
                    .map(crowded)
                    .filter(|new| new.charge < to_beat)
                    .or(best);
            }
        }
        best
    }

    /// The search that is expected to reach furthest for a charge of `nodes`, well within the limit.
    pub(super) fn widest(&self, nodes: f64) -> Option<Search> {
        let (mut best, max_nodes): (Option<Search>, f64) =
            (None, Request::comfortable(self.request.max_nodes));
        // The largest blocks mostly win, and then the others fail at their first try.
        for choice in
            self.choices(max_nodes).into_iter().rev().filter(|choice| choice.charge <= nodes)
        {
            let start = best.map_or(0.0, |best| best.radius * RADIUS_STEP);
            let priced = |radius| {
                self.priced(choice, radius, max_nodes).filter(|search| search.charge <= nodes)
            };
            best = largest(start, self.farthest(), &priced).or(best);
        }
        best
    }

    /// A radius that holds every word.
    fn farthest(&self) -> f64 {
        (self.request.q
            * self.request.stretch.unwrap_or(1.0)
            * libm::pow(self.request.present as f64, self.request.p.recip()))
        .min(f64::MAX)
    }
}

/// The precision of a largest radius.
const RADIUS_STEP: f64 = 1.004;

/// What `attempt` gives at about the largest radius from `low` to `high` at which it succeeds.
pub(super) fn largest(
    low: f64,
    high: f64,
    attempt: &dyn Fn(f64) -> Option<Search>,
) -> Option<Search> {
    /// A smaller radius is as good as 0.
    const SMALLEST: f64 = 1e-6;
    let mut found = attempt(low).filter(|_| low <= high)?;
    if let Some(all) = attempt(high) {
        return Some(all);
    }
    let (mut low, mut high) = (low.max(SMALLEST), high);
    while high > low * RADIUS_STEP {
        let middle = low.sqrt() * high.sqrt();
        match attempt(middle) {
            Some(better) => (found, low) = (better, middle),
            None => high = middle,
        }
    }
    Some(found)
}
