//! A Berlekamp–Massey decoder on FLINT and lpdec on the same words, one thread each.
//!
//! The arguments are a program compiled from `benches/peers/flint.c` and, to time the whole command
//! too, `lpdec`. Each figure is the least time of a word over several rounds. The libraries give
//! the message and the codeword, from tables that are built beforehand; the command's time includes
//! starting, reading and printing.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lpdec_field::Prime;
use lpdec_grs::{Code, SyndromeDecoder};
use lpdec_gs::{Decoder, Metric, Received, Target};
use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Deserialize;

/// Each decoder goes through a batch again and again for this many seconds.
const SECONDS: f64 = 0.5;

/// The symbols of the command's file, which repeats the batch.
const FILE_SYMBOLS: usize = 1 << 20;

/// A code, and the size of its batch. A round is short, so that some escape interruption.
struct Case {
    q: u64,
    n: usize,
    k: usize,
    /// Whether the points are the roots of unity, and not 1, …, n.
    on_roots: bool,
    words: usize,
}

const CASES: [Case; 5] = [
    Case { q: 257, n: 255, k: 223, on_roots: false, words: 32 },
    Case { q: 929, n: 200, k: 136, on_roots: false, words: 32 },
    Case { q: 65537, n: 4096, k: 2048, on_roots: true, words: 1 },
    Case { q: 65537, n: 65536, k: 32768, on_roots: true, words: 1 },
    Case { q: 65537, n: 4096, k: 2048, on_roots: false, words: 1 },
];

/// Words, and for each the message followed by the codeword that was sent.
struct Batch {
    code: Code<Prime>,
    words: Vec<Vec<u64>>,
    sent: Vec<Vec<u64>>,
}

impl Case {
    fn batch(&self, errors: usize) -> Result<Batch> {
        let (q, rng) = (self.q, &mut ChaCha8Rng::seed_from_u64(1));
        let build = if self.on_roots { Code::on_roots_of_unity } else { Code::new };
        let code = build(Prime::new(q)?, self.n, self.k)?;
        let (mut words, mut sent) = (Vec::new(), Vec::new());
        for _ in 0..self.words {
            let message: Vec<u64> = (0..self.k).map(|_| rng.random_range(0..q)).collect();
            let mut word = code.encode(&message)?;
            sent.push([&message[..], &word].concat());
            for at in sample(rng, self.n, errors) {
                word[at] = (word[at] + rng.random_range(1..q)) % q;
            }
            words.push(word);
        }
        Ok(Batch { code, words, sent })
    }
}

/// A file that is removed when dropped.
struct Scratch(PathBuf);

