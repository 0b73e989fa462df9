//! Rows to words: each row is one word, or else the whole input is one word in a column.

use std::collections::VecDeque;

use lpdec_field::Field;
use lpdec_grs::MAX_LENGTH;

use super::number::{self, Real, Refusal};
use super::row::{Item, Row, empty_cell};
use super::rows::Rows;
use super::{Position, Source};
use crate::error::Error;

/// The words of a source, each an error or a list of values of type `T` over the field `F`.
///
/// A bad word does not stop the iteration. A source with no word gives one error.
pub(crate) struct Words<F, T> {
    rows: Rows,
    field: F,
    parse: fn(&F, &[u8]) -> Result<T, Refusal>,
    /// The number of values in a word, and what it is called, such as "n".
    length: Option<(&'static str, usize)>,
    /// The rows so far, while all of them have one value.
    column: Option<Vec<(Position, Result<T, Error>)>>,
    ready: VecDeque<Result<Vec<T>, Error>>,
    /// The rows read so far.
    count: u64,
    ended: bool,
}

impl<F: Field> Words<F, Option<Real<F::Element>>> {
    /// Words of real numbers mod q, where `None` is an erasure. Without a `length`, any will do.
    pub(crate) fn received(source: Source, field: &F, length: Option<usize>) -> Self {
        Self::new(source, field, number::real, length.map(|n| ("n", n)))
    }

    /// Words of `length` integers mod q or erasures, for a metric or a decoder that takes no others.
    pub(crate) fn integral(source: Source, field: &F, length: usize) -> Self {
        let parse = |field: &F, cell: &[u8]| match number::real(field, cell)? {
            Some(real) if real.offset != 0.0 => Err(
                "is not an integer, and this metric, channel or decoder takes integer words only",
            ),
            value => Ok(value),
        };
        Self::new(source, field, parse, Some(("n", length)))
    }
}

impl<F: Field> Words<F, F::Element> {
    /// Messages of `dimension` integers mod q.
    pub(crate) fn messages(source: Source, field: &F, dimension: usize) -> Self {
        Self::new(source, field, number::integer, Some(("k", dimension)))
    }

