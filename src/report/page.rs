//! `index.html`: one page with everything, and no script, font or picture from elsewhere.

use minijinja::{Environment, Value};
use serde_json::json;

use super::claims::{Judged, tables};
use super::figure::Figure;
use super::manifest::builds;
use super::results::Results;
use super::table::Table;
use crate::support::error::{Error, Result};

pub fn render(
    results: &Results,
    judged: &[Judged],
    all_tables: &[Table],
    figures: &[Figure],
) -> Result<String> {
    let graphs = results
        .spec
        .datasets
        .iter()
        .enumerate()
        .filter_map(|(index, dataset)| {
            Some(json!({ "title": dataset.title(), "facts": results.facts(index).ok()? }))
        });
    let figures = figures
        .iter()
        .map(|figure| json!({ "title": figure.title, "note": figure.note, "svg": figure.svg, "wide": figure.is_wide }));
    let context = json!({
        "title": results.spec.title,
        "done": results.cells.iter().filter(|cell| results.done(cell).is_ok()).count(),
        "cells": results.cells.len(),
        "claims": judged,
        "totals": tables::totals(judged),
        "rule": tables::RULE,
        "tables": all_tables.iter().map(Table::layout).collect::<Vec<_>>(),
        "figures": figures.collect::<Vec<_>>(),
        "builds": builds(results),
        "graphs": graphs.collect::<Vec<_>>(),
    });
    // The name's ending turns escaping on. Only the figures are marked safe: their text is escaped as it is drawn.
    let page = Environment::new().render_named_str(
        "index.html",
        include_str!("page.html"),
        Value::from(minijinja::value::Serde(context)),
    );
    page.map_err(|cause| Error::failure(format!("cannot render the page: {cause}")))
}
