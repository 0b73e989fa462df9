//! The flags, the JSON keys and the stored format that `lpdec` gained.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::assert_near;

const CODE: &str = "-q 17 -n 8 -k 2 --twists points";
const NOISY: &str = "7.4 0.1 16.8 1.3 6.2 -0.6 ? 15.4";

/// The command that wrote the two shards of format version 2, but for `--shard`.
const SHARDED: &str = "simulate -q 17 -n 8 -k 2 --twists points --systematic --channel gaussian \
    --sigma 1.5,2.5 --decoders auto,lattice --frames 40 --errors 6 --seed 7 --max-nodes 1e7";
const SHARDS: [&str; 2] = [
    include_str!("../../fixtures/version-2-shard-1.json"),
    include_str!("../../fixtures/version-2-shard-2.json"),
];

/// The standard output and the standard error of a run in `folder`, which must succeed.
#[track_caller]
fn lpdec_in(folder: &Path, arguments: &str, input: &[u8]) -> (String, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_lpdec"))
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).ok();
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
    assert!(output.status.success(), "{arguments}: {stderr}");
    (stdout, stderr)
}

#[track_caller]
fn lpdec(arguments: &str, input: impl AsRef<[u8]>) -> String {
    lpdec_in(tempfile::tempdir().unwrap().path(), arguments, input.as_ref()).0
}

fn rows(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| line.parse().unwrap()).collect()
}

#[track_caller]
fn record(arguments: &str, input: impl AsRef<[u8]>) -> Value {
    rows(&lpdec(&format!("{arguments} --json"), input)).remove(0)
}

#[test]
fn families_of_codes_and_wide_primes() {
    for (flags, message, codeword) in [
        ("-q 929 -n 9 -k 5 --generator 3", "5 17 400 3 902", "5 17 400 3 902 278 813 606 407"),
        ("-q 929 -n 4 -k 2 --generator 3 --first-root -2", "5 17", "5 17 416 513"),
        ("-q 17 -n 4 -k 2 --points roots --root 4 --coset 3 --bit-reversed", "1 2", "7 12 8 11"),
        ("-q 0x11 -k 2 --points -1:2 --systematic", "1 2", "1 2 3 4"),
        ("-q 2^255-19 -n 3 -k 2 --hex", "a 1f", "0x29 0x48 0x67"),
        ("-q 2^521-1 -n 2 -k 2", "1 2", "3 5"),
        ("-q secp256k1 -n 2 -k 2", "1 2", "3 5"),
        ("-q p256 -n 2 -k 2 --header", "8 9\n1 2", "3 5"),
        ("-q ed25519 -n 2 -k 2 --no-header", "1 2", "3 5"),
    ] {
        assert_eq!(lpdec(&format!("encode {flags}"), message).trim_end(), codeword, "{flags}");
    }
    let basis = "basis -q 17 -n 4 -k 2 --twists points";
    assert_eq!(lpdec(basis, ""), "[[1 0 14 9]\n[0 1 3 6]\n[0 0 17 0]\n[0 0 0 17]\n]\n");
    let first = record(basis, "");
    assert_eq!((&first["row"], &first["vector"]), (&json!(1), &json!([1, 0, 14, 9])));
}

#[test]
fn algorithms_shares_and_likelihoods() {
    let answer = record(&format!("decode {CODE} --algorithm lattice --max-nodes 1e6"), NOISY);
    assert!(answer["complete"] == true && answer["algorithm"] == "lattice");
    assert!(answer["redundancy"] == 5 && answer["list"][0]["message"] == json!([5, 2]));

    for algorithm in ["auto", "syndrome"] {
        let flags = format!("decode -q 1613 -k 2 --shares --error-vectors --algorithm {algorithm}");
        let answer = record(&flags, "(1,10) (2,13) (4,99) (6,25) (9,34)");
        assert!(answer["complete"] == true && answer["unique"] == true);
        let found = ["message", "error_positions", "error_values", "bad_shares"]
            .map(|key| answer["list"][0][key].clone());
        assert_eq!(found, [json!([7, 3]), json!([3]), json!([0, 0, 80, 0, 0]), json!([4])]);
    }

    let rows = r#"[{"3":0.9,"4":0.1}, {"5":1}, {"0":0.6,"1":0.4}, [0,0,1,1,0,0,0]]"#;
    for flags in ["", "--algorithm gs", "--algorithm exhaustive", "--max-nodes 1e6"] {
        let answer = record(&format!("soft -q 7 -n 4 -k 2 {flags}"), rows);
        assert!(answer["complete"] == true && answer["redundancy"] == 2, "{flags}");
        assert!(answer["algorithm"].is_string() && answer["list"][0]["message"] == json!([1, 2]));
        assert_near(answer["list"][0]["log_likelihood"].as_f64().unwrap(), 0.54_f64.ln());
    }
}

