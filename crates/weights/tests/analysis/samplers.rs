//! Seeded goodness-of-fit tests of the channels and of the errors of a given length.

use lpdec_weights::{AverageCase, Channel, LpFunction, Metric, random_error, random_integer_error};
use proptest::prelude::*;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::{assert_below, assert_close, seeded};

const SAMPLES: usize = 100_000;
const EXPONENTS: [f64; 6] = [0.1, 0.3, 0.5, 1.0, 1.5, 2.0];

fn draw(channel: &Channel) -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64((channel.p() * channel.width()).to_bits());
    (0..SAMPLES).map(|_| channel.sample(&mut rng)).collect()
}

/// Pearson's test of `samples` against the `masses` of the integers from −20 to 20, with all that
/// is rarer in one cell. It passes below five standard deviations.
fn fits(samples: &[f64], mass: impl Fn(f64) -> f64) -> bool {
    let total = samples.len() as f64;
    let count = |z: f64| samples.iter().filter(|&&x| x == z).count() as f64;
    let common = (-20..=20).map(f64::from).filter(|&z| total * mass(z) > 10.0);
    let mut cells: Vec<(f64, f64)> = common.map(|z| (count(z), total * mass(z))).collect();
    cells.push(cells.iter().fold((total, total), |rest, cell| (rest.0 - cell.0, rest.1 - cell.1)));
    let statistic: f64 = cells.iter().map(|(seen, due)| (seen - due).powi(2) / due.max(1.0)).sum();
    let freedom = cells.len() as f64;
    statistic < freedom + 5.0 * (2.0 * freedom).sqrt()
}

/// Kolmogorov's statistic √n·D, which exceeds 2 with probability 0.0007.
fn kolmogorov(mut samples: Vec<f64>, mut distribution: impl FnMut(f64) -> f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    let total = samples.len() as f64;
    let gap = |(i, &x): (usize, &f64)| (distribution(x) - (i as f64 + 0.5) / total).abs();
    total.sqrt() * samples.iter().enumerate().map(gap).fold(0.0, f64::max)
}

#[test]
fn continuous_noise_has_the_density_of_f() {
    for p in EXPONENTS {
        let channel = Channel::new(p, 2.5).unwrap();
        let (f, samples) = (channel.function(), draw(&channel));
        let negative = samples.iter().filter(|&&x| x < 0.0).count();
        assert_close(negative as f64, SAMPLES as f64 / 2.0, 0.015);
        // The distribution of |e|, integrated from one sorted sample to the next.
        let (mut last, mut integral) = (0.0, 0.0);
        let distribution = |x: f64| {
            let step = (x - last) / 4.0;
            integral +=
                (0..4).map(|i| step * f.value(x - (f64::from(i) + 0.5) * step)).sum::<f64>();
            last = x;
            2.0 * integral / 2.5
        };
        let statistic = kolmogorov(samples.iter().map(|x| x.abs()).collect(), distribution);
        assert!(statistic < 2.0, "p = {p}: {statistic}");
    }
}

#[test]
fn discrete_noise_has_the_masses_of_f() {
    for p in EXPONENTS {
        for width in [0.4, 1.0, 6.0] {
            let channel = Channel::new(p, width).unwrap().discrete();
            let (f, samples) = (channel.function(), draw(&channel));
            assert!(samples.iter().all(|x| x.fract() == 0.0));
            let total = f.coset_sum(0.0, 1.0).unwrap();
            assert!(fits(&samples, |z| f.value(z) / total), "p = {p}, r = {width}");
        }
    }
}

#[test]
fn a_rounded_gaussian_is_not_a_discrete_one() {
    let channel = Channel::new(2.0, 2.0).unwrap();
    let rounded: Vec<f64> = draw(&channel).iter().map(|x| x.round()).collect();
    assert!(!fits(&rounded, |z| channel.discrete().ln_likelihood(z, 257.0).unwrap().exp()));
}

#[test]
fn the_mean_weight_is_mu() {
    for p in EXPONENTS {
        let continuous = Channel::new(p, 1.5).unwrap();
        for channel in [continuous, continuous.discrete()] {
            let f = LpFunction::new(p, 2.5).unwrap();
            let mean = draw(&channel).iter().map(|&e| f.value(e)).sum::<f64>() / SAMPLES as f64;
            let mu = channel.mu(2.5).unwrap();
            let deviation = (mu * (1.0 - mu) / SAMPLES as f64).sqrt();
            assert!((mean - mu).abs() < 4.0 * deviation, "{channel:?}: {mean} against {mu}");
        }
    }
}

