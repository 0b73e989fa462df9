//! Bytes to lines: encodings, line ends, and the limit on a line's length.
//!
//! The layers above see ASCII with one byte for each character, so an index is a column. A line is
//! handed on as soon as its end is read, which lets a pipeline answer word by word.

use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Position, Source};
use crate::error::Error;

/// 128 MiB holds a word of the greatest length over a 255-bit field, with fractions.
const MAX_LINE_BYTES: usize = 128 << 20;

/// The capacity of a pipe on Linux.
const READ_BYTES: usize = 64 << 10;

/// How many characters of a bad value or a header a message shows.
const QUOTED_CHARACTERS: usize = 40;

/// Stands for any character that has no meaning in data. It is a letter, so it can be in a header.
const FOREIGN: u8 = b'z';

/// The lines of a source, one at a time.
pub(super) struct Lines {
    source: Source,
    /// Set for UTF-16, which is turned into UTF-8 before it is split.
    wide: Option<Decoder>,
    buffer: Vec<u8>,
    consumed: usize,
    started: bool,
    ended: bool,
    after_return: bool,
    /// The number of lines read, and that of the first of those joined into the current one.
    count: u64,
    number: u64,
    /// The current line, folded to ASCII.
    pub(super) text: Vec<u8>,
    /// The current line as it was saved, unless that is `text`.
    original: Option<Vec<u8>>,
}

impl Lines {
    pub(super) fn new(source: Source) -> Self {
        Self {
            source,
            wide: None,
            buffer: Vec::new(),
            consumed: 0,
            started: false,
            ended: false,
            after_return: false,
            count: 0,
            number: 0,
            text: Vec::new(),
            original: None,
        }
    }

    pub(super) fn name(&self) -> &Arc<str> {
        &self.source.name
    }

    /// Tells the user how `line` was read.
    pub(super) fn note(&self, line: u64, remark: impl std::fmt::Display) {
        (self.source.note)(format!("{}, line {line}: {remark}", self.name()));
    }

    /// The position of `text[index]`.
    pub(super) fn position(&self, index: usize) -> Position {
        Position { line: self.number.max(1), column: index + 1 }
    }

    /// The error for bad input at `text[index]`.
    pub(super) fn error(&self, index: usize, cause: impl std::fmt::Display) -> Error {
        self.position(index).error(self.name(), cause)
    }

    /// A part of the line as it was saved, shortened and made safe to print.
    pub(super) fn quote(&self, range: Range<usize>) -> String {
        let shown: usize = range.len().min(QUOTED_CHARACTERS);
        let part: String = match &self.original {
            Some(original) => characters(original).skip(range.start).take(shown).collect(),
            None => {
                self.text[range.start..][..shown].iter().map(|&byte| char::from(byte)).collect()
            }
        };
        let part: String = part.replace('\t', " ").replace(char::is_control, "\u{fffd}");
        format!("'{part}{}'", if shown < range.len() { "…" } else { "" })
    }

