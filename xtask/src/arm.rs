//! `cargo xtask arm`: runs the tests of the libraries for 64-bit ARM, under qemu.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::emulated::{Tests, install};
use crate::shell::{output, root, run};

const TARGET: &str = "aarch64-unknown-linux-gnu";
const PACKAGES: [&str; 3] = ["qemu-user", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"];

/// The emulator, with the folder where Debian keeps the target's C library.
const RUNNER: [&str; 3] = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"];

/// The oldest compiler that the workspace supports, and one that conda-forge has for the target.
const RUST: &str = "1.94.0";

pub(crate) fn check(tests: &Tests) -> Result<()> {
    install(&PACKAGES)?;
    let compiler = compiler()?;
    let linker = format!("--config=target.{TARGET}.linker='aarch64-linux-gnu-gcc'");
    let options = ["--target", TARGET, "--target-dir=target/arm/build", &linker];
    for simd in ["neon", "portable"] {
        eprintln!("testing with LPDEC_SIMD={simd}");
        let mut command = tests.command(&options, TARGET, &RUNNER);
        run(command.env("RUSTC", &compiler).env("LPDEC_SIMD", simd))?;
    }
    Ok(())
}

fn has_target(compiler: &Path) -> bool {
    output(Command::new(compiler).args(["--print", "target-libdir", "--target", TARGET]))
        .is_ok_and(|folder| Path::new(&folder).is_dir())
}

/// A compiler that has the target's standard library: the usual one, or else one from conda-forge
/// under `target/`. Without micromamba, rustup adds the library to the usual one.
fn compiler() -> Result<PathBuf> {
    let prefix = root().join("target/arm/rust");
    let (usual, own) = (PathBuf::from("rustc"), prefix.join("bin/rustc"));
    if let Some(found) = [&usual, &own].into_iter().find(|compiler| has_target(compiler)) {
        return Ok(found.clone());
    }
    if output(Command::new("micromamba").arg("--version")).is_err() {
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
