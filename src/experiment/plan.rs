//! A spec as a list of distinct cells, and the share of them that one run takes on.

use std::collections::{BTreeSet, HashMap};
use std::str::FromStr;

use super::estimate::{Cost, cost};
use super::job::{Job, Limits, Method};
use super::spec::Spec;
use super::store::to_json;
use crate::dataset::fetch::Fetcher;
use crate::support::error::{Error, Result};
use crate::support::text::{same_name, unknown};

/// One job on one dataset.
#[derive(Debug, Clone)]
pub struct Cell {
    pub dataset: usize,
    pub job: Job,
    /// The values of k that the spec asks of it.
    pub ks: BTreeSet<usize>,
    pub limits: Limits,
    pub repeats: usize,
    /// The experiment that asks for its largest k, for messages.
    experiment: usize,
}

/// Every cell, dataset by dataset. A nested strategy runs once, to the largest k of any experiment.
pub fn cells(spec: &Spec) -> Vec<Cell> {
    let (mut cells, mut known): (Vec<Cell>, _) = (Vec::new(), HashMap::new());
    for (index, experiment) in spec.experiments.iter().enumerate() {
        let methods = experiment.methods();
        let jobs = |method: &Method| {
            let nested = method.work.is_nested();
            let grids: Vec<&[usize]> = if nested {
                vec![&experiment.ks]
            } else {
                experiment.ks.chunks(1).collect()
            };
            let (method, seeds) = (*method, experiment.seeds_of(method));
            let with_seeds = move |ks| {
                seeds
                    .clone()
                    .into_iter()
                    .map(move |seed| (method, seed, ks))
            };
            grids.into_iter().flat_map(with_seeds)
        };
        for &dataset in &experiment.datasets {
            for (method, seed, ks) in methods.iter().flat_map(jobs) {
                let ks: &[usize] = if method.work.strategy().is_some() {
                    ks
                } else {
                    &[]
                };
                let job = Job {
                    method,
                    seed,
                    k: ks.last().copied().unwrap_or(0),
                };
                let identity = (
                    dataset,
                    to_json(&Job {
                        k: if method.work.is_nested() { 0 } else { job.k },
                        ..job
                    }),
                );
                let position = *known.entry(identity).or_insert_with(|| {
                    cells.push(Cell {
                        dataset,
                        job,
                        ks: BTreeSet::new(),
                        limits: experiment.limits,
                        repeats: 1,
                        experiment: index,
                    });
                    cells.len() - 1
                });
                let cell = &mut cells[position];
                if job.k > cell.job.k {
                    (cell.job, cell.experiment) = (job, index);
                }
                cell.ks.extend(ks);
                (cell.limits, cell.repeats) = (
                    cell.limits.looser(experiment.limits),
                    cell.repeats.max(experiment.repeats),
                );
            }
        }
    }
    cells.sort_by_key(|cell| cell.dataset);
    cells
}

/// The `index`-th of `count` shares, from 1.
#[derive(Debug, Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl FromStr for Shard {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = text.split_once('/').and_then(|(index, count)| {
            Some(Self {
                index: index.parse().ok()?,
                count: count.parse().ok()?,
            })
        });
        parsed
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or_else(|| "give I/N with I from 1 to N, such as 2/8".into())
    }
}

/// The cells that a run takes on, each with its estimated cost over all repeats.
#[derive(Clone)]
pub struct Plan {
    pub cells: Vec<(Cell, Cost)>,
}

impl Plan {
    /// The cells of the datasets in `only`, or of all. Refuses any that the graph's size rules out.
    pub fn new(spec: &Spec, only: &[String], fetcher: &Fetcher) -> Result<Self> {
        let names = || spec.datasets.iter().map(|dataset| dataset.name.as_str());
        if let Some(wrong) = only
            .iter()
            .find(|wanted| !names().any(|name| same_name(name, wanted)))
        {
            return Err(Error::input(unknown("dataset", wrong, names())).at("--only"));
        }
        let mut planned = Vec::new();
        for group in cells(spec).chunk_by(|a, b| a.dataset == b.dataset) {
            let dataset = &spec.datasets[group[0].dataset];
            if !only.is_empty() && !only.iter().any(|wanted| same_name(&dataset.name, wanted)) {
                continue;
            }
            let loaded = || match dataset.open(fetcher) {
                Ok(opened) => Some((opened.graph.node_count(), opened.graph.edge_count())),
                Err(unavailable) => {
                    fetcher.context.notice(format!(
                        "{} will be unavailable: {}",
                        dataset.name, unavailable.error
                    ));
                    None
                }
            };
            let size = dataset.expected_size().or_else(loaded);
            for cell in group {
                let place = || {
                    format!(
                        "{}: on {}",
                        spec.experiments[cell.experiment].place, dataset.name
                    )
                };
                size.map(|(n, m)| cell.job.check(n, m))
                    .transpose()
                    .map_err(|error| error.at(place()))?;
                let mut cost = size.map_or_else(Cost::default, |(n, m)| cost(&cell.job, n, m));
                cost.seconds *= cell.repeats as f64;
                planned.push((cell.clone(), cost));
            }
        }
        Ok(Self { cells: planned })
    }

    /// Costliest first, each cell goes to the shard with the least so far. Nothing stored plays a
    /// part, so shards agree whenever they start.
    pub fn shard(mut self, shard: Shard) -> Self {
        let mut order: Vec<usize> = (0..self.cells.len()).collect();
        order.sort_by(|&a, &b| self.cells[b].1.seconds.total_cmp(&self.cells[a].1.seconds));
        let (mut loads, mut own) = (
            vec![0.0; shard.count.min(order.len())],
            vec![false; order.len()],
        );
        for cell in order {
            let lightest = (0..loads.len())
                .min_by(|&a, &b| f64::total_cmp(&loads[a], &loads[b]))
                .unwrap_or(0);
            loads[lightest] += self.cells[cell].1.seconds;
            own[cell] = lightest + 1 == shard.index;
        }
        let mut own = own.into_iter();
        self.cells.retain(|_| own.next() == Some(true));
        self
    }

    /// The cells of each dataset in turn, with its number.
    pub fn by_dataset(&self) -> impl Iterator<Item = (usize, &[(Cell, Cost)])> {
        self.cells
            .chunk_by(|a, b| a.0.dataset == b.0.dataset)
            .map(|group| (group[0].0.dataset, group))
    }

    /// The time of all cells, and the memory of the largest.
    pub fn total(&self) -> Cost {
        let costs = || self.cells.iter().map(|(_, cost)| cost);
        Cost {
            seconds: costs().map(|cost| cost.seconds).sum(),
            bytes: costs().map(|cost| cost.bytes).max().unwrap_or(0),
        }
    }
}
