//! Random graphs written in every format, packed in every way, must read back as they were.

use std::io::Write;

use proptest::prelude::*;

use super::archive::Named;
use super::options::ReadOptions;
use crate::graph::Graph;
use crate::testing::{graphs, seeded};

/// The same graph with nodes labelled 1 to n, as the numbered formats need.
fn numbered(graph: &Graph) -> Graph {
    relabelled(graph, |node| (node + 1).to_string())
}

fn relabelled(graph: &Graph, label: impl Fn(usize) -> String) -> Graph {
    let loops = (0..graph.node_count()).map(|node| (label(node), label(node), 1.0));
    Graph::from_weighted_edges(
        edges(graph)
            .map(|(u, v, weight)| (label(u), label(v), weight))
            .chain(loops),
    )
    .unwrap()
}

fn edges(graph: &Graph) -> impl Iterator<Item = (usize, usize, f64)> {
    (0..graph.edge_count()).map(|edge| {
        (
            graph.endpoints(edge).0,
            graph.endpoints(edge).1,
            graph.weight(edge),
        )
    })
}

/// Rows from last to first and with their ends swapped; an isolated node is a loop.
fn rows(graph: &Graph, row: impl Fn(&str, &str, f64) -> String) -> Vec<String> {
    let degrees = graph.degrees();
    let loops = (0..graph.node_count())
        .filter(|&node| degrees[node] == 0)
        .map(|node| (node, node, 1.0));
    let mut rows: Vec<String> = edges(graph)
        .chain(loops)
        .map(|(u, v, weight)| row(&graph.label(v), &graph.label(u), weight) + "\n")
        .collect();
    rows.reverse();
    rows
}

fn written(graph: &Graph, format: usize) -> (&'static str, String) {
    let (n, m) = (graph.node_count(), graph.edge_count());
    let spaced = rows(graph, |u, v, weight| format!("{u} {v} {weight:e}"));
    let entries: String = edges(graph)
        .map(|(u, v, weight)| format!("{} {} {weight}\n", v + 1, u + 1))
        .collect();
    let weight = |u: usize, v: usize| {
        edges(graph)
            .find(|edge| (edge.0, edge.1) == (u.min(v), u.max(v)))
            .map(|edge| edge.2)
    };
    match format {
        0 => ("a.txt", spaced.concat()),
        1 => (
            "a.txt",
            format!("# Nodes: {n} Edges: {m}\n{}", entries.replace(' ', "\t")),
        ),
        2 => (
            "out.a",
            format!(
                "% sym posweighted\n% {} {n} {n}\n{}",
                spaced.len(),
                spaced.concat()
            ),
        ),
        3 => (
            "a.mtx",
            format!("%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n{entries}"),
        ),
        4 => (
            "a.mtx",
            format!("%MatrixMarket matrix coordinate real symmetric\n% {n} {n} {m}\n{entries}"),
        ),
        5 => {
            let cells: String = (0..n * n)
                .map(|cell| format!("{}\n", weight(cell / n, cell % n).unwrap_or(0.0)))
                .collect();
            (
                "a.mtx",
                format!("%%MatrixMarket matrix array real general\n{n} {n}\n{cells}"),
            )
        }
        _ => {
            let line = |u: usize| {
                (0..n)
                    .filter_map(|v| Some(format!("{} {} ", v + 1, weight(u, v)?)))
                    .collect::<String>()
                    + "\n"
            };
            (
                "a.graph",
                format!("{n} {m} 001\n{}", (0..n).map(line).collect::<String>()),
            )
        }
    }
}

fn encoded(text: &str, encoding: usize) -> Vec<u8> {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    match encoding {
        0 => text.into(),
        1 => format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        2 => text.replace('\n', "\r").into(),
        3 => utf16(u16::to_le_bytes),
        _ => utf16(u16::to_be_bytes),
    }
}

fn packed(name: &str, bytes: Vec<u8>, packing: usize) -> Named {
    let gz = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let bz2 = |bytes: &[u8]| {
        let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let members = [
        ("folder/README".to_owned(), b"not a graph".as_slice()),
        (format!("folder/{name}"), &bytes),
    ];
    let tar = || {
        let mut archive = tar::Builder::new(Vec::new());
        for (path, content) in &members {
            let mut header = tar::Header::new_gnu();
            header.set_size(content.len() as u64);
            archive.append_data(&mut header, path, *content).unwrap();
        }
        archive.into_inner().unwrap()
    };
    let zip = || {
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for (path, content) in &members {
            archive
                .start_file(path, zip::write::SimpleFileOptions::default())
                .unwrap();
            archive.write_all(content).unwrap();
        }
        archive.finish().unwrap().into_inner()
    };
    let (head, tail) = bytes.split_at(bytes.len() / 2);
    let (suffix, bytes) = match packing {
        0 => ("", bytes.clone()),
        1 => (".gz", [gz(head), gz(tail)].concat()),
        2 => (".bz2", [bz2(head), bz2(tail)].concat()),
        3 => (".zip", zip()),
        4 => (".tar.gz", gz(&tar())),
        _ => (".tar.bz2", bz2(&tar())),
    };
    Named {
        name: format!("{name}{suffix}"),
        bytes,
    }
}

fn read(file: Named) -> crate::Result<Graph> {
    Ok(super::read(
        file,
        &ReadOptions {
            weighted: true,
            ..ReadOptions::default()
        },
        &Default::default(),
    )?
    .graph)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn numbered_formats_round_trip(graph in graphs(12, 30), format in 0..7usize, encoding in 0..5usize, packing in 0..6usize) {
        let graph = numbered(&graph);
        let (name, text) = written(&graph, format);
        assert_eq!(read(packed(name, encoded(&text, encoding), packing)).unwrap(), graph, "{text}");
    }

    #[test]
    fn awkward_labels_round_trip_through_delimited_text(
        graph in graphs(10, 25),
        stems in prop::collection::vec("[a-zé<=#%\"',;| &]{0,5}", 10),
        delimiter in prop::sample::select(vec![",", ";", "\t", "|", " "]),
        encoding in 0..5usize,
    ) {
        let graph = relabelled(&graph, |node| format!("{}n{node}", stems[node].trim_start()));
        let quoted = |label: &str| format!("\"{}\"", label.replace('"', "\"\""));
        let weight = |weight: f64| if delimiter == ";" { weight.to_string().replace('.', ",") } else { weight.to_string() };
        let body = rows(&graph, |u, v, own| [quoted(u), quoted(v), weight(own)].join(delimiter)).concat();
        let text = format!("{}\n{body}", ["source", "target", "weight"].join(delimiter));
        assert_eq!(read(packed("a.txt", encoded(&text, encoding), 0)).unwrap(), graph, "{text}");
    }

    #[test]
    fn a_cut_archive_is_never_read_as_a_smaller_graph(graph in graphs(12, 30), packing in 3..6usize, share in 0.1..0.99) {
        let (name, text) = written(&numbered(&graph), 0);
        let mut file = packed(name, text.into(), packing);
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
}
