//! Why input was not read.

use std::fmt::Display;
use std::io;

/// A failure of a source, or of one word in it.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The system could not read it.
    #[error("cannot read {name}: {cause}")]
    Io {
        /// What messages call the source.
        name: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The content is wrong. The message names the place and the cause.
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    /// The source `name` could not be read. If the cause is damage to its content, that is bad input.
    pub fn read(name: impl Display, cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::InvalidData => Self::Invalid(format!("{name}: {cause}")),
            _ => Self::Io { name: name.to_string(), cause },
        }
    }
}
