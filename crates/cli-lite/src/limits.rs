//! The flags that bound what a decode may cost.

use clap::{ArgMatches, Args};
use lpdec_field::Field;
use lpdec_field::kernel::heap;
use lpdec_gs::{Builder, DEFAULT_MAX_MEMORY};

use crate::system;

/// Multiples of a byte. A bare letter is binary, as in `ulimit` and Slurm.
const UNITS: [(&str, &str, &str); 4] =
    [("k", "kib", "kb"), ("m", "mib", "mb"), ("g", "gib", "gb"), ("t", "tib", "tb")];

/// The flags that bound what a decode may cost.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// The most interpolation for a word, in (list bound + 1)² × constraints [default: 5e10 for a radius or
    /// a tolerance; otherwise what gives up on pure noise within seconds]
    #[arg(long, value_name = "W")]
    pub(crate) max_work: Option<f64>,

    /// The most enumeration for a word, in nodes of about 10 ns [default: 4e9 for a radius;
    /// otherwise what gives up on pure noise within seconds]
    #[arg(long, value_name = "N")]
    pub(crate) max_nodes: Option<f64>,

    /// The most memory for all words together, such as 500MB, 2GiB or 1e9 [default: 4GiB]
    #[arg(long, value_name = "BYTES", value_parser = parse_bytes)]
    pub(crate) max_memory: Option<u64>,
}

impl LimitArgs {
    /// The same limits, with a default for the memory that fits what the system allows.
    pub(crate) fn fitted(&self) -> Self {
        let allowed = || system::memory_for_decoding().filter(|&bytes| bytes < DEFAULT_MAX_MEMORY);
        Self { max_memory: self.max_memory.or_else(allowed), ..*self }
    }

    /// The flags that only some algorithms heed, and whether each is given.
    pub(crate) fn flags(&self) -> [(&'static str, bool); 2] {
        [("--max-work", self.max_work.is_some()), ("--max-nodes", self.max_nodes.is_some())]
    }

    pub(crate) fn apply<F: Field>(&self, mut builder: Builder<F>) -> Builder<F> {
        if let Some(work) = self.max_work {
            builder = builder.max_work(work);
        }
        if let Some(nodes) = self.max_nodes {
            builder = builder.max_nodes(nodes);
        }
        if let Some(bytes) = self.max_memory {
            builder = builder.max_memory(bytes);
        }
        builder
    }
}

/// Keeps freed memory, which the allocator holds for each thread, within the command's `--max-memory`.
pub(crate) fn bound_allocator(matches: &ArgMatches) {
    let flag = |(_, flags): (&str, &ArgMatches)| flags.try_get_one("max_memory").ok()?.copied();
    let limits = LimitArgs {
        max_work: None,
        max_nodes: None,
        max_memory: matches.subcommand().and_then(flag),
    };
    heap::opt_in(limits.fitted().max_memory.unwrap_or(DEFAULT_MAX_MEMORY));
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
