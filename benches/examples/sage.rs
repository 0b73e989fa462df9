//! `cargo xtask compare sage`: SageMath, the library and the whole command on the same words, one
//! thread each. All three are warmed up, and each one's least time counts.
//!
//! The arguments are the `lpdec` command, and then the command that runs `benches/peers/sage_decode.py`.

use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use lpdec_benches::{Case, HAMMING, Listing, fastest, on_threads};
use serde::Deserialize;
use serde_json::{Value, json};

/// The words of a batch. The command's start and its tables are shared among so few.
const WORDS: usize = 4;

/// How often lpdec decodes the batch. The first round warms it up.
const ROUNDS: usize = 50;

#[derive(Deserialize)]
struct Answer {
    version: String,
    seconds: Vec<f64>,
    lists: Vec<Listing>,
}

/// What `command` prints when it has read `input`. Its answers are too short to fill the pipe meanwhile.
fn output(command: &mut Command, input: &str) -> Result<Vec<u8>> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    child.stdin.take().context("it has no input")?.write_all(input.as_bytes())?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(output.stdout)
}

/// The messages of each list in the command's JSON `lines`.
fn printed_lists(lines: &[u8]) -> Result<Vec<Listing>> {
    let items = |array: &Value| array.as_array().cloned().unwrap_or_default().into_iter();
    let decimal = |symbol: Value| symbol.to_string().replace('"', "");
    let message = |entry: Value| items(&entry["message"]).map(decimal).collect();
    let reports = serde_json::Deserializer::from_slice(lines).into_iter::<Value>();
    reports.map(|report| Ok(items(&report?["list"]).map(message).collect())).collect()
}

/// The seconds of a word for SageMath, the library and the command, and SageMath's version.
fn measure(case: &Case, lpdec: &str, sage: &mut Command) -> Result<([f64; 3], String)> {
    let batch = case.prepare(WORDS)?;
    let ((q, words), Case { n, k, radius, .. }) = (batch.input(), *case);
    let points = Vec::from_iter(1..=n);
    let question =
        json!({"q": q, "k": k, "errors": radius as usize, "points": points, "words": words});
    let answer: Answer = serde_json::from_slice(&output(sage, &question.to_string())?)?;

    let flags = format!("-q {q} -n {n} -k {k} --metric hamming --radius {radius} --algorithm gs");
    let mut command = Command::new(lpdec);
    command.args(["decode", "--json", "--threads", "1"]).args(flags.split(' '));
    let input: String = words.iter().map(|word| word.join(" ") + "\n").collect();
    let mut all = [answer.lists, batch.lists()?, printed_lists(&output(&mut command, &input)?)?];
    all.iter_mut().flatten().for_each(|list| list.sort());
    ensure!(all.iter().all(|lists| *lists == all[0]), "the lists differ on {case}");

    let [library, whole] = on_threads(1, || {
        fastest(
            ROUNDS,
            [&mut || batch.decode().map(drop), &mut || output(&mut command, &input).map(drop)],
        )
    })?;
    let seconds = [answer.seconds.iter().sum(), library, whole];
    Ok((seconds.map(|seconds| seconds / WORDS as f64), answer.version))
}

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let (lpdec, python) =
        arguments.next().zip(arguments.next()).context("run this as `cargo xtask compare`")?;
    let mut sage = Command::new(python);
    sage.args(arguments);
    println!("{:<40}    SageMath     library  ratio     command  ratio", "ms for a word");
    let (mut products, mut version): ([f64; 2], String) = ([1.0; 2], String::new());
    for case in &HAMMING {
        let seconds: [f64; 3];
        (seconds, version) = measure(case, &lpdec, &mut sage)?;
        let [theirs, library, whole] = seconds.map(|seconds| seconds * 1e3);
        let ratios = [theirs / library, theirs / whole];
        println!(
            "{case:<40} {theirs:>11.0} {library:>11.3} {:>6.0} {whole:>11.3} {:>6.0}",
            ratios[0], ratios[1]
        );
        products = [products[0] * ratios[0], products[1] * ratios[1]];
    }
    let [library, whole] = products.map(|product| product.powf((HAMMING.len() as f64).recip()));
    println!("geometric means: {library:.0} for the library, and {whole:.0} for the command");
    println!("All lists agree with those of passagemath {version}.");
    Ok(())
}
