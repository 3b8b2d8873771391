//! Records → tables, figures, claims and the page; and the comparison of two result folders.
//! Nothing here runs a strategy.

pub mod claims;
pub mod compare;
pub mod csv;
mod figure;
pub mod folder;
mod manifest;
mod page;
pub mod results;
mod statistics;
mod svg;
mod table;
mod tidy;

use std::path::{Path, PathBuf};

use crate::dataset::Dataset;
use crate::dataset::files::write_atomically;
use crate::experiment::record::GraphRecord;
use crate::experiment::spec::TableKind;
use crate::support::error::{Result, refuse};
use crate::support::text::file_name;
use claims::Claim;
use folder::Folder;
use results::Results;

/// Writes `out/results/<spec>/` and `out/figures/<spec>/`. Returns the path of the page.
pub fn write_all(results: &Results, claims: &[Claim], out: &Path) -> Result<PathBuf> {
    let spec = results.spec;
    let [data, pictures] =
        ["results", "figures"].map(|kind| out.join(kind).join(file_name(&spec.name)));
    refuse_to_wipe(results, &data)?;
    let write = |folder: &Path, name: &str, extension: &str, content: &[u8]| {
        write_atomically(
            &folder.join(format!("{}.{extension}", file_name(name))),
            content,
        )
    };
    write(&data, "curves", "csv", &tidy::curves(results))?;
    write(&data, "edges", "csv", &tidy::edges(results))?;
    write(&data, "cells", "csv", &tidy::cells(results))?;
    write(
        &data,
        "benchmark",
        "json",
        tidy::benchmark(results).as_bytes(),
    )?;
    write(
        &data,
        "manifest",
        "json",
        manifest::write(results).as_bytes(),
    )?;

    let judged: Vec<_> = claims.iter().map(|claim| claim.judge(results)).collect();
    // Table II leads the page.
    let mut outputs = Vec::from_iter(&spec.tables);
    outputs.sort_by_key(|output| output.kind != TableKind::Efficiency);
    let mut tables: Vec<_> = outputs
        .into_iter()
        .map(|output| table::build(results, output))
        .collect();
    tables.push(table::datasets::build(results));
    for table in &tables {
        write(&pictures, &table.name, "svg", table.svg().as_bytes())?;
    }
    let verdicts = (!judged.is_empty()).then(|| claims::tables::verdicts(&judged));
    for table in tables.iter().chain(&verdicts) {
        write(&data, &table.name, "csv", &table.csv())?;
        write(&data, &table.name, "md", table.markdown().as_bytes())?;
        write(&data, &table.name, "tex", table.latex().as_bytes())?;
    }
    if verdicts.is_some() {
        write(&data, "findings", "csv", &claims::tables::findings(&judged))?;
    }

    let figures: Vec<_> = spec
        .figures
        .iter()
        .map(|output| figure::draw(results, output))
        .collect();
    for figure in &figures {
        write(&pictures, &figure.name, "svg", figure.svg.as_bytes())?;
    }
    write(
        &data,
        "index",
        "html",
        page::render(results, &judged, &tables, &figures)?.as_bytes(),
    )?;
    Ok(data.join("index.html"))
}

/// A fresh clone has results but not their records, and a partial run must not replace those.
fn refuse_to_wipe(results: &Results, data: &Path) -> Result<()> {
    let Ok(earlier) = Folder::read(data) else {
        return Ok(());
    };
    let has_values = |dataset: &&Dataset| {
        earlier
            .values
            .keys()
            .any(|curve| curve.is_of(&dataset.name, &dataset.component_name()))
    };
    let unrecorded =
        results
            .spec
            .datasets
            .iter()
            .zip(&results.graphs)
            .filter(|(dataset, graph)| match graph {
                Some(GraphRecord::Loaded(_)) => false,
                Some(GraphRecord::Unavailable(_)) => dataset.network().is_some(),
                None => true,
            });
    if let Some(dataset) = unrecorded.map(|(dataset, _)| dataset).find(has_values) {
        refuse!(
            "{} has values for {} that no record here backs, so it is left as it is; run that dataset too, choose another --out, or delete the folder",
            data.display(),
            dataset.name
        );
    }
    Ok(())
}
