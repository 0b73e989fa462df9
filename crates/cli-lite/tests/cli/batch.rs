use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::{command, lpdec};

/// Words of the code q = 17, n = 8, k = 2 that take very different times to decode.
fn words(count: usize) -> String {
    let value = |word: usize, i: usize| {
        (word + i * (word / 17)) as f64 + (word % 5 * (i * i % 7)) as f64 / 10.0
    };
    (0..count)
        .map(|word| format!("{:?}\n", (0..8).map(|i| value(word, i)).collect::<Vec<_>>()))
        .collect()
}

#[test]
fn answers_are_in_order_and_the_same_on_any_threads() {
    let run = |threads| {
        lpdec(
            &format!("decode -q 17 -n 8 -k 2 --json --max-work 1e5 --threads {threads}"),
            words(300),
        )
    };
    let one = run(1);
    assert!(one.json().iter().map(|answer| answer["word"].as_u64().unwrap()).eq(1..=300));
    assert_eq!(one.ok(), run(7).ok());
}

#[test]
fn words_that_outgrow_their_share_of_the_memory_still_decode() {
    let flags = "-q 17 -n 8 -k 2 --delta 1.5 --json";
    let memory = lpdec(&format!("plan {flags}"), "").json()[0]["memory"].as_u64().unwrap();
    let limited =
        lpdec(&format!("decode {flags} --threads 8 --max-memory {}", 2 * memory), words(20));
    assert_eq!(limited.ok(), lpdec(&format!("decode {flags}"), words(20)).ok());
    lpdec(&format!("decode {flags} --max-memory 1KiB"), words(1)).fails(3, "memory");
}

#[test]
fn failed_words_are_reported_and_the_first_sets_the_exit_code() {
    let (good, bad, erased) = ("3 5 0 2\n", "3 5 x 2\n", "3 ? ? ?\n");
    for (input, code) in [([good, bad, erased, good], 2), ([good, erased, bad, good], 3)] {
        let run = lpdec("decode -q 7 -n 4 -k 2 --json", input.concat());
        run.fails(code, "word 3: ");
        let answers = run.json();
        let failed: Vec<bool> = answers.iter().map(|answer| answer["error"].is_string()).collect();
        assert_eq!(failed, [false, true, true, false]);
        assert_eq!(
            (&answers[2]["word"], &answers[3]["list"][0]["message"]),
            (&json!(3), &json!([1, 2]))
        );
    }
}

#[test]
fn each_word_is_answered_before_the_next_is_sent() {
    for (arguments, word, answer) in [
        ("encode -q 7 -n 4 -k 2", "1 2\n", "3 5 0 2"),
        ("transmit -q 7 --radius 0 --seed 1", "3 5 0 2\n", "3 5 0 2"),
        ("decode -q 7 -n 4 -k 2 --json", "3.1 5 0 2\r", r#""message":[1,2]"#),
        ("soft -q 3 -n 2 -k 1 --tolerance 0.9 --json", "[[0,1,0],\n[0,1,0]]\n", r#""message":[1]"#),
    ] {
        let mut child = command(arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for _ in 0..3 {
            stdin.write_all(word.as_bytes()).unwrap();
            assert!(lines.next().unwrap().unwrap().contains(answer));
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for arguments in [
        "encode -q 7 -n 4 -k 2",
        "decode -q 65537 -n 2 -k 1 --twists points --metric hamming",
        "completions bash",
        "plan -q 7 -n 4 -k 2 --twists points",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut child = command(arguments).stdout(writer).spawn().unwrap();
        // Standard input stays open, so the command must not wait for its end.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(b"1 2\n").ok();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    crate::run(command("encode -q 7 -n 4 -k 2").stdout(full), "1 2")
        .fails(1, "cannot write standard output");
}

#[test]
fn a_file_of_wrong_rows_gets_a_few_errors_and_a_count() {
    let run = lpdec("decode -q 7 -n 4 -k 2", "1 2\n".repeat(2500) + "3 5 0 2");
    run.fails(2, "2500 words failed in all");
    assert!(
        run.stderr.lines().count() < 25 && run.stdout.starts_with("word 2501: 1 codeword"),
        "{run:?}"
    );
}

#[test]
#[cfg(unix)]
fn endless_wrong_rows_end_with_the_reader_of_their_errors() {
    let line = "yes '1 2' | lpdec decode -q 17 -n 8 -k 2 2>&1 | head -1";
    assert!(crate::manual::shell(line, crate::workspace()).stdout.starts_with("error: word 1: "));
    // If only the errors go unread, the answers still matter.
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = crate::run(command("encode -q 7 -n 4 -k 2").stderr(writer), "1 2 3\n1 2");
    assert_eq!((run.code, &run.stdout[..]), (Some(2), "3 5 0 2\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn no_more_threads_start_than_can_help() {
    let mut child = command("encode -q 7 -n 4 -k 2 --threads 1024").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"1 2\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let threads = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count();
    drop(stdin);
    assert!(child.wait().unwrap().success());
    let cores = std::thread::available_parallelism().unwrap().get();
    assert!(threads <= 2 * cores.max(16) + 2, "{threads}");
}
