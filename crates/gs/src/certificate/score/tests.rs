//! The certificate against the true least score, found by going through every word.

use lpdec_weights::{Metric, step};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::super::tolerance::RADIUS_TOLERANCE;
use super::super::{Ball, Profile, Table};
use super::{certified_radius, certifies};

/// The distance and the score of each of the q^n words.
fn every_word(
    profile: &Profile,
    table: &Table,
    q: usize,
    metric: Metric,
    outliers: usize,
) -> Vec<(f64, u64)> {
    let offsets = profile.classes.iter().flat_map(|class| vec![class.offset; class.count]);
    let coordinates: Vec<(f64, &[u32])> = offsets.zip(table.coordinates()).collect();
    let word = |mut index: usize| {
        let (mut errors, mut score) = (Vec::new(), 0);
        for &(offset, multiplicities) in &coordinates {
            errors.push(offset - step(offset, index % q) as f64);
            score += multiplicities.get(index % q).map_or(0, |&m| u64::from(m));
            index /= q;
        }
        (metric.distance(&errors, outliers), score)
    };
    (0..q.pow(coordinates.len() as u32)).map(word).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_word_within_a_certified_radius_scores_the_degree_or_less(
        q in select(vec![2_usize, 3, 5]),
        p in select(vec![0.0, 0.01, 0.5, 1.0, 2.0, 3.0, 300.0, 1e9, f64::INFINITY]),
        rows in prop::collection::vec(
            (prop_oneof![select(vec![0.0, -0.5, 0.25]), -0.5..0.5], 0..7_u32, prop::collection::vec(0..5_u32, 0..5)),
            2..5,
        ),
        integers: bool,
        outliers in select(vec![0, 0, 1]),
        degree in 0..14_u64,
        (pick, near) in (any::<prop::sample::Index>(), 0.5..4.0),
    ) {
        let metric = Metric::lp(p).unwrap_or(Metric::HAMMING);
        let offset = |row: &(f64, u32, Vec<u32>)| if integers || p == 0.0 { 0.0 } else { row.0 };
        let (profile, _) = Profile::of(rows.iter().map(offset).zip(0..).collect());
        let classes = profile.classes.iter().enumerate().flat_map(|(index, class)| vec![index; class.count]);
        let mut table = Table::default();
        for (class, (_, first, others)) in classes.zip(&rows) {
            table.push(class, 1, [*first].into_iter().chain(others.iter().copied()).take(q));
        }
        let words = every_word(&profile, &table, q, metric, outliers);
        let scores = |radius: f64| {
            words.iter().filter(move |word| word.0 <= radius * (1.0 + RADIUS_TOLERANCE)).map(|word| word.1)
        };
        let ball = |radius: f64| Ball::new(&profile, q as f64, metric, radius, outliers);

        let radius = pick.get(&words).0;
        let least = scores(radius).min().unwrap();
        prop_assert!(!certifies(&table, &ball(radius), least));
        // Without outliers the relaxation loses at most one coordinate's multiplicity.
        if outliers == 0 && least > 7 && p < 100.0 {
            prop_assert!(certifies(&table, &ball(radius), least - 8));
        }
        if let Some(radius) = certified_radius(&table, degree, &ball, near, 1e300) {
            prop_assert!(scores(radius).all(|score| score > degree), "{radius}");
        }
    }
}
