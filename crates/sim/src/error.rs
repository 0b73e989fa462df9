//! Why a simulation fails, or stored results cannot be used.

use std::fmt::Display;
use std::io;

/// A failure of a simulation, or of reading its results.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error("cannot {action} {name}: {cause}")]
    #[non_exhaustive]
    Io {
        /// "read" or "write".
        action: &'static str,
        /// The name of the file.
        name: String,
        /// What the system said.
        cause: io::Error,
    },
    /// A parameter is out of range, or stored rows are damaged or do not belong together.
    #[error("{reason}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong, and where.
        reason: String,
    },
    /// The decoder or the channel refused its settings, or a frame.
    #[error(transparent)]
    Decoder(#[from] lpdec_gs::Error),
}

impl Error {
    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        Self::Invalid { reason: reason.into() }
    }

    pub(crate) fn read(error: lpdec_input::Error) -> Self {
        match error {
            lpdec_input::Error::Io { name, cause } => Self::Io { action: "read", name, cause },
            lpdec_input::Error::Invalid(reason) => Self::Invalid { reason },
        }
    }

    pub(crate) fn write(name: impl Display, cause: io::Error) -> Self {
        Self::Io { action: "write", name: name.to_string(), cause }
    }
}
