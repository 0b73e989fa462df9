//! Workspace chores.
#![forbid(unsafe_code)]

mod arm;
mod avx512;
mod compat;
mod emulated;
mod figure;
mod measure;
mod peers;
mod release;
mod shell;
mod trial;
mod versus;

use anyhow::Result;
use clap::Parser;

use crate::shell::run;

/// Workspace chores
#[derive(Parser, Debug)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the criterion benchmarks of the workspace, or of one crate
    Bench {
        /// The crate
        #[arg(value_parser = measure::CRATES)]
        name: Option<String>,
        /// Arguments for criterion, such as a filter or --quick
        #[arg(last = true)]
        criterion: Vec<String>,
    },
    /// Set each algorithm's quote beside a clock, and `auto` beside the best algorithm
    Calibrate {
        /// Only the cases whose names hold all of these, such as q=257 or p=0.5
        filters: Vec<String>,
    },
    /// Time other decoders and lpdec on the same words; installs them under target/
    Compare {
        /// Only these
        peers: Vec<peers::Peer>,
    },
    /// Time whole runs of the command, beside the release's
    Versus(versus::Versus),
    /// Count and time the frames that are decoded from likelihoods
    Likelihoods {
        /// Only these sections: peaks or fsk
        sections: Vec<String>,
    },
    /// Measure the ratios of docs/performance.md
    Ratios {
        /// Only these sections: hamming, iterative, reach, kernel, simd, length, fields, threads
        sections: Vec<String>,
    },
    /// Measure the peak memory of decodes, and check it against their estimates
    Memory,
    /// Redraw docs/rates.svg and docs/reach.svg
    Figure,
    /// Check the command and the libraries against the release
    Compat(compat::Compat),
    /// Run the tests of the libraries for 64-bit ARM under qemu, with NEON and without
    Arm(emulated::Tests),
    /// Run the tests of the libraries on an emulated processor with AVX-512
    Avx512(avx512::Avx512),
    /// Run one program on that processor
    OnAvx512(avx512::OnAvx512),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench { name, criterion } => measure::bench(name.as_deref(), &criterion),
        Task::Calibrate { filters } => run(measure::program("calibrate").args(filters)),
        Task::Compare { peers } => peers::compare(&peers),
        Task::Versus(versus) => versus.run(),
        Task::Likelihoods { sections } => run(measure::program("likelihoods").args(sections)),
        Task::Ratios { sections } => run(measure::program("ratios").args(sections)),
        Task::Memory => run(&mut measure::program("memory")),
        Task::Figure => figure::draw(),
        Task::Compat(compat) => compat.check(),
        Task::Arm(tests) => arm::check(&tests),
        Task::Avx512(avx512) => avx512.check(),
        Task::OnAvx512(program) => program.run(),
    }
}
