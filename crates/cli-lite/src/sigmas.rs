//! `--sigmas`: a file with a standard deviation for each symbol, beside the words.

use std::iter::Peekable;
use std::path::Path;

use lpdec_field::AnyField;
use lpdec_gs::Channel;
use lpdec_gs::frontend::{Item, Word};
use lpdec_input::{Deviations, Error};

use crate::reading;

/// Words, each with its row of deviations. A file of one row serves every word.
pub(crate) struct WithSigmas<W> {
    words: W,
    channel: Channel,
    name: String,
    rows: Peekable<Deviations>,
    only: Option<Vec<f64>>,
    is_first: bool,
    has_ended: bool,
}

impl<W> WithSigmas<W> {
    /// For `words` of this `length`, whose channels are like `channel` but for their widths.
    pub(crate) fn new(
        words: W,
        (path, channel): (&Path, Channel),
        field: &AnyField,
        length: usize,
    ) -> Result<Self, crate::Error> {
        let source = reading::open(Some(path))?;
        let name = source.name().to_string();
        let rows = Deviations::new(source, field, length).peekable();
        Ok(Self { words, channel, name, rows, only: None, is_first: true, has_ended: false })
    }

    /// The last item: the two files do not have as many rows.
    fn mismatch(&mut self, more: &str) -> Option<Result<Item, Error>> {
        self.has_ended = true;
        let cause = "rows than there are words; --sigmas takes one row, or one for each word";
        Some(Err(Error::Invalid(format!("{} has {more} {cause}", self.name))))
    }
}

impl<W: Iterator<Item = Result<Word, Error>>> Iterator for WithSigmas<W> {
    type Item = Result<Item, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let word = (!self.has_ended).then(|| self.words.next())?;
        let row = self.only.clone().map(Ok).or_else(|| self.rows.next());
        if std::mem::take(&mut self.is_first) && self.rows.peek().is_none() {
            self.only = row.as_ref().and_then(|row| row.as_ref().ok()).cloned();
            // If the only row is bad, no word can be decoded.
            self.has_ended = self.only.is_none();
        }
        match (word, row) {
            (Some(word), Some(row)) => {
                Some(word.and_then(|word| Ok(Item::Sigmas(word, self.channel, row?))))
            }
            (Some(_), None) => self.mismatch("fewer"),
            (None, Some(_)) if self.only.is_none() => self.mismatch("more"),
            (None, _) => None,
        }
    }
}
