//! `cargo xtask compare`: installs the peers under `target/`, and times them beside lpdec.

use std::env;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::measure::{command, program};
use crate::shell::{root, run};

/// The parts of SageMath that its decoder needs, as `passagemath-*` on the Python Package Index.
const SAGE_PARTS: [&str; 7] = ["modules", "flint", "ntl", "pari", "linbox", "repl", "symbolics"];

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Peer {
    /// SageMath's Guruswami-Sudan decoder
    Sage,
    /// fplll's reduction and enumeration, on the same blocks, and its closest vector under fading
    Fplll,
    /// Berlekamp-Massey on FLINT; needs cc, and micromamba or FLINT_PREFIX
    Flint,
    /// The decoder of galois, against the Python package
    Galois,
}

/// Compares with `peers`, or with all if there are none.
pub(crate) fn compare(peers: &[Peer]) -> Result<()> {
    let peers = if peers.is_empty() { Peer::value_variants() } else { peers };
    peers.iter().try_for_each(|peer| {
        println!("## {peer:?}");
        match peer {
            Peer::Sage => {
                let python = python(&SAGE_PARTS.map(|part| format!("passagemath-{part}==10.8.*")))?;
                run(program("sage").arg(command()?).arg(python).arg("benches/peers/sage_decode.py"))
            }
            Peer::Fplll => {
                let python = python(&["fpylll==0.6.*", "cysignals"])?;
                run(program("fplll").arg(&python).arg("benches/peers/fplll_blocks.py"))?;
                run(program("likelihoods")
                    .arg("fplll")
                    .arg(python)
                    .arg("benches/peers/fplll_faded.py"))
            }
            Peer::Flint => run(program("flint").arg(flint()?).arg(command()?)),
            Peer::Galois => {
                let python = python(&["galois==0.4.*", "."])?;
                run(Command::new(python).current_dir(root()).arg("benches/peers/galois_batch.py"))
            }
        }
    })
}

/// The interpreter of a virtual environment that has `packages`.
fn python(packages: &[impl AsRef<str>]) -> Result<PathBuf> {
    let environment = root().join("target/peers/python");
    let python = environment.join("bin/python");
    if !python.exists() {
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
    }
    let mut pip = Command::new(&python);
    pip.current_dir(root()).args(["-m", "pip", "install", "--quiet"]);
    run(pip.args(packages.iter().map(AsRef::as_ref)))?;
    Ok(python)
}

/// Compiles the decoder on FLINT, which comes from conda-forge unless FLINT_PREFIX names a copy.
fn flint() -> Result<PathBuf> {
    let folder = root().join("target/peers");
    fs::create_dir_all(&folder)?;
    let prefix = env::var_os("FLINT_PREFIX").map_or_else(|| folder.join("flint"), PathBuf::from);
    if !prefix.exists() {
        let mut create = Command::new("micromamba");
        create.args("create --yes --quiet --channel conda-forge libflint>=3.5 --prefix".split(' '));
        run(create.arg(&prefix)).context("install micromamba, or set FLINT_PREFIX")?;
    }
    let (binary, prefix) = (folder.join("berlekamp-massey"), prefix.display());
    let mut cc = Command::new("cc");
    cc.current_dir(root())
        .args(["-O3", "-march=native", "benches/peers/flint.c", "-o"])
        .arg(&binary);
    cc.args([
        format!("-I{prefix}/include"),
        format!("-L{prefix}/lib"),
        format!("-Wl,-rpath,{prefix}/lib"),
    ]);
    run(cc.args(["-lflint", "-lgmp"]))?;
    Ok(binary)
}
