//! One limit for all algorithms, the advice on it, and when the search stops short of it.

use std::sync::{Arc, Mutex};

use lpdec_gs::{Algorithm, Builder, Channel, Code, Decoder, Metric, Prime, Progress, Target};
use rand::RngExt;

use crate::common::{add_errors, code, exact, lp, messages, plant, random_message, rng, twisted};

#[test]
fn an_effort_sets_both_limits_and_each_can_be_overridden() {
    let builder = || Decoder::builder(&code(257, 256, 32));
    let limits = |builder: Builder<Prime>, target: Target| {
        let decoder = builder.build().unwrap();
        assert_eq!(decoder.algorithm(), Algorithm::Auto);
        (decoder.max_work(target), decoder.max_nodes(target))
    };
    for target in [Target::Nearest, Target::Delta(1.0)] {
        let [low, high] = [0.1, 10.0].map(|effort| limits(builder().effort(effort), target));
        assert!((50.0..300.0).contains(&(high.0 / low.0)) && (high.1 / low.1).round() == 100.0);
        assert_eq!(limits(builder().effort(0.1).max_work(5e3), target), (5e3, low.1));
        assert_eq!(limits(builder().effort(0.1).max_nodes(7e3), target), (low.0, 7e3));
    }
    for effort in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let error = builder().effort(effort).build().unwrap_err().to_string();
        assert!(error.starts_with(&format!("the effort is {effort:?}")), "{error}");
    }
}

#[test]
fn the_effort_that_a_refusal_names_reaches_the_radius() {
    let rng = &mut rng(1);
    let cases = [
        (twisted(Prime::new(257).unwrap(), 128, 16, rng), Metric::EUCLIDEAN, 7.0),
        (code(257, 256, 64), Metric::HAMMING, 123.0 / 256.0),
        (code(257, 255, 223), Metric::HAMMING, 18.0 / 255.0),
    ];
    for (code, metric, delta) in cases {
        let (message, word) = plant(&code, metric, delta, rng);
        let decode = |effort: f64| {
            let decoder = Decoder::builder(&code).metric(metric).effort(effort).build().unwrap();
            decoder.decode(&word, Target::Delta(delta))
        };
        let refusal = decode(1e-3).unwrap_err().to_string();
        let (_, rest) = refusal.split_once("an effort of ").expect(&refusal);
        let outcome = decode(rest.split(' ').next().unwrap().parse().unwrap()).unwrap();
        assert!(outcome.is_complete() && messages(&outcome).contains(&message));
    }
    let weights: Vec<_> = (0..60).map(|i| vec![(i, 1.0), (i + 1, 0.7)]).collect();
    let decode = |effort| {
        Decoder::builder(&code(61, 60, 9)).effort(effort).build()?.decode_soft(&weights, 0.02)
    };
    let refusal = decode(1e-4).unwrap_err().to_string();
    let (_, rest) = refusal.split_once("an effort of ").expect(&refusal);
    assert!(decode(rest.split(' ').next().unwrap().parse().unwrap()).unwrap().is_complete());
}

#[test]
fn following_the_advice_finds_a_codeword_and_proves_it() {
    let rng = &mut rng(2);
    let cases = [
        (twisted(Prime::new(257).unwrap(), 128, 16, rng), Metric::EUCLIDEAN, 7.0),
        (code(257, 256, 64), Metric::HAMMING, 123.0 / 256.0),
    ];
    for (code, metric, delta) in cases {
        let (message, word) = plant(&code, metric, delta, rng);
        let decoder =
            |effort| Decoder::builder(&code).metric(metric).effort(effort).build().unwrap();
        let decode = |effort| decoder(effort).with_advice().decode(&word, Target::Nearest).unwrap();
        assert_eq!(decoder(1e-3).decode(&word, Target::Nearest).unwrap().advice(), None);
        let mut outcome = decode(1e-3);
        assert!(!outcome.is_complete());
        while let Some(advice) = outcome.advice() {
            assert_eq!(advice.radius().is_some(), outcome.list().is_empty());
            outcome = decode(advice.effort());
            let promised = advice.radius().map_or(f64::INFINITY, |radius| 0.9 * radius);
            assert!(
                outcome.is_complete() || outcome.certified_radius() > Some(promised),
                "{advice:?}"
            );
        }
        assert!(outcome.is_complete() && messages(&outcome) == [message]);
    }
}

