//! The cheapest multiplicities of any shape: the optimal weights, in integers.
//!
//! With σ = L + 1 powers of y, there are σ·S − (k − 1)·σ(σ − 1)/2 monomials of weighted degree below
//! S. So a score bound S beats C constraints once the *gain* σ·S − C exceeds (k − 1)·σ(σ − 1)/2. At
//! a fixed *worth* σ and price λ the gain is a sum over the coordinates, and each finds its best
//! [`Level`] alone. That leaves a search for the least σ at which some λ passes, which runs on
//! samples of the word. What is then left over is given back, coordinate by coordinate.

use lpdec_weights::Metric;

use super::certificate::{best_price, passes};
use super::level::{Corner, Level, multiplicities};
use super::search::peak;
use super::{Ball, Room, Table};
use crate::engine::degree_bound;

/// The classes of the sample that finds σ to about a tenth.
const COARSE_CLASSES: usize = 12;

/// The classes of the sample that settles σ, for each unit of σ. Interpolation takes time in σ⁴, so
/// a larger σ pays for more care.
const FINE_CLASSES: usize = 3;

/// Listed costs differ freely between the coordinates, so their samples are this much larger.
const LISTED_SAMPLE_FACTOR: usize = 20;

/// With no more classes than this, rounding does not average out, and passing is ragged in σ and λ.
const FEW_CLASSES: usize = 3;

/// How many smaller σ are tried after a failure, where passing is ragged.
const RAGGED_TRIES: usize = 12;

/// A worth at which rounding no longer shows, while constraints still fit an `f64` well.
const UNROUNDED_WORTH: f64 = 1e8;

/// The range of ln(λ·slack/(σ·g)) that holds the best price, and the sections that find it to 3%.
const LN_PRICES: (f64, f64, usize) = (-14.0, 7.0, 13);

/// The prices tried, as multiples of the one that is best without rounding.
const PRICE_GRID: [f64; 7] = [0.45, 0.58, 0.7, 0.8, 0.9, 1.0, 1.15];

/// The sections that find the cap on the levels, when there are outliers.
const CAP_SECTIONS: usize = 9;

/// Without rounding, a gain below this share of what is needed cannot be made up for.
const HOPELESS: f64 = 0.9;

/// The shares of σ to which it is lowered in turn, to give back a surplus.
const RETREATS: [f64; 5] = [0.97, 0.9, 0.7, 0.4, 0.0];

/// Taken off each bound. It is more than the certificate allows for rounding, so that the two agree.
const MARGIN: f64 = 1e-9;

/// What fixes the level of every coordinate.
#[derive(Clone, Copy, Debug)]
struct Recipe {
    price: f64,
    worth: f64,
    /// Outliers void the highest levels, so it does not pay to raise any far above the others.
    cap: f64,
}

/// Coordinates of one class at one level.
#[derive(Clone, Copy, Debug)]
struct Run {
    class: usize,
    count: usize,
    level: Level,
}

/// A recipe, and how it did.
#[derive(Clone, Copy, Debug)]
struct Trial {
    recipe: Recipe,
    passes: bool,
    gain: f64,
}

impl Trial {
    fn or_better(self, other: Self) -> Self {
        if (other.passes, other.gain) > (self.passes, self.gain) { other } else { self }
    }
}

/// The search on one ball.
struct Search<'a> {
    ball: &'a Ball,
    k: usize,
    /// The largest σ that fits. No more symbols than that get a multiplicity at one coordinate.
    max_worth: usize,
    corners: Vec<Corner>,
}

/// The cheapest multiplicities found that certify a ball that is not empty, for k ≥ 2.
pub(super) fn cheapest(ball: &Ball, room: Room) -> Option<Table> {
    let max_worth: usize = degree_bound(room.constraints, room.k).1 as usize + 1;
    let search = |ball| Search { ball, k: room.k, max_worth, corners: Vec::new() };
    let factor: usize = if ball.metric().is_some() { 1 } else { LISTED_SAMPLE_FACTOR };
    let coarse_ball: Ball = ball.thinned(COARSE_CLASSES * factor);
    let mut coarse: Search = search(&coarse_ball);
    let (ratio, is_hopeless): (f64, bool) = coarse.unrounded();
    // A score is rounded up, which can tip the balance at the smallest size and nowhere else.
    let ceiling: usize = if is_hopeless { max_worth.min(2) } else { max_worth };
    let rough: Option<(usize, Recipe)> = coarse.least_worth(ratio, 2, ceiling);

    let start: usize = rough.map_or(ceiling, |(worth, _)| worth);
    let fine_ball: Ball = ball.thinned((FINE_CLASSES * start).max(COARSE_CLASSES) * factor);
    let mut fine: Search = search(&fine_ball);
    let is_finer: bool = fine_ball.profile().classes.len() > coarse_ball.profile().classes.len();
    let (mut worth, mut recipe): (usize, Recipe) =
        if is_finer { fine.least_worth(ratio, start, ceiling)? } else { rough? };

    let mut whole: Search = search(ball);
    let mut stride: usize = worth.div_ceil(100);
    loop {
        match whole.trimmed(recipe) {
            Some(table) if table.constraints() > room.constraints => return None,
            Some(table) if passes(&table, ball, room.k) => return Some(table),
            _ if worth >= ceiling => return None,
            _ => worth = (worth + stride).min(ceiling),
        }
        stride *= 2;
        recipe = fine.best_trial(ratio, worth).recipe;
    }
}

