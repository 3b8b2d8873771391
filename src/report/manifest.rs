//! `manifest.json`: what was asked, what computed it, and on which graphs. No user names, no absolute paths.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::results::Results;
use crate::experiment::record::Build;

const FORMAT: u32 = 1;

/// The distinct programs and machines behind the stored cells.
pub fn builds<'a>(results: &'a Results) -> BTreeSet<&'a Build> {
    results
        .cells
        .iter()
        .filter_map(|(_, record)| Some(&record.as_ref()?.build))
        .collect()
}

pub fn write(results: &Results) -> String {
    let spec = results.spec;
    let name = |index: usize| json!({ "dataset": spec.datasets[index].name, "component": spec.datasets[index].component_name() });
    let experiments = spec.experiments.iter().map(|experiment| {
        let mut resolved = json!(experiment);
        resolved["datasets"] = experiment.datasets.iter().copied().map(name).collect();
        resolved
    });
    let graphs = spec.datasets.iter().enumerate().map(|(index, dataset)| {
        let (mut entry, facts) = (name(index), results.facts(index));
        entry["origin"] = dataset.describe();
        entry["status"] = json!(
            facts
                .as_ref()
                .map_or_else(|absence| absence.status, |_| "loaded")
        );
        let details = facts.map_or_else(
            |absence| json!({ "cause": absence.cause }),
            |facts| json!(facts),
        );
        details
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| entry[key] = value.clone());
        entry
    });
    let manifest = json!({
        "format": FORMAT,
        "spec": { "name": spec.name, "title": spec.title, "experiments": experiments.collect::<Value>(), "figures": spec.figures, "tables": spec.tables },
        "computed_by": builds(results),
        "reported_by": Build::current(),
        "graphs": graphs.collect::<Value>(),
    });
    format!("{manifest:#}\n")
}