    /// Moves to the next line, and says whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool, Error> {
        self.text.clear();
        self.original = None;
        self.number = self.count + 1;
        if !self.append_line()? {
            self.number = self.count;
            return Ok(false);
        }
        // GAP breaks a long number with a backslash.
        let mut start: usize = 0;
        while matches!(self.text[start..], [.., b'0'..=b'9', b'\\'])
            && !self.text[start..].contains(&b'#')
        {
            self.text.pop();
            start = self.text.len();
            if !self.append_line()? {
                break;
            }
        }
        if !self.text.is_ascii() {
            let folded: Vec<u8> = characters(&self.text).map(fold).collect();
            self.original = Some(std::mem::replace(&mut self.text, folded));
        }
        Ok(true)
    }

    fn append_line(&mut self) -> Result<bool, Error> {
        let before: usize = self.text.len();
        loop {
            if self.consumed == self.buffer.len() && !self.refill()? {
                self.count += u64::from(self.text.len() > before);
                return Ok(self.text.len() > before);
            }
            let rest: &[u8] = &self.buffer[self.consumed..];
            if std::mem::take(&mut self.after_return) && rest[0] == b'\n' {
                self.consumed += 1;
                continue;
            }
            let end: Option<usize> = memchr::memchr3(b'\n', b'\r', 0, rest);
            let part: &[u8] = &rest[..end.unwrap_or(rest.len())];
            if self.text.len() + part.len() > MAX_LINE_BYTES {
                let limit: usize = MAX_LINE_BYTES >> 20;
                return Err(
                    self.error(0, format!("the line is longer than the limit of {limit} MiB"))
                );
            }
            self.text.extend_from_slice(part);
            self.consumed += part.len();
            if let Some(end) = end {
                if rest[end] == 0 {
                    let cause =
                        "a zero byte, so this is not text; save it as CSV or plain text, in UTF-8";
                    return Err(self.error(self.text.len(), cause));
                }
                self.after_return = rest[end] == b'\r';
                self.consumed += 1;
                self.count += 1;
                return Ok(true);
            }
        }
    }

    /// Replaces the used-up buffer, and says whether there was more input.
    fn refill(&mut self) -> Result<bool, Error> {
        self.buffer.clear();
        self.consumed = 0;
        while self.buffer.is_empty() && !self.ended {
            self.read()?;
            if !std::mem::replace(&mut self.started, true) {
                self.detect_encoding()?;
            }
            if let Some(decoder) = &mut self.wide {
                let room: usize = decoder.max_utf8_buffer_length(self.buffer.len()).unwrap_or(0);
                let mut narrow: Vec<u8> = vec![0; room];
                let (_, _, written, _) =
                    decoder.decode_to_utf8(&self.buffer, &mut narrow, self.ended);
                narrow.truncate(written);
                self.buffer = narrow;
            }
        }
        Ok(!self.buffer.is_empty())
    }

    /// Appends what one read gives.
    fn read(&mut self) -> Result<(), Error> {
        let before: usize = self.buffer.len();
        self.buffer.resize(before + READ_BYTES, 0);
        let count: usize = loop {
            match self.source.bytes.read(&mut self.buffer[before..]) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                result => break result.map_err(|cause| Error::read(&self.source.name, cause))?,
            }
        };
        self.buffer.truncate(before + count);
        self.ended = count == 0;
        Ok(())
    }

    /// Goes by the byte-order mark, or else by the zero byte in a first ASCII character of UTF-16.
    fn detect_encoding(&mut self) -> Result<(), Error> {
        while !self.ended && matches!(self.buffer[..], [_] | [0xef, 0xbb]) {
            self.read()?;
        }
        let (encoding, mark) = Encoding::for_bom(&self.buffer).unwrap_or(match self.buffer[..] {
            [1..=255, 0, ..] => (UTF_16LE, 0),
            [0, 1..=255, ..] => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        });
        self.buffer.drain(..mark);
        self.wide = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        Ok(())
    }
}

/// The characters of a line. Bytes that are not UTF-8 are read as Windows-1252: whatever the code
/// page really is, only its spaces and dashes matter outside comments and headers.
fn characters(line: &[u8]) -> impl Iterator<Item = char> {
    static WINDOWS: LazyLock<Vec<char>> = LazyLock::new(|| {
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        WINDOWS_1252.decode_without_bom_handling(&bytes).0.chars().collect()
    });
    line.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| WINDOWS[usize::from(byte)]))
    })
}

/// The ASCII character that `character` is typed or typeset for.
fn fold(character: char) -> u8 {
    match character {
        '\0'..='\x7f' => character as u8,
        '\u{2212}' | '\u{2010}'..='\u{2013}' => b'-',
        '\u{2018}' | '\u{2019}' => b'\'',
        '\u{201c}' | '\u{201d}' => b'"',
        // The full-width forms of East Asian keyboards.
        '\u{ff01}'..='\u{ff5e}' => (u32::from(character) - 0xfee0) as u8,
        // Invisible marks, and the byte-order mark of a file that was joined on.
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => b' ',
        _ if character.is_whitespace() => b' ',
        _ => FOREIGN,
    }
}
