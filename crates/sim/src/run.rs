//! The parameters that identify a run, and its division into shards.

use std::fmt;
use std::str::FromStr;

use lpdec_weights::Channel;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::error::Error;

/// Every stored row repeats the widths, so a file grows with their square.
const MAX_WIDTHS: usize = 200;

/// Counts stay exact in any JSON parser.
const MAX_FRAMES: u64 = 1_000_000_000_000_000;

/// Each frame error up to `--errors` is stored. This many give the rate to 1%.
const MAX_ERRORS: u64 = 100_000;

/// More than any job array holds.
const MAX_SHARDS: u64 = 1_000_000;

/// How much of a parameter a message quotes.
const QUOTED_CHARACTERS: usize = 120;

/// Everything that the counts depend on. This is part of the stored format, where
/// `docs/simulation.md` describes each field.
#[allow(missing_docs)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    pub modulus: String,
    pub length: usize,
    pub dimension: usize,
    pub points: Option<String>,
    pub twists: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub systematic: bool,
    pub channel: f64,
    pub discrete: bool,
    pub widths: Vec<f64>,
    pub decoders: Vec<String>,
    pub frames: u64,
    pub errors: Option<u64>,
    pub seed: u64,
    pub alpha: Option<f64>,
    pub max_work: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_nodes: Option<f64>,
    pub max_memory: Option<u64>,
}

impl Run {
    /// The oldest format version that holds it. Version 2 added `systematic` and `max_nodes`.
    pub(crate) fn version(&self) -> u64 {
        if self.systematic || self.max_nodes.is_some() { 2 } else { 1 }
    }

    /// Refuses parameters, from flags or from a file, that are out of range.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let counts: [(&str, u64, u64); 4] = [
            ("the number of widths", self.widths.len() as u64, MAX_WIDTHS as u64),
            ("the number of decoders", self.decoders.len() as u64, MAX_WIDTHS as u64),
            ("--frames", self.frames, MAX_FRAMES),
            ("--errors", self.errors.unwrap_or(1), MAX_ERRORS),
        ];
        if let Some((name, count, most)) =
            counts.iter().find(|(_, n, most)| !(1..=*most).contains(n))
        {
            return Err(Error::invalid(format!(
                "{name} is {count}, but it must be from 1 to {most}"
            )));
        }
        if let Some(name) = repeated(&self.widths).or_else(|| repeated(&self.decoders)) {
            return Err(Error::invalid(format!("{name} is listed twice")));
        }
        self.widths.iter().try_for_each(|&width| self.channel(width).map(drop))
    }

    /// The run's channel with this `width`.
    pub fn channel(&self, width: f64) -> Result<Channel, Error> {
        let channel = Channel::new(self.channel, width).map_err(lpdec_gs::Error::from)?;
        Ok(if self.discrete { channel.discrete() } else { channel })
    }

    /// The width and the decoder of each row, in order.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (f64, &str)> {
        let decoders = || self.decoders.iter().map(String::as_str);
        self.widths.iter().flat_map(move |&width| decoders().map(move |name| (width, name)))
    }

    /// The first parameter in which `other` differs, as "its seed is 2, not 1".
    pub(crate) fn difference(&self, other: &Self) -> Option<String> {
        if self == other {
            return None;
        }
        let (ours, theirs) = (self.parameters(), other.parameters());
        let value = |parameters: &Map<String, Value>, name: &str| {
            parameters.get(name).cloned().unwrap_or_default()
        };
        let name = ours
            .keys()
            .chain(theirs.keys())
            .find(|name| value(&ours, name) != value(&theirs, name))?;
        Some(format!(
            "it has {name} = {}, not {}",
            quote(&value(&theirs, name)),
            quote(&value(&ours, name))
        ))
    }

    fn parameters(&self) -> Map<String, Value> {
        match serde_json::to_value(self) {
            Ok(Value::Object(fields)) => fields,
            _ => unreachable!("a run is a struct"),
        }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given = self.parameters().into_iter().filter(|(_, value)| !value.is_null());
        let pairs: Vec<String> =
            given.map(|(name, value)| format!("{name}={}", quote(&value))).collect();
        formatter.write_str(&pairs.join(" "))
    }
}

fn repeated<T: PartialEq + fmt::Display>(items: &[T]) -> Option<String> {
    (1..items.len()).find(|&i| items[..i].contains(&items[i])).map(|i| items[i].to_string())
}

fn quote(value: &Value) -> String {
    let text: String = value.to_string().replace('"', "");
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        _ if value.is_null() => "the default".to_owned(),
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// Shard I of N, written `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Shard {
    /// The one shard of an undivided run.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// The number of the frame at this `position`, from 0, among the shard's own.
    pub(crate) fn frame(self, position: u64) -> u64 {
        position * self.count + self.index - 1
    }

    /// How many of the run's first `frames` are the shard's.
    pub(crate) fn share(self, frames: u64) -> u64 {
        (frames + self.count - self.index) / self.count
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        parts
            .map(|(index, count)| Self { index, count })
            .filter(|shard| (1..=shard.count).contains(&shard.index) && shard.count <= MAX_SHARDS)
            .ok_or_else(|| format!("a shard is I/N with 1 <= I <= N <= {MAX_SHARDS}, not '{text}'"))
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
