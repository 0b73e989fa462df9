//! `lpdec-weights`.

use std::f64::consts::PI;

use lpdec_weights::{
    AverageCase, Channel, CorrelationBounds, Error, LpFunction, Metric, Rule, Weights, WorstCase,
    correlation, euclidean, lee, normalizer, random_error, random_integer_error, rates, step,
    wilson_interval,
};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::assert_near;

#[test]
fn metrics_and_rules() -> Result<(), Error> {
    let named =
        [Metric::EUCLIDEAN, Metric::LEE, Metric::INFINITY, Metric::HAMMING, Metric::lp(0.5)?];
    for (metric, name) in named.into_iter().zip(["euclidean", "lee", "inf", "hamming", "0.5"]) {
        assert_eq!((name.parse(), metric.to_string().as_str()), (Ok(metric), name));
    }
    let metric = Metric::default();
    assert_eq!((metric.p(), metric.cost(3.0), metric.root(9.0)), (Some(2.0), 9.0, 3.0));
    assert_eq!((metric.radius(1.5, 16)?, metric.delta(6.0, 16)), (6.0, 1.5));
    assert_eq!(metric.distance(&[3.0, -4.0, 9.0], 1), 5.0);
    assert!(matches!(Metric::lp(-1.0), Err(Error::OutOfRange { value: -1.0, .. })));
    let rules = [
        Rule::Optimal,
        Rule::Paper,
        Rule::Posterior,
        Rule::MookPeikert,
        Rule::WuKuijperUdaya,
        Rule::Hard,
    ];
    for (rule, name) in rules
        .into_iter()
        .zip("optimal paper posterior mook-peikert wu-kuijper-udaya hard".split(' '))
    {
        assert_eq!((name.parse(), rule.name(), rule.to_string().as_str()), (Ok(rule), name, name));
    }
    Ok(())
}

#[test]
fn functions_and_rates() -> Result<(), Error> {
    let f = LpFunction::new(2.0, 2.0)?;
    assert_eq!((f.p(), f.scale()), (2.0, 2.0));
    let (worst, channel) = (WorstCase::best(2.0, 17.0, 0.5)?, Channel::new(2.0, 1.0)?);
    let average = AverageCase::best(&channel, 17.0)?;
    for (found, expected) in [
        (normalizer(2.0)?, PI.sqrt()),
        (f.ln_value(2.0), -PI),
        (f.inverse(f.value(1.5)), 1.5),
        (f.coset_sum(16.0, 17.0)?, f.value(1.0)),
        (f.lattice_sum(17.0)?, 1.419_495_5),
        (f.weight_norm_squared(0.0, 17.0)?, 1.419_495_5),
        (f.roughness(17.0)?, 5.032_855_8),
        (f.h_roughness(17.0)?, 0.003_734_885),
        (f.integer_roughness(), 6.974_685e-6),
        (f.weight_norm_bounds(17.0)?.0, 1.408_931_6),
        (euclidean::lattice_sum(17.0, 2.0)?, 1.419_495_5),
        (euclidean::worst_case_rate(17.0, 0.5)?, 0.478_639_9),
        (euclidean::average_case_corollary(17.0, 1.0)?, 0.413_120_7),
        (lee::lattice_sum(17.0, 2.0)?, 1.313_036_8),
        (lee::lattice_sum_bound(17.0, 2.0)?, 1.313_037_2),
        (worst.rate(), 0.478_675_5),
        (WorstCase::new(worst.function(), 17.0, 0.5)?.correlation().powi(2), 0.478_675_5),
        (average.rate(), 0.616_725),
        (average.mu(), channel.mu(average.function().scale())?),
        (rates::optimal(Metric::EUCLIDEAN, 17.0, 0.5)?, 0.5),
        (rates::optimal_delta(Metric::EUCLIDEAN, 17.0, 0.125)?, 2.144_385),
        (rates::paper_delta(2.0, 17.0, 0.125)?, 1.935_517_6),
        (rates::posterior(&channel, 17.0)?, 0.696_991_7),
        (rates::mook_peikert(0.5)?, 0.5),
        (wilson_interval(3, 20)?.1, 0.360_418_9),
        (correlation(&[[1.0, 0.0], [0.0, 1.0]], &[0, 0])?, 0.5),
    ] {
        assert_near(found, expected);
    }
    let CorrelationBounds { arithmetic, geometric, .. } =
        f.correlation_bounds(&[0.2, 1.0], 2, 17.0)?;
    assert!(geometric <= arithmetic && arithmetic <= f.correlation(&[0.2, 1.0], 17.0)?);
    Ok(())
}

#[test]
fn weights_fall_with_the_rank() -> Result<(), Error> {
    assert_eq!([0, 1, 2, 3].map(|rank| step(0.25, rank)), [0, 1, -1, 2]);
    for weights in [
        Weights::optimal(Metric::LEE, 17.0, 1.0, &[0.25])?,
        Weights::paper(LpFunction::new(1.0, 2.0)?),
        Weights::posterior(&Channel::new(2.0, 2.0)?),
        Weights::mook_peikert(),
        Weights::wu_kuijper_udaya(17.0, 1.0)?,
        Weights::hard(),
        Weights::custom(3.0, |error| 1.0 / (1.0 + error * error))?,
    ] {
        let ranked: Vec<f64> = weights.ranked(0.0, 17.0, 0.01, 17)?;
        assert!(ranked[0] > 0.0 && ranked.is_sorted_by(|a, b| a >= b), "{weights:?}");
    }
    Ok(())
}

#[test]
fn seeded_noise() -> Result<(), Error> {
    let (channel, mut rng) = (Channel::new(2.0, 20.0)?, ChaCha8Rng::seed_from_u64(1));
    assert_near(channel.sample(&mut rng), -2.081_154_2);
    assert_eq!(channel.discrete().sample(&mut rng), 12.0);
    assert_eq!((channel.p(), channel.width(), channel.is_discrete()), (2.0, 20.0, false));
    assert_near(Channel::with_sigma(2.0, channel.sigma())?.width(), 20.0);
    assert_near(Channel::with_delta(2.0, channel.delta())?.width(), 20.0);
    assert_near(channel.ln_likelihood(0.0, 257.0)?, -(20.0_f64.ln()));
    for sampler in [random_error, random_integer_error] {
        assert_near(Metric::LEE.distance(&sampler(Metric::LEE, 17.0, 8, 9.0, &mut rng)?, 0), 9.0);
    }
    Ok(())
}
