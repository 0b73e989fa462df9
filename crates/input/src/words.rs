//! Rows to words over a field.

use std::fmt;

use lpdec_field::{AnyField, Field, with_field};
use lpdec_gs::frontend::{Word, limb_count};

use crate::error::Error;
use crate::number::{self, Refusal, Value};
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

/// The values at the start of a source that are compared with q.
const SAMPLED: usize = 512;

/// Counts the values that are too large for q, as the sign of a wrong prime.
struct Excess {
    /// The least value that counts. Noise can take a real one past q, but seldom past 2q.
    bound: f64,
    seen: usize,
    large: usize,
}

impl Excess {
    fn add(&mut self, part: &Part<'_>) {
        let mut count = |value: Value<'_>| {
            self.large += usize::from(number::reaches(value, self.bound));
            self.seen += 1;
        };
        match *part {
            Part::One(value) => count(value),
            Part::Integers(all) => {
                all.iter().take(SAMPLED).for_each(|&x| count(Value::Unsigned(x)))
            }
        }
    }
}

/// The words of a source. A bad word is an error, and does not stop the iteration. A source with no
/// word gives one error.
pub struct Words {
    splitter: Splitter,
    field: AnyField,
    values: Values,
    /// The values so far, of which the last are the next word.
    word: Word,
    /// It ends with its note, or after the sample.
    excess: Option<Excess>,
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
        let factor = if matches!(values, Values::RealOrErased) { 2.0 } else { 1.0 };
        let excess = Some(Excess { bound: factor * number::modulus(field), seen: 0, large: 0 });
        Self { splitter: Splitter::new(table, length), field: *field, values, word, excess }
    }

    /// Says so if more than a quarter of the values so far are too large for q.
    fn note_excess(&mut self) {
        if let Some(Excess { seen, large, .. }) =
            self.excess.take_if(|own| 4 * own.large > own.seen)
        {
            self.splitter.note(format_args!(
                "{large} of the first {seen} values exceed q − 1, and were taken mod q; the prime may \
                 be wrong"
            ));
        }
        self.excess.take_if(|own| own.seen >= SAMPLED);
    }
}

/// The one list of integers mod q that `source` holds.
pub fn list(source: Source, field: &AnyField) -> Result<Vec<u64>, Error> {
    let mut words = Words { excess: None, ..Words::new(source, field, Values::Integer, None) };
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
        let Self { splitter, field, values, word, excess } = self;
        if !splitter.is_holding() {
            word.symbols.clear();
            word.reals.clear();
        }
        let length = with_field!(field, |field| splitter.next(&mut |part| {
            excess.iter_mut().filter(|own| own.seen < SAMPLED).for_each(|own| own.add(&part));
            append(word, &field, *values, part)
        }))?;
        if length.is_ok() {
            self.note_excess();
        }
        let word = &mut self.word;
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
