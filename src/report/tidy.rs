//! The machine-readable outputs: a row for each value, each edge and each cell. Columns may be added, never changed.

use serde_json::json;

use super::csv::{Csv, optional};
use super::results::{Results, deletions};
use crate::experiment::plan::Cell;
use crate::support::choice::Choice;

const IDENTITY: [&str; 7] = ["dataset", "component", "n", "m", "strategy", "eps", "seed"];
const SETTINGS: [&str; 4] = ["engine", "sketch", "projection", "synthetic"];

fn csv(own: &[&str]) -> Csv {
    Csv::new([&IDENTITY, own, &SETTINGS].concat())
}

fn row(results: &Results, cell: &Cell, own: impl IntoIterator<Item = String>) -> Vec<String> {
    let (dataset, method) = (&results.spec.datasets[cell.dataset], cell.job.method);
    let (n, m) = results
        .facts(cell.dataset)
        .ok()
        .map(|facts| (facts.n, facts.m))
        .unzip();
    let identity = [
        dataset.name.clone(),
        dataset.component_name(),
        optional(n),
        optional(m),
        method.work.name(),
        optional(method.eps()),
        optional(cell.job.seed),
    ];
    let (sketch, projection) = method
        .sketching
        .map(|own| {
            (
                own.sketch.name().to_owned(),
                own.projection.name().to_owned(),
            )
        })
        .unzip();
    let settings = [
        optional(method.engine.map(Choice::name)),
        optional(sketch),
        optional(projection),
        dataset.is_synthetic().to_string(),
    ];
    identity.into_iter().chain(own).chain(settings).collect()
}

pub fn curves(results: &Results) -> Vec<u8> {
    let mut csv = csv(&["k", "delta"]);
    for (cell, record) in &results.cells {
        let deltas = record
            .iter()
            .filter_map(deletions)
            .flat_map(|own| own.deltas().zip(1..));
        for (delta, k) in deltas.filter(|(_, k)| cell.ks.contains(k)) {
            csv.row(row(results, cell, [k.to_string(), delta.to_string()]));
        }
    }
    csv.finish()
}

pub fn edges(results: &Results) -> Vec<u8> {
    let mut csv = csv(&["k", "step", "u", "v", "gain"]);
    for (cell, record) in &results.cells {
        let steps = record
            .iter()
            .filter_map(deletions)
            .flat_map(|own| own.edges.iter().zip(&own.gains).zip(1..));
        for (([u, v], gain), step) in steps {
            csv.row(row(
                results,
                cell,
                [
                    cell.job.k.to_string(),
                    step.to_string(),
                    u.clone(),
                    v.clone(),
                    gain.to_string(),
                ],
            ));
        }
    }
    csv.finish()
}

pub fn cells(results: &Results) -> Vec<u8> {
    let mut csv = csv(&[
        "k",
        "status",
        "cause",
        "engine_used",
        "graph_hash",
        "wall_seconds",
        "wall_min",
        "wall_max",
        "cpu_seconds",
        "peak_bytes",
        "threads",
        "repeats",
    ]);
    for entry @ (cell, _) in &results.cells {
        let done = results.done(entry);
        let (status, cause) = done.as_ref().map_or_else(
            |absence| (absence.status, absence.cause.as_str()),
            |_| ("done", ""),
        );
        let record = done.as_ref().ok().copied();
        let (timing, timings) = (
            record.and_then(|record| record.timing()),
            record
                .map(|record| record.sorted_timings())
                .unwrap_or_default(),
        );
        let own = [
            optional(Some(cell.job.k).filter(|&k| k > 0)),
            status.into(),
            cause.into(),
            optional(
                record
                    .and_then(deletions)
                    .and_then(|own| own.engine)
                    .map(Choice::name),
            ),
            optional(results.facts(cell.dataset).ok().map(|facts| &facts.hash)),
            optional(timing.map(|own| own.wall_seconds)),
            optional(timings.first().map(|own| own.wall_seconds)),
            optional(timings.last().map(|own| own.wall_seconds)),
            optional(timing.map(|own| own.cpu_seconds)),
            optional(timing.map(|own| own.peak_bytes)),
            optional(record.map(|record| record.build.threads)),
            optional(record.map(|record| record.timings.len())),
        ];
        csv.row(row(results, cell, own));
    }
    csv.finish()
}

/// What github-action-benchmark reads as `customSmallerIsBetter`.
pub fn benchmark(results: &Results) -> String {
    let entries = results.cells.iter().filter(|(cell, _)| cell.job.k > 0).filter_map(|entry| {
        let (record, dataset) = (results.done(entry).ok()?, &results.spec.datasets[entry.0.dataset]);
        let timings = record.sorted_timings();
        Some(json!({
            "name": format!("{}/{}/{}", dataset.title(), dataset.component_name(), record.job.name()),
            "unit": "s",
            "value": record.timing()?.wall_seconds,
            "range": format!("± {:.4}", (timings.last()?.wall_seconds - timings.first()?.wall_seconds) / 2.0),
        }))
    });
    format!("{:#}\n", entries.collect::<serde_json::Value>())
}
