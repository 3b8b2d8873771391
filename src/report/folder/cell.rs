//! A row of `cells.csv`.

use std::fmt::{self, Display};

use serde::Deserialize;

use super::curve::known;
use crate::experiment::record::Status;

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(from = "String")]
pub enum ListedStatus {
    Known(Status),
    Unknown(String),
}

impl From<String> for ListedStatus {
    fn from(word: String) -> Self {
        match known(&word) {
            Some(status) => Self::Known(status),
            None => Self::Unknown(word),
        }
    }
}

impl Display for ListedStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(status) => status.fmt(f),
            Self::Unknown(word) => word.fmt(f),
        }
    }
}

#[derive(Deserialize)]
pub struct CellRow {
    pub k: Option<usize>,
    pub status: ListedStatus,
    pub graph_hash: String,
    pub wall_seconds: Option<f64>,
    pub wall_min: Option<f64>,
    pub wall_max: Option<f64>,
    pub threads: Option<usize>,
    /// Empty if every edge may go.
    #[serde(default)]
    pub restriction: String,
    pub may_go: Option<usize>,
    /// The name of the cell's record, where the other columns do not give it.
    #[serde(default)]
    pub record: String,
}

impl CellRow {
    pub fn is_done(&self) -> bool {
        self.status == ListedStatus::Known(Status::Done)
    }
}
