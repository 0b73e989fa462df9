//! Sending, decoding and counting the frames of one shard.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use lpdec_gs::frontend::{AnyCode, AnyDecoder, Item, Settings};
use lpdec_gs::noise::Stream;
use lpdec_gs::{Algorithm, Channel, Rule, Target};
use lpdec_input::Source;

use crate::contender::Contender;
use crate::error::Error;
use crate::report::Report;
use crate::results::Results;
use crate::run::{Run, Shard};
use crate::store::Store;
use crate::tally::{Stop, Verdict};

/// Batches grow until one takes this long: threads then rarely idle, and little is decoded in vain.
const BATCH_TIME: Duration = Duration::from_millis(400);

/// The most symbols in a batch, unless each thread's one frame is more.
const BATCH_SYMBOLS: usize = 1 << 18;

/// Every frame is decoded as a word this late in a batch would be, so that the choice of algorithm
/// depends neither on the shards nor on where a run was resumed.
const LATE: usize = 1 << 20;

/// A shard of more frames than this would take months, unless a limit on errors ends it first.
const MAX_FRAMES_WITHOUT_ERRORS: u64 = 100_000_000_000;

/// For a modulus of 32 bits, the first two releases had this many times today's default limit on
/// work. Their files resume under it.
const EARLIER_WORK: f64 = 5.0;

/// What to simulate.
#[derive(Clone, Debug)]
pub struct Experiment {
    /// The code.
    pub code: Arc<dyn AnyCode>,
    /// The channels, which differ only in their widths.
    pub channels: Vec<Channel>,
    /// The decoders. If there is none, it is `auto`, or `posterior` under a limit on work.
    pub decoders: Vec<Contender>,
    /// Their limits, and the α of the paper's weights.
    pub settings: Settings,
    /// The frames of each row, over all shards.
    pub frames: u64,
    /// The frame errors at which a row stops early.
    pub errors: Option<u64>,
    /// The seed of the messages and the noise.
    pub seed: u64,
    /// The frames to decode here.
    pub shard: Shard,
    /// The file that keeps the results, and that the run resumes from.
    pub out: Option<PathBuf>,
}

impl Experiment {
    /// The run that the file holds, if there is one.
    fn stored(&self) -> Option<Run> {
        let (path, mut stored) =
            (self.out.as_deref().filter(|path| path.is_file())?, Results::default());
        stored.read_source(Source::file(path, drop).ok()?).ok()?;
        stored.run().cloned()
    }

    fn contenders(&self, stored: Option<&Run>) -> Vec<Contender> {
        if !self.decoders.is_empty() {
            return self.decoders.clone();
        }
        // Files of the first release have `posterior` as their default, and resume without naming it.
        let posterior = Contender::Rule(Rule::Posterior);
        let interpolates = stored.is_some_and(|run| run.decoders == [posterior.to_string()])
            || self.settings.max_work.is_some() && self.settings.effort.is_none();
        vec![if interpolates { posterior } else { Contender::Algorithm(Algorithm::Auto) }]
    }

    /// The settings with the limits that are stored in place of an effort, so that the counts
    /// depend on nothing else.
    fn limits(&self, stored: Option<&Run>) -> Result<Settings, Error> {
        let settings = Contender::Algorithm(Algorithm::Auto).settings(self.settings);
        let (decoder, target) = (self.code.decoder(&settings)?, Target::Nearest);
        let (work, nodes) = (decoder.max_work(target), decoder.max_nodes(target));
        let is_default = |run: &&Run| {
            self.settings.max_work.is_none()
                && self.code.modulus().bits() == 32
                && (run.max_work / work - EARLIER_WORK).abs() < 1e-9
        };
        Ok(match self.settings.effort {
            Some(_) => Settings {
                effort: None,
                max_work: Some(work),
                max_nodes: Some(nodes),
                ..self.settings
            },
            None => {
                let earlier = stored.filter(is_default).map(|run| run.max_work);
                Settings { max_work: earlier.or(self.settings.max_work), ..self.settings }
            }
        })
    }

    /// The parameters as they are stored. The limits are those that `decoder` has in effect.
    fn describe(&self, contenders: &[Contender], decoder: &dyn AnyDecoder) -> Result<Run, Error> {
        let channel =
            *self.channels.first().ok_or_else(|| Error::invalid("there is no channel"))?;
        let (target, [points, twists]) = (Target::Channel(channel), self.code.names());
        let enumerates =
            contenders.iter().any(|contender| matches!(contender, Contender::Algorithm(_)));
        let run = Run {
            modulus: self.code.modulus().to_string(),
            length: self.code.length(),
            dimension: self.code.dimension(),
            points,
            twists,
            systematic: self.code.is_systematic(),
            channel: channel.p(),
            discrete: channel.is_discrete(),
            widths: self.channels.iter().map(Channel::width).collect(),
            decoders: contenders.iter().map(Contender::to_string).collect(),
            frames: self.frames,
            errors: self.errors,
            seed: self.seed,
            alpha: self.settings.alpha,
            // JSON has no infinity.
            max_work: decoder.max_work(target).min(f64::MAX),
            max_nodes: enumerates.then(|| decoder.max_nodes(target).min(f64::MAX)),
            max_memory: self.settings.max_memory,
        };
        run.check()?;
        if run.errors.is_none() && self.shard.share(run.frames) > MAX_FRAMES_WITHOUT_ERRORS {
            return Err(Error::invalid(format!(
                "--frames is {}, but without --errors a shard takes at most {MAX_FRAMES_WITHOUT_ERRORS}",
                run.frames
            )));
        }
        Ok(run)
    }
}

