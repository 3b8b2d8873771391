//! The table of datasets, which every run writes.

use std::collections::BTreeSet;

use super::{Column, Entry, Table};
use crate::report::results::Results;

pub fn build(results: &Results) -> Table {
    let columns = vec![
        Column::text("dataset", "Network"),
        Column::text("component", "Component"),
        Column::numbers(&["n"], &["Ours", "n"]),
        Column::numbers(&["m"], &["Ours", "m"]),
        Column::numbers(&["components"], &["Ours", "components"]),
        Column::numbers(&["paper_n"], &["The paper", "n"]),
        Column::numbers(&["paper_m"], &["The paper", "m"]),
        Column::text("status", "Status"),
        Column::hidden("cause"),
        Column::hidden("source"),
        Column::hidden("fingerprint"),
        Column::hidden("citation"),
    ];
    let (mut table, mut absences, mut credits) = (
        Table::new("datasets", "Datasets", columns),
        Vec::new(),
        BTreeSet::new(),
    );
    for (index, dataset) in results.spec.datasets.iter().enumerate() {
        let (found, published) = (results.facts(index), dataset.published());
        let (facts, absence) = (found.as_ref().ok(), found.as_ref().err());
        let citation = dataset.network().map_or("", |network| &network.citation);
        table.rows.push(vec![
            Entry::new(dataset.title(), [&dataset.name]),
            Entry::text(dataset.component_name()),
            Entry::count(facts.map(|facts| facts.n)),
            Entry::count(facts.map(|facts| facts.m)),
            Entry::count(facts.map(|facts| facts.components)),
            Entry::count(published.map(|published| published.n)),
            Entry::count(published.map(|published| published.m)),
            absence.map_or_else(
                || Entry::text("loaded"),
                |absence| Entry::new(absence.word(), [absence.status]),
            ),
            Entry::text(absence.map_or("", |absence| &absence.cause)),
            Entry::text(facts.map_or("", |facts| &facts.source)),
            Entry::text(facts.map_or("", |facts| &facts.fingerprint)),
            Entry::text(citation),
        ]);
        absences.extend(absence.map(|absence| (dataset.title(), absence.clone())));
        credits.extend(Some(citation).filter(|citation| !citation.is_empty()));
    }
    table.explain(absences);
    if !credits.is_empty() {
        table
            .notes
            .push(format!("Data from {}.", Vec::from_iter(credits).join("; ")));
    }
    table
}
