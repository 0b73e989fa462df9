//! Reading stored rows, and adding up the shards that they belong to.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Deserializer, Value};

use super::report::{RELEASE, VERSION};
use super::{Report, Run, Shard, Stop, Tally};
use crate::diagnostics::note;
use crate::error::Error;
use crate::input::Source;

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

/// Rows of one run, from any of its shards.
#[derive(Default)]
pub(crate) struct Results {
    /// The run, the first shard that was seen, and the source of both.
    first: Option<(Run, Shard, Rc<str>)>,
    /// The tally and the source for each row's index and shard's index.
    tallies: BTreeMap<(usize, u64), (Tally, Rc<str>)>,
    releases: BTreeSet<String>,
}

impl Results {
    /// Adds the rows in `source`, and returns how many there are.
    pub(crate) fn read(&mut self, source: Source) -> Result<usize, Error> {
        let (name, mut content) = (&*source.name().clone(), Vec::new());
        source
            .into_text()?
            .take(MAX_BYTES + 1)
            .read_to_end(&mut content)
            .map_err(|cause| Error::read(name, cause))?;
        if content.len() as u64 > MAX_BYTES {
            return Err(Error::Invalid(format!("{name} is past the limit of 256 MiB for results")));
        }
        let text = String::from_utf8_lossy(&content);
        let mut values = Deserializer::from_str(&text).into_iter::<Value>();
        let (source, mut count): (Rc<str>, usize) = (name.into(), 0);
        while let Some(value) = values.next() {
            let value: Value = value.map_err(|cause| {
                Error::Invalid(format!("{name} is not the --json or --out of simulate: {cause}"))
            })?;
            self.add(value, &source).map_err(|cause| {
                let line: usize = text[..values.byte_offset()].lines().count();
                Error::Invalid(format!("{name}, line {line}: {cause}"))
            })?;
            count += 1;
        }
        Ok(count)
    }

    /// The run that the rows are of, if there are any.
    pub(crate) fn run(&self) -> Option<&Run> {
        self.first.as_ref().map(|(run, ..)| run)
    }

    fn add(&mut self, value: Value, source: &Rc<str>) -> Result<(), String> {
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
    pub(super) fn resume(mut self, report: &mut Report) -> Result<(), String> {
        let Some((run, shard, _)) = self.first.take() else { return Ok(()) };
        if let Some(difference) = report.run.difference(&run) {
            return Err(difference);
        }
        self.releases.insert(RELEASE.to_owned());
        self.note_releases();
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

    /// The sum of the shards, with notes on what is missing from it. `None` if no row was read.
    pub(crate) fn merge(&self) -> Option<Report> {
        let (run, Shard { count, .. }, _) = self.first.as_ref()?;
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
        if !complete {
            let unfinished =
                |index: &u64| finished_rows.get(index).is_some_and(|&n| n < rows.len());
            note_shards("missing", (1..=*count).filter(|i| !finished_rows.contains_key(i)), *count);
            note_shards("unfinished", (1..=*count).filter(unfinished), *count);
        }
        self.note_releases();
        Some(Report { run: run.clone(), shard: complete.then_some(Shard::WHOLE), rows })
    }

    fn note_releases(&self) {
        if self.releases.len() > 1 {
            let names: Vec<&str> = self.releases.iter().map(String::as_str).collect();
            note(format_args!(
                "these counts mix releases of lpdec ({}), whose decoders may differ on some frames",
                names.join(", ")
            ));
        }
    }
}

/// Lists increasing `indices`, if there are any, as Slurm's `--array` takes them.
fn note_shards(state: &str, indices: impl Iterator<Item = u64>, count: u64) {
    let indices: Vec<u64> = indices.collect();
    let name = |range: &[u64]| match range {
        [first, _, .., last] => format!("{first}-{last}"),
        short => short.iter().map(u64::to_string).collect::<Vec<String>>().join(","),
    };
    let mut ranges = indices.chunk_by(|a, b| a + 1 == *b).map(name);
    let mut listed: Vec<String> = ranges.by_ref().take(LISTED_RANGES).collect();
    listed.extend(ranges.next().map(|_| "…".to_owned()));
    if !listed.is_empty() {
        note(format_args!(
            "{state} shards: {} of {count}; the rows are incomplete",
            listed.join(",")
        ));
    }
}
