//! A user's file of edges, or of pairs of nodes, held against the graph that it speaks of.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::open::{Opened, standard_input};
use super::restriction::Restriction;
use crate::formats::pair_list::{self, Known};
use crate::formats::{self, ListedPair};
use crate::graph::{EdgeIndex, Graph, NodeIndex};
use crate::strategy::Choices;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Key, message};
use crate::support::text::{counted, excerpt, nearest};

/// Up to this many labels are searched for one like a misspelt one.
const MAX_COMPARED_LABELS: usize = 200_000;

/// What a file of edges stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Listing {
    /// Deletions in their order: at least one, none twice, and none outside the kept component.
    Sequence,
    /// Edges to protect or to choose from. Repeats do no harm, nor do edges that were cut off.
    Set,
}

/// The edges that the file lists, in its order. `-` is standard input.
pub fn edges(
    opened: &Opened,
    path: &Path,
    listing: Listing,
    context: &Context,
) -> Result<Vec<EdgeIndex>> {
    let is_edge =
        |labels: [&str; 2]| parts(opened).any(|part| part.labelled_edge(labels).is_some());
    let found = read(opened, path, &is_edge, context).and_then(|pairs| match listing {
        Listing::Sequence => sequence(opened, &pairs),
        Listing::Set => set(opened, &pairs, path, context),
    });
    found.map_err(|error| error.at(shown(path)))
}

/// What the restriction's files leave to choose from.
pub fn choices(opened: &Opened, restriction: &Restriction, context: &Context) -> Result<Choices> {
    let listed = |path: &Option<PathBuf>| {
        let read = |path: &Path| edges(opened, path, Listing::Set, context);
        path.as_deref().map(read).transpose()
    };
    let protected = listed(&restriction.protect)?;
    let candidates = listed(&restriction.candidates)?;

    let mut eligible = vec![candidates.is_none(); opened.graph.edge_count()];
    for edge in candidates.into_iter().flatten() {
        eligible[edge] = true;
    }
    for edge in protected.into_iter().flatten() {
        eligible[edge] = false;
    }
    Ok(Choices::DeleteEdges(eligible))
}

