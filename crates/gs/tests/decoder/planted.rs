//! Codewords planted on the radius at q = 257, n = 256, k = 32, and what that costs.

use lpdec_gs::{Decoder, Metric, Rule, Target};

use crate::common::{code, lp, messages, plant, rng};

fn decoder(metric: Metric, rule: Rule) -> Decoder<lpdec_gs::Prime> {
    Decoder::builder(&code(257, 256, 32)).metric(metric).rule(rule).build().unwrap()
}

fn assert_found(p: f64, rule: Rule, delta: f64) {
    let decoder = decoder(lp(p), rule);
    let (message, word) = plant(decoder.code(), lp(p), delta, &mut rng(1));
    let outcome = decoder.decode(&word, Target::Delta(delta)).unwrap();
    let position = messages(&outcome).iter().position(|found| *found == message).unwrap();
    assert!(outcome.is_complete());
    assert!(
        (outcome.list()[position].distance().unwrap() / outcome.radius().unwrap() - 1.0).abs()
            < 1e-9
    );
}

#[test]
fn euclidean_with_the_optimal_weights() {
    assert_found(2.0, Rule::Optimal, 1.6);
}

#[test]
fn euclidean_with_the_paper_weights() {
    assert_found(2.0, Rule::Paper, 1.6);
}

#[test]
fn exponents_below_one_and_above_two() {
    assert_found(0.5, Rule::Optimal, 0.9);
    assert_found(3.0, Rule::Optimal, 1.8);
}

#[test]
fn lee_past_the_limit_of_the_paper() {
    assert!(
        decoder(Metric::LEE, Rule::Optimal).plan(None).unwrap().paper_limit_delta().unwrap() < 1.47
    );
    assert_found(1.0, Rule::Optimal, 1.5);
}

#[test]
fn constraints_stay_within_their_ceilings_and_near_the_plan() {
    let optimal = [(1.2, 4_100), (1.6, 20_000), (1.8, 51_000), (1.9, 95_000), (2.058, 451_000)];
    let paper = [(1.2, 4_950), (1.6, 33_000), (1.8, 137_500), (1.9, 478_500)];
    for (rule, ceilings) in [(Rule::Optimal, &optimal[..]), (Rule::Paper, &paper[..])] {
        let decoder = decoder(Metric::EUCLIDEAN, rule);
        for &(delta, ceiling) in ceilings {
            let planned =
                decoder.plan(Some(Target::Delta(delta))).unwrap().cost().unwrap().constraints();
            for seed in 0..3 {
                let (_, word) = plant(decoder.code(), Metric::EUCLIDEAN, delta, &mut rng(seed));
                let used = decoder.cost(&word, Target::Delta(delta)).unwrap().constraints();
                assert!(used <= ceiling, "{rule} at {delta}: {used}");
                assert!(
                    planned.abs_diff(used) * 100 <= 15 * used,
                    "{rule} at {delta}: {planned}, {used}"
                );
            }
        }
    }
}

#[test]
fn the_largest_radius_of_a_plan_decodes() {
    for metric in [Metric::EUCLIDEAN, Metric::LEE, Metric::HAMMING, Metric::INFINITY] {
        let decoder =
            Decoder::builder(&code(257, 256, 32)).metric(metric).max_work(1e6).build().unwrap();
        let delta = decoder.plan(None).unwrap().largest_delta().unwrap();
        let (message, word) = match metric {
            Metric::HAMMING => (
                vec![0; 32],
                crate::common::exact(
                    &[vec![9; (delta * 256.0) as usize], vec![0; 256]].concat()[..256],
                ),
            ),
            _ => plant(decoder.code(), metric, delta, &mut rng(2)),
        };
        assert!(messages(&decoder.decode(&word, Target::Delta(delta)).unwrap()).contains(&message));
        assert!(!decoder.plan(Some(Target::Delta(1.3 * delta))).unwrap().is_within_limits());
    }
}
