//! A row of `cells.csv`.

use serde::Deserialize;

use crate::experiment::record::Status;

#[derive(Deserialize)]
pub struct CellRow {
    pub k: Option<usize>,
    /// As it is written: a later release may have more.
    pub status: String,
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
        self.status == Status::Done.to_string()
    }
}