/// The pairs of nodes that the file lists, in its order. `-` is standard input.
pub fn node_pairs(opened: &Opened, path: &Path, context: &Context) -> Result<Vec<[NodeIndex; 2]>> {
    let are_nodes = |labels: [&str; 2]| labels.iter().all(|label| is_node(opened, label));
    let found = read(opened, path, &are_nodes, context).and_then(|pairs| {
        refuse_empty(&pairs, "pair")?;
        let nodes_at = |pair| nodes(opened, pair).map_err(|error| at_line(error, pair));
        pairs.iter().map(nodes_at).collect()
    });
    found.map_err(|error| error.at(shown(path)))
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn shown(path: &Path) -> String {
    if is_standard_input(path) {
        return "standard input".into();
    }
    path.display().to_string()
}

fn read(
    opened: &Opened,
    path: &Path,
    is_pair: &dyn Fn([&str; 2]) -> bool,
    context: &Context,
) -> Result<Vec<ListedPair>> {
    let file = if is_standard_input(path) {
        standard_input(context)?
    } else {
        formats::open(path, context)?
    };
    let known = Known {
        is_node: &|label| is_node(opened, label),
        is_pair,
    };
    let list = pair_list::read(file, &known, context)?;
    if !list.remarks.is_empty() {
        let rows = counted(list.pairs.len(), "row");
        let remarks = list.remarks.join("; ");
        context.notice_once(format!("{}: {rows}; {remarks}", shown(path)));
    }
    Ok(list.pairs)
}

/// The graph in use, and then what was cut off it.
fn parts(opened: &Opened) -> impl Iterator<Item = &Graph> {
    [&opened.graph].into_iter().chain(&opened.cut_off)
}

fn is_node(opened: &Opened, label: &str) -> bool {
    parts(opened).any(|part| part.node(label).is_some())
}

fn refuse_empty(pairs: &[ListedPair], what: &str) -> Result<()> {
    if pairs.is_empty() {
        refuse!("no {what} is listed"; "write two labels in each row");
    }
    Ok(())
}

fn sequence(opened: &Opened, pairs: &[ListedPair]) -> Result<Vec<EdgeIndex>> {
    refuse_empty(pairs, "edge")?;
    let mut first_lines = HashMap::default();
    let mut edges = Vec::new();
    for pair in pairs {
        let edge = edge(opened, pair).map_err(|error| at_line(error, pair))?;
        if let Some(first) = first_lines.insert(edge, pair.line) {
            refuse!(
                "line {}: {} repeats the edge of line {first}", pair.line, both(pair);
                "list each edge once, in either direction"
            );
        }
        edges.push(edge);
    }
    Ok(edges)
}

fn set(
    opened: &Opened,
    pairs: &[ListedPair],
    path: &Path,
    context: &Context,
) -> Result<Vec<EdgeIndex>> {
    let mut edges = Vec::new();
    let mut idle_rows = 0;
    for pair in pairs {
        let [u, v] = &pair.labels;
        let is_cut_off = |rest: &Graph| rest.labelled_edge([u, v]).is_some();
        // Rows copied from the graph's file may hold its loops.
        let is_loop = u == v && is_node(opened, u);
        if is_loop || opened.cut_off.as_ref().is_some_and(is_cut_off) {
            idle_rows += 1;
        } else {
            edges.push(edge(opened, pair).map_err(|error| at_line(error, pair))?);
        }
    }
    if idle_rows > 0 {
        let rows = counted(idle_rows, "row");
        let path = shown(path);
        context.notice_once(format!(
            "{path}: {rows} passed over, as loops or outside the kept component"
        ));
    }
    edges.sort_unstable();
    edges.dedup();
    Ok(edges)
}

fn edge(opened: &Opened, pair: &ListedPair) -> Result<EdgeIndex> {
    let [u, v] = &pair.labels;
    let are_nodes = is_node(opened, u) && is_node(opened, v);
    if are_nodes && !parts(opened).any(|part| part.labelled_edge([u, v]).is_some()) {
        refuse!("{} is no edge of the graph", both(pair); "mend the row, or remove it");
    }
    let ends = nodes(opened, pair)?;
    Ok(opened
        .graph
        .edge_between(ends)
        .expect("no edge joins two parts"))
}

fn nodes(opened: &Opened, pair: &ListedPair) -> Result<[NodeIndex; 2]> {
    if let Some(label) = pair.labels.iter().find(|label| !is_node(opened, label)) {
        return Err(unknown_node(opened, pair, label));
    }
    let node = |label: &str| {
        opened.graph.labelled_node(label).ok_or_else(|| {
            let cause = format!("`{}` is outside the kept component", excerpt(label));
            let remedy = message!["give ", Key::Component.is("all"), ", or remove the row"];
            Error::input(cause).advise(remedy)
        })
    };
    Ok([node(&pair.labels[0])?, node(&pair.labels[1])?])
}

fn unknown_node(opened: &Opened, pair: &ListedPair, label: &str) -> Error {
    let graph = &opened.graph;
    let count = graph.node_count().min(MAX_COMPARED_LABELS);
    let labels = Vec::from_iter((0..count).map(|node| graph.label(node)));
    let like = nearest(label, labels.iter().map(AsRef::as_ref)).unwrap_or_default();
    let mut remedy = format!("use the graph's own labels, such as `{}`", excerpt(like));
    let may_be_header = pair.line == 1 && !pair.labels.iter().any(|label| is_node(opened, label));
    if may_be_header {
        remedy += "; if this row is a header, name the ends `u` and `v`";
    }
    Error::input(format!("the graph has no node `{}`", excerpt(label))).advise(remedy)
}

fn both(pair: &ListedPair) -> String {
    let [u, v] = pair.labels.each_ref().map(|label| excerpt(label));
    format!("`{u}`–`{v}`")
}

fn at_line(error: Error, pair: &ListedPair) -> Error {
    error.at(format_args!("line {}", pair.line))
}
