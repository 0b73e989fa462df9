//! The one reader, for words, messages, weight vectors and lists.
//!
//! Bytes become [`lines`]; a line is blank, a header or data ([`layout`]); data splits into
//! [`rows`], and those into a [`cell`] for each [`number`]; and rows make up [`Words`] or [`Matrices`]. Each layer
//! holds one line or one word at a time.

mod cell;
mod layout;
mod lines;
mod matrices;
mod number;
mod row;
mod rows;
#[cfg(test)]
mod tests;
mod words;

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::Path;
use std::sync::Arc;

pub(crate) use matrices::Matrices;
pub(crate) use number::Real;
pub(crate) use words::Words;

use crate::error::Error;
use crate::output::note;

/// Where input comes from.
pub(crate) struct Source {
    /// What messages call it.
    name: Arc<str>,
    bytes: Box<dyn Read + Send>,
    /// A flag's value has no header: what is not a number there is a mistake.
    may_have_header: bool,
    /// Where remarks on the input go.
    note: fn(String),
}

impl Source {
    /// The file at `path`, or standard input if there is none or it is `-`.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            if io::stdin().is_terminal() {
                note("reading from the terminal; end the input with Ctrl-D");
            }
            return Ok(Self::new("standard input", io::stdin()));
        };
        let file: File = File::open(path).map_err(|cause| Error::read(path.display(), cause))?;
        Ok(Self::new(&path.display().to_string(), file))
    }

    /// The `value` of `flag`, or the file that it names as `@FILE`.
    pub(crate) fn flag(flag: &str, value: &str) -> Result<Self, Error> {
        match value.strip_prefix('@') {
            Some(path) => Self::open(Some(Path::new(path))),
            None => Ok(Self {
                may_have_header: false,
                ..Self::new(flag, Cursor::new(value.to_owned()))
            }),
        }
    }

    /// The name and the bytes, for input that is not words.
    pub(crate) fn into_parts(self) -> (Arc<str>, impl Read) {
        (self.name, self.bytes)
    }

    fn new(name: &str, bytes: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), bytes: Box::new(bytes), may_have_header: true, note }
    }
}

/// A place in the input. Both count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Position {
    line: u64,
    column: usize,
}

impl Position {
    /// The error for bad input here.
    fn error(self, source: &str, cause: impl std::fmt::Display) -> Error {
        Error::Invalid(format!("{source}, line {}, column {}: {cause}", self.line, self.column))
    }
}
