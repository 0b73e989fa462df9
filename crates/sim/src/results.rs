//! Reading stored rows, and adding up the shards that they belong to.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::sync::Arc;

use lpdec_input::Source;
use serde::Deserialize;
use serde_json::{Deserializer, Value};

use crate::error::Error;
use crate::report::{RELEASE, Report, VERSION};
use crate::run::{Run, Shard};
use crate::tally::{Stop, Tally};

/// The largest file of results: 100 rows, each with as many failures as a run may store.
const MAX_BYTES: u64 = 256 << 20;

/// How many ranges of shards a note lists.
const LISTED_RANGES: usize = 50;

/// What is read of a line. The rate, its interval and the stop follow from it.
#[derive(Deserialize)]
struct Stored {
    decoder: String,
    width: f64,
    release: String,
    shard: Option<Shard>,
    run: Run,
    #[serde(flatten)]
    tally: Tally,
}

/// Stored rows of one run, from any of its shards. The default has none.
#[derive(Debug, Default)]
pub struct Results {
    /// The run, the first shard that was seen, and the source of both.
    first: Option<(Run, Shard, Arc<str>)>,
    /// The tally and the source for each row's index and shard's index.
    tallies: BTreeMap<(usize, u64), (Tally, Arc<str>)>,
    releases: BTreeSet<String>,
}

impl Results {
    /// Adds the rows in `bytes`, which messages call `name`, and returns how many there are. The bytes
    /// are what `lpdec simulate` writes under `--out` or `--json`, and may be compressed with gzip.
    ///
    /// # Errors
    /// If they cannot be read or are damaged, if their format is newer than this release, or if a row
    /// is of another run, of another split into shards, or was given before. Rows before it stay added.
    pub fn read(&mut self, name: &str, bytes: impl Read + Send + 'static) -> Result<usize, Error> {
        self.read_source(Source::new(name, bytes, drop))
    }

    /// [`Self::read`] for a source of the reader. Not part of the stable interface.
    #[doc(hidden)]
    pub fn read_source(&mut self, source: Source) -> Result<usize, Error> {
        let (name, mut content) = (&*source.name().clone(), Vec::new());
        source
            .into_text()
            .map_err(Error::read)?
            .take(MAX_BYTES + 1)
            .read_to_end(&mut content)
            .map_err(|cause| Error::read(lpdec_input::Error::read(name, cause)))?;
        if content.len() as u64 > MAX_BYTES {
            return Err(Error::invalid(format!("{name} is past the limit of 256 MiB for results")));
        }
        let text = String::from_utf8_lossy(&content);
        let mut values = Deserializer::from_str(&text).into_iter::<Value>();
        let (source, mut count): (Arc<str>, usize) = (name.into(), 0);
        while let Some(value) = values.next() {
            let value: Value = value.map_err(|cause| {
                Error::invalid(format!("{name} is not the --json or --out of simulate: {cause}"))
            })?;
            self.add(value, &source).map_err(|cause| {
                let line: usize = text[..values.byte_offset()].lines().count();
                Error::invalid(format!("{name}, line {line}: {cause}"))
            })?;
            count += 1;
        }
        Ok(count)
    }

    /// The run that the rows are of, if there are any.
    pub(crate) fn run(&self) -> Option<&Run> {
        self.first.as_ref().map(|(run, ..)| run)
    }

    fn add(&mut self, value: Value, source: &Arc<str>) -> Result<(), String> {
        match value.get("version").and_then(Value::as_u64) {
            Some(1..=VERSION) => {}
            Some(newer) if newer > VERSION => {
                return Err(format!(
                    "format version {newer} is newer than version {VERSION}, which lpdec {RELEASE} \
                     reads; upgrade lpdec"
                ));
            }
            _ => return Err("this is not a row of simulate: it has no format version".into()),
        }
        let Stored { decoder, width, release, shard, run, tally } =
            serde_json::from_value(value)
                .map_err(|cause| format!("the row is damaged: {cause}"))?;
        run.check().map_err(|cause| format!("the row is damaged: {cause}"))?;
        let shard: Shard =
            shard.ok_or("this is an incomplete merge; merge the shards themselves")?;
        let row: usize = (run.rows().position(|row| row == (width, &decoder)))
            .filter(|_| tally.is_consistent(&run, shard))
            .ok_or("the row is damaged: its counts do not fit its run and its shard")?;
        let (first_run, first, origin) =
            self.first.get_or_insert_with(|| (run.clone(), shard, source.clone()));
        if let Some(difference) = first_run.difference(&run) {
            return Err(format!("this is a different run from that of {origin}: {difference}"));
        }
        if first.count != shard.count {
            return Err(format!("shard {shard} is of a different split from {first} in {origin}"));
        }
        self.releases.insert(release);
        match self.tallies.insert((row, shard.index), (tally, source.clone())) {
            Some((_, earlier)) => {
                Err(format!("shard {shard} is given twice: it is also in {earlier}"))
            }
            None => Ok(()),
        }
    }

