//! `lpdec simulate`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use lpdec_field::{Field, with_field};
use lpdec_grs::Code;
use lpdec_gs::{Algorithm, Decoder, Rule, Target};
use lpdec_weights::Channel;

use crate::code::CodeArgs;
use crate::diagnostics::note;
use crate::error::Error;
use crate::input::Source;
use crate::limits::LimitArgs;
use crate::output::{Output, number};
use crate::progress::Task;
use crate::simulation::{Contender, Report, Results, Run, Shard, Stop, Store, Tally, Trial};
use crate::values::Values;
use crate::{destination, noise, notes, plot};

const EXAMPLES: &str = "\
Example:
  lpdec simulate -q 17 -n 16 -k 3 --channel gaussian --width 2:4:1 --frames 50 --max-work 1e4

With --shard I/N the frames are split over machines, and `lpdec merge` adds up the results.";

/// A shard of more frames than this would take months, unless `--errors` ends it first.
const MAX_FRAMES_WITHOUT_ERRORS: u64 = 100_000_000_000;

/// Measure frame error rates under a random channel
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("size").required(true)))]
pub(crate) struct Simulate {
    /// gaussian, laplace, or a number p from 0.05 to 2
    #[arg(long, value_name = "C", value_parser = noise::exponent)]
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

    /// Any of auto, lattice, syndrome, and interpolation with the weights posterior, paper, optimal,
    /// mook-peikert, wu-kuijper-udaya or hard [default: auto, and posterior under --max-work]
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
        destination::check_plot(self.plot.as_deref(), self.out.as_slice())?;
        if self.alpha.is_some() && !self.decoders.contains(&Contender::Rule(Rule::Paper)) {
            return Err(Error::Invalid("--alpha needs `paper` among the --decoders".into()));
        }
        let report: Report = with_field!(self.code.field.modulus, |field| {
            self.simulate(&self.code.build(field)?, output)
        })?;
        self.plot.as_deref().map_or(Ok(()), |path| report.plot(path))
    }

    fn simulate<F: Field>(&self, code: &Code<F>, output: &mut Output) -> Result<Report, Error> {
        let contenders = self.contenders();
        let build = |&contender: &Contender| {
            let builder = self.limits.apply(contender.apply(Decoder::builder(code)));
            match self.alpha.filter(|_| contender == Contender::Rule(Rule::Paper)) {
                Some(alpha) => builder.alpha(alpha).build(),
                None => builder.build(),
            }
        };
        let decoders: Vec<Decoder<F>> = contenders.iter().map(build).collect::<Result<_, _>>()?;
        let channels: Vec<Channel> = self.channels()?;
        let run: Run = self.describe(&decoders[0], &contenders, &channels)?;
        let mut trials: Vec<Trial<F>> = Vec::new();
        for (&channel, decoder) in
            channels.iter().flat_map(|c| decoders.iter().map(move |d| (c, d)))
        {
            decoder.check(Target::Channel(channel))?;
            trials.push(Trial { run: &run, shard: self.shard, decoder, channel });
        }
        self.count(&run, &|row, tally, observe| trials[row].finish(tally, observe), output)
    }

    fn contenders(&self) -> Vec<Contender> {
        if !self.decoders.is_empty() {
            return self.decoders.clone();
        }
        // A stored run of `posterior` alone resumes without being named, as that was once the default.
        let posterior = Contender::Rule(Rule::Posterior);
        let is_stored = self.out.as_deref().filter(|path| path.is_file()).is_some_and(|path| {
            let mut stored = Results::default();
            let is_read = Source::open(Some(path)).and_then(|source| stored.read(source)).is_ok();
            is_read && stored.run().is_some_and(|run| run.decoders == [posterior.to_string()])
        });
        vec![if is_stored || self.limits.max_work.is_some() {
            posterior
        } else {
            Contender::Algorithm(Algorithm::Auto)
        }]
    }

    fn channels(&self) -> Result<Vec<Channel>, Error> {
        let widths = self.width.iter().flat_map(|list| list.iter()).map(|&r| (Some(r), None));
        let sigmas = self.sigma.iter().flat_map(|list| list.iter()).map(|&s| (None, Some(s)));
        let channel = |(width, sigma)| noise::channel(self.channel, width, sigma, self.discrete);
        widths.chain(sigmas).map(channel).collect()
    }

    fn describe<F: Field>(
        &self,
        decoder: &Decoder<F>,
        contenders: &[Contender],
        channels: &[Channel],
    ) -> Result<Run, Error> {
        let (code, target) = (decoder.code(), Target::Channel(channels[0]));
        let (points, twists) = Run::name_code(code);
        let enumerates =
            contenders.iter().any(|contender| matches!(contender, Contender::Algorithm(_)));
        if !enumerates {
            notes::ignored(Algorithm::GuruswamiSudan, self.limits.flags());
        }
        let run = Run {
            modulus: self.code.field.modulus.to_string(),
            length: code.length(),
            dimension: code.dimension(),
            points,
            twists,
            systematic: code.is_systematic(),
            channel: self.channel,
            discrete: self.discrete,
            widths: channels.iter().map(Channel::width).collect(),
            decoders: contenders.iter().map(Contender::to_string).collect(),
            frames: self.frames,
            errors: self.errors,
            seed: self.seed,
            alpha: self.alpha,
            // JSON has no infinity.
            max_work: decoder.max_work(target).min(f64::MAX),
            max_nodes: enumerates.then(|| decoder.max_nodes(target).min(f64::MAX)),
            max_memory: self.limits.max_memory,
        };
        run.check()?;
        if run.errors.is_none() && self.shard.share(run.frames) > MAX_FRAMES_WITHOUT_ERRORS {
            return Err(Error::Invalid(format!(
                "--frames is {}, but without --errors a shard takes at most {MAX_FRAMES_WITHOUT_ERRORS}",
                run.frames
            )));
        }
        Ok(run)
    }

    /// Brings each row to its stop with `finish`, and stores and prints it.
    fn count(&self, run: &Run, finish: &Finish, output: &mut Output) -> Result<Report, Error> {
        let mut report = Report::new(run, self.shard);
        note(format_args!("{run} shard={}", self.shard));
        let mut store: Option<Store> =
            self.out.as_deref().map(|path| Store::open(path, &mut report)).transpose()?;
        let (task, rows) = (Task::new("simulate"), report.rows.len() as f64);
        for (row, (width, decoder)) in run.rows().enumerate() {
            let start: Tally = report.rows[row].0.clone();
            finish(row, start, &mut |tally| {
                let stop: Stop = tally.stop(run, self.shard);
                report.rows[row] = (tally.clone(), stop);
                let Tally { frames, frame_errors, .. } = *tally;
                let by_errors: f64 =
                    run.errors.map_or(0.0, |most| frame_errors as f64 / most as f64);
                let done: f64 = by_errors.max(frames as f64 / self.shard.share(run.frames) as f64);
                task.report((row as f64 + done) / rows, || {
                    format!(
                        "{decoder} at {}: {frame_errors} errors in {frames} frames",
                        number(width)
                    )
                });
                let due = store.as_mut().filter(|store| stop != Stop::Incomplete || store.is_due());
                due.map_or(Ok(()), |store| store.save(&report))
            })?;
            report.print(row, output)?;
            output.flush()?;
        }
        Ok(report)
    }
}

/// [`Trial::finish`] for the row with an index, over whichever field the code has.
type Finish<'a> =
    dyn Fn(usize, Tally, &mut dyn FnMut(&Tally) -> Result<(), Error>) -> Result<(), Error> + 'a;
