//! Values that were computed independently of this crate.

use lpdec_weights::{AverageCase, Channel, LpFunction, Metric, WorstCase, rates};
use serde_json::Value;

use crate::assert_close;

fn cases(text: &str, count: usize) -> Vec<Value> {
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), count);
    cases
}

fn numbers<const N: usize>(case: &Value, keys: [&str; N]) -> [f64; N] {
    println!("{case}");
    keys.map(|key| case[key].as_f64().unwrap())
}

#[test]
fn lattice_sums_and_roughness() {
    for case in cases(include_str!("../vectors/lattice.jsonl"), 40) {
        let [p, q, scale, sum, roughness] = numbers(&case, ["p", "q", "scale", "sum", "roughness"]);
        let f = LpFunction::new(p, scale).unwrap();
        assert_close(f.lattice_sum(q).unwrap(), sum, 1e-9);
        assert_close(1.0 + f.roughness(q).unwrap(), 1.0 + roughness, 1e-9);
        if let Some(expected) = case["h_roughness"].as_f64() {
            assert_close(1.0 + f.h_roughness(q).unwrap(), 1.0 + expected, 1e-6);
        }
    }
}

#[test]
fn worst_case_rates_and_their_inverses() {
    for case in cases(include_str!("../vectors/worst_case_rates.jsonl"), 35) {
        let [p, q, delta, optimal] = numbers(&case, ["p", "q", "delta", "optimal"]);
        let metric = Metric::lp(p).unwrap();
        assert_close(rates::optimal(metric, q, delta).unwrap(), optimal, 2e-4);
        assert_close(rates::optimal_delta(metric, q, optimal).unwrap(), delta, 4e-4);
        if let Some(paper) = case["paper"].as_f64() {
            assert_close(WorstCase::best(p, q, delta).unwrap().rate(), paper, 1e-6);
            assert_close(rates::paper_delta(p, q, paper).unwrap(), delta, 2e-6);
        }
    }
}

#[test]
fn average_case_rates_and_their_inverses() {
    for case in cases(include_str!("../vectors/average_case_rates.jsonl"), 16) {
        let [p, q, width, paper, posterior] =
            numbers(&case, ["p", "q", "width", "paper", "posterior"]);
        let channel = Channel::new(p, width).unwrap();
        assert_close(AverageCase::best(&channel, q).unwrap().rate(), paper, 1e-6);
        assert_close(rates::posterior(&channel, q).unwrap(), posterior, 1e-4);
        assert_close(rates::paper_width(&channel, q, paper).unwrap(), width, 2e-6);
        assert_close(rates::posterior_width(&channel, q, posterior).unwrap(), width, 2e-4);
    }
}
