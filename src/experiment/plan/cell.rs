//! A spec as a list of distinct cells.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};

use crate::experiment::custom::Case;
use crate::experiment::job::{Digest, Job, Limits, Work};
use crate::experiment::spec::{Experiment, Spec};
use crate::experiment::store::to_json;
use crate::measure::Measure;

/// One job on one dataset.
#[derive(Debug, Clone)]
pub struct Cell {
    pub dataset: usize,
    pub job: Job,
    /// The values of k that the spec asks of it.
    pub ks: BTreeSet<usize>,
    /// The measures that it asks for at those.
    pub measures: BTreeSet<Measure>,
    pub limits: Limits,
    pub repeats: usize,
    /// See [`Case::program`].
    pub program: Option<Digest>,
    /// The experiment that asks for its largest k, for messages.
    pub(super) experiment: usize,
}

/// Every cell, dataset by dataset. A nested strategy runs once, to the largest k of any experiment.
pub fn cells(spec: &Spec) -> Vec<Cell> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut positions: HashMap<String, usize> = HashMap::new();
    for (number, experiment) in spec.experiments.iter().enumerate() {
        for cell in cells_of(experiment, number) {
            match positions.entry(cell.identity()) {
                Entry::Occupied(known) => cells[*known.get()].absorb(cell),
                Entry::Vacant(new) => {
                    new.insert(cells.len());
                    cells.push(cell);
                }
            }
        }
    }
    for cell in &mut cells {
        if let Some(case) = cell.case(spec) {
            cell.job.inputs = Some(case.inputs());
            cell.program = case.program();
        }
    }
    cells.sort_by_key(|cell| cell.dataset);
    cells
}

/// The cells that one experiment would have by itself.
fn cells_of(experiment: &Experiment, number: usize) -> Vec<Cell> {
    let methods = experiment.methods();
    let mut cells = Vec::new();
    for &dataset in &experiment.datasets {
        for &method in &methods {
            for ks in ks_by_cell(method.work, &experiment.ks) {
                let k = ks.last().copied().unwrap_or(0);
                for seed in experiment.seeds_of(&method) {
                    cells.push(Cell {
                        dataset,
                        job: Job {
                            method,
                            seed,
                            k,
                            inputs: None,
                        },
                        ks: ks.iter().copied().collect(),
                        measures: experiment.measures.iter().copied().collect(),
                        limits: experiment.limits,
                        repeats: experiment.repeats,
                        program: None,
                        experiment: number,
                    });
                }
            }
        }
    }
    cells
}

/// Divides an experiment's values of k among the cells that this work needs for them.
fn ks_by_cell(work: Work, ks: &[usize]) -> Vec<&[usize]> {
    match work {
        _ if !work.has_k() => vec![&[]],
        _ if work.is_nested() => vec![ks],
        _ => ks.chunks(1).collect(),
    }
}

impl Cell {
    /// `None` unless the strategy is the user's. `spec` is the one that the cell was made from.
    pub fn case<'a>(&self, spec: &'a Spec) -> Option<Case<'a>> {
        let Work::Custom(work) = self.job.method.work else {
            return None;
        };
        Some(Case {
            strategy: spec.custom_strategy(&work.name)?,
            dataset: &spec.datasets[self.dataset].name,
            job: self.job,
        })
    }

    /// The same for cells that one computation can serve.
    fn identity(&self) -> String {
        let mut job = self.job;
        if job.method.work.is_nested() {
            job.k = 0;
        }
        to_json(&(self.dataset, job))
    }

    /// Makes this cell serve `other` too.
    fn absorb(&mut self, other: Self) {
        if other.job.k > self.job.k {
            self.job = other.job;
            self.experiment = other.experiment;
        }
        self.ks.extend(other.ks);
        self.measures.extend(other.measures);
        self.limits = self.limits.looser(other.limits);
        self.repeats = self.repeats.max(other.repeats);
    }
}
