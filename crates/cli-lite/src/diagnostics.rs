//! Notes and errors, on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use crate::progress;

/// Tells the user something.
pub(crate) fn note(message: impl Display) {
    diagnostic("note", &message);
}

/// One line, which starts with its `kind`.
pub(crate) fn diagnostic(kind: &str, message: &dyn Display) {
    let line = format!("{kind}: {message}\n");
    // There is nowhere to report that standard error is closed.
    progress::suspend(|| io::stderr().write_all(line.as_bytes()).ok());
}
