//! Shares as libraries and exercises write them.

use serde_json::{Value, json};

use crate::{Run, lpdec};

fn decode(flags: &str, shares: &str) -> Run {
    lpdec(&format!("decode -k 2 --shares --json {flags}"), shares)
}

/// The best message of each secret.
#[track_caller]
fn secrets(run: &Run) -> Value {
    run.ok();
    run.json().iter().map(|answer| answer["list"][0]["message"].clone()).collect()
}

#[test]
fn a_share_may_hold_several_secrets() {
    let records = r#"[{"x":1,"y":[135,48]},{"x":2,"y":[9,248]},{"x":3,"y":[140,191]}]"#;
    for shares in [records, "1 135 48\n2 9 248\n3 140 191"] {
        assert_eq!(secrets(&decode("-q 257", shares)), json!([[4, 131], [105, 200]]));
    }
    let run = decode("-q 65537", "1 3 10\n2 5 20\n3 700 30\n4 9 4000");
    let bad: Value = run.json().iter().map(|word| word["list"][0]["bad_shares"].clone()).collect();
    assert_eq!(bad, json!([[3], [4]]));
}

#[test]
fn other_keys_bases_and_bytes() {
    let named = r#"[{"index":1,"value":341},{"index":2,"value":382},{"index":4,"value":464}]"#;
    assert_eq!(secrets(&decode("-q 1613", named)), json!([[300, 41]]));
    decode("-q 1613", &named.replace("value", "data")).fails(2, "y may be called y, value, share");
    let bases = r#"{"keys":{"n":3,"k":2},"1":{"base":"10","value":"25"},"2":{"base":"6","value":"51"},
        "5":{"base":"2","value":"110001"}}"#;
    let run = decode("-q 2^127-1", bases);
    assert_eq!((secrets(&run), &run.stderr[..]), (json!([["19", "6"]]), ""));
    let other = decode("-q 2^127-1", &bases.replace("\"k\":2", "\"k\":3"));
    assert!(other.stderr.contains("the input says that k is 3, but -k is 2"), "{other:?}");
    let bytes = decode("-q 65537 --hex", "1 0a:c1\n2 0a:d2\n3 0a:e3");
    assert_eq!(secrets(&bytes), json!([["0xab0", "0x11"]]));
}

#[test]
fn a_repeated_share_counts_once_and_a_contradicted_one_not_at_all() {
    let run = decode("-q 1613", "(5,135) (9,163) (9,163) (12,184)");
    assert_eq!((secrets(&run), &run.json()[0]["redundancy"]), (json!([[100, 7]]), &json!(1)));
    assert!(run.stderr.contains("counted once: x = 9\n"), "{run:?}");
    let run = decode("-q 1613", "(5,135) (9,163) (9,170) (12,184) (1,107)");
    assert_eq!((secrets(&run), &run.json()[0]["redundancy"]), (json!([[100, 7]]), &json!(1)));
    assert!(run.stderr.contains("taken for an erasure: x = 9\n"), "{run:?}");
}

#[test]
fn values_above_q_put_the_prime_and_the_byte_order_in_doubt() {
    let run = decode("-q 127", "1 5700\n2 6400\n3 7100\n4 7800\n5 309");
    assert!(run.stderr.contains("5 of the 5 values exceed q"), "{run:?}");
    assert!(run.stderr.contains("the prime or the byte order"), "{run:?}");
    // 0x1fe + 0x81·x, as 32 bytes with the lowest first.
    let share = |x: u8, y: &str| format!("{x:02x}{:062} {y}{:060}\n", 0, 0);
    let shares = [share(1, "7f02"), share(2, "0003"), share(3, "8103")].concat();
    let (wrong, right) =
        (decode("-q ed25519 --hex", &shares), decode("-q ed25519 --little-endian", &shares));
    assert!(
        wrong.stderr.contains("see --little-endian") && right.stderr.is_empty(),
        "{wrong:?} {right:?}"
    );
    assert_eq!(secrets(&right), json!([[format!("fe01{:060}", 0), format!("81{:062}", 0)]]));
    decode("-q ed25519 --little-endian", "1 7f0\n2 0003").fails(2, "'7f0' is not whole bytes");
}