#[test]
fn a_codeword_that_is_no_luck_and_cannot_be_proven_ends_the_search() {
    let (code, channel) =
        (code(257, 256, 128).with_point_twists().unwrap(), Channel::with_sigma(2.0, 0.6).unwrap());
    let (decoder, rng, mut unproven) = (Decoder::new(&code, Metric::EUCLIDEAN), &mut rng(3), 0);
    for target in [Target::Nearest, Target::Channel(channel)].repeat(4) {
        let message = random_message(&code, rng);
        let errors: Vec<f64> = (0..256).map(|_| channel.sample(rng)).collect();
        let word = add_errors(code.field(), &code.encode(&message).unwrap(), &errors);
        let outcome = decoder.decode(&word, target).unwrap();
        assert!(outcome.list()[0].message() == message && outcome.log2_chance() < Some(-500.0));
        // The limits would let interpolation certify 8.42.
        assert!(
            outcome.cost().work() == 0.0 && outcome.certified_radius() > Some(8.42)
                || outcome.is_complete()
        );
        unproven += usize::from(!outcome.is_complete());
    }
    assert!(unproven >= 2, "{unproven}");
}

#[test]
fn a_quote_that_is_far_too_low_gives_way_to_the_next() {
    // Small points and twists put many short vectors in the lattice. A factor on both leaves
    // the code as it is, and hides them from the model.
    let points: Vec<u64> = (1..=60).map(|x| x * 32_345_678_901_234_567).collect();
    let code = Code::on_points(Prime::new((1 << 61) - 1).unwrap(), &points, 3).unwrap();
    let code = code.with_twists(&points).unwrap();
    let (message, word) = plant(&code, lp(0.5), 0.75, &mut rng(4));
    let steps = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&steps);
    let decoder = Decoder::new(&code, lp(0.5)).with_progress(move |progress: &Progress| {
        log.lock().unwrap().push(progress.algorithm());
        true
    });
    let outcome = decoder.decode(&word, Target::Radius(3000.0)).unwrap();
    assert!(outcome.is_complete() && messages(&outcome).contains(&message));
    assert!(steps.lock().unwrap().contains(&Algorithm::Lattice));
    assert_eq!(outcome.algorithm(), Algorithm::InformationSets);
}

#[test]
fn a_dense_lattice_gets_blocks_that_suit_it() {
    let code = code((1 << 61) - 1, 60, 3).with_point_twists().unwrap();
    let (message, word) = plant(&code, Metric::LEE, 100.0, &mut rng(4));
    let builder = Decoder::builder(&code).metric(Metric::LEE).algorithm(Algorithm::Lattice);
    let outcome =
        builder.effort(0.01).build().unwrap().decode(&word, Target::Delta(100.0)).unwrap();
    assert!(outcome.is_complete() && messages(&outcome).contains(&message));
}

#[test]
fn auto_finds_what_any_one_algorithm_finds() {
    let rng = &mut rng(5);
    // The lattice, where its proofs cover little.
    let (heavy, channel) =
        (code(257, 60, 30).with_point_twists().unwrap(), Channel::with_sigma(0.5, 1.0).unwrap());
    let message = random_message(&heavy, rng);
    let errors: Vec<f64> = (0..60).map(|_| rng.random_range(-1.7..1.7)).collect();
    let word = add_errors(heavy.field(), &heavy.encode(&message).unwrap(), &errors);
    let decoder = Decoder::builder(&heavy).effort(0.02).build().unwrap();
    assert_eq!(
        decoder.decode(&word, Target::Channel(channel)).unwrap().list()[0].message(),
        message
    );
    // Syndromes, past the reach of interpolation.
    let short = code(65537, 6, 3);
    let row = |(i, &sent): (usize, &u64)| {
        let likelihoods = if i % 2 == 0 { [0.5, 0.3, 0.2] } else { [0.2, 0.3, 0.5] };
        [sent, rng.random_range(0..65537), rng.random_range(0..65537)]
            .into_iter()
            .zip(likelihoods)
            .collect()
    };
    let rows: Vec<Vec<_>> = short.encode(&[1, 2, 3]).unwrap().iter().enumerate().map(row).collect();
    let outcome = Decoder::new(&short, Metric::default()).decode_likelihoods(&rows).unwrap();
    assert!(outcome.list()[0].message() == [1, 2, 3] && outcome.cost().work() < 1e6, "{outcome:?}");
    // The same in the Hamming metric, where 5 of 12 symbols are right and k = 3.
    let word = exact(&[6, 17, 34, 57, 86, 9000, 171, 5555, 31, 40404, 777, 12321]);
    let outcome =
        Decoder::new(&code(65537, 12, 3), Metric::HAMMING).decode(&word, Target::Nearest).unwrap();
    assert!(outcome.is_complete() && messages(&outcome) == [[1, 2, 3]]);
}
