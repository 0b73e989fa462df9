//! `cargo xtask compat`: checks that what the release promised still holds.

mod agreement;
mod commands;
mod interface;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use crate::release::{Binaries, RELEASE, checkout};
use crate::shell::root;

#[derive(Args, Debug)]
pub(crate) struct Compat {
    /// Check only this
    part: Option<Part>,
    #[command(flatten)]
    binaries: Binaries,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Part {
    /// Flags, results, JSON keys, exit codes and stored simulations
    Command,
    /// The public items of the libraries
    Interface,
}

impl Compat {
    pub(crate) fn check(&self) -> Result<()> {
        let folder = root().join("target/compat");
        let mut breaks = Vec::new();
        if self.part != Some(Part::Interface) {
            let (release, current) = self.binaries.find("debug")?;
            breaks.extend(commands::compare(&release, &current, &folder.join("files"))?);
        }
        if self.part != Some(Part::Command) {
            breaks.extend(interface::compare(&checkout()?, root(), &folder.join("rustdoc"))?);
        }
        breaks.iter().for_each(|broken| println!("broken: {broken}"));
        ensure!(breaks.is_empty(), "breaks with the release: {}", breaks.len());
        println!("compatible with {RELEASE}");
        Ok(())
    }
}
