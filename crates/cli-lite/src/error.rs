//! Why a command fails, and the exit code that says so.

use std::fmt::Display;
use std::io;

use crate::diagnostics::diagnostic;

/// A failure of a command, or of one word in a batch.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// A file could not be read or written.
    #[error("cannot {action} {name}: {cause}")]
    Io { action: &'static str, name: String, cause: io::Error },
    /// Bad flags or bad input.
    #[error("{0}")]
    Invalid(String),
    /// The radius is out of reach, or a limit would be passed.
    #[error("{0}")]
    Limit(String),
    /// The limit on memory would be passed, or a word's share of it.
    #[error("{0}")]
    Memory(String),
    /// Whoever reads standard output has had enough.
    #[error("standard output is closed")]
    ClosedPipe,
    /// Words of a batch failed, and each was reported. This is the exit code of the first.
    #[error("some words failed")]
    Reported(u8),
}

impl Error {
    /// The file `name` could not be written.
    pub(crate) fn write(name: impl Display, cause: io::Error) -> Self {
        Self::Io { action: "write", name: name.to_string(), cause }
    }

    /// The system refused a thread.
    pub(crate) fn threads(cause: impl Display) -> Self {
        Self::Limit(format!("cannot start the threads: {cause}; lower --threads"))
    }

    pub(crate) fn exit_code(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Io { .. } => 1,
            Self::Invalid(_) => 2,
            Self::Limit(_) | Self::Memory(_) => 3,
            Self::Reported(code) => *code,
        }
    }

    /// Prints the message, unless there is nothing left to say, and returns the exit code.
    pub(crate) fn report(&self) -> u8 {
        if !matches!(self, Self::ClosedPipe | Self::Reported(_)) {
            diagnostic("error", self);
        }
        self.exit_code()
    }

    /// Reports this, and ends the process.
    pub(crate) fn exit(&self) -> ! {
        std::process::exit(self.report().into())
    }
}

impl From<lpdec_input::Error> for Error {
    fn from(error: lpdec_input::Error) -> Self {
        match error {
            lpdec_input::Error::Io { name, cause } => Self::Io { action: "read", name, cause },
            lpdec_input::Error::Invalid(reason) => Self::Invalid(reason),
        }
    }
}

impl From<lpdec_sim::Error> for Error {
    fn from(error: lpdec_sim::Error) -> Self {
        match error {
            lpdec_sim::Error::Io { action, name, cause, .. } => Self::Io { action, name, cause },
            lpdec_sim::Error::Decoder(error) => error.into(),
            other => Self::Invalid(other.to_string()),
        }
    }
}

impl From<lpdec_weights::Error> for Error {
    fn from(error: lpdec_weights::Error) -> Self {
        Self::Invalid(error.to_string())
    }
}

impl From<lpdec_gs::Error> for Error {
    fn from(error: lpdec_gs::Error) -> Self {
        match error {
            lpdec_gs::Error::MemoryLimit { .. } => Self::Memory(error.to_string()),
            _ if error.is_limit() => Self::Limit(error.to_string()),
            _ => Self::Invalid(error.to_string()),
        }
    }
}