#[test]
fn sigma_and_delta_describe_the_noise() {
    for p in [0.7, 1.0, 2.0] {
        let channel = Channel::with_sigma(p, 3.0).unwrap();
        let samples = draw(&channel);
        let relative = |metric: Metric| metric.delta(metric.distance(&samples, 0), SAMPLES);
        assert_close(relative(Metric::EUCLIDEAN), 3.0, 0.02);
        assert_close(relative(Metric::lp(p).unwrap()), channel.delta(), 0.02);
    }
}

#[test]
fn low_correlations_are_rarer_than_hoeffding_allows() {
    for p in [1.0, 2.0] {
        let channel = Channel::new(p, 3.0).unwrap();
        let theorem = AverageCase::best(&channel, 17.0).unwrap();
        let (f, samples, threshold) =
            (theorem.function(), draw(&channel), theorem.correlation() * 0.8);
        let low = |errors: &&[f64]| f.correlation(errors, 17.0).unwrap() <= threshold;
        let share = samples.chunks(20).filter(low).count() as f64 / (SAMPLES / 20) as f64;
        assert!(share > 0.0);
        assert_below(share, theorem.failure_at(20, threshold).unwrap());
    }
}

#[test]
fn an_error_is_uniform_on_its_sphere() {
    // One coordinate is uniform on the Euclidean sphere in space, and on the Lee sphere in the plane.
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (metric, n) in [(Metric::EUCLIDEAN, 3), (Metric::LEE, 2)] {
        let first = (0..20_000).map(|_| random_error(metric, 257.0, n, 1.0, &mut rng).unwrap()[0]);
        assert!(kolmogorov(first.collect(), |x| (x + 1.0) / 2.0) < 2.0);
    }
}

#[test]
fn an_exponent_that_underflows_is_refused_on_every_draw() {
    let (metric, mut rng) = (Metric::lp(1e-9).unwrap(), ChaCha8Rng::seed_from_u64(1));
    for n in [1, 3] {
        assert!((0..2000).all(|_| random_error(metric, 17.0, n, 1.0, &mut rng).is_err()));
    }
}

#[test]
fn the_seeded_stream_is_stable() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let channel = Channel::new(2.0, 20.0).unwrap();
    let noise = [channel, channel.discrete()].map(|channel| channel.sample(&mut rng));
    // Stored simulations are resumed and merged across releases, so these values must not change.
    assert_eq!(noise, [-2.081_154_214_577_121, 12.0]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_error_has_its_length_mod_q(
        name in prop::sample::select(vec!["0.1", "0.5", "lee", "2", "3", "1e9", "inf", "hamming"]),
        q in prop::sample::select(vec![2.0, 7.0, 257.0_f64]),
        n in 1..40_usize,
        share in prop_oneof![0.001..1.0, Just(1.0)],
        seed: u64,
    ) {
        let (metric, mut rng): (Metric, _) = (name.parse().unwrap(), ChaCha8Rng::seed_from_u64(seed));
        let hamming = metric == Metric::HAMMING;
        let radius = share * metric.radius(if hamming { 1.0 } else { (q / 2.0).floor() }, n).unwrap();
        let real = random_error(metric, q, n, radius, &mut rng).unwrap();
        let integer = random_integer_error(metric, q, n, radius, &mut rng).unwrap();
        prop_assert!(real.iter().chain(&integer).all(|e| e.abs() <= q / 2.0));
        prop_assert!(integer.iter().all(|e| e.fract() == 0.0));
        assert_below(metric.distance(&integer, 0), radius * (1.0 + 1e-9));
        if hamming || metric == Metric::LEE {
            prop_assert_eq!(metric.distance(&integer, 0), radius.floor());
        }
        if !hamming {
            assert_close(metric.distance(&real, 0), radius, 1e-10);
        }
        let too_long = 1.01 * metric.radius(q / 2.0, n).unwrap();
        prop_assert!(random_error(metric, q, n, too_long, &mut rng).is_err());
    }
}
