//! The flags, the JSON keys and the exit codes of `lpdec`.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::assert_near;

const CODE: &str = "-q 17 -n 8 -k 2 --twists points";
const NOISY: &str = "7.4 0.1 16.8 1.3 6.2 -0.6 ? 15.4";

/// The exit code and the standard output, for a run in a folder of its own.
fn lpdec(arguments: &str, input: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_lpdec"))
        .args(arguments.split_whitespace())
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

/// The first line of a run that succeeds.
#[track_caller]
fn record(arguments: &str, input: &str) -> Value {
    let (code, output) = lpdec(&format!("{arguments} --json"), input);
    assert_eq!(code, 0, "{arguments}: {output}");
    output.lines().next().unwrap().parse().unwrap()
}

#[track_caller]
fn assert_keys(record: &Value, keys: &str) {
    for key in keys.split_whitespace() {
        assert!(record.get(key).is_some(), "no {key} in {record}");
    }
}

#[test]
fn encode_and_transmit() {
    for (flags, codeword) in [
        ("--modulus 7 --length 3 --dimension 2 --threads 1 -", "3 5 0\n"),
        ("-q 7 -n 3 -k 2 --points roots", "3 5 2\n"),
        ("-q 7 -k 2 --points -7,3,5 --twists 2,1,6", "2 0 3\n"),
        ("-q 7 -n 3 -k 2 --twists roth-siegel", "5 2 0\n"),
    ] {
        assert_eq!(lpdec(&format!("encode {flags}"), "1 2"), (0, codeword.into()));
    }
    for q in ["babybear", "koalabear", "mersenne31", "goldilocks", "bn254", "bls12-381"] {
        let encoded = record(&format!("encode -q {q} -n 2 -k 2"), "1 2");
        let is_narrow = q.ends_with("bear") || q == "mersenne31";
        assert_keys(&encoded, "word message");
        assert_eq!(encoded["codeword"], if is_narrow { json!([3, 5]) } else { json!(["3", "5"]) });
    }
    let transmit = |flags| record(&format!("transmit -q 17 --seed 1 {flags}"), "1 ? 3 4");
    assert_eq!(
        transmit("--channel laplace --width 4 --discrete")["received"],
        json!([0, null, 15, 4])
    );
    assert_eq!(transmit("--metric lee --radius 5 --discrete")["received"], json!([2, null, 1, 2]));
    assert_near(
        transmit("--channel gaussian --sigma 1")["received"][0].as_f64().unwrap(),
        0.7391660,
    );
    assert_near(transmit("--delta 1")["received"][3].as_f64().unwrap(), 3.1921296);
}

#[test]
fn decode() {
    for flags in [
        "",
        "--nearest --codewords",
        "--radius 2 --max-memory 1GiB",
        "--delta 0.6 --metric lee --outliers 1 --best-effort",
        "--radius 1 --metric inf --algorithm exhaustive",
        "--channel gaussian --sigma 0.6",
        "--channel 1.5 --width 1.5 --weights paper --alpha 0.5",
    ] {
        let answer = record(&format!("decode {CODE} {flags} --error-vectors"), NOISY);
        assert_keys(
            &answer,
            "word complete radius certified_radius unique constraints list_bound work",
        );
        let best = &answer["list"][0];
        assert_eq!(
            (&best["message"], &best["codeword"]),
            (&json!([5, 2]), &json!([7, 1, 16, 1, 7, 0, 14, 15])),
            "{flags}"
        );
        assert!(best["distance"].is_f64() && best["error_vector"][6].is_null());
        assert_near(best["error_vector"][1].as_f64().unwrap(), -0.9);
        assert_eq!(best["log_likelihood"].is_f64(), flags.contains("--channel"));
    }
    for flags in ["--algorithm gs", "--weights paper --scale 2.5", "--max-work 1e6"] {
        let answer = record(&format!("decode {CODE} --radius 2 {flags}"), NOISY);
        assert!(answer["complete"] == true && answer["certified_radius"].as_f64() >= Some(2.0));
        assert!(
            ["constraints", "list_bound", "work"]
                .iter()
                .all(|key| answer[key].as_f64() > Some(0.0))
        );
    }
    for flags in [
        "--metric hamming --errors",
        "--channel laplace --width 1 --discrete --error-vector",
        "--metric lee --radius 2 --algorithm roth-siegel",
    ] {
        let answer =
            record(&format!("decode -q 7 -n 6 -k 2 --twists points {flags}"), "3 3 0 1 6 2");
        assert_eq!(answer["list"][0]["message"], json!([1, 2]), "{flags}");
    }
}

#[test]
fn soft_plan_lattice_and_rates() {
    let weights = r#"[{"3":0.9,"4":0.1}, {"5":1}, {"0":0.6,"1":0.4}, [0,0,1,1,0,0,0]]"#;
    let soft = record(
        "soft -q 7 -n 4 -k 2 --tolerance 0.1 --best-effort --codewords --max-work 1e8",
        weights,
    );
    assert_keys(&soft, "word complete tolerance certified_tolerance constraints list_bound work");
    assert_eq!(soft["list"][0]["codeword"], json!([3, 5, 0, 2]));
    assert_near(soft["list"][0]["correlation"].as_f64().unwrap(), 0.840_027);
    for (arguments, keys, (key, value)) in [
        (
            "plan -q 17 -n 16 -k 3 --delta 1 --metric 2 --outliers 0 --weights optimal --max-work 1e6",
            "metric adjusted_rate paper_limit_delta optimal_limit_delta min_distance_bound unique_radius \
             roth_siegel_radius largest_radius largest_delta delta within_limits constraints list_bound work memory",
            ("radius", 4.0),
        ),
        (
            "lattice -q 17 --scale 2 --metric lee",
            "roughness h_roughness integer_roughness norm_lower_bound closed_form sum_bound factor h_roughness_bound",
            ("sum", 1.313_036_8),
        ),
        (
            "rates -q 17 --delta 0.5:1:0.5 --average-case --plot rates.svg",
            "delta scale optimal closed_form corollary unique mook_peikert roth_siegel wu_kuijper_udaya width \
             channel_paper posterior",
            ("paper", 0.478_675_5),
        ),
        (
            "rates -q 17 --width 1,2 --discrete",
            "paper scale posterior closed_form corollary",
            ("width", 1.0),
        ),
    ] {
        let row = record(arguments, "");
        assert_keys(&row, keys);
        assert_near(row[key].as_f64().unwrap(), value);
    }
    assert!(lpdec("completions bash", "").1.contains("--radius"));
}

#[test]
fn simulate_and_merge() {
    let run = format!(
        "simulate {CODE} --channel gaussian --sigma 0.5 --frames 6 --errors 3 --seed 2 --decoders paper --alpha 0.5 \
         --max-work 1e4 --out rows.json --plot rows.svg"
    );
    let shards = [1, 2].map(|index| record(&format!("{run} --shard {index}/2"), ""));
    let merged = record("merge --plot rows.svg", &format!("{}\n{}\n", shards[0], shards[1]));
    assert_keys(
        &merged,
        "decoder width sigma list_misses frame_errors error_rate ci_low ci_high version release failures",
    );
    assert_keys(
        &merged["run"],
        "modulus length dimension points twists channel discrete widths decoders frames errors seed alpha max_work max_memory",
    );
    assert_eq!(
        [&merged["frames"], &merged["stop"], &merged["shard"]],
        [&json!(6), &json!("frames"), &json!("1/1")]
    );
}

#[test]
fn exit_codes() {
    for (flags, input, code) in [
        ("--radius 0", NOISY, 0),
        ("absent.txt", "", 1),
        ("--no-such-flag", "", 2),
        ("--radius -1", NOISY, 2),
        ("", "1 2 3", 2),
        ("--algorithm gs --radius 100 --max-work 1e4", NOISY, 3),
        ("", "1 ? ? ? ? ? ? ?", 3),
    ] {
        assert_eq!(lpdec(&format!("decode {CODE} {flags}"), input).0, code, "{flags}");
    }
    let (code, output) = lpdec(&format!("decode {CODE} --json"), &format!("1 2\n{NOISY}"));
    let lines: Vec<Value> = output.lines().map(|line| line.parse().unwrap()).collect();
    assert!(code == 2 && lines[0]["word"] == 1 && lines[0]["error"].is_string());
    assert!(lines[1]["word"] == 2 && lines[1]["complete"] == true);
}