    /// The one list of integers mod q that `source` holds.
    pub(crate) fn list(source: Source, field: &F) -> Result<Vec<F::Element>, Error> {
        let mut words: Self = Self::new(source, field, number::integer, None);
        let list: Vec<F::Element> = words.next().unwrap_or_else(|| Err(words.rows.no_data()))?;
        match words.next_row()? {
            None if words.ready.is_empty() => Ok(list),
            row => Err(row.and_then(|(row, _)| row.position).unwrap_or_default().error(
                words.rows.name(),
                "a second row; give the list as one row, as one column, or in brackets",
            )),
        }
    }
}

impl<F: Field, T> Words<F, T> {
    fn new(
        source: Source,
        field: &F,
        parse: fn(&F, &[u8]) -> Result<T, Refusal>,
        length: Option<(&'static str, usize)>,
    ) -> Self {
        let width: Option<usize> = length.map(|(_, width)| width);
        Self {
            rows: Rows::new(source, width),
            field: field.clone(),
            parse,
            length,
            column: (width != Some(1)).then(Vec::new),
            ready: VecDeque::new(),
            count: 0,
            ended: false,
        }
    }

    /// The most values that a word may have.
    fn capacity(&self) -> usize {
        self.length.map_or(MAX_LENGTH, |(_, length)| length)
    }

    fn next_row(&mut self) -> Result<Option<(Row, Vec<T>)>, Error> {
        let capacity: usize = self.capacity();
        let mut values: Vec<T> = Vec::new();
        loop {
            let item: Option<Item> = self.rows.next(&mut |cell| {
                let value: T = (self.parse)(&self.field, cell.text)?;
                values.extend((cell.index < capacity).then_some(value));
                Ok(())
            })?;
            match item {
                Some(Item::EndOfList) => {}
                Some(Item::Row(row)) => return Ok(Some((row, values))),
                None => return Ok(None),
            }
        }
    }

    /// Reads one row, and queues the words that it completes.
    fn advance(&mut self) -> Result<(), Error> {
        let Some((mut row, mut values)) = self.next_row()? else {
            self.ended = true;
            return self.end_column();
        };
        self.count += 1;
        let position: Position = row.position.unwrap_or_default();
        let fault: Option<Error> =
            row.fault.take().map(|(at, cause)| at.error(self.rows.name(), cause));
        let capacity: usize = self.capacity();
        if let Some(column) = self.column.as_mut().filter(|_| row.cells == 1) {
            if column.len() == capacity {
                return Err(self.wrong_length(position, "a column with more values"));
            }
            column.push((position, fault.map_or_else(|| Ok(values.remove(0)), Err)));
            return Ok(());
        }
        // The rows of one value were not a column after all.
        for (position, value) in self.column.take().unwrap_or_default() {
            self.ready.push_back(value.and_then(|_| Err(self.wrong_length(position, "1"))));
        }
        let word: Result<(), Error> = fault.map_or_else(|| self.check_length(&row, position), Err);
        self.ready.push_back(word.map(|()| values));
        Ok(())
    }

    fn end_column(&mut self) -> Result<(), Error> {
        if self.count == 0 {
            return Err(self.rows.no_data());
        }
        let Some(column) = self.column.take() else { return Ok(()) };
        let start: Position = column[0].0;
        let word: Vec<T> = column.into_iter().map(|(_, value)| value).collect::<Result<_, _>>()?;
        match word.len() {
            found if self.length.is_none() || found == self.capacity() => {
                self.ready.push_back(Ok(word))
            }
            1 => return Err(self.wrong_length(start, "1")),
            found => return Err(self.wrong_length(start, &format!("a column of {found}"))),
        }
        Ok(())
    }

    fn check_length(&self, row: &Row, position: Position) -> Result<(), Error> {
        let (found, capacity) = (row.cells, self.capacity());
        let fits: bool =
            found == capacity || (self.length.is_none() && (1..capacity).contains(&found));
        if let Some(gap) = row.gap.filter(|_| !fits && found < capacity) {
            let counts: String = self.lengths(&found.to_string());
            return Err(gap.error(self.rows.name(), format!("{counts}: {}", empty_cell(gap))));
        }
        if fits {
            if self.count == 1 && row.counts_from_zero && row.tight_commas && found > 2 {
                self.rows
                    .lines
                    .note(position.line, "read 0,1,2,… as data; if it is a header, remove it");
            }
            return Ok(());
        }
        let numbered: bool =
            row.leading_integer.is_some_and(|first| first <= self.count && self.count - first <= 1);
        let hint: &str = match found {
            _ if found == capacity + 1 || (found == 2 && numbered) => {
                "; if the first is an index column, remove it"
            }
            _ if row.tight_commas && ((found == 2 && capacity > 3) || found == 2 * capacity) => {
                "; decimal commas need semicolons or tabs between values"
            }
            _ => "",
        };
        Err(self.wrong_length(position, &format!("{found}{hint}")))
    }

    fn wrong_length(&self, position: Position, found: &str) -> Error {
        position.error(self.rows.name(), self.lengths(found))
    }

    fn lengths(&self, found: &str) -> String {
        match self.length {
            Some((name, length)) => {
                format!("wrong length: expected {name} = {length} values, found {found}")
            }
            None => format!(
                "wrong length: expected 1 to {MAX_LENGTH} values in one row or one column, found {found}"
            ),
        }
    }
}

impl<F: Field, T> Iterator for Words<F, T> {
    type Item = Result<Vec<T>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.ended {
            if let Err(error) = self.advance() {
                self.ended = true;
                return Some(Err(error));
            }
        }
        self.ready.pop_front()
    }
}
