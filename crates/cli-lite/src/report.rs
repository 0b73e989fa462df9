//! A decoded word, as a JSON line or as a heading with a table.

use lpdec_field::Field;
use lpdec_gs::{Entry, Outcome, Target};
use serde::{Serialize, Serializer};

use crate::output::{COLUMN_WIDTH, Symbols, json, number, spaced};

/// Gives an entry's error vector, if those are wanted.
type Errors<'a, E> = &'a dyn Fn(&Entry<E>) -> Option<Vec<Option<f64>>>;

/// The answer for one word.
#[derive(Serialize)]
#[serde(bound = "")]
pub(crate) struct Report<'a, F: Field> {
    word: u64,
    complete: bool,
    #[serde(flatten)]
    reach: Reach,
    constraints: u64,
    list_bound: u64,
    work: f64,
    list: List<'a, F>,
}

/// The entries, each made ready only as it is printed, since there may be millions.
struct List<'a, F: Field> {
    field: &'a F,
    entries: &'a [Entry<F::Element>],
    errors: Errors<'a, F::Element>,
}

impl<F: Field> List<'_, F> {
    fn iter(&self) -> impl Iterator<Item = Listed<'_, F>> {
        self.entries.iter().map(|entry| Listed {
            message: Symbols(self.field, entry.message()),
            codeword: Symbols(self.field, entry.codeword()),
            distance: entry.distance(),
            correlation: entry.correlation(),
            log_likelihood: entry.log_likelihood(),
            error_vector: (self.errors)(entry),
        })
    }
}

impl<F: Field> Serialize for List<'_, F> {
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
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Listed<'a, F: Field> {
    message: Symbols<'a, F>,
    codeword: Symbols<'a, F>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    correlation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log_likelihood: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error_vector: Option<Vec<Option<f64>>>,
}

impl<'a, F: Field> Report<'a, F> {
    /// For a received word decoded to `target`.
    pub(crate) fn received(
        word: u64,
        field: &'a F,
        outcome: &'a Outcome<F::Element>,
        target: Target,
        errors: Errors<'a, F::Element>,
    ) -> Self {
        let reach: Reach = Reach::Distance {
            radius: outcome.radius(),
            certified_radius: outcome.certified_radius(),
            unique: outcome.is_unique(),
            failure_bound: outcome.failure_bound(),
            target,
        };
        Self::new(word, field, outcome, reach, errors)
    }

    /// For a weight vector decoded to `tolerance`.
    pub(crate) fn soft(
        word: u64,
        field: &'a F,
        outcome: &'a Outcome<F::Element>,
        tolerance: f64,
    ) -> Self {
        let reach: Reach =
            Reach::Correlation { tolerance, certified_tolerance: outcome.tolerance() };
        Self::new(word, field, outcome, reach, &|_| None)
    }

    fn new(
        word: u64,
        field: &'a F,
        outcome: &'a Outcome<F::Element>,
        reach: Reach,
        errors: Errors<'a, F::Element>,
    ) -> Self {
        Self {
            word,
            complete: outcome.is_complete(),
            reach,
            constraints: outcome.cost().constraints(),
            list_bound: outcome.cost().list_bound(),
            work: outcome.cost().work(),
            list: List { field, entries: outcome.list(), errors },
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
            row(&figures, &spaced(entry.message.1));
            if codewords {
                row("codeword", &spaced(entry.codeword.1));
            }
            if let Some(errors) = entry.error_vector {
                row("error", &spaced(errors.iter().map(|error| error.map_or("?".into(), number))));
            }
        }
        text
    }

    fn heading(&self) -> String {
        let found: String = match self.list.entries.len() {
            0 => "no codeword".into(),
            1 => "1 codeword".into(),
            count => format!("{count} codewords"),
        };
        let (claim, proven) = match self.reach {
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

impl<F: Field> Listed<'_, F> {
    fn figures(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let all = [
            ("log_likelihood", self.log_likelihood),
            ("correlation", self.correlation),
            ("distance", self.distance),
        ];
        all.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }
}
