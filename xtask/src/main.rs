//! Workspace chores.
#![forbid(unsafe_code)]

mod compat;
mod cycles;
mod figure;
mod measure;
mod shell;

use anyhow::Result;
use clap::Parser;

use crate::shell::{root, run};

/// Workspace chores
#[derive(Parser, Debug)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the criterion benchmarks of the workspace, or of one crate
    Bench {
        /// The crate
        #[arg(value_parser = measure::CRATES)]
        name: Option<String>,
        /// Arguments for criterion, such as a filter or --quick
        #[arg(last = true)]
        criterion: Vec<String>,
    },
    /// Time SageMath and lpdec on the same words; installs SageMath under target/
    Compare,
    /// Measure the ratios of docs/performance.md
    Ratios {
        /// Only these sections: hamming, iterative, reach, kernel, simd, length, fields, threads
        sections: Vec<String>,
    },
    /// Measure the peak memory of decodes, and check it against their estimates
    Memory,
    /// Redraw docs/rates.svg
    Figure,
    /// Check the command and the libraries against the release
    Compat(compat::Compat),
    /// Fail if the files of a crate import one another in a circle
    Cycles {
        /// Only the crates in these folders, such as gs
        names: Vec<String>,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench { name, criterion } => measure::bench(name.as_deref(), &criterion),
        Task::Compare => measure::compare(),
        Task::Ratios { sections } => run(measure::program("ratios").args(sections)),
        Task::Memory => run(&mut measure::program("memory")),
        Task::Figure => figure::draw(),
        Task::Compat(compat) => compat.check(),
        Task::Cycles { names } => cycles::check(root(), &names),
    }
}
