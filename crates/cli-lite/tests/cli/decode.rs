use serde_json::{Value, json};

use crate::{command, lpdec, run, workspace};

/// The cases of a file of answers that were found by exhaustive search.
fn vectors(name: &str) -> Vec<Value> {
    let text =
        std::fs::read_to_string(workspace().join("crates/gs/tests/vectors").join(name)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn code_flags(case: &Value) -> String {
    format!(
        "-q {} -k {} --points {} --twists {} --json",
        case["q"], case["k"], case["points"], case["twists"]
    )
}

#[track_caller]
fn assert_list(answer: &Value, case: &Value, figure: &str) {
    let (found, expected) = (answer["list"].as_array().unwrap(), case["list"].as_array().unwrap());
    assert!(answer["complete"] == true && found.len() == expected.len(), "{case}\n{answer}");
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!(found["message"], expected["message"], "{case}\n{answer}");
        assert!(
            (found[figure].as_f64().unwrap() - expected[figure].as_f64().unwrap()).abs() < 1e-6
        );
    }
}

fn decode_flags(case: &Value) -> String {
    let (metric, radius, outliers) =
        (case["metric"].as_str().unwrap(), &case["radius"], &case["outliers"]);
    format!("decode {} --metric {metric} --radius {radius} --outliers {outliers}", code_flags(case))
}

/// The messages that the command lists for one word.
#[track_caller]
fn messages(flags: &str, word: &str) -> Value {
    let run = lpdec(&format!("decode {flags} --json"), word);
    run.ok();
    run.json()[0]["list"].as_array().unwrap().iter().map(|entry| entry["message"].clone()).collect()
}

#[test]
fn known_lists_with_each_rule() {
    // The library's tests run every case on every instruction set. Here they take turns.
    let mut sets = lpdec_field::Simd::available().into_iter().cycle();
    for case in vectors("lists.jsonl") {
        for (rule, simd) in case["weights"].as_array().unwrap().iter().zip(&mut sets) {
            let mut command =
                command(&format!("{} --weights {}", decode_flags(&case), rule.as_str().unwrap()));
            let run =
                run(command.env("LPDEC_SIMD", simd.to_string()), case["received"].to_string());
            assert_list(&run.json()[0], &case, "distance");
        }
    }
}

#[test]
fn known_lists_with_erasures_and_outliers() {
    for case in vectors("erasures_and_outliers.jsonl") {
        assert_list(
            &lpdec(&decode_flags(&case), case["received"].to_string()).json()[0],
            &case,
            "distance",
        );
    }
}

#[test]
fn known_soft_lists_from_dense_and_sparse_rows() {
    for case in vectors("soft.jsonl") {
        let keyed = |row: &Value| -> Value {
            let weights =
                row.as_array().unwrap().iter().enumerate().filter(|(_, weight)| **weight != 0.0);
            weights.map(|(symbol, weight)| (symbol.to_string(), weight.clone())).collect()
        };
        let sparse: Value = case["weights"].as_array().unwrap().iter().map(keyed).collect();
        let flags = format!("soft {} --tolerance {}", code_flags(&case), case["tolerance"]);
        let answers = lpdec(&flags, format!("{}\n{sparse:#}", case["weights"])).json();
        assert_list(&answers[0], &case, "correlation");
        assert_list(&answers[1], &case, "correlation");
    }
}

#[test]
fn weak_spots_of_other_decoders() {
    let (five, thirteen) =
        ("-q 5 --points 0,1,2,3,4", "-q 13 --points 0,1,2,3,4,5,6,7,8,9 -k 3 --metric hamming");
    for (flags, word, expected) in [
        ("-q 7 -n 5 -k 1 --metric lee --radius 2".into(), "6 0 0 1 0", json!([[0]])),
        (format!("{five} -k 2 --metric hamming --radius 2"), "0 0 0 3 4", json!([[0, 0], [0, 1]])),
        (format!("{thirteen} --radius 4"), "7 8 2 2 6 1 2 9 6 10", json!([])),
        (format!("{thirteen} --radius 5"), "7 8 2 2 6 1 2 9 6 10", json!([[6, 6, 9], [7, 6, 9]])),
        (format!("{five} -k 5 --radius 0.4"), "0.2 1 2 3 -1.1", json!([[0, 1, 0, 0, 0]])),
        (format!("{five} -k 3 --twists 2,3,4,1,2"), "2.1 1 2 3.8 0", json!([[1, 1, 0]])),
        ("-q 2 -n 2 -k 1 --metric lee".into(), "0.9 1.2", json!([[1]])),
    ] {
        assert_eq!(messages(&flags, word), expected, "{flags}");
    }
}

#[test]
fn exactly_n_minus_k_erasures_decode() {
    let code = "-q 7 --points 0,1,2,3,4,5 -k 2";
    for flags in [
        "",
        "--radius 0",
        "--metric lee --delta 0.2",
        "--metric hamming",
        "--channel laplace --width 1",
    ] {
        assert_eq!(
            messages(&format!("{code} {flags}"), "? ? ? ? 2 4")[0],
            json!([1, 2]),
            "{flags}"
        );
        lpdec(&format!("decode {code} {flags}"), "? ? ? ? ? 4").fails(3, "n − k = 4");
    }
}

#[test]
fn roth_siegel_decodes_what_it_covers_and_refuses_the_rest() {
    let flags = "-q 13 -n 12 -k 2 --twists points --metric lee --algorithm roth-siegel";
    // The codeword of (1, 0) is 1, 2, …, 12, and the error has the Lee weight 9.
    let word = "7 2 3 4 5 9 7 8 9 10 11 12";
    assert_eq!(messages(flags, word), json!([[1, 0]]));
    assert_eq!(messages(&format!("{flags} --radius 9"), word), json!([[1, 0]]));
    assert_eq!(messages(&format!("{flags} --radius 8"), word), json!([]));
    lpdec(&format!("decode {flags} --radius 10"), word).fails(3, "radius 9");
    lpdec(&format!("decode {flags}"), word.replace("11", "11.5"))
        .fails(2, "line 1, column 22: '11.5' is not an integer");
    lpdec(&format!("decode {flags}"), word.replace("11", "?")).fails(2, "erasures");
    lpdec("decode -q 13 -n 9 -k 2 --metric lee --algorithm roth-siegel", "")
        .fails(2, "needs twists");
    let high_rate = "decode -q 13 -n 12 -k 7 --twists points --metric lee --radius 4";
    lpdec(&format!("{high_rate} --max-work 100"), word).fails(3, "roth-siegel");
}

#[test]
fn each_bad_request_is_named() {
    for (flags, cause) in [
        ("--metric 0", "exponent p"),
        ("--metric -1", "exponent p"),
        ("--metric taxicab", "unknown metric 'taxicab'"),
        ("--radius -1", "the radius is -1"),
        ("--radius -1e-5", "the radius is -1e-5"),
        ("--delta nan", "NaN"),
        ("--radius 1 --nearest", "cannot be used with"),
        ("--radius 1 --delta 1", "cannot be used with"),
        ("--metric 3 --weights paper --radius 1", "p ≤ 2"),
        ("--weights posterior", "needs a channel"),
        ("--scale 2", "paper weights"),
        ("--channel gaussian", "--width"),
        ("--channel gaussian --width 1 --metric lee", "--metric lee"),
        ("--channel gaussian --width 1 --weights paper --alpha 1", "alpha"),
        ("--max-work 0", "limit on work"),
        ("--max-memory 4GB5", "number of bytes"),
        ("--threads 0", "--threads"),
        ("--metric hamming", "line 1, column 5: '3.5' is not an integer"),
    ] {
        lpdec(&format!("decode -q 7 -n 4 -k 2 {flags}"), "1 2 3.5 4").fails(2, cause);
    }
    lpdec("decode -q 7 -n 4 -k 2", "1 2 3").fails(2, "expected n = 4 values, found 3");
    lpdec("soft -q 7 -n 4 -k 2 --tolerance 0", "").fails(2, "above 0");
    lpdec("decode -q 257 -n 4 -k 4 --algorithm exhaustive", "").fails(3, "q^k");
    run(command("--version").env("LPDEC_SIMD", "sse"), "")
        .fails(2, "unknown instruction set 'sse'");
    assert!(run(command("--version").env("LPDEC_SIMD", "portable"), "").ok().contains("portable"));
}

const PLAIN: &str = "decode -q 17 -n 8 -k 2";
const WORD: &str = "7.4 8.1 11.3 13.6 14.2 16.9 1.5 4.4";

#[test]
fn a_refusal_names_a_radius_that_works() {
    let flags = format!("{PLAIN} --max-work 1e6 --json");
    let refused = lpdec(&format!("{flags} --radius 30"), WORD);
    refused.fails(3, "out of reach");
    let radius = refused.stderr.rsplit("the radius ").next().unwrap().split(' ').next().unwrap();
    assert_eq!(lpdec(&format!("{flags} --radius {radius}"), WORD).json()[0]["complete"], true);

    let partial = lpdec(&format!("{flags} --radius 30 --best-effort"), WORD);
    partial.ok();
    let answer = &partial.json()[0];
    assert!(
        answer["complete"] == false
            && answer["certified_radius"].as_f64().unwrap() >= radius.parse().unwrap()
    );
    assert!(
        lpdec(&format!("{PLAIN} --max-work 1e6 --radius 30 --best-effort"), WORD)
            .ok()
            .contains("INCOMPLETE")
    );
}

#[test]
fn the_largest_radius_of_a_plan_decodes() {
    let flags = "-q 17 -n 8 -k 2 --max-work 1e6 --json";
    let plan = lpdec(&format!("plan {flags} --twists points --delta 1"), "").json().remove(0);
    assert_eq!((&plan["adjusted_rate"], &plan["within_limits"]), (&json!(0.125), &json!(true)));
    assert_eq!(plan["unique_radius"], (77.0_f64 * 9.0 / 48.0).sqrt() / 2.0);
    assert!(plan["paper_limit_delta"].as_f64() < plan["optimal_limit_delta"].as_f64());
    let answer = lpdec(&format!("decode {flags} --radius {}", plan["largest_radius"]), WORD)
        .json()
        .remove(0);
    assert!(answer["complete"] == true && answer["work"].as_f64().unwrap() <= 1e6);
    assert_eq!(lpdec(&format!("plan {flags}"), "").json()[0]["min_distance_bound"], Value::Null);
}

#[test]
fn error_vectors_come_on_request() {
    let entry = |flag| {
        lpdec(&format!("decode -q 7 -n 4 -k 1 --json {flag}"), "0.25 ? 6.5 0").json()[0]["list"][0]
            .clone()
    };
    assert_eq!(entry("--error-vectors")["error_vector"], json!([0.25, null, -0.5, 0.0]));
    assert_eq!(entry("").get("error_vector"), None);
}

#[test]
fn a_channel_ranks_by_likelihood() {
    let answer =
        lpdec(&format!("{PLAIN} --channel gaussian --sigma 0.5 --json"), WORD).json().remove(0);
    assert_eq!(
        (&answer["complete"], &answer["list"][0]["message"]),
        (&json!(true), &json!([5, 2]))
    );
    // Eight densities of N(0, 1/4), with squared errors that sum to 2.48.
    let expected = -4.0 * std::f64::consts::FRAC_PI_2.ln() - 2.0 * 2.48;
    assert!((answer["list"][0]["log_likelihood"].as_f64().unwrap() - expected).abs() < 1e-9);
}

#[test]
fn notes_explain_short_and_long_lists_once() {
    let notes = |flags: &str| lpdec(&format!("{PLAIN} {flags}"), format!("{WORD}\n{WORD}")).stderr;
    assert_eq!(notes("--delta 1.3").matches("all-ones word").count(), 1);
    assert_eq!(notes("--twists points --radius 1.8").matches("the answer is unique").count(), 1);
    assert_eq!(notes("--twists points --radius 2") + &notes("--radius 1.8"), "");
}

#[test]
fn wide_symbols_keep_their_fractions() {
    for q in ["goldilocks", "bn254", "bls12-381"] {
        let run =
            lpdec(&format!("decode -q {q} -n 4 -k 2 --radius 0.6 --json"), "-1.25 0.25 1 1.75");
        let sent = lpdec(&format!("encode -q {q} -n 4 -k 2 --json"), "-2 1").json().remove(0);
        let entry = &run.json()[0]["list"][0];
        assert_eq!((&entry["message"], &entry["codeword"]), (&sent["message"], &sent["codeword"]));
        assert_eq!(entry["distance"], 0.1875_f64.sqrt());
    }
}
