//! The `--out` file. It is only ever replaced whole, so a run may be killed at any moment.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lpdec_input::Source;
use tempfile::{Builder, NamedTempFile, PersistError};

use crate::error::Error;
use crate::report::Report;
use crate::results::Results;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// The least time between two saves within a row.
const INTERVAL: Duration = Duration::from_millis(500);

/// On a slow disk, the time between saves is at least this multiple of the time of one.
const PATIENCE: u32 = 20;

/// A file that holds a [`Report`].
#[derive(Debug)]
pub(crate) struct Store {
    /// The path as the user gave it.
    name: String,
    /// The file itself: replacing a symbolic link would leave its target behind.
    path: PathBuf,
    /// When the next save within a row is due.
    due: Instant,
}

impl Store {
    /// Creates the file with the empty `report`, or fills `report` from it if it is of that run.
    pub(crate) fn open(path: &Path, report: &mut Report) -> Result<Self, Error> {
        let name: String = path.display().to_string();
        let found = fs::metadata(path);
        if found.as_ref().is_ok_and(|found| !found.is_file()) {
            let cause = "it is not a regular file, which a run needs to resume; --json prints the same rows";
            return Err(Error::write(name, io::Error::other(cause)));
        }
        let file = resolve(path).map_err(|cause| Error::write(&name, cause))?;
        let mut store = Self { name: name.clone(), path: file, due: Instant::now() };
        if found.is_err() {
            // Of two runs that start at once on one path, the second must not replace the first.
            let created = store.draft(report)?.persist_noclobber(&store.path);
            return store.settle(created).map(|()| store);
        }
        let refusal =
            |cause: String| Error::invalid(format!("{cause}; the file was left as it is"));
        let mut results = Results::default();
        let rows = results.read_source(Source::file(path, drop).map_err(Error::read)?).map_err(
            |error| match error {
                Error::Invalid { reason } => refusal(reason),
                other => other,
            },
        )?;
        if rows == 0 {
            return store.save(report).map(|()| store);
        }
        results
            .resume(report)
            .map_err(|cause| refusal(format!("{name} holds a different run: {cause}")))?;
        // A folder that takes no new file is found now, and not after the first frames.
        store.draft(report)?;
        let frames: u64 = report.rows.iter().map(|(tally, _)| tally.frames).sum();
        report.notes.push(format!("resuming from {name}, with {frames} frames done"));
        Ok(store)
    }

    pub(crate) fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    pub(crate) fn save(&mut self, report: &Report) -> Result<(), Error> {
        let start: Instant = Instant::now();
        let saved = self.settle(self.draft(report)?.persist(&self.path));
        self.due = Instant::now() + INTERVAL.max(PATIENCE * start.elapsed());
        saved
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new("."))
    }

    /// Makes the renaming of a draft outlast a power cut, where the system can sync a folder.
    fn settle(&self, renamed: Result<File, PersistError>) -> Result<(), Error> {
        renamed.map_err(|cause| Error::write(&self.name, cause.error))?;
        File::open(self.folder()).and_then(|folder| folder.sync_all()).ok();
        Ok(())
    }

    /// `report` on the disk, in a hidden file beside the real one.
    fn draft(&self, report: &Report) -> Result<NamedTempFile, Error> {
        let text: String = (0..).map_while(|index| Some(report.line(index)? + "\n")).collect();
        let write = || -> io::Result<NamedTempFile> {
            // A file made this way gets ordinary permissions, and not a temporary file's.
            let created = Builder::new()
                .prefix(".lpdec")
                .make_in(self.folder(), |path| File::create_new(path));
            let mut file = created.map_err(|cause| {
                io::Error::other(format!(
                    "no file can be made in {}: {cause}",
                    self.folder().display()
                ))
            })?;
            if let Ok(old) = fs::metadata(&self.path) {
                // Some file systems have no permissions to set, and the results matter more.
                file.as_file().set_permissions(old.permissions()).ok();
            }
            file.write_all(text.as_bytes())?;
            file.as_file().sync_all().map(|()| file)
        };
        write().map_err(|cause| Error::write(&self.name, cause))
    }
}

/// The file that writing to `path` would create or change. It need not exist yet, even if `path` is
/// a symbolic link to it.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        match fs::canonicalize(&path) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {}
            found => return found,
        }
        let is_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let (folder, name) = path
            .parent()
            .zip(path.file_name())
            .filter(|_| !is_folder)
            .ok_or(ErrorKind::NotFound)?;
        let folder = fs::canonicalize(folder)?;
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}
