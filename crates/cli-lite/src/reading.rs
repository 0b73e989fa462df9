//! Where input comes from, and the flags that settle what has two readings in it.

use std::io::{self, IsTerminal};
use std::path::Path;

use clap::Args;
use lpdec_field::AnyField;
use lpdec_input::{Format, Header, Source};

use crate::diagnostics::note;
use crate::error::Error;
use crate::symbols::Notation;

/// The file at `path`, or standard input if there is none or it is `-`.
pub(crate) fn open(path: Option<&Path>) -> Result<Source, Error> {
    if let Some(path) = path.filter(|path| *path != Path::new("-")) {
        return Ok(Source::file(path, note)?);
    }
    if io::stdin().is_terminal() {
        note("reading from the terminal; end the input with Ctrl-D");
    }
    Ok(Source::new("standard input", io::stdin(), note))
}

/// The flags of every command that reads symbols.
#[derive(Args, Debug)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputArgs {
    /// Read and write symbols in hexadecimal; 0x… is read without this
    #[arg(long)]
    hex: bool,

    /// The first row is a header, whatever it holds
    #[arg(long, conflicts_with = "no_header")]
    header: bool,

    /// The first row is data, whatever it holds
    #[arg(long)]
    no_header: bool,
}

impl InputArgs {
    /// The file at `path`, or standard input.
    pub(crate) fn open(&self, path: Option<&Path>) -> Result<Source, Error> {
        Ok(open(path)?.with_format(self.format()))
    }

    pub(crate) fn notation(&self, field: &AnyField) -> Notation {
        Notation::new(field, self.hex)
    }

    fn format(&self) -> Format {
        let header = match (self.header, self.no_header) {
            (true, _) => Header::Present,
            (_, true) => Header::Absent,
            _ => Header::Unknown,
        };
        Format { header, hex: self.hex, ..Format::default() }
    }
}

/// The flags of a command that reads received words.
#[derive(Args, Debug)]
#[command(next_help_heading = "Input")]
pub(crate) struct WordArgs {
    #[command(flatten)]
    pub(crate) symbols: InputArgs,

    /// An empty cell, which is how pandas saves NaN, is an erasure
    #[arg(long)]
    empty_is_erasure: bool,
}

impl WordArgs {
    /// The file at `path`, or standard input.
    pub(crate) fn open(&self, path: Option<&Path>) -> Result<Source, Error> {
        Ok(open(path)?.with_format(self.format()))
    }

    pub(crate) fn format(&self) -> Format {
        Format { empty_is_erasure: self.empty_is_erasure, ..self.symbols.format() }
    }
}
