//! Absurd flags and endless input, under a cap of 1 GiB on memory.

use crate::manual::shell;
use crate::{Run, workspace};

fn capped(line: &str) -> Run {
    shell(&format!("ulimit -v 1048576; {line}"), workspace())
}

#[test]
fn absurd_requests_get_an_answer_or_a_refusal() {
    let sample = "lpdec decode -q 257 -n 256 -k 32 --twists points samples/received.txt";
    for (line, code, text) in [
        (format!("{sample} --delta 1e300"), 3, "works"),
        (format!("{sample} --delta 2.15 --max-work 1e300"), 3, "512 MiB"),
        (format!("{sample} --metric 1e-9"), 2, "1e-9"),
        (format!("{sample} --metric 1e9 --delta 1"), 0, "no codeword"),
        (format!("{sample} --delta 0.1 --threads 1000"), 0, "--threads is lowered to 2"),
        (format!("{sample} --outliers 1000000000000"), 3, "n − k"),
        ("lpdec decode -q goldilocks -n 1000000000000 -k 2".into(), 2, "1048576"),
        ("echo 1 2 3 | lpdec decode -q bn254 -n 3 -k 2 --delta 1e30".into(), 3, "works"),
        (
            "lpdec plan -q 257 -n 256 -k 32 --delta 1e300 --json".into(),
            0,
            r#""within_limits":false"#,
        ),
        (
            "lpdec soft -q 7 -n 6 -k 2 --tolerance 1e-300 --algorithm gs samples/weights.jsonl"
                .into(),
            3,
            "works",
        ),
        ("lpdec decode -q 7 -n 4 -k 2 /dev/zero".into(), 2, "not text"),
        ("yes 1 | lpdec decode -q 7 -n 4 -k 2".into(), 2, "wrong length"),
        (
            "{ printf '['; yes 1; } | lpdec encode -q 7 -n 4 -k 2".into(),
            2,
            "more than 2097152 values",
        ),
    ] {
        let run = capped(&line);
        assert!(run.code == Some(code) && run.stdout.contains(text), "{line}: {run:?}");
    }
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn many_threads_keep_the_resident_memory_within_the_limit() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    let flags =
        "decode -q 257 -n 256 -k 32 --delta 2.1 --best-effort --json --max-memory 32M --threads 64";
    let mut child = Command::new(env!("CARGO_BIN_EXE_lpdec"))
        .args(flags.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let word = std::fs::read_to_string(workspace().join("samples/received.txt")).unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..24 {
        input.write_all(word.as_bytes()).unwrap();
        assert!(answers.next().unwrap().unwrap().contains("\"constraints\""));
    }
    // The input is still open, so the process is there to be looked at.
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    let kibibytes: u64 = peak.trim().trim_end_matches(" kB").parse().unwrap();
    drop(input);
    assert!(child.wait().unwrap().success());
    assert!(kibibytes < 32 << 10, "{kibibytes} KiB");
}

#[test]
fn a_limit_on_data_gives_a_refusal() {
    let line = "ulimit -d 100000; lpdec decode -q 257 -n 256 -k 32 --twists points --algorithm gs \
                --delta 2.05 --threads 64 samples/received.txt";
    let run = shell(line, workspace());
    assert!(
        run.code == Some(3) && run.stdout.contains("lowered to 3, to fit the limit on data"),
        "{run:?}"
    );
    assert!(run.stdout.contains("48.8 MiB") || run.stdout.contains("49 MiB"), "{run:?}");
}
