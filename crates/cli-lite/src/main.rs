//! The `lpdec` command: it reads, calls the libraries, and prints.
//!
//! ```text
//! echo 3 0 7 | lpdec encode -q 17 -n 16 -k 3 | lpdec decode -q 17 -n 16 -k 3
//! ```
#![forbid(unsafe_code)]

mod batch;
mod code;
mod commands;
mod decoding;
mod error;
mod input;
mod limits;
mod modulus;
mod noise;
mod output;
mod plot;
mod progress;
mod report;
mod simulation;
mod system;
mod values;

use std::any::TypeId;
use std::thread::available_parallelism;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use lpdec_field::Simd;

use crate::commands::Command;
use crate::error::Error;
use crate::output::{Output, note};

/// More threads than this is a slip of the finger on any machine of today.
const MAX_THREADS: i64 = 1024;

const AFTER_HELP: &str = "\
Example:
  echo 3 0 7 | lpdec encode -q 17 -n 16 -k 3 | lpdec decode -q 17 -n 16 -k 3

Exit codes: 0 done, 1 a file could not be read or written, 2 bad flags or input, 3 out of reach.
LPDEC_SIMD=portable|avx2|avx512 caps the instruction set.";

/// List-decode Reed-Solomon codes in the Lee, Euclidean and other metrics
#[derive(Parser, Debug)]
#[command(name = "lpdec", propagate_version = true, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// Print one JSON object a line
    #[arg(long, global = true, help_heading = "Everywhere")]
    json: bool,

    /// The number of threads; results never depend on it [default: one for each core]
    #[arg(long, global = true, help_heading = "Everywhere", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
}

/// The whole command line.
fn interface() -> clap::Command {
    // A negative number is then refused for what it is, and not as an unknown flag.
    let signed = |flag: clap::Arg| {
        let takes_value: bool = flag.get_action().takes_values();
        // clap takes `-.5` and `-1e-5` for no number.
        let is_real: bool = flag.get_value_parser().type_id() == TypeId::of::<f64>();
        if is_real {
            flag.allow_hyphen_values(true)
        } else {
            flag.allow_negative_numbers(takes_value)
        }
    };
    with_whole_examples(Arguments::command())
        .version(format!("{} ({})", env!("CARGO_PKG_VERSION"), Simd::detect()))
        .mut_subcommands(|command| with_whole_examples(command).mut_args(signed))
}

/// Moves the text after the flags into the template, where it is not wrapped: a broken example
/// could not be pasted.
fn with_whole_examples(command: clap::Command) -> clap::Command {
    let examples: String = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    command.help_template(format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{{all-args}}\n\n{examples}"
    ))
}

/// The size of the thread pool, where 0 leaves it to rayon.
fn thread_count(asked: Option<u16>) -> usize {
    let asked: Option<usize> = asked.map(usize::from);
    let Some(most) = system::most_threads() else { return asked.unwrap_or(0) };
    if asked.is_some_and(|asked| asked > most) {
        note(format_args!(
            "--threads is lowered to {most}, to fit the limit on address space (ulimit -v)"
        ));
    }
    asked.unwrap_or_else(|| available_parallelism().map_or(1, usize::from)).min(most)
}

fn run() -> Result<(), Error> {
    if let Some(name) = std::env::var_os("LPDEC_SIMD").filter(|name| !name.is_empty()) {
        let cap = name.to_string_lossy().parse::<Simd>();
        cap.map_err(|error| Error::Invalid(format!("LPDEC_SIMD: {error}")))?;
    }
    let matches: ArgMatches = interface().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    limits::bound_allocator(&matches);
    rayon::ThreadPoolBuilder::new()
        .num_threads(thread_count(arguments.threads))
        .build_global()
        .map_err(Error::threads)?;
    let mut output: Output = Output::new(arguments.json);
    let result: Result<(), Error> = arguments.command.run(&mut output);
    result.and(output.flush())
}

fn main() {
    if let Err(error) = run() {
        error.exit();
    }
}
