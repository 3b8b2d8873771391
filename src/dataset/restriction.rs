//! The files that narrow what a problem may choose from.

use std::path::PathBuf;

/// As a spec's keys or the command's flags give them. [`super::listing::choices`] reads them.
#[derive(Debug, Clone, Default)]
pub struct Restriction {
    /// Of the items that are never chosen.
    pub protect: Option<PathBuf>,
    /// Of the only items that may be chosen.
    pub candidates: Option<PathBuf>,
}

impl Restriction {
    pub fn files(&self) -> Vec<&PathBuf> {
        self.protect.iter().chain(&self.candidates).collect()
    }
}
