//! The command on a file of easy words, where reading and printing are most of the time.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};

const WORDS: usize = 1000;

fn command(criterion: &mut Criterion) {
    let Some(lpdec) = std::env::var_os("LPDEC_BINARY") else {
        return eprintln!("skipped: `cargo xtask bench` builds the command and sets LPDEC_BINARY");
    };
    let mut group = criterion.benchmark_group("command");
    group.sample_size(10);
    for (name, arguments, fraction) in [
        ("encode", "encode -q 257 -n 256 -k 256", ""),
        ("transmit", "transmit -q 257 --channel gaussian --width 1 --seed 1", ".123456"),
        ("decode", "decode -q 257 -n 256 -k 32 --delta 0.2 --json", ".123456"),
    ] {
        let word: String =
            (1..=256).map(|symbol| format!("{symbol}{fraction} ")).collect::<String>() + "\n";
        let file: PathBuf = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.txt"));
        std::fs::write(&file, word.repeat(WORDS)).unwrap();
        let mut run = Command::new(&lpdec);
        run.args(arguments.split(' '))
            .args(["--threads", "1"])
            .arg(&file)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        group.throughput(Throughput::Bytes((word.len() * WORDS) as u64));
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert!(run.status().unwrap().success()))
        });
    }
}

criterion_group!(benches, command);
criterion_main!(benches);
