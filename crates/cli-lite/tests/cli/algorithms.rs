//! The choice of algorithm, in each command that has one.

use serde_json::json;

use crate::lpdec;

const CODE: &str = "-q 127 -n 126 -k 8 --twists points";

fn noisy(flags: &str) -> String {
    let codeword = lpdec(&format!("encode {CODE}"), "3 1 4 1 5 9 2 6");
    lpdec(&format!("transmit -q 127 {flags} --seed 1"), codeword.ok()).ok().to_owned()
}

#[test]
fn auto_is_the_default_unless_a_setting_of_interpolation_is_named() {
    let word = noisy("--delta 2");
    let answer = |flags: &str| {
        lpdec(&format!("decode {CODE} --delta 2.5 --json {flags}"), &word).json().remove(0)
    };
    let (auto, gs) = (answer(""), answer("--max-work 1e9"));
    assert_eq!(
        json!([auto["algorithm"], auto["constraints"], auto["work"]]),
        json!(["lattice", 0, 0.0])
    );
    assert!(
        gs["algorithm"] == "gs" && gs["work"].as_f64() > Some(0.0) && gs["list"] == auto["list"]
    );
    assert_eq!(answer("--weights optimal"), gs);
    assert_eq!(answer("--max-work 1e9 --algorithm auto"), auto);
}

#[test]
fn a_flag_that_is_ignored_gets_a_note() {
    let run = |flags: &str| lpdec(&format!("decode {CODE} {flags}"), noisy("--delta 0.3"));
    run("--algorithm lattice --weights paper").fails(0, "the lattice algorithm ignores --weights");
    run("--max-work 1e6 --max-nodes 1e6").fails(0, "the gs algorithm ignores --max-nodes");
    assert_eq!(run("--algorithm auto --max-work 1e6 --max-nodes 1e6").stderr, "");
    run("--algorithm lattice --metric hamming").fails(2, "it needs an ℓp metric");
    run("--max-nodes 0").fails(2, "the limit on nodes is 0");
}

#[test]
fn a_plan_and_a_refusal_name_the_reach_of_any_algorithm() {
    let plan = lpdec(&format!("plan {CODE} --delta 8 --max-nodes 1e7 --json"), "").json().remove(0);
    let delta = plan["auto_delta"].as_f64().unwrap();
    assert!(plan["algorithm"] == "lattice" && plan["within_limits"] == false && delta > 8.0);
    let decode = |delta: f64| {
        lpdec(&format!("decode {CODE} --delta {delta} --max-nodes 1e7"), noisy("--delta 8"))
    };
    assert!(decode(delta).ok().contains("list complete"));
    decode(60.0).fails(3, &format!("(delta {delta}) works"));
    assert!(lpdec(&format!("plan {CODE}"), "").ok().contains("describe interpolation"));
}

#[test]
fn the_basis_is_in_the_format_of_fplll() {
    assert_eq!(lpdec("basis -q 17 -n 3 -k 2", "").ok(), "[[1 0 16]\n[0 1 2]\n[0 0 17]\n]\n");
    assert_eq!(
        lpdec("basis -q 17 -n 3 -k 2 --json", "").json()[2],
        json!({"row": 3, "vector": [0, 0, 17]})
    );
}

#[test]
fn soft_without_a_tolerance_proves_the_most_likely_codeword() {
    let rows = r#"[{"3":0.9,"4":0.1}, {"5":1}, {"0":0.6,"1":0.4}, [0,0,1,1,0,0,0]]"#;
    for flags in ["", "--algorithm gs", "--algorithm exhaustive"] {
        let answer = lpdec(&format!("soft -q 7 -n 4 -k 2 --json {flags}"), rows).json().remove(0);
        assert_eq!(
            json!([answer["complete"], answer["list"][0]["message"]]),
            json!([true, [1, 2]])
        );
        assert!(
            (answer["list"][0]["log_likelihood"].as_f64().unwrap() - 0.54_f64.ln()).abs() < 1e-12
        );
    }
    let impossible = r#"[{"3":1}, {"5":1}, {"1":1}, {"2":1}]"#;
    assert_eq!(
        lpdec("soft -q 7 -n 4 -k 2", impossible).ok(),
        "word 1: no codeword is possible, proven\n"
    );
}

#[test]
fn auto_and_the_lattice_simulate_past_interpolation() {
    let flags = "simulate -q 127 -n 126 -k 16 --twists points --channel gaussian --width 10 --frames 6 --json";
    let errors = |more: &str| {
        Vec::from_iter(
            lpdec(&format!("{flags} {more}"), "")
                .json()
                .iter()
                .map(|row| row["frame_errors"].clone()),
        )
    };
    assert_eq!(errors("--decoders auto,lattice,posterior --max-work 1e5"), [0, 0, 6]);
    assert_eq!(errors(""), [0]);
}

#[test]
fn a_stored_run_of_the_posterior_weights_resumes_without_naming_them() {
    let folder = tempfile::tempdir().unwrap();
    let flags = "simulate -q 17 -n 8 -k 2 --channel gaussian --sigma 0.3 --frames 4 --json --out";
    let flags = format!("{flags} {}", folder.path().join("run.json").display());
    let first = lpdec(&format!("{flags} --decoders posterior"), "");
    assert_eq!((lpdec(&flags, "").ok(), &first.json()[0]["version"]), (first.ok(), &json!(1)));
}

#[test]
fn many_threads_share_the_tables_of_roth_and_siegel() {
    let word = |seed: u64| {
        Vec::from_iter((1..=4096_u64).map(|i| ((i * i * seed) % 12289 % 7).to_string())).join(" ")
    };
    let flags = "decode -q 12289 -n 4096 -k 2000 --twists roth-siegel --metric lee --radius 2000 --threads 16";
    let run = lpdec(flags, Vec::from_iter((1..=8).map(word)).join("\n"));
    assert_eq!(run.ok().matches("no codeword within radius 2000, list complete").count(), 8);
}
