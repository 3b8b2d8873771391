//! Digests of the files that a strategy of the user's depends on.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use sha2::{Digest, Sha256};

use super::imports::imported_by;
use crate::dataset::files::file_digest;
use crate::support::text::hex;

/// Each file as it was when it was first looked at, so that a whole run goes by one version of it.
#[derive(Default)]
pub struct Contents {
    /// Files that do not count, since the command writes them.
    written: Vec<PathBuf>,
    seen: RefCell<BTreeMap<PathBuf, Option<String>>>,
    imports: RefCell<BTreeMap<PathBuf, BTreeSet<String>>>,
}

impl Contents {
    pub fn without(written: Vec<PathBuf>) -> Self {
        Self {
            written,
            ..Self::default()
        }
    }

    /// `None` for what is missing or empty.
    pub fn digest(&self, path: &Path) -> Option<String> {
        let mut seen = self.seen.borrow_mut();
        let entry = seen.entry(path.to_owned());
        entry.or_insert_with(|| self.present_digest(path)).clone()
    }

    /// The names that a Python script or package imports.
    pub fn imports(&self, path: &Path) -> BTreeSet<String> {
        let mut imports = self.imports.borrow_mut();
        let entry = imports.entry(path.to_owned());
        entry.or_insert_with(|| imported_by(path)).clone()
    }

    pub fn has_changed(&self, path: &Path) -> bool {
        self.digest(path) != self.present_digest(path)
    }

    fn present_digest(&self, path: &Path) -> Option<String> {
        // `/dev/stdout` is a plain file when a run's output goes to one.
        let is_device = path.starts_with("/dev") && !path.starts_with("/dev/shm");
        if is_device
            || path.starts_with("/proc")
            || self.written.iter().any(|written| written == path)
        {
            return None;
        }
        let metadata = fs::metadata(path).ok()?;
        let digest = if metadata.is_dir() {
            self.folder_digest(path)
        } else if metadata.is_file() && metadata.len() > 0 {
            file_digest(path)
        } else {
            return None;
        };
        Some(digest.unwrap_or_else(|_| "unreadable".into()))
    }

    fn folder_digest(&self, folder: &Path) -> io::Result<String> {
        let mut digests = BTreeMap::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_clutter = name.starts_with('.') || name == "__pycache__";
            // A link to a folder may lead back here.
            let is_linked_folder = entry.file_type()?.is_symlink() && entry.path().is_dir();
            if !is_clutter
                && !is_linked_folder
                && let Some(digest) = self.present_digest(&entry.path())
            {
                digests.insert(name, digest);
            }
        }
        let mut hasher = Sha256::new();
        for (name, digest) in digests {
            hasher.update(format!("{name}\0{digest}\0"));
        }
        Ok(hex(&hasher.finalize()))
    }
}
