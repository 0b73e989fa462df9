//! What a covering costs, and how many parts and items make it cheapest. Nothing here has to be
//! right: `menu.rs` checks the parts.

use lpdec_field::kernel::Timing;

use super::menu::{Menu, Part};
use crate::ln_binomial;

/// The largest k. A walk goes k calls deep.
pub(super) const MAX_DIMENSION: usize = 1024;

/// The numbers of items at a place that are tried.
const LISTED: [usize; 8] = [1, 2, 3, 5, 8, 16, 64, usize::MAX];

/// The most steps of one count of paths. Anything that needs more has far too many.
const MAX_COUNTING: usize = 30_000;

/// The prices of a whole share at which paths are counted, as multiples of k.
const PRICES: [f64; 6] = [0.0, 0.25, 0.5, 1.0, 2.0, 4.0];

/// Chernoff's bound is about this many times the number of paths.
const LOOSENESS: f64 = 3.0;

/// What a search depends on, besides its menu.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// The number of symbols.
    pub q: f64,
    /// The length n.
    pub length: usize,
    /// The dimension k.
    pub dimension: usize,
    /// The costs of the field.
    pub timing: Timing,
    /// The bytes of an element.
    pub element_bytes: usize,
    /// The most bytes, for the tables and the trees.
    pub max_memory: f64,
}

/// The nanoseconds of each kind of step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Steps {
    pub(super) taking: u64,
    pub(super) offering: u64,
    /// For each item that votes, in twelfths.
    vote: u64,
}

impl Steps {
    pub(super) fn voting(self, items: usize) -> u64 {
        25 + items as u64 * self.vote / 12
    }
}

impl Sizes {
    /// The steps on so many `items`.
    pub(super) fn steps(&self, items: usize) -> Steps {
        let (Timing { swept, single, symbol, .. }, n) = (self.timing, self.length as f64);
        let sweep = |length: f64| 1e-8 + length * swept;
        let offering = 2.0 * self.dimension as f64 * sweep(n) + n * (single + 2.0 * symbol) + 1e-7;
        Steps {
            taking: 15 + (1.5e9 * sweep(items as f64)) as u64,
            offering: (1e9 * offering) as u64,
            vote: 10 + 2 * self.element_bytes as u64 / 8 * u64::from(self.q > 32768.0) * 4,
        }
    }

    /// The seconds and the bytes of the tables of so many `items`, of whose `places` some are `taken`.
    pub(super) fn tables(&self, items: usize, places: usize, taken: usize) -> (f64, f64) {
        let (items, single) = (items as f64, self.timing.single);
        let row = (3.0 * places as f64 + 2.0 * libm::log2(self.q)) * single + items * 1e-9;
        let seconds = 4e-6 + (2.0 * items + 2.0 * self.length as f64) * single + taken as f64 * row;
        (seconds, (taken as f64 + 2.0) * items * self.element_bytes as f64 + 100.0 * items)
    }

    /// The bytes of one thread's tree.
    pub(super) fn tree_bytes(&self, items: usize) -> f64 {
        ((self.dimension * items + 4 * self.length) * self.element_bytes + 100 * items) as f64
    }
}

/// How a menu is covered, with the expected cost.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// Its time.
    pub seconds: f64,
    /// Its time on a code with very many short words, where any vote may give a codeword.
    pub most_seconds: f64,
    /// The bytes of its tables and of its trees.
    pub memory: f64,
    /// A bound on the codewords within the budget.
    pub most_listed: f64,
    pub(super) dimension: usize,
    pub(super) parts: usize,
    /// The most items of a place.
    pub(super) listed: usize,
    /// The most threads whose trees fit the memory.
    pub(super) workers: usize,
    pub(super) nanoseconds: Steps,
}

impl Menu {
    /// Whether each item is free and each skip costs 1, as for errors and for sets.
    fn is_counting(&self) -> bool {
        let counts = |place: &super::Place| {
            place.rest == 1 && place.costs.last().is_none_or(|&cost| cost == 0)
        };
        self.outliers == 0 && self.places.iter().all(counts)
    }

    /// The cheapest plan, if any has parts that are long enough and fits the memory.
    pub fn plan(&self, sizes: &Sizes) -> Option<Plan> {
        let (k, present) = (sizes.dimension, self.places.len());
        (k <= MAX_DIMENSION.min(present)).then_some(())?;
        let longest = self.places.iter().map(|place| place.costs.len()).max()?;
        let (budget, is_counting) = (self.budget as usize, self.is_counting());
        let most = match is_counting {
            true => present.checked_sub(budget + 1)?.checked_div(k - 1).unwrap_or(present),
            false => present / k,
        };
        let most = if self.outliers == 0 { most.min(budget + 1) } else { most };
        let fewer =
            std::iter::successors(Some(most), |&count| (count > 1).then_some(count * 2 / 3));
        let useful = LISTED.iter().position(|&listed| listed >= longest)?;
        let mut best: Option<Plan> = None;
        for parts in fewer.filter(|&count| count > 0) {
            for &listed in &LISTED[if is_counting { useful } else { 0 }..=useful] {
                let plan = self.priced(sizes, (parts, listed), is_counting);
                let is_better = |new: &Plan| best.is_none_or(|best| new.seconds < best.seconds);
                let is_whole = |_: &Plan| {
                    (1..parts).all(|index| self.part((index, parts), listed, k).is_some())
                };
                best = plan.filter(is_better).filter(is_whole).or(best);
            }
        }
        best
    }

