//! Multiplicities for k = 1.
//!
//! The messages are constants and the weighted degree is 0, so any score above 0 will do. Among any
//! j coordinates that are not outliers, a word of the ball spends at most budget/j on one. So it is
//! enough to give the multiplicity 1 to the symbols up to that cost, on j + outliers coordinates.

use super::Allowance;
use crate::certificate::{Ball, Table, passes};

/// Keeps the symbols left out clear of the threshold, which the certificate's rounding needs.
const CLEARANCE: f64 = 1.0 + 1e-6;

/// The cheapest such multiplicities among j = g, g/2, g/4, …, 1.
pub(super) fn cheapest(ball: &Ball, allowance: Allowance) -> Option<Table> {
    let halves = std::iter::successors(Some(ball.good()), |&j| (j > 1).then_some(j / 2));
    let constraints = |j: usize| -> u64 {
        supports(ball, j, allowance).map(|(used, support)| used as u64 * support as u64).sum()
    };
    let mut options: Vec<(u64, usize)> = halves.map(|j| (constraints(j), j)).collect();
    options.retain(|&(constraints, _)| constraints <= allowance.constraints);
    lpdec_field::sort::by(&mut options, Ord::cmp);
    let table = |(_, j): (u64, usize)| {
        let mut table = Table::default();
        for (class, (used, support)) in supports(ball, j, allowance).enumerate() {
            table.push(class, used, std::iter::repeat_n(1, support));
            table.push(class, ball.profile().classes[class].count - used, std::iter::empty());
        }
        table
    };
    options.into_iter().map(table).find(|table| passes(table, ball, allowance.k))
}

/// For each class, how many of its coordinates are used, and how many symbols at each of those.
fn supports(ball: &Ball, j: usize, allowance: Allowance) -> impl Iterator<Item = (usize, usize)> {
    let threshold: f64 = ball.budget / j as f64 * CLEARANCE;
    let mut left: usize = j + ball.outliers;
    ball.profile().classes.iter().enumerate().map(move |(index, class)| {
        let used: usize = class.count.min(left);
        left -= used;
        if used == 0 {
            return (0, 0);
        }
        // A word with enough weight has a listed symbol somewhere, if the costs are listed.
        let support: usize = ball.listed_len(index).unwrap_or_else(|| {
            let (mut low, mut high): (usize, usize) =
                (0, ball.ranks().min(allowance.constraints as usize + 1));
            while low < high {
                let middle: usize = low.midpoint(high);
                if ball.cost(index, middle) <= threshold { low = middle + 1 } else { high = middle }
            }
            low
        });
        (used, support)
    })
}
