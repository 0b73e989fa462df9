//! `cargo xtask compat`: checks that what the releases promised still holds.

mod agreement;
mod commands;
mod interface;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use crate::release::{Binaries, RELEASES, checkout};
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
            let current = self.binaries.current("debug")?;
            for (index, name) in RELEASES.into_iter().enumerate() {
                let (release, is_first) =
                    (self.binaries.release(index, "debug")?, index + 1 == RELEASES.len());
                let found = commands::compare(&release, is_first, &current, &folder.join("files"))?;
                breaks.extend(found.into_iter().map(|broken| (name, broken)));
            }
        }
        if self.part != Some(Part::Command) {
            let current = interface::facts(root(), &folder.join("rustdoc"))?;
            for name in RELEASES {
                let old = interface::facts(&checkout(name)?, &folder.join("rustdoc"))?;
                println!(
                    "compared {} facts of the interface, which now has {}",
                    old.len(),
                    current.len()
                );
                breaks.extend(old.difference(&current).map(|fact| (name, fact.clone())));
            }
        }
        breaks.iter().for_each(|(name, broken)| println!("broken since {name}: {broken}"));
        ensure!(breaks.is_empty(), "breaks with the releases: {}", breaks.len());
        println!("compatible with {}", RELEASES.join(" and "));
        Ok(())
    }
}
