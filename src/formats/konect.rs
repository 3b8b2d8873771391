//! KONECT's `out.*`: `% sym|asym|bip WEIGHTS`, perhaps `% rows n1 n2`, then rows of source, target,
//! weight and time.

use std::collections::BTreeMap;

use super::advice::Doubt;
use super::collector::{Collector, Side};
use super::limits::{check_count, check_declared};
use super::rows::{Rows, counts};
use super::table::dialect;
use crate::graph::merging::Repeats;
use crate::support::error::Result;
use crate::support::text::counted;

#[derive(Clone, Copy, Default, PartialEq)]
enum Structure {
    Undirected,
    #[default]
    Directed,
    Bipartite,
}

/// What the third column holds.
#[derive(Clone, Copy, Default, PartialEq)]
enum Weights {
    /// `positive`: how many parallel edges a row stands for, or nothing for one.
    Multiplicities,
    /// `dynamic`: -1 removes an edge.
    Events,
    #[default]
    Other,
}

#[derive(Default)]
struct Banner {
    structure: Structure,
    weights: Weights,
}

impl Banner {
    fn of(rows: &Rows) -> Option<Self> {
        let mut words = rows.leading_comments().next()?.text.split_whitespace();
        let structure = match words.next()? {
            "sym" => Structure::Undirected,
            "asym" => Structure::Directed,
            "bip" => Structure::Bipartite,
            _ => return None,
        };
        let weights = match words.next() {
            Some("positive") => Weights::Multiplicities,
            Some("dynamic") => Weights::Events,
            _ => Weights::Other,
        };
        Some(Self { structure, weights })
    }
}

/// The second comment line.
struct Sizes {
    line: usize,
    rows: usize,
    left: usize,
    right: usize,
}

impl Sizes {
    fn of(rows: &Rows) -> Option<Self> {
        let comment = rows.leading_comments().nth(1)?;
        let [rows, left, right] = counts(comment.text)?;
        Some(Self {
            line: comment.line,
            rows,
            left,
            right,
        })
    }
}

pub fn recognises(rows: &Rows) -> bool {
    Banner::of(rows).is_some()
}

pub fn read(rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let banner = Banner::of(&rows).unwrap_or_default();
    let is_bipartite = banner.structure == Structure::Bipartite;
    let sizes = Sizes::of(&rows);
    if let Some(sizes) = &sizes {
        let other_side = if is_bipartite { sizes.right } else { 0 };
        let nodes = sizes.left.saturating_add(other_side);
        check_declared(sizes.line, nodes, sizes.rows, collector.context)?;
    }
    if is_bipartite {
        collector.declare_bipartite();
    }
    let rows = dialect::of_edges(&rows, collector.options.delimiter, false)?.start;

    let found = match banner.weights {
        Weights::Events => replay_events(rows, banner.structure, collector)?,
        weights => read_edges(rows, weights, collector)?,
    };
    if let Some(sizes) = sizes {
        check_count(sizes.line, "rows", sizes.rows, found)?;
        // Unequal counts in a one-mode file are those of sources and of targets, not n.
        if is_bipartite || sizes.left == sizes.right {
            collector.declare_nodes([sizes.left, sizes.right]);
        }
    }
    Ok(())
}

/// Returns the number of rows.
fn read_edges(mut rows: Rows, weights: Weights, collector: &mut Collector) -> Result<usize> {
    let mut unstated_weight = None;
    if weights == Weights::Multiplicities {
        unstated_weight = Some("1");
        collector.usual_repeats = Repeats::Sum;
    }
    let mut fields = Vec::new();
    let mut width = 0;
    while rows.next(&mut fields)? {
        let weight = fields.get(2).map(AsRef::as_ref).or(unstated_weight);
        collector.add(rows.line, rows.ends(&fields, [0, 1])?, weight)?;
        width = width.max(fields.len());
    }
    collector.ignored_beyond_ends(width);
    Ok(collector.rows)
}

#[derive(Clone, Copy)]
struct Event {
    time: f64,
    adds: bool,
    line: usize,
}

/// The latest event on each edge decides whether it is there. Returns the number of rows.
fn replay_events(mut rows: Rows, structure: Structure, collector: &mut Collector) -> Result<usize> {
    let mut latest: BTreeMap<[String; 2], Event> = BTreeMap::new();
    let mut fields = Vec::new();
    let mut found = 0;
    while rows.next(&mut fields)? {
        found += 1;
        let mut edge = rows.ends(&fields, [0, 1])?.map(str::to_owned);
        if structure == Structure::Undirected {
            edge.sort();
        }
        let event = Event {
            time: fields
                .get(3)
                .and_then(|time| time.parse().ok())
                .unwrap_or(0.0),
            adds: !fields.get(2).is_some_and(|sign| sign.starts_with('-')),
            line: rows.line,
        };
        let known = latest.entry(edge).or_insert(event);
        if known.time <= event.time {
            *known = event;
        }
    }
    for ([u, v], event) in &latest {
        if event.adds {
            collector.add(event.line, [u, v], Some("1"))?;
        } else {
            collector.add_node(event.line, u, Side::Left)?;
            collector.add_node(event.line, v, Side::Right)?;
        }
    }
    collector.remark(format!("{} replayed", counted(found, "event")));
    Ok(found)
}
