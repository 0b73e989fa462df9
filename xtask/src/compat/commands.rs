//! A release's command and this checkout's, on the same seeded inputs.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::agreement::{difference, offer};

const SUBCOMMANDS: &str =
    "encode decode soft plan lattice rates transmit simulate merge completions";

/// The modulus, the dimension, and the other flags of each code. All have the length 16.
const CODES: [(&str, usize, &str); 6] = [
    ("17", 3, "-n 16"),
    ("17", 4, "-n 16 --twists points"),
    ("257", 2, "-n 16 --points roots --twists roth-siegel"),
    ("babybear", 5, "--points 0,1,2,3,5,8,13,21,34,55,89,144,233,377,610,-1"),
    ("goldilocks", 3, "-n 16 --twists points"),
    ("bn254", 2, "-n 16 --points roots"),
];

/// The flags of `transmit`, and those of `decode` for the same words.
const TRIALS: [(&str, &str); 14] = [
    ("--radius 3", "--radius 4 --error-vectors"),
    ("--delta 0.7", "--nearest"),
    ("--delta 0.7", "--delta 0.7 --weights paper"),
    ("--delta 0.5", "--delta 0.5 --outliers 1 --weights mook-peikert"),
    ("--delta 0.9", "--delta 5 --best-effort --max-work 1e5"),
    ("--metric lee --radius 9 --discrete", "--metric lee --radius 10 --algorithm gs"),
    ("--metric lee --radius 9 --discrete", "--metric lee --radius 9 --algorithm roth-siegel"),
    ("--metric lee --radius 30", "--metric lee --radius 40 --algorithm exhaustive"),
    ("--metric hamming --radius 7", "--metric hamming --radius 7"),
    ("--metric 1.5 --delta 0.5", "--metric 1.5 --delta 0.6"),
    ("--metric inf --radius 0.9", "--metric inf --radius 0.9"),
    ("--channel gaussian --sigma 0.6", "--channel gaussian --sigma 0.6"),
    ("--channel laplace --width 1 --discrete", "--channel laplace --width 1 --discrete"),
    ("--channel 0.7 --sigma 0.4", "--channel 0.7 --sigma 0.4 --weights paper --max-work 1e5"),
];

/// Commands that read nothing, or that fail before they do.
const ANALYSES: [&str; 10] = [
    "plan -q 61 -n 60 -k 8 --twists points --delta 1 --max-work 1e6",
    "plan -q 17 -n 16 -k 8 --twists points --metric lee --max-work 1e6",
    "lattice -q 17 --scale 2",
    "lattice -q bn254 --scale 30 --metric 0.5",
    "rates -q 257 --delta 0.5,1.5 --average-case",
    "rates -q 17 --metric lee --width 1,3 --discrete",
    "encode -q 15 -n 3 -k 2",
    "encode -q 7 -n 3 -k 2 absent.txt",
    "decode -q 7 -n 3 -k 2 --radius -1",
    "merge",
];

const SIMULATIONS: [&str; 2] = [
    "-q 17 -n 16 -k 3 --twists points --channel gaussian --width 2.5,3.5 --decoders posterior,hard --errors 15",
    "-q bn254 -n 8 -k 2 --points roots --channel 0.5 --discrete --width 1,2 --decoders paper --seed 5",
];

/// Codes that the first release lacks, in the form of [`CODES`].
const LATER_CODES: [(&str, usize, &str); 4] = [
    ("929", 6, "-n 16 --generator 3 --first-root 0"),
    ("97", 4, "-n 16 --points roots --coset 5 --bit-reversed --systematic"),
    ("2^255-19", 3, "--points -5:10"),
    ("2^521-1", 2, "-n 16"),
];

/// Trials that the first release lacks, in the form of [`TRIALS`].
const LATER_TRIALS: [(&str, &str); 5] = [
    ("--delta 1.2", "--delta 1.3 --algorithm lattice"),
    ("--delta 1", "--outliers 1 --max-nodes 1e7"),
    ("--metric hamming --radius 4", "--metric hamming --algorithm syndrome --error-vectors"),
    ("--metric hamming --radius 9", "--metric hamming"),
    ("--metric lee --delta 1", "--metric lee"),
];

const LATER_SIMULATION: &str =
    "simulate -q 17 -n 8 -k 2 --systematic --channel gaussian --sigma 0.3,0.4 --frames 40";

/// The modulus, the length and the dimension of the codes whose reach is compared.
const REACH_CODES: [(&str, usize, usize); 7] = [
    ("61", 60, 8),
    ("257", 256, 32),
    ("257", 256, 128),
    ("257", 64, 48),
    ("65537", 128, 32),
    ("goldilocks", 64, 16),
    ("bn254", 32, 8),
];

/// The metrics in which it is compared, each with a δ that is out of reach.
const REACH_METRICS: [(&str, &str); 6] = [
    ("euclidean", "1e70"),
    ("euclidean --outliers 2", "1e70"),
    ("lee", "1e70"),
    ("0.5", "1e70"),
    ("inf", "1e70"),
    ("hamming", "0.95"),
];

/// What a run gave.
struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

