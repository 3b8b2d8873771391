//! What the targets in `fuzz/` call. Any error is fine; a panic, a hang or a broken graph is not.

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::dataset::registry::Registry;
use crate::experiment::plan::cells;
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::formats::archive::Named;
use crate::formats::pair_list::{self, Known};
use crate::report::output_kinds;
use crate::toml_file::Document;
use crate::{Context, Graph, ReadOptions};

/// Each half of an input's first byte picks one of these, or nothing.
const OPTIONS: [(&str, &str); 14] = [
    ("weighted", "true"),
    ("min_weight", "1"),
    ("weight", "w"),
    ("keep", "id"),
    ("header", "yes"),
    ("header", "no"),
    ("delimiter", ";"),
    ("columns", "3,1"),
    ("labels", "numbers"),
    ("bipartite", "apart"),
    ("repeats", "sum"),
    ("decimal", "comma"),
    ("comments", "none"),
    ("skip_rows", "1"),
];

/// The low half of its last byte picks one of these, or nothing.
const MORE_OPTIONS: [(&str, &str); 6] = [
    ("repeats", "count"),
    ("invert_weights", "true"),
    ("weight_scale", "mean"),
    ("weight_scale", "1e300"),
    ("links", "ids"),
    ("links", "positions"),
];

/// A first byte from this on leaves the format to detection.
const DETECTED: u8 = 0xf0;

/// The parts of a workbook whose content is the input's, in the order that NUL bytes divide it.
const FUZZED_PARTS: [&str; 4] = [
    "xl/sheet.xml",
    "xl/sharedStrings.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
];

/// Reads a graph. `kind` is a folder of `fuzz/seeds/`: a format, which is then mostly told rather
/// than detected; `xlsx`; `pair-list`; or anything else, for plain detection.
pub fn graph(data: &[u8], kind: &str) {
    let Some((&first, bytes)) = data.split_first() else {
        return;
    };
    if kind == "pair-list" {
        return pair_list(bytes);
    }
    let mut options = ReadOptions::default();
    let picked = [first & 15, first >> 4].map(|index| OPTIONS.get(usize::from(index)));
    let more = MORE_OPTIONS.get(usize::from(data[data.len() - 1] & 15));
    for (key, value) in picked.into_iter().chain([more]).flatten() {
        options = options.with(key, value).unwrap();
    }
    if first < DETECTED {
        options = options.clone().with("format", kind).unwrap_or(options);
    }
    let file = Named {
        name: String::new(),
        bytes: if kind == "xlsx" {
            workbook(bytes)
        } else {
            bytes.to_vec()
        },
    };
    let Ok(loaded) = crate::formats::read(file, &options, &Context::default()) else {
        return;
    };
    let graph = loaded.graph.into_largest_component();
    assert!(graph.edge_count() > 0);
    assert!(graph.edges().is_sorted_by(|a, b| a < b));
    assert_eq!(Graph::from_bytes(&graph.to_bytes()), Some(graph));
}

/// Reads a list of edges against a graph with awkward labels.
fn pair_list(bytes: &[u8]) {
    const LABELS: [&str; 9] = ["0", "1", "2", "3", "u", "v", "#a", "=x", "'=x"];
    let is_node = |label: &str| LABELS.contains(&label);
    let known = Known {
        is_node: &is_node,
        is_pair: &|[u, v]| u != v && is_node(u) && is_node(v),
    };
    let file = Named {
        name: String::new(),
        bytes: bytes.to_vec(),
    };
    if let Ok(list) = pair_list::read(file, &known, &Context::default()) {
        assert!(list.pairs.iter().all(|pair| pair.line <= bytes.len()));
    }
}

/// Packs the parts soundly, as a mutation of a zip hardly ever gets past its checksums.
fn workbook(parts: &[u8]) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        let relation =
            format!(r#"<Relationship Id="r1" Type="{kinds}/{kind}" Target="{target}"/>"#);
        format!("<Relationships>{relation}</Relationships>")
    };
    let root = relation("officeDocument", "xl/workbook.xml");
    let sheets = relation("worksheet", "sheet.xml");
    let fixed = [
        ("_rels/.rels", root.as_bytes()),
        ("xl/_rels/workbook.xml.rels", sheets.as_bytes()),
    ];
    let fuzzed = FUZZED_PARTS.into_iter().zip(parts.split(|&byte| byte == 0));

    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in fuzzed.chain(fixed) {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Parses and plans a spec.
pub fn spec(data: &[u8]) {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(|| Registry::load(None).unwrap());
    let Ok(document) = Document::new("fuzz", data.to_vec()) else {
        return;
    };
    let location = Location::Shipped("fuzz", "");
    if let Ok(spec) = Spec::parse(&document, &location, &REGISTRY, Some(&output_kinds()), None) {
        assert!(!cells(&spec).is_empty());
    }
}
