//! METIS: `n m [fmt [ncon]]`, then a line of neighbours for each node. An empty line is an isolated node.

use super::collector::{Collector, check_count};
use super::limits::check_declared;
use super::rows::Rows;
use crate::support::error::{Result, refuse};
use crate::support::text::excerpt;

const NOT_METIS: &str = "if this is an edge list, give --format edge-list";

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<()> {
    let mut fields = Vec::new();
    if !rows.next(&mut fields)? {
        return Ok(());
    }
    let header = rows.line;
    let (n, m, code, constraints) = match *fields
        .iter()
        .map(|field| field.parse())
        .collect::<Result<Vec<usize>, _>>()
        .unwrap_or_default()
    {
        [n, m] => (n, m, 0, 1),
        [n, m, code] => (n, m, code, 1),
        [n, m, code, constraints] => (n, m, code, constraints),
        _ => refuse!(
            "line {header}: a METIS file starts with `nodes edges [fmt [ncon]]`; {NOT_METIS}"
        ),
    };
    if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&code) {
        refuse!("line {header}: METIS's fmt is up to three digits 0 or 1, not {code}; {NOT_METIS}");
    }
    check_declared(header, n, m, collector.context)?;
    // fmt's digits, from the left: a size for each node, weights for each node, a weight for each edge.
    let node_values =
        (code / 100).saturating_add(if code / 10 % 10 == 1 { constraints } else { 0 });
    let has_weights = code % 10 == 1;

    let mut node = 0;
    while let Some(line) = rows.next_line()? {
        if line.trim_start().starts_with('%') || (node == n && line.trim().is_empty()) {
            continue;
        }
        node += 1;
        if node > n {
            return Err(rows.error(format_args!(
                "more lines than the {n} nodes that line {header} declares; {NOT_METIS}"
            )));
        }
        let (label, mut words) = (node.to_string(), line.split_whitespace().skip(node_values));
        while let Some(word) = words.next() {
            let Some(neighbour) = word
                .parse()
                .ok()
                .filter(|neighbour| (1..=n).contains(neighbour))
            else {
                return Err(rows.error(format_args!(
                    "`{}` is no node from 1 to {n}; {NOT_METIS}",
                    excerpt(word)
                )));
            };
            let weight = has_weights
                .then(|| {
                    words
                        .next()
                        .ok_or_else(|| rows.error("the last neighbour has no weight; add it"))
                })
                .transpose()?;
            collector.add(rows.line, [&label, &neighbour.to_string()], weight)?;
        }
    }
    // Editors drop empty lines at the end, so only the edges can show a cut.
    check_count(header, "edge ends", 2 * m, collector.rows)
        .map_err(|error| error.at("read as METIS (--format changes that)"))?;
    collector.ignored_columns(
        usize::from(has_weights && !collector.options.weighted),
        true,
    );
    collector.declare_nodes([n; 2]);
    collector.expect_each_edge_twice = true;
    Ok(())
}
