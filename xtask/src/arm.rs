//! `cargo xtask arm`: runs the tests of the libraries for 64-bit ARM, under emulation.
//!
//! Emulation shows that the results are right, and says nothing about speed.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::Args;

use crate::shell::{cargo, root, run};

const TARGET: &str = "aarch64-unknown-linux-gnu";
const LINKER: &str = "aarch64-linux-gnu-gcc";
const EMULATOR: &str = "qemu-aarch64";

/// Where Debian keeps the target's C library.
const SYSTEM_ROOT: &str = "/usr/aarch64-linux-gnu";

/// The oldest compiler that the workspace supports, and one that conda-forge has for the target.
const RUST: &str = "1.94.0";

/// The crates whose results rest on the kernels.
const CRATES: [&str; 3] = ["field", "grs", "gs"];

#[derive(Args, Debug)]
pub(crate) struct Arm {
    /// Only these crates
    #[arg(value_parser = CRATES)]
    names: Vec<String>,
    /// Arguments for the tests, such as a filter
    #[arg(last = true)]
    tests: Vec<String>,
}

impl Arm {
    pub(crate) fn check(&self) -> Result<()> {
        let has_library = Path::new(SYSTEM_ROOT).join("lib/libc.so").exists();
        ensure!(
            has_library && is_installed(LINKER) && is_installed(EMULATOR),
            "this needs {EMULATOR}, {LINKER} and its C library; on Debian, run\n    \
             apt-get install qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
        );
        let compiler = compiler()?;
        let variable =
            |name| format!("CARGO_TARGET_{}_{name}", TARGET.replace('-', "_").to_uppercase());
        let is_wanted =
            |name: &&str| self.names.is_empty() || self.names.iter().any(|each| each == name);
        for simd in ["neon", "portable"] {
            eprintln!("testing with LPDEC_SIMD={simd}");
            let mut command = cargo("test --lib --tests --target-dir target/arm/build");
            command.args(["--target", TARGET]);
            command.args(
                CRATES.into_iter().filter(is_wanted).map(|name| format!("--package=lpdec-{name}")),
            );
            command.env("RUSTC", &compiler).env("LPDEC_SIMD", simd).env(variable("LINKER"), LINKER);
            command.env(variable("RUNNER"), format!("{EMULATOR} -L {SYSTEM_ROOT}"));
            run(command.arg("--").args(&self.tests))?;
        }
        Ok(())
    }
}

fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok_and(|output| output.status.success())
}

fn has_target(compiler: &Path) -> bool {
    let output =
        Command::new(compiler).args(["--print", "target-libdir", "--target", TARGET]).output();
    output.is_ok_and(|output| Path::new(String::from_utf8_lossy(&output.stdout).trim()).is_dir())
}

/// A compiler that has the target's standard library: the usual one, or else one from conda-forge
/// under `target/`. Without micromamba, rustup adds the library to the usual one.
fn compiler() -> Result<PathBuf> {
    let prefix = root().join("target/arm/rust");
    let (usual, own) = (PathBuf::from("rustc"), prefix.join("bin/rustc"));
    if let Some(found) = [&usual, &own].into_iter().find(|compiler| has_target(compiler)) {
        return Ok(found.clone());
    }
    if !is_installed("micromamba") {
        run(Command::new("rustup").args(["target", "add", TARGET]))?;
        return Ok(usual);
    }
    eprintln!("installing Rust {RUST} for {TARGET} into {}", prefix.display());
    let mut command = Command::new("micromamba");
    command.args(["create", "--yes", "--quiet", "--override-channels", "--channel", "conda-forge"]);
    command.arg("--prefix").arg(&prefix);
    run(command.args([format!("rust={RUST}"), format!("rust-std-{TARGET}={RUST}")]))?;
    Ok(own)
}
