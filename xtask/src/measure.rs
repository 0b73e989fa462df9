//! The tasks that run the `benches` package.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::shell::{build, cargo, root, run};

/// The criterion benchmarks: one for each crate, and one for interpolation and root finding alone.
pub(crate) const CRATES: [&str; 7] =
    ["field", "lattice", "grs", "weights", "gs", "interpolation", "cli-lite"];

/// Runs a program of the `benches` package.
pub(crate) fn program(name: &str) -> Command {
    cargo(&format!("run --release --quiet --package lpdec-benches --example {name} --"))
}

/// Builds this checkout's `lpdec`, optimised.
pub(crate) fn command() -> Result<PathBuf> {
    build(root(), "release")
}

pub(crate) fn bench(name: Option<&str>, criterion: &[String]) -> Result<()> {
    for name in CRATES.into_iter().filter(|&each| name.is_none_or(|name| name == each)) {
        let mut criterion_run: Command =
            cargo(&format!("bench --package lpdec-benches --bench {name} --"));
        if name == "cli-lite" {
            criterion_run.env("LPDEC_BINARY", command()?);
        }
        run(criterion_run.args(criterion))?;
    }
    Ok(())
}