struct Comparison<'a> {
    release: &'a Path,
    is_first: bool,
    current: &'a Path,
    folder: &'a Path,
    lines: usize,
    breaks: Vec<String>,
}

/// The ways in which the `current` command breaks with the `release`. The `folder` is emptied.
///
/// Unless the release `is_first`, it is also asked for what the first one lacks.
pub(super) fn compare(
    release: &Path,
    is_first: bool,
    current: &Path,
    folder: &Path,
) -> Result<Vec<String>> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    let mut comparison =
        Comparison { release, is_first, current, folder, lines: 0, breaks: Vec::new() };
    comparison.flags(SUBCOMMANDS)?;
    comparison.words(&CODES, &TRIALS)?;
    comparison.other_input()?;
    comparison.reach()?;
    if !is_first {
        comparison.additions()?;
    }
    for arguments in ANALYSES {
        comparison.both(arguments, "")?;
    }
    for (index, flags) in SIMULATIONS.iter().enumerate() {
        comparison.stored(index, &format!("simulate {flags} --frames 40 --max-work 1e4"))?;
    }
    println!("compared {} lines of JSON", comparison.lines);
    Ok(comparison.breaks)
}

/// `rows` lines of `columns` numbers below `bound`, which are the same in every run.
fn numbers(rows: usize, columns: usize, bound: usize) -> String {
    let cell = |index: usize| ((index + 7).pow(3) % 65_521 % bound).to_string() + " ";
    (0..rows)
        .map(|row| (row * columns..).take(columns).map(cell).collect::<String>() + "\n")
        .collect()
}

