//! Multiplicities from a price and a worth: what they gain, and giving back what is not needed.
//!
//! The *gain* of a score bound S at C constraints is σ·S − C, where σ is the *worth* of a unit of
//! score. At a fixed worth and price λ the gain is a sum over the coordinates, and each finds its
//! best [`Level`] alone. No multiplicities with that bound at that price have fewer constraints.

use super::certificate::best_price;
use super::level::{Corner, Level, multiplicities};
use super::profile::Class;
use super::search::peak;
use super::{Ball, Table};
use crate::counting::degree_bound;

/// The sections that find the cap on the levels, when there are outliers.
const CAP_SECTIONS: usize = 12;

/// Levels that differ by less than this share are not worth capping.
const ALIKE: f64 = 0.03;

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
pub(super) struct Trial {
    recipe: Recipe,
    /// The σ by which it was judged.
    pub(super) worth: f64,
    pub(super) passes: bool,
    pub(super) gain: f64,
    pub(super) constraints: f64,
}

impl Trial {
    pub(super) fn price(&self) -> f64 {
        self.recipe.price
    }

    pub(super) fn or_better(self, other: Self) -> Self {
        if (other.passes, other.gain) > (self.passes, self.gain) { other } else { self }
    }
}

/// The search on one ball.
pub(super) struct Search<'a> {
    pub(super) ball: &'a Ball,
    pub(super) k: usize,
    /// The largest σ that fits. No more symbols than that get a multiplicity at one coordinate.
    pub(super) max_worth: usize,
    corners: Vec<Corner>,
}

impl<'a> Search<'a> {
    pub(super) fn new(ball: &'a Ball, k: usize, max_worth: usize) -> Self {
        Self { ball, k, max_worth, corners: Vec::new() }
    }

    /// The price that suits the multiplicities of `trial` best. This finds the prices at which
    /// corners coincide, where rounding loses nothing.
    pub(super) fn suited_price(&mut self, trial: Trial) -> f64 {
        let runs: Vec<Run> = self.runs(trial.recipe);
        best_price(&self.table(&runs, trial.price()), self.ball)
    }

    /// The best trial at one price and σ. Without outliers there is only one.
    pub(super) fn trial(&mut self, price: f64, worth: f64) -> Trial {
        let recipe = Recipe { price, worth, cap: f64::INFINITY };
        let runs: Vec<Run> = self.runs(recipe);
        let mut best: Trial = self.judge(&runs, recipe, worth);
        if self.ball.outliers == 0 {
            return best;
        }
        let levels = runs.iter().map(|run| run.level.value).filter(|level| level.is_finite());
        let highest: f64 = levels.clone().fold(0.0, f64::max);
        if levels.fold(highest, f64::min) < (1.0 - ALIKE) * highest {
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
        let run = |(class, members): (usize, &Class)| {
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
        // A σ beyond the room is tried only for its gain, which passing must not override.
        let passes: bool = worth <= self.max_worth as f64
            && bound > degree_bound(constraints as u64, self.k).0 as f64;
        Trial { recipe, worth, passes, gain: worth * bound - constraints, constraints }
    }

    /// The multiplicities of a `trial` that passed, with as much given back as still passes.
    pub(super) fn trimmed(&mut self, trial: Trial) -> Table {
        let recipe: Recipe = trial.recipe;
        let mut high: Vec<Run> = self.runs(recipe);
        let holds = |search: &Self, runs: &[Run]| search.judge(runs, recipe, recipe.worth).passes;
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
            let (mut passing, mut failing): (usize, usize) = (0, self.ball.profile().len());
            while passing + 1 < failing {
                let middle: usize = passing.midpoint(failing);
                *(if holds(self, &mixed(&pairs, middle)) { &mut passing } else { &mut failing }) =
                    middle;
            }
            high = mixed(&pairs, passing);
            high.sort_by_key(|run| run.class);
            break;
        }
        self.table(&high, recipe.price)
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
