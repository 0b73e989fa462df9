//! What a [`table`](crate::table) hands on: cells one by one, and then facts about their row.

use lpdec_field::AnyField;
use lpdec_grs::MAX_LENGTH;

use crate::number::{Refusal, Value};
use crate::position::Position;

/// A longer row ends the reading. Twice the greatest length leaves room to report a wrong count.
pub(crate) const MAX_ROW_CELLS: usize = 2 * MAX_LENGTH;

/// What the rows stand for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Words,
    Weights,
    Sets,
    Shares,
}

/// What the caller expects of the rows, which settles what some lines mean.
pub(crate) struct Shape {
    pub(crate) kind: Kind,
    /// The cells that a row should have.
    pub(crate) width: Option<usize>,
    /// q in decimal, as some programs print it beside their values.
    pub(crate) modulus: String,
}

impl Shape {
    pub(crate) fn new(kind: Kind, width: Option<usize>, field: &AnyField) -> Self {
        Self { kind, width, modulus: field.to_string() }
    }
}

pub(crate) type Sink<'a> = &'a mut dyn FnMut(Cell<'_>) -> Result<(), Refusal>;

/// One cell, for the caller to turn into a value.
pub(crate) struct Cell<'a> {
    pub(crate) value: Value<'a>,
    /// Its index in the row.
    pub(crate) index: usize,
    /// Whether the row is `{key: value, …}`, where keys have the even indices.
    pub(crate) keyed: bool,
}

/// What the reader found next.
pub(crate) enum Item {
    Row(Row),
    /// The closing bracket of a list of rows.
    EndOfList,
}

/// What is known of a row, besides its cells.
#[derive(Default)]
pub(crate) struct Row {
    /// Where it starts.
    pub(crate) position: Option<Position>,
    pub(crate) cells: usize,
    /// The values of a word on the fast path, which come here and not cell by cell.
    pub(crate) integers: Vec<u64>,
    pub(crate) keyed: bool,
    /// Whether it lies inside a list of rows.
    pub(crate) nested: bool,
    /// The first thing that is wrong with it.
    pub(crate) fault: Option<(Position, String)>,
    /// A doubled tab or a final separator: an empty cell, if the row turns out short.
    pub(crate) gap: Option<Position>,
    /// Its first cell, if that could be a row number.
    pub(crate) leading_integer: Option<u64>,
    /// Whether it is the `0` that pandas writes above a Series.
    pub(crate) may_head_a_series: bool,
    /// Whether it has a comma with no space after it.
    pub(crate) tight_commas: bool,
    /// Whether spaces alone separate two of its cells.
    pub(crate) spaced: bool,
    /// The separator since the last cell.
    pub(crate) separator: Option<u8>,
    /// An empty cell, which is a fault if a value follows.
    pub(crate) empty: Option<Position>,
    /// The empty cells since the last value.
    pub(crate) empties: usize,
    /// Whether R printed it, so that it may go on in the next line.
    pub(crate) wraps: bool,
    /// The last column of the MATLAB block being read.
    pub(crate) block_end: Option<usize>,
}

impl Row {
    /// Takes in a `separator`, which ends an empty cell unless a value came before it.
    pub(crate) fn separate(&mut self, separator: u8, position: Position) {
        if self.cells == 0 || self.separator.is_some() {
            self.empty.get_or_insert(position);
            self.empties += 1;
        }
        self.separator = Some(separator);
    }

    pub(crate) fn fail(&mut self, position: Position, cause: impl FnOnce() -> String) {
        self.position.get_or_insert(position);
        self.fault.get_or_insert_with(|| (position, cause()));
    }
}

/// The message for an empty cell at `position`.
pub(crate) fn empty_cell(position: Position) -> String {
    match position {
        Position { line: 1, column: 1, .. } => {
            "an empty cell, or the header of an index column; fill it in, remove the column, or give --empty-is-erasure"
        }
        _ => "an empty cell; write its value, or in a received word write ? or give --empty-is-erasure",
    }
    .into()
}