impl Comparison<'_> {
    fn run(&self, binary: &Path, arguments: &str, input: &str) -> Result<Run> {
        let file = self.folder.join("input");
        fs::write(&file, input)?;
        let mut command = Command::new(binary);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.folder)
            .stdin(File::open(file)?);
        let output =
            command.output().with_context(|| format!("cannot start {}", binary.display()))?;
        let (stdout, stderr) =
            (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
        Ok(Run { code: output.status.code(), stdout, stderr })
    }

    /// Runs both commands with `--json`, compares them, and returns what the release printed.
    fn both(&mut self, arguments: &str, input: &str) -> Result<String> {
        let arguments = format!("{arguments} --json");
        let old = self.run(self.release, &arguments, input)?;
        let new = self.run(self.current, &arguments, input)?;
        self.judge(&arguments, &old, &new)?;
        Ok(old.stdout)
    }

    fn judge(&mut self, arguments: &str, old: &Run, new: &Run) -> Result<()> {
        // A refusal may turn into an answer. Input of which nothing could be read may get a proven one.
        let is_proven =
            |line: &str| line.parse::<Value>().is_ok_and(|line| line["complete"] == true);
        let is_now_read = old.code == Some(2)
            && old.stdout.is_empty()
            && !new.stdout.is_empty()
            && new.stdout.lines().all(is_proven);
        let is_answered = (old.code == Some(3) || is_now_read) && new.code == Some(0);
        let counts = [old, new].map(|run| run.stdout.lines().count());
        if !is_answered && (old.code != new.code || counts[0] != counts[1]) {
            let codes = [old.code, new.code];
            self.breaks
                .push(format!("{arguments}: exits {codes:?}, lines {counts:?}: {}", new.stderr));
        }
        for (old, new) in old.stdout.lines().zip(new.stdout.lines()) {
            let (mut old, new): (Value, Value) = (old.parse()?, new.parse()?);
            if self.is_first {
                forget_superseded(&mut old);
            }
            self.lines += 1;
            if old.get("error").is_none() || new.get("error").is_some() {
                self.breaks
                    .extend(difference(&old, &new).map(|cause| format!("{arguments}: {cause}")));
            }
        }
        Ok(())
    }

    /// Every flag in the release's help is still in the help.
    fn flags(&mut self, subcommands: &str) -> Result<()> {
        for name in subcommands.split(' ') {
            let help =
                |binary| self.run(binary, &format!("{name} --help"), "").map(|run| run.stdout);
            let (old, new) = (flags_in(&help(self.release)?), flags_in(&help(self.current)?));
            ensure!(!old.is_empty(), "the release has no help for {name}");
            let lost = old.iter().filter(|flag| !new.contains(flag));
            self.breaks.extend(lost.map(|flag| format!("{name} has lost {flag}")));
        }
        Ok(())
    }

    fn words(&mut self, codes: &[(&str, usize, &str)], trials: &[(&str, &str)]) -> Result<()> {
        for (seed, &(q, k, flags)) in codes.iter().enumerate() {
            let code = format!("-q {q} -k {k} {flags}");
            let sent = self.both(&format!("encode {code}"), &numbers(4, k, 1000))?;
            ensure!(sent.lines().count() == 4, "the release cannot encode with {code}");
            for (noise, target) in trials {
                let received =
                    self.both(&format!("transmit -q {q} --seed {seed} {noise}"), &sent)?;
                self.both(&format!("decode {code} {target}"), &received)?;
            }
        }
        Ok(())
    }

    fn other_input(&mut self) -> Result<()> {
        // Enough noise to reach every branch of the samplers.
        for (noise, _) in TRIALS {
            self.both(&format!("transmit -q 257 --seed 9 {noise}"), &numbers(200, 100, 257))?;
        }
        self.both(
            "decode -q 7 -n 4 -k 2",
            "y1,y2,y3,y4\n3,5,?,2\n3,5,x,2\n[3.1, 5, 0, 2]\n3 ? ? ?",
        )?;
        self.both("soft -q 7 -n 6 -k 2 --tolerance 0.05", &numbers(60, 7, 2))?;
        Ok(())
    }

    /// The radii of plans and of refusals, and what a search within small limits certifies.
    fn reach(&mut self) -> Result<()> {
        for (q, n, k) in REACH_CODES {
            let word = numbers(1, n, 60_000);
            for (metric, far) in REACH_METRICS {
                let flags = format!("-q {q} -n {n} -k {k} --twists points --metric {metric}");
                let known = self.breaks.len();
                self.both(&format!("plan {flags}"), "")?;
                let refusal = self.both(&format!("decode {flags} --delta {far}"), &word)?;
                if self.breaks.len() > known && self.refuses_its_offer(&flags, &word, &refusal)? {
                    // The release's reach was wrong, so a smaller one is a correction.
                    let is_reach =
                        |cause: &str| cause.contains(": auto_") || cause.contains("was offered");
                    let found = self.breaks.split_off(known);
                    self.breaks.extend(found.into_iter().filter(|cause| !is_reach(cause)));
                }
                for limits in ["--max-work 1e6", "--max-work 1e6 --best-effort"] {
                    self.both(&format!("decode {flags} --delta {far} {limits}"), &word)?;
                }
            }
        }
        self.both("soft -q 7 -n 6 -k 2 --tolerance 1e-4 --max-work 1e4", &numbers(60, 7, 5))?;
        Ok(())
    }

    /// Whether the release refuses to decode `word` to the radius that its `refusal` offers.
    fn refuses_its_offer(&self, flags: &str, word: &str, refusal: &str) -> Result<bool> {
        let Some(radius) = offer("radius", refusal) else { return Ok(false) };
        let arguments = format!("decode {flags} --radius {radius}");
        Ok(self.run(self.release, &arguments, word)?.code == Some(3))
    }

    fn additions(&mut self) -> Result<()> {
        self.flags("basis")?;
        self.words(&LATER_CODES, &TRIALS)?;
        self.words(&[&CODES[..], &LATER_CODES].concat(), &LATER_TRIALS)?;
        for (q, n, k) in REACH_CODES {
            for limits in ["--delta 1e70 --best-effort --algorithm lattice", "--algorithm lattice"]
            {
                let flags = format!("-q {q} -n {n} -k {k} --twists points --max-nodes 2e7");
                self.both(&format!("decode {flags} {limits}"), &numbers(1, n, 60_000))?;
            }
        }
        self.both("basis -q bn254 -n 6 -k 2 --twists points", "")?;
        self.both("soft -q 7 -n 6 -k 2", &numbers(60, 7, 9))?;
        self.both("decode -q p256 -k 2 --shares --hex", "1:a 2:d 4:63 6:19 9:22")?;
        self.stored(SIMULATIONS.len(), LATER_SIMULATION)
    }

    /// The same simulation from both; then from the release's files, resumed and merged.
    fn stored(&mut self, index: usize, simulate: &str) -> Result<()> {
        self.both(simulate, "")?;
        let [whole, first, second] =
            ["whole", "first", "second"].map(|name| format!("{index}-{name}.json"));
        let resume = format!("{simulate} --json --out {whole}");
        let old = self.run(self.release, &resume, "")?;
        let first_row = old.stdout.lines().next().context("the release cannot simulate")?;
        fs::write(self.folder.join(&whole), first_row)?;
        let resumed = self.run(self.current, &resume, "")?;
        self.judge(&resume, &old, &resumed)?;
        if !resumed.stderr.contains("resuming") {
            self.breaks.push(format!("{resume}: the release's file was not resumed"));
        }
        self.run(self.release, &format!("{simulate} --shard 1/2 --out {first}"), "")?;
        self.run(self.current, &format!("{simulate} --shard 2/2 --out {second}"), "")?;
        let merge = format!("merge {first} {second} --json");
        let merged = self.run(self.current, &merge, "")?;
        self.judge(&merge, &old, &merged)
    }
}

/// Empties the figures in a `line` of the first release that are held to the second release instead.
/// The second ends a certified radius at the one asked for, and rounds these figures down otherwise,
/// so it does not keep all the digits of the first itself.
fn forget_superseded(line: &mut Value) {
    for key in ["certified_radius", "largest_radius", "largest_delta"] {
        if let Some(figure) = line.get_mut(key) {
            *figure = Value::Null;
        }
    }
}

/// The flags that start the lines of `help`.
fn flags_in(help: &str) -> Vec<String> {
    let starts = help
        .lines()
        .flat_map(|line| line.split_whitespace().take_while(|word| word.starts_with('-')));
    starts.map(|flag| flag.trim_end_matches(',').to_owned()).collect()
}
