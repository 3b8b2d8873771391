//! KONECT's `out.*`: `% sym|asym|bip WEIGHTS`, perhaps `% rows n1 n2`, then source, target, weight, time.

use std::collections::BTreeMap;

use super::collector::{Collector, check_count};
use super::edge_list::{delimiter, ends_of};
use super::limits::check_declared;
use super::rows::{Rows, counts};
use crate::support::error::Result;
use crate::support::text::counted;

/// The structure and the kind of weights that the first comment declares.
pub fn banner<'a>(rows: &Rows<'a>) -> Option<(&'a str, &'a str)> {
    let mut words = rows.leading_comments().first()?.1.split_whitespace();
    let structure = words
        .next()
        .filter(|word| ["sym", "asym", "bip"].contains(word))?;
    Some((structure, words.next().unwrap_or("")))
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<()> {
    let (structure, kind) = banner(&rows).unwrap_or_default();
    let declared = rows
        .leading_comments()
        .get(1)
        .and_then(|&(line, comment)| Some((line, counts::<3>(comment)?)));
    if let Some((line, [entries, left, right])) = declared {
        check_declared(
            line,
            left.saturating_add(if structure == "bip" { right } else { 0 }),
            entries,
            collector.context,
        )?;
    }
    if structure == "bip" {
        collector.declare_bipartite();
    }
    rows.delimiter = delimiter::choose(collector.options.delimiter, &rows, false)?;

    let (mut fields, mut found, mut width) = (Vec::new(), 0, 0);
    // In a dynamic network -1 removes an edge. The latest event on each edge decides.
    let mut latest: BTreeMap<[String; 2], (f64, bool, usize)> = BTreeMap::new();
    while rows.next(&mut fields)? {
        let (ends, weight) = (
            ends_of(&rows, &fields, [0, 1])?,
            fields.get(2).map(AsRef::as_ref),
        );
        (found, width) = (found + 1, width.max(fields.len()));
        if kind == "dynamic" {
            let mut edge = ends.map(str::to_owned);
            if structure == "sym" {
                edge.sort();
            }
            let time = fields
                .get(3)
                .and_then(|time| time.parse().ok())
                .unwrap_or(0.0);
            let event = (
                time,
                !weight.is_some_and(|sign| sign.starts_with('-')),
                rows.line,
            );
            let known = latest.entry(edge).or_insert(event);
            if known.0 <= time {
                *known = event;
            }
        } else {
            // `positive` is a multigraph, whose rows may leave out a multiplicity of 1.
            collector.add(
                rows.line,
                ends,
                weight.or((kind == "positive").then_some("1")),
            )?;
        }
    }
    for ([u, v], (_, present, line)) in &latest {
        if *present {
            collector.add(*line, [u, v], Some("1"))?;
        } else {
            for (side, label) in [u, v].into_iter().enumerate() {
                let node = collector.token(label, side)?;
                collector.builder.add_node(node);
            }
        }
    }
    if kind == "dynamic" {
        collector
            .remarks
            .push(format!("{} replayed", counted(found, "event")));
    } else {
        collector.ignored_columns(
            width.saturating_sub(2 + usize::from(collector.options.weighted)),
            true,
        );
    }
    if let Some((line, [entries, left, right])) = declared {
        check_count(line, "rows", entries, found)?;
        // Unequal counts in a one-mode file are those of sources and of targets, not n.
        if structure == "bip" || left == right {
            collector.declare_nodes([left, right]);
        }
    }
    Ok(())
}
