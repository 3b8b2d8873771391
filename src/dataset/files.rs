//! Writing files so that a reader, a crash or another process never sees half of one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use crate::support::error::{Error, Result};

/// Replaces `path` with `content` in one step, making its folder if need be.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<()> {
    replace(path, content).map_err(|cause| {
        Error::failure(format!("cannot write {}: {cause}", path.display()))
            .advise("check the folder's free space and permissions")
    })
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened by hand so that it gets the user's usual permissions, not a private file's.
    let mut file = tempfile::Builder::new()
        .prefix(".partial-")
        .make_in(folder, |path| File::create_new(path))?;
    file.as_file_mut().write_all(content)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// Waits for other processes that hold `path`, and holds it until the result is dropped.
/// Where the file system has no locks the caller goes on without: its writes are atomic anyway.
pub fn lock(path: &Path) -> Option<File> {
    fs::create_dir_all(path.parent()?).ok()?;
    let file = File::options().create(true).append(true).open(path).ok()?;
    file.lock().ok()?;
    Some(file)
}
