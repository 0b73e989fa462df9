//! Bytes to lines: line ends, looking ahead, and the limit on a line's length.
//!
//! The layers above see ASCII with one byte for each character, so an index is a column. A line is
//! handed on as soon as its end is read, which lets a pipeline answer word by word.

use std::collections::VecDeque;
use std::io::{ErrorKind, Read};
use std::ops::Range;

use crate::encoding::{characters, fold};
use crate::error::Error;
use crate::layout::{self, is_space};
use crate::position::Position;
use crate::source::Source;

/// 128 MiB holds a word of the greatest length over a 255-bit field, with fractions.
const MAX_LINE_BYTES: usize = 128 << 20;

/// The capacity of a pipe on Linux.
const READ_BYTES: usize = 64 << 10;

/// How many characters of a bad value or a header a message shows.
const QUOTED_CHARACTERS: usize = 40;

/// Looking ahead stops once the waiting lines are this many, or hold this many bytes.
const MAX_AHEAD: (usize, usize) = (4096, 1 << 20);

#[derive(Default)]
struct Line {
    /// That of the first of the lines that were joined into it.
    number: u64,
    /// The line, folded to ASCII.
    text: Vec<u8>,
    /// The line as it was saved, unless that is `text`.
    original: Option<Vec<u8>>,
}

/// The lines of a source, one at a time.
pub(crate) struct Lines {
    source: Source,
    buffer: Vec<u8>,
    unread: Range<usize>,
    ended: bool,
    after_return: bool,
    /// The number of lines read.
    count: u64,
    line: Line,
    /// The lines that have been read past the current one, their bytes, and a failure after them.
    waiting: VecDeque<Line>,
    waiting_bytes: usize,
    failure: Option<Error>,
}

impl Lines {
    pub(crate) fn new(source: Source) -> Self {
        Self {
            source,
            buffer: vec![0; READ_BYTES],
            unread: 0..0,
            ended: false,
            after_return: false,
            count: 0,
            line: Line::default(),
            waiting: VecDeque::new(),
            waiting_bytes: 0,
            failure: None,
        }
    }

    /// The current line, folded to ASCII.
    pub(crate) fn text(&self) -> &[u8] {
        &self.line.text
    }

    /// Tells the user how `line` was read.
    pub(crate) fn note(&self, line: u64, remark: impl std::fmt::Display) {
        (self.source.note)(format!("{}, line {line}: {remark}", self.source.name()));
    }

    /// The position of `text[index]`.
    pub(crate) fn position(&self, index: usize) -> Position {
        Position { line: self.line.number.max(1), column: index + 1, in_array: false }
    }

    /// The error for bad input at `text[index]`.
    pub(crate) fn error(&self, index: usize, cause: impl std::fmt::Display) -> Error {
        self.position(index).error(self.source.name(), cause)
    }

    /// A part of the line as it was saved, shortened and made safe to print.
    pub(crate) fn quote(&self, range: Range<usize>) -> String {
        let shown: usize = range.len().min(QUOTED_CHARACTERS);
        let part: String = match &self.line.original {
            Some(original) => characters(original).skip(range.start).take(shown).collect(),
            None => self.line.text[range.start..][..shown]
                .iter()
                .map(|&byte| char::from(byte))
                .collect(),
        };
        let part: String = part.replace('\t', " ").replace(char::is_control, "\u{fffd}");
        format!("'{part}{}'", if shown < range.len() { "…" } else { "" })
    }

    /// Moves to the next line, and says whether there is one.
    pub(crate) fn advance(&mut self) -> Result<bool, Error> {
        let Some(line) = self.waiting.pop_front() else {
            return self.failure.take().map_or_else(|| self.read_line(), Err);
        };
        self.waiting_bytes -= line.text.len();
        self.line = line;
        Ok(true)
    }

    /// The line that `index` others separate from the current one. This waits for it, so it is only
    /// for a line that cannot be understood alone.
    pub(crate) fn ahead(&mut self, index: usize) -> Option<&[u8]> {
        while self.waiting.len() <= index.min(MAX_AHEAD.0)
            && self.waiting_bytes < MAX_AHEAD.1
            && self.failure.is_none()
        {
            let current = std::mem::take(&mut self.line);
            let found = self.read_line();
            let line = std::mem::replace(&mut self.line, current);
            match found {
                Ok(true) => {
                    self.waiting_bytes += line.text.len();
                    self.waiting.push_back(line);
                }
                Ok(false) => break,
                Err(error) => self.failure = Some(error),
            }
        }
        self.waiting.get(index).map(|line| &line.text[..])
    }

    /// The content of the next line that has any, by looking [`ahead`](Self::ahead).
    pub(crate) fn next_content(&mut self) -> Option<&[u8]> {
        let is_blank = |line: &[u8]| line[layout::content(line)].iter().all(|&byte| is_space(byte));
        let index = (0..).find(|&index| !self.ahead(index).is_some_and(is_blank))?;
        self.ahead(index).map(|line| &line[layout::content(line)])
    }

    fn read_line(&mut self) -> Result<bool, Error> {
        self.line.text.clear();
        self.line.original = None;
        self.line.number = self.count + 1;
        if !self.append_line()? {
            self.line.number = self.count;
            return Ok(false);
        }
        // GAP breaks a long number with a backslash.
        let mut start: usize = 0;
        while matches!(self.line.text[start..], [.., b'0'..=b'9', b'\\'])
            && !self.line.text[start..].contains(&b'#')
        {
            self.line.text.pop();
            start = self.line.text.len();
            if !self.append_line()? {
                break;
            }
        }
        if !self.line.text.is_ascii() {
            let folded: Vec<u8> = characters(&self.line.text).map(fold).collect();
            self.line.original = Some(std::mem::replace(&mut self.line.text, folded));
        }
        Ok(true)
    }

    fn append_line(&mut self) -> Result<bool, Error> {
        let before: usize = self.line.text.len();
        loop {
            if self.unread.is_empty() && !self.refill()? {
                self.count += u64::from(self.line.text.len() > before);
                return Ok(self.line.text.len() > before);
            }
            let rest: &[u8] = &self.buffer[self.unread.clone()];
            if std::mem::take(&mut self.after_return) && rest[0] == b'\n' {
                self.unread.start += 1;
                continue;
            }
            let end: Option<usize> = memchr::memchr3(b'\n', b'\r', 0, rest);
            let part: &[u8] = &rest[..end.unwrap_or(rest.len())];
            if self.line.text.len() + part.len() > MAX_LINE_BYTES {
                let limit: usize = MAX_LINE_BYTES >> 20;
                return Err(
                    self.error(0, format!("the line is longer than the limit of {limit} MiB"))
                );
            }
            self.line.text.extend_from_slice(part);
            self.unread.start += part.len();
            if let Some(end) = end {
                if rest[end] == 0 {
                    let cause =
                        "a zero byte, so this is not text; save it as CSV or plain text, in UTF-8";
                    return Err(self.error(self.line.text.len(), cause));
                }
                self.after_return = rest[end] == b'\r';
                self.unread.start += 1;
                self.count += 1;
                return Ok(true);
            }
        }
    }

    /// Replaces the used-up buffer with what one read gives, and says whether there was more input.
    fn refill(&mut self) -> Result<bool, Error> {
        self.unread = 0..0;
        while self.unread.is_empty() && !self.ended {
            match self.source.bytes.read(&mut self.buffer) {
                Ok(count) => (self.unread, self.ended) = (0..count, count == 0),
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                Err(cause) => return Err(Error::read(self.source.name(), cause)),
            }
        }
        Ok(!self.ended)
    }
}
