//! `lpdec simulate`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use lpdec_gs::frontend::{Settings, Size};
use lpdec_gs::{Algorithm, Channel};
use lpdec_sim::{Contender, Experiment, Shard, Simulation};

use crate::code::CodeArgs;
use crate::diagnostics::note;
use crate::error::Error;
use crate::limits::LimitArgs;
use crate::output::{Output, number};
use crate::progress::Task;
use crate::values::{Values, channel_exponent};
use crate::{notes, plot, simulation};

const EXAMPLES: &str = "\
Example:
  lpdec simulate -q 17 -n 16 -k 3 --channel gaussian --width 2:4:1 --frames 50 --max-work 1e4

With --shard I/N the frames are split over machines, and `lpdec merge` adds up the results.";

/// Measure frame error rates under a random channel
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("size").required(true)))]
pub(crate) struct Simulate {
    /// gaussian, laplace, or a number p from 0.05 to 2
    #[arg(long, value_name = "C", value_parser = channel_exponent)]
    channel: f64,

    /// The channel's widths, as a,b,c or from:to:step
    #[arg(long, value_name = "LIST", group = "size", allow_hyphen_values = true)]
    width: Option<Values>,

    /// Standard deviations, in place of the widths
    #[arg(long, value_name = "LIST", group = "size", allow_hyphen_values = true)]
    sigma: Option<Values>,

    /// The noise is on the integers
    #[arg(long)]
    discrete: bool,

    /// The frames for each width and decoder, over all shards, such as 500 or 1e6
    #[arg(long, value_name = "N", value_parser = parse_count)]
    frames: u64,

    /// Stop a row early, at its E-th frame error
    #[arg(long, value_name = "E", value_parser = parse_count)]
    errors: Option<u64>,

    /// A frame's message and noise depend only on this and on the frame's number
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Any of auto, lattice, syndrome, information-sets, and interpolation with the weights posterior, paper, optimal,
    /// mook-peikert, wu-kuijper-udaya or hard [default: auto, and posterior under --max-work without --effort]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    decoders: Vec<Contender>,

    /// Sets the threshold of the paper's decoder, between 0 and 1
    #[arg(long, value_name = "A")]
    alpha: Option<f64>,

    /// Decode only every N-th frame, starting with the I-th
    #[arg(long, value_name = "I/N", default_value_t = Shard::WHOLE)]
    shard: Shard,

    /// Keep the results in this file as the run goes; the same command resumes from it
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    /// Draw the frame error rates
    #[arg(long, value_name = "FILE.svg", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,

    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

/// A whole number, which may be written as `1e6`.
fn parse_count(text: &str) -> Result<u64, &'static str> {
    let count: Option<f64> = text.trim().parse().ok();
    let whole =
        count.filter(|count| count.fract() == 0.0 && (0.0..u64::MAX as f64).contains(count));
    whole.map(|count| count as u64).ok_or("expected a whole number below 2^64, such as 500 or 1e6")
}

impl Simulate {
    pub(crate) fn run(&self, output: &mut Output) -> Result<(), Error> {
        plot::check_path(self.plot.as_deref(), self.out.as_slice())?;
        let mut shard = Simulation::new(Experiment {
            code: self.code.build()?,
            channels: self.channels()?,
            decoders: self.decoders.clone(),
            settings: Settings { alpha: self.alpha, ..self.limits.settings() },
            frames: self.frames,
            errors: self.errors,
            seed: self.seed,
            shard: self.shard,
            out: self.out.clone(),
        })?;
        // A run has a limit on nodes unless all its decoders interpolate.
        if shard.report().run().max_nodes.is_none() {
            notes::ignored(Algorithm::GuruswamiSudan, self.limits.flags());
        }
        note(format_args!("{} shard={}", shard.report().run(), self.shard));
        shard.report().notes().iter().for_each(note);
        let (task, rows) = (Task::new("simulate"), shard.report().rows().count());
        for index in 0..rows {
            shard.finish(index, &mut |report, done| {
                task.report((index as f64 + done) / rows as f64, || {
                    report.row(index).map_or_else(String::new, |row| {
                        let (width, errors) = (number(row.width), row.frame_errors);
                        format!(
                            "{} at {width}: {errors} errors in {} frames",
                            row.decoder, row.frames
                        )
                    })
                });
            })?;
            simulation::print(shard.report(), index, output)?;
            output.flush()?;
        }
        self.plot.as_deref().map_or(Ok(()), |path| simulation::plot(shard.report(), path))
    }

    fn channels(&self) -> Result<Vec<Channel>, lpdec_gs::Error> {
        let size = Size { channel: Some(self.channel), discrete: self.discrete, ..Size::default() };
        let widths = self
            .width
            .iter()
            .flat_map(|list| list.iter())
            .map(|&r| Size { width: Some(r), ..size });
        let sigmas = self
            .sigma
            .iter()
            .flat_map(|list| list.iter())
            .map(|&s| Size { sigma: Some(s), ..size });
        widths.chain(sigmas).filter_map(|size| size.channel().transpose()).collect()
    }
}
