//! Multiplicities from a price and a worth: what they gain, and giving back what is not needed.
//!
//! The *gain* of a score bound S at C constraints is σ·S − C, where σ is the *worth* of a unit of
//! score. At a fixed worth and price λ the gain is a sum over the coordinates, and each finds its
//! best [`Level`] alone. No multiplicities with that bound at that price have fewer constraints.

use super::level::{Corner, Level, multiplicities};
use crate::bisection::peak;
use crate::certificate::{Ball, Class, Table, best_price};
use crate::counting::degree_bound;

/// The sections that find the cap on the levels, when there are outliers.
const CAP_SECTIONS: usize = 12;

/// Levels that differ by less than this share are not worth capping.
const ALIKE: f64 = 0.03;

/// The shares of σ to which it is lowered in turn, to give back a surplus.
const RETREATS: [f64; 5] = [0.97, 0.9, 0.7, 0.4, 0.0];

/// Taken off each bound. It is more than the certificate allows for rounding, so that the two agree.
const MARGIN: f64 = 1e-9;

/// The three numbers that fix the level of every coordinate.
#[derive(Clone, Copy, Debug)]
struct Dials {
    price: f64,
    worth: f64,
    /// Outliers void the highest levels, so it does not pay to raise any far above the others.
    cap: f64,
}

/// Coordinates of one class at one level.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    class: usize,
    count: usize,
    level: Level,
}

/// One setting of the dials, and how it did.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trial {
    dials: Dials,
    /// The σ by which it was judged.
    pub(super) worth: f64,
    pub(super) passes: bool,
    pub(super) gain: f64,
    pub(super) constraints: f64,
}

impl Trial {
    pub(super) fn price(&self) -> f64 {
        self.dials.price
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
        let stretches: Vec<Stretch> = self.stretches(trial.dials);
        best_price(&self.table(&stretches, trial.price()), self.ball)
    }

    /// The best trial at one price and σ. Without outliers there is only one.
    pub(super) fn trial(&mut self, price: f64, worth: f64) -> Trial {
        let dials = Dials { price, worth, cap: f64::INFINITY };
        let stretches: Vec<Stretch> = self.stretches(dials);
        let mut best: Trial = self.judge(&stretches, dials, worth);
        if self.ball.outliers == 0 {
            return best;
        }
        let levels =
            stretches.iter().map(|stretch| stretch.level.value).filter(|level| level.is_finite());
        let highest: f64 = levels.clone().fold(0.0, f64::max);
        if levels.fold(highest, f64::min) < (1.0 - ALIKE) * highest {
            peak(0.0, highest, CAP_SECTIONS, |cap| {
                let dials = Dials { cap, ..dials };
                let capped: Vec<Stretch> =
                    stretches.iter().map(|&stretch| self.capped(stretch, dials)).collect();
                let trial: Trial = self.judge(&capped, dials, worth);
                best = best.or_better(trial);
                trial.gain
            });
        }
        // Where the levels are alike, each is as likely as any other to be voided.
        let share: f64 = self.ball.good() as f64 / self.ball.profile().len() as f64;
        let dials = Dials { worth: worth * share, ..dials };
        let stretches: Vec<Stretch> = self.stretches(dials);
        best.or_better(self.judge(&stretches, dials, worth))
    }

    /// One stretch for each class.
    fn stretches(&mut self, dials: Dials) -> Vec<Stretch> {
        let ball: &Ball = self.ball;
        let stretch = |(class, members): (usize, &Class)| {
            let shells = ball.shells(class, self.max_worth);
            let level = Level::best(shells, dials.price, dials.worth, &mut self.corners);
            self.capped(Stretch { class, count: members.count, level }, dials)
        };
        ball.profile().classes.iter().enumerate().map(stretch).collect()
    }

    fn capped(&self, stretch: Stretch, dials: Dials) -> Stretch {
        if stretch.level.value <= dials.cap || stretch.level.constraints == 0.0 {
            return stretch;
        }
        let shells = self.ball.shells(stretch.class, self.max_worth);
        Stretch { level: Level::at(shells, dials.price, dials.cap), ..stretch }
    }

