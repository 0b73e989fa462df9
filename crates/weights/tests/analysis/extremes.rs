//! Extreme and invalid parameters give a finite value or an error, never a panic or a NaN.

use lpdec_weights::{
    AverageCase, Channel, Error, LpFunction, Metric, WorstCase, correlation, euclidean, lee,
    normalizer, random_error, random_integer_error, rates, wilson_interval,
};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::{BN254, seeded};

/// Every value that the functions of f_s give at `q` and `x`.
fn function_values(f: LpFunction, q: f64, x: f64) -> Vec<Result<f64, Error>> {
    vec![
        f.fourier(x),
        f.coset_sum(x, q),
        f.lattice_sum(q),
        f.weight_norm_squared(x, q),
        Ok(f.integer_roughness()),
        f.roughness(q),
        f.h_roughness(q),
        f.weight_norm_bounds(q).map(|bounds| bounds.0),
        f.correlation(&[0.0, x], q),
        f.correlation_bounds(&[x], 2, q).map(|bounds| bounds.arithmetic + bounds.geometric),
        WorstCase::new(f, q, x).map(|theorem| theorem.rate()),
    ]
}

fn channel_values(channel: &Channel, q: f64, x: f64) -> Vec<Result<f64, Error>> {
    vec![
        Ok(channel.sigma() + channel.delta() + rates::channel_asymptote(channel)),
        Ok(channel.sample(&mut ChaCha8Rng::seed_from_u64(1)).abs()),
        channel.mu(x),
        channel.ln_likelihood(x, q).map(f64::exp),
        AverageCase::best(channel, q).map(|theorem| theorem.rate()),
        rates::posterior(channel, q),
    ]
}

#[test]
fn every_value_is_finite_over_the_range_in_use() {
    for p in [0.1, 0.5, 1.0, 1.99, 2.0] {
        for s in [0.01, 1.0, 300.0, 1e6] {
            for q in [2.0, 89.0, 257.0, 2_147_483_647.0, BN254] {
                let channel = Channel::new(p, s).unwrap();
                let mut values = function_values(channel.function(), q, 0.3);
                values.extend(channel_values(&channel, q, 0.3));
                values.extend(channel_values(&channel.discrete(), q, 1.0));
                values.push(WorstCase::best(p, q, s).map(|theorem| theorem.rate()));
                values.push(rates::optimal(Metric::lp(p).unwrap(), q, s));
                let finite = values.iter().all(|value| matches!(value, Ok(0.0..f64::INFINITY)));
                assert!(finite, "p = {p}, s = {s}, q = {q}: {values:?}");
            }
        }
    }
}

#[test]
fn errors_name_the_value_and_the_range() {
    let message = |result: Result<f64, Error>| result.unwrap_err().to_string();
    assert!(
        message(normalizer(3.0)).starts_with("the exponent p is 3.0, but it must be at most 2")
    );
    assert_eq!(
        message(normalizer(1e-9)),
        "the exponent p is 1e-9, but it must be from 0.05 to 2.0"
    );
    assert!(message(rates::optimal(Metric::LEE, 7.0, 1e300)).starts_with("delta is 1e300"));
    assert!(message(lee::lattice_sum(2.5, 1.0)).starts_with("the modulus is 2.5"));
    assert!(message(euclidean::factor(0.5)).contains("0.6642"));
    assert!(message(rates::mook_peikert(0.8)).contains("0.7071"));
    assert!(message(rates::roth_siegel(1.5)).contains("1.5"));
}

fn numbers() -> impl Strategy<Value = f64> {
    let special = [0.0, -1.0, 1.0, 2.0, 1e-100, 1e90, 1e100, f64::MAX, f64::INFINITY, f64::NAN];
    prop_oneof![
        3 => 0.0..1.0,
        2 => (-100.0..100.0).prop_map(|e| 10.0_f64.powf(e)),
        2 => prop::sample::select(special.to_vec()),
        1 => prop::num::f64::ANY,
    ]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn arbitrary_parameters(
        p in prop_oneof![Just(0.05), Just(1.0), Just(2.0), 0.0..2.2, 0.0..110.0, numbers()],
        q in prop_oneof![(2..300).prop_map(f64::from), numbers().prop_map(f64::ceil)],
        (x, y, z) in (numbers(), numbers(), numbers()),
        n in prop_oneof![0..50_usize, Just(usize::MAX)],
    ) {
        let mut values = vec![
            normalizer(p),
            correlation(&[[x, y], [z, 0.0]], &[n, 0]),
            wilson_interval(x as u64, n as u64).map(|(low, high)| high - low),
            WorstCase::best(p, q, x).and_then(|w| w.with_good_fraction(y)).map(|w| w.rate()),
            Channel::with_sigma(p, x).map(|channel| channel.width()),
            Channel::with_delta(p, x).map(|channel| channel.width()),
            rates::paper_delta(p, q, x),
            euclidean::banaszczyk_bound(x, y),
            euclidean::failure_bound(q, x, n, y, z),
            lee::failure_bound(q, x, n, y, z),
            rates::paper_asymptote(p, x),
            rates::optimal_asymptote(p, x),
        ];
        let of_one = [
            euclidean::factor, euclidean::roughness_bound, lee::factor, lee::corollary_scale,
            rates::mook_peikert, rates::mook_peikert_delta,
            rates::roth_siegel, rates::roth_siegel_delta,
        ];
        let of_two = [
            euclidean::joint_factor, euclidean::lattice_sum, euclidean::lattice_sum_bound,
            euclidean::worst_case_rate, euclidean::worst_case_corollary,
            euclidean::average_case_rate, euclidean::average_case_corollary,
            lee::lattice_sum, lee::lattice_sum_bound, lee::crude_worst_case_rate,
            lee::worst_case_rate, lee::worst_case_corollary,
            lee::average_case_rate, lee::average_case_corollary,
            rates::wu_kuijper_udaya, rates::wu_kuijper_udaya_delta,
        ];
        values.extend(of_one.map(|function| function(x)));
        values.extend(of_two.map(|function| function(q, x)));
        for metric in Metric::lp(p).into_iter().chain([Metric::HAMMING, Metric::INFINITY]) {
            values.extend([rates::optimal(metric, q, x), rates::optimal_delta(metric, q, x)]);
            for sampler in [random_error, random_integer_error] {
                let error = sampler(metric, q, n, x, &mut ChaCha8Rng::seed_from_u64(1));
                values.push(error.map(|error| Metric::INFINITY.distance(&error, 0)));
            }
        }
        if let Ok(continuous) = Channel::new(p, x) {
            values.extend(function_values(continuous.function(), q, y));
            let channel = if n % 2 == 0 { continuous } else { continuous.discrete() };
            values.extend(channel_values(&channel, q, y));
            for width in [rates::paper_width, rates::posterior_width] {
                values.push(width(&channel, q, y).map(f64::atan));
            }
            if let Ok(theorem) = AverageCase::new(&channel, q, y) {
                values.extend([theorem.failure_bound(n, z, 0.5), theorem.threshold(0.0, z)]);
                values.push(theorem.with_good_fraction(z).and_then(|t| t.failure_at(n, 0.0)));
            }
        }
        for (i, value) in values.iter().enumerate() {
            prop_assert!(matches!(value, Ok(0.0..f64::INFINITY) | Err(_)), "value {i}: {value:?}");
        }
    }
}
