//! A column of a table: its headings for people, and its keys in the CSV.

use serde::Serialize;

#[derive(Clone, Serialize)]
pub struct Column {
    /// Its columns in the CSV: an entry that reads `1.2 ± 0.1` is several there.
    pub(super) keys: Vec<String>,
    /// The headings above it, outermost first, and its own last. With none it is in the CSV alone.
    pub(super) headings: Vec<String>,
    pub(super) is_text: bool,
}

impl Column {
    pub fn text(key: &str, heading: &str) -> Self {
        Self {
            is_text: true,
            ..Self::numbers(&[key], &[heading])
        }
    }

    pub fn numbers(keys: &[impl AsRef<str>], headings: &[&str]) -> Self {
        Self {
            keys: keys.iter().map(|key| key.as_ref().into()).collect(),
            headings: headings.iter().map(|&heading| heading.into()).collect(),
            is_text: false,
        }
    }

    /// For [`Entry::spread`](super::Entry::spread).
    pub fn spread(key: &str, headings: &[&str]) -> Self {
        let keys = ["", "_sd", "_min", "_max", "_seeds"].map(|suffix| format!("{key}{suffix}"));
        Self::numbers(&keys, headings)
    }

    pub fn hidden(key: &str) -> Self {
        Self::numbers(&[key], &[])
    }

    pub(super) fn is_shown(&self) -> bool {
        !self.headings.is_empty()
    }
}
