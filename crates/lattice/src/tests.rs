//! The parts of a search against their definitions. `tests/` has whole lists.

use std::collections::BTreeSet;

use lpdec_field::Simd;
use num_bigint::BigInt;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::enumeration::{Enumeration, Part, Visitor, Walk};
use crate::floats::{Quad, norm, padded};
use crate::geometry::{Ball, Geometry};
use crate::integers::Integers;

#[test]
fn integers_agree_with_big_ones() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..2000 {
        let width = rng.random_range(1..6);
        let (bits, shift) =
            (rng.random_range(0..64 * width - 3), rng.random_range(0..64 * width - 3));
        let mut big =
            |bits: usize| BigInt::from_signed_bytes_le(&rng.random::<[u8; 40]>()) >> (320 - bits);
        let (a, b, significand) = (big(bits), big(64 * width - 3 - shift), big(shift.min(53)));
        let [mut sum, mut term] = [0, 0].map(|len| Integers::zeros(len, width));
        sum.push(&a);
        term.push(&b);
        let exponent = shift.saturating_sub(53);
        sum.add_multiple(
            i64::try_from(&significand).unwrap() as f64 * 2_f64.powi(exponent as i32),
            &term,
        );
        let expected = a + (significand << exponent) * b;
        sum.resize(width + 1);
        assert_eq!(sum.big(0), expected);
        let float: f64 = expected.to_string().parse().unwrap();
        assert!((sum.float(0) - float).abs() <= float.abs() * f64::EPSILON);
    }
}

#[derive(Default)]
struct Points(Vec<Vec<i64>>);

impl Visitor for Points {
    fn point(&mut self, coefficients: &[f64], _: f64) -> bool {
        self.0.push(coefficients.iter().map(|&x| x as i64).collect());
        true
    }

    fn nodes(&mut self, _: u64) -> bool {
        true
    }
}

/// A lower triangular basis, with the logarithm of its determinant.
fn triangular(size: usize, rng: &mut ChaCha8Rng) -> (Vec<Vec<f64>>, f64) {
    let mut entry = |i: usize, j: usize| {
        f64::from(if j < i {
            rng.random_range(-2..3)
        } else {
            i32::from(i == j) * rng.random_range(2..5)
        })
    };
    let rows: Vec<Vec<f64>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
    let ln_determinant = (0..size).map(|i| rows[i][i].ln()).sum();
    (rows, ln_determinant)
}

fn quads(rows: &[Vec<f64>]) -> Vec<Vec<Quad>> {
    rows.iter().map(|row| padded(row.iter().copied())).collect()
}

/// The coefficients of the points whose errors from `rest` have p-th powers that sum to at most `budget`.
fn slow_points(rows: &[Vec<f64>], rest: &[f64], p: f64, budget: f64) -> Vec<Vec<i64>> {
    let Some((row, others)) = rows.split_last() else { return vec![Vec::new()] };
    let (last, mut points) = (others.len(), Vec::new());
    let centre = (rest[last] / row[last]).round() as i64;
    for x in centre - 8..=centre + 8 {
        let rest: Vec<f64> = rest.iter().zip(row).map(|(t, b)| t - x as f64 * b).collect();
        let left = budget - rest[last].abs().powf(p);
        let below = if left >= 0.0 { slow_points(others, &rest, p, left) } else { Vec::new() };
        points.extend(below.into_iter().map(|point| [point, vec![x]].concat()));
    }
    points
}

#[test]
fn the_parts_of_a_search_visit_every_point_of_the_ball_once() {
    let (rng, mut total) = (&mut ChaCha8Rng::seed_from_u64(2), 0);
    for size in (1..=10).flat_map(|size| [size; 4]) {
        let (rows, ln_determinant) = triangular(size, rng);
        // In this order of the rows the frame is no unit matrix.
        fn turn<T: Clone>(items: &[T]) -> Vec<T> {
            items.chunks(2).flat_map(|pair| pair.iter().rev().cloned()).collect()
        }
        let geometry =
            Geometry::new(Simd::Portable, &quads(&turn(&rows)), 1.0, ln_determinant).unwrap();
        let target: Vec<f64> =
            (0..size).map(|_| f64::from(rng.random_range(-8..8)) / 4.0).collect();
        let p: f64 = [1.0, 1.5, 2.0, 2.5, 4.0][rng.random_range(0..5)];
        let budget = (size as f64 * 0.9_f64.powf(p) + 2.0).round();
        let (radius, centre) = (budget.powf(p.recip()), padded(target.iter().copied()));
        let euclidean = radius * (size as f64).powf((0.5 - p.recip()).max(0.0));
        let (bound, holder) = geometry.widened(Ball { p, radius, euclidean }, norm(&centre));
        let (tree, centres, bounds) =
            (&geometry.tree, &geometry.centres(&centre), &vec![bound; size]);
        let search = |simd: Simd, part| {
            let (walk, mut points) = (
                Walk { tree, centres, bounds, holder: holder.as_ref(), part, is_halved: false },
                Points::default(),
            );
            assert!(Enumeration::new(simd).run(&walk, &mut points));
            points.0
        };
        let whole = search(Simd::Portable, Part::WHOLE);
        Simd::available().into_iter().for_each(|simd| assert_eq!(search(simd, Part::WHOLE), whole));
        let parts: Vec<_> = (0..3)
            .flat_map(|own| search(Simd::detect(), Part { level: size / 2, own, count: 3 }))
            .collect();
        let found = BTreeSet::from_iter(&parts);
        assert!(found.len() == parts.len() && found == BTreeSet::from_iter(&whole));
        let expected = slow_points(&rows, &target, p, budget);
        assert!(expected.iter().all(|point| found.contains(&turn(point))));
        assert!(p != 2.0 || expected.len() == found.len());
        total += expected.len();
    }
    assert!(total > 100, "{total}");
}

#[test]
fn a_basis_of_a_sublattice_or_one_too_skew_for_floats_is_refused() {
    let (mut rows, ln_determinant) = triangular(6, &mut ChaCha8Rng::seed_from_u64(3));
    let is_sound =
        |rows: &[Vec<f64>], ln: f64| Geometry::new(Simd::detect(), &quads(rows), 1.0, ln).is_some();
    assert!(is_sound(&rows, ln_determinant) && !is_sound(&rows, ln_determinant - 2_f64.ln()));
    rows[5][0] += rows[0][0] * 1e13;
    assert!(!is_sound(&rows, ln_determinant));
    rows[5] = rows[4].clone();
    assert!(!is_sound(&rows, ln_determinant));
}
