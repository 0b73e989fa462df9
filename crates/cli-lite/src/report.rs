//! A decoded word, as a JSON line or as a heading with a table.

use lpdec_gs::frontend::{Figure, outcome_figures};
use lpdec_gs::{Entry, Outcome, Target};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::output::{Bare, COLUMN_WIDTH, json, number, spaced};
use crate::symbols::{Notation, Symbols};

/// What a word was decoded to.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    /// For a received word.
    Distance(Target),
    /// For weights, with their tolerance.
    Correlation(f64),
    /// For rows of likelihoods.
    Likelihood,
    /// For sets, with the most misses if those are given.
    Misses(Option<usize>),
}

/// The answer for one word.
pub(crate) struct Report<'a> {
    /// Its number, from 1.
    pub(crate) word: u64,
    pub(crate) request: Request,
    pub(crate) outcome: &'a Outcome<u64>,
    /// Makes an entry ready. That is done only as it is printed, since there may be millions.
    pub(crate) listed: &'a dyn Fn(&'a Entry<u64>) -> Listed<'a>,
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("word", &self.word)?;
        for (name, figure) in &outcome_figures(self.outcome) {
            match (*name, self.request) {
                ("certified_tolerance", Request::Correlation(asked)) => {
                    map.serialize_entry("tolerance", &asked)?
                }
                ("certified_tolerance", _)
                | (
                    "radius" | "certified_radius" | "unique",
                    Request::Correlation(_) | Request::Likelihood,
                ) => continue,
                ("unique", Request::Misses(_)) => continue,
                ("failure_bound", _) if *figure == Figure::Absent => continue,
                _ => {}
            }
            map.serialize_entry(name, &Bare(figure))?;
        }
        map.serialize_entry("list", &List(self))?;
        map.end()
    }
}

struct List<'a, 'b>(&'b Report<'a>);

impl Serialize for List<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.entries())
    }
}

/// One codeword of a list.
#[derive(Serialize)]
pub(crate) struct Listed<'a> {
    message: Symbols<'a>,
    codeword: Symbols<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    correlation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log_likelihood: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    misses: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error_vector: Option<Vec<Option<f64>>>,
    /// For a word of integers: the coordinates that differ, from 1, and the exact errors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error_positions: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error_values: Option<Vec<Value>>,
    /// The x of each share that differs from the codeword.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) bad_shares: Option<Symbols<'a>>,
}

impl<'a> Report<'a> {
    fn entries(&self) -> impl Iterator<Item = Listed<'a>> {
        self.outcome.iter().map(self.listed)
    }

    /// One JSON line, or a heading and a table, which shows the `codewords` on request.
    pub(crate) fn render(&self, as_json: bool, codewords: bool) -> String {
        if as_json {
            return json(self);
        }
        let mut text: String = format!("word {}: {}", self.word, self.heading());
        let Some(first) = self.entries().next() else { return text };
        let names: Vec<&str> = first.figures().map(|(name, _)| name).collect();
        let cell = |name: &str, cell: &str| format!("  {cell:>0$}", name.len().max(COLUMN_WIDTH));
        let header: String = names.iter().map(|name| cell(name, name)).collect();
        let mut row =
            |left: &str, right: &str| text += &format!("\n{left:>0$}  {right}", header.len());
        row(&header, "message");
        for entry in self.entries() {
            let figures: String =
                entry.figures().map(|(name, value)| cell(name, &number(value))).collect();
            row(&figures, &entry.message.spaced());
            if codewords {
                row("codeword", &entry.codeword.spaced());
            }
            if let Some(shares) = entry.bad_shares {
                let names = shares.spaced().replace(' ', ", ");
                let none = if entry.distance == Some(0.0) { "none" } else { "none named" };
                row(
                    "bad shares",
                    &if names.is_empty() { none.into() } else { format!("x = {names}") },
                );
            }
            if let Some(errors) = entry.error_values {
                let cell = |error: Value| {
                    if error.is_null() { "?".into() } else { error.to_string().replace('"', "") }
                };
                row("error", &spaced(errors.into_iter().map(cell)));
            } else if let Some(errors) = entry.error_vector {
                row("error", &spaced(errors.iter().map(|error| error.map_or("?".into(), number))));
            }
        }
        text
    }

    fn heading(&self) -> String {
        let (outcome, complete) = (self.outcome, self.outcome.is_complete());
        let found: String = match outcome.list().len() {
            0 => "no codeword".into(),
            1 => "1 codeword".into(),
            count => format!("{count} codewords"),
        };
        let (claim, proven) = match self.request {
            Request::Likelihood if !complete => return format!("{found} found, UNPROVEN"),
            Request::Likelihood if outcome.list().is_empty() => {
                return format!("{found} is possible, proven");
            }
            Request::Likelihood => return format!("{found}, the first proven most likely"),
            Request::Misses(None) if complete => {
                return format!("{found}, proven to miss the fewest sets");
            }
            Request::Misses(most) => (
                most.map_or("found".into(), |most| format!("with at most {}", misses(most as f64))),
                outcome.certified_radius().map(misses),
            ),
            Request::Correlation(tolerance) => (
                format!("at tolerance {}", number(tolerance)),
                outcome.tolerance().map(|tolerance| format!("tolerance {}", number(tolerance))),
            ),
            Request::Distance(target) => {
                let claim: String = match (target, outcome.radius()) {
                    (Target::Channel(_), _) if complete => {
                        return format!("{found}, the first proven most likely");
                    }
                    (Target::Nearest, _) if complete => {
                        return format!("{found}, proven nearest");
                    }
                    (Target::Radius(_) | Target::Delta(_), Some(radius)) => {
                        format!("within radius {}", number(radius))
                    }
                    _ => "found".into(),
                };
                (
                    claim,
                    outcome.certified_radius().map(|radius| format!("radius {}", number(radius))),
                )
            }
        };
        let doubt: &str = match self.request {
            Request::Distance(Target::Nearest | Target::Channel(_)) | Request::Misses(None) => {
                "UNPROVEN"
            }
            _ => "INCOMPLETE",
        };
        match proven {
            _ if complete => format!("{found} {claim}, list complete"),
            Some(proven) => {
                format!("{found} {claim}, {doubt}: the search is complete only to {proven}")
            }
            None => format!("{found} {claim}, {doubt}: nothing is certified"),
        }
    }
}

fn misses(count: f64) -> String {
    if count == 1.0 { "1 miss".into() } else { format!("{count} misses") }
}

impl<'a> Listed<'a> {
    pub(crate) fn new(entry: &'a Entry<u64>, notation: Notation) -> Self {
        Self {
            message: notation.symbols(entry.message()),
            codeword: notation.symbols(entry.codeword()),
            distance: entry.distance(),
            correlation: entry.correlation(),
            log_likelihood: entry.log_likelihood(),
            misses: entry.misses(),
            error_vector: None,
            error_positions: None,
            error_values: None,
            bad_shares: None,
        }
    }

    fn figures(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let all = [
            ("log_likelihood", self.log_likelihood),
            ("correlation", self.correlation),
            ("misses", self.misses.map(|misses| misses as f64)),
            ("distance", self.distance),
        ];
        all.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }
}
