//! The words that a list must hold, as a cost for each symbol and a budget for their sum.
//!
//! The *base* of a coordinate is the cost of its cheapest symbol, and the *slack* is the budget
//! less the bases. A symbol whose cost alone would use more than the slack is *barred*: no word of
//! the ball has it, except as an outlier. That is all there is to ℓ∞, whose costs are 0 or barred.
//!
//! Rounding always errs toward a larger ball.

use lpdec_weights::{Metric, step};

use super::profile::{Profile, sample};
use super::tolerance::{RADIUS_TOLERANCE, ROUNDING};

/// Costs are cut down to this, so that their products with prices and counts stay finite.
const MAX_COST: f64 = 1e100;

/// Against a budget of 1, a smaller cost counts as 0. For a huge p that is nearly every cost, and
/// saves its power.
const NEGLIGIBLE_COST: f64 = 1e-100;

/// The symbols of one coordinate whose costs are given one by one.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// The costs by rank, from 0 up.
    pub(crate) costs: Vec<f64>,
    /// A lower bound on the cost of each other symbol, and an upper bound on `costs`.
    pub(crate) rest: f64,
}

#[derive(Clone, Debug)]
enum Costs {
    /// The metric's cost of the error over `unit`, and 0 for an error up to `negligible`.
    Metric { metric: Metric, unit: f64, radius: f64, negligible: f64 },
    /// One row for each class.
    Listed(Vec<Listed>),
}

/// Symbols of consecutive ranks that are priced alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shell {
    pub(crate) cost: f64,
    pub(crate) size: f64,
}

/// The words whose costs, without the `outliers` largest, sum to at most `budget`.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    profile: Profile,
    costs: Costs,
    q: f64,
    pub(crate) outliers: usize,
    pub(crate) budget: f64,
    pub(crate) slack: f64,
    /// The largest base among the coordinates of the cheapest word that are not outliers.
    last_base: f64,
    /// Whether every cost is an integer.
    pub(crate) integral: bool,
}

impl Ball {
    /// The words within `radius` of a word with `profile`, over a field of `q` symbols.
    pub(crate) fn new(
        profile: &Profile,
        q: f64,
        metric: Metric,
        radius: f64,
        outliers: usize,
    ) -> Self {
        let radius: f64 = (radius * (1.0 + RADIUS_TOLERANCE + ROUNDING)).min(f64::MAX);
        // Plain costs keep integers exact, but a large p would take them out of range.
        let plain: bool =
            metric.p().is_none() || radius == 0.0 || (1e-30..1e30).contains(&metric.cost(radius));
        let unit: f64 = if plain { 1.0 } else { radius };
        let budget: f64 = match metric {
            Metric::INFINITY => 0.0,
            Metric::HAMMING => radius.min(profile.len() as f64),
            lp => lp.cost(radius / unit) * (1.0 + ROUNDING + profile.len() as f64 * f64::EPSILON),
        };
        let integral: bool = metric == Metric::HAMMING
            || plain && profile.is_integer() && metric.p().is_some_and(|p| p.fract() == 0.0);
        let budget: f64 = if integral { budget.floor() } else { budget };
        let negligible: f64 = if plain { 0.0 } else { unit * metric.root(NEGLIGIBLE_COST) };
        let costs = Costs::Metric { metric, unit, radius, negligible };
        Self { integral, ..Self::with_costs(profile.clone(), costs, q, outliers, budget) }
    }

    /// The words whose listed costs sum to at most `budget`. `profile` has a class for each row.
    pub(crate) fn listed(profile: Profile, rows: Vec<Listed>, q: f64, budget: f64) -> Self {
        Self::with_costs(profile, Costs::Listed(rows), q, 0, budget)
    }

    fn with_costs(profile: Profile, costs: Costs, q: f64, outliers: usize, budget: f64) -> Self {
        let mut ball = Self {
            profile,
            costs,
            q,
            outliers,
            budget,
            slack: 0.0,
            last_base: 0.0,
            integral: false,
        };
        let (bases, last_base): (f64, f64) = ball.bases();
        (ball.slack, ball.last_base) = (budget - bases, last_base);
        ball
    }

