//! A column of a table: its headings for people, and its keys in the CSV.

use serde::Serialize;

use super::mean::Mean;

/// What follows a quantity's key in the names of its spread's columns.
const SPREAD: [&str; 3] = ["_sd", "_min", "_max"];

#[derive(Clone, Default, Serialize)]
pub struct Column {
    /// The headings above it, outermost first, and its own last. With none it is in the CSV alone.
    pub(super) headings: Vec<String>,
    pub(super) is_text: bool,
    /// Its columns in the CSV: an entry that reads `1.2 ± 0.1` is several there.
    #[serde(skip)]
    pub(super) keys: Vec<String>,
    /// Further ones, which stand at the end of the CSV if the table has a family.
    #[serde(skip)]
    pub(super) trailing_keys: Vec<String>,
    #[serde(skip)]
    pub(super) role: Role,
    #[serde(skip)]
    pub(super) mean: Option<Mean>,
    /// Columns are shown in the order of their sections, whatever their order in the CSV.
    #[serde(skip)]
    pub(super) section: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    /// It tells the rows apart, so each block of a wide table repeats it.
    Naming,
    /// The best entry of a row is chosen among these.
    Competing,
    #[default]
    Other,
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
            ..Self::default()
        }
    }

    pub fn network() -> Self {
        Self::text("dataset", "Network").with_role(Role::Naming)
    }

    /// For a quantity that varies over seeds, or over the graphs of a family.
    pub fn spread(key: &str, headings: &[&str]) -> Self {
        let suffixes = [""].into_iter().chain(SPREAD).chain(["_seeds"]);
        let keys = Vec::from_iter(suffixes.map(|suffix| format!("{key}{suffix}")));
        Self::numbers(&keys, headings)
    }

    /// For a quantity that has one value on each graph.
    pub fn spread_over_graphs(key: &str, headings: &[&str]) -> Self {
        Self::numbers(&[key], headings).with_trailing_spread(key)
    }

    pub fn with_trailing_spread(self, key: &str) -> Self {
        Self {
            trailing_keys: SPREAD.map(|suffix| format!("{key}{suffix}")).into(),
            ..self
        }
    }

    pub fn hidden(key: &str) -> Self {
        Self::numbers(&[key], &[])
    }

    pub fn trailing(keys: &[&str]) -> Self {
        Self {
            trailing_keys: keys.iter().map(|&key| key.to_owned()).collect(),
            ..Self::outside_csv(&[])
        }
    }

    pub fn outside_csv(headings: &[&str]) -> Self {
        Self::numbers(&[""; 0], headings)
    }

    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// It gets an entry in the row of means.
    pub fn with_mean(self, mean: Mean) -> Self {
        Self {
            mean: Some(mean),
            ..self
        }
    }

    pub fn in_section(self, section: usize) -> Self {
        Self { section, ..self }
    }

    pub fn shown_if(mut self, is_shown: bool) -> Self {
        if !is_shown {
            self.headings.clear();
        }
        self
    }

    pub(super) fn is_shown(&self) -> bool {
        !self.headings.is_empty()
    }
}
