//! The rows of a source, be it text or an array.

use std::fmt::Display;
use std::sync::Arc;

use super::npy::Npy;
use super::position::Position;
use super::row::{Item, Shape, Sink};
use super::rows::Rows;
use super::source::{Content, Source};
use crate::error::Error;

pub(super) struct Table {
    name: Arc<str>,
    note: fn(String),
    /// Nothing is read before the first row is asked for.
    unopened: Option<(Source, Shape)>,
    reader: Option<Reader>,
}

enum Reader {
    Text(Box<Rows>),
    Npy(Npy),
}

impl Table {
    pub(super) fn new(source: Source, shape: Shape) -> Self {
        let (name, note) = (source.name().clone(), source.note);
        Self { name, note, unopened: Some((source, shape)), reader: None }
    }

    /// The next item, whose cells go to `sink`. After an error, nothing more can be read.
    pub(super) fn next(&mut self, sink: Sink<'_>) -> Result<Option<Item>, Error> {
        if let Some((mut source, shape)) = self.unopened.take() {
            self.reader = Some(match source.unpack()? {
                Content::Text => Reader::Text(Box::new(Rows::new(source, shape))),
                Content::Npy => Reader::Npy(Npy::new(source, shape.kind)),
            });
        }
        match &mut self.reader {
            Some(Reader::Text(rows)) => rows.next(sink),
            Some(Reader::Npy(array)) => array.next(sink),
            None => Ok(None),
        }
    }

    /// The error for bad input at `position`.
    pub(super) fn error(&self, position: Position, cause: impl Display) -> Error {
        position.error(&self.name, cause)
    }

    /// Tells the user how the line at `position` was read.
    pub(super) fn note(&self, position: Position, remark: impl Display) {
        (self.note)(format!("{}, line {}: {remark}", self.name, position.line));
    }

    /// The error for a source that ended before its first row.
    pub(super) fn no_data(&self) -> Error {
        let end = match &self.reader {
            Some(Reader::Text(rows)) => rows.line_start(),
            _ => Position::default(),
        };
        self.error(end, "there is no data before the end of the input")
    }
}
