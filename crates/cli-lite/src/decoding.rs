//! The flags that `decode` and `plan` share, and the batch loop that `decode` and `soft` share.

use clap::Args;
use lpdec_gs::frontend::{AnyDecoder, Settings, Size, Watcher};
use lpdec_gs::{Metric, Progress, Rule};

use crate::batch;
use crate::error::Error;
use crate::notes::Doubts;
use crate::output::Output;
use crate::progress::{self, Task};

/// How distance is measured, and how far to look.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Distance")]
pub(crate) struct DistanceArgs {
    /// euclidean, lee, hamming (integer words), inf, or a number p > 0 [default: euclidean]
    #[arg(long, value_name = "M")]
    pub(crate) metric: Option<Metric>,

    /// The radius, bound included
    #[arg(long, value_name = "D", conflicts_with = "delta")]
    radius: Option<f64>,

    /// The radius as D = δ·g^(1/p), for g symbols that are neither erased nor outliers; δ·g for
    /// hamming, δ for inf
    #[arg(long, value_name = "δ")]
    delta: Option<f64>,

    /// The distance ignores the T worst coordinates
    #[arg(long, value_name = "T", default_value_t = 0)]
    outliers: usize,

    /// optimal, paper, posterior, mook-peikert, wu-kuijper-udaya, or hard [default: optimal, and
    /// posterior for a channel]
    #[arg(long, value_name = "RULE")]
    weights: Option<Rule>,

    /// The scale s of the paper's weights [default: the best for the paper's bound]
    #[arg(long, value_name = "S")]
    scale: Option<f64>,
}

impl DistanceArgs {
    /// The `--radius` or the `--delta`.
    pub(crate) fn size(&self) -> Size {
        Size { radius: self.radius, delta: self.delta, ..Size::default() }
    }

    /// The flags that only interpolation heeds, and whether each is given.
    pub(crate) fn flags(&self) -> [(&'static str, bool); 2] {
        [("--weights", self.weights.is_some()), ("--scale", self.scale.is_some())]
    }

    /// `settings` with these flags.
    pub(crate) fn apply(&self, settings: Settings) -> Settings {
        let Self { metric, outliers, weights: rule, scale, .. } = *self;
        Settings { metric: metric.unwrap_or(settings.metric), outliers, rule, scale, ..settings }
    }
}

/// Prints `answer(decoder, number, word)` for each word, with a progress bar for a slow one, and
/// within the decoder's limit on memory for all the words in progress. It asks the decoder for
/// advice until the `notes` have given some.
pub(crate) fn decode_all<T: Send>(
    decoder: &dyn AnyDecoder,
    words: impl Iterator<Item = Result<T, lpdec_input::Error>> + Send,
    (size, notes): (usize, &Doubts),
    output: &mut Output,
    answer: impl Fn(&dyn AnyDecoder, u64, &T) -> Result<String, Error> + Sync,
) -> Result<(), Error> {
    batch::run_sharing(words, size, output, |number, word, parts| {
        let bar = progress::is_visible().then(|| progress_bar(number));
        answer(&*decoder.share(parts, notes.wants_advice(), bar), number, word)
    })
}

fn progress_bar(number: u64) -> Watcher {
    let task = Task::new(format!("word {number}"));
    Box::new(move |progress: &Progress| {
        task.report(progress.fraction(), || match progress.cost().constraints() {
            0 => format!("step {}, {}", progress.step(), progress.algorithm()),
            constraints => format!("step {}, {constraints} constraints", progress.step()),
        });
        true
    })
}
