//! `lpdec merge`.

use std::path::PathBuf;

use clap::Args;
use lpdec_sim::Results;

use crate::diagnostics::note;
use crate::error::Error;
use crate::output::Output;
use crate::{plot, reading, simulation};

const EXAMPLES: &str = "\
Example:
  lpdec simulate -q 17 -n 16 -k 3 --channel laplace --width 1 --frames 20 --shard 1/2 --out 1.json
  lpdec simulate -q 17 -n 16 -k 3 --channel laplace --width 1 --frames 20 --shard 2/2 --out 2.json
  lpdec merge 1.json 2.json";

/// Add up the shards of a simulation
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Merge {
    /// The --out files or the --json output of simulate; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,

    /// Draw the frame error rates
    #[arg(long, value_name = "FILE.svg", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,
}

impl Merge {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        plot::check_path(self.plot.as_deref(), &self.files)?;
        let mut results = Results::default();
        for path in &self.files {
            let source = reading::open(Some(path))?;
            let name = source.name().clone();
            if results.read_source(source)? == 0 {
                note(format_args!("{name} is empty"));
            }
        }
        let report = results.merge()?;
        report.notes().iter().for_each(note);
        (0..report.rows().count())
            .try_for_each(|index| simulation::print(&report, index, output))?;
        self.plot.as_deref().map_or(Ok(()), |path| simulation::plot(&report, path))
    }
}
