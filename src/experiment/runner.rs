//! Runs a plan's cells one at a time, storing each as it ends and reusing what is stored.

use std::cell::LazyCell;
use std::time::Instant;

use super::estimate::Cost;
use super::plan::{Cell, Plan};
use super::record::{Build, CellRecord, GraphFacts, GraphRecord, Outcome};
use super::spec::Spec;
use super::store::Store;
use super::worker::run_in_worker;
use crate::dataset::Dataset;
use crate::dataset::fetch::{Fetcher, Whereabouts};
use crate::support::error::Result;
use crate::support::text::{counted, duration};

/// How a run went.
#[derive(Default)]
pub struct Tally {
    pub computed: usize,
    pub reused: usize,
    /// Cells, new or stored, that passed a limit or failed.
    pub setbacks: usize,
    pub unavailable: Vec<String>,
}

/// Whether a stored record settles a cell. A failure is tried again; so is a limit that has changed.
pub fn settles(record: &CellRecord, cell: &Cell) -> bool {
    match record.outcome {
        Outcome::Failed(_) => false,
        Outcome::OverTime(_) => record.limits.seconds == cell.limits.seconds,
        Outcome::OverMemory(_) => {
            cell.limits.bytes.is_some() && record.limits.bytes == cell.limits.bytes
        }
        // The times of a debug build must not end up in a release build's tables.
        _ => {
            record.timings.len() >= cell.repeats
                && (record.build.optimised || cfg!(debug_assertions))
        }
    }
}

/// Time left, from the estimates scaled by how they have fared so far.
struct Forecast {
    estimated_left: f64,
    estimated_done: f64,
    spent: f64,
}

impl Forecast {
    fn remark(&self) -> String {
        let left = self.estimated_left * self.spent / self.estimated_done;
        if self.spent > 5.0 && left > 30.0 {
            format!("; roughly {} to go", duration(left))
        } else {
            String::new()
        }
    }
}

pub fn run(
    spec: &Spec,
    plan: &Plan,
    store: &Store,
    fetcher: &Fetcher,
    force: bool,
) -> Result<Tally> {
    let (mut tally, build, mut number) = (Tally::default(), Build::current(), 0);
    // Offline, a network that is not here will take no time.
    let expected = |dataset: &Dataset, cells: &[(Cell, Cost)]| match dataset.network() {
        Some(network) if fetcher.offline && fetcher.whereabouts(network) == Whereabouts::Remote => {
            0.0
        }
        _ => cells.iter().map(|(_, cost)| cost.seconds).sum(),
    };
    let estimated_left = plan
        .by_dataset()
        .map(|(dataset, cells)| expected(&spec.datasets[dataset], cells))
        .sum();
    let mut forecast = Forecast {
        estimated_left,
        estimated_done: 0.0,
        spent: 0.0,
    };
    for (dataset, cells) in plan.by_dataset() {
        let dataset = &spec.datasets[dataset];
        let opened = match dataset.open(fetcher) {
            Ok(opened) => opened,
            Err(unavailable) => {
                fetcher
                    .context
                    .notice(format!("error: {}", unavailable.error));
                if dataset.network().is_none() && unavailable.reason.contains(" --") {
                    fetcher.context.notice(
                        "  In a spec such options are keys of a [[graph]] table, as in `header = true`; see docs/specs.md",
                    );
                }
                // A registry network is still the graph it was. A file may have changed.
                if dataset.network().is_some()
                    && matches!(store.graph(dataset)?, Some(GraphRecord::Loaded(_)))
                {
                    fetcher.context.notice(format!(
                        "{}: its stored results stay in the tables",
                        dataset.name
                    ));
                } else {
                    store.save_graph(dataset, &GraphRecord::Unavailable(unavailable.reason))?;
                }
                tally.unavailable.push(dataset.name.clone());
                number += cells.len();
                forecast.estimated_left -= expected(dataset, cells);
                continue;
            }
        };
        fetcher.context.notice(opened.report.clone());
        let facts = GraphFacts::of(&opened);
        store.save_graph(dataset, &GraphRecord::Loaded(facts.clone()))?;
        let graph = LazyCell::new(move || opened.graph.to_bytes());
        let reused_before = tally.reused;
        for (cell, cost) in cells {
            number += 1;
            forecast.estimated_left -= cost.seconds;
            let label = format!(
                "[{number}/{}] {} {}",
                plan.cells.len(),
                dataset.name,
                cell.job.name()
            );
            let stored = store.cell(&facts.hash, &cell.job)?;
            if let Some(record) = stored
                .as_ref()
                .filter(|record| !force && settles(record, cell))
            {
                tally.reused += 1;
                if let Some((_, cause)) = record.outcome.setback() {
                    tally.setbacks += 1;
                    fetcher.context.notice(format!(
                        "{label}: {cause} before; change the limit, or give --force, to try again"
                    ));
                }
                continue;
            }
            let started = Instant::now();
            let record = compute(&graph, &facts.hash, cell, &build);
            // Another spec may rely on the stored values, so only --force lets a setback replace them.
            if force
                || record.outcome.setback().is_none()
                || stored.is_none_or(|stored| stored.outcome.setback().is_some())
            {
                store.save_cell(&record)?;
            }
            tally.computed += 1;
            (forecast.spent, forecast.estimated_done) = (
                forecast.spent + started.elapsed().as_secs_f64(),
                forecast.estimated_done + cost.seconds,
            );
            match record.outcome.setback() {
                Some((status, cause)) => {
                    tally.setbacks += 1;
                    fetcher
                        .context
                        .notice(format!("{label}: {status}: {cause}"));
                }
                None => fetcher.context.notice(format!(
                    "{label}: {}{}",
                    duration(record.timing().map_or(0.0, |own| own.wall_seconds)),
                    forecast.remark()
                )),
            }
        }
        if tally.reused > reused_before {
            fetcher.context.notice(format!(
                "{}: reused {}",
                dataset.name,
                counted(tally.reused - reused_before, "stored cell")
            ));
        }
    }
    Ok(tally)
}

fn compute(graph: &[u8], graph_hash: &str, cell: &Cell, build: &Build) -> CellRecord {
    let mut timings = Vec::new();
    loop {
        let (outcome, timing) = run_in_worker(graph, cell.job, cell.limits);
        timings.extend(timing);
        if timing.is_none() {
            timings.clear();
        }
        if timing.is_none() || timings.len() >= cell.repeats {
            return CellRecord {
                graph_hash: graph_hash.into(),
                job: cell.job,
                limits: cell.limits,
                outcome,
                timings,
                build: build.clone(),
            };
        }
    }
}
