//! Writes that either replace a file whole or leave it as it was.

use std::io::Write;
use std::path::Path;

use crate::{Error, Result};

/// Writes `contents` beside `path`, flushes it to disk, then renames it over `path`.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    replace(path, contents).map_err(|source| Error::io(path.display(), source))
}

fn replace(path: &Path, contents: &[u8]) -> std::io::Result<()> {
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|old| !old.is_file()) {
        // A rename would replace the pipe or device itself.
        return std::fs::write(path, contents);
    }
    // Follow a link, so that its target is replaced and the link stays.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // `create_new` honours the umask; a plain temporary file would be private to its owner.
    let mut draft =
        tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), |name| std::fs::File::create_new(name))?;
    if let Some(old) = existing {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}
