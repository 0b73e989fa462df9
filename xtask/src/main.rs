//! Workspace chores.

mod figure;

use clap::Parser;

/// Workspace chores
#[derive(Parser, Debug)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Redraw docs/rates.svg
    Figure,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Figure => figure::run(),
    }
}
