//! The numbers that the paper prints, computed from the library's functions.

use std::f64::consts::{E, PI};

use lpdec_weights::{AverageCase, Channel, Metric, WorstCase, euclidean, lee, rates};

use crate::{BN254, assert_close};

const Q: f64 = 257.0;

fn paper(p: f64, q: f64, delta: f64) -> f64 {
    WorstCase::best(p, q, delta).unwrap().rate()
}

/// Where `gap` turns from negative to positive.
fn crossing(mut low: f64, mut high: f64, gap: impl Fn(f64) -> f64) -> f64 {
    assert!(gap(low) < 0.0 && gap(high) > 0.0);
    for _ in 0..40 {
        let middle = f64::midpoint(low, high);
        *(if gap(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    low
}

#[track_caller]
fn assert_prints(value: f64, expected: &str) {
    assert_eq!(format!("{value:.*}", expected.len() - 2), expected, "{value}");
}

#[test]
fn the_crossing_with_mook_and_peikert() {
    let earlier = |delta| rates::mook_peikert(delta).unwrap();
    let closed = crossing(0.4, 0.7, |d| euclidean::worst_case_rate(Q, d).unwrap() - earlier(d));
    assert_prints(closed, "0.51797");
    assert_prints(earlier(closed), "0.46342");
    assert_prints(crossing(0.4, 0.7, |d| paper(2.0, Q, d) - earlier(d)), "0.51795");
}

#[test]
fn the_rates_at_a_tiny_radius() {
    assert_prints(euclidean::worst_case_rate(Q, 0.0).unwrap(), "0.93700");
    assert_close(paper(2.0, Q, 0.0), 1.0, 1e-12);
    assert_close(lee::worst_case_corollary(Q, 1e-9).unwrap(), 1.0, 1e-7);
    assert_close(lee::crude_worst_case_rate(Q, 1e-9).unwrap(), 1.0 / E, 1e-12);
    assert_close(lee::average_case_rate(Q, 1e-9).unwrap(), 1.0, 1e-7);
}

#[test]
fn the_crossing_with_the_earlier_lee_decoders() {
    let earlier = |d| rates::roth_siegel(d).unwrap().max(rates::wu_kuijper_udaya(Q, d).unwrap());
    let delta = crossing(0.5, 0.99, |d| lee::worst_case_corollary(Q, d).unwrap() - earlier(d));
    assert_prints(delta, "0.78988");
    assert_prints(earlier(delta), "0.21012");
}

#[test]
fn the_zero_of_the_gaussian_factor() {
    assert_prints(euclidean::r0(), "0.66428");
    assert!(euclidean::factor(euclidean::r0()).unwrap() < 1e-15);
    assert!(euclidean::factor((4.0 * PI).sqrt()).unwrap().powi(2) > 1.0 - 1.1e-8);
}

#[test]
fn the_limits_for_a_large_radius() {
    let delta = 1e5;
    assert_close(paper(2.0, BN254, delta), 1.0 / (delta * (2.0 * PI * E).sqrt()), 1e-9);
    assert_close(paper(1.0, BN254, delta), 1.0 / (2.0 * E * delta), 1e-9);
    let optimal = |p| rates::optimal(Metric::lp(p).unwrap(), BN254, delta).unwrap();
    assert_close(optimal(2.0), 3.0 / (5.0 * 5.0_f64.sqrt() * delta), 1e-8);
    assert_close(optimal(1.0), 2.0 / (9.0 * delta), 1e-8);
    for p in [0.25, 0.5, 1.0, 1.5, 2.0] {
        assert_close(paper(p, BN254, delta), rates::paper_asymptote(p, delta).unwrap(), 1e-4);
    }
    for p in [0.25, 0.5, 3.0, 100.0] {
        assert_close(optimal(p), rates::optimal_asymptote(p, delta).unwrap(), 1e-4);
    }
}

#[test]
fn the_gain_of_the_average_case() {
    for p in [0.25, 0.5, 1.0, 1.5, 2.0] {
        let channel = Channel::new(p, 1e6).unwrap();
        let average = AverageCase::best(&channel, BN254).unwrap().rate();
        assert_close(average / paper(p, BN254, channel.delta()), (E / 2.0).powf(1.0 / p), 1e-4);
        assert_close(average, rates::channel_asymptote(&channel), 1e-4);
        assert_close(rates::posterior(&channel, BN254).unwrap(), average, 1e-4);
        assert_close(Channel::with_delta(p, channel.delta()).unwrap().width(), 1e6, 1e-12);
    }
}

#[test]
fn the_optimal_rate_in_known_cases() {
    for delta in [0.0, 0.1, 0.3, 0.5] {
        let optimal = rates::optimal(Metric::EUCLIDEAN, Q, delta).unwrap();
        assert_close(optimal, rates::mook_peikert(delta).unwrap(), 1e-9);
    }
    assert_close(rates::optimal_delta(Metric::HAMMING, BN254, 0.25).unwrap(), 0.5, 1e-12);
    assert_close(rates::optimal(Metric::HAMMING, 2.0, 0.25).unwrap(), 0.625, 1e-12);
    assert_close(rates::optimal_delta(Metric::HAMMING, 2.0, 0.625).unwrap(), 0.25, 1e-12);
    assert_eq!(rates::optimal(Metric::INFINITY, Q, 1.2), Ok(1.0 / 3.0));
    assert_eq!(rates::optimal_delta(Metric::INFINITY, Q, 0.3), Ok(1.5));
    assert_eq!(rates::optimal_delta(Metric::INFINITY, Q, 1.0 / 49.0), Ok(24.0));
    assert_eq!(rates::optimal_delta(Metric::LEE, Q, 0.0), Ok(Q / 2.0));
    // At R* = 1/q the limit is the least mean cost of a uniform symbol: (0 + 2·1 + 2·2)/5.
    assert_close(rates::optimal_delta(Metric::LEE, 5.0, 0.2).unwrap(), 1.2, 1e-5);
}
