//! What the targets in `fuzz/` call. Any error is fine; a panic, a hang or a broken graph is not.

use std::sync::LazyLock;

use crate::dataset::registry::Registry;
use crate::dataset::toml_fields::Document;
use crate::experiment::plan::cells;
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::formats::archive::Named;
use crate::{Graph, ReadOptions};

const OPTIONS: [(&str, &str); 13] = [
    ("weighted", "true"),
    ("format", "metis"),
    ("format", "konect"),
    ("format", "matrix-market"),
    ("header", "yes"),
    ("header", "no"),
    ("delimiter", ";"),
    ("columns", "3,1"),
    ("labels", "numbers"),
    ("bipartite", "apart"),
    ("repeats", "sum"),
    ("decimal", "comma"),
    ("comments", "none"),
];

/// Reads a graph. Each half of the first byte may set an option.
pub fn graph(data: &[u8]) {
    let Some((&first, bytes)) = data.split_first() else {
        return;
    };
    let chosen = [first & 15, first >> 4]
        .into_iter()
        .filter_map(|index| OPTIONS.get(usize::from(index)));
    let options = chosen.fold(ReadOptions::default(), |options, (key, value)| {
        options.with(key, value).unwrap()
    });
    if let Ok(loaded) = crate::formats::read(
        Named {
            name: String::new(),
            bytes: bytes.to_vec(),
        },
        &options,
    ) {
        let graph = loaded.graph.into_largest_component();
        assert!(graph.edge_count() > 0 && graph.edges().is_sorted_by(|a, b| a < b));
        assert_eq!(Graph::from_bytes(&graph.to_bytes()), Some(graph));
    }
}

/// Parses and plans a spec.
pub fn spec(data: &[u8]) {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry::load(None).unwrap());
    let parse = || {
        Spec::parse(
            &Document::new("fuzz", data.to_vec())?,
            &Location::Shipped("fuzz", ""),
            &REGISTRY,
            None,
        )
    };
    if let Ok(spec) = parse() {
        assert!(!cells(&spec).is_empty());
    }
}
