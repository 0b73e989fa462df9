//! Rows to words over a field.

use std::fmt;

use lpdec_field::{AnyField, Field, with_field};
use lpdec_gs::frontend::{Word, limb_count};

use crate::error::Error;
use crate::number::{self, Refusal};
use crate::row::{Kind, Shape};
use crate::source::Source;
use crate::splitter::{Part, Splitter};
use crate::table::Table;

/// What the values of a word may be.
#[derive(Clone, Copy, Debug)]
enum Values {
    RealOrErased,
    IntegerOrErased,
    Integer,
}

/// The words of a source. A bad word is an error, and does not stop the iteration. A source with no
/// word gives one error.
pub struct Words {
    splitter: Splitter,
    field: AnyField,
    values: Values,
    /// The values so far, of which the last are the next word.
    word: Word,
}

impl Words {
    /// Words of real numbers mod q and erasures. Without a `length`, any will do.
    pub fn received(source: Source, field: &AnyField, length: Option<usize>) -> Self {
        Self::new(source, field, Values::RealOrErased, length.map(|n| ("n", n)))
    }

    /// Words of `length` integers mod q or erasures, for a metric or a decoder that takes no others.
    pub fn integral(source: Source, field: &AnyField, length: usize) -> Self {
        Self::new(source, field, Values::IntegerOrErased, Some(("n", length)))
    }

    /// Messages of `dimension` integers mod q.
    pub fn messages(source: Source, field: &AnyField, dimension: usize) -> Self {
        Self::new(source, field, Values::Integer, Some(("k", dimension)))
    }

    fn new(
        source: Source,
        field: &AnyField,
        values: Values,
        length: Option<(&'static str, usize)>,
    ) -> Self {
        let table =
            Table::new(source, Shape::new(Kind::Words, length.map(|(_, width)| width), field));
        let word = Word::new(limb_count(field));
        Self { splitter: Splitter::new(table, length), field: *field, values, word }
    }
}

/// The one list of integers mod q that `source` holds.
pub fn list(source: Source, field: &AnyField) -> Result<Vec<u64>, Error> {
    let mut words = Words::new(source, field, Values::Integer, None);
    let list = words.next().transpose()?.map(|word| word.symbols).unwrap_or_default();
    words.splitter.expect_end().map(|()| list)
}

fn append<F: Field>(
    word: &mut Word,
    field: &F,
    values: Values,
    part: Part<'_>,
) -> Result<(), Refusal> {
    match part {
        Part::One(value) => word.push(
            field,
            match values {
                Values::RealOrErased => number::real(field, value)?,
                Values::IntegerOrErased => number::integral(field, value)?,
                Values::Integer => number::integer(field, value)?.into(),
            },
        ),
        Part::Integers(integers) => match field.modulus_u64() {
            Some(q) => word.symbols.extend(integers.iter().map(|&x| if x < q { x } else { x % q })),
            None => integers.iter().for_each(|&x| word.push(field, field.element(x).into())),
        },
    }
    Ok(())
}

impl Iterator for Words {
    type Item = Result<Word, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self { splitter, field, values, word } = self;
        if !splitter.is_holding() {
            word.symbols.clear();
            word.reals.clear();
        }
        let length = with_field!(field, |field| splitter
            .next(&mut |part| append(word, &field, *values, part)))?;
        Some(length.map(|length| {
            let (width, extra) = (word.width, word.length() - length);
            word.symbols.drain(..extra * width);
            word.reals.drain(..extra.min(word.reals.len()));
            let (symbols, reals) =
                (Vec::with_capacity(length * width), Vec::with_capacity(word.reals.len()));
            std::mem::replace(word, Word { width, symbols, reals })
        }))
    }
}

impl fmt::Debug for Words {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Words").field("field", &self.field).finish_non_exhaustive()
    }
}
