//! The Trivial Graph Format: `id [name]` for each node, a line with only `#`, then `id id [label]`
//! for each edge.

use foldhash::{HashMap, HashSet};

use super::advice::Doubt;
use super::collector::{Collector, Side};
use super::labels::composed;
use super::options::ReadKey;
use super::rows::{Rows, is_number};
use super::top::{Top, opening};
use crate::support::error::{Result, refuse};
use crate::support::text::excerpt;

/// A line's first word and the rest.
fn split_word(line: &str) -> (&str, &str) {
    let line = line.trim();
    let (word, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    (word, rest.trim_start())
}

fn entries(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines()
        .map(split_word)
        .filter(|(id, _)| !id.is_empty())
}

/// Whether an entry's id is its place, from 0 or from 1.
fn counts_up((place, (id, _)): (usize, (&str, &str))) -> bool {
    id.parse()
        .is_ok_and(|id: usize| id == place || id == place + 1)
}

/// The text above and below the first line that is only `#`.
fn sections(text: &str) -> Option<(&str, &str)> {
    memchr::memmem::find_iter(text.as_bytes(), "\n#").find_map(|at| {
        let below = text[at + 2..].trim_start_matches([' ', '\t']);
        below.starts_with('\n').then(|| (&text[..at], below))
    })
}

/// The text from the first node on.
fn from_first_node<'a>(rows: &Rows<'a>, top: &Top) -> Result<Rows<'a>> {
    let mut rows = rows.clone();
    while rows.line + 1 < top.line && rows.next_line()?.is_some() {}
    Ok(rows)
}

/// An edge list may have a bare `#` too, but not with each node once above it and only those below.
pub fn recognises(rows: &Rows, top: &Top, name: &str) -> Result<bool, Doubt> {
    if name.ends_with(".tgf") {
        let is_edge = |(_, rest): (&str, &str)| is_number(split_word(rest).0);
        return Ok(sections(rows.rest).is_some() || !entries(top.text).all(is_edge));
    }
    // Only what starts like a long list of nodes is searched to its end.
    let is_node = |entry @ (_, (id, name)): (usize, (&str, &str))| {
        let is_lone = name.is_empty() && !id.contains([',', ';', '|']);
        is_lone || (counts_up(entry) && !is_number(split_word(name).0))
    };
    let mut text = top.text;
    if !top.is_whole && entries(top.text).enumerate().all(is_node) {
        text = from_first_node(rows, top)?.rest;
    }
    let Some((nodes, edges)) = sections(text) else {
        return Ok(false);
    };
    let mut ids = HashSet::default();
    if !entries(nodes).all(|(id, _)| ids.insert(id)) {
        return Ok(false);
    }
    let mut rows = 0;
    let mut known = 0;
    for (u, rest) in entries(opening(edges)) {
        rows += 1;
        known += usize::from(ids.contains(u) && ids.contains(split_word(rest).0));
    }
    if 2 * known <= rows {
        return Ok(false);
    }
    let is_edge = |(id, name): (&str, &str)| name != id && ids.contains(split_word(name).0);
    let has_edges_above = entries(nodes).any(is_edge);
    let has_number_name = |(_, name): (&str, &str)| is_number(split_word(name).0);
    let is_surely_node = |entry @ (id, name): (&str, &str)| {
        name.is_empty() || (is_number(id) && !has_number_name(entry))
    };
    let are_own_names = entries(nodes).all(|(id, name)| id == name);
    if are_own_names || (!has_edges_above && entries(nodes).any(is_surely_node)) {
        return Ok(true);
    }
    // Ids from 1 with names from 0 are also the edges of a path.
    let may_be_nodes = if entries(nodes).all(has_number_name) {
        let are_numbered = entries(nodes).enumerate().all(counts_up);
        are_numbered && (!has_edges_above || rows >= ids.len().max(3) - 1)
    } else {
        !has_edges_above
    };
    if known < rows || !may_be_nodes {
        return Ok(false);
    }
    let cause = "this could be TGF, in which the rows above the `#` are nodes and their names";
    Err(Doubt::new(cause, "remove the rows that are no edges")
        .cure("if it is", ReadKey::Format, "tgf")
        .cure("if they are edges", ReadKey::Format, "edge-list"))
}

pub fn read(rows: Rows, collector: &mut Collector) -> Result<()> {
    let mut rows = from_first_node(&rows, &Top::of(&rows))?;
    let labels = read_nodes(&mut rows, collector)?;
    let mut width = 0;
    while let Some(line) = rows.next_line()? {
        let (u, rest) = split_word(line);
        let (v, value) = split_word(rest);
        if u.is_empty() {
            continue;
        }
        let [u, v] = [u, v].map(|id| match labels.get(id) {
            Some(&label) => Ok(label),
            None if id.is_empty() => Err(rows.lacks_label()),
            None => {
                let cause = format!("`{}` is not among the nodes above the `#`", excerpt(id));
                Err(rows.error(cause).advise("add it there, or mend the row"))
            }
        });
        collector.add(rows.line, [u?, v?], Some(value))?;
        width = width.max(2 + usize::from(is_number(value)));
    }
    collector.ignored_beyond_ends(width);
    Ok(())
}

/// Each id's label: its name if every node has one of its own, else the id itself.
fn read_nodes<'a>(
    rows: &mut Rows<'a>,
    collector: &mut Collector,
) -> Result<HashMap<&'a str, &'a str>> {
    let mut labels = HashMap::default();
    let mut lines = Vec::new();
    let mut names = HashSet::default();
    loop {
        collector.context.check()?;
        let Some(line) = rows.next_line()? else {
            refuse!(
                "line {}: TGF has a line with only `#` above its edges, and this has none",
                rows.line;
                "add it, or fetch the file again if it is cut short"
            );
        };
        let (id, name) = split_word(line);
        match id {
            "" => continue,
            "#" => break,
            _ => lines.push((rows.line, id)),
        }
        if labels.insert(id, name).is_some() {
            let cause = format!("the node `{}` is listed twice", excerpt(id));
            return Err(rows.error(cause).advise("remove one"));
        }
        names.insert(composed(name));
    }
    let has_names = names.len() == labels.len() && !names.contains("");
    for (line, id) in lines {
        if !has_names {
            labels.insert(id, id);
        }
        collector.add_node(line, labels[id], Side::Left)?;
    }
    Ok(labels)
}
