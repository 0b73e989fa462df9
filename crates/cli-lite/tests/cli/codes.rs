//! The ways to name a code, and what is said about a word of integers.

use serde_json::{Value, json};

use crate::lpdec;

fn best(flags: &str, word: &str) -> Value {
    lpdec(&format!("decode {flags} --metric hamming --json"), word).json()[0]["list"][0].clone()
}

#[test]
fn words_of_galois_decode_to_their_first_symbols() {
    let cases = [
        (
            "-q 929 -n 9 -k 5 --generator 3",
            "5 17 0 3 902 278 813 1 407",
            json!([[5, 17, 400, 3, 902], [3, 8]]),
        ),
        (
            "-q 13 -n 12 -k 4 --generator 2 --first-root 2",
            "9 1 7 11 10 9 0 3 0 10 8 0",
            json!([[9, 0, 7, 11], [2, 7, 12]]),
        ),
        (
            "-q 113 -n 10 -k 6 --generator 3",
            "? 4 0 58 ? 2 40 87 14 9",
            json!([[100, 4, 0, 58, 31, 2], [10]]),
        ),
    ];
    for (flags, word, expected) in cases {
        let entry = best(flags, word);
        assert_eq!(json!([entry["message"], entry["error_positions"]]), expected);
    }
    assert!(
        lpdec("encode -q 929 -n 9 -k 5 --generator 3", "5 17 400 3 902")
            .ok()
            .starts_with("5 17 400 3 902 278 813 ")
    );
    lpdec("encode -q 13 -n 12 -k 4 --generator 3", "").fails(2, "order");
    lpdec("encode -q 13 -n 12 -k 4 --generator 2.5", "").fails(2, "--generator is '2.5'");
}

#[test]
fn systematic_messages_go_in_and_come_out() {
    assert_eq!(lpdec("encode -q 17 -n 5 -k 2 --systematic", "3 5").ok(), "3 5 7 9 11\n");
    assert_eq!(best("-q 17 -n 5 -k 2 --systematic", "0 5 7 9 11")["message"], json!([3, 5]));
}

#[test]
fn cosets_and_bit_reversal_order_the_points() {
    let points =
        |flags: &str| lpdec(&format!("encode -q 17 -n 4 -k 2 --points roots {flags}"), "0 1");
    assert_eq!(points("--root 4").ok(), "1 4 16 13\n");
    assert_eq!(points("--root 4 --coset 3 --bit-reversed").ok(), "3 14 12 5\n");
    points("--root 16").fails(2, "order");
    lpdec("encode -q 17 -n 4 -k 2 --coset 3", "0 1").fails(2, "--coset needs --points roots");
}

#[test]
fn wide_primes_decode_and_composites_are_refused() {
    for q in ["2^64+13", "2^127-1", "2^255-19", "secp256k1", "p256", "ed25519", "2^521-1"] {
        assert_eq!(
            best(&format!("-q {q} -n 4 -k 2"), "0x3 0x5 0x0 0x9")["message"],
            json!(["1", "2"])
        );
    }
    lpdec("decode -q 2^255-17 -n 4 -k 2", "").fails(2, "is not prime");
    lpdec("decode -q 2^607-1 -n 4 -k 2", "").fails(2, "above the limit of 576");
}

#[test]
fn errors_of_integer_words_are_exact() {
    let flags = "decode -q babybear -n 4 -k 2 --metric hamming --error-vectors";
    assert!(lpdec(flags, "3 5 12345678 9").ok().ends_with("error  0 0 12345671 0\n"));
    assert_eq!(
        best("-q babybear -n 5 -k 2 --error-vectors", "3 5 -9 9 ?")["error_values"],
        json!([0, 0, -16, 0, null])
    );
    let wide = best("-q goldilocks -n 4 -k 2 --error-vectors", "3 5 9007199254741000 9");
    assert_eq!(wide["error_values"], json!(["0", "0", "9007199254740993", "0"]));
    let real = lpdec("decode -q 17 -n 4 -k 2 --error-vectors --json", "3.25 5 7 9").json();
    assert!(real[0]["list"][0].get("error_positions").is_none());
}

#[test]
fn a_word_without_redundancy_gets_a_note() {
    let run = lpdec("decode -q 929 -n 4 -k 2 --metric hamming --json", "3 6 ? ?");
    assert_eq!(
        json!([run.json()[0]["list"][0]["message"], run.json()[0]["redundancy"]]),
        json!([[0, 3], 0])
    );
    run.fails(0, "nothing was checked");
    assert_eq!(lpdec("decode -q 9973 -n 4 -k 2 --metric hamming", "3 6 9 ?").stderr, "");
}

#[test]
fn few_large_errors_under_the_default_metric_get_a_hint() {
    let flags = "decode -q goldilocks -n 6 -k 2 --max-work 1e3";
    lpdec(flags, "3 5 7 900000000000 11 13").fails(0, "try --metric hamming");
    assert_eq!(
        lpdec(&format!("{flags} --metric euclidean"), "3 5 7 900000000000 11 13").stderr,
        ""
    );
}

#[test]
fn simulations_of_different_codes_never_merge() {
    let run = |flags: &str, shard: u8| {
        let common = "simulate -q 17 -n 8 -k 2 --channel gaussian --sigma 1 --frames 4 --json";
        lpdec(&format!("{common} --shard {shard}/2 {flags}"), "").ok().to_owned()
    };
    let codes = [
        "",
        "--systematic",
        "--generator 3",
        "--generator 3 --first-root 2",
        "--points roots --bit-reversed",
        "--points roots --coset 3",
        "--max-nodes 1e7",
    ];
    let (first, second) = (codes.map(|flags| run(flags, 1)), codes.map(|flags| run(flags, 2)));
    for (i, j) in (0..codes.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let merged = lpdec("merge", format!("{}{}", first[i], second[j]));
        if i == j {
            assert!(merged.ok().contains("auto"))
        } else {
            merged.fails(2, "a different run")
        }
    }
}