impl Scratch {
    fn new(text: &str) -> Result<Self> {
        let path = std::env::temp_dir().join(format!("lpdec-flint-{}.txt", std::process::id()));
        fs::write(&path, text)?;
        Ok(Self(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        fs::remove_file(&self.0).ok();
    }
}

fn line(symbols: &[u64]) -> String {
    symbols.iter().map(u64::to_string).collect::<Vec<_>>().join(" ") + "\n"
}

fn lines(rows: &[Vec<u64>]) -> String {
    rows.iter().map(|row| line(row)).collect()
}

/// The least seconds of `round`, which runs at least three times.
fn least(mut round: impl FnMut() -> Result<()>) -> Result<f64> {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < 3 || start.elapsed().as_secs_f64() < SECONDS {
        let before = Instant::now();
        round()?;
        times.push(before.elapsed().as_secs_f64());
    }
    Ok(times.into_iter().fold(f64::INFINITY, f64::min))
}

/// The seconds of a word, and FLINT's version with the method that won.
fn flint(program: &Path, case: &Case, batch: &Batch) -> Result<(f64, String)> {
    let head = format!("{} {} {} {} {SECONDS}\n", case.q, case.n, case.k, case.words);
    let input = Scratch::new(&(head + &line(batch.code.points()) + &lines(&batch.words)))?;
    let output = Command::new(program)
        .stdin(File::open(&input.0)?)
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run {}", program.display()))?;
    ensure!(output.status.success(), "{} failed", program.display());
    let output = String::from_utf8(output.stdout)?;
    let (head, answers) = output.split_once('\n').context("FLINT printed nothing")?;
    ensure!(answers == lines(&batch.sent), "FLINT found other codewords");
    let (method, seconds) = head.rsplit_once(' ').context("FLINT printed no time")?;
    Ok((seconds.parse()?, method.into()))
}

/// The seconds of a word, once the `answer` in each result of `decode` is checked.
fn library<W, T>(
    batch: &Batch,
    words: &[W],
    decode: impl Fn(&W) -> Result<T>,
    answer: impl Fn(T) -> Option<Vec<u64>>,
) -> Result<f64> {
    for (word, sent) in words.iter().zip(&batch.sent) {
        ensure!(answer(decode(word)?).as_ref() == Some(sent), "lpdec found another codeword");
    }
    let round =
        || words.iter().try_for_each(|word| decode(word).map(std::hint::black_box).map(drop));
    Ok(least(round)? / words.len() as f64)
}

fn syndrome(batch: &Batch) -> Result<f64> {
    let decoder = SyndromeDecoder::new(&batch.code);
    library(
        batch,
        &batch.words,
        |word| Ok(decoder.decode(word, &[])?),
        |found| found.map(|found| [found.message(), found.codeword()].concat()),
    )
}

fn nearest(batch: &Batch) -> Result<f64> {
    let decoder = Decoder::new(&batch.code, Metric::HAMMING);
    let receive = |word: &Vec<u64>| word.iter().map(|&y| Received::new(y, 0.0)).collect();
    let words: Vec<Vec<_>> = batch.words.iter().map(receive).collect();
    library(
        batch,
        &words,
        |word| Ok(decoder.decode(word, Target::Nearest)?),
        |outcome| outcome.list().first().map(|entry| [entry.message(), entry.codeword()].concat()),
    )
}

#[derive(Deserialize)]
struct Report {
    list: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    message: Vec<u64>,
    codeword: Vec<u64>,
}

fn command(program: &Path, case: &Case, batch: &Batch) -> Result<f64> {
    let copies = FILE_SYMBOLS.div_ceil(case.n * case.words);
    let input = Scratch::new(&lines(&batch.words).repeat(copies))?;
    let mut command = Command::new(program);
    let code = format!("-q {} -n {} -k {}", case.q, case.n, case.k);
    command.arg("decode").args(code.split(' ')).arg(&input.0);
    command.args(["--metric", "hamming", "--json", "--threads", "1"]);
    if case.on_roots {
        command.args(["--points", "roots"]);
    }
    let output = command.output().with_context(|| format!("cannot run {}", program.display()))?;
    let mut found = Vec::new();
    for report in serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Report>() {
        found
            .extend(report?.list.into_iter().map(|entry| [entry.message, entry.codeword].concat()));
    }
    let sent = batch.sent.iter().cycle().take(copies * case.words);
    ensure!(found.iter().eq(sent), "the command found other codewords: {}", output.status);
    let round = || {
        let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status()?;
        ensure!(status.success(), "the command failed: {status}");
        Ok(())
    };
    Ok(least(round)? / (copies * case.words) as f64)
}

fn main() -> Result<()> {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let peer = arguments.next().context("give the program compiled from benches/peers/flint.c")?;
    let lpdec = arguments.next();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;

    println!("Microseconds a word, and in brackets how many times faster than FLINT.");
    let header = ["SyndromeDecoder", "Decoder", "command"].map(|name| format!("{name:>20}"));
    println!(
        "{:<30} {:>6} {:>10}{}  FLINT's method",
        "q, n, k",
        "errors",
        "FLINT",
        header.concat()
    );
    for case in &CASES {
        for errors in [(case.n - case.k) / 2, 0] {
            let batch = case.batch(errors)?;
            let points = if case.on_roots { "roots" } else { "1..n" };
            let name = format!("{}, {}, {} on {points}", case.q, case.n, case.k);
            let (theirs, method) = flint(&peer, case, &batch).context(name.clone())?;
            let whole = lpdec.as_ref().map(|lpdec| command(lpdec, case, &batch));
            print!("{name:<30} {errors:>6} {:>10.1}", theirs * 1e6);
            for ours in [Some(syndrome(&batch)), Some(nearest(&batch)), whole] {
                let cell = |ours: f64| format!("{:.1} ({:.1})", ours * 1e6, theirs / ours);
                print!("{:>20}", ours.transpose()?.map_or("-".into(), cell));
            }
            println!("  {method}");
        }
    }
    println!("Every decoder found the message and the codeword that were sent.");
    Ok(())
}
