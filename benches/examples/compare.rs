//! `cargo xtask compare`: SageMath and lpdec on the same words, one thread each.
//!
//! The arguments are the command that runs `benches/peers/sage_decode.py`.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lpdec_benches::{Case, HAMMING, Listing, Prepared, on_threads};
use serde::Deserialize;

/// The words of a batch.
const WORDS: usize = 4;

/// lpdec decodes the batch again and again for this many seconds, as once is too short to time.
const SECONDS: f64 = 1.0;

#[derive(Deserialize)]
struct Answer {
    version: String,
    seconds: Vec<f64>,
    lists: Vec<Listing>,
}

fn sage(command: &[String], case: &Case, batch: &dyn Prepared) -> Result<Answer> {
    let (program, arguments) =
        command.split_first().context("run this as `cargo xtask compare`")?;
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let ((q, words), points) = (batch.input(), Vec::from_iter(1..=case.n));
    let errors: usize = case.radius as usize;
    let question = serde_json::json!({"q": q, "k": case.k, "errors": errors, "points": points, "words": words});
    serde_json::to_writer(child.stdin.take().context("SageMath has no input")?, &question)?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "SageMath failed on {case}");
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// The mean time of a word.
fn seconds(batch: &dyn Prepared) -> Result<f64> {
    let (start, mut words) = (Instant::now(), 0);
    while start.elapsed().as_secs_f64() < SECONDS {
        batch.decode()?;
        words += WORDS;
    }
    Ok(start.elapsed().as_secs_f64() / words as f64)
}

fn main() -> Result<()> {
    let command: Vec<String> = std::env::args().skip(1).collect();
    println!("{:<40} {:>12} {:>12} {:>8}", "mean time of a word", "SageMath", "lpdec", "ratio");
    let (mut logarithms, mut version): (f64, String) = (0.0, String::new());
    for case in &HAMMING {
        let batch: Box<dyn Prepared> = case.prepare(WORDS)?;
        let mut answer: Answer = sage(&command, case, &*batch)?;
        let ours: f64 = on_threads(1, || seconds(&*batch))?;
        let mut lists: Vec<Listing> = batch.lists()?;
        lists.iter_mut().chain(&mut answer.lists).for_each(|list| list.sort());
        ensure!(lists == answer.lists, "the lists differ on {case}");
        let theirs: f64 = answer.seconds.iter().sum::<f64>() / WORDS as f64;
        println!(
            "{case:<40} {:>9.0} ms {:>9.3} ms {:>8.0}",
            theirs * 1e3,
            ours * 1e3,
            theirs / ours
        );
        (logarithms, version) = (logarithms + (theirs / ours).ln(), answer.version);
    }
    println!("geometric mean of the ratios: {:.0}", (logarithms / HAMMING.len() as f64).exp());
    println!("All lists agree with those of passagemath {version}.");
    Ok(())
}
