//! METIS: `n m [fmt [ncon]]`, then a line of neighbours for each node. An empty line is an isolated
//! node.

use super::collector::{Collector, Ignored};
use super::limits::{check_count, check_declared};
use super::rows::{Fields, Rows};
use crate::support::error::Result;
use crate::support::text::excerpt;

struct Header {
    line: usize,
    nodes: usize,
    edges: usize,
    /// How many numbers stand before a node's neighbours.
    node_values: usize,
    has_weights: bool,
}

impl Header {
    fn parse(rows: &Rows, fields: &Fields) -> Result<Self> {
        let numbers: Result<Vec<usize>, _> = fields.iter().map(|field| field.parse()).collect();
        let [nodes, edges, code, constraints] = match *numbers.unwrap_or_default() {
            [nodes, edges] => [nodes, edges, 0, 1],
            [nodes, edges, code] => [nodes, edges, code, 1],
            [nodes, edges, code, constraints] => [nodes, edges, code, constraints],
            _ => {
                let cause = "a METIS file starts with `nodes edges [fmt [ncon]]`";
                return Err(rows.error(cause).advise("add that line"));
            }
        };
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&code) {
            let cause = format!("METIS's fmt is up to three digits 0 or 1, not {code}");
            return Err(rows.error(cause).advise("mend that line"));
        }
        // fmt's digits: a size for each node, weights for each node, a weight for each edge.
        let node_sizes = code / 100;
        let node_weights = constraints * (code / 10 % 10);
        Ok(Self {
            line: rows.line,
            nodes,
            edges,
            node_values: node_sizes.saturating_add(node_weights),
            has_weights: code % 10 == 1,
        })
    }
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<()> {
    let mut fields = Vec::new();
    if !rows.next(&mut fields)? {
        return Ok(());
    }
    let header = Header::parse(&rows, &fields)?;
    let Header {
        line, nodes, edges, ..
    } = header;
    check_declared(line, nodes, edges, collector.context)?;

    let mut node = 0;
    while let Some(text) = rows.next_line()? {
        let is_comment = text.trim_start().starts_with('%');
        if is_comment || (node == nodes && text.trim().is_empty()) {
            continue;
        }
        node += 1;
        if node > nodes {
            let cause = format!("more lines than the {nodes} nodes that line {line} declares");
            return Err(rows.error(cause).advise("correct the count"));
        }
        read_neighbours(&rows, node, &header, collector)?;
    }
    // Editors drop empty lines at the end, so only the edges can show a cut.
    check_count(line, "edge ends", 2 * edges, collector.rows)?;
    if header.has_weights && !collector.options.needs_weights() {
        collector.ignored_columns(1, Ignored::MayHoldWeights);
    }
    collector.declare_nodes([nodes; 2]);
    collector.expect_each_edge_twice = true;
    Ok(())
}

fn read_neighbours(
    rows: &Rows,
    node: usize,
    header: &Header,
    collector: &mut Collector,
) -> Result<()> {
    let label = node.to_string();
    let is_node = |number: &usize| (1..=header.nodes).contains(number);
    let mut words = rows.text.split_whitespace().skip(header.node_values);
    while let Some(word) = words.next() {
        let Some(neighbour) = word.parse().ok().filter(is_node) else {
            let cause = format!("`{}` is no node from 1 to {}", excerpt(word), header.nodes);
            return Err(rows.error(cause).advise("mend the row"));
        };
        let weight = if header.has_weights {
            words.next()
        } else {
            None
        };
        if header.has_weights && weight.is_none() {
            return Err(rows
                .error("the last neighbour has no weight")
                .advise("add it"));
        }
        collector.add(rows.line, [&label, &neighbour.to_string()], weight)?;
    }
    Ok(())
}
