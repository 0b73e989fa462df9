//! Seeded words, and whole runs of a command on them.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::root;

/// Runs `program` with `arguments`, which are split at spaces. One of the form NAME=VALUE sets a variable.
pub(crate) fn call(program: &Path, arguments: &str, input: String) -> Result<Output> {
    let (variables, arguments): (Vec<&str>, _) =
        arguments.split_whitespace().partition(|word| word.contains('='));
    let mut command = Command::new(program);
    command.args(arguments).envs(variables.iter().filter_map(|variable| variable.split_once('=')));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut stdin = child.stdin.take().context("the command has no input")?;
    std::thread::spawn(move || stdin.write_all(input.as_bytes()).ok());
    Ok(child.wait_with_output()?)
}

fn text(program: &Path, arguments: &str, input: String) -> Result<String> {
    let output = call(program, arguments, input)?;
    ensure!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

/// A code on the points 1, …, n, unless `flags` say otherwise.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub(crate) q: &'static str,
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) flags: String,
}

/// `count` rows of `length` nonzero random symbols, as text.
fn random_rows(lpdec: &Path, q: &str, length: usize, count: usize) -> Result<String> {
    let zeros = format!("{}\n", vec!["0"; length].join(" ")).repeat(count);
    let small =
        text(lpdec, &format!("transmit -q {q} --metric hamming --delta 1 --seed 7"), zeros)?;
    if q != "bn254" && q != "bls12-381" {
        return Ok(small);
    }
    // Random errors have 53 bits, so six of them in a row make a wide symbol.
    let widened = |cell: &str| cell.repeat(6);
    Ok(small
        .lines()
        .map(|line| Vec::from_iter(line.split(' ').map(widened)).join(" ") + "\n")
        .collect())
}

impl Code {
    pub(crate) fn new(q: &'static str, n: usize, k: usize, flags: &str) -> Self {
        Self { q, n, k, flags: flags.into() }
    }

    pub(crate) fn with_random_twists(self, lpdec: &Path) -> Result<Self> {
        let twists = random_rows(lpdec, self.q, self.n, 1)?.trim().replace(' ', ",");
        Ok(Self { flags: format!("--twists {twists}"), ..self })
    }

    pub(crate) fn arguments(&self) -> String {
        format!("-q {} -n {} -k {} {}", self.q, self.n, self.k, self.flags)
    }

    /// `count` codewords, sent with the flags `noise` of `transmit`.
    pub(crate) fn words(&self, lpdec: &Path, noise: &str, count: usize) -> Result<Words> {
        let codewords = text(
            lpdec,
            &format!("encode {}", self.arguments()),
            random_rows(lpdec, self.q, self.k, count)?,
        )?;
        let received =
            text(lpdec, &format!("transmit -q {} {noise} --seed 1", self.q), codewords.clone())?;
        Ok(Words { code: self.clone(), codewords, received })
    }
}

/// Received words, with the codewords that were sent, one a line.
#[derive(Clone, Debug)]
pub(crate) struct Words {
    pub(crate) code: Code,
    pub(crate) codewords: String,
    pub(crate) received: String,
}

/// What a run of `decode` gave.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub(crate) seconds: f64,
    pub(crate) answers: Vec<Value>,
    /// The words whose lists hold the sent codeword, and that are complete.
    pub(crate) right: usize,
    pub(crate) complete: usize,
}

impl Words {
    /// The `count` words from `first` on.
    pub(crate) fn part(&self, first: usize, count: usize) -> Self {
        let lines = |text: &str| text.split_inclusive('\n').skip(first).take(count).collect();
        Self {
            code: self.code.clone(),
            codewords: lines(&self.codewords),
            received: lines(&self.received),
        }
    }

    /// Decodes them on one thread, unless `flags` say otherwise.
    pub(crate) fn decode(&self, lpdec: &Path, flags: &str) -> Result<Decoded> {
        let file: PathBuf = root().join("target/words.txt");
        fs::write(&file, &self.received)?;
        let threads = if flags.contains("--threads") { "" } else { "--threads 1" };
        let arguments =
            format!("decode {} {flags} {threads} --json {}", self.code.arguments(), file.display());
        let start = Instant::now();
        let output = call(lpdec, &arguments, String::new())?;
        let seconds = start.elapsed().as_secs_f64();
        let answers: Vec<Value> = String::from_utf8(output.stdout)?
            .lines()
            .map(serde_json::from_str)
            .collect::<Result<_, _>>()?;
        ensure!(!answers.is_empty(), "{flags}: {}", String::from_utf8_lossy(&output.stderr));
        let holds = |(answer, sent): (&Value, &str)| {
            let spaced = |entry: &Value| {
                entry["codeword"].to_string().replace(['[', ']', '"'], "").replace(',', " ")
            };
            answer["list"]
                .as_array()
                .is_some_and(|list| list.iter().any(|entry| spaced(entry) == sent))
        };
        let right = answers.iter().zip(self.codewords.lines()).filter(|&pair| holds(pair)).count();
        let complete = answers.iter().filter(|answer| answer["complete"] == true).count();
        Ok(Decoded { seconds, answers, right, complete })
    }
}

impl Decoded {
    /// Its time, if every list is complete and holds the sent codeword.
    pub(crate) fn proven(&self) -> Result<f64> {
        let count = self.answers.len();
        ensure!(
            self.right == count && self.complete == count,
            "a list is short or unproven: {:.300}",
            self.answers[0].to_string()
        );
        Ok(self.seconds)
    }

    /// The δ that the refusal of its first word says would work.
    pub(crate) fn reachable_delta(&self) -> Option<f64> {
        self.answers[0]["error"].as_str()?.split_once("(delta ")?.1.split_once(')')?.0.parse().ok()
    }
}
