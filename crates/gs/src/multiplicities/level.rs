//! The best multiplicities for one coordinate, at a given price of cost and worth of score.
//!
//! The least multiplicities that hold a coordinate at the level v are M(x) = ⌈v − λ·cost(x)⌉, or 0.
//! Their constraints C(v) form a staircase, which rises by m + 1 just after each *corner*
//! λ·cost(x) + m. If a unit of score is worth σ constraints, the best level is the corner with the
//! largest σ·v − C(v).

use crate::certificate::Shell;

/// A corner that is meant to coincide with the level may miss it by this much through rounding.
const COINCIDENCE: f64 = 1e-10;

/// A level, and the constraints that it takes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) value: f64,
    pub(super) constraints: f64,
}

/// The first corner of a shell, above that of the cheapest shell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    whole: f64,
    fraction: f64,
    size: f64,
}

fn triangle(multiplicity: f64) -> f64 {
    multiplicity * (multiplicity + 1.0) / 2.0
}

/// The multiplicities that hold the level `value`, each with the size of its shell.
pub(super) fn multiplicities(
    shells: impl Iterator<Item = Shell>,
    price: f64,
    value: f64,
) -> impl Iterator<Item = (f64, f64)> {
    let value: f64 = value * (1.0 - 4.0 * f64::EPSILON) - COINCIDENCE;
    shells
        .map(move |shell| ((value - price * shell.cost).ceil(), shell.size))
        .take_while(|&(m, _)| m > 0.0)
}

impl Level {
    /// The level `value`, wherever it lies on the staircase.
    pub(super) fn at(shells: impl Iterator<Item = Shell>, price: f64, value: f64) -> Self {
        let constraints: f64 =
            multiplicities(shells, price, value).map(|(m, size)| size * triangle(m)).sum();
        Self { value, constraints }
    }

    /// The best level at this `price` and `worth`. It is infinite if there is no shell.
    ///
    /// Raising the level by 1 costs as many constraints as there are corners below the new level.
    /// So the best level lies within 1 of the last integer that has at most σ corners below it.
    pub(super) fn best(
        mut shells: impl Iterator<Item = Shell>,
        price: f64,
        worth: f64,
        corners: &mut Vec<Corner>,
    ) -> Self {
        let Some(first) = shells.next() else {
            return Self { value: f64::INFINITY, constraints: 0.0 };
        };
        corners.clear();
        corners.push(Corner { whole: 0.0, fraction: 0.0, size: first.size });
        // `below` corners lie under the integer `floor`, and `active` more under each later one.
        let (mut floor, mut below, mut active): (f64, f64, f64) = (0.0, 0.0, first.size);
        for shell in shells {
            let height: f64 = price * (shell.cost - first.cost);
            // The cast is a fast floor. What it saturates is too high anyway.
            let whole: f64 = height as i64 as f64;
            let under: f64 = below + active * (whole - floor);
            if under > worth || active > worth {
                break;
            }
            (floor, below, active) = (whole, under, active + shell.size);
            corners.push(Corner { whole, fraction: height - whole, size: shell.size });
        }
        let last: f64 = floor + ((worth - below) / active) as i64 as f64;
        corners.sort_unstable_by(|a, b| a.fraction.total_cmp(&b.fraction));

        let start: f64 = (last - 1.0).max(0.0);
        let paid = |corner: &Corner| corner.size * triangle((start - corner.whole).max(0.0));
        let mut constraints: f64 = corners.iter().map(paid).sum();
        let mut best = Self { value: start, constraints };
        for whole in [start, start + 1.0].into_iter().filter(|&whole| whole <= last) {
            for corner in corners.iter().filter(|corner| corner.whole <= whole) {
                let value: f64 = whole + corner.fraction;
                if worth * (value - best.value) > constraints - best.constraints {
                    best = Self { value, constraints };
                }
                constraints += corner.size * (whole - corner.whole + 1.0);
            }
        }
        Self { value: best.value + price * first.cost, ..best }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_best_level_beats_every_corner(
            steps in prop::collection::vec((0.0..3.0, 1..4_u8), 1..8),
            price in 0.0..4.0,
            worth in 0.0..40.0,
        ) {
            let mut cost = 0.0;
            let shell = |&(step, size): &(f64, u8)| {
                cost += step;
                Shell { cost, size: size.into() }
            };
            let shells: Vec<Shell> = steps.iter().map(shell).collect();
            let gain = |level: Level| worth * level.value - level.constraints;
            let best = Level::best(shells.iter().copied(), price, worth, &mut Vec::new());
            prop_assert_eq!(Level::at(shells.iter().copied(), price, best.value).constraints, best.constraints);
            for (shell, m) in shells.iter().flat_map(|shell| (0..45).map(move |m| (shell, m))) {
                let corner = Level::at(shells.iter().copied(), price, price * shell.cost + f64::from(m));
                prop_assert!(gain(corner) <= gain(best) + 1e-9);
            }
        }
    }
}
