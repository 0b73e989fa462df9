//! Notes and errors, on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use crate::progress;

/// Tells the user something.
pub(crate) fn note(message: impl Display) {
    diagnostic("note", &message);
}

/// One line, which starts with its `kind`. Returns `false` if nobody reads standard error any more.
pub(crate) fn diagnostic(kind: &str, message: &dyn Display) -> bool {
    let line = format!("{kind}: {message}\n");
    let written = progress::suspend(|| io::stderr().write_all(line.as_bytes()));
    !written.is_err_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Whether standard error goes where standard output does, as after `2>&1`.
pub(crate) fn is_beside_output() -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::{AsFd, BorrowedFd};
        use std::os::unix::fs::MetadataExt;
        let identity = |stream: BorrowedFd| {
            let metadata =
                std::fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
            Some((metadata.dev(), metadata.ino()))
        };
        identity(io::stderr().as_fd()) == identity(io::stdout().as_fd())
    }
    #[cfg(not(unix))]
    true
}