#[test]
fn the_plan_describes_auto() {
    let plan = record(&format!("plan {CODE} --delta 1 --max-nodes 1e8"), "");
    assert!(plan["algorithm"].is_string());
    for (key, least) in [("auto_radius", 24.04), ("auto_delta", 8.5), ("largest_radius", 5.714)] {
        assert!(plan[key].as_f64() >= Some(least), "{key} in {plan}");
    }
}

#[test]
fn arrays_archives_and_empty_cells() {
    let header = "{'descr': '|u1', 'fortran_order': False, 'shape': (2,), }";
    let array =
        [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n\x01\x02").as_bytes()].concat();
    let gzip = b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x33\x54\x30\xe2\x02\0\x57\xbb\x3b\x5c\x04\0\0\0";
    for file in [&array[..], gzip] {
        assert_eq!(lpdec("encode -q 7 -n 3 -k 2", file), "3 5 0\n");
    }
    let answer = record("decode -q 7 -n 4 -k 2 --empty-is-erasure", "3,,0,2");
    assert!(answer["redundancy"] == 1 && answer["list"][0]["message"] == json!([1, 2]));
}

/// Checks that `found` has the rows of `stored`. Which codewords follow the first in a list is not
/// promised, so frames that are decoded anew may have other misses.
#[track_caller]
fn assert_same_rows(found: &str, stored: &str) {
    assert_eq!(found.lines().count(), stored.lines().count());
    for (found, stored) in rows(found).iter().zip(rows(stored)) {
        for key in ["decoder", "width", "frames", "frame_errors", "stop", "shard", "version", "run"]
        {
            assert_eq!(found[key], stored[key], "{key}");
        }
    }
}

#[test]
fn format_version_2_merges() {
    let counts: Value = (rows(&lpdec("merge --json", SHARDS.concat())).iter())
        .map(|row| json!([row["frames"], row["list_misses"], row["frame_errors"], row["stop"]]))
        .collect();
    assert_eq!(
        counts,
        json!([
            [40, 0, 0, "frames"],
            [40, 0, 0, "frames"],
            [11, 6, 6, "errors"],
            [11, 6, 6, "errors"]
        ])
    );
}

#[test]
fn format_version_2_resumes() {
    let defaults = "simulate -q 257 -n 16 -k 4 --twists points --channel gaussian --sigma 3,20 \
        --frames 12";
    for (command, stored) in [
        (format!("{SHARDED} --shard 1/2"), SHARDS[0]),
        (format!("{SHARDED} --shard 2/2"), SHARDS[1]),
        (defaults.to_owned(), include_str!("../../fixtures/version-2-defaults.json")),
        (
            "simulate -q 4294967291 -n 8 -k 2 --channel gaussian --sigma 0.3 --frames 4".to_owned(),
            include_str!("../../fixtures/version-2-32-bits.json"),
        ),
    ] {
        for kept in [stored, stored.lines().next().unwrap()] {
            let folder = tempfile::tempdir().unwrap();
            let file = folder.path().join("rows.json");
            fs::write(&file, kept).unwrap();
            let (printed, notes) =
                lpdec_in(folder.path(), &format!("{command} --json --out rows.json"), b"");
            assert!(notes.contains("resuming"), "{notes}");
            assert_same_rows(&printed, stored);
            assert_same_rows(&fs::read_to_string(file).unwrap(), stored);
        }
    }
}
