//! The tasks that run the `benches` package.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::shell::{cargo, root, run};

/// Each crate has a criterion benchmark of its own name.
pub(crate) const CRATES: [&str; 5] = ["field", "grs", "weights", "gs", "cli-lite"];

/// The parts of SageMath that its decoder needs, as `passagemath-*` on the Python Package Index.
const SAGE_PARTS: [&str; 7] = ["modules", "flint", "ntl", "pari", "linbox", "repl", "symbolics"];

/// Runs a program of the `benches` package.
pub(crate) fn program(name: &str) -> Command {
    cargo(&format!("run --release --quiet --package lpdec-benches --example {name} --"))
}

pub(crate) fn bench(name: Option<&str>, criterion: &[String]) -> Result<()> {
    for name in CRATES.into_iter().filter(|&each| name.is_none_or(|name| name == each)) {
        let mut command: Command =
            cargo(&format!("bench --package lpdec-benches --bench {name} --"));
        if name == "cli-lite" {
            run(&mut cargo("build --release --package lpdec-cli-lite --target-dir target"))?;
            command.env("LPDEC_BINARY", root().join(format!("target/release/lpdec{EXE_SUFFIX}")));
        }
        run(command.args(criterion))?;
    }
    Ok(())
}

pub(crate) fn compare() -> Result<()> {
    let environment: PathBuf = root().join("target/sage-venv");
    let (python, installed) = (environment.join("bin/python"), environment.join("installed"));
    if !installed.exists() {
        eprintln!("installing SageMath into {}", environment.display());
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        let packages = SAGE_PARTS.map(|part| format!("passagemath-{part}==10.8.*"));
        run(Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(packages))?;
        std::fs::write(installed, "")?;
    }
    run(program("compare").arg(python).arg("xtask/sage/decode.py"))
}
