//! A decoded word, as a JSON line or as a heading with a table.

use lpdec_gs::{Algorithm, Entry, Outcome, Target};
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::output::{COLUMN_WIDTH, json, number, spaced};
use crate::symbols::Symbols;

/// The answer for one word.
#[derive(Serialize)]
pub(crate) struct Report<'a> {
    word: u64,
    complete: bool,
    #[serde(flatten)]
    reach: Reach,
    constraints: u64,
    list_bound: u64,
    work: f64,
    #[serde(serialize_with = "name")]
    algorithm: Algorithm,
    redundancy: usize,
    list: List<'a>,
}

fn name<S: Serializer>(algorithm: &Algorithm, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(algorithm)
}

/// The entries, each made ready only as it is printed, since there may be millions.
struct List<'a> {
    length: usize,
    entry: &'a dyn Fn(usize) -> Listed,
}

impl List<'_> {
    fn iter(&self) -> impl Iterator<Item = Listed> {
        (0..self.length).map(self.entry)
    }
}

impl Serialize for List<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// What was asked for, and how much of it is proven.
#[derive(Serialize)]
#[serde(untagged)]
enum Reach {
    Distance {
        radius: Option<f64>,
        certified_radius: Option<f64>,
        unique: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        failure_bound: Option<f64>,
        #[serde(skip)]
        target: Target,
    },
    Correlation {
        tolerance: f64,
        certified_tolerance: Option<f64>,
    },
    Likelihood {},
}

/// One codeword of a list.
#[derive(Serialize)]
pub(crate) struct Listed {
    message: Symbols,
    codeword: Symbols,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    correlation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log_likelihood: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error_vector: Option<Vec<Option<f64>>>,
    /// For a word of integers: the coordinates that differ, from 1, and the exact errors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error_positions: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error_values: Option<Vec<Value>>,
    /// The x of each share that differs from the codeword.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) bad_shares: Option<Symbols>,
}

impl<'a> Report<'a> {
    /// For a received word decoded to `target`. `entry` gives the entry at each index of the list.
    pub(crate) fn received<E>(
        word: u64,
        outcome: &Outcome<E>,
        target: Target,
        entry: &'a dyn Fn(usize) -> Listed,
    ) -> Self {
        let reach = Reach::Distance {
            radius: outcome.radius(),
            certified_radius: outcome.certified_radius(),
            unique: outcome.is_unique(),
            failure_bound: outcome.failure_bound(),
            target,
        };
        Self::new(word, outcome, reach, entry)
    }

    /// For a weight vector decoded to `tolerance`, or without one for likelihoods.
    pub(crate) fn soft<E>(
        word: u64,
        outcome: &Outcome<E>,
        tolerance: Option<f64>,
        entry: &'a dyn Fn(usize) -> Listed,
    ) -> Self {
        let correlation =
            |tolerance| Reach::Correlation { tolerance, certified_tolerance: outcome.tolerance() };
        Self::new(word, outcome, tolerance.map_or(Reach::Likelihood {}, correlation), entry)
    }

    fn new<E>(
        word: u64,
        outcome: &Outcome<E>,
        reach: Reach,
        entry: &'a dyn Fn(usize) -> Listed,
    ) -> Self {
        Self {
            word,
            complete: outcome.is_complete(),
            reach,
            constraints: outcome.cost().constraints(),
            list_bound: outcome.cost().list_bound(),
            work: outcome.cost().work(),
            algorithm: outcome.algorithm(),
            redundancy: outcome.redundancy(),
            list: List { length: outcome.list().len(), entry },
        }
    }

    /// One JSON line, or a heading and a table, which shows the `codewords` on request.
    pub(crate) fn render(&self, as_json: bool, codewords: bool) -> String {
        if as_json {
            return json(self);
        }
        let mut text: String = format!("word {}: {}", self.word, self.heading());
        let Some(first) = self.list.iter().next() else { return text };
        let names: Vec<&str> = first.figures().map(|(name, _)| name).collect();
        let cell = |name: &str, cell: &str| format!("  {cell:>0$}", name.len().max(COLUMN_WIDTH));
        let header: String = names.iter().map(|name| cell(name, name)).collect();
        let mut row =
            |left: &str, right: &str| text += &format!("\n{left:>0$}  {right}", header.len());
        row(&header, "message");
        for entry in self.list.iter() {
            let figures: String =
                entry.figures().map(|(name, value)| cell(name, &number(value))).collect();
            row(&figures, &entry.message.spaced());
            if codewords {
                row("codeword", &entry.codeword.spaced());
            }
            if let Some(shares) = entry.bad_shares {
                let names = format!("x = {}", shares.spaced().replace(' ', ", "));
                row("bad shares", if shares.len() == 0 { "none" } else { &names });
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
        let found: String = match self.list.length {
            0 => "no codeword".into(),
            1 => "1 codeword".into(),
            count => format!("{count} codewords"),
        };
        let (claim, proven) = match self.reach {
            Reach::Likelihood {} if !self.complete => return format!("{found} found, UNPROVEN"),
            Reach::Likelihood {} if self.list.length == 0 => {
                return format!("{found} is possible, proven");
            }
            Reach::Likelihood {} => return format!("{found}, the first proven most likely"),
            Reach::Correlation { tolerance, certified_tolerance } => (
                format!("at tolerance {}", number(tolerance)),
                certified_tolerance.map(|tolerance| format!("tolerance {}", number(tolerance))),
            ),
            Reach::Distance { radius, certified_radius, target, .. } => {
                let claim: String = match (target, radius) {
                    (Target::Channel(_), _) if self.complete => {
                        return format!("{found}, the first proven most likely");
                    }
                    (Target::Nearest, _) if self.complete => {
                        return format!("{found}, proven nearest");
                    }
                    (Target::Radius(_) | Target::Delta(_), Some(radius)) => {
                        format!("within radius {}", number(radius))
                    }
                    _ => "found".into(),
                };
                (claim, certified_radius.map(|radius| format!("radius {}", number(radius))))
            }
        };
        let doubt: &str = match self.reach {
            Reach::Distance { target: Target::Nearest | Target::Channel(_), .. } => "UNPROVEN",
            _ => "INCOMPLETE",
        };
        match proven {
            _ if self.complete => format!("{found} {claim}, list complete"),
            Some(proven) => {
                format!("{found} {claim}, {doubt}: the search is complete only to {proven}")
            }
            None => format!("{found} {claim}, {doubt}: nothing is certified"),
        }
    }
}

impl Listed {
    pub(crate) fn new<E>(entry: &Entry<E>, symbols: impl Fn(&[E]) -> Symbols) -> Self {
        Self {
            message: symbols(entry.message()),
            codeword: symbols(entry.codeword()),
            distance: entry.distance(),
            correlation: entry.correlation(),
            log_likelihood: entry.log_likelihood(),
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
            ("distance", self.distance),
        ];
        all.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }
}