    fn judge(&self, stretches: &[Stretch], dials: Dials, worth: f64) -> Trial {
        let mut sorted: Vec<Stretch>;
        let mut stretches: &[Stretch] = stretches;
        if self.ball.outliers > 0 {
            sorted = stretches.to_vec();
            sorted.sort_unstable_by(|a, b| a.level.value.total_cmp(&b.level.value));
            stretches = &sorted;
        }
        let (mut left, mut levels, mut constraints): (usize, f64, f64) =
            (self.ball.good(), 0.0, 0.0);
        for stretch in stretches {
            let count: usize = stretch.count.min(left);
            left -= count;
            levels += if count > 0 { stretch.level.value * count as f64 } else { 0.0 };
            constraints += stretch.level.constraints * stretch.count as f64;
        }
        let spent: f64 = dials.price * self.ball.budget;
        let bound: f64 = levels - spent - MARGIN * (levels + spent);
        // A σ beyond the allowance is tried only for its gain, which passing must not override.
        let passes: bool = worth <= self.max_worth as f64
            && bound > degree_bound(constraints as u64, self.k).0 as f64;
        Trial { dials, worth, passes, gain: worth * bound - constraints, constraints }
    }

    /// The multiplicities of a `trial` that passed, with as much given back as still passes.
    pub(super) fn trimmed(&mut self, trial: Trial) -> Table {
        let dials: Dials = trial.dials;
        let mut high: Vec<Stretch> = self.stretches(dials);
        let holds = |search: &Self, stretches: &[Stretch]| {
            search.judge(stretches, dials, dials.worth).passes
        };
        for share in RETREATS {
            let low: Vec<Stretch> = self.stretches(Dials { worth: dials.worth * share, ..dials });
            if holds(self, &low) {
                high = low;
                continue;
            }
            // Coordinates go from `high` to `low` in the order of most saving for least loss.
            let mut pairs: Vec<(f64, Stretch, Level)> = Vec::with_capacity(high.len());
            for (&stretch, lower) in high.iter().zip(&low) {
                let saving: f64 = stretch.level.constraints - lower.level.constraints;
                let loss: f64 = if saving > 0.0 {
                    (stretch.level.value - lower.level.value) / saving
                } else {
                    0.0
                };
                pairs.push((loss, stretch, if saving > 0.0 { lower.level } else { stretch.level }));
            }
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut passing, mut failing): (usize, usize) = (0, self.ball.profile().len());
            while passing + 1 < failing {
                let middle: usize = passing.midpoint(failing);
                *(if holds(self, &mixed(&pairs, middle)) { &mut passing } else { &mut failing }) =
                    middle;
            }
            high = mixed(&pairs, passing);
            high.sort_by_key(|stretch| stretch.class);
            break;
        }
        self.table(&high, dials.price)
    }

    fn table(&self, stretches: &[Stretch], price: f64) -> Table {
        let mut table = Table::default();
        for stretch in stretches {
            let shells = multiplicities(
                self.ball.shells(stretch.class, self.max_worth),
                price,
                stretch.level.value,
            );
            // A shell with a multiplicity has at most σ symbols, unless rounding has struck.
            let symbols = shells.flat_map(|(m, size)| std::iter::repeat_n(m as u32, size as usize));
            table.push(stretch.class, stretch.count, symbols.take(self.max_worth));
        }
        table
    }
}

/// The stretches in which the first `lowered` coordinates of `pairs` take their lower level.
fn mixed(pairs: &[(f64, Stretch, Level)], mut lowered: usize) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::with_capacity(pairs.len() + 1);
    for &(_, stretch, level) in pairs {
        let count: usize = stretch.count.min(lowered);
        lowered -= count;
        let parts: [Stretch; 2] = [
            Stretch { count: stretch.count - count, ..stretch },
            Stretch { count, level, ..stretch },
        ];
        stretches.extend(parts.into_iter().filter(|part| part.count > 0));
    }
    stretches
}
