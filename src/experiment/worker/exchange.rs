//! The text that a user's command gets, and the text that it prints.

use std::collections::HashMap;
use std::io::{self, Write};

use crate::graph::{EdgeIndex, Graph};
use crate::strategy::Problem;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{counted, excerpt};

/// The file `{graph}`. A weight has all the digits that it needs to be read back exactly.
pub fn write_graph(file: &mut impl Write, graph: &Graph) -> io::Result<()> {
    let n = graph.node_count();
    writeln!(file, "# Nodes: {n} Edges: {}", graph.edge_count())?;
    for (edge, [u, v]) in graph.edge_indices().zip(graph.edges()) {
        if graph.is_weighted() {
            writeln!(file, "{u} {v} {}", graph.weight_of(edge))?;
        } else {
            writeln!(file, "{u} {v}")?;
        }
    }
    Ok(())
}

/// The files `{protected}` and `{candidates}`.
pub fn write_edges(
    file: &mut impl Write,
    graph: &Graph,
    is_listed: impl Fn(EdgeIndex) -> bool,
) -> io::Result<()> {
    for (edge, [u, v]) in graph.edge_indices().zip(graph.edges()) {
        if is_listed(edge) {
            writeln!(file, "{u} {v}")?;
        }
    }
    Ok(())
}

/// The edges that a command printed. Only blank lines and comments are passed over, since a stray
/// line of two numbers could not be told from an edge.
pub fn read_edges(output: &str, problem: &Problem) -> Result<Vec<EdgeIndex>> {
    let mut edges = Vec::new();
    let mut lines_of_edges = HashMap::new();
    for (number, line) in (1..).zip(output.trim_start_matches('\u{feff}').lines()) {
        let line = line.trim();
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let place = |error: Error| error.at(format_args!("line {number} of the command's output"));
        let edge = read_edge(line, problem).map_err(place)?;
        if let Some(earlier) = lines_of_edges.insert(edge, number) {
            let cause = format!("`{}` repeats the edge of line {earlier}", excerpt(line));
            return Err(place(Error::input(cause).advise("print each edge once")));
        }
        edges.push(edge);
    }
    Ok(edges)
}

fn read_edge(line: &str, problem: &Problem) -> Result<EdgeIndex> {
    let graph = problem.graph;
    let shown = excerpt(line);
    let Some(([u, v], weight)) = fields(line) else {
        refuse!(
            "`{shown}` is not two node numbers";
            "print each edge as `u v`, and all else to standard error"
        );
    };
    let Ok(edge) = graph
        .edges()
        .binary_search(&[u.min(v), u.max(v)])
        .map(EdgeIndex::new)
    else {
        refuse!(
            "`{shown}` is not an edge of the graph";
            format!(
                "use the numbers in {{graph}}, from 0 to {}, not the nodes' labels",
                graph.node_count() - 1
            )
        );
    };
    if weight.is_some_and(|weight| weight != graph.weight_of(edge)) {
        refuse!("the third number in `{shown}` is not the edge's weight"; "print only `u v`");
    }
    if !problem.eligible()[edge] {
        refuse!(
            "the edge `{shown}` is protected, or no candidate";
            "choose among the edges in {candidates}"
        );
    }
    Ok(edge)
}

/// The ends, and the weight of a line that was copied from the graph's file.
fn fields(line: &str) -> Option<([u32; 2], Option<f64>)> {
    let mut fields = line.split_whitespace();
    let ends = [fields.next()?.parse().ok()?, fields.next()?.parse().ok()?];
    let weight = fields.next().map(str::parse).transpose().ok()?;
    fields.next().is_none().then_some((ends, weight))
}

/// Exactly k edges: the first of a ranking, and else all that the command printed.
pub fn first_edges(
    mut edges: Vec<EdgeIndex>,
    k: usize,
    is_ranking: bool,
) -> Result<Vec<EdgeIndex>> {
    if edges.len() < k || (edges.len() > k && !is_ranking) {
        refuse!(
            "the command printed {} for k = {k}", counted(edges.len(), "edge");
            "print exactly {k} lines `u v`"
        );
    }
    edges.truncate(k);
    Ok(edges)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_graph_s_file_has_its_lone_nodes_and_every_digit_and_reads_back_as_an_answer() {
        let weights = [0.1 + 0.2, 1e-12 * std::f64::consts::PI];
        let edges = [
            ("b", "d", weights[0]),
            ("e", "d", weights[1]),
            ("a", "a", 1.0),
        ];
        let graph = Graph::from_weighted_edges(edges).unwrap();
        let mut file = Vec::new();
        write_graph(&mut file, &graph).unwrap();
        let text = String::from_utf8(file).unwrap();
        assert!(text.starts_with("# Nodes: 4 Edges: 2\n1 2 0.30000000000000004\n2 3 "));
        let read = read_edges(&text, &Problem::new(&graph, 2));
        assert_eq!(read.unwrap(), [0, 1].map(EdgeIndex::new));
    }
}
