//! What a search costs, and which blocks make it cheapest. Nothing here has to be right.
//!
//! Everything is counted in *nodes*: those of an enumeration, and other work by the time that it
//! takes beside one. A reduced basis is taken to have Gram–Schmidt lengths that fall geometrically,
//! and a level of the tree to have as many nodes as the Gaussian heuristic says.

use super::certificate::Share;

/// The time of one node, on a core with AVX2. It lets a caller compare other algorithms with this.
pub const SECONDS_PER_NODE: f64 = 1e-8;

/// The bits by which one run of LLL scales a new coordinate up.
pub(super) const FED_BITS: i32 = 24;

/// The largest block. Floats still reduce it, and no larger one could be enumerated.
const MAX_SIZE: usize = 160;

/// The widest modulus whose square a float holds, on some scale.
const MAX_BITS: f64 = 900.0;

/// The bits that exact integers have beyond those of q, for sums of multiples of a basis.
const SPARE_BITS: f64 = 40.0;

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

/// The 64-bit words of an exact integer, for a modulus of `bits`.
pub(super) fn words(bits: f64) -> usize {
    ((bits + SPARE_BITS) / 64.0).ceil() as usize
}

/// The bytes that one thread needs to search a block of `size`.
fn buffers(size: usize) -> f64 {
    (size * (12_000 + 700 * size)) as f64
}

/// The logarithm of the volume of the unit ball in `dimension`.
pub(super) fn ln_ball_volume(dimension: usize) -> f64 {
    static VOLUMES: std::sync::LazyLock<[f64; MAX_SIZE + 1]> = std::sync::LazyLock::new(|| {
        let half = |d: usize| d as f64 / 2.0;
        std::array::from_fn(|d| {
            half(d) * libm::log(std::f64::consts::PI) - libm::lgamma(half(d) + 1.0)
        })
    });
    VOLUMES[dimension]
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
}

/// Blocks and their reduction for a radius, with the expected cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Search {
    /// The radius to which it is complete.
    pub radius: f64,
    /// The nodes of one word's search.
    pub nodes: f64,
    /// Those, and one word's share of the set-up.
    pub charge: f64,
    /// The bytes of the bases and the buffers.
    pub memory: f64,
    pub(super) set_up: f64,
    pub(super) size: usize,
    pub(super) blocks: usize,
    pub(super) strength: usize,
    /// The most threads whose buffers fit the memory.
    pub(super) workers: usize,
}

/// The nodes of one block's tree, and the points among them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Count {
    pub(super) nodes: f64,
    pub(super) points: f64,
}

/// The logarithm of the volume that holds the nodes at `depth`, in a block of `size`.
fn ln_region(share: Share, size: usize) -> impl Fn(usize) -> f64 {
    let (ln_size, ln_euclidean) = (libm::log(size as f64), libm::log(share.euclidean.max(1e-300)));
    let (ln_radius, theta) = (libm::log(share.radius.max(1e-300)), share.interpolation());
    move |depth: usize| {
        let d = depth as f64;
        let pruned = match theta {
            None => f64::INFINITY,
            // A random vector has 0.8·√m times its Euclidean length in ℓ1.
            Some(theta) if share.p > 2.0 => {
                d * (ln_radius + (1.0 - theta) * (ln_size / 2.0 - 0.2)) + 0.7
            }
            // In Lee the test leaves 2m balls of half the radius, and projection shrinks them.
            Some(theta) => {
                let shrinking = libm::log(0.5 * (1.1 * (d / size as f64).sqrt()).min(1.0));
                d * (ln_radius + (1.0 - theta) * shrinking) + ln_size + 1.3
            }
        };
        ln_ball_volume(depth) + pruned.min(d * ln_euclidean)
    }
}

/// The nodes at each depth from 1, for a random target and these logarithms of the lengths.
pub(super) fn levels(share: Share, ln_lengths: &[f64]) -> impl Iterator<Item = f64> {
    let (region, mut ln_covolume) = (ln_region(share, ln_lengths.len()), 0.0);
    ln_lengths.iter().rev().zip(1..).map(move |(ln_length, depth)| {
        ln_covolume += ln_length;
        match region(depth) - ln_covolume {
            ..-20.0 => 0.0,
            ln_nodes => libm::exp(ln_nodes.min(600.0)),
        }
    })
}

/// The count for a random target, which has one path down the tree at least.
fn count(share: Share, ln_lengths: &[f64]) -> Count {
    let start = Count { nodes: ln_lengths.len() as f64, points: 0.0 };
    levels(share, ln_lengths)
        .fold(start, |sum, nodes| Count { nodes: sum.nodes + nodes, points: nodes })
}

