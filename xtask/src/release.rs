//! The release that this checkout is held against.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use clap::Args;

use crate::shell::{build, root, run};

/// The commit of release 0.1.0.
pub(crate) const RELEASE: &str = "f7c55bd";

#[derive(Args, Debug)]
pub(crate) struct Binaries {
    /// The release's lpdec, in place of building it
    #[arg(long, value_name = "PATH")]
    release: Option<PathBuf>,
    /// This checkout's lpdec, in place of building it
    #[arg(long, value_name = "PATH")]
    current: Option<PathBuf>,
}

impl Binaries {
    /// The release's command and this checkout's. Those that no flag names are built for `profile`.
    pub(crate) fn find(&self, profile: &str) -> Result<(PathBuf, PathBuf)> {
        let release = match &self.release {
            Some(path) => fs::canonicalize(path)?,
            None => build(&checkout()?, profile)?,
        };
        let current = match &self.current {
            Some(path) => fs::canonicalize(path)?,
            None => build(root(), profile)?,
        };
        Ok((release, current))
    }
}

/// The sources of the release, from the history.
pub(crate) fn checkout() -> Result<PathBuf> {
    let folder = root().join("target/compat");
    let (sources, archive) = (folder.join(RELEASE), folder.join("release.tar"));
    fs::create_dir_all(&sources)?;
    run(Command::new("git")
        .current_dir(root())
        .args(["archive", RELEASE, "--output"])
        .arg(&archive))?;
    run(Command::new("tar").current_dir(&sources).arg("-xf").arg(&archive))?;
    Ok(sources)
}
