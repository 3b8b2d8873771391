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
use crate::experiment::spec::TableKind;
use crate::support::error::{Result, refuse};
use crate::support::message::Key;
use crate::support::text::file_name;
use claims::Claim;
use folder::Folder;
use results::{GraphStatus, Results};
use table::Table;

/// Writes `out/results/<spec>/` and `out/figures/<spec>/`. Returns the path of the page.
pub fn write_all(results: &Results, claims: &[Claim], out: &Path) -> Result<PathBuf> {
    let spec_name = file_name(&results.spec.name);
    let data = Destination(out.join("results").join(&spec_name));
    let pictures = Destination(out.join("figures").join(&spec_name));
    refuse_to_wipe(results, &data.0)?;

    data.write("curves", "csv", tidy::curves(results))?;
    data.write("edges", "csv", tidy::edges(results))?;
    data.write("cells", "csv", tidy::cells(results))?;
    data.write("benchmark", "json", tidy::benchmark(results))?;
    data.write("manifest", "json", manifest::write(results))?;

    let tables = tables(results);
    for table in &tables {
        pictures.write(&table.name, "svg", table.svg())?;
        data.write_table(table)?;
    }

    let judged = claims::judge_all(claims, results);
    if !judged.is_empty() {
        data.write_table(&claims::tables::verdicts(&judged))?;
        data.write("findings", "csv", claims::tables::findings(&judged))?;
    }

    let mut figures = Vec::new();
    for output in &results.spec.figures {
        let figure = figure::draw(results, output);
        pictures.write(&figure.name, "svg", &figure.svg)?;
        figures.push(figure);
    }

    let page = page::render(results, &judged, &tables, &figures)?;
    data.write("index", "html", page)?;
    Ok(data.0.join("index.html"))
}

/// The spec's tables in the page's order: Table II leads, and the datasets come last.
fn tables(results: &Results) -> Vec<Table> {
    let mut outputs = Vec::from_iter(&results.spec.tables);
    outputs.sort_by_key(|output| output.kind != TableKind::Efficiency);
    let mut tables = Vec::new();
    for output in outputs {
        tables.push(table::build(results, output));
    }
    tables.push(table::datasets::build(results));
    tables
}

/// A folder that outputs go to.
struct Destination(PathBuf);

impl Destination {
    fn write(&self, name: &str, extension: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let path = self.0.join(format!("{}.{extension}", file_name(name)));
        write_atomically(&path, content.as_ref())
    }

    fn write_table(&self, table: &Table) -> Result<()> {
        self.write(&table.name, "csv", table.csv())?;
        self.write(&table.name, "md", table.markdown())?;
        self.write(&table.name, "tex", table.latex())
    }
}

/// A fresh clone has results but not their records, and a partial run must not replace those.
fn refuse_to_wipe(results: &Results, data: &Path) -> Result<()> {
    let Ok(earlier) = Folder::read(data) else {
        return Ok(());
    };
    for (index, dataset) in results.spec.datasets.iter().enumerate() {
        let is_recorded = match results.graph_status(index) {
            GraphStatus::Loaded => true,
            GraphStatus::Unavailable => dataset.network().is_none(),
            GraphStatus::NotRun => false,
        };
        if !is_recorded && has_values(&earlier, dataset) {
            refuse!(
                "{} has values for {} that no record here backs, so it is left as it is",
                data.display(),
                dataset.name;
                "run that dataset too, choose another ", Key::Out, ", or delete the folder"
            );
        }
    }
    Ok(())
}

fn has_values(folder: &Folder, dataset: &Dataset) -> bool {
    let component = dataset.component_name();
    let mut curves = folder.values.keys();
    curves.any(|curve| curve.is_of(&dataset.name, &component))
}
