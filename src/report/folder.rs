//! A result folder read back: `cells.csv`, `curves.csv` and the manifest, and nothing else. A later
//! release may have written it, so a name that this one does not know is no error.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::path::Path;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IntoDeserializer, value};

use crate::experiment::record::Status;
use crate::forest::projection::{Projection, Sketch};
use crate::forest::search::Engine;
use crate::strategy::Strategy;
use crate::support::choice::Choice;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::spreadsheet_safe;

/// What tells one curve from another, as it is written.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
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

    /// `None` for a check, and for a strategy that is not built into this release.
    pub fn known_strategy(&self) -> Option<Strategy> {
        known(&self.strategy)
    }

    pub fn is_same_but_for_seed(&self, other: &Self) -> bool {
        let reseeded = Self {
            seed: self.seed.clone(),
            ..other.clone()
        };
        *self == reseeded
    }

    /// The strategy, and its settings that are not the default.
    pub fn name(&self) -> String {
        let mut words = vec![self.strategy.clone()];
        words.extend(unless_default::<Engine>(&self.engine));
        words.extend(unless_default::<Sketch>(&self.sketch));
        words.extend(unless_default::<Projection>(&self.projection));
        if !self.eps.is_empty() {
            words.push(format!("eps={}", self.eps));
        }
        if !self.seed.is_empty() {
            words.push(format!("seed={}", self.seed));
        }
        words.join(" ")
    }
}

/// The value of an enum that is written as exactly this word.
fn known<T: DeserializeOwned>(word: &str) -> Option<T> {
    let word: value::StrDeserializer<value::Error> = word.into_deserializer();
    T::deserialize(word).ok()
}

fn unless_default<T: Choice + Default>(word: &str) -> Option<String> {
    let is_default = word.is_empty() || word == T::default().name();
    (!is_default).then(|| word.to_owned())
}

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
}

impl CellRow {
    pub fn is_done(&self) -> bool {
        self.status == ListedStatus::Known(Status::Done)
    }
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

#[derive(Default)]
pub struct Folder {
    pub cells: BTreeMap<Curve, Vec<CellRow>>,
    /// Δρ by k.
    pub values: BTreeMap<Curve, BTreeMap<usize, f64>>,
    pub processors: BTreeSet<String>,
    graphs: Vec<GraphEntry>,
}

impl Folder {
    pub fn read(folder: &Path) -> Result<Self> {
        let manifest = read_manifest(folder)?;
        let mut values = BTreeMap::new();
        for (curve, points) in read_rows::<Point>(&folder.join("curves.csv"))? {
            let by_k = points.iter().map(|point| (point.k, point.delta));
            values.insert(curve, by_k.collect());
        }
        let machines = manifest.computed_by.into_iter();
        Ok(Self {
            cells: read_rows(&folder.join("cells.csv"))?,
            values,
            processors: machines.map(|machine| machine.processor).collect(),
            graphs: manifest.graphs,
        })
    }

    pub fn cells_of(&self, curve: &Curve) -> &[CellRow] {
        self.cells.get(curve).map_or(&[], Vec::as_slice)
    }

    pub fn has_done(&self, curve: &Curve) -> bool {
        self.cells_of(curve).iter().any(CellRow::is_done)
    }

    pub fn value(&self, curve: &Curve, k: usize) -> Option<f64> {
        self.values.get(curve)?.get(&k).copied()
    }

    pub fn fingerprint(&self, curve: &Curve) -> Option<&str> {
        let mut graphs = self.graphs.iter();
        let graph = graphs.find(|graph| curve.is_of(&graph.dataset, &graph.component))?;
        graph.fingerprint.as_deref()
    }
}

fn read_manifest(folder: &Path) -> Result<Manifest> {
    let path = folder.join("manifest.json");
    let Ok(text) = std::fs::read(&path) else {
        refuse!(
            "{} has no manifest.json", folder.display();
            "give a spec's result folder, such as out/results/quick"
        );
    };
    serde_json::from_slice(&text).map_err(|cause| unreadable(&path, cause))
}

fn read_rows<T: DeserializeOwned>(path: &Path) -> Result<BTreeMap<Curve, Vec<T>>> {
    rows_by_curve(path).map_err(|cause| unreadable(path, cause))
}

fn rows_by_curve<T: DeserializeOwned>(path: &Path) -> csv::Result<BTreeMap<Curve, Vec<T>>> {
    let mut reader = csv::Reader::from_path(path)?;
    let header = reader.headers()?.clone();
    let mut rows: BTreeMap<Curve, Vec<T>> = BTreeMap::new();
    for record in reader.records() {
        let record = record?;
        let curve = record.deserialize(Some(&header))?;
        let row = record.deserialize(Some(&header))?;
        rows.entry(curve).or_default().push(row);
    }
    Ok(rows)
}

fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::input(cause.to_string())
        .at(path.display())
        .advise("write it again with `forestcut report`")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_s_name_leaves_out_the_defaults_and_keeps_what_is_unknown() {
        let curve = Curve {
            strategy: "mine".into(),
            engine: "auto".into(),
            sketch: "taller".into(),
            projection: "signs".into(),
            seed: "2".into(),
            ..Curve::default()
        };
        assert_eq!(curve.name(), "mine taller signs seed=2");
        assert_eq!(curve.known_strategy(), None);
    }
}
