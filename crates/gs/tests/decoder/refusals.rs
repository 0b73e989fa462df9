//! Bad input, absurd parameters, and radii that are out of reach.

use lpdec_gs::{
    Algorithm, Channel, Code, Decoder, Error, Metric, Prime, Received, Rule, Target, Weights,
};
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{code, exact, lp, plant, rng, seeded};

#[test]
fn a_bad_code_or_metric_is_a_typed_error_that_names_the_cause() {
    use lpdec_grs::Error as Grs;
    let field = Prime::new(7).unwrap();
    let refusal = |result: Result<Code<Prime>, Grs>| Error::from(result.unwrap_err());
    let composite = Error::from(Prime::new(15).unwrap_err());
    assert!(
        matches!(composite, Error::Field(_)) && composite.to_string().contains("15 is not prime")
    );
    assert!(matches!(refusal(Code::on_points(field, &[1, 2, 8], 2)), Error::Code(Grs::Field(_))));
    assert!(matches!(
        refusal(code(7, 2, 1).with_twists(&[1, 7])),
        Error::Code(Grs::ZeroTwist { index: 1, .. })
    ));
    assert!(matches!(refusal(Code::new(field, 4, 5)), Error::Code(Grs::Dimension { .. })));
    assert!(matches!(refusal(Code::new(field, 8, 2)), Error::Code(Grs::LengthAboveModulus { .. })));
    for p in [0.0, -1.0, f64::NAN] {
        assert!(Error::from(Metric::lp(p).unwrap_err()).to_string().contains("the exponent p is"));
    }
}

#[test]
fn a_bad_request_is_a_typed_error_that_names_the_cause() {
    let (builder, word) = (|| Decoder::builder(&code(17, 8, 2)), exact(&[0; 8]));
    let refusal =
        |builder: lpdec_gs::Builder<Prime>, word: &[Received<u64>], target, text: &str| {
            let error =
                builder.build().and_then(|decoder| decoder.decode(word, target)).unwrap_err();
            assert!(error.to_string().contains(text) && !error.is_limit(), "{error}");
            error
        };
    let (nearest, channel) = (Target::Nearest, Channel::new(2.0, 1.0).unwrap());
    let short = refusal(builder(), &word[1..], nearest, "7 coordinates");
    assert!(matches!(short, Error::WordLength { expected: 8, found: 7, .. }));
    let negative = refusal(builder(), &word, Target::Radius(-1.0), "the radius is -1.0");
    assert!(matches!(negative, Error::OutOfRange { .. }));
    let paper = refusal(builder().metric(lp(3.0)).rule(Rule::Paper), &word, nearest, "p ≤ 2");
    assert!(matches!(paper, Error::NotApplicable { .. }));
    refusal(builder(), &word, Target::Delta(f64::NAN), "delta is NaN");
    refusal(builder().rule(Rule::Posterior), &word, nearest, "needs a channel");
    refusal(builder().scale(2.0), &word, nearest, "only the paper weights");
    refusal(builder().rule(Rule::Paper).alpha(1.0), &word, nearest, "alpha is 1.0");
    refusal(builder().max_work(f64::NAN), &word, nearest, "the limit on work");
    refusal(builder().outliers(1), &word, Target::Channel(channel), "outliers");
    refusal(builder().metric(lp(1e-9)), &word, nearest, "64-bit float");
    refusal(
        builder().weights(Weights::custom(1.0, |e| e).unwrap()),
        &word,
        Target::Radius(1.0),
        "custom weight",
    );
    refusal(builder(), &[Received::new(0, 0.6); 8], nearest, "coordinate 1: the offset is 0.6");
    refusal(
        builder().metric(Metric::HAMMING),
        &[Received::new(0, 0.5); 8],
        nearest,
        "only integers",
    );
    refusal(
        builder(),
        &[Received::new(0, 0.5); 8],
        Target::Channel(channel.discrete()),
        "only integers",
    );
}

#[test]
fn a_refusal_names_what_would_work() {
    let advice = |builder: lpdec_gs::Builder<Prime>, word: &[Received<u64>], delta: f64| {
        let decoder = builder.algorithm(Algorithm::GuruswamiSudan).build().unwrap();
        let error = decoder.decode(word, Target::Delta(delta)).unwrap_err();
        assert!(error.is_limit());
        decoder.cost(word, Target::Radius(error.reachable_radius().unwrap())).unwrap();
        error.to_string()
    };
    let builder = || Decoder::builder(&code(257, 256, 32));
    let (_, word) = plant(&code(257, 256, 32), Metric::EUCLIDEAN, 1.0, &mut rng(8));
    assert!(advice(builder(), &word, 1e300).contains("(delta 2.1"));
    assert!(
        advice(builder().rule(Rule::Paper), &word, 2.05)
            .contains("the optimal weights would reach it")
    );
    assert!(advice(builder().max_work(1e6), &word, 1.6).contains("need about 16"));
    assert!(advice(builder().max_memory(4 << 20), &word, 2.0).contains("4 MiB on memory"));
    let high_rate =
        Decoder::builder(&code(257, 256, 200).with_point_twists().unwrap()).metric(Metric::LEE);
    assert!(
        advice(high_rate, &exact(&[0; 256]), 0.2)
            .contains("the roth-siegel algorithm would reach it")
    );
}

