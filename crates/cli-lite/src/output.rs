//! Results on standard output, as tables or JSON lines.

use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, ErrorKind, Stdout, Write};

use lpdec_gs::frontend::Figure;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::error::Error;
use crate::progress;

/// Tables show this many significant digits. JSON has them all.
const TABLE_DIGITS: usize = 6;

/// The width of a number such as `1.23457e-10`, which lets a table be printed row by row.
pub(crate) const COLUMN_WIDTH: usize = 11;

/// A figure of the libraries, which serializes as its bare value.
pub(crate) struct Bare<'a>(pub(crate) &'a Figure);

impl Serialize for Bare<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Figure::Absent => serializer.serialize_none(),
            Figure::Flag(flag) => serializer.serialize_bool(*flag),
            Figure::Count(count) => serializer.serialize_u64(*count),
            Figure::Real(real) => serializer.serialize_f64(*real),
            Figure::Name(name) => serializer.serialize_str(name),
        }
    }
}

/// `figures` as a JSON object.
pub(crate) fn object(figures: &[(&str, Figure)]) -> Value {
    figures.iter().map(|(name, figure)| (*name, serde_json::json!(Bare(figure)))).collect()
}

/// Standard output, buffered.
pub(crate) struct Output {
    writer: BufWriter<Stdout>,
    json: bool,
    /// The column widths of the table that has been started.
    widths: Option<Vec<usize>>,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        Self { writer: BufWriter::with_capacity(64 << 10, io::stdout()), json, widths: None }
    }

    /// Whether `--json` was given.
    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    /// Writes `text` and a line end.
    pub(crate) fn line(&mut self, text: &str) -> Result<(), Error> {
        progress::suspend(|| {
            self.writer.write_all(text.as_bytes()).and_then(|()| self.writer.write_all(b"\n"))
        })
        .map_err(write_error)
    }

    pub(crate) fn flush(&mut self) -> Result<(), Error> {
        progress::suspend(|| self.writer.flush()).map_err(write_error)
    }

    /// Writes an object as one JSON line, or as a row of a table whose header is its field names.
    pub(crate) fn row(&mut self, record: &Value) -> Result<(), Error> {
        if self.json {
            return self.line(&json(record));
        }
        let (names, cells): (Vec<String>, Vec<String>) = cells(record).into_iter().unzip();
        if self.widths.is_none() {
            let width =
                |(name, cell): (&String, &String)| name.len().max(cell.len()).max(COLUMN_WIDTH);
            self.widths = Some(names.iter().zip(&cells).map(width).collect());
            self.aligned(&names)?;
        }
        self.aligned(&cells)
    }

    /// Writes an object as one JSON line, or as one line for each field.
    pub(crate) fn fields(&mut self, record: &Value) -> Result<(), Error> {
        if self.json {
            return self.line(&json(record));
        }
        let cells: Vec<(String, String)> = cells(record);
        let width: usize = cells.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        cells.iter().try_for_each(|(name, cell)| self.line(&format!("{name:width$}  {cell}")))
    }

    fn aligned(&mut self, cells: &[String]) -> Result<(), Error> {
        let widths = self.widths.iter().flatten();
        let padded: Vec<String> =
            cells.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        self.line(&padded.join("  "))
    }
}

fn write_error(cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::BrokenPipe => Error::ClosedPipe,
        _ => Error::write("standard output", cause),
    }
}

/// `record` as one line of JSON.
pub(crate) fn json(record: &impl Serialize) -> String {
    serde_json::to_string(record).expect("records have only string keys")
}

/// The names and the table cells of the fields of an object, in order.
fn cells(record: &Value) -> Vec<(String, String)> {
    let cell = |value: &Value| match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.clone(),
        Value::Number(value) if value.is_f64() => number(value.as_f64().unwrap_or(f64::NAN)),
        other => other.to_string(),
    };
    record
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, value)| (name.clone(), cell(value)))
        .collect()
}

/// `value` for a table or a message, to [`TABLE_DIGITS`] significant digits.
pub(crate) fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.*e}", TABLE_DIGITS - 1).parse().unwrap_or(value);
    let plain: bool = rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs());
    if plain { rounded.to_string() } else { format!("{rounded:e}") }
}

/// `values`, separated by spaces.
pub(crate) fn spaced(values: impl IntoIterator<Item = impl Display>) -> String {
    let mut text: String = String::new();
    for value in values {
        let separator: &str = if text.is_empty() { "" } else { " " };
        write!(text, "{separator}{value}").expect("a string takes any text");
    }
    text
}
