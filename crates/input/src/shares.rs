//! The shares of secrets: each is a point x with one value y for each secret.
//!
//! | File | Job |
//! | --- | --- |
//! | `cells.rs` | Shares from the rows of a table |
//! | `tree.rs`, `records.rs` | Shares from JSON and the like, where keys say what each value is |
//! | `names.rs` | The names of keys and columns |
//! | `collector.rs` | The spellings of a value, repeats, and what is worth a note |

mod cells;
mod collector;
pub(crate) mod names;
mod records;
mod tree;

use std::io::{Cursor, Read};

use lpdec_field::AnyField;
use lpdec_gs::frontend::Word;

use self::collector::Collector;
use crate::error::Error;
use crate::position::Position;
use crate::row::{Kind, Shape};
use crate::source::{Content, Source};
use crate::table::Table;

/// A text of shares is held whole. This is 256 bytes for each of the most shares.
const MAX_BYTES: u64 = 256 << 20;

/// Shares of one secret, or of several at the same points.
#[derive(Debug)]
pub struct Shares {
    /// Each x, once.
    pub points: Vec<u64>,
    /// For each secret, its y at each x.
    pub words: Vec<Word>,
    /// The k that the input names, if it does.
    pub threshold: Option<usize>,
}

/// All the shares of `source`. One that cannot be read is an error, as nothing says what it is.
pub fn shares(mut source: Source, field: &AnyField) -> Result<Shares, Error> {
    let mut collector = Collector::new(&source, field);
    if source.unpack()? == Content::Text {
        let (name, mut text) = (source.name().clone(), Vec::new());
        let read = source.bytes.by_ref().take(MAX_BYTES + 1).read_to_end(&mut text);
        if read.map_err(|cause| Error::read(&name, cause))? as u64 > MAX_BYTES {
            let cause = format!("the shares are longer than the limit of {} MiB", MAX_BYTES >> 20);
            return Err(Position::default().error(&name, cause));
        }
        match records::read(&text, &mut collector) {
            Ok(true) => return Ok(collector.finish()),
            Ok(false) => source.bytes = Box::new(Cursor::new(text)),
            Err((at, cause)) => return Err(Position::of(&text, at).error(&name, cause)),
        }
    }
    cells::read(Table::new(source, Shape::new(Kind::Shares, Some(2), field)), &mut collector)?;
    Ok(collector.finish())
}
