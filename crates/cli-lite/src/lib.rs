//! The `lpdec` command: it parses the flags, calls the libraries, and prints.
//!
//! ```text
//! echo 3 0 7 | lpdec encode -q 17 -n 16 -k 3 | lpdec decode -q 17 -n 16 -k 3
//! ```
#![forbid(unsafe_code)]

mod batch;
mod code;
mod commands;
mod decoding;
mod diagnostics;
mod error;
mod limits;
mod notes;
mod output;
mod plot;
mod progress;
mod reading;
mod report;
mod sigmas;
mod simulation;
mod symbols;
mod system;
mod values;

use std::any::TypeId;
use std::ffi::OsString;
use std::thread::available_parallelism;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};
use lpdec_field::Simd;

use crate::commands::Command;
use crate::diagnostics::note;
use crate::error::Error;
use crate::output::Output;
#[doc(hidden)]
pub use crate::system::group_memory;

/// More threads than this is a slip of the finger on any machine of today.
const MAX_THREADS: i64 = 1024;

/// The pool has a thread for each core at most, unless it has no more than this. Further threads
/// never help, and a thousand take seconds to start.
const HARMLESS_THREADS: usize = 16;

const AFTER_HELP: &str = "\
Example:
  echo 3 0 7 | lpdec encode -q 17 -n 16 -k 3 | lpdec decode -q 17 -n 16 -k 3

Exit codes: 0 done, 1 a file could not be read or written, 2 bad flags or input, 3 out of reach.
LPDEC_SIMD=portable|neon|avx2|avx512 caps the instruction set.";

/// List-decode Reed-Solomon codes in the Lee, Euclidean and other metrics
#[derive(Parser, Debug)]
#[command(name = "lpdec", bin_name = "lpdec", propagate_version = true, after_help = AFTER_HELP)]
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
    let cores = || available_parallelism().map_or(1, usize::from);
    let useful = |asked: usize| {
        if asked > HARMLESS_THREADS { asked.min(cores().max(HARMLESS_THREADS)) } else { asked }
    };
    let asked: Option<usize> = asked.map(usize::from).map(useful);
    let Some((most, limit)) = system::most_threads() else { return asked.unwrap_or(0) };
    if asked.is_some_and(|asked| asked > most) {
        note(format_args!("--threads is lowered to {most}, to fit the limit on {limit}"));
    }
    asked.unwrap_or_else(cores).min(most)
}

fn run(args: Vec<OsString>) -> Result<(), Error> {
    if let Some(name) = std::env::var_os("LPDEC_SIMD").filter(|name| !name.is_empty()) {
        let cap = name.to_string_lossy().parse::<Simd>();
        cap.map_err(|error| Error::Invalid(format!("LPDEC_SIMD: {error}")))?;
    }
    let matches: ArgMatches = interface().get_matches_from(args);
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    limits::bound_allocator(&matches);
    rayon::ThreadPoolBuilder::new()
        .num_threads(thread_count(arguments.threads))
        .build_global()
        .map_err(Error::threads)?;
    let mut output: Output = Output::new(arguments.json);
    let result: Result<(), Error> = arguments.command.run(interface, &mut output);
    result.and(output.flush())
}

/// Runs the command line `args`, whose first is the program's name, and returns the exit code.
///
/// It takes over the process: it sets up the allocator and rayon's global pool, so it runs once, and
/// it may exit in place of returning. Not part of the stable interface.
#[doc(hidden)]
pub fn main(args: impl IntoIterator<Item = OsString>) -> u8 {
    run_to_exit_code(args.into_iter().collect())
}

/// Not generic, so that the command is compiled once, here, and not in each caller.
#[inline(never)]
fn run_to_exit_code(args: Vec<OsString>) -> u8 {
    run(args).map_or_else(|error| error.report(), |()| 0)
}
