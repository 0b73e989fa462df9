//! The lattice, the syndromes and the choice among algorithms, on codes of real size.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use lpdec_gs::{
    Algorithm, AnyField, Channel, Code, Decoder, Error, Field, Interpolation, Metric, Prime,
    Received, Rule, Simd, Target, with_field,
};
use rand::RngExt;

use crate::common::{
    add_errors, code, exact, lp, messages, on_threads, plant, random_message, rng, twisted,
};

fn named<F: Field>(code: &Code<F>, metric: Metric, algorithm: Algorithm) -> Decoder<F> {
    Decoder::builder(code).metric(metric).algorithm(algorithm).build().unwrap()
}

fn prime(q: u64) -> Prime {
    Prime::new(q).unwrap()
}

#[test]
fn a_setting_of_interpolation_names_it() {
    let builder = || Decoder::builder(&code(17, 16, 3));
    let algorithm = |builder: lpdec_gs::Builder<Prime>| builder.build().unwrap().algorithm();
    assert_eq!(
        algorithm(builder().max_memory(1 << 30).max_nodes(1e6).outliers(1)),
        Algorithm::Auto
    );
    for builder in [
        builder().max_work(1e6),
        builder().rule(Rule::Optimal),
        builder().interpolation(Interpolation::Fast),
    ] {
        assert_eq!(algorithm(builder.clone()), Algorithm::GuruswamiSudan);
        assert_eq!(algorithm(builder.algorithm(Algorithm::Auto)), Algorithm::Auto);
    }
}

#[test]
fn each_region_gets_its_algorithm() {
    let rng = &mut rng(1);
    let cases = [
        (code(257, 256, 32), Metric::EUCLIDEAN, 2.3, Algorithm::Lattice),
        (code(257, 255, 223), Metric::HAMMING, 17.0 / 255.0, Algorithm::Syndrome),
        (code(257, 256, 64), Metric::HAMMING, 0.45, Algorithm::GuruswamiSudan),
        (code(257, 256, 100), Metric::EUCLIDEAN, 0.6, Algorithm::GuruswamiSudan),
        (code(3, 3, 2), Metric::HAMMING, 1.0, Algorithm::Exhaustive),
    ];
    for (code, metric, delta, algorithm) in cases {
        let (decoder, (message, word)) =
            (Decoder::new(&code, metric), plant(&code, metric, delta, rng));
        let outcome = decoder.decode(&word, Target::Delta(delta)).unwrap();
        assert!(outcome.is_complete() && messages(&outcome).contains(&message));
        assert_eq!(outcome.algorithm(), algorithm);
        assert_eq!(outcome.cost().work() > 0.0, algorithm == Algorithm::GuruswamiSudan);
        assert_eq!(decoder.plan(Some(Target::Delta(delta))).unwrap().algorithm(), Some(algorithm));
    }
}

#[test]
fn the_lattice_and_interpolation_agree_wherever_both_reach() {
    let rng = &mut rng(2);
    for (p, delta) in [(2.0, 2.0), (1.0, 1.3), (0.7, 0.4), (3.0, 2.2), (f64::INFINITY, 2.6)] {
        for code in [code(127, 126, 8), code(65537, 100, 6).with_point_twists().unwrap()] {
            let (message, mut word) = plant(&code, lp(p), delta * 0.8, rng);
            word[5] = Received::erased();
            word[9] = Received::exact(rng.random_range(0..127));
            let [lattice, gs] = [Algorithm::Lattice, Algorithm::GuruswamiSudan].map(|algorithm| {
                let decoder =
                    Decoder::builder(&code).metric(lp(p)).outliers(1).algorithm(algorithm);
                decoder.build().unwrap().decode(&word, Target::Delta(delta)).unwrap()
            });
            assert!(lattice.is_complete() && gs.is_complete() && messages(&gs).contains(&message));
            assert_eq!(lattice.list(), gs.list());
        }
    }
}

fn check_far<F: Field>(field: F) {
    let rng = &mut rng(3);
    let (q, code) = (field.modulus_f64(), twisted(field, 48, 6, rng));
    for metric in [Metric::EUCLIDEAN, Metric::LEE, Metric::INFINITY] {
        let delta = q.powf(0.5) / 4.0;
        let (message, word) = plant(&code, metric, delta, rng);
        let decoder = Decoder::new(&code, metric);
        for target in [Target::Delta(delta), Target::Nearest] {
            let outcome = decoder.decode(&word, target).unwrap();
            assert!(
                outcome.is_complete() && messages(&outcome) == [message.clone()],
                "{q} {metric}"
            );
        }
    }
    // Small points and twists put vectors of every length in the lattice.
    let plain = Code::new(code.field().clone(), 40, 5).unwrap();
    let (message, word) = plant(&plain, Metric::EUCLIDEAN, 0.5, rng);
    let lists = [Algorithm::Lattice, Algorithm::GuruswamiSudan, Algorithm::Auto].map(|algorithm| {
        messages(
            &named(&plain, Metric::EUCLIDEAN, algorithm).decode(&word, Target::Delta(1.2)).unwrap(),
        )
    });
    assert!(
        lists[0].contains(&message)
            && lists[0].len() > 1
            && lists.iter().all(|list| *list == lists[0])
    );

    let (message, word) = plant(&plain, Metric::HAMMING, 18.0 / 40.0, rng);
    for algorithm in [Algorithm::Syndrome, Algorithm::GuruswamiSudan, Algorithm::Auto] {
        let outcome = named(&plain, Metric::HAMMING, algorithm).decode(&word, Target::Radius(18.0));
        assert_eq!(messages(&outcome.unwrap()), std::slice::from_ref(&message));
    }
}

