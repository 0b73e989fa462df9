//! Rows to words: each row is one word, or else the whole input is one word in a column.

use std::collections::VecDeque;

use lpdec_grs::MAX_LENGTH;

use crate::error::Error;
use crate::number::{Refusal, Value};
use crate::position::Position;
use crate::row::{Item, Row, empty_cell};
use crate::table::Table;

/// Values of a word.
pub(crate) enum Part<'a> {
    One(Value<'a>),
    Integers(&'a [u64]),
}

type Sink<'a> = &'a mut dyn FnMut(Part<'_>) -> Result<(), Refusal>;

/// Finds where the words of a table end. The caller keeps their values.
pub(crate) struct Splitter {
    table: Table,
    /// The number of values in a word, and what it is called, such as "n".
    length: Option<(&'static str, usize)>,
    /// The rows so far, while all of them have one value.
    column: Option<Column>,
    ready: VecDeque<Result<usize, Error>>,
    /// The rows read so far.
    count: u64,
    ended: bool,
}

#[derive(Default)]
struct Column {
    rows: Vec<(Position, Option<Error>)>,
    /// Whether the first is the `0` that pandas writes above a Series.
    may_have_header: bool,
}

impl Splitter {
    pub(crate) fn new(table: Table, length: Option<(&'static str, usize)>) -> Self {
        let column = length.is_none_or(|(_, width)| width != 1).then(Column::default);
        Self { table, length, column, ready: VecDeque::new(), count: 0, ended: false }
    }

    /// The length of the next word, whose values are the last that `sink` has taken.
    pub(crate) fn next(&mut self, sink: Sink<'_>) -> Option<Result<usize, Error>> {
        while self.ready.is_empty() && !self.ended {
            if let Err(error) = self.advance(sink) {
                self.ended = true;
                return Some(Err(error));
            }
        }
        self.ready.pop_front()
    }

    /// Tells the user something of the whole input.
    pub(crate) fn note(&self, remark: impl std::fmt::Display) {
        self.table.note_whole(remark);
    }

    /// Whether values that have been handed on may belong to a word that is still to come.
    pub(crate) fn is_holding(&self) -> bool {
        !self.ready.is_empty()
    }

    /// Refuses whatever follows the words that have been taken.
    pub(crate) fn expect_end(&mut self) -> Result<(), Error> {
        match self.next_row(&mut |_| Ok(()))? {
            None if self.ready.is_empty() => Ok(()),
            row => Err(self.table.error(
                row.and_then(|row| row.position).unwrap_or_default(),
                "a second row; give the list as one row, as one column, or in brackets",
            )),
        }
    }

    /// The most values that a word may have.
    fn capacity(&self) -> usize {
        self.length.map_or(MAX_LENGTH, |(_, length)| length)
    }

    fn next_row(&mut self, sink: Sink<'_>) -> Result<Option<Row>, Error> {
        let capacity = self.capacity();
        loop {
            match self.table.next(&mut |cell| {
                if cell.index < capacity { sink(Part::One(cell.value)) } else { Ok(()) }
            })? {
                Some(Item::EndOfList) => {}
                Some(Item::Row(mut row)) => {
                    if let Err(refusal) = sink(Part::Integers(&row.integers)) {
                        row.fail(row.position.unwrap_or_default(), || format!("the row {refusal}"));
                    }
                    return Ok(Some(row));
                }
                None => return Ok(None),
            }
        }
    }

    /// Reads one row, and queues the words that it completes.
    fn advance(&mut self, sink: Sink<'_>) -> Result<(), Error> {
        let Some(mut row) = self.next_row(sink)? else {
            self.ended = true;
            return self.end_column();
        };
        self.count += 1;
        let (position, capacity) = (row.position.unwrap_or_default(), self.capacity());
        let fault = row.fault.take().map(|(at, cause)| self.table.error(at, cause));
        if let Some(column) = self.column.as_mut().filter(|_| row.cells == 1) {
            column.may_have_header |= row.may_head_a_series;
            if column.rows.len()
                == capacity + usize::from(column.may_have_header && self.length.is_some())
            {
                return Err(self.wrong_length(position, "a column with more values"));
            }
            column.rows.push((position, fault));
            return Ok(());
        }
        // The rows of one value were not a column after all.
        for (position, fault) in self.column.take().unwrap_or_default().rows {
            self.ready.push_back(Err(fault.unwrap_or_else(|| self.wrong_length(position, "1"))));
        }
        let word = fault.map_or_else(|| self.check_length(&row, position), Err);
        self.ready.push_back(word.map(|()| row.cells));
        Ok(())
    }

    fn end_column(&mut self) -> Result<(), Error> {
        if self.count == 0 {
            return Err(self.table.no_data());
        }
        let Some(Column { rows, may_have_header }) = self.column.take() else { return Ok(()) };
        let (start, found) = (rows[0].0, rows.len());
        rows.into_iter().find_map(|(_, fault)| fault).map_or(Ok(()), Err)?;
        match self.length {
            None if may_have_header && found > 1 => self.table.note(start, "read '0' as data; if it is the header of a pandas Series, remove it or give --header"),
            Some((_, length)) if found > length => self.table.note(start, "skipped '0' as a header"),
            Some((_, length)) if found < length => {
                let found = if found == 1 { "1".into() } else { format!("a column of {found}") };
                return Err(self.wrong_length(start, &found));
            }
            _ => {}
        }
        self.ready.push_back(Ok(found.min(self.capacity())));
        Ok(())
    }

    fn check_length(&self, row: &Row, position: Position) -> Result<(), Error> {
        let (found, capacity) = (row.cells, self.capacity());
        let fits: bool =
            found == capacity || (self.length.is_none() && (1..capacity).contains(&found));
        if let Some(gap) = row.gap.filter(|_| !fits && found < capacity) {
            let counts: String = self.lengths(&found.to_string());
            return Err(self.table.error(gap, format!("{counts}: {}", empty_cell(gap))));
        }
        if fits {
            return Ok(());
        }
        let is_numbered =
            row.leading_integer.is_some_and(|first| first <= self.count && self.count - first <= 1);
        let hint = match found {
            _ if found == capacity + 1 => "; if the first is an index column, remove it",
            2 if is_numbered => "; one word in a column needs no index column",
            _ if row.tight_commas && ((found == 2 && capacity > 3) || found == 2 * capacity) => {
                "; decimal commas need semicolons or tabs between values"
            }
            _ => "",
        };
        let is_word = self.length.is_some_and(|(name, _)| name == "n");
        let pairs = if found == 2 && is_word {
            "; if the rows are pairs (x, y), give --shares"
        } else {
            ""
        };
        Err(self.wrong_length(position, &format!("{found}{pairs}{hint}")))
    }

    fn wrong_length(&self, position: Position, found: &str) -> Error {
        self.table.error(position, self.lengths(found))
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
