//! The releases that this checkout is held against.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use clap::Args;

use crate::shell::{build, root, run};

/// The commits of the releases, newest first.
pub(crate) const RELEASES: [&str; 2] = ["a6b4e28", "f7c55bd"];

#[derive(Args, Debug)]
pub(crate) struct Binaries {
    /// The newest release's lpdec, in place of building it; given again, that of the one before
    #[arg(long, value_name = "PATH")]
    release: Vec<PathBuf>,
    /// This checkout's lpdec, in place of building it
    #[arg(long, value_name = "PATH")]
    current: Option<PathBuf>,
}

impl Binaries {
    /// The command of the release at `index` in [`RELEASES`], built for `profile` unless a flag names it.
    pub(crate) fn release(&self, index: usize, profile: &str) -> Result<PathBuf> {
        match self.release.get(index) {
            Some(path) => Ok(fs::canonicalize(path)?),
            None => build(&checkout(RELEASES[index])?, profile),
        }
    }

    /// This checkout's command, built for `profile` unless a flag names it.
    pub(crate) fn current(&self, profile: &str) -> Result<PathBuf> {
        match &self.current {
            Some(path) => Ok(fs::canonicalize(path)?),
            None => build(root(), profile),
        }
    }
}

/// The sources of a `release`, from the history.
pub(crate) fn checkout(release: &str) -> Result<PathBuf> {
    let folder = root().join("target/compat");
    let (sources, archive) = (folder.join(release), folder.join("release.tar"));
    fs::create_dir_all(&sources)?;
    run(Command::new("git")
        .current_dir(root())
        .args(["archive", release, "--output"])
        .arg(&archive))?;
    run(Command::new("tar").current_dir(&sources).arg("-xf").arg(&archive))?;
    Ok(sources)
}
