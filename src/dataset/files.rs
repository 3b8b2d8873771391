//! Finding files, and writing them so that no reader, crash or other process sees half of one.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::text::hex;

/// Windows may refuse to replace a file while a reader or a virus scanner has it open. The pauses
/// double, and come to two seconds.
const RENAME_RETRIES: u32 = if cfg!(windows) { 11 } else { 0 };
const FIRST_PAUSE: Duration = Duration::from_millis(1);

/// A path as a spec gives it, which may be Windows's.
pub fn beside(folder: &Path, written: &str) -> PathBuf {
    let path = folder.join(written);
    if path.exists() {
        path
    } else {
        folder.join(written.replace('\\', "/"))
    }
}

/// SHA-256 of a file of any size.
pub fn file_digest(path: &Path) -> io::Result<String> {
    let mut file = BufReader::with_capacity(1 << 16, File::open(path)?);
    let mut hasher = Sha256::new();
    loop {
        let chunk = file.fill_buf()?;
        if chunk.is_empty() {
            return Ok(hex(&hasher.finalize()));
        }
        hasher.update(chunk);
        let length = chunk.len();
        file.consume(length);
    }
}

/// Replaces `path` with `content` in one step, making its folder if need be.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<()> {
    replace(path, content).map_err(|cause| {
        let error = Error::failure(format!("cannot write {}: {cause}", path.display()));
        error.advise(remedy_for_writing(path))
    })
}

fn remedy_for_writing(path: &Path) -> String {
    const CHECK: &str = "check the folder's free space and permissions";
    if let Some(file) = path.ancestors().skip(1).find(|ancestor| ancestor.is_file()) {
        format!("{} is a file, so choose another folder", file.display())
    } else if path.is_dir() {
        "it is a folder, so choose another name".into()
    } else if cfg!(windows) {
        format!("close any program that has it open, and {CHECK}")
    } else {
        CHECK.into()
    }
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let folder = folder_of(path);
    fs::create_dir_all(folder)?;
    // Opened by hand so that it gets the user's usual permissions, not a private file's.
    let mut file = tempfile::Builder::new()
        .prefix(".partial-")
        .make_in(folder, |path| File::create_new(path))?;
    file.as_file_mut().write_all(content)?;
    file.as_file().sync_all()?;

    let mut partial = file.into_temp_path();
    retrying(RENAME_RETRIES, || fs::rename(&partial, path))?;
    partial.disable_cleanup(true);
    Ok(())
}

fn retrying(retries: u32, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    for retry in 0..retries {
        if attempt().is_ok() {
            return Ok(());
        }
        std::thread::sleep(FIRST_PAUSE * (1 << retry));
    }
    attempt()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

/// Waits for other processes that hold `path`, and holds it until the result is dropped.
/// If that fails the caller is told once, and goes on without: its writes are atomic anyway.
pub fn lock(path: &Path, context: &Context) -> Option<File> {
    match open_and_lock(path) {
        Ok(file) => Some(file),
        Err(cause) => {
            context.notice_once(unlocked_notice(folder_of(path), &cause));
            None
        }
    }
}

fn open_and_lock(path: &Path) -> io::Result<File> {
    fs::create_dir_all(folder_of(path))?;
    // Windows cannot lock a file that is open only to append, nor NFS one open only to read.
    let mut options = File::options();
    let file = options
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)?;
    loop {
        match file.lock() {
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome.map(|()| file),
        }
    }
}

fn unlocked_notice(folder: &Path, cause: &io::Error) -> String {
    let folder = folder.display();
    let trouble = if means_no_locks(cause) {
        format!("the file system of {folder} has no locks")
    } else {
        format!("cannot take a lock in {folder}: {cause}")
    };
    format!("{trouble}; going on without, so runs at the same time may repeat each other's work")
}

fn means_no_locks(cause: &io::Error) -> bool {
    // NFS without its lock service.
    #[cfg(unix)]
    if cause.raw_os_error() == Some(nix::errno::Errno::ENOLCK as i32) {
        return true;
    }
    cause.kind() == ErrorKind::Unsupported
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_keeps_others_out_until_it_is_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/a.lock");
        let held = lock(&path, &Context::default()).unwrap();
        let other = File::options().write(true).open(&path).unwrap();
        assert!(matches!(
            other.try_lock(),
            Err(fs::TryLockError::WouldBlock)
        ));
        drop(held);
        other.lock().unwrap();
    }

    #[test]
    fn a_file_system_without_locks_is_told_from_other_failures() {
        let notice = |cause: io::Error| unlocked_notice(Path::new("cache"), &cause);
        assert!(notice(ErrorKind::Unsupported.into()).contains("of cache has no locks"));
        assert!(notice(ErrorKind::PermissionDenied.into()).contains("cache: permission denied"));
        #[cfg(unix)]
        for code in [nix::errno::Errno::ENOLCK, nix::errno::Errno::ENOSYS] {
            assert!(notice(code.into()).contains("has no locks"));
        }
    }

    #[test]
    fn a_passing_refusal_is_outlasted_and_a_lasting_one_reported() {
        for (refusals, succeeds) in [(0, true), (3, true), (4, false)] {
            let mut attempts = 0;
            let outcome = retrying(3, || {
                attempts += 1;
                if attempts <= refusals {
                    return Err(ErrorKind::PermissionDenied.into());
                }
                Ok(())
            });
            assert_eq!(outcome.is_ok(), succeeds, "{refusals} refusals");
        }
    }

    #[test]
    fn a_file_is_replaced_under_a_reader_and_nothing_is_left_over() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        write_atomically(&path, b"old").unwrap();
        let reader = File::open(&path).unwrap();
        write_atomically(&path, b"new").unwrap();
        assert_eq!(io::read_to_string(reader).unwrap(), "old");
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
