//! `manifest.json`: what was asked, what computed it, and on which graphs. No user names, no
//! absolute paths.

use serde_json::{Value, json};

use super::results::Results;
use crate::dataset::Dataset;
use crate::experiment::record::Build;
use crate::experiment::spec::Spec;

const FORMAT: u32 = 1;

pub fn write(results: &Results) -> String {
    let spec = results.spec;
    let graphs = (0..spec.datasets.len()).map(|dataset| graph(results, dataset));
    let manifest = json!({
        "format": FORMAT,
        "spec": {
            "name": spec.name,
            "title": spec.title,
            "experiments": experiments(spec),
            "figures": spec.figures,
            "tables": spec.tables,
        },
        "computed_by": results.builds(),
        "reported_by": Build::current(),
        "has_checks_file": true,
        "graphs": graphs.collect::<Value>(),
    });
    format!("{manifest:#}\n")
}

fn identity(dataset: &Dataset) -> Value {
    json!({ "dataset": dataset.name, "component": dataset.component_name() })
}

fn experiments(spec: &Spec) -> Vec<Value> {
    let mut entries = Vec::new();
    for experiment in &spec.experiments {
        let datasets = experiment
            .datasets
            .iter()
            .map(|&index| &spec.datasets[index]);
        let mut entry = json!(experiment);
        entry["datasets"] = datasets.map(identity).collect();
        entries.push(entry);
    }
    entries
}

fn graph(results: &Results, index: usize) -> Value {
    let dataset = &results.spec.datasets[index];
    let mut entry = identity(dataset);
    entry["origin"] = dataset.describe();
    entry["status"] = json!(results.graph_status(index).to_string());
    let details = match results.facts(index) {
        Ok(facts) => json!(facts),
        Err(absence) => json!({ "cause": absence.cause }),
    };
    if let Value::Object(details) = details {
        for (key, value) in details {
            entry[key] = value;
        }
    }
    entry
}
