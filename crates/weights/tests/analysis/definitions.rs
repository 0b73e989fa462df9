//! Each fast method against its definition, summed term by term.

use std::f64::consts::PI;

use lpdec_weights::{Channel, LpFunction, Metric, correlation, normalizer, rates, wilson_interval};
use proptest::prelude::*;

use crate::{assert_close, seeded};

/// f_s(y + qZ), smallest terms first.
fn coset(f: &LpFunction, y: f64, q: f64) -> f64 {
    let terms = (f.inverse(1e-22 * f.value(q).max(1e-280)) / q) as i32 + 3;
    let pair = |z: f64| f.value(y + q * z) + f.value(y - q * z);
    (1..terms).rev().map(|z| pair(f64::from(z))).sum::<f64>() + f.value(y)
}

fn exponents() -> impl Strategy<Value = f64> {
    prop_oneof![Just(1.0), Just(2.0), 0.5..2.0]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn coset_sums(p in exponents(), s in 0.3..200.0, q in 1..40, y in -1.0..1.0) {
        let (f, q) = (LpFunction::new(p, s).unwrap(), f64::from(q));
        assert_close(f.coset_sum(y + 3.0 * q, q).unwrap(), coset(&f, y, q), 1e-11);
    }

    #[test]
    fn weight_norms(p in exponents(), ln_s in -1.0..6.0_f64, q in 2..400, y in -1.0..1.0) {
        let f = LpFunction::new(p, ln_s.exp()).unwrap();
        let square = |x| coset(&f, y - f64::from(x), f64::from(q)).powi(2);
        let norm = f.weight_norm_squared(y, f64::from(q)).unwrap();
        assert_close(norm, (0..q).map(square).sum(), 1e-11);
    }

    #[test]
    fn the_correlation_of_the_papers_weights(
        p in exponents(),
        s in 0.5..9.0,
        word in prop::collection::vec((0..17_usize, -3.0..3.0), 1..6),
    ) {
        let f = LpFunction::new(p, s).unwrap();
        let (symbols, errors): (Vec<usize>, Vec<f64>) = word.iter().copied().unzip();
        let row = |&(c, e): &(usize, f64)| -> Vec<f64> {
            (0..17).map(|x| coset(&f, c as f64 + e - f64::from(x), 17.0)).collect()
        };
        let weights: Vec<Vec<f64>> = word.iter().map(row).collect();
        let expected = correlation(&weights, &symbols).unwrap();
        assert_close(f.correlation(&errors, 17.0).unwrap(), expected, 1e-10);
    }

    #[test]
    fn discrete_channels(p in exponents(), r in 0.3..9.0, s in 0.3..9.0, q in 2..30) {
        let channel = Channel::new(p, r).unwrap().discrete();
        let (noise, f) = (channel.function(), LpFunction::new(p, s).unwrap());
        let product = (-9000..9000).map(f64::from).map(|e| noise.value(e) * f.value(e));
        assert_close(channel.mu(s).unwrap(), product.sum::<f64>() / coset(&noise, 0.0, 1.0), 1e-10);
        let mass = |e| channel.ln_likelihood(f64::from(e), f64::from(q)).unwrap().exp();
        assert_close((0..q).map(mass).sum(), 1.0, 1e-10);
        let collision: f64 = (0..q).map(|e| mass(e).powi(2)).sum();
        assert_close(rates::posterior(&channel, f64::from(q)).unwrap(), collision, 1e-10);
    }

    #[test]
    fn the_windows_of_wu_kuijper_and_udaya(q in 3..200, share in 0.0..0.99_f64) {
        let delta = share.powi(3) * f64::from(q / 2);
        let rate = |l: f64| (1.0 - delta / (l + 1.0)).max(0.0).powi(2) / (2.0 * l + 1.0);
        let best = (0..=(q - 1) / 2).map(|l| rate(f64::from(l))).fold(0.0, f64::max);
        assert_close(rates::wu_kuijper_udaya(f64::from(q), delta).unwrap(), best, 1e-12);
        assert_close(rates::wu_kuijper_udaya_delta(f64::from(q), best).unwrap(), delta, 1e-6);
    }

    #[test]
    fn the_optimal_rate_and_its_inverse(ln_p in -4.6..4.6_f64, ln_rate in -12.0..-0.1_f64) {
        let metric = Metric::lp(ln_p.exp()).unwrap();
        let delta = rates::optimal_delta(metric, 1e9, ln_rate.exp()).unwrap();
        assert_close(rates::optimal(metric, 1e9, delta).unwrap(), ln_rate.exp(), 1e-6);
    }
}

