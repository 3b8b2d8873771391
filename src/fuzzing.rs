//! What the targets in `fuzz/` call. Any error is fine; a panic, a hang or a broken graph is not.

use std::sync::LazyLock;

use crate::dataset::document::Document;
use crate::dataset::registry::Registry;
use crate::experiment::plan::cells;
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::formats::archive::Named;
use crate::{Context, Graph, ReadOptions};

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
    let mut options = ReadOptions::default();
    for index in [first & 15, first >> 4] {
        if let Some((key, value)) = OPTIONS.get(usize::from(index)) {
            options = options.with(key, value).unwrap();
        }
    }
    let file = Named {
        name: String::new(),
        bytes: bytes.to_vec(),
    };
    let Ok(loaded) = crate::formats::read(file, &options, &Context::default()) else {
        return;
    };
    let graph = loaded.graph.into_largest_component();
    assert!(graph.edge_count() > 0);
    assert!(graph.edges().is_sorted_by(|a, b| a < b));
    assert_eq!(Graph::from_bytes(&graph.to_bytes()), Some(graph));
}

/// Parses and plans a spec.
pub fn spec(data: &[u8]) {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry::load(None).unwrap());
    let Ok(document) = Document::new("fuzz", data.to_vec()) else {
        return;
    };
    let location = Location::Shipped("fuzz", "");
    if let Ok(spec) = Spec::parse(&document, &location, &REGISTRY, None) {
        assert!(!cells(&spec).is_empty());
    }
}
