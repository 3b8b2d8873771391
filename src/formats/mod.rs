//! Bytes to graph: archives, encodings and the file formats. `docs/formats.md` states the rules.

pub mod archive;
mod collector;
mod edge_list;
pub mod encoding;
mod konect;
pub mod limits;
mod matrix_market;
mod metis;
pub mod options;
mod rows;
#[cfg(test)]
mod tests;

mod weights;

use std::fs::File;
use std::path::Path;

use crate::graph::Graph;
use crate::support::choice::Choice;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::Message;
use crate::support::text::excerpt;
use archive::{Named, base_name};
use collector::Collector;
use options::{Format, ReadOptions};
use rows::Rows;

/// A graph, and what reading it did, as phrases for a one-line report.
pub struct Loaded {
    pub graph: Graph,
    pub remarks: Vec<Message>,
}

/// Reads a whole graph from a file in any format of `docs/formats.md`, packed or not.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("friends.csv");
/// std::fs::write(&path, "source,target\nAnne,José\nJosé,Li\n").unwrap();
/// let graph = forestcut::read_graph(&path, &forestcut::ReadOptions::default())?;
/// assert_eq!((graph.node_count(), graph.edge_count()), (3, 2));
/// # Ok::<(), forestcut::Error>(())
/// ```
pub fn read_graph(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Graph> {
    read_graph_with(path, options, &Context::default())
}

/// [`read_graph`] in a [`Context`].
pub fn read_graph_with(
    path: impl AsRef<Path>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Graph> {
    let path = path.as_ref();
    let loaded = open(path, context).and_then(|file| read(file, options, context));
    Ok(loaded.map_err(|error| error.at(path.display()))?.graph)
}

/// A file's content, within the limits. Errors do not name the file.
pub fn open(path: &Path, context: &Context) -> Result<Named> {
    let unreadable =
        |cause: std::io::Error| Error::input(format!("cannot be read: {cause}; check the path"));
    let file = File::open(path).map_err(unreadable)?;
    limits::check_size(file.metadata().map_err(unreadable)?.len())?;
    Ok(Named {
        name: path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned(),
        bytes: limits::read_all(file, unreadable, context)?,
    })
}

/// Errors name the archive's member and the line, but not the file.
pub fn read(file: Named, options: &ReadOptions, context: &Context) -> Result<Loaded> {
    let (Named { name, bytes }, is_member) =
        archive::unpack(file, options.member.as_deref(), context)?;
    let loaded = parse(bytes, &base_name(&name).to_lowercase(), options, context);
    if is_member {
        loaded.map_err(|error| error.at(excerpt(&name)))
    } else {
        loaded
    }
}

fn parse(bytes: Vec<u8>, name: &str, options: &ReadOptions, context: &Context) -> Result<Loaded> {
    let (text, assumed_encoding) = encoding::decode(bytes, options.encoding.as_deref())?;
    let mut rows = Rows::new(&text, options.comment_marks());
    while rows.line < options.skip_rows.unwrap_or(0) && rows.next_line()?.is_some() {}
    let format = options
        .format
        .map_or_else(|| detect(&text, &rows, name), Ok)?;
    if format != Format::EdgeList && (options.columns.is_some() || options.header == Some(true)) {
        refuse!(
            "a {} file has fixed columns and no header row; to choose them, add --format edge-list",
            format.name().to_owned()
        );
    }
    let mut collector = Collector::new(options, context);
    collector
        .remarks
        .extend(assumed_encoding.map(str::to_owned));
    match format {
        Format::EdgeList => edge_list::read(rows, name.ends_with(".csv"), &mut collector),
        Format::Konect => konect::read(rows, &mut collector),
        Format::MatrixMarket => matrix_market::read(rows, &mut collector),
        Format::Metis => metis::read(rows, &mut collector),
    }?;
    drop(text);
    let (graph, mut remarks) = collector.finish()?;
    remarks.insert(0, format.name().to_owned());
    Ok(Loaded {
        graph,
        remarks: remarks.into_iter().map(Message::from).collect(),
    })
}

/// Openings of files that hold no edge list, in lower case and without blanks.
const FOREIGN: [(&[&str], &str); 5] = [
    (
        &["<!doctypehtml", "<html", "<head>", "<body>", "<h1>", "<!--"],
        "this is a web page, not a graph; the download probably failed, so fetch the file again",
    ),
    (
        &["<?xml", "<graphml", "<gexf"],
        "this is XML (GraphML, GEXF or a server's error); export the graph as an edge list",
    ),
    (
        &["{\"", "[{", "[["],
        "this is JSON; export the graph as an edge list",
    ),
    (
        &[
            "*vertices",
            "*network",
            "graph[",
            "creator\"",
            "graph{",
            "digraph",
            "strictgraph",
        ],
        "this is Pajek, GML or DOT; export the graph as an edge list",
    ),
    (
        &["versionhttps://git-lfs"],
        "this is a Git LFS pointer; fetch the file itself with `git lfs pull`",
    ),
];

fn detect(text: &str, rows: &Rows, name: &str) -> Result<Format> {
    let opening: String = text
        .chars()
        .take(2000)
        .filter(|c| !c.is_whitespace())
        .take(40)
        .collect::<String>()
        .to_lowercase();
    if let Some((_, what)) = FOREIGN
        .iter()
        .find(|(starts, _)| starts.iter().any(|start| opening.starts_with(start)))
    {
        refuse!("{what} (if it is one already, give --format edge-list)");
    }
    Ok(if matrix_market::banner(rows).is_some() {
        Format::MatrixMarket
    } else if konect::banner(rows).is_some() {
        Format::Konect
    } else if name.ends_with(".mtx") {
        Format::MatrixMarket
    } else if name.ends_with(".graph") || name.ends_with(".metis") {
        Format::Metis
    } else {
        Format::EdgeList
    })
}
