//! The rows of a source, be it text or an array.

use std::fmt::Display;
use std::sync::Arc;

use crate::error::Error;
use crate::npy::Npy;
use crate::position::Position;
use crate::row::{Item, Shape, Sink};
use crate::rows::Rows;
use crate::source::{Content, Source};

pub(crate) struct Table {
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
    pub(crate) fn new(source: Source, shape: Shape) -> Self {
        let (name, note) = (source.name().clone(), source.note);
        Self { name, note, unopened: Some((source, shape)), reader: None }
    }

    /// The next item, whose cells go to `sink`. After an error, nothing more can be read.
    pub(crate) fn next(&mut self, sink: Sink<'_>) -> Result<Option<Item>, Error> {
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
    pub(crate) fn error(&self, position: Position, cause: impl Display) -> Error {
        position.error(&self.name, cause)
    }

    /// Tells the user how the line at `position` was read.
    pub(crate) fn note(&self, position: Position, remark: impl Display) {
        (self.note)(format!("{}, line {}: {remark}", self.name, position.line));
    }

    /// Tells the user something of the whole input.
    pub(crate) fn note_whole(&self, remark: impl Display) {
        (self.note)(format!("{}: {remark}", self.name));
    }

    /// The error for a source that ended before its first row.
    pub(crate) fn no_data(&self) -> Error {
        let end = match &self.reader {
            Some(Reader::Text(rows)) => rows.line_start(),
            _ => Position::default(),
        };
        self.error(end, "there is no data before the end of the input")
    }
}
