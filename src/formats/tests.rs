//! Random graphs written in the numbered formats, packed in every way, must read back as they were.

use std::io::{Cursor, Write};

use proptest::prelude::*;
use proptest::sample::select;
use strum::VariantArray;

use super::archive::Named;
use super::options::ReadOptions;
use crate::graph::Graph;
use crate::support::context::Context;
use crate::testing::{graphs, seeded};

#[derive(Clone, Copy)]
struct Edge {
    u: usize,
    v: usize,
    weight: f64,
}

fn edges(graph: &Graph) -> impl Iterator<Item = Edge> {
    (0..graph.edge_count()).map(|edge| {
        let (u, v) = graph.endpoints(edge);
        let weight = graph.weight(edge);
        Edge { u, v, weight }
    })
}

/// The edges, and a loop for each isolated node.
fn edges_and_loops(graph: &Graph) -> impl Iterator<Item = Edge> {
    let degrees = graph.degrees();
    let isolated = (0..graph.node_count()).filter(move |&node| degrees[node] == 0);
    edges(graph).chain(isolated.map(|u| Edge {
        u,
        v: u,
        weight: 1.0,
    }))
}

fn weight_between(graph: &Graph, a: usize, b: usize) -> Option<f64> {
    let edge = edges(graph).find(|edge| edge.u == a.min(b) && edge.v == a.max(b));
    edge.map(|edge| edge.weight)
}

fn relabelled(graph: &Graph, label: impl Fn(usize) -> String) -> Graph {
    let rows = edges_and_loops(graph).map(|edge| (label(edge.u), label(edge.v), edge.weight));
    Graph::from_weighted_edges(rows).unwrap()
}

/// The same graph with nodes labelled 1 to n, as the numbered formats need.
fn numbered(graph: &Graph) -> Graph {
    relabelled(graph, |node| (node + 1).to_string())
}

/// Rows from last to first and with their ends swapped.
fn rows(graph: &Graph, row: impl Fn(&str, &str, f64) -> String) -> Vec<String> {
    let line = |edge: Edge| row(&graph.label(edge.v), &graph.label(edge.u), edge.weight) + "\n";
    let mut rows: Vec<String> = edges_and_loops(graph).map(line).collect();
    rows.reverse();
    rows
}

#[derive(Debug, Clone, Copy, VariantArray)]
enum Layout {
    Plain,
    Snap,
    Konect,
    Coordinates,
    BentCoordinates,
    Array,
    Metis,
}

impl Layout {
    fn file_name(self) -> &'static str {
        match self {
            Self::Plain | Self::Snap => "a.txt",
            Self::Konect => "out.a",
            Self::Coordinates | Self::BentCoordinates | Self::Array => "a.mtx",
            Self::Metis => "a.graph",
        }
    }

    fn write(self, graph: &Graph) -> String {
        const BANNER: &str = "MatrixMarket matrix coordinate real symmetric";
        let n = graph.node_count();
        let m = graph.edge_count();
        let rows = rows(graph, |u, v, weight| format!("{u} {v} {weight:e}"));
        let entry = |edge: Edge| format!("{} {} {}\n", edge.v + 1, edge.u + 1, edge.weight);
        let entries: String = edges(graph).map(entry).collect();
        match self {
            Self::Plain => rows.concat(),
            Self::Snap => format!("# Nodes: {n} Edges: {m}\n") + &entries.replace(' ', "\t"),
            Self::Konect => {
                format!("% sym posweighted\n% {} {n} {n}\n", rows.len()) + &rows.concat()
            }
            Self::Coordinates => format!("%%{BANNER}\n{n} {n} {m}\n{entries}"),
            Self::BentCoordinates => format!("%{BANNER}\n% {n} {n} {m}\n{entries}"),
            Self::Array => array(graph),
            Self::Metis => metis(graph),
        }
    }
}

fn array(graph: &Graph) -> String {
    let n = graph.node_count();
    let mut text = format!("%%MatrixMarket matrix array real general\n{n} {n}\n");
    for cell in 0..n * n {
        let weight = weight_between(graph, cell / n, cell % n);
        text += &format!("{}\n", weight.unwrap_or(0.0));
    }
    text
}

fn metis(graph: &Graph) -> String {
    let n = graph.node_count();
    let mut text = format!("{n} {} 001\n", graph.edge_count());
    for u in 0..n {
        for v in 0..n {
            if let Some(weight) = weight_between(graph, u, v) {
                text += &format!("{} {weight} ", v + 1);
            }
        }
        text.push('\n');
    }
    text
}

