//! The least score over a ball, bounded from below.
//!
//! For any *price* λ ≥ 0, let the *level* v_i be the least M_i(x) + λ·cost_i(x) over the symbols x.
//! Every word of the ball has a score of at least Σ v_i − λ·budget, where the sum leaves out the
//! largest levels, one for each outlier. The word that attains the levels is a vertex of the lower
//! convex hull of the pairs (cost, score), and the best price is the slope of that hull at the
//! budget. A poor price can only weaken the bound, so the search for it needs no care.

use std::cmp::Ordering;

use lpdec_weights::Metric;

use super::ball::Ball;
use super::table::Table;
use super::tolerance::RADIUS_TOLERANCE;
use crate::bisection::largest;
use crate::counting::degree_bound;

/// Each chord about halves what is left of the hull, so this is only ever met on degenerate input.
const MAX_CHORDS: usize = 100;

/// A chord counts as an edge of the hull if no vertex lies below it by this share of its height.
const FLATNESS: f64 = 1e-12;

/// Below this, costs may have lost their precision to underflow.
const LEAST_BUDGET: f64 = 1e-200;

/// The cost and the score of a symbol, or of a word.
#[derive(Clone, Copy, Debug, Default)]
struct Point {
    cost: f64,
    score: f64,
}

impl Point {
    fn level(self, price: f64) -> f64 {
        self.score + price * self.cost
    }
}

/// For each row of a table, the symbols that have a lower multiplicity than every cheaper one.
/// Only those can attain a level.
struct Choices {
    symbols: Vec<Point>,
    /// Where each row ends in `symbols`, and its count.
    rows: Vec<(usize, usize)>,
    good: usize,
    has_outliers: bool,
}

impl Choices {
    /// With `barring`, it leaves out the symbols that the ball bars, and rows that have no other.
    fn new(table: &Table, ball: &Ball, barring: bool) -> Self {
        let (mut symbols, mut rows): (Vec<Point>, Vec<(usize, usize)>) = (Vec::new(), Vec::new());
        for (row, multiplicities) in table.rows() {
            let base: f64 = ball.cost(row.class, 0);
            let allowance: f64 = if barring { ball.allowance(base) } else { f64::INFINITY };
            let mut least: u32 = u32::MAX;
            let every = multiplicities.iter().copied().chain([0]).take(ball.ranks());
            for (rank, multiplicity) in every.enumerate() {
                if multiplicity < least {
                    let cost: f64 = if rank == 0 { base } else { ball.cost(row.class, rank) };
                    if cost > allowance {
                        break;
                    }
                    least = multiplicity;
                    symbols.push(Point { cost, score: multiplicity.into() });
                }
            }
            if base <= allowance {
                rows.push((symbols.len(), row.count));
            }
        }
        Self { symbols, rows, good: ball.good(), has_outliers: ball.outliers > 0 }
    }

    /// The word with the least sum of `key` over its good coordinates.
    fn least(&self, key: impl Fn(Point) -> f64) -> Point {
        let mut start: usize = 0;
        let picks = self.rows.iter().map(|&(end, count)| {
            let row: &[Point] = &self.symbols[std::mem::replace(&mut start, end)..end];
            let better = |best: (f64, Point), &symbol: &Point| match key(symbol) {
                value if value < best.0 => (value, symbol),
                _ => best,
            };
            let (value, symbol): (f64, Point) = row[1..].iter().fold((key(row[0]), row[0]), better);
            (value, symbol, count)
        });
        let mut word = Point::default();
        let mut left: usize = self.good;
        let add = |(_, symbol, count): (f64, Point, usize)| {
            let count: usize = count.min(left);
            left -= count;
            word.cost += symbol.cost * count as f64;
            word.score += symbol.score * count as f64;
        };
        if self.has_outliers {
            let mut picks: Vec<(f64, Point, usize)> = picks.collect();
            picks.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            picks.into_iter().for_each(add);
        } else {
            picks.for_each(add);
        }
        word
    }

    /// The share of a sum of levels that rounding can account for, with a factor of 2 to spare.
    fn rounding(&self) -> f64 {
        (self.rows.len() + 16) as f64 * f64::EPSILON
    }