/// One shard of a run, in progress.
#[derive(Debug)]
pub struct Simulation {
    experiment: Experiment,
    decoders: Vec<Arc<dyn AnyDecoder>>,
    report: Report,
    store: Option<Store>,
}

impl Simulation {
    /// Checks `experiment`, and creates its file or takes up the counts in it.
    pub fn new(experiment: Experiment) -> Result<Self, Error> {
        let (Experiment { code, channels, .. }, stored) = (&experiment, experiment.stored());
        let (contenders, settings) =
            (experiment.contenders(stored.as_ref()), experiment.limits(stored.as_ref())?);
        if settings.alpha.is_some() && !contenders.contains(&Contender::Rule(Rule::Paper)) {
            return Err(Error::invalid("--alpha needs `paper` among the --decoders"));
        }
        let decoders =
            contenders.iter().map(|contender| code.decoder(&contender.settings(settings)));
        let decoders: Vec<Arc<dyn AnyDecoder>> = decoders.collect::<Result<_, _>>()?;
        let run = experiment.describe(&contenders, &*decoders[0])?;
        for &channel in channels {
            decoders.iter().try_for_each(|decoder| decoder.check(Target::Channel(channel)))?;
        }
        let mut report = Report::new(&run, experiment.shard);
        let store =
            experiment.out.as_deref().map(|path| Store::open(path, &mut report)).transpose()?;
        Ok(Self { experiment, decoders, report, store })
    }

    /// The counts so far.
    #[must_use]
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Decodes frames until the row at `index` stops, and keeps the file up to date. After each batch
    /// of frames, `observe` gets the counts and the share of the row that is done.
    pub fn finish(
        &mut self,
        index: usize,
        observe: &mut dyn FnMut(&Report, f64),
    ) -> Result<(), Error> {
        let mut size: usize = rayon::current_num_threads();
        while self.report.rows.get(index).is_some_and(|row| row.1 == Stop::Incomplete) {
            let start: Instant = Instant::now();
            self.advance(index, size)?;
            let (run, (tally, stop)) = (&self.report.run, &self.report.rows[index]);
            let by_errors = run.errors.map_or(0.0, |most| tally.frame_errors as f64 / most as f64);
            let by_frames = tally.frames as f64 / self.experiment.shard.share(run.frames) as f64;
            observe(&self.report, by_errors.max(by_frames));
            if let Some(store) =
                self.store.as_mut().filter(|store| *stop != Stop::Incomplete || store.is_due())
            {
                store.save(&self.report)?;
            }
            if start.elapsed() < BATCH_TIME && 2 * size * run.length <= BATCH_SYMBOLS {
                size *= 2;
            }
        }
        Ok(())
    }

    /// Decodes up to `size` more frames of the row at `index`.
    fn advance(&mut self, index: usize, size: usize) -> Result<(), Error> {
        let Experiment { code, channels, shard, .. } = &self.experiment;
        let (run, (tally, stop)) = (&self.report.run, &mut self.report.rows[index]);
        let (channel, decoder) =
            (channels[index / self.decoders.len()], &self.decoders[index % self.decoders.len()]);
        let (first, count) =
            (tally.frames, (shard.share(run.frames) - tally.frames).min(size as u64) as usize);
        let messages: Vec<OnceLock<Vec<u64>>> = vec![OnceLock::new(); count];
        let send = |at: usize| {
            let (message, word) =
                code.frame(Stream::new(run.seed, shard.frame(first + at as u64)), channel)?;
            messages[at].get_or_init(|| message);
            Ok(Item::Word(word, Target::Channel(channel)))
        };
        let outcomes = decoder.decode_each(LATE, count, &send);
        // Frames count in order and only up to the stop, so the batch size never shows.
        for (message, outcome) in messages.iter().zip(outcomes) {
            let sent = message.get().map(Vec::as_slice);
            let verdict = match outcome?.iter().position(|entry| Some(entry.message()) == sent) {
                Some(0) => Verdict::Correct,
                Some(_) => Verdict::Outranked,
                None => Verdict::Missed,
            };
            tally.count(verdict, run, *shard);
            *stop = tally.stop(run, *shard);
            if *stop != Stop::Incomplete {
                break;
            }
        }
        Ok(())
    }
}
