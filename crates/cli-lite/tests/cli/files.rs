//! Other programs' files, and the flags that say how to read them.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::lpdec;

const CODE: &str = "-q 17 -n 8 -k 2 --twists points";

/// The best message for each word.
fn messages(flags: &str, input: impl AsRef<[u8]>) -> Value {
    let run = lpdec(&format!("decode {CODE} --json {flags}"), input);
    run.ok();
    run.json().iter().map(|answer| answer["list"][0]["message"].clone()).collect()
}

#[test]
fn each_program_gives_the_same_message() {
    for (flags, text) in [
        ("", ",0,1,2,3,4,5,6,7\n0,7,1,16,1,7,0,14,15\n"),
        ("", "0,1,2,3,4,5,6,7\n7.0,1.0,16.0,1.0,7.0,0.0,14.0,15.0\n"),
        ("--header", "0,1,2,3,4,5,6,7\n7,1,16,1,7,0,14,15\n"),
        ("--no-header", "7,1,16,1,7,0,14,15\n"),
        ("--empty-is-erasure", "0,1,2,3,4,5,6,7\n,1.0,16.0,,7.0,0.0,14.0,\n"),
        ("", "0\n7\n1\n16\n1\n7\n0\n14\n15\n"),
        ("", "[1]  7  1 16  1  7\n[6]  0 14 15\n"),
        ("", "GF([ 7,  1, 16,  1,  7,  0, 14, 15], order=17)"),
        ("", "0x7 0x1 0x10 0x1 0x7 0x0 0xe 0xF"),
    ] {
        assert_eq!(messages(flags, text), json!([[5, 2]]), "{text}");
    }
    lpdec(&format!("decode {CODE}"), "x x x x x 0 14 15\n7 1 16 1 7 0 14 15")
        .fails(2, "'x' is not a number");
    lpdec(&format!("decode {CODE} --header --no-header"), "").fails(2, "cannot be used with");
    let run = lpdec("encode -q 17 -k 2 --points 0,1,2,3", "5 2");
    assert_eq!((run.ok(), run.stderr.as_str()), ("5 7 9 11\n", ""));
}

#[test]
fn a_truncated_file_is_bad_input() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all("7 1 16 1 7 0 14 15\n".repeat(2).as_bytes()).unwrap();
    let file = encoder.finish().unwrap();
    assert_eq!(messages("", &file), json!([[5, 2], [5, 2]]));
    lpdec(&format!("decode {CODE}"), &file[..file.len() - 3])
        .fails(2, "the gzip file is truncated");
}

#[test]
fn hexadecimal_goes_in_and_comes_out() {
    for q in ["257", "bn254"] {
        let code = format!("-q {q} -n 6 -k 2 --twists points --hex");
        let sent = lpdec(&format!("encode {code}"), "0 10");
        assert!(sent.ok().starts_with("0x10 0x40 0x90 0x100 "), "{sent:?}");
        let received =
            lpdec(&format!("transmit -q {q} --hex --radius 1 --seed 1 --json"), sent.ok());
        assert!(received.ok().contains("[\"0x") && received.ok().contains('.'));
        let answer = lpdec(&format!("decode {code} --json"), received.ok()).json().remove(0);
        assert_eq!(answer["list"][0]["message"], json!(["0x0", "0x10"]));
        assert!((answer["list"][0]["distance"].as_f64().unwrap() - 1.0).abs() < 1e-12);
        assert!(lpdec(&format!("decode {code}"), received.ok()).ok().ends_with("  0x0 0x10\n"));
    }
    let wide = lpdec("encode -q bn254 -n 1 -k 1 --hex", "a0000000000000000000000000000000B");
    assert_eq!(wide.ok(), "0xa0000000000000000000000000000000b\n");
    let soft =
        lpdec("soft -q 257 -n 2 -k 1 --tolerance 0.9 --hex --json", "[{10: 10}, {'10': 10.5}]");
    assert_eq!(soft.json()[0]["list"][0]["message"], json!(["0x10"]));
}

#[test]
fn shares_give_the_points_and_the_bad_ones_are_named() {
    let (decode, shares) = ("decode -q 1613 -k 2", "[(1,10),(2,13),(4,99),(6,25),(9,34)]");
    let best = lpdec(&format!("{decode} --shares --json"), shares).json()[0]["list"][0].clone();
    assert_eq!(
        [&best["message"], &best["distance"], &best["bad_shares"]],
        [&json!([7, 3]), &json!(1.0), &json!([4])]
    );
    assert!(lpdec(&format!("{decode} --shares -n 5"), shares).ok().contains("bad shares  x = 4\n"));
    assert!(
        lpdec(&format!("{decode} --shares"), "1 10\n2 ?\n6 25").ok().contains("bad shares  none\n")
    );
    let lee =
        lpdec(&format!("{decode} --shares --metric lee --json"), "1 10\n2 13\n4 21\n6 25\n9 34");
    assert_eq!(lee.json()[0]["list"][0]["distance"], 2.0);
    for (flags, input, cause) in [
        ("", shares, "--shares"),
        ("-n 5", shares, "give --shares"),
        ("--shares -n 4", shares, "-n is 4, but --shares lists 5 points"),
        ("--shares --points 1:5", shares, "cannot be used with"),
    ] {
        lpdec(&format!("{decode} {flags}"), input).fails(2, cause);
    }
}
