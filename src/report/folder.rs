//! A result folder read back: `cells.csv`, `curves.csv` and the manifest, and nothing else.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::support::error::{Error, Result, refuse};
use crate::support::text::spreadsheet_safe;

/// What tells one curve from another.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub struct Curve {
    pub dataset: String,
    pub component: String,
    pub strategy: String,
    pub engine: String,
    pub sketch: String,
    pub projection: String,
    pub eps: String,
    pub seed: String,
}

impl Curve {
    pub fn is_of(&self, dataset: &str, component: &str) -> bool {
        self.dataset == spreadsheet_safe(dataset) && self.component == component
    }

    /// The strategy and its settings.
    pub fn name(&self) -> String {
        let unusual = [&self.engine, &self.sketch, &self.projection]
            .into_iter()
            .filter(|word| !["", "auto", "practical", "gaussian"].contains(&word.as_str()));
        let named = [("eps", &self.eps), ("seed", &self.seed)]
            .into_iter()
            .filter(|(_, value)| !value.is_empty());
        let words = [&self.strategy]
            .into_iter()
            .chain(unusual)
            .cloned()
            .chain(named.map(|(key, value)| format!("{key}={value}")));
        words.collect::<Vec<_>>().join(" ")
    }
}

#[derive(Deserialize)]
pub struct CellRow {
    pub k: Option<usize>,
    pub status: String,
    pub graph_hash: String,
    pub wall_seconds: Option<f64>,
    pub wall_min: Option<f64>,
    pub wall_max: Option<f64>,
    pub threads: Option<usize>,
}

#[derive(Deserialize)]
struct Point {
    k: usize,
    delta: f64,
}

#[derive(Deserialize)]
struct Manifest {
    computed_by: Vec<Machine>,
    graphs: Vec<GraphEntry>,
}

#[derive(Deserialize)]
struct Machine {
    processor: String,
}

#[derive(Deserialize)]
struct GraphEntry {
    dataset: String,
    component: String,
    fingerprint: Option<String>,
}

pub struct Folder {
    pub cells: BTreeMap<Curve, Vec<CellRow>>,
    pub values: BTreeMap<Curve, BTreeMap<usize, f64>>,
    pub processors: BTreeSet<String>,
    graphs: Vec<GraphEntry>,
}

impl Folder {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join("manifest.json");
        let Ok(text) = std::fs::read(&path) else {
            refuse!(
                "{} has no manifest.json; give a spec's result folder, such as out/results/quick",
                folder.display()
            );
        };
        let manifest: Manifest =
            serde_json::from_slice(&text).map_err(|cause| unreadable(&path, cause))?;
        let points = rows::<Point>(&folder.join("curves.csv"))?.into_iter();
        Ok(Self {
            cells: rows(&folder.join("cells.csv"))?,
            values: points
                .map(|(curve, points)| {
                    (
                        curve,
                        points.iter().map(|point| (point.k, point.delta)).collect(),
                    )
                })
                .collect(),
            processors: manifest
                .computed_by
                .into_iter()
                .map(|machine| machine.processor)
                .collect(),
            graphs: manifest.graphs,
        })
    }

    pub fn fingerprint(&self, curve: &Curve) -> Option<&str> {
        let is_own = |graph: &&GraphEntry| curve.is_of(&graph.dataset, &graph.component);
        self.graphs.iter().find(is_own)?.fingerprint.as_deref()
    }
}

fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::input(format!(
        "{}: {cause}; write it again with `forestcut report`",
        path.display()
    ))
}

fn rows<T: DeserializeOwned>(path: &Path) -> Result<BTreeMap<Curve, Vec<T>>> {
    let read = || -> csv::Result<_> {
        let mut reader = csv::Reader::from_path(path)?;
        let (header, mut rows) = (reader.headers()?.clone(), BTreeMap::<Curve, Vec<T>>::new());
        for record in reader.records() {
            let record = record?;
            rows.entry(record.deserialize(Some(&header))?)
                .or_default()
                .push(record.deserialize(Some(&header))?);
        }
        Ok(rows)
    };
    read().map_err(|cause| unreadable(path, cause))
}
