//! Nearest-codeword decoding on a code of real size.

use lpdec_gs::{Decoder, Metric, Target};
use rand::RngExt;

use crate::common::{code, messages, plant, rng};

fn decoder() -> Decoder<lpdec_gs::Prime> {
    Decoder::builder(&code(257, 256, 32).with_point_twists().unwrap())
        .max_work(3e6)
        .build()
        .unwrap()
}

#[test]
fn the_proof_costs_no_more_than_the_distance_needs() {
    let decoder = decoder();
    for (seed, delta) in [0.1, 0.5, 0.5, 0.9, 1.2].into_iter().enumerate() {
        let (message, word) =
            plant(decoder.code(), Metric::EUCLIDEAN, delta, &mut rng(seed as u64));
        let outcome = decoder.decode(&word, Target::Nearest).unwrap();
        assert!(outcome.is_complete());
        assert_eq!(messages(&outcome), [message]);
        assert!(outcome.certified_radius() >= outcome.list()[0].distance());
        let needed = decoder.cost(&word, Target::Delta(delta)).unwrap().constraints();
        assert!(
            outcome.cost().constraints() <= needed.max(256) * 5 / 2,
            "{delta}: {}",
            outcome.cost()
        );
    }
}

#[test]
fn pure_noise_claims_nothing_but_the_radius_that_is_empty() {
    let (decoder, rng) = (decoder(), &mut rng(5));
    let values: Vec<f64> = (0..256).map(|_| rng.random_range(0.0..257.0)).collect();
    let outcome = decoder.decode(&decoder.receive(&values).unwrap(), Target::Nearest).unwrap();
    assert!(!outcome.is_complete() && !outcome.is_unique());
    assert!((20.0..25.0).contains(&outcome.certified_radius().unwrap()));
    assert!(outcome.list().is_empty());
}

#[test]
fn a_radius_below_half_the_minimum_distance_is_unique() {
    let decoder = decoder();
    let unique = decoder.plan(None).unwrap().unique_radius().unwrap();
    let (_, word) = plant(decoder.code(), Metric::EUCLIDEAN, 0.5, &mut rng(6));
    let is_unique =
        |radius: f64| decoder.decode(&word, Target::Radius(radius)).unwrap().is_unique();
    assert!(is_unique(0.99 * unique) && !is_unique(unique));
}

#[test]
fn a_huge_exponent_certifies_about_what_the_largest_error_does() {
    let certified = |metric: Metric| {
        let decoder =
            Decoder::builder(&code(257, 64, 8)).metric(metric).max_work(1e5).build().unwrap();
        let values: Vec<f64> = (0..64_u32)
            .map(|i| f64::from(i.pow(5) % 2570) / 10.0 + f64::from(i % 3) * 70.0)
            .collect();
        decoder
            .decode(&decoder.receive(&values).unwrap(), Target::Nearest)
            .unwrap()
            .certified_radius()
            .unwrap()
    };
    let (huge, infinite) = (certified(Metric::lp(1e9).unwrap()), certified(Metric::INFINITY));
    assert!(infinite > 2.0 && huge > 0.9 * infinite, "{huge}, {infinite}");
}
