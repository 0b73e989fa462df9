//! The metrics and the weight rules, against their definitions.

use lpdec_weights::{Channel, LpFunction, Metric, Rule, Weights, rates, step};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn lp(p: f64) -> Metric {
    Metric::lp(p).unwrap()
}

fn all(weights: &Weights, offset: f64, q: f64) -> Vec<f64> {
    weights.ranked(offset, q, 0.0, usize::MAX).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

#[test]
fn names_parse_and_display() {
    for name in ["euclidean", "lee", "hamming", "inf", "0.5", "3", "1e-9", "1e9"] {
        assert_eq!(name.parse::<Metric>().unwrap().to_string(), name);
    }
    assert_eq!(
        ["L2", "1", "linf"].map(|name| name.parse().ok()),
        [Metric::EUCLIDEAN, Metric::LEE, Metric::INFINITY].map(Some)
    );
    for (name, cause) in
        [("0", "above 0"), ("-1", "above 0"), ("nan", "NaN"), ("taxi", "unknown metric 'taxi'")]
    {
        assert!(name.parse::<Metric>().unwrap_err().to_string().contains(cause));
    }
    for name in ["optimal", "paper", "posterior", "mook-peikert", "wu-kuijper-udaya", "hard"] {
        assert_eq!(name.parse::<Rule>().unwrap().to_string(), name);
    }
    assert!("best".parse::<Rule>().unwrap_err().to_string().contains("optimal, paper"));
}

#[test]
fn distances_and_radii_follow_the_metric() {
    let errors = [3.0, 0.0, -4.0, 9.0];
    let cases = [
        (lp(1.0), 7.0, 32.0),
        (lp(2.0), 5.0, 8.0),
        (lp(1e9), 4.0, 2.0),
        (Metric::INFINITY, 4.0, 2.0),
        (Metric::HAMMING, 2.0, 32.0),
    ];
    for (metric, distance, radius) in cases {
        assert_close(metric.distance(&errors, 1), distance, 1e-8);
        assert_close(metric.radius(2.0, 16).unwrap(), radius, 1e-8);
        assert_close(metric.delta(radius, 16), 2.0, 1e-8);
        assert_eq!(metric.distance(&errors, 9), 0.0);
    }
    assert_close(lp(2.0).distance(&[3e-200, 4e-200], 0), 5e-200, 1e-15);
    assert!(lp(1e-9).radius(0.5, 16).is_err() && lp(2.0).radius(-1.0, 16).is_err());
}

#[test]
fn ranks_go_through_every_symbol_by_rising_error() {
    for (q, offset) in [(2, 0.3), (2, -0.5), (7, 0.0), (7, -0.2), (7, 0.5)] {
        let mut symbols: Vec<i64> =
            (0..q).map(|rank| step(offset, rank).rem_euclid(q as i64)).collect();
        symbols.sort_unstable();
        assert_eq!(symbols, (0..q as i64).collect::<Vec<_>>());
        let errors: Vec<f64> =
            (0..q).map(|rank| (offset - step(offset, rank) as f64).abs()).collect();
        assert!(errors.is_sorted() && errors[q - 1] <= q as f64 / 2.0);
    }
}

#[test]
fn paper_and_posterior_weights_are_the_wrapped_function() {
    for p in [0.5, 1.0, 2.0] {
        let (f, offset) = (LpFunction::new(p, 4.0).unwrap(), -0.3);
        let wrapped = |rank| {
            (-999..1000).map(|z| f.value(offset - (step(offset, rank) + 7 * z) as f64)).sum::<f64>()
        };
        let total: f64 = (0..7).map(wrapped).sum();
        let paper = all(&Weights::paper(f), offset, 7.0);
        let posterior = all(&Weights::posterior(&Channel::new(p, 4.0).unwrap()), offset, 7.0);
        assert_eq!((paper.len(), posterior.len()), (7, 7));
        for rank in 0..7 {
            assert_close(paper[rank], wrapped(rank), 1e-9);
            assert_close(posterior[rank], wrapped(rank) / total, 1e-9);
        }
        let sparse = Weights::paper(f).ranked(offset, 1e77, 0.01, usize::MAX).unwrap();
        assert!((sparse.len() as f64 - 2.0 * f.inverse(0.01)).abs() <= 1.0);
    }
}

#[test]
fn optimal_weights_are_distributions_that_spend_the_budget_and_attain_the_rate() {
    let cases = [
        (lp(2.0), 0.4),
        (lp(2.0), 2.0),
        (lp(1.0), 1.0),
        (lp(0.5), 0.9),
        (lp(3.0), 1.8),
        (Metric::HAMMING, 0.4),
    ];
    for (metric, delta) in cases {
        let steps = if metric == Metric::HAMMING { 0 } else { 100 };
        let norm = |offset: f64| {
            let row =
                all(&Weights::optimal(metric, 257.0, delta, &[offset]).unwrap(), offset, 257.0);
            let cost = row
                .iter()
                .enumerate()
                .map(|(rank, w)| w * metric.cost(offset - step(offset, rank) as f64));
            assert_close(row.iter().sum(), 1.0, 1e-9);
            assert_close(cost.sum(), if steps == 0 { delta } else { metric.cost(delta) }, 1e-6);
            row.iter().map(|w| w * w).sum::<f64>()
        };
        let least = (0..=steps)
            .map(|i| f64::from(i) / 200.0)
            .filter(|&offset| offset < delta)
            .map(norm)
            .fold(1.0, f64::min);
        let rate = rates::optimal(metric, 257.0, delta).unwrap();
        // A word that mixes offsets can be a little worse than any word of one offset.
        assert!(
            least >= rate * (1.0 - 1e-3) && least <= rate * 1.02,
            "{metric} {delta}: {least}, {rate}"
        );
    }
    assert_eq!(
        all(&Weights::optimal(Metric::INFINITY, 257.0, 2.0, &[0.25]).unwrap(), 0.25, 257.0),
        [0.25; 4]
    );
    let hamming = Weights::optimal(Metric::HAMMING, 1e77, 0.4, &[0.0])
        .unwrap()
        .ranked(0.0, 1e77, 1e-9, 9)
        .unwrap();
    assert!(hamming.len() == 1 && (hamming[0] - 0.6).abs() < 1e-6);
}

#[test]
fn the_window_of_wu_kuijper_and_udaya_attains_their_rate() {
    for delta in [0.0, 0.3, 0.5, 1.0, 2.7, 40.0] {
        let width = all(&Weights::wu_kuijper_udaya(257.0, delta).unwrap(), 0.0, 257.0).len() as f64;
        let rate = (1.0 - 2.0 * delta / (width + 1.0)).powi(2) / width;
        assert_close(rate, rates::wu_kuijper_udaya(257.0, delta).unwrap(), 1e-12);
    }
}

#[test]
fn a_custom_function_may_be_lopsided_but_not_negative() {
    let lopsided = Weights::custom(2.0, |error| error.max(0.0)).unwrap();
    assert_eq!(all(&lopsided, 0.25, 17.0), [0.25, 0.0, 1.25]);
    assert!(Weights::custom(2.0, |error| error).unwrap().ranked(0.25, 17.0, 0.0, 9).is_err());
}

fn number() -> impl Strategy<Value = f64> {
    let odd = [
        0.0,
        -1.0,
        5e-324,
        1e-99,
        1e-9,
        0.5,
        1.0,
        2.0,
        17.0,
        300.0,
        1e9,
        1e99,
        1e300,
        f64::INFINITY,
        f64::NAN,
    ];
    prop_oneof![proptest::sample::select(odd.to_vec()), 0.0..0.5]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn arbitrary_parameters_give_finite_weights_or_an_error(
        (p, size, offset, floor) in (number(), number(), number(), number()),
        q in proptest::sample::select(vec![0.0, 2.0, 2.5, 17.0, 1e77, f64::INFINITY, f64::NAN]),
    ) {
        let metric = Metric::lp(p).unwrap_or(Metric::HAMMING);
        prop_assert!(!metric.radius(size, 9).is_ok_and(|radius| !radius.is_finite()));
        let rules = [
            Weights::optimal(metric, q, size, &[offset, 0.0]),
            LpFunction::new(p, size).map(Weights::paper),
            Channel::new(p, size).map(|channel| Weights::posterior(&channel)),
            Weights::wu_kuijper_udaya(q, size),
            Weights::custom(size, move |error| error * p),
            Ok(Weights::mook_peikert()),
        ];
        for row in rules.iter().flatten().flat_map(|weights| weights.ranked(offset, q, floor, 40)) {
            prop_assert!(row.len() <= 40 && row.iter().all(|weight| *weight >= 0.0 && weight.is_finite()));
        }
    }
}
