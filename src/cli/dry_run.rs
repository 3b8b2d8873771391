//! `forestcut run --dry-run`: what a run would do. It writes nothing and downloads nothing.

use super::output::print;
use crate::dataset::Dataset;
use crate::dataset::download::without_secrets;
use crate::dataset::fetch::{Fetcher, Whereabouts, is_url};
use crate::experiment::plan::Plan;
use crate::experiment::record::GraphRecord;
use crate::experiment::runner::settles;
use crate::experiment::spec::Spec;
use crate::experiment::store::Store;
use crate::support::error::Result;
use crate::support::text::{bytes, counted, duration, printable};

pub fn print_plan(
    spec: &Spec,
    plan: &Plan,
    store: &Store,
    fetcher: &Fetcher,
    force: bool,
) -> Result<()> {
    let threads = rayon::current_num_threads();
    let (mut text, mut to_do, mut stored) = (String::new(), Plan { cells: Vec::new() }, 0);
    for (dataset, cells) in plan.by_dataset() {
        let dataset = &spec.datasets[dataset];
        let (origin, hash) = match look_at(dataset, store, fetcher)? {
            Ok(found) => found,
            Err(reason) => {
                text += &printable(&format!(
                    "{}: unavailable ({reason}), {} left out",
                    dataset.title(),
                    counted(cells.len(), "cell")
                ));
                text.push('\n');
                continue;
            }
        };
        text += &(printable(&format!("{}: {origin}", dataset.title())) + "\n");
        for (cell, cost) in cells {
            let record = hash
                .as_deref()
                .map(|hash| store.cell(hash, &cell.job))
                .transpose()?
                .flatten();
            let state = match record.filter(|record| !force && settles(record, cell)) {
                Some(record) => {
                    stored += 1;
                    record
                        .outcome
                        .setback()
                        .map_or("stored".into(), |(status, _)| format!("stored as {status}"))
                }
                None => {
                    to_do.cells.push((cell.clone(), *cost));
                    format!(
                        "to run  {:>9}  {:>8}",
                        duration(cost.seconds / threads as f64),
                        bytes(cost.bytes)
                    )
                }
            };
            text += &format!("  {:<52} {state}\n", cell.job.name());
        }
    }
    let total = to_do.total();
    text += &format!(
        "{} to run, {stored} stored",
        counted(to_do.cells.len(), "cell")
    );
    if !to_do.cells.is_empty() {
        text += &format!(
            ": roughly {} on {} and {} of memory",
            duration(total.seconds / threads as f64),
            counted(threads, "thread"),
            bytes(total.bytes)
        );
    }
    print(text + "\n")
}

/// Where the graph would come from and its hash if known, or why it cannot be had.
fn look_at(
    dataset: &Dataset,
    store: &Store,
    fetcher: &Fetcher,
) -> Result<Result<(String, Option<String>), String>> {
    let last_hash = match store.graph(dataset)? {
        Some(GraphRecord::Loaded(facts)) => Some(facts.hash),
        _ => None,
    };
    let Some(network) = dataset.network() else {
        if dataset.expected_size().is_some() {
            return Ok(Ok(("would be generated".into(), last_hash)));
        }
        // A file may have changed since its cells were stored.
        return Ok(dataset
            .open(fetcher)
            .map(|opened| (opened.source, Some(opened.graph.hash())))
            .map_err(|unavailable| unavailable.reason));
    };
    let address = fetcher
        .mirror
        .as_deref()
        .filter(|mirror| is_url(mirror))
        .unwrap_or(&network.sources[0].url);
    Ok(match fetcher.whereabouts(network) {
        Whereabouts::Cached => Ok(("in the cache".into(), last_hash)),
        Whereabouts::OnDisk => Ok(("in the mirror".into(), last_hash)),
        Whereabouts::Remote if fetcher.offline => Err(format!(
            "offline; else it would be downloaded from {}",
            without_secrets(address)
        )),
        Whereabouts::Remote => Ok((
            format!("would be downloaded from {}", without_secrets(address)),
            last_hash,
        )),
    })
}