/// The count for a target near the lattice, where the first rows may be a dense lattice of their own.
pub(super) fn count_near(share: Share, ln_lengths: &[f64]) -> Count {
    let (mut most, mut ln_covolume) = (count(share, ln_lengths), 0.0);
    let ln_radius = libm::log(share.euclidean.max(1e-300));
    for (ln_length, rank) in ln_lengths.iter().zip(1..ln_lengths.len()) {
        ln_covolume += ln_length;
        let ln_points = ln_ball_volume(rank) + rank as f64 * ln_radius - ln_covolume;
        if ln_points > 0.0 {
            let pruned = ln_region(share, ln_lengths.len())(rank) - ln_covolume;
            most.points = most.points.max(libm::exp(pruned.min(600.0)));
        }
    }
    Count { nodes: most.nodes.max(most.points), ..most }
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

    /// The radius at which a random word expects one codeword.
    pub fn plausible_radius(&self) -> f64 {
        let (good, inverse) = ((self.present - self.outliers) as f64, self.p.recip());
        let ln_ball = good * libm::lgamma(1.0 + inverse) - libm::lgamma(1.0 + good * inverse);
        libm::exp(((good - self.dimension as f64) * libm::log(self.q) - ln_ball) / good) / 2.0
    }

    fn bits(&self) -> f64 {
        libm::log2(self.q)
    }

    /// The bytes of one codeword, here and in the caller's list.
    pub(super) fn entry_bytes(&self) -> f64 {
        let symbols = (2 * self.length + self.dimension) as f64;
        symbols * if self.bits() <= 64.0 { 8.0 } else { 32.0 * (self.bits() / 256.0).ceil() }
            + 400.0
    }

    /// The nodes that a point of a block of `size` is worth: it is encoded, and its distance taken.
    pub(super) fn point_nodes(&self, size: usize) -> f64 {
        let (n, k, words) = (self.length as f64, self.dimension as f64, words(self.bits()) as f64);
        let product = match self.bits() {
            ..31.0 => 0.02,
            ..=64.0 => 0.1,
            ..=256.0 => 1.5,
            _ => 25.0,
        };
        (100.0 + 2.0 * n * words + (n + k) * k * product + 0.15 * size as f64 * k * words).round()
    }

    pub(super) fn share(&self, search: &Search) -> Share {
        Share::new(self.p, search.radius, self.q, search.size, search.blocks - self.outliers)
    }

    /// The nodes that one node of the tree is worth: Hölder's test costs more, and so do its failures.
    pub(super) fn node_weight(&self, share: Share) -> f64 {
        share.interpolation().map_or(1.0, |_| 3.0)
    }

    /// The nodes of `search`, if each of its blocks has this `count`.
    pub(super) fn nodes(&self, search: &Search, count: Count) -> f64 {
        let (size, words) = (search.size as f64, words(self.bits()) as f64);
        let residue = 200.0 + 0.3 * size * size * words * (1.0 + self.bits() / 40.0);
        let tree = count.nodes * self.node_weight(self.share(search));
        search.blocks as f64
            * (residue + tree + (count.points + 1.0) * self.point_nodes(search.size))
    }

    /// Whether `search` is within `max_nodes` and the memory, if each of its blocks has this `count`.
    pub(super) fn admits(&self, search: &Search, count: Count, max_nodes: f64) -> bool {
        let listed = count.points.min(libm::pow(self.q, self.dimension as f64)) + 1.0;
        search.set_up + self.nodes(search, count) <= max_nodes
            && search.memory + listed * self.entry_bytes() <= self.max_memory
    }

    /// The nodes that reducing one block of `size` is worth.
    fn set_up(&self, size: usize, strength: usize) -> f64 {
        let (m, k, bits) = (size as f64, self.dimension as f64, self.bits());
        let (mean, words) = ((m + k) / 2.0, words(bits) as f64);
        let runs = (m - k) * (1.0 + bits * k / mean / f64::from(FED_BITS)) + 4.0;
        let exact = if bits * (m - k) / m < 30.0 && bits < 32.0 { 0.0 } else { 0.12 * words };
        let run = 500.0 + mean * mean * (2.0 + mean * (0.05 + exact));
        let swaps = (m - k) * bits * k / mean * mean * mean * (0.4 + 0.006 * mean);
        let toured = (m - 15.0).max(5.0) / 70.0;
        runs * run + swaps + STRENGTHS[strength].nodes * toured * toured
    }

    /// The logarithms of the Gram–Schmidt lengths that are expected.
    pub(super) fn ln_lengths(&self, search: &Search) -> Vec<f64> {
        let m = search.size as f64;
        let mean = libm::log(self.q) * (m - self.dimension as f64) / m;
        let slope =
            if search.size == self.dimension { 0.0 } else { STRENGTHS[search.strength].slope };
        (0..search.size).map(|i| mean + slope * ((m - 1.0) / 2.0 - i as f64)).collect()
    }

    /// Every choice of blocks whose set-up is within `max_nodes`, with the radius 0.
    fn choices(&self, max_nodes: f64) -> Vec<Search> {
        let (k, least) = (self.dimension, self.outliers + 1);
        let largest = if self.bits() > MAX_BITS { 0 } else { MAX_SIZE.min(self.present / least) };
        let filling = |size: usize| (self.present / (self.present / size)).min(largest);
        let small = CHECKS.iter().map(|checks| k + checks).filter(|&size| size <= largest);
        let mut sizes: Vec<usize> = small.flat_map(|size| [size, filling(size)]).collect();
        sizes.sort_unstable();
        sizes.dedup();
        let mut choices = Vec::new();
        for size in sizes {
            // In ℓ∞ every block has the whole radius, so more blocks do not help.
            let most = if self.p.is_finite() { self.present / size } else { least };
            let fewer = std::iter::successors(Some(least), |blocks| Some(4 * blocks));
            for blocks in fewer.take_while(|&blocks| blocks < most).chain([most]) {
                let strengths = (0..STRENGTHS.len()).filter(|&strength| 12 * strength < size);
                for strength in strengths {
                    let set_up = blocks as f64 * self.set_up(size, strength);
                    let entries = (size * size * (strength + 1) * blocks) as f64;
                    let memory = entries * (8 * words(self.bits()) + 24) as f64 + buffers(size);
                    if set_up <= max_nodes && memory <= self.max_memory {
                        let (radius, nodes, charge) = (0.0, 0.0, self.charged(set_up));
                        let spare = THREADS_SHARE * (self.max_memory - memory);
                        choices.push(Search {
                            radius,
                            nodes,
                            charge,
                            memory,
                            set_up,
                            size,
                            blocks,
                            strength,
                            workers: 1 + (spare / buffers(size)) as usize,
                        });
                    }
                }
            }
        }
        choices
    }

    /// One word's share of a set-up. Erasures change the blocks, so then it is not shared.
    fn charged(&self, set_up: f64) -> f64 {
        match set_up {
            _ if self.present < self.length => set_up,
            ..SLIGHT_SET_UP => set_up / MANY_WORDS,
            _ => set_up / self.words,
        }
    }

    /// `choice` for `radius`, if that is within `max_nodes`.
    fn priced(&self, choice: Search, radius: f64, max_nodes: f64) -> Option<Search> {
        let search = Search { radius, ..choice };
        let count = count(self.share(&search), &self.ln_lengths(&search));
        let nodes = self.nodes(&search, count);
        let charge = nodes + self.charged(search.set_up);
        self.admits(&search, count, max_nodes).then_some(Search { nodes, charge, ..search })
    }

    /// The cheapest search to `radius` that is expected to take at most `max_nodes`.
    pub(super) fn cheapest(&self, radius: f64, max_nodes: f64) -> Option<Search> {
        let mut best: Option<Search> = None;
        for choice in self.choices(max_nodes) {
            let to_beat = best.map_or(f64::INFINITY, |best| best.charge);
            if choice.charge < to_beat {
                best = self
                    .priced(choice, radius, max_nodes)
                    .filter(|new| new.charge < to_beat)
                    .or(best);
            }
        }
        best
    }

    /// The search that is expected to reach furthest for a charge of `nodes`, well within the limit.
    pub(super) fn widest(&self, nodes: f64) -> Option<Search> {
        let (mut best, max_nodes): (Option<Search>, f64) =
            (None, Self::comfortable(self.max_nodes));
        // The largest blocks mostly win, and then the others fail at their first try.
        for choice in
            self.choices(max_nodes).into_iter().rev().filter(|choice| choice.charge <= nodes)
        {
            let start = best.map_or(0.0, |best| best.radius * RADIUS_STEP);
            let priced = |radius| {
                self.priced(choice, radius, max_nodes).filter(|search| search.charge <= nodes)
            };
            best = largest(start, self.farthest(), priced).or(best);
        }
        best
    }

    /// A radius that holds every word.
    pub(super) fn farthest(&self) -> f64 {
        (self.q * libm::pow(self.present as f64, self.p.recip())).min(f64::MAX)
    }
}

/// The precision of a largest radius.
const RADIUS_STEP: f64 = 1.004;

/// What `attempt` gives at about the largest radius from `low` to `high` at which it succeeds.
pub(super) fn largest<T>(low: f64, high: f64, attempt: impl Fn(f64) -> Option<T>) -> Option<T> {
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