#[test]
fn the_radius_that_works_for_constants_leaves_room_for_their_list() {
    let decoder = Decoder::builder(&code(u64::MAX - 58, 3, 1)).max_memory(1 << 20).build().unwrap();
    let word = exact(&[1, 2, 3]);
    let radius = decoder.decode(&word, Target::Delta(1e6)).unwrap_err().reachable_radius().unwrap();
    assert!(decoder.decode(&word, Target::Radius(radius)).unwrap().list().len() > 1000);
}

#[test]
fn exhaustive_search_states_its_limit() {
    let exhaustive = |k: usize| Decoder::builder(&code(257, 8, k)).algorithm(Algorithm::Exhaustive);
    let error = exhaustive(3).build().unwrap_err();
    assert!(error.is_limit() && error.to_string().contains("16777216"), "{error}");
    assert!(matches!(exhaustive(2).max_work(1e5).build(), Err(Error::WorkLimit { .. })));
    let small = exhaustive(2).max_memory(1 << 20).build().unwrap();
    assert!(matches!(
        small.decode(&exact(&[0; 8]), Target::Radius(1e9)),
        Err(Error::MemoryLimit { .. })
    ));
}

const OTHERS: [Algorithm; 7] = [
    Algorithm::InformationSets,
    Algorithm::RothSiegel,
    Algorithm::Exhaustive,
    Algorithm::Lattice,
    Algorithm::Syndrome,
    Algorithm::Auto,
    Algorithm::Auto,
];

fn number() -> impl Strategy<Value = f64> + Clone {
    let odd = [
        0.0,
        -0.0,
        -1.0,
        5e-324,
        1e-300,
        1e-9,
        0.01,
        0.5,
        1.0,
        2.0,
        1e3,
        1e9,
        1e99,
        1e300,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    prop_oneof![select(odd.to_vec()), 0.0..3.0, 0.0..1.0]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn arbitrary_parameters_get_an_answer_or_an_error(
        (q, n, k) in (select(vec![2, 3, 7, 13, 65537, u64::MAX - 58]), 1..9_usize, 1..5_usize),
        (p, size, extra) in (number(), number(), number()),
        (rule, algorithm, kind) in (0..14_usize, 0..10_usize, 0..6_usize),
        (outliers, best_effort) in (select(vec![0, 0, 0, 0, 1, 2, usize::MAX]), any::<bool>()),
        (work, memory) in (select(vec![1e-9, 10.0, 1e4, 1e4, 1e4]), select(vec![1, 1 << 30, 1 << 30, u64::MAX])),
        values in prop::collection::vec(prop_oneof![-9.0..9.0, select(vec![0.0, 0.5, 1e-320, 1e300])], 8),
        integers: bool,
    ) {
        let n = n.min(q as usize);
        let metric = Metric::lp(p).unwrap_or(Metric::HAMMING);
        let mut builder = Decoder::builder(&code(q, n, k.min(n)).with_roth_siegel_twists()).metric(metric);
        builder = builder.outliers(outliers).best_effort(best_effort).max_work(work).max_memory(memory).max_nodes(work * 100.0);
        builder = match rule {
            0 => builder.rule(Rule::Paper).scale(extra),
            1 => builder.rule(Rule::Paper).alpha(extra),
            2 => builder.weights(Weights::custom(3.0, move |e| extra * e.cos().abs()).unwrap()),
            3..9 => builder.rule([Rule::Paper, Rule::Optimal, Rule::Posterior, Rule::MookPeikert, Rule::WuKuijperUdaya, Rule::Hard][rule - 3]),
            _ => builder,
        };
        let algorithm = *OTHERS.get(algorithm).unwrap_or(&Algorithm::GuruswamiSudan);
        let Ok(decoder) = builder.algorithm(algorithm).build() else { return Ok(()) };
        let values: Vec<f64> = values[..n].iter().map(|&y: &f64| if integers { y.round() } else { y }).collect();
        let target = match (kind, Channel::new(p, size)) {
            (0, _) => Target::Radius(size),
            (1, _) => Target::Delta(size),
            (2 | 3, Ok(channel)) => Target::Channel(if integers { channel.discrete() } else { channel }),
            _ => Target::Nearest,
        };
        let weights: Vec<_> = values.iter().map(|y| vec![(y.abs() as u64, extra), (y.abs() as u64 / 2 + 1, p)]).collect();
        for result in [decoder.decode(&decoder.receive(&values).unwrap(), target), decoder.decode_soft(&weights, size), decoder.decode_likelihoods(&weights)] {
            match result {
                Ok(outcome) => {
                    prop_assert!(outcome.cost().work() <= work && outcome.cost().memory() <= memory);
                    prop_assert!(outcome.certified_radius().is_none_or(|radius| radius >= 0.0 && radius.is_finite()));
                    let has_radius = outcome.radius().is_some();
                    prop_assert!(outcome.is_complete() || best_effort || !has_radius);
                }
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
        if kind == 0 && let Ok(plan) = decoder.plan(Some(target)) {
            prop_assert!(plan.largest_radius().is_none_or(f64::is_finite));
        }
    }
}
