//! `checks.json`: all that the finished checks measured. It is no CSV file, because a spec's own
//! table may bear any name.

use serde::{Deserialize, Serialize};

use super::curve::Curve;
use crate::experiment::checks::{SketchError, Subsets};
use crate::experiment::properties::Properties;
use crate::experiment::record::Outcome;
use crate::experiment::store::to_json;
use crate::report::results::Results;

#[derive(Serialize, Deserialize)]
pub struct CheckEntry {
    #[serde(flatten)]
    pub curve: Curve,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subsets: Option<Subsets>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sketch_error: Option<SketchError>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub properties: Option<Properties>,
}

/// A list with an entry on each line.
pub fn write(results: &Results) -> String {
    let mut lines = Vec::new();
    for stored in &results.cells {
        let Ok(record) = results.done(stored) else {
            continue;
        };
        let mut entry = CheckEntry {
            curve: Curve::of(&results.spec.datasets[stored.cell.dataset], &record.job),
            subsets: None,
            sketch_error: None,
            properties: None,
        };
        match &record.outcome {
            Outcome::Subsets(subsets) => entry.subsets = Some(subsets.clone()),
            Outcome::SketchError(error) => entry.sketch_error = Some(error.clone()),
            Outcome::Properties(properties) => entry.properties = Some(properties.clone()),
            _ => continue,
        }
        lines.push(format!("\n{}", to_json(&entry)));
    }
    format!("[{}\n]\n", lines.join(","))
}
