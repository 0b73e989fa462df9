//! The rows of a run, with their rates and intervals, and as stored JSON lines.

use lpdec_weights::wilson_interval;
use serde::Serialize;

use crate::run::{Run, Shard};
use crate::tally::{Stop, Tally};

/// The latest version of the stored format. A change to it, or to the frames that a seed gives, needs a
/// new one, and every earlier one must still be read.
pub(crate) const VERSION: u64 = 2;

/// The release of lpdec. Another's decoder may choose other multiplicities within the same work.
pub(crate) const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// The rows of a run: one for each decoder at the first width, then at the second, and so on.
#[derive(Clone, Debug)]
pub struct Report {
    /// It has passed [`Run::check`].
    pub(crate) run: Run,
    /// `None` for a sum of shards with gaps, which nothing can be added to.
    pub(crate) shard: Option<Shard>,
    pub(crate) rows: Vec<(Tally, Stop)>,
    pub(crate) notes: Vec<String>,
}

/// The counts for one decoder under one width of the channel. It serializes as a map of its fields.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The name of the decoder.
    pub decoder: String,
    /// The width of the channel. Not part of the stable interface.
    #[doc(hidden)]
    pub width: f64,
    /// The standard deviation of the noise.
    pub sigma: f64,
    /// The frames that were decoded.
    pub frames: u64,
    /// Those whose list did not hold the sent word.
    pub list_misses: u64,
    /// Those in which the sent word was not the first of the list.
    pub frame_errors: u64,
    /// The frame errors as a share of the frames, if there are any frames.
    pub error_rate: Option<f64>,
    /// The lower end of Wilson's 95% interval for that rate.
    pub ci_low: f64,
    /// Its upper end.
    pub ci_high: f64,
    /// Why it has no more frames.
    pub stop: Stop,
}

/// A line of `--json` or `--out`.
#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    row: Row,
    version: u64,
    release: &'a str,
    shard: Option<Shard>,
    run: &'a Run,
    #[serde(skip_serializing_if = "Option::is_none")]
    failures: Option<&'a [(u64, bool)]>,
}

impl Report {
    /// The report of a `shard` that has decoded nothing.
    pub(crate) fn new(run: &Run, shard: Shard) -> Self {
        let empty: (Tally, Stop) = (Tally::default(), Tally::default().stop(run, shard));
        Self {
            run: run.clone(),
            shard: Some(shard),
            rows: run.rows().map(|_| empty.clone()).collect(),
            notes: Vec::new(),
        }
    }

    /// The row at `index`, from 0, or `None` past the last.
    #[must_use]
    pub fn row(&self, index: usize) -> Option<Row> {
        let (decoders, (tally, stop)) = (&self.run.decoders, self.rows.get(index)?);
        let Tally { frames, list_misses, frame_errors, .. } = *tally;
        let (ci_low, ci_high) =
            wilson_interval(frame_errors, frames).expect("the counts were checked");
        let width: f64 = self.run.widths[index / decoders.len()];
        Some(Row {
            decoder: decoders[index % decoders.len()].clone(),
            width,
            sigma: self.run.channel(width).expect("the widths were checked").sigma(),
            frames,
            list_misses,
            frame_errors,
            error_rate: (frames > 0).then(|| frame_errors as f64 / frames as f64),
            ci_low,
            ci_high,
            stop: *stop,
        })
    }

    /// All the rows, in order.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        (0..).map_while(|index| self.row(index))
    }

    /// The row at `index` as a line of the stored format, without a line end.
    #[must_use]
    pub fn line(&self, index: usize) -> Option<String> {
        let line = Line {
            row: self.row(index)?,
            version: self.run.version(),
            release: RELEASE,
            shard: self.shard,
            run: &self.run,
            failures: self.run.errors.map(|_| self.rows[index].0.failures.as_slice()),
        };
        Some(serde_json::to_string(&line).expect("a line has only string keys"))
    }

    /// What a reader of the rows should know, such as which shards are missing. The wording may change.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The parameters. Not part of the stable interface.
    #[doc(hidden)]
    #[must_use]
    pub fn run(&self) -> &Run {
        &self.run
    }
}
