//! Lists that were computed independently, by exhaustive search.

use lpdec_gs::{
    Algorithm, Code, Decoder, Entry, Interpolation, Metric, Outcome, Prime, Received, Simd, Target,
};
use serde_json::Value;

fn cases(text: &str, count: usize) -> Vec<Value> {
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), count);
    cases
}

fn integers(value: &Value) -> Vec<u64> {
    serde_json::from_value(value.clone()).unwrap()
}

fn code(case: &Value, simd: Simd) -> Code<Prime> {
    let field = Prime::new(case["q"].as_u64().unwrap()).unwrap().with_simd(simd);
    let code =
        Code::on_points(field, &integers(&case["points"]), case["k"].as_u64().unwrap() as usize);
    code.unwrap().with_twists(&integers(&case["twists"])).unwrap()
}

fn assert_list(
    outcome: &Outcome<u64>,
    case: &Value,
    key: &str,
    measure: fn(&Entry<u64>) -> Option<f64>,
) {
    let expected = case["list"].as_array().unwrap();
    assert!(outcome.is_complete(), "{case}");
    assert_eq!(outcome.list().len(), expected.len(), "{case}");
    for (entry, expected) in outcome.list().iter().zip(expected) {
        assert_eq!(entry.message(), integers(&expected["message"]), "{case}");
        assert!((measure(entry).unwrap() - expected[key].as_f64().unwrap()).abs() < 1e-6, "{case}");
    }
}

fn check_lists(cases: &[Value], simd: Simd, algorithm: Algorithm, interpolation: Interpolation) {
    for case in cases {
        let code = code(case, simd);
        let metric: Metric = case["metric"].as_str().unwrap().parse().unwrap();
        let receive = |y: &Value| {
            y.as_f64().map_or(Received::erased(), |y| Received::from_real(code.field(), y).unwrap())
        };
        let word: Vec<_> = case["received"].as_array().unwrap().iter().map(receive).collect();
        let radius = case["radius"].as_f64().unwrap();
        for rule in case["weights"].as_array().unwrap() {
            let builder = Decoder::builder(&code)
                .metric(metric)
                .rule(rule.as_str().unwrap().parse().unwrap());
            let builder = builder.outliers(case["outliers"].as_u64().unwrap() as usize);
            let decoder =
                builder.algorithm(algorithm).interpolation(interpolation).build().unwrap();
            let outcome = decoder.decode(&word, Target::Radius(radius));
            let outcome = outcome.unwrap_or_else(|error| panic!("{error}: {case}"));
            assert_list(&outcome, case, "distance", Entry::distance);
            assert!(outcome.certified_radius().unwrap() >= radius);
            assert!(!outcome.is_unique() || outcome.list().len() <= 1);
            if algorithm == Algorithm::GuruswamiSudan {
                assert!(outcome.cost().constraints() > 0 || outcome.list().is_empty());
                assert_eq!(decoder.cost(&word, Target::Radius(radius)).unwrap(), outcome.cost());
            }
        }
    }
}

fn all_lists() -> Vec<Value> {
    let plain = cases(include_str!("../vectors/lists.jsonl"), 150);
    [plain, cases(include_str!("../vectors/erasures_and_outliers.jsonl"), 60)].concat()
}

#[test]
fn lists_hold_on_each_instruction_set() {
    for simd in Simd::available() {
        check_lists(&all_lists(), simd, Algorithm::GuruswamiSudan, Interpolation::Fast);
    }
}

#[test]
fn lists_hold_with_iterative_interpolation() {
    let cases: Vec<Value> = all_lists().into_iter().step_by(4).collect();
    check_lists(&cases, Simd::detect(), Algorithm::GuruswamiSudan, Interpolation::Iterative);
}

#[test]
fn lists_hold_by_exhaustive_search() {
    let mut cases = all_lists();
    cases.retain(|case| case["q"].as_u64().unwrap().pow(case["k"].as_u64().unwrap() as u32) < 5000);
    check_lists(&cases, Simd::detect(), Algorithm::Exhaustive, Interpolation::Fast);
}

#[test]
fn soft_lists_hold_for_dense_and_sparse_weights() {
    for case in cases(include_str!("../vectors/soft.jsonl"), 20) {
        let decoder = Decoder::new(&code(&case, Simd::detect()), Metric::default());
        let dense: Vec<Vec<f64>> = serde_json::from_value(case["weights"].clone()).unwrap();
        let tolerance = case["tolerance"].as_f64().unwrap();
        let outcome = decoder.decode_soft_dense(&dense, tolerance).unwrap();
        assert_list(&outcome, &case, "correlation", Entry::correlation);

        let backwards =
            |row: &Vec<f64>| row.iter().enumerate().rev().map(|(x, &w)| (x as u64, w)).collect();
        let sparse: Vec<Vec<(u64, f64)>> = dense.iter().map(backwards).collect();
        assert_eq!(decoder.decode_soft(&sparse, tolerance).unwrap(), outcome);
    }
}