    /// The cost of the cheapest word, and its largest term. Bases rise with the class.
    fn bases(&self) -> (f64, f64) {
        let (mut left, mut sum, mut last): (usize, f64, f64) = (self.good(), 0.0, 0.0);
        for (index, class) in self.profile.classes.iter().enumerate() {
            if left == 0 {
                break;
            }
            last = self.cost(index, 0);
            sum += last * class.count.min(left) as f64;
            left -= class.count.min(left);
        }
        (sum, last)
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Whether it holds no word at all.
    pub(crate) fn is_empty(&self) -> bool {
        self.slack < 0.0
    }

    /// The most coordinates at which one of its words has another symbol than the cheapest.
    pub(super) fn flips(&self) -> usize {
        let raise = |(index, class): (usize, &super::profile::Class)| {
            (self.cost(index, 1) - self.cost(index, 0), class.count)
        };
        let mut raises: Vec<(f64, usize)> =
            self.profile.classes.iter().enumerate().map(raise).collect();
        raises.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let rounding = ROUNDING + 2.0 * raises.len() as f64 * f64::EPSILON;
        let (mut left, mut flips) = (self.slack + rounding * self.budget.abs(), self.outliers);
        for (raise, count) in raises {
            let taken = if raise > 0.0 { count.min((left / raise) as usize) } else { count };
            (left, flips) = (left - raise * taken as f64, flips + taken);
        }
        if self.is_empty() { 0 } else { flips }
    }

    /// The number of coordinates that count toward the budget.
    pub(crate) fn good(&self) -> usize {
        self.profile.len().saturating_sub(self.outliers)
    }

    /// The metric and the unit of its errors, unless the costs are listed.
    pub(crate) fn metric(&self) -> Option<(Metric, f64)> {
        match self.costs {
            Costs::Metric { metric, unit, .. } => Some((metric, unit)),
            Costs::Listed(_) => None,
        }
    }

    /// How many symbols of `class` have a listed cost.
    pub(crate) fn listed_len(&self, class: usize) -> Option<usize> {
        match &self.costs {
            Costs::Metric { .. } => None,
            Costs::Listed(rows) => Some(rows[class].costs.len()),
        }
    }

    /// The number of ranks: q, if that fits.
    pub(crate) fn ranks(&self) -> usize {
        self.q as usize
    }

    /// A lower bound on the cost of the symbol of `rank`, which does not fall as the rank rises.
    #[inline]
    pub(crate) fn cost(&self, class: usize, rank: usize) -> f64 {
        match &self.costs {
            &Costs::Metric { metric, unit, radius, negligible } => {
                let offset: f64 = self.profile.classes[class].offset;
                let error: f64 = offset - step(offset, rank) as f64;
                match metric {
                    Metric::HAMMING => metric.cost(error),
                    Metric::INFINITY if error.abs() <= radius => 0.0,
                    Metric::INFINITY => MAX_COST,
                    // The power of a tiny error could vanish, but it is outside all the same.
                    _ if radius == 0.0 && error != 0.0 => MAX_COST,
                    _ if error.abs() < negligible => 0.0,
                    lp => lp.cost(if unit == 1.0 { error } else { error / unit }).min(MAX_COST),
                }
            }
            Costs::Listed(rows) => *rows[class].costs.get(rank).unwrap_or(&rows[class].rest),
        }
    }

    /// The largest cost that is not barred at a coordinate with this `base`.
    #[inline]
    pub(crate) fn allowance(&self, base: f64) -> f64 {
        self.slack + base.min(self.last_base) + ROUNDING * self.budget
    }

    /// The symbols of `class` that are not barred. The shell at the rank `most` takes in all later ones.
    pub(crate) fn shells(&self, class: usize, most: usize) -> impl Iterator<Item = Shell> {
        let last: usize = most.min(self.ranks() - 1);
        let (last, rest): (usize, f64) = match &self.costs {
            Costs::Metric { metric: Metric::HAMMING, .. } => (1, self.q - 1.0),
            // Symbols that are not listed have no name, so they can never get a multiplicity.
            Costs::Listed(rows) if rows[class].costs.len() < self.ranks() => {
                (last.min(rows[class].costs.len()), MAX_COST)
            }
            _ => (last, self.q - last as f64),
        };
        let base: f64 = self.cost(class, 0);
        let allowance: f64 = self.allowance(base);
        (0..=last).map_while(move |rank| {
            let cost: f64 = if rank == 0 { base } else { self.cost(class, rank) };
            let size: f64 = if rank == last { rest.min(MAX_COST) } else { 1.0 };
            (cost <= allowance).then_some(Shell { cost, size })
        })
    }

    /// A likeness with at most `most` classes and the same slack, for estimates. It leaves out the
    /// coordinates that are outliers in every word.
    pub(crate) fn thinned(&self, most: usize) -> Self {
        let classes = &self.profile.classes;
        let live = |&class: &usize| self.shells(class, 0).next().is_some();
        let live: usize = (0..classes.len()).rfind(live).map_or(0, |class| class + 1);
        let forced: usize = classes[live..].iter().map(|class| class.count).sum();
        let (indices, classes): (Vec<usize>, Vec<_>) =
            sample(&classes[..live], most).into_iter().unzip();
        let profile = Profile { classes };
        let (costs, slack): (Costs, f64) = match &self.costs {
            Costs::Metric { .. } => (self.costs.clone(), self.slack),
            Costs::Listed(all) => {
                // The cost of `rest` is the weight at stake, and the budget a share of the whole.
                let stake = |rows: &[Listed], profile: &Profile| -> f64 {
                    rows.iter()
                        .zip(&profile.classes)
                        .map(|(row, c)| row.rest * c.count as f64)
                        .sum()
                };
                let rows: Vec<Listed> =
                    indices.into_iter().map(|class| all[class].clone()).collect();
                let share: f64 =
                    stake(&rows, &profile) / stake(all, &self.profile).max(f64::MIN_POSITIVE);
                (Costs::Listed(rows), self.slack * share)
            }
        };
        let outliers: usize = self.outliers.saturating_sub(forced);
        let mut thin = Self { profile, costs, outliers, slack, ..*self };
        if self.budget > 0.0 {
            thin.budget = (slack + thin.bases().0).max(f64::MIN_POSITIVE);
        }
        thin
    }
}
