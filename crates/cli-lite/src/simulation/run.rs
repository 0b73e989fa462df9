//! The parameters that identify a run, and its division into shards.

use std::fmt;
use std::str::FromStr;

use lpdec_field::Field;
use lpdec_grs::Code;
use lpdec_weights::Channel;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::error::Error;
use crate::noise;
use crate::output::{number, spaced};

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

/// Everything that the counts depend on. This is part of the stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Run {
    pub(crate) modulus: String,
    pub(crate) length: usize,
    pub(crate) dimension: usize,
    pub(crate) points: Option<String>,
    pub(crate) twists: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) systematic: bool,
    pub(crate) channel: f64,
    pub(crate) discrete: bool,
    pub(crate) widths: Vec<f64>,
    pub(crate) decoders: Vec<String>,
    pub(crate) frames: u64,
    pub(crate) errors: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) alpha: Option<f64>,
    pub(crate) max_work: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) max_nodes: Option<f64>,
    pub(crate) max_memory: Option<u64>,
}

impl Run {
    /// The values of `--points` and `--twists` that give `code`, however the user spelled them.
    pub(crate) fn name_code<F: Field>(code: &Code<F>) -> (Option<String>, Option<String>) {
        let (field, n, k) = (code.field(), code.length(), code.dimension());
        let list = |symbols: &[F::Element]| spaced(symbols).replace(' ', ",");
        let on_roots = || Code::on_roots_of_unity(field.clone(), n, k);
        let points: Option<String> = match code.points() {
            points if points.iter().zip(1..).all(|(&x, i)| x == field.element(i)) => None,
            points if on_roots().is_ok_and(|other| other.points() == points) => {
                Some("roots".into())
            }
            points => Some(list(points)),
        };
        let twists: Option<String> = match code.twists() {
            twists if twists.iter().all(|&twist| twist == field.one()) => None,
            twists if twists == code.points() => Some("points".into()),
            twists if twists == code.clone().with_roth_siegel_twists().twists() => {
                Some("roth-siegel".into())
            }
            twists => Some(list(twists)),
        };
        (points, twists)
    }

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
            return Err(Error::Invalid(format!(
                "{name} is {count}, but it must be from 1 to {most}"
            )));
        }
        if let Some(name) = repeated(&self.widths).or_else(|| repeated(&self.decoders)) {
            return Err(Error::Invalid(format!("{name} is listed twice")));
        }
        self.widths.iter().try_for_each(|&width| self.channel(width).map(drop))
    }

    pub(crate) fn channel(&self, width: f64) -> Result<Channel, Error> {
        noise::channel(self.channel, Some(width), None, self.discrete)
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

    /// The code and the kind of noise, for the title of a plot.
    pub(crate) fn title(&self) -> String {
        let noise: String = match self.channel {
            2.0 => "Gaussian noise".into(),
            1.0 => "Laplacian noise".into(),
            p => format!("Noise with p = {p}"),
        };
        let integers: &str = if self.discrete { " on Z" } else { "" };
        let q: String = self.modulus.parse().map_or_else(|_| self.modulus.clone(), number);
        format!("{noise}{integers}, q = {q}, n = {}, k = {}", self.length, self.dimension)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given = self.parameters().into_iter().filter(|(_, value)| !value.is_null());
        formatter.write_str(&spaced(given.map(|(name, value)| format!("{name}={}", quote(&value)))))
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
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Shard {
    /// The one shard of an undivided run.
    pub(crate) const WHOLE: Self = Self { index: 1, count: 1 };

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
