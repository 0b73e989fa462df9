//! `cargo xtask compat`: checks that what the release promised still holds.

mod agreement;
mod commands;
mod interface;

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use crate::shell::{cargo, root, run};

/// The commit of release 0.1.0.
const RELEASE: &str = "f7c55bd";

#[derive(Args, Debug)]
pub(crate) struct Compat {
    /// Check only this
    part: Option<Part>,
    /// The release's lpdec, in place of building it
    #[arg(long, value_name = "PATH")]
    release: Option<PathBuf>,
    /// This checkout's lpdec, in place of building it
    #[arg(long, value_name = "PATH")]
    current: Option<PathBuf>,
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
            let release = match &self.release {
                Some(path) => fs::canonicalize(path)?,
                None => build(&checkout(&folder)?)?,
            };
            let current = match &self.current {
                Some(path) => fs::canonicalize(path)?,
                None => build(root())?,
            };
            breaks.extend(commands::compare(&release, &current, &folder.join("files"))?);
        }
        if self.part != Some(Part::Command) {
            breaks.extend(interface::compare(
                &checkout(&folder)?,
                root(),
                &folder.join("rustdoc"),
            )?);
        }
        breaks.iter().for_each(|broken| println!("broken: {broken}"));
        ensure!(breaks.is_empty(), "breaks with the release: {}", breaks.len());
        println!("compatible with {RELEASE}");
        Ok(())
    }
}

/// The sources of the release, from the history.
fn checkout(folder: &Path) -> Result<PathBuf> {
    let (sources, archive) = (folder.join(RELEASE), folder.join("release.tar"));
    fs::create_dir_all(&sources)?;
    run(Command::new("git")
        .current_dir(root())
        .args(["archive", RELEASE, "--output"])
        .arg(&archive))?;
    run(Command::new("tar").current_dir(&sources).arg("-xf").arg(&archive))?;
    Ok(sources)
}

fn build(workspace: &Path) -> Result<PathBuf> {
    run(
        cargo("build --locked --package lpdec-cli-lite --target-dir target").current_dir(workspace)
    )?;
    Ok(workspace.join(format!("target/debug/lpdec{EXE_SUFFIX}")))
}
