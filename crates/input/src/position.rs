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
    /// The error for bad input here.
    pub(crate) fn error(self, source: &str, cause: impl Display) -> Error {
        let noun = if self.in_array { "row" } else { "line" };
        Error::Invalid(format!("{source}, {noun} {}, column {}: {cause}", self.line, self.column))
    }
}
