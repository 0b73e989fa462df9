//! Workspace chores.
#![forbid(unsafe_code)]

mod figure;
mod measure;

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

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
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

/// Cargo, in the root of the workspace.
fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(root()).args(arguments.split(' '));
    command
}

fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench { name, criterion } => measure::bench(name.as_deref(), &criterion),
        Task::Compare => measure::compare(),
        Task::Ratios { sections } => run(measure::program("ratios").args(sections)),
        Task::Memory => run(&mut measure::program("memory")),
        Task::Figure => figure::draw(),
    }
}
