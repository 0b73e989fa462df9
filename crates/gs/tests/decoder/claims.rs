//! Words at the edges: where floats run out, where a claim could say too much, and easy ones.

use lpdec_gs::{
    Algorithm, Channel, Code, Decoder, Error, Field, Metric, Outcome, Prime, Prime256, Received,
    Rule, Target,
};
use rand::RngExt;

use crate::common::{add_errors, code, exact, lp, messages, on_threads, random_message, rng};

const GOLDILOCKS: u64 = u64::MAX - (1 << 32) + 2;

fn decode<F: Field>(
    code: &Code<F>,
    metric: Metric,
    algorithm: Algorithm,
    values: &[f64],
    target: Target,
) -> Outcome<F::Element> {
    let decoder = Decoder::builder(code).metric(metric).algorithm(algorithm).build().unwrap();
    decoder.decode(&decoder.receive(values).unwrap(), target).unwrap()
}

fn gaussian(sigma: f64) -> Target {
    Target::Channel(Channel::with_sigma(2.0, sigma).unwrap())
}

#[test]
fn an_exponent_too_small_for_floats_is_refused_and_the_least_one_is_right() {
    for p in [1e-8, 1e-20] {
        let error = Decoder::new(&code(17, 5, 2), lp(p))
            .decode(&exact(&[0, 0, 0, 0, 2]), Target::Radius(2.0));
        assert!(error.unwrap_err().to_string().contains("at least 1e-5"));
    }
    for algorithm in [Algorithm::Auto, Algorithm::GuruswamiSudan, Algorithm::Lattice] {
        let list = |last: f64| {
            decode(
                &code(17, 5, 2),
                lp(1e-5),
                algorithm,
                &[0.0, 0.0, 0.0, 0.0, last],
                Target::Radius(2.0),
            )
        };
        assert!((list(2.0).list()[0].distance().unwrap() - 2.0).abs() < 1e-10);
        assert!(list(5.0).is_complete() && list(5.0).list().is_empty());
    }
}

