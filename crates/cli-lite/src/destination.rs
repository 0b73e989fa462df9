//! Where a path of `--out` or `--plot` leads, and whether it can be written, before any work.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::error::Error;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// The file that writing to `path` would create or change. It need not exist yet, even if `path` is
/// a symbolic link to it.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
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

/// Refuses a `plot` that cannot be written, or that would overwrite one of the files of `results`.
/// Nothing is created or changed.
pub(crate) fn check_plot(plot: Option<&Path>, results: &[PathBuf]) -> Result<(), Error> {
    let Some(plot) = plot else { return Ok(()) };
    let refusal = |cause| Error::write(plot.display(), cause);
    // A pipe or a device is not tried, as its reader would take that for the end.
    if fs::metadata(plot).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return Ok(());
    }
    let file = resolve(plot).map_err(refusal)?;
    if let Some(other) =
        results.iter().find(|other| resolve(other).is_ok_and(|other| other == file))
    {
        return Err(Error::Invalid(format!("--plot would overwrite {}", other.display())));
    }
    match File::create_new(&file) {
        Ok(_) => fs::remove_file(&file),
        Err(_) if file.exists() => File::options().write(true).open(&file).map(drop),
        Err(cause) => Err(cause),
    }
    .map_err(refusal)
}