    /// Narrows the hull from the vertices `left` and `right` down to one edge. `side` is shown each
    /// new vertex with its price, and tells whether it lies to the left of the edge that is sought
    /// (`Less`) or to the right, or ends the walk (`Equal`).
    fn walk(
        &self,
        mut left: Point,
        mut right: Point,
        mut side: impl FnMut(f64, Point) -> Ordering,
    ) {
        for _ in 0..MAX_CHORDS {
            let price: f64 = (left.score - right.score) / (right.cost - left.cost);
            if !(price > 0.0 && price.is_finite()) {
                return;
            }
            let vertex: Point = self.least(|symbol| symbol.level(price));
            let is_edge: bool = vertex.level(price) >= left.level(price) * (1.0 - FLATNESS);
            match side(price, vertex) {
                Ordering::Less if !is_edge => left = vertex,
                Ordering::Greater if !is_edge => right = vertex,
                _ => return,
            }
        }
    }

    /// The best bound on the score within `budget`, and its price. With a `degree`, it stops as
    /// soon as it is known on which side of that the bound lies.
    fn bound(&self, budget: f64, degree: Option<f64>) -> (f64, f64) {
        let lowest: Point = self.least(|symbol| symbol.score);
        let mut best: (f64, f64) = (lowest.score, 0.0);
        if lowest.cost > budget {
            self.walk(self.least(|symbol| symbol.cost), lowest, |price, vertex| {
                let (levels, spent): (f64, f64) = (vertex.level(price), price * budget);
                let bound: f64 = levels - spent - self.rounding() * (levels + spent);
                if bound > best.0 {
                    best = (bound, price);
                }
                let inside: bool = vertex.cost <= budget;
                match degree {
                    Some(degree) if bound > degree || inside && vertex.score <= degree => {
                        Ordering::Equal
                    }
                    _ if inside => Ordering::Less,
                    _ => Ordering::Greater,
                }
            });
        }
        best
    }
}

/// Whether it is proven that every word of `ball` scores more than `degree`.
pub(crate) fn certifies(table: &Table, ball: &Ball, degree: u64) -> bool {
    let degree: f64 = degree as f64;
    ball.is_empty() || Choices::new(table, ball, true).bound(ball.budget, Some(degree)).0 > degree
}

/// Whether `table` certifies `ball` against the weighted degree that its constraints guarantee.
pub(crate) fn passes(table: &Table, ball: &Ball, k: usize) -> bool {
    certifies(table, ball, degree_bound(table.constraints(), k).0)
}

/// The price that gives `table` its best bound.
pub(crate) fn best_price(table: &Table, ball: &Ball) -> f64 {
    Choices::new(table, ball, true).bound(ball.budget, None).1
}

/// The certificate read backwards: a radius, up to `farthest`, within which every word scores more
/// than `degree`. `ball` gives the ball of any radius, and `near` is a radius of the size expected.
pub(crate) fn certified_radius(
    table: &Table,
    degree: u64,
    ball: &dyn Fn(f64) -> Ball,
    near: f64,
    farthest: f64,
) -> Option<f64> {
    let model: Ball = ball(near);
    let (metric, unit): (Metric, f64) = model.metric()?;
    if metric == Metric::INFINITY {
        // No price applies, as the radius sets the costs.
        let holds =
            |radius: f64| Ok::<_, ()>(certifies(table, &ball(radius), degree).then_some(()));
        return largest(near, farthest, 1e-6, holds).ok()?.map(|(radius, ())| radius);
    }
    let (choices, degree): (Choices, f64) = (Choices::new(table, &model, false), degree as f64);
    let lowest: Point = choices.least(|symbol| symbol.score);
    if lowest.score > degree {
        return Some(farthest);
    }
    // Every budget below `limit` is certified. Below the cheapest word, the ball is empty.
    let cheapest: Point = choices.least(|symbol| symbol.cost);
    let mut limit: f64 = cheapest.cost;
    if cheapest.score > degree {
        choices.walk(cheapest, lowest, |price, vertex| {
            limit = limit.max((vertex.level(price) * (1.0 - choices.rounding()) - degree) / price);
            if vertex.score > degree { Ordering::Less } else { Ordering::Greater }
        });
    }
    let limit: f64 = limit * (1.0 - 2.0 * choices.rounding());
    let mut radius: f64 = unit * metric.root(limit) * (1.0 - 2.0 * RADIUS_TOLERANCE);
    if model.integral {
        radius = radius.min(metric.root(limit.ceil() - 1.0));
    }
    (limit > LEAST_BUDGET).then_some(radius.min(farthest))
}

#[cfg(test)]
mod tests;
