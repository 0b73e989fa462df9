//! Places in the input, for messages.

use std::fmt::Display;

use crate::error::Error;

/// A place in the input. Both numbers count from 1, and the columns of text are its characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: u64,
    pub(crate) column: usize,
    /// Whether these are a row and a column of an array.
    pub(crate) in_array: bool,
}

impl Default for Position {
    /// The start of a text.
    fn default() -> Self {
        Self { line: 1, column: 1, in_array: false }
    }
}

impl Position {
    /// The place of the byte `at` of `text`.
    pub(crate) fn of(text: &[u8], at: usize) -> Self {
        let before = &text[..at.min(text.len())];
        let ends_line = |&at: &usize| {
            before[at] == b'\n' || before[at] == b'\r' && text.get(at + 1) != Some(&b'\n')
        };
        let (line, start) =
            (0..before.len()).filter(ends_line).fold((1, 0), |(line, _), end| (line + 1, end + 1));
        let column = crate::encoding::characters(&before[start..]).count() + 1;
        Self { line, column, in_array: false }
    }

    /// The error for bad input here.
    pub(crate) fn error(self, source: &str, cause: impl Display) -> Error {
        let noun = if self.in_array { "row" } else { "line" };
        Error::Invalid(format!("{source}, {noun} {}, column {}: {cause}", self.line, self.column))
    }
}