    /// The plan with so many `parts`, if they are all like the first.
    fn priced(
        &self,
        sizes: &Sizes,
        (parts, listed): (usize, usize),
        is_counting: bool,
    ) -> Option<Plan> {
        let (k, present) = (sizes.dimension, self.places.len());
        let part = self.part((0, parts), listed, k)?;
        let (mut items, mut rests) = (0, 0.0);
        for (costs, rest) in self.places.iter().map(|place| place.cut(listed)) {
            (items, rests) = (items + costs.len(), rests + f64::from(rest));
        }
        let (width, spare) =
            ((items as f64 / present as f64).max(1.0), (part.places.len() - k) as f64);
        let paths = |taken: usize| {
            libm::exp(ln_binomial(spare + taken as f64, spare) + taken as f64 * libm::log(width))
        };
        let leaves =
            if is_counting { paths(k - 1) } else { self.paths(&part, listed, k - 1)? / LOOSENESS };
        let (leaves, inner) = (leaves.max(1.0), (k as f64 / (spare + width)).clamp(0.0, k as f64));
        // A value needs as many voters as make up for what the rests exceed the budget by.
        let mean = rests / present as f64;
        let excess = rests - mean * (k - 1 + self.outliers) as f64 - f64::from(self.budget);
        let needed = (excess / mean).ceil().clamp(1.0, present as f64);
        let voters =
            (items as f64 - width * (k as f64 + spare * (1.0 - 1.0 / k as f64))).max(2.0 * width);
        let ln_hits =
            needed * libm::log(voters / sizes.q) + libm::log(sizes.q) - libm::lgamma(needed + 1.0);
        let (steps, hits) = (sizes.steps(items), libm::exp(ln_hits).min(voters));
        let leaf = (1.0 + inner) * steps.taking as f64
            + steps.voting(voters as usize) as f64
            + hits * (steps.offering + steps.voting(items)) as f64;
        let (set_up, tables) = sizes.tables(items, present, part.places.len());
        let workers =
            ((sizes.max_memory / 2.0 - tables) / sizes.tree_bytes(items)).clamp(0.0, 64.0).floor();
        let most_listed = match is_counting {
            // Each k items lie on one codeword, and each codeword has all but `budget` places.
            true => libm::exp(
                ln_binomial(present as f64, k as f64) + k as f64 * libm::log(width)
                    - ln_binomial((present - self.budget as usize) as f64, k as f64),
            ),
            false => parts as f64 * self.paths(&part, listed, k)?,
        };
        let seconds = parts as f64 * (set_up + leaves * leaf * 1e-9);
        let crowded =
            LOOSENESS * (leaf + items as f64 * (steps.offering + steps.voting(items)) as f64);
        let most_seconds =
            if is_counting { seconds } else { parts as f64 * (set_up + leaves * crowded * 1e-9) };
        (workers >= 1.0 && items <= Self::MAX_ITEMS && seconds.is_finite()).then(|| Plan {
            seconds,
            most_seconds,
            memory: tables + workers * sizes.tree_bytes(items),
            most_listed: most_listed.min(libm::pow(sizes.q, k as f64)),
            dimension: k,
            parts,
            listed,
            workers: workers as usize,
            nanoseconds: steps,
        })
    }

    /// Chernoff's bound on the paths through `part` that end as they take their item number `taken`.
    fn paths(&self, part: &Part, listed: usize, taken: usize) -> Option<f64> {
        let spare = part.places.len() - taken;
        (part.places.len() * taken.min(spare + 1) <= MAX_COUNTING).then_some(())?;
        let (mut least, mut counts) = (f64::INFINITY, vec![0.0; taken + 1]);
        for price in PRICES.map(|price| price * taken as f64) {
            let each = price / f64::from(part.share.max(1));
            let weight = |cost: u32| {
                if cost > part.share { 0.0 } else { libm::exp(-each * f64::from(cost)) }
            };
            counts.fill(0.0);
            counts[0] = 1.0;
            for (done, &place) in part.places.iter().enumerate() {
                let (costs, rest) = self.places[place].cut(listed);
                let (taking, skipping) =
                    (costs.iter().map(|&cost| weight(cost)).sum::<f64>(), weight(rest));
                for level in (done.saturating_sub(spare)..taken.min(done + 1)).rev() {
                    counts[level + 1] += counts[level] * taking;
                    counts[level] *= skipping;
                }
            }
            let bound = libm::exp(each * f64::from(part.share)) * counts[taken];
            if bound >= least {
                break;
            }
            least = bound;
        }
        // Each outlier is one more skip, wherever it is.
        Some(least * libm::exp(ln_binomial(part.places.len() as f64, part.outliers as f64)))
    }
}