#[test]
fn a_certified_radius_ends_where_the_list_does() {
    for algorithm in [Algorithm::Auto, Algorithm::GuruswamiSudan] {
        let outcome =
            decode(&code(17, 5, 1), Metric::EUCLIDEAN, algorithm, &[0.4; 5], Target::Radius(1.0));
        assert_eq!((messages(&outcome), outcome.certified_radius()), (vec![vec![0]], Some(1.0)));
    }
    let (code, word) =
        (code(17, 8, 2).with_roth_siegel_twists(), [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    let outcome = decode(&code, Metric::LEE, Algorithm::RothSiegel, &word, Target::Radius(0.0));
    assert_eq!((outcome.list().len(), outcome.certified_radius()), (0, Some(0.0)));
}

#[test]
fn far_codewords_tie_only_if_they_are_equally_far() {
    let nearest = |metric: Metric, values: &[f64]| {
        let builder = Decoder::builder(&code(GOLDILOCKS, values.len(), 1)).metric(metric);
        let decoder =
            builder.algorithm(Algorithm::Auto).max_work(300.0).max_nodes(1e6).build().unwrap();
        messages(&decoder.decode(&decoder.receive(values).unwrap(), Target::Nearest).unwrap())
    };
    assert_eq!(nearest(Metric::LEE, &[0.0, 0.0, 1e18]), [[0]]);
    assert_eq!(nearest(Metric::LEE, &[0.0, 1.0, 1e18, -1e18]), [[0], [1]]);
    assert_eq!(nearest(Metric::EUCLIDEAN, &[0.0, 0.0, 3.0, 2e18, -2e18]), [[1]]);
    assert_eq!(nearest(Metric::INFINITY, &[0.0, 0.0, 0.0, 2e18, -2e18]), [[0]]);
    assert_eq!(nearest(lp(0.5), &[0.0, 0.0, 0.25, 2e18]), [[0]]);
}

#[test]
fn likelihoods_are_ranked_however_little_they_differ() {
    for (p, sigma) in [(2.0, 7.0), (2.0, 1e9), (1.0, 1e30)] {
        let channel = Target::Channel(Channel::with_sigma(p, sigma).unwrap());
        let outcome = decode(&code(5, 5, 1), lp(p), Algorithm::Exhaustive, &[3.0; 5], channel);
        assert!(outcome.is_complete() && messages(&outcome) == [[3]], "{p} {sigma}");
    }
    // No closed form keeps these apart, so nothing is claimed.
    let flat = Target::Channel(Channel::with_sigma(1.5, 1e9).unwrap());
    assert!(!decode(&code(5, 5, 1), lp(1.5), Algorithm::Exhaustive, &[3.0; 5], flat).is_complete());
}

#[test]
fn the_narrowest_noise_is_proven_over_a_wide_field() {
    let field = Prime256::new(&"bn254".parse::<lpdec_gs::AnyField>().unwrap().modulus()).unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::GuruswamiSudan] {
        let outcome = decode(
            &Code::new(field, 5, 2).unwrap(),
            Metric::EUCLIDEAN,
            algorithm,
            &[0.0; 5],
            gaussian(1e-80),
        );
        assert!(outcome.is_complete() && messages(&outcome) == [[field.zero(); 2]]);
    }
}

#[test]
fn small_multiplicities_of_the_paper_pass_where_large_ones_do_not() {
    let code =
        Code::on_points(Prime::new(11).unwrap(), &[0, 10, 2, 4, 3, 6, 9, 1, 5, 8], 2).unwrap();
    let decoder = Decoder::builder(&code).metric(lp(1.5)).rule(Rule::Paper).build().unwrap();
    let word = decoder
        .receive(&[5.391, 10.559, 8.106, 8.434, 2.1, 8.274, 4.623, 9.981, 1.736, 8.906])
        .unwrap();
    let outcome = decoder.decode(&word, Target::Radius(7.589)).unwrap();
    assert!(
        outcome.is_complete() && outcome.list().len() == 4 && outcome.cost().constraints() < 1000
    );
}

#[test]
fn easy_words_are_proven() {
    let proven = |code: Code<Prime>, values: &[f64], target: Target| {
        let outcome = decode(&code, Metric::EUCLIDEAN, Algorithm::Auto, values, target);
        assert!(outcome.is_complete(), "{values:?}");
        outcome
    };
    let scattered = [0, 3, 6, 9, 1, 7, 12, 4, 15, 2, 8, 11, 5, 14, 10, 13].map(f64::from);
    let distance =
        proven(code(17, 16, 3), &scattered, Target::Nearest).list()[0].distance().unwrap();
    assert!((distance - 11.62).abs() < 0.005);
    assert_eq!(messages(&proven(code(5, 5, 2), &[0.0; 5], gaussian(2.0))), [[0, 0]]);
    assert_eq!(proven(code(2, 2, 2), &[0.0; 2], Target::Radius(1.0)).list().len(), 3);
    assert_eq!(proven(code(7, 3, 3), &[0.5; 3], Target::Nearest).best().len(), 8);
    let one_off = [&[0.6], &[0.0; 63][..]].concat();
    assert_eq!(messages(&proven(code(257, 64, 63), &one_off, Target::Nearest)), [[0; 63]]);
}

#[test]
fn wide_noise_on_a_small_dimension_is_proven() {
    let (code, rng) = (code((1 << 31) - 1, 64, 2).with_point_twists().unwrap(), &mut rng(3));
    let (channel, decoder) =
        (Channel::with_sigma(2.0, 1000.0).unwrap(), Decoder::new(&code, Metric::EUCLIDEAN));
    let errors: Vec<f64> = (0..64).map(|_| channel.sample(rng)).collect();
    let word =
        add_errors(code.field(), &code.encode(&random_message(&code, rng)).unwrap(), &errors);
    for target in [Target::Nearest, Target::Channel(channel)] {
        let outcome = decoder.decode(&word, target).unwrap();
        assert!(outcome.is_complete() && outcome.algorithm() == Algorithm::Lattice);
        assert!(outcome.list()[0].distance().unwrap() <= Metric::EUCLIDEAN.distance(&errors, 0));
    }
}

#[test]
fn every_table_can_be_built_by_many_threads_at_once() {
    let rng = &mut rng(4);
    let cases = [
        (code(65537, 8192, 4000).with_roth_siegel_twists(), Metric::LEE, Target::Radius(4000.0)),
        (code(65537, 3000, 1000), Metric::HAMMING, Target::Radius(1020.0)),
        (code(257, 120, 12), Metric::EUCLIDEAN, Target::Delta(3.0)),
    ];
    for (code, metric, target) in cases {
        let q = code.field().modulus_u64().unwrap();
        let word =
            |_| (0..code.length()).map(|_| Received::exact(rng.random_range(0..q))).collect();
        let words: Vec<Vec<_>> = (0..16).map(word).collect();
        let outcomes = on_threads(16, || Decoder::new(&code, metric).decode_batch(&words, target));
        assert!(
            outcomes.into_iter().all(|outcome: Result<_, Error>| outcome.unwrap().is_complete())
        );
    }
}
