//! A result folder read back. A later release may have written it, so a name that this one does not
//! know is no error; or an earlier one, so some files may be missing.

mod cell;
pub(super) mod checks;
mod curve;
mod files;
mod point;
mod tabulated;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Deserialize;

use crate::report::table::kinds::sketch_error;
use crate::support::error::{Result, refuse};
pub use cell::CellRow;
use checks::CheckEntry;
pub use curve::Curve;
use point::{MeasureValues, Point};
pub use tabulated::SketchRow;
use tabulated::Tabulated;

#[derive(Deserialize)]
struct Step {
    step: usize,
    gain: f64,
}

#[derive(Deserialize)]
struct Manifest {
    #[serde(default)]
    spec: SpecEntry,
    computed_by: Vec<Machine>,
    graphs: Vec<GraphEntry>,
    /// A release that writes no `checks.json` may have left a stale one in place.
    #[serde(default)]
    has_checks_file: bool,
}

#[derive(Default, Deserialize)]
struct SpecEntry {
    tables: Vec<TableEntry>,
}

#[derive(Deserialize)]
struct TableEntry {
    name: String,
    kind: String,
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
    pub measures: BTreeMap<Curve, MeasureValues>,
    /// `None` if there is no `checks.json`.
    pub checks: Option<Vec<CheckEntry>>,
    pub tabulated: Tabulated,
    pub processors: BTreeSet<String>,
    steps: BTreeMap<Curve, Vec<Step>>,
    graphs: Vec<GraphEntry>,
}

impl Folder {
    /// Whether results were written there, readable or not.
    pub fn exists(folder: &Path) -> bool {
        let files = ["manifest.json", "cells.csv", "curves.csv", "edges.csv"];
        let is_absent = |name: &&str| matches!(folder.join(name).try_exists(), Ok(false));
        folder.is_dir() && !files.iter().all(is_absent)
    }

    pub fn read(folder: &Path) -> Result<Self> {
        let manifest = read_manifest(folder)?;
        let mut values = BTreeMap::new();
        let mut measures = BTreeMap::new();
        for (curve, points) in files::rows_by_curve::<Point>(&folder.join("curves.csv"))? {
            values.insert(curve.clone(), point::deltas(&points));
            measures.insert(curve, point::measured(&points));
        }
        let machines = manifest.computed_by.iter();
        Ok(Self {
            cells: files::rows_by_curve(&folder.join("cells.csv"))?,
            values,
            measures,
            checks: read_checks(folder, &manifest)?,
            tabulated: Tabulated::read(folder, &manifest.sketch_tables())?,
            processors: machines.map(|machine| machine.processor.clone()).collect(),
            steps: read_steps(folder)?,
            graphs: manifest.graphs,
        })
    }

    /// Those with a cell or a value.
    pub fn curves(&self) -> BTreeSet<&Curve> {
        self.cells.keys().chain(self.values.keys()).collect()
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

    /// Each edge's gain in the order of deletion, for a nested strategy.
    pub fn gains(&self, curve: &Curve) -> Vec<f64> {
        let mut steps = Vec::from_iter(self.steps.get(curve).into_iter().flatten());
        steps.sort_by_key(|row| row.step);
        steps.iter().map(|row| row.gain).collect()
    }

    pub fn check(&self, curve: &Curve) -> Option<&CheckEntry> {
        let mut entries = self.checks.iter().flatten();
        entries.find(|entry| entry.curve == *curve)
    }

    pub fn fingerprint(&self, curve: &Curve) -> Option<&str> {
        let mut graphs = self.graphs.iter();
        let graph = graphs.find(|graph| curve.is_of(&graph.dataset, &graph.component))?;
        graph.fingerprint.as_deref()
    }
}

impl Manifest {
    fn sketch_tables(&self) -> Vec<&str> {
        let tables = self.spec.tables.iter();
        let of_errors = tables.filter(|table| table.kind == sketch_error::NAME);
        of_errors.map(|table| table.name.as_str()).collect()
    }
}

fn read_manifest(folder: &Path) -> Result<Manifest> {
    let path = folder.join("manifest.json");
    if !path.exists() {
        refuse!(
            "{} has no manifest.json", folder.display();
            "give a spec's result folder, such as out/results/quick"
        );
    }
    files::json(&path)
}

fn read_checks(folder: &Path, manifest: &Manifest) -> Result<Option<Vec<CheckEntry>>> {
    let path = folder.join("checks.json");
    if !manifest.has_checks_file || !path.exists() {
        return Ok(None);
    }
    files::json(&path).map(Some)
}

fn read_steps(folder: &Path) -> Result<BTreeMap<Curve, Vec<Step>>> {
    let path = folder.join("edges.csv");
    if !path.exists() {
        return Ok(BTreeMap::new());
    }
    files::rows_by_curve(&path)
}