#[test]
fn every_width_of_field_decodes_under_every_algorithm() {
    for modulus in ["65537", "goldilocks", "2^64+13", "2^127-1", "2^255-19", "secp256k1", "2^521-1"]
    {
        with_field!(modulus.parse::<AnyField>().unwrap(), |field| check_far(field));
    }
}

#[test]
fn output_is_the_same_on_any_threads_and_instruction_set() {
    let outcomes = |simd: Simd, threads: usize| {
        let rng = &mut rng(4);
        let code = twisted(prime(127).with_simd(simd), 126, 14, rng);
        let words: Vec<_> = (0..3).map(|_| plant(&code, Metric::EUCLIDEAN, 5.0, rng).1).collect();
        let decoder = Decoder::new(&code, Metric::EUCLIDEAN);
        on_threads(threads, || {
            [Target::Delta(5.6), Target::Nearest].map(|target| decoder.decode_batch(&words, target))
        })
    };
    let first = outcomes(Simd::Portable, 1);
    assert!(first.iter().flatten().all(|outcome| outcome.as_ref().unwrap().is_complete()));
    Simd::available().into_iter().for_each(|simd| assert_eq!(outcomes(simd, 3), first));
}

#[test]
fn an_enormous_list_is_refused_with_a_radius_that_works() {
    let code = code((1 << 31) - 1, 64, 8);
    let decoder = Decoder::builder(&code).max_memory(32 << 20).build().unwrap();
    let (message, word) = plant(&code, Metric::EUCLIDEAN, 1.0, &mut rng(5));
    let radius = decoder.decode(&word, Target::Delta(1e6)).unwrap_err().reachable_radius().unwrap();
    let outcome = decoder.decode(&word, Target::Radius(radius)).unwrap();
    assert!(
        outcome.is_complete()
            && outcome.list().len() > 100
            && outcome.list()[0].message() == message
    );

    let best_effort =
        Decoder::builder(&code).max_memory(32 << 20).best_effort(true).build().unwrap();
    let outcome = best_effort.decode(&word, Target::Delta(1e6)).unwrap();
    assert!(!outcome.is_complete() && outcome.certified_radius() == Some(radius));
}

#[test]
fn the_lattice_reports_progress_and_can_be_cancelled() {
    let code = twisted(prime(257), 128, 16, &mut rng(6));
    let (word, calls) =
        (plant(&code, Metric::EUCLIDEAN, 5.0, &mut rng(6)).1, Arc::new(AtomicUsize::new(0)));
    let (counter, decoder) =
        (Arc::clone(&calls), || named(&code, Metric::EUCLIDEAN, Algorithm::Lattice));
    let watched = decoder().with_progress(move |progress| {
        counter.fetch_add(1, Ordering::Relaxed);
        progress.algorithm() == Algorithm::Lattice && (0.0..=1.0).contains(&progress.fraction())
    });
    assert!(watched.decode(&word, Target::Delta(8.5)).unwrap().is_complete());
    assert!(calls.load(Ordering::Relaxed) > 10);
    // While the bases are reduced, and while they are enumerated.
    for stopping in [
        decoder().with_progress(|progress| progress.fraction() == 0.0),
        watched.with_progress(|progress| progress.fraction() == 0.0),
    ] {
        assert_eq!(stopping.decode(&word, Target::Delta(8.5)), Err(Error::Cancelled));
    }
}

#[test]
fn pure_noise_claims_nothing() {
    let (code, rng) = (code(257, 128, 24).with_point_twists().unwrap(), &mut rng(7));
    let word = exact(&(0..128).map(|_| rng.random_range(0..257)).collect::<Vec<u64>>());
    let builder = Decoder::builder(&code).algorithm(Algorithm::Auto).max_work(1e5).max_nodes(3e7);
    let outcome = builder.build().unwrap().decode(&word, Target::Nearest).unwrap();
    assert!(
        !outcome.is_complete()
            && outcome.list().is_empty()
            && outcome.certified_radius() > Some(10.0)
    );
}

