//! What `cargo xtask arm` and `cargo xtask avx512` share: the choice of tests, and Debian's packages.
//!
//! Emulation shows that the results are right, and says nothing about speed. The tests are built as
//! a release is, because a fault of the compiler may show only there.

use std::process::Command;

use anyhow::{Context, Result};
use clap::Args;

use crate::shell::{cargo, output, run};

/// The crates whose results rest on the kernels.
const CRATES: [&str; 4] = ["field", "lattice", "grs", "gs"];

#[derive(Args, Debug)]
pub(crate) struct Tests {
    /// Only these crates
    #[arg(value_parser = CRATES)]
    names: Vec<String>,
    /// Only the kernel tests on small shapes
    #[arg(long, conflicts_with = "names")]
    short: bool,
    /// Arguments for the tests, such as a filter
    #[arg(last = true)]
    arguments: Vec<String>,
}

impl Tests {
    /// `cargo test` with more `options`, which hands each test program to `runner`.
    pub(crate) fn command(&self, options: &[&str], target: &str, runner: &[&str]) -> Command {
        let mut command = cargo("test --locked --release --no-fail-fast");
        command.args(options).arg(format!("--config=target.{target}.runner={runner:?}"));
        if self.short {
            command.args(["--package=lpdec-field", "--test=kernels", "--", "--skip=large::"]);
        } else {
            let is_wanted =
                |name: &&str| self.names.is_empty() || self.names.iter().any(|each| each == name);
            let crates = CRATES.into_iter().filter(is_wanted);
            command.args(crates.map(|name| format!("--package=lpdec-{name}")));
            command.args(["--tests", "--"]);
        }
        command.args(&self.arguments);
        command
    }
}

/// Installs those of Debian's `packages` that are missing.
pub(crate) fn install(packages: &[&str]) -> Result<()> {
    let is_missing = |package: &&str| {
        let mut query = Command::new("dpkg-query");
        query.args(["--show", "--showformat=${db:Status-Status}", package]);
        !output(&mut query).is_ok_and(|status| status == "installed")
    };
    let missing: Vec<&str> = packages.iter().copied().filter(is_missing).collect();
    if missing.is_empty() {
        return Ok(());
    }
    eprintln!("installing {}", missing.join(" "));
    apt_get(&["update"])
        .and_then(|()| apt_get(&[&["install", "--no-install-recommends"], &missing[..]].concat()))
        .with_context(|| format!("this needs Debian's packages {}", missing.join(" ")))
}

/// Runs apt-get as root.
pub(crate) fn apt_get(arguments: &[&str]) -> Result<()> {
    let is_root: bool = output(Command::new("id").arg("-u"))? == "0";
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    run(command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]).args(arguments))
}
