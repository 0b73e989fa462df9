//! The `--out` file. It is only ever replaced whole, so a run may be killed at any moment.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::{Builder, NamedTempFile};

use super::{Report, Results};
use crate::error::Error;
use crate::output::note;

/// The least time between two saves within a row.
const INTERVAL: Duration = Duration::from_millis(500);

/// On a slow disk, the time between saves is at least this multiple of the time of one.
const PATIENCE: u32 = 20;

/// A file that holds a [`Report`].
pub(crate) struct Store {
    path: PathBuf,
    /// When the next save within a row is due.
    due: Instant,
}

impl Store {
    /// Creates the file with the empty `report`, or fills `report` from it if it is of that run.
    pub(crate) fn open(path: &Path, report: &mut Report) -> Result<Self, Error> {
        let name: String = path.display().to_string();
        // Replacing a symbolic link would leave its target behind.
        let mut store = match fs::canonicalize(path) {
            Ok(path) => Self { path, due: Instant::now() },
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                let store = Self { path: path.to_owned(), due: Instant::now() };
                // Of two runs that start at once on one path, the second must not replace the first.
                let created = store.draft(report)?.persist_noclobber(path);
                return created.map(|_| store).map_err(|cause| Error::write(name, cause.error));
            }
            Err(cause) => return Err(Error::read(name, cause)),
        };
        if !store.path.is_file() {
            return Err(Error::write(name, io::Error::other("it is not a regular file")));
        }
        let refusal =
            |cause: String| Error::Invalid(format!("{cause}; the file was left as it is"));
        let mut results = Results::default();
        let file: File = File::open(&store.path).map_err(|cause| Error::read(&name, cause))?;
        let rows: usize = results.read(&name, file).map_err(|error| match error {
            Error::Invalid(cause) => refusal(cause),
            other => other,
        })?;
        if rows == 0 {
            return store.save(report).map(|()| store);
        }
        results
            .resume(report)
            .map_err(|cause| refusal(format!("{name} holds a different run: {cause}")))?;
        let frames: u64 = report.rows.iter().map(|(tally, _)| tally.frames).sum();
        note(format_args!("resuming from {name}, with {frames} frames done"));
        Ok(store)
    }

    pub(crate) fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    pub(crate) fn save(&mut self, report: &Report) -> Result<(), Error> {
        let start: Instant = Instant::now();
        let saved = self.draft(report)?.persist(&self.path);
        self.due = Instant::now() + INTERVAL.max(PATIENCE * start.elapsed());
        saved.map(drop).map_err(|cause| Error::write(self.path.display(), cause.error))
    }

    /// `report` on the disk, in a hidden file beside the real one.
    fn draft(&self, report: &Report) -> Result<NamedTempFile, Error> {
        let lines = (0..report.rows.len()).map(|index| Ok(report.line(index)? + "\n"));
        let text: String = lines.collect::<Result<_, Error>>()?;
        let write = || -> io::Result<NamedTempFile> {
            // A file made this way gets ordinary permissions, and not a temporary file's.
            let mut file: NamedTempFile = Builder::new()
                .prefix(".lpdec")
                .make_in(self.path.parent().unwrap_or(Path::new(".")), |path| {
                    File::create_new(path)
                })?;
            if let Ok(old) = fs::metadata(&self.path) {
                file.as_file().set_permissions(old.permissions())?;
            }
            file.write_all(text.as_bytes())?;
            file.as_file().sync_all().map(|()| file)
        };
        write().map_err(|cause| Error::write(self.path.display(), cause))
    }
}
