//! `cargo xtask avx512`: runs the tests of the libraries on an emulated processor with AVX-512.

mod machine;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::emulated::Tests;
use crate::shell::{build, root, run};

const TARGET: &str = "x86_64-unknown-linux-gnu";

#[derive(Args, Debug)]
pub(crate) struct Avx512 {
    /// The command whose --version has to name avx512 there [default: a release build]
    #[arg(long, value_name = "FILE")]
    lpdec: Option<PathBuf>,
    #[command(flatten)]
    tests: Tests,
}

impl Avx512 {
    pub(crate) fn check(&self) -> Result<()> {
        ensure!(cfg!(all(target_arch = "x86_64", target_os = "linux")), "this needs {TARGET}");
        // The tests pass on any instruction set, so they say nothing unless this one is detected.
        let lpdec = self.lpdec.clone().map_or_else(|| build(root(), "release"), Ok)?;
        let version = machine::run(&lpdec, &["--version".into()])?;
        ensure!(version.contains("avx512"), "{} does not detect AVX-512 there", lpdec.display());
        let xtask = std::env::current_exe()?;
        let xtask = xtask.to_str().context("the path of xtask is not UTF-8")?;
        run(&mut self.tests.command(&[], TARGET, &[xtask, "on-avx512"]))
    }
}

#[derive(Args, Debug)]
pub(crate) struct OnAvx512 {
    /// A program that needs only libc, libm and libgcc
    program: PathBuf,
    /// Its arguments
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

impl OnAvx512 {
    pub(crate) fn run(&self) -> Result<()> {
        machine::run(&self.program, &self.arguments).map(drop)
    }
}