#[derive(Debug, Clone, Copy, VariantArray)]
enum Encoding {
    Plain,
    Windows,
    OldMac,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    fn apply(self, text: &str) -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        match self {
            Self::Plain => text.into(),
            Self::Windows => marked.replace('\n', "\r\n").into(),
            Self::OldMac => text.replace('\n', "\r").into(),
            Self::Utf16Le => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

#[derive(Debug, Clone, Copy, VariantArray)]
enum Packing {
    None,
    TwoGzips,
    TwoBzips,
    Zip,
    TarGz,
    TarBz2,
}

const ARCHIVES: &[Packing] = &[Packing::Zip, Packing::TarGz, Packing::TarBz2];

impl Packing {
    fn apply(self, name: &str, bytes: Vec<u8>) -> Named {
        let path = format!("folder/{name}");
        let members = [
            ("folder/README", b"not a graph".as_slice()),
            (&path, &bytes),
        ];
        let (head, tail) = bytes.split_at(bytes.len() / 2);
        let (suffix, bytes) = match self {
            Self::None => ("", bytes.clone()),
            Self::TwoGzips => (".gz", [gzip(head), gzip(tail)].concat()),
            Self::TwoBzips => (".bz2", [bzip(head), bzip(tail)].concat()),
            Self::Zip => (".zip", zip(&members)),
            Self::TarGz => (".tar.gz", gzip(&tar(&members))),
            Self::TarBz2 => (".tar.bz2", bzip(&tar(&members))),
        };
        let name = format!("{name}{suffix}");
        Named { name, bytes }
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for &(path, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, path, content).unwrap();
    }
    archive.into_inner().unwrap()
}

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for &(path, content) in members {
        let options = zip::write::SimpleFileOptions::default();
        archive.start_file(path, options).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn read(file: Named) -> crate::Result<Graph> {
    let options = ReadOptions::default().with("weighted", "true")?;
    Ok(super::read(file, &options, &Context::default())?.graph)
}

/// With a header, every label in quotes, and decimal commas beside semicolons.
fn delimited(graph: &Graph, delimiter: &str) -> String {
    let quoted = |label: &str| format!("\"{}\"", label.replace('"', "\"\""));
    let decimal_mark = if delimiter == ";" { "," } else { "." };
    let row = |u: &str, v: &str, weight: f64| {
        let weight = weight.to_string().replace('.', decimal_mark);
        [quoted(u), quoted(v), weight].join(delimiter)
    };
    let header = ["source", "target", "weight"].join(delimiter);
    format!("{header}\n{}", rows(graph, row).concat())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn numbered_formats_round_trip(
        graph in graphs(12, 30),
        layout in select(Layout::VARIANTS),
        encoding in select(Encoding::VARIANTS),
        packing in select(Packing::VARIANTS),
    ) {
        let graph = numbered(&graph);
        let text = layout.write(&graph);
        let file = packing.apply(layout.file_name(), encoding.apply(&text));
        assert_eq!(read(file).unwrap(), graph, "{text}");
    }

    #[test]
    fn awkward_labels_round_trip_through_delimited_text(
        graph in graphs(10, 25),
        stems in prop::collection::vec("[a-zé<=#%\"',;| &]{0,5}", 10),
        delimiter in select(vec![",", ";", "\t", "|", " "]),
        encoding in select(Encoding::VARIANTS),
    ) {
        let graph = relabelled(&graph, |node| format!("{}n{node}", stems[node].trim_start()));
        let text = delimited(&graph, delimiter);
        let file = Packing::None.apply("a.txt", encoding.apply(&text));
        assert_eq!(read(file).unwrap(), graph, "{text}");
    }

    #[test]
    fn a_cut_archive_is_never_read_as_a_smaller_graph(
        graph in graphs(12, 30),
        packing in select(ARCHIVES),
        share in 0.1..0.99,
    ) {
        let text = Layout::Plain.write(&numbered(&graph));
        let mut file = packing.apply("a.txt", text.into());
        file.bytes.truncate((file.bytes.len() as f64 * share) as usize);
        assert!(read(file).is_err());
    }

    #[test]
    fn the_binary_form_round_trips_and_the_fingerprint_ignores_labels(graph in graphs(12, 30)) {
        let renamed = relabelled(&graph, |node| format!("n{}", (node * 7 + 3) % 13));
        assert_eq!(Graph::from_bytes(&renamed.to_bytes()).as_ref(), Some(&renamed));
        assert_eq!(renamed.fingerprint(), graph.fingerprint());
        assert_ne!(renamed.hash(), graph.hash());
        assert_ne!(graph.filter_edges(|edge| edge > 0).fingerprint(), graph.fingerprint());
    }

    #[test]
    fn a_cancelled_context_ends_the_reading(layout in select(Layout::VARIANTS)) {
        let graph = Graph::from_edges([(1, 2), (2, 3)]).unwrap();
        let file = Packing::None.apply(layout.file_name(), layout.write(&graph).into());
        let context = Context::default();
        context.cancel();
        let outcome = super::read(file, &ReadOptions::default(), &context);
        assert!(outcome.err().unwrap().is_cancelled());
    }
}