#[test]
fn heavy_tails() {
    let f = LpFunction::new(0.3, 1.0).unwrap();
    assert_close(f.coset_sum(0.25, 1.0).unwrap(), coset(&f, 0.25, 1.0), 1e-11);
    // A coset sum splits over a finer period, which moves every cut-off.
    for p in [0.05, 0.1, 0.2] {
        let f = LpFunction::new(p, 3.0).unwrap();
        let parts = (0..1009).map(|x| f.coset_sum(f64::from(x), 1009.0).unwrap());
        assert_close(parts.clone().sum(), f.coset_sum(0.0, 1.0).unwrap(), 1e-11);
        assert_close(f.lattice_sum(1009.0).unwrap(), parts.map(|g| g * g).sum(), 1e-11);
    }
}

#[test]
fn a_far_error_keeps_its_likelihood() {
    let channel = Channel::new(2.0, 0.5).unwrap();
    assert_close(channel.ln_likelihood(157.0, 257.0).unwrap(), 2.0_f64.ln() - PI * 4e4, 1e-12);
}

#[test]
fn the_constants_of_f() {
    assert_close(normalizer(1.0).unwrap(), 2.0, 1e-15);
    assert_close(normalizer(2.0).unwrap(), PI.sqrt(), 1e-15);
    assert_close(normalizer(0.25).unwrap(), 48.0, 1e-15);
    assert_close(Channel::with_sigma(2.0, 1.0).unwrap().width(), (2.0 * PI).sqrt(), 1e-14);
    assert_close(Channel::with_sigma(1.0, 1.0).unwrap().width(), 2.0_f64.sqrt(), 1e-14);
}

#[test]
fn the_fourier_transform() {
    let transform = |p, w| LpFunction::new(p, 3.0).unwrap().fourier(w).unwrap();
    for w in [0.0, 0.01, 0.2, -0.5] {
        assert_close(transform(2.0 - 1e-14, w), transform(2.0, w), 1e-9);
    }
    for w in [0.0, 0.01, 0.5, 40.0, 1e9] {
        assert_close(transform(1.0 + 1e-14, w), transform(1.0, w), 1e-9);
    }
    for p in [0.05, 0.1, 0.5, 1.5] {
        assert_close(transform(p, 0.0), 3.0, 1e-10);
    }
    // Poisson summation, with the transform's tail integrated as the power w^−(1+p) that it is.
    for p in [0.9, 1.5] {
        let head: f64 = (1..=300).map(|w| transform(p, f64::from(w))).sum();
        let dual = 2.0 * (head + transform(p, 300.5) * 300.5 / p) / 3.0;
        assert_close(LpFunction::new(p, 3.0).unwrap().integer_roughness(), dual, 1e-5);
    }
}

#[test]
fn a_tiny_roughness_keeps_its_digits() {
    for (p, q, s, terms, tolerance) in
        [(2.0, 7, 20.0, 30, 1e-11), (2.0, 4, 6.0, 30, 1e-11), (1.0, 3, 1e5, 2000, 2e-3)]
    {
        let f = LpFunction::new(p, s).unwrap();
        let weight = |a: i32| f.fourier(f64::from(a) / f64::from(q)).unwrap() / s;
        let (mut on, mut off) = (0.0, 0.0);
        for a in -terms..=terms {
            for b in (-terms..=terms).filter(|b| (a + b) % q == 0 && (a, *b) != (0, 0)) {
                *(if a + b == 0 { &mut on } else { &mut off }) += weight(a) * weight(b);
            }
        }
        assert_close(f.roughness(f64::from(q)).unwrap(), on + off, tolerance);
        assert_close(f.h_roughness(f64::from(q)).unwrap(), off / (1.0 + on), tolerance);
        let integers = (1..=terms).map(|w| 2.0 * weight(w * q)).sum();
        assert_close(f.integer_roughness().max(1e-300), f64::max(integers, 1e-300), tolerance);
    }
}

#[test]
fn the_ends_of_wilsons_interval_solve_its_equation() {
    let (low, high) = wilson_interval(7, 50).unwrap();
    for end in [low, high] {
        assert_close((0.14 - end).abs() / (end * (1.0 - end) / 50.0).sqrt(), 1.959_964, 1e-6);
    }
    assert!(low < high);
    assert_eq!(wilson_interval(0, 0), Ok((0.0, 1.0)));
    assert!(wilson_interval(3, 2).is_err());
}