impl Search<'_> {
    /// The best λ/σ where multiplicities are so large that rounding does not show, and whether even
    /// they fall far short.
    fn unrounded(&mut self) -> (f64, bool) {
        let ball: &Ball = self.ball;
        let free: f64 =
            if ball.outliers > 0 { ball.budget } else { ball.slack.max(1e-6 * ball.budget) };
        let mut gain = |ratio: f64| self.trial(ratio * UNROUNDED_WORTH, UNROUNDED_WORTH).gain;
        let unit: f64 = ball.good() as f64 / free;
        // With nothing to spend, the barred symbols do all the work.
        let ratio: f64 = if unit < 1e200 {
            unit * peak(LN_PRICES.0, LN_PRICES.1, LN_PRICES.2, |ln| gain(unit * ln.exp())).exp()
        } else {
            0.0
        };
        let gain: f64 = gain(ratio);
        (ratio, gain < HOPELESS * (self.k - 1) as f64 * UNROUNDED_WORTH.powi(2) / 2.0)
    }

    fn is_ragged(&self) -> bool {
        self.ball.profile().classes.len() <= FEW_CLASSES
    }

    /// The least σ up to `ceiling` that passes, and its recipe. The search spreads from `start`.
    fn least_worth(&mut self, ratio: f64, start: usize, ceiling: usize) -> Option<(usize, Recipe)> {
        let is_ragged: bool = self.is_ragged() && self.ball.budget > 0.0;
        let mut attempt = |worth: usize| {
            let trial: Trial = self.best_trial(ratio, worth);
            trial.passes.then_some((worth, trial.recipe))
        };
        // A Q without y, at σ = 1, has no roots.
        let (mut failed, mut found): (usize, Option<(usize, Recipe)>) = (1, None);
        let (mut worth, mut stride): (usize, usize) = (start.min(ceiling), start.div_ceil(30));
        while worth > failed {
            match attempt(worth) {
                None => failed = worth,
                passed => found = passed,
            }
            worth = match found {
                None => (failed + stride).min(ceiling),
                Some((passed, _)) => passed.saturating_sub(stride).max(failed.midpoint(passed)),
            };
            stride = stride.saturating_mul(2);
        }
        let mut tries: usize = if is_ragged { RAGGED_TRIES } else { 0 };
        while tries > 0 && failed > 2 && failed * 3 > found.map_or(0, |(worth, _)| worth * 2) {
            failed -= failed.div_ceil(64);
            tries -= 1;
            if let Some(passed) = attempt(failed) {
                (found, tries) = (Some(passed), RAGGED_TRIES);
            }
        }
        found
    }

    /// The best trial over the prices, at one σ.
    fn best_trial(&mut self, ratio: f64, worth: usize) -> Trial {
        let worth: f64 = worth as f64;
        let center: f64 = ratio * worth;
        if ratio == 0.0 {
            return self.trial(0.0, worth);
        }
        if self.ball.metric().is_some_and(|(metric, _)| metric == Metric::HAMMING) {
            // The price is then the multiplicity that an error loses: an integer.
            let nearest: f64 = center.round().max(1.0);
            let trial: Trial =
                self.trial(nearest, worth).or_better(self.trial(nearest + 1.0, worth));
            return trial.or_better(self.trial(nearest - 1.0, worth));
        }
        let mut best: Trial = self.trial(0.0, worth);
        for share in PRICE_GRID {
            let trial: Trial = self.trial(center * share, worth);
            best =
                best.or_better(if self.is_ragged() { self.polished(trial, worth) } else { trial });
        }
        self.polished(best, worth)
    }

    /// The better of `trial` and a trial at the price that suits its multiplicities best. This finds
    /// the prices at which corners coincide, where rounding loses nothing.
    fn polished(&mut self, trial: Trial, worth: f64) -> Trial {
        let runs: Vec<Run> = self.runs(trial.recipe);
        let price: f64 = best_price(&self.table(&runs, trial.recipe.price), self.ball);
        trial.or_better(self.trial(price, worth))
    }

    /// The best trial at one price and σ. Without outliers there is only one.
    fn trial(&mut self, price: f64, worth: f64) -> Trial {
        let recipe = Recipe { price, worth, cap: f64::INFINITY };
        let runs: Vec<Run> = self.runs(recipe);
        let mut best: Trial = self.judge(&runs, recipe, worth);
        if self.ball.outliers == 0 {
            return best;
        }
        if runs.len() > 1 {
            let highest: f64 = runs.iter().map(|run| run.level.value).fold(0.0, f64::max);
            peak(0.0, highest, CAP_SECTIONS, |cap| {
                let recipe = Recipe { cap, ..recipe };
                let capped: Vec<Run> = runs.iter().map(|&run| self.capped(run, recipe)).collect();
                let trial: Trial = self.judge(&capped, recipe, worth);
                best = best.or_better(trial);
                trial.gain
            });
        }
        // Where the levels are alike, each is as likely as any other to be voided.
        let share: f64 = self.ball.good() as f64 / self.ball.profile().len() as f64;
        let recipe = Recipe { worth: worth * share, ..recipe };
        let runs: Vec<Run> = self.runs(recipe);
        best.or_better(self.judge(&runs, recipe, worth))
    }

    /// One run for each class.
    fn runs(&mut self, recipe: Recipe) -> Vec<Run> {
        let ball: &Ball = self.ball;
        let run = |(class, members): (usize, &super::profile::Class)| {
            let shells = ball.shells(class, self.max_worth);
            let level = Level::best(shells, recipe.price, recipe.worth, &mut self.corners);
            self.capped(Run { class, count: members.count, level }, recipe)
        };
        ball.profile().classes.iter().enumerate().map(run).collect()
    }

    fn capped(&self, run: Run, recipe: Recipe) -> Run {
        if run.level.value <= recipe.cap || run.level.constraints == 0.0 {
            return run;
        }
        let shells = self.ball.shells(run.class, self.max_worth);
        Run { level: Level::at(shells, recipe.price, recipe.cap), ..run }
    }

    fn judge(&self, runs: &[Run], recipe: Recipe, worth: f64) -> Trial {
        let mut sorted: Vec<Run>;
        let mut runs: &[Run] = runs;
        if self.ball.outliers > 0 {
            sorted = runs.to_vec();
            sorted.sort_unstable_by(|a, b| a.level.value.total_cmp(&b.level.value));
            runs = &sorted;
        }
        let (mut left, mut levels, mut constraints): (usize, f64, f64) =
            (self.ball.good(), 0.0, 0.0);
        for run in runs {
            let count: usize = run.count.min(left);
            left -= count;
            levels += if count > 0 { run.level.value * count as f64 } else { 0.0 };
            constraints += run.level.constraints * run.count as f64;
        }
        let spent: f64 = recipe.price * self.ball.budget;
        let bound: f64 = levels - spent - MARGIN * (levels + spent);
        let passes: bool = bound > degree_bound(constraints as u64, self.k).0 as f64;
        Trial { recipe, passes, gain: worth * bound - constraints }
    }

    /// The multiplicities of `recipe`, with as much given back as still passes.
    fn trimmed(&mut self, recipe: Recipe) -> Option<Table> {
        let mut high: Vec<Run> = self.runs(recipe);
        let holds = |search: &Self, runs: &[Run]| search.judge(runs, recipe, recipe.worth).passes;
        if !holds(self, &high) {
            return None;
        }
        for share in RETREATS {
            let low: Vec<Run> = self.runs(Recipe { worth: recipe.worth * share, ..recipe });
            if holds(self, &low) {
                high = low;
                continue;
            }
            // Coordinates go from `high` to `low` in the order of most saving for least loss.
            let mut pairs: Vec<(f64, Run, Level)> = Vec::with_capacity(high.len());
            for (&run, lower) in high.iter().zip(&low) {
                let saving: f64 = run.level.constraints - lower.level.constraints;
                let loss: f64 =
                    if saving > 0.0 { (run.level.value - lower.level.value) / saving } else { 0.0 };
                pairs.push((loss, run, if saving > 0.0 { lower.level } else { run.level }));
            }
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut safe, mut unsafe_from): (usize, usize) = (0, self.ball.profile().len());
            while safe + 1 < unsafe_from {
                let middle: usize = safe.midpoint(unsafe_from);
                *(if holds(self, &mixed(&pairs, middle)) { &mut safe } else { &mut unsafe_from }) =
                    middle;
            }
            high = mixed(&pairs, safe);
            high.sort_by_key(|run| run.class);
            break;
        }
        Some(self.table(&high, recipe.price))
    }

    fn table(&self, runs: &[Run], price: f64) -> Table {
        let mut table = Table::default();
        for run in runs {
            let shells =
                multiplicities(self.ball.shells(run.class, self.max_worth), price, run.level.value);
            // A shell with a multiplicity has at most σ symbols, unless rounding has struck.
            let symbols = shells.flat_map(|(m, size)| std::iter::repeat_n(m as u32, size as usize));
            table.push(run.class, run.count, symbols.take(self.max_worth));
        }
        table
    }
}

/// The runs in which the first `lowered` coordinates of `pairs` take their lower level.
fn mixed(pairs: &[(f64, Run, Level)], mut lowered: usize) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::with_capacity(pairs.len() + 1);
    for &(_, run, level) in pairs {
        let count: usize = run.count.min(lowered);
        lowered -= count;
        let parts: [Run; 2] =
            [Run { count: run.count - count, ..run }, Run { count, level, ..run }];
        runs.extend(parts.into_iter().filter(|part| part.count > 0));
    }
    runs
}
