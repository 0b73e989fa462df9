//! `transmit`, alone and between `encode` and `decode`.

use std::io::{BufRead, BufReader, Write};

use lpdec_gs::noise::Stream;
use lpdec_gs::{Channel, Prime};
use serde_json::json;

use crate::{command, lpdec, run};

/// The noise that `flags` add to each of `words` words of `n` zeros mod 257.
fn noise(flags: &str, words: usize, n: usize) -> Vec<Vec<f64>> {
    let run =
        lpdec(&format!("transmit -q 257 --seed 1 {flags}"), ("0 ".repeat(n) + "\n").repeat(words));
    let lift = |text: &str| match text.parse().unwrap() {
        value @ 0.0..128.5 => value,
        value @ 128.5..257.0 => value - 257.0,
        value => panic!("{value} is not reduced"),
    };
    run.ok().lines().map(|line| line.split(' ').map(lift).collect()).collect()
}

#[test]
fn channels_have_the_deviation_that_is_asked_for() {
    for (flags, sigma) in [
        ("--channel gaussian --width 5", 1.9947),
        ("--channel laplace --width 5", 3.5355),
        ("--channel 1.5 --sigma 3", 3.0),
        ("--channel gaussian --sigma 3 --discrete", 3.0),
    ] {
        let errors = noise(flags, 100, 200).concat();
        let measured = (errors.iter().map(|e| e * e).sum::<f64>() / 20_000.0).sqrt();
        assert!((measured / sigma - 1.0).abs() < 0.03, "{flags}: {measured}");
        assert_eq!(errors.iter().all(|e| e.fract() == 0.0), flags.contains("discrete"));
    }
}

#[test]
fn errors_have_the_length_that_is_asked_for() {
    for (flags, p, cost) in [
        ("--radius 12", 2.0, 144.0),
        ("--metric lee --delta 100", 1.0, 1600.0),
        ("--metric lee --radius 9 --discrete", 1.0, 9.0),
        ("--metric 0.5 --radius 400", 0.5, 20.0),
        ("--metric hamming --radius 5", 1e-15, 5.0),
    ] {
        for error in noise(flags, 5, 16) {
            let measured: f64 = error.iter().map(|e| e.abs().powf(p)).sum();
            assert!((measured / cost - 1.0).abs() < 1e-9, "{flags}: {measured}");
        }
    }
}

#[test]
fn noise_depends_on_the_seed_and_the_word_alone() {
    let flags = "--channel laplace --width 2";
    let words = noise(&format!("{flags} --threads 1"), 50, 4);
    assert_eq!(words, noise(&format!("{flags} --threads 2"), 50, 4));
    assert_ne!(words[0], words[1]);
    let unseeded = lpdec(&format!("transmit -q 17 {flags}"), "1 2 3");
    let seed = unseeded.stderr.split_whitespace().nth(2).unwrap();
    assert_eq!(
        lpdec(&format!("transmit -q 17 {flags} --seed {seed}"), "1 2 3").ok(),
        unseeded.ok()
    );
}

#[test]
fn wide_symbols_and_erasures_pass_through_exactly() {
    let (flags, word) = ("transmit --radius 0 --seed 1 -q", "-0.25 ? 1e19 3.5 -1e-20");
    let expected = "18446744069414584320.75 ? 10000000000000000000 3.5 \
                    18446744069414584320.99999999999999999999\n";
    assert_eq!(lpdec(&format!("{flags} goldilocks"), word).ok(), expected);
    let json = |q| lpdec(&format!("{flags} {q} --json"), "1.25 ? 18").json().remove(0);
    assert_eq!(json("17"), json!({"word": 1, "received": [1.25, null, 1]}));
    assert_eq!(json("bn254")["received"], json!(["1.25", null, "18"]));
}

#[test]
fn bad_flags_and_words_are_named() {
    for (flags, cause) in [
        ("--channel gaussian", "--width"),
        ("--channel cauchy --width 1", "use gaussian, laplace"),
        ("--channel 3 --width 1", "at most 2"),
        ("--channel 1e-9 --width 1", "p is 1e-9"),
        ("--channel laplace --width 0", "the width is 0.0"),
        ("--channel laplace --radius 1", "cannot be used with"),
        ("--radius -1", "--radius is -1.0"),
        ("--delta 1e300", "the longest error on 3 symbols"),
        ("--metric 1e-9 --radius 1", "underflow"),
    ] {
        lpdec(&format!("transmit -q 17 {flags}"), "1 2 3").fails(2, cause);
    }
    let run = lpdec("transmit -q 17 --radius 0", "1 2\n3 x\n5 6\n");
    run.fails(2, "line 2, column 3");
    assert_eq!(run.stdout, "1 2\n5 6\n");
}

#[test]
fn the_pipeline_answers_each_message_before_the_next_is_sent() {
    for q in ["17", "bn254"] {
        let code = format!("-q {q} -n 16 -k 3 --twists points");
        let channel = "--channel gaussian --width 1.2";
        let mut encode = command(&format!("encode {code}")).spawn().unwrap();
        let mut transmit = command(&format!("transmit -q {q} {channel} --seed 1"));
        let mut transmit = transmit.stdin(encode.stdout.take().unwrap()).spawn().unwrap();
        let mut decode = command(&format!("decode {code} {channel} --json"));
        let mut decode = decode.stdin(transmit.stdout.take().unwrap()).spawn().unwrap();
        let mut answers = BufReader::new(decode.stdout.take().unwrap()).lines();
        for constant in 0..3 {
            writeln!(encode.stdin.as_ref().unwrap(), "{constant} 5 7").unwrap();
            let answer: serde_json::Value = answers.next().unwrap().unwrap().parse().unwrap();
            let message = answer["list"][0]["message"].to_string().replace('"', "");
            assert_eq!(message, format!("[{constant},5,7]"));
        }
        for mut process in [encode, transmit, decode] {
            assert!(process.wait().unwrap().success());
        }
    }
}

#[test]
fn the_library_gives_the_same_noise_whatever_the_platforms_maths() {
    let (field, channel) = (Prime::new(257).unwrap(), Channel::with_sigma(1.5, 2.0).unwrap());
    let line = |index| {
        let word = Stream::new(9, index).transmit(&field, &[0; 100], channel).unwrap();
        word.iter().map(|value| value.reduced(&field).to_string()).collect::<Vec<_>>().join(" ")
            + "\n"
    };
    let mut transmit = command("transmit -q 257 --channel 1.5 --sigma 2 --seed 9");
    transmit.env("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4");
    let printed = run(&mut transmit, ("0 ".repeat(100) + "\n").repeat(300));
    assert!(printed.ok() == (0..300).map(line).collect::<String>());
}
