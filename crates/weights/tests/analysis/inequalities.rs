//! Each inequality of the paper against the exact value.

use std::f64::consts::{PI, SQRT_2};

use lpdec_weights::{AverageCase, Channel, LpFunction, Metric, WorstCase, euclidean, lee, rates};
use proptest::prelude::*;

use crate::{BN254, assert_below, assert_close, seeded};

fn exponents() -> impl Strategy<Value = f64> {
    prop_oneof![Just(1.0), Just(2.0), 0.1..2.0]
}

fn moduli() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![2.0, 3.0, 4.0, 7.0, 17.0, 257.0, 65537.0, BN254])
}

fn sizes() -> impl Strategy<Value = f64> {
    (-1.5..4.0_f64).prop_map(f64::exp)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_smoothing_lemma(p in exponents(), q in moduli(), s in sizes(), y in -1.0..1.0) {
        let f = LpFunction::new(p, s).unwrap();
        let (low, high) = f.weight_norm_bounds(q).unwrap();
        assert_below(low, f.weight_norm_squared(y, q).unwrap());
        assert_below(f.weight_norm_squared(y, q).unwrap(), high);
        assert_below(1.0 + f.h_roughness(q).unwrap(), 1.0 + f.roughness(q).unwrap());
        assert_close(s * s / q * (1.0 + f.roughness(q).unwrap()), high, 1e-10);
        let epsilon = f.integer_roughness();
        assert_close(f.coset_sum(0.0, 1.0).unwrap(), s * (1.0 + epsilon), 1e-10);
        assert_below(s * (1.0 - epsilon), f.coset_sum(y, 1.0).unwrap());
        assert_below(f.coset_sum(y, 1.0).unwrap(), s * (1.0 + epsilon));
    }

    #[test]
    fn the_transform_is_positive_and_falls(p in exponents(), s in sizes(), w in 0.001..9.0) {
        let relative = |s: f64| LpFunction::new(p, s).unwrap().fourier(w).unwrap() / s;
        prop_assert!(relative(s) > 0.0 || p == 2.0);
        assert_below(relative(1.1 * s), relative(s));
    }

    #[test]
    fn the_main_theorem(
        p in exponents(),
        q in moduli(),
        s in sizes(),
        errors in prop::collection::vec(-1.0..1.0, 4..12),
        bad in prop::collection::vec(-50.0..50.0, 0..4),
    ) {
        let f = LpFunction::new(p, s).unwrap();
        let (g, n) = (errors.len(), errors.len() + bad.len());
        let bounds = f.correlation_bounds(&errors, n, q).unwrap();
        assert_below(bounds.arithmetic, f.correlation(&[&errors[..], &bad].concat(), q).unwrap());
        assert_below(bounds.geometric, bounds.arithmetic);
        let metric = Metric::lp(p).unwrap();
        let worst = WorstCase::new(f, q, metric.delta(metric.distance(&errors, 0), g)).unwrap();
        let worst = worst.with_good_fraction(g as f64 / n as f64).unwrap();
        assert_below(worst.correlation(), bounds.geometric);
    }

    #[test]
    fn no_scale_beats_the_best(p in exponents(), q in moduli(), x in sizes(), s in sizes()) {
        let worst = WorstCase::new(LpFunction::new(p, s).unwrap(), q, x / 4.0).unwrap();
        assert_below(worst.rate(), WorstCase::best(p, q, x / 4.0).unwrap().rate());
        let channel = Channel::new(p, x).unwrap();
        for channel in [channel, channel.discrete()] {
            let best = AverageCase::best(&channel, q).unwrap().rate();
            assert_below(AverageCase::new(&channel, q, s).unwrap().rate(), best);
            assert_below(best * (1.0 - 1e-7), rates::posterior(&channel, q).unwrap());
        }
    }

    #[test]
    fn no_rule_beats_the_optimal(p in exponents(), q in moduli(), size in sizes()) {
        let delta = size / 4.0;
        let optimal = rates::optimal(Metric::lp(p).unwrap(), q, delta).unwrap();
        assert_below(WorstCase::best(p, q, delta).unwrap().rate(), optimal);
        if let (2.0, Ok(earlier)) = (p, rates::mook_peikert(delta)) {
            assert_below(earlier, optimal);
            assert_close(rates::mook_peikert_delta(earlier).unwrap(), delta, 1e-9);
        }
    }

    #[test]
    fn discrete_noise_has_the_larger_mean_weight(p in exponents(), r in sizes(), s in sizes()) {
        let channel = Channel::new(p, r).unwrap();
        let bound = s / Metric::lp(p).unwrap().distance(&[r, s], 0);
        assert_close(channel.mu(s).unwrap(), bound, 1e-12);
        assert_below(bound, channel.discrete().mu(s).unwrap());
    }

    #[test]
    fn banaszczyks_bound(s in sizes(), t in 0.1..9.0, q in 2..9, angle in 0.0..PI) {
        let f = LpFunction::new(2.0, s.min(8.0)).unwrap();
        let points = (-40..=40).flat_map(|a| (-20..=20).map(move |z| (a, a + q * z)));
        let tail: f64 = points
            .map(|(a, b)| (f64::from(a), f64::from(b)))
            .filter(|(a, b)| (a * angle.cos() + b * angle.sin()).abs() >= t)
            .map(|(a, b)| f.value(a) * f.value(b))
            .sum();
        let bound = euclidean::banaszczyk_bound(t, f.scale()).unwrap();
        assert_below(tail, bound * f.lattice_sum(f64::from(q)).unwrap());
    }

    #[test]
    fn the_gaussian_lattice_bounds(q in moduli(), s in sizes()) {
        let f = LpFunction::new(2.0, s).unwrap();
        let sum = f.lattice_sum(q).unwrap();
        assert_close(euclidean::lattice_sum(q, s).unwrap(), sum, 1e-11);
        prop_assert_eq!(euclidean::roughness_bound(s).is_ok(), s > euclidean::r0());
        if let Ok(bound) = euclidean::roughness_bound(s) {
            assert_close(1.0 + bound, 1.0 / euclidean::factor(s).unwrap(), 1e-12);
            assert_below(f.h_roughness(q).unwrap(), bound);
            assert_below(LpFunction::new(2.0, s / SQRT_2).unwrap().integer_roughness(), bound);
        }
        let valid = s > euclidean::r0() && s < q / euclidean::r0();
        prop_assert_eq!(euclidean::lattice_sum_bound(q, s).is_ok(), valid);
        prop_assert_eq!(euclidean::joint_factor(q, s).is_ok(), valid);
        if let Ok(bound) = euclidean::lattice_sum_bound(q, s) {
            assert_below(sum, bound);
            assert_close(s / SQRT_2 / euclidean::joint_factor(q, s).unwrap().powi(2), bound, 1e-12);
        }
    }

    #[test]
    fn the_laplacian_lattice_bounds(q in moduli(), s in sizes()) {
        let sum = LpFunction::new(1.0, s).unwrap().weight_norm_squared(0.0, q).unwrap();
        assert_close(lee::lattice_sum(q, s).unwrap(), sum, 1e-11);
        let bound = lee::lattice_sum_bound(q, s).unwrap();
        assert_below(sum, bound);
        assert_close(bound * (2.0 / s).tanh() * lee::factor(q / s).unwrap(), 1.0, 1e-12);
    }

    #[test]
    fn the_worst_case_corollaries(q in moduli(), size in sizes()) {
        let delta = size / 4.0;
        let closed = euclidean::worst_case_rate(q, delta).unwrap();
        assert_below(closed, WorstCase::best(2.0, q, delta).unwrap().rate());
        let corollary = euclidean::worst_case_corollary(q, delta);
        prop_assert_eq!(corollary.is_ok(), delta > 0.187_39 && q >= 4.0 * PI * delta * delta);
        assert_below(corollary.unwrap_or(0.0), closed);

        let closed = lee::worst_case_rate(q, delta).unwrap();
        assert_below(closed, WorstCase::best(1.0, q, delta).unwrap().rate());
        assert_below(lee::crude_worst_case_rate(q, delta).unwrap(), closed);
        let corollary = lee::worst_case_corollary(q, delta).unwrap();
        assert_below(corollary, closed);
        let d = (1.0 + 1.0 / (delta * delta)).sqrt() + 1.0 / delta;
        let printed = (d - 1.0) / (d + 1.0) * lee::factor(q * d.ln() / 4.0).unwrap() / d.powf(delta);
        assert_close(corollary, printed, 1e-10);
    }

    #[test]
    fn the_average_case_corollaries(q in moduli(), r in sizes(), alpha in 0.01..0.99) {
        for p in [1.0, 2.0] {
            let (closed, corollary, failure): (_, _, fn(_, _, _, _, _) -> _) = if p == 1.0 {
                (lee::average_case_rate(q, r), lee::average_case_corollary(q, r), lee::failure_bound)
            } else {
                let corollary = euclidean::average_case_corollary(q, r);
                prop_assert_eq!(corollary.is_ok(), r > euclidean::r0() && r < q / euclidean::r0());
                (euclidean::average_case_rate(q, r), corollary, euclidean::failure_bound)
            };
            let (channel, closed) = (Channel::new(p, r).unwrap(), closed.unwrap());
            assert_below(closed, AverageCase::best(&channel, q).unwrap().rate());
            let Ok(corollary) = corollary else { continue };
            assert_below(corollary, closed);
            let (theorem, rate) = (AverageCase::new(&channel, q, r).unwrap(), corollary / 2.0);
            let exact = theorem.failure_bound(200, rate, alpha).unwrap();
            assert_below(exact, failure(q, r, 200, rate, alpha).unwrap());
            let threshold = theorem.threshold(rate, alpha).unwrap();
            assert_close(theorem.failure_at(200, threshold).unwrap(), exact, 1e-10);
            prop_assert!(failure(q, r, 200, corollary, alpha).is_err());
            prop_assert!(theorem.threshold(theorem.rate(), alpha).is_err());
        }
    }
}

#[test]
fn good_coordinates_count_as_a_shorter_word() {
    let all = AverageCase::best(&Channel::new(1.0, 2.0).unwrap(), 257.0).unwrap();
    let half = all.with_good_fraction(0.5).unwrap();
    assert_close(half.rate(), all.rate() / 4.0, 1e-14);
    let shorter = all.failure_bound(100, 0.04, 0.5).unwrap();
    assert_close(half.failure_bound(200, 0.01, 0.5).unwrap(), shorter, 1e-12);
}
