//! The flags that bound what a decode may cost.

use std::sync::LazyLock;

use clap::{ArgMatches, Args};
use lpdec_field::kernel::heap;
use lpdec_gs::DEFAULT_MAX_MEMORY;
use lpdec_gs::frontend::Settings;

use crate::system;

/// Multiples of a byte. A bare letter is binary, as in `ulimit` and Slurm.
const UNITS: [(&str, &str, &str); 4] =
    [("k", "kib", "kb"), ("m", "mib", "mb"), ("g", "gib", "gb"), ("t", "tib", "tb")];

/// The flags that bound what a decode may cost.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// One limit for all algorithms: about S seconds a word on a typical core, from counted work;
    /// --max-work and --max-nodes override their parts
    #[arg(long, value_name = "S")]
    effort: Option<f64>,

    /// The most interpolation for a word, in (list bound + 1)² × constraints [default: 5e10 for a radius or
    /// a tolerance; otherwise what gives up on pure noise within seconds]
    #[arg(long, value_name = "W")]
    max_work: Option<f64>,

    /// The most enumeration for a word, in nodes of about 10 ns [default: 4e9 for a radius;
    /// otherwise what gives up on pure noise within seconds]
    #[arg(long, value_name = "N")]
    max_nodes: Option<f64>,

    /// The most memory for all words together, such as 500MB, 2GiB or 1e9 [default: 4GiB]
    #[arg(long, value_name = "BYTES", value_parser = parse_bytes)]
    max_memory: Option<u64>,
}

impl LimitArgs {
    /// The default settings, with these limits.
    pub(crate) fn settings(&self) -> Settings {
        let Self { effort, max_work, max_nodes, max_memory } = *self;
        Settings { effort, max_work, max_nodes, max_memory, ..Settings::default() }
    }

    /// The same, with a default for the memory that fits what the system allows.
    pub(crate) fn fitted(&self) -> Settings {
        Settings { max_memory: self.max_memory.or_else(allowed_memory), ..self.settings() }
    }

    /// The flags that only some algorithms heed, and whether each is given.
    pub(crate) fn flags(&self) -> [(&'static str, bool); 2] {
        [("--max-work", self.max_work.is_some()), ("--max-nodes", self.max_nodes.is_some())]
    }
}

/// What the system allows for decoding, if that is less than the default.
fn allowed_memory() -> Option<u64> {
    // Finding it reads some twenty files, and both the allocator and the decoder ask.
    static CAP: LazyLock<Option<u64>> = LazyLock::new(system::memory_for_decoding);
    CAP.filter(|&bytes| bytes < DEFAULT_MAX_MEMORY)
}

/// Keeps freed memory, which the allocator holds for each thread, within the command's `--max-memory`.
pub(crate) fn bound_allocator(matches: &ArgMatches) {
    let flag = |(_, flags): (&str, &ArgMatches)| flags.try_get_one("max_memory").ok()?.copied();
    let limit: Option<u64> = matches.subcommand().and_then(flag).or_else(allowed_memory);
    heap::opt_in(limit.unwrap_or(DEFAULT_MAX_MEMORY));
}

fn parse_bytes(text: &str) -> Result<u64, &'static str> {
    let text: String = text.trim().to_ascii_lowercase();
    let count: &str = text.trim_end_matches(char::is_alphabetic);
    let unit: &str = &text[count.len()..];
    let multiple = |(&(letter, binary, decimal), power): (&(&str, &str, &str), i32)| match unit {
        _ if unit == letter || unit == binary => Some(1024_f64.powi(power)),
        _ => (unit == decimal).then_some(1000_f64.powi(power)),
    };
    let scale: Option<f64> =
        if matches!(unit, "" | "b") { Some(1.0) } else { UNITS.iter().zip(1..).find_map(multiple) };
    let bytes: Option<f64> =
        count.trim().parse::<f64>().ok().zip(scale).map(|(count, scale)| count * scale);
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or("expected a positive number of bytes, such as 500MB, 2GiB or 1e9")
}
