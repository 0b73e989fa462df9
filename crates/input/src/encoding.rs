//! Byte-order marks, UTF-16, code pages, and the ASCII that other characters stand for.

use std::io::{self, BufRead, BufReader, Cursor, Read};

pub(crate) const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Stands for any character that has no meaning in data. It is a letter, so it can be in a header.
const FOREIGN: u8 = b'z';

/// The bytes 0x80 to 0x9f of Windows-1252. Those above are the characters of the same number.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The text that starts with `head`, without a byte-order mark, and in UTF-8 if it was in UTF-16.
/// That is told by the mark, or else by the zero byte in a first ASCII character.
pub(crate) fn narrow(mut head: Vec<u8>, rest: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
    let (unit, mark): (Option<Unit>, _) = match head[..] {
        [0xff, 0xfe, ..] => (Some(u16::from_le_bytes), 2),
        [0xfe, 0xff, ..] => (Some(u16::from_be_bytes), 2),
        [1..=255, 0, ..] => (Some(u16::from_le_bytes), 0),
        [0, 1..=255, ..] => (Some(u16::from_be_bytes), 0),
        _ => (None, if head.starts_with(UTF_8_MARK) { UTF_8_MARK.len() } else { 0 }),
    };
    head.drain(..mark);
    let bytes = Box::new(Cursor::new(head).chain(rest));
    match unit {
        Some(unit) => Box::new(Utf16 {
            bytes: BufReader::new(bytes),
            unit,
            left: Vec::new(),
            text: Cursor::default(),
        }),
        None => bytes,
    }
}

/// The byte order of UTF-16.
type Unit = fn([u8; 2]) -> u16;

struct Utf16 {
    bytes: BufReader<Box<dyn Read + Send>>,
    unit: Unit,
    /// The start of a character whose end has not come yet.
    left: Vec<u8>,
    text: Cursor<String>,
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.fill_buf()?.is_empty() {
            let more = self.bytes.fill_buf()?;
            let count = more.len();
            self.left.extend_from_slice(more);
            self.bytes.consume(count);
            if count == 0 {
                let is_cut = !std::mem::take(&mut self.left).is_empty();
                self.text = Cursor::new(if is_cut { "\u{fffd}" } else { "" }.into());
                break;
            }
            let mut units: Vec<u16> =
                self.left.as_chunks().0.iter().copied().map(self.unit).collect();
            units.pop_if(|unit| matches!(unit, 0xd800..0xdc00));
            self.left.drain(..2 * units.len());
            self.text = Cursor::new(String::from_utf16_lossy(&units));
        }
        self.text.read(buffer)
    }
}

/// The characters of a line. Bytes that are not UTF-8 are read as Windows-1252: whatever the code
/// page really is, only its spaces and dashes matter outside comments and headers.
pub(crate) fn characters(line: &[u8]) -> impl Iterator<Item = char> {
    let windows = |&byte: &u8| match byte {
        0x80..0xa0 => {
            WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::from(byte))
        }
        _ => char::from(byte),
    };
    line.utf8_chunks()
        .flat_map(move |chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(windows)))
}

/// The ASCII character that `character` is typed or typeset for.
pub(crate) fn fold(character: char) -> u8 {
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