    /// Puts the rows into `report`, if they are all of its run and its shard. Else says why not.
    pub(crate) fn resume(mut self, report: &mut Report) -> Result<(), String> {
        let Some((run, shard, _)) = self.first.take() else { return Ok(()) };
        if let Some(difference) = report.run.difference(&run) {
            return Err(difference);
        }
        self.releases.insert(RELEASE.to_owned());
        report.notes.extend(self.mixed_releases());
        for ((row, index), (tally, _)) in self.tallies {
            let stored = Shard { index, ..shard };
            if report.shard != Some(stored) {
                return Err(format!("it has shard {stored}"));
            }
            let stop: Stop = tally.stop(&run, stored);
            report.rows[row] = (tally, stop);
        }
        Ok(())
    }

    /// The sum of the shards, with notes on what is missing from it.
    ///
    /// # Errors
    /// If no row was read.
    pub fn merge(&self) -> Result<Report, Error> {
        let (run, Shard { count, .. }, _) =
            self.first.as_ref().ok_or_else(|| Error::invalid("there are no rows to merge"))?;
        let shard = |index: u64| Shard { index, count: *count };
        let mut finished_rows: BTreeMap<u64, usize> = BTreeMap::new();
        let mut rows: Vec<(Tally, Stop)> = Vec::new();
        for row in 0..run.rows().count() {
            let stored = self.tallies.range((row, 0)..(row + 1, 0));
            let tallies: Vec<(Shard, &Tally)> =
                stored.map(|(&(_, index), (tally, _))| (shard(index), tally)).collect();
            for (shard, tally) in &tallies {
                let finished: bool = tally.stop(run, *shard) != Stop::Incomplete;
                *finished_rows.entry(shard.index).or_default() += usize::from(finished);
            }
            rows.push(Tally::sum(&tallies, run));
        }
        let complete: bool = rows.iter().all(|(_, stop)| *stop != Stop::Incomplete);
        let mut notes: Vec<String> = Vec::new();
        if !complete {
            let unfinished =
                |index: &u64| finished_rows.get(index).is_some_and(|&n| n < rows.len());
            notes.extend(shard_note(
                "missing",
                (1..=*count).filter(|i| !finished_rows.contains_key(i)),
                *count,
            ));
            notes.extend(shard_note("unfinished", (1..=*count).filter(unfinished), *count));
        }
        notes.extend(self.mixed_releases());
        Ok(Report { run: run.clone(), shard: complete.then_some(Shard::WHOLE), rows, notes })
    }

    fn mixed_releases(&self) -> Option<String> {
        let names: Vec<&str> = self.releases.iter().map(String::as_str).collect();
        (names.len() > 1).then(|| {
            format!(
                "these counts mix releases of lpdec ({}), whose decoders may differ on some frames",
                names.join(", ")
            )
        })
    }
}

/// Lists increasing `indices`, if there are any, as Slurm's `--array` takes them.
fn shard_note(state: &str, indices: impl Iterator<Item = u64>, count: u64) -> Option<String> {
    let indices: Vec<u64> = indices.collect();
    let name = |range: &[u64]| match range {
        [first, _, .., last] => format!("{first}-{last}"),
        short => short.iter().map(u64::to_string).collect::<Vec<String>>().join(","),
    };
    let mut ranges = indices.chunk_by(|a, b| a + 1 == *b).map(name);
    let mut listed: Vec<String> = ranges.by_ref().take(LISTED_RANGES).collect();
    listed.extend(ranges.next().map(|_| "…".to_owned()));
    (!listed.is_empty()).then(|| {
        format!("{state} shards: {} of {count}; the rows are incomplete", listed.join(","))
    })
}
