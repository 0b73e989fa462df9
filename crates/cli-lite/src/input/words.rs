//! Words over a field. This is all of their reading that is compiled for each type of field.

use lpdec_field::Field;
use lpdec_gs::Received;

use super::number::{self, Refusal, Value};
use super::row::{Kind, Shape};
use super::source::Source;
use super::splitter::{Part, Splitter};
use super::table::Table;
use crate::error::Error;

type Parse<F, T> = fn(&F, Value<'_>) -> Result<T, Refusal>;

/// The words of a source, each an error or a list of values of type `T` over the field `F`.
///
/// A bad word does not stop the iteration. A source with no word gives one error.
pub(crate) struct Words<F, T> {
    splitter: Splitter,
    field: F,
    parse: Parse<F, T>,
    values: Vec<T>,
}

impl<F: Field> Words<F, Received<F::Element>> {
    /// Words of real numbers mod q and erasures. Without a `length`, any will do.
    pub(crate) fn received(source: Source, field: &F, length: Option<usize>) -> Self {
        Self::new(source, field, number::real, length.map(|n| ("n", n)))
    }

    /// Words of `length` integers mod q or erasures, for a metric or a decoder that takes no others.
    pub(crate) fn integral(source: Source, field: &F, length: usize) -> Self {
        Self::new(source, field, number::integral, Some(("n", length)))
    }
}

impl<F: Field> Words<F, F::Element> {
    /// Messages of `dimension` integers mod q.
    pub(crate) fn messages(source: Source, field: &F, dimension: usize) -> Self {
        Self::new(source, field, number::integer, Some(("k", dimension)))
    }
}

/// The one list of integers mod q that `source` holds.
pub(crate) fn list<F: Field>(source: Source, field: &F) -> Result<Vec<F::Element>, Error> {
    let mut words = Words::new(source, field, number::integer, None);
    let list = words.next().transpose()?.unwrap_or_default();
    words.splitter.expect_end().map(|()| list)
}

impl<F: Field, T> Words<F, T> {
    fn new(
        source: Source,
        field: &F,
        parse: Parse<F, T>,
        length: Option<(&'static str, usize)>,
    ) -> Self {
        let table =
            Table::new(source, Shape::new(Kind::Words, length.map(|(_, width)| width), field));
        Self {
            splitter: Splitter::new(table, length),
            field: field.clone(),
            parse,
            values: Vec::new(),
        }
    }
}

impl<F: Field, T: From<F::Element>> Iterator for Words<F, T> {
    type Item = Result<Vec<T>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self { splitter, field, parse, values } = self;
        if !splitter.is_holding() {
            values.clear();
        }
        let length = splitter.next(&mut |part| {
            match part {
                Part::One(value) => values.push(parse(field, value)?),
                Part::Integers(integers) => {
                    values.extend(integers.iter().map(|&x| T::from(field.element(x))))
                }
            }
            Ok(())
        })?;
        Some(length.map(|length| {
            values.drain(..values.len() - length);
            std::mem::replace(values, Vec::with_capacity(length))
        }))
    }
}
