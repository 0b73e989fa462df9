//! What the reader of [`rows`](super::rows) hands on: cells one by one, and then facts about their row.

use super::Position;

/// One cell, for the caller to turn into a value.
pub(super) struct Cell<'a> {
    pub(super) text: &'a [u8],
    /// Its index in the row.
    pub(super) index: usize,
    /// Whether the row is `{key: value, …}`, where keys have the even indices.
    pub(super) keyed: bool,
}

/// What the reader found next.
pub(super) enum Item {
    Row(Row),
    /// The closing bracket of a list of rows.
    EndOfList,
}

/// What is known of a row, besides its cells.
#[derive(Default)]
pub(super) struct Row {
    /// Where it starts.
    pub(super) position: Option<Position>,
    pub(super) cells: usize,
    pub(super) keyed: bool,
    /// Whether it lies inside a list of rows.
    pub(super) nested: bool,
    /// The first thing that is wrong with it.
    pub(super) fault: Option<(Position, String)>,
    /// A doubled tab or a final separator: an empty cell, if the row turns out short.
    pub(super) gap: Option<Position>,
    /// Its first cell, if that could be a row number.
    pub(super) leading_integer: Option<u64>,
    /// Whether its cells are 0, 1, 2, …, which is also the header that pandas writes.
    pub(super) counts_from_zero: bool,
    /// Whether it has a comma with no space after it.
    pub(super) tight_commas: bool,
    /// Whether spaces alone separate two of its cells.
    pub(super) spaced: bool,
    /// The separator since the last cell.
    pub(super) separator: Option<u8>,
    /// An empty cell, which is a fault if a value follows.
    pub(super) empty: Option<Position>,
    /// The last column of the MATLAB block being read.
    pub(super) block_end: Option<usize>,
}

impl Row {
    pub(super) fn fail(&mut self, position: Position, cause: impl FnOnce() -> String) {
        self.position.get_or_insert(position);
        self.fault.get_or_insert_with(|| (position, cause()));
    }
}

/// The message for an empty cell at `position`.
pub(super) fn empty_cell(position: Position) -> String {
    match position {
        Position { line: 1, column: 1 } => {
            "an empty cell, or the header of an index column; fill it in, or remove the column"
        }
        _ => "an empty cell; write its value (? marks an erasure in a received word)",
    }
    .into()
}