#[test]
fn rounding_errors_at_a_high_rate_are_found_and_proven_without_interpolation() {
    let rng = &mut rng(8);
    for (k, sigma) in [(224, 0.28), (128, 0.55)] {
        let (code, channel) = (
            code(257, 256, k).with_point_twists().unwrap(),
            Channel::with_sigma(2.0, sigma).unwrap(),
        );
        let builder =
            Decoder::builder(&code).algorithm(Algorithm::Auto).max_work(1e4).max_nodes(1e6);
        let (decoder, mut proven) = (builder.build().unwrap(), 0);
        for target in [Target::Nearest, Target::Channel(channel)].repeat(15) {
            let (message, errors) =
                (random_message(&code, rng), Vec::from_iter((0..256).map(|_| channel.sample(rng))));
            let word = add_errors(code.field(), &code.encode(&message).unwrap(), &errors);
            let outcome = decoder.decode(&word, target).unwrap();
            assert_eq!(outcome.list()[0].message(), message);
            proven += usize::from(outcome.is_complete() && outcome.cost().work() == 0.0);
        }
        assert!(proven >= 27, "{proven}");
    }
}

#[test]
fn a_systematic_code_gives_its_own_messages_and_exact_errors() {
    let code = Code::from_generator(prime(929), 9, 5, 3, 1).unwrap();
    let mut word = exact(&[5, 17, 0, 3, 902, 278, 813, 1, 407]);
    for algorithm in [Algorithm::Auto, Algorithm::GuruswamiSudan, Algorithm::Syndrome] {
        let decoder = named(&code, Metric::HAMMING, algorithm);
        let outcome = decoder.decode(&word, Target::Nearest).unwrap();
        assert_eq!((messages(&outcome), outcome.redundancy()), (vec![vec![5, 17, 400, 3, 902]], 4));
        assert_eq!(decoder.error_positions(&word, &outcome.list()[0]), [2, 7]);
        assert_eq!(decoder.error_values(&word, &outcome.list()[0])[2], Some((-400).into()));
    }
    word[5..].fill(Received::erased());
    assert_eq!(
        Decoder::new(&code, Metric::HAMMING).decode(&word, Target::Nearest).unwrap().redundancy(),
        0
    );
}

#[test]
fn outcomes_iterate_and_plans_display() {
    let decoder = Decoder::new(&code(17, 16, 3), Metric::EUCLIDEAN);
    let outcome = decoder.decode(&exact(&[0; 16]), Target::Delta(1.0)).unwrap();
    assert!(outcome.iter().map(|entry| entry.message()[0]).eq([0, 1, 16]));
    #[cfg(feature = "serde")]
    {
        let json = serde_json::to_value(&outcome).unwrap();
        assert_eq!((&json["complete"], &json["list"][1]["distance"]), (&true.into(), &4.0.into()));
        assert_eq!(serde_json::from_value::<lpdec_gs::Outcome<u64>>(json).unwrap(), outcome);
        let wide =
            lpdec_gs::Prime256::new(&((lpdec_field::BigUint::from(1_u8) << 127) - 1_u8)).unwrap();
        let minus_one = lpdec_gs::Field::neg(&wide, lpdec_gs::Field::one(&wide));
        let text = serde_json::to_string(&minus_one).unwrap();
        assert_eq!(text, format!("\"{}\"", i128::MAX - 1));
        assert_eq!(serde_json::from_str(&text).ok(), Some(minus_one));
        assert_ne!(serde_json::from_str("\"-1\"").ok(), Some(minus_one));
    }
    assert_eq!(outcome.into_iter().len(), 3);
    let plan = decoder.plan(Some(Target::Delta(1.0))).unwrap().to_string();
    assert!(
        plan.lines()
            .any(|line| line.starts_with("radius asked about") && line.ends_with("4 (delta 1)")),
        "{plan}"
    );
}

#[test]
fn interpolation_gets_its_turn_before_a_long_reduction() {
    let rng = &mut rng(11);
    let code = twisted(prime((1 << 31) - 1), 256, 128, rng);
    let (message, word) = plant(&code, Metric::EUCLIDEAN, 0.45, rng);
    let outcome = Decoder::new(&code, Metric::EUCLIDEAN).decode(&word, Target::Nearest).unwrap();
    assert!(outcome.is_complete() && messages(&outcome) == [message]);
    assert_eq!(outcome.algorithm(), Algorithm::GuruswamiSudan);
}

#[test]
fn the_estimate_of_memory_foresees_reencoding() {
    // This interpolation has a peak of 143 MiB.
    let decoder = named(&code(257, 256, 224), Metric::HAMMING, Algorithm::GuruswamiSudan);
    let memory = decoder.cost(&exact(&[0; 256]), Target::Radius(17.0)).unwrap().memory();
    assert!((143 << 20..4 * (143 << 20)).contains(&memory), "{memory}");
}
