//! Rows to standard deviations, one for each symbol of a word.

use std::fmt;

use lpdec_field::AnyField;

use crate::error::Error;
use crate::number::{self, Refusal, Value};
use crate::row::{Kind, Shape};
use crate::source::Source;
use crate::splitter::{Part, Splitter};
use crate::table::Table;

/// The rows of a source, as positive numbers, with NaN for an erasure. A bad row does not stop the
/// iteration.
pub struct Deviations {
    splitter: Splitter,
    /// The values so far, of which the last are the next row.
    values: Vec<f64>,
}

impl Deviations {
    /// Rows of `length` values, for words over `field`.
    pub fn new(source: Source, field: &AnyField, length: usize) -> Self {
        let table = Table::new(source, Shape::new(Kind::Words, Some(length), field));
        Self { splitter: Splitter::new(table, Some(("n", length))), values: Vec::new() }
    }
}

fn deviation(value: Value<'_>) -> Result<f64, Refusal> {
    match value {
        Value::Text(text) if number::is_erasure(text) => Ok(f64::NAN),
        _ => Some(number::float(value)?)
            .filter(|sigma| sigma.is_nan() || (1e-80..=1e80).contains(sigma))
            .ok_or("is no standard deviation: it must be from 1e-80 to 1e80, or ? at an erasure"),
    }
}

impl Iterator for Deviations {
    type Item = Result<Vec<f64>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self { splitter, values } = self;
        if !splitter.is_holding() {
            values.clear();
        }
        let length = splitter.next(&mut |part| {
            let mut push = |value: Value<'_>| deviation(value).map(|sigma| values.push(sigma));
            match part {
                Part::One(value) => push(value),
                Part::Integers(all) => all.iter().try_for_each(|&each| push(Value::Unsigned(each))),
            }
        })?;
        Some(length.map(|length| values[values.len() - length..].to_vec()))
    }
}

impl fmt::Debug for Deviations {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Deviations").finish_non_exhaustive()
    }
}
