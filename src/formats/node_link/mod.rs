//! Node-link JSON, as NetworkX and d3 have it: an object with a list `nodes`, and a list `links` or
//! `edges` whose items have a `source` and a `target`.

mod json;
mod other_json;

use foldhash::{HashMap, HashSet};

use super::declared::{Declared, Id, Names, Values};
use super::labels::{composed, whole_number};
use super::line_counter::LineCounter;
use crate::support::error::{Error, Result, refuse};
use json::{Object, Piece};

/// The keys that may hold a node's id, in order of preference.
const ID_KEYS: [&str; 3] = ["id", "key", "name"];
const END_KEYS: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];

/// Whether a text starts as an object does, or a list of objects.
pub fn has_opening(text: &str) -> bool {
    let item = text.strip_prefix('[').unwrap_or(text).trim_ascii_start();
    let inside = item.strip_prefix('{').map(str::trim_ascii_start);
    inside.is_some_and(|inside| inside.starts_with('"'))
}

pub fn read(text: &str, first_line: usize, declared: &mut Declared) -> Result<()> {
    let text = json::prepared(text, first_line, declared.collector.context)?;
    let mut lines = LineCounter::new(&text, first_line);
    let whole = whole(&text, first_line, &mut lines)?;
    let top = whole.object().ok_or_else(|| other_json::name_list(whole))?;
    let links = links(&top)?;
    let mut reader = Reader {
        lines,
        declared,
        id_key: None,
        ids: Vec::new(),
    };
    if let Some(nodes) = top.get("nodes") {
        reader.nodes(nodes)?;
    }
    let naming = reader.naming(links)?;
    if naming == Naming::ByPosition {
        let remark = "links count the nodes from 0";
        reader.declared.collector.remark(remark);
    }
    links.each_item(|link| reader.link(link, naming))
}

/// The one value that the text holds.
fn whole<'t>(text: &'t str, first_line: usize, lines: &mut LineCounter) -> Result<Piece<'t>> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<Piece>();
    let whole = match values.next() {
        Some(Ok(whole)) => whole,
        Some(Err(cause)) if !cause.is_eof() => {
            let line = first_line + cause.line().saturating_sub(1);
            let place = format!(" at line {} column {}", cause.line(), cause.column());
            let fault = cause.to_string().replace(&place, "");
            refuse!(
                "line {line}: not valid JSON ({fault})";
                "mend the file, or export it again"
            );
        }
        _ => refuse!(
            "line {}: the JSON does not close, so the file is cut short", lines.last();
            "fetch or export it again"
        ),
    };
    let after = text[values.byte_offset()..].trim_ascii_start();
    if !after.is_empty() {
        refuse!(
            "line {}: more follows the first JSON value, as in JSON Lines", lines.of(after);
            "save one node-link object, or ", other_json::AS_EDGE_LIST
        );
    }
    Ok(whole)
}

fn links<'t>(top: &Object<'t>) -> Result<Piece<'t>> {
    let keys = ["nodes", "links", "edges"];
    if let Some(key) = keys.iter().find(|key| top.repeats(key)) {
        refuse!("the JSON has `{key}` twice"; "join the two lists");
    }
    let list = |key: &str| top.get(key).filter(|piece| piece.is_list());
    let links = match (list("links"), list("edges")) {
        (None, None) => return Err(other_json::name_object(top)),
        (Some(only), None) | (None, Some(only)) => only,
        (Some(links), Some(edges)) if edges.first_item().is_none() => links,
        (Some(links), Some(edges)) if links.first_item().is_none() => edges,
        _ => refuse!("the JSON has both `links` and `edges`"; "remove the one that is not meant"),
    };
    other_json::refuse_cytoscape(links)?;
    Ok(links)
}

/// How the links name their ends.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    ById,
    /// By their places in the list of nodes, as in d3 and NetworkX 1.
    ByPosition,
}

struct Reader<'r, 'c, 'a> {
    lines: LineCounter<'r>,
    declared: &'r mut Declared<'c, 'a>,
    /// The one of [`ID_KEYS`] that holds the ids. With none, the nodes are numbered from 0.
    id_key: Option<&'static str>,
    /// In the order of the list of nodes.
    ids: Vec<Id>,
}

impl<'r> Reader<'r, '_, '_> {
    fn nodes(&mut self, nodes: Piece<'r>) -> Result<()> {
        if !nodes.is_list() {
            let line = self.lines.of(nodes.written());
            refuse!("line {line}: `nodes` is not a list"; other_json::AS_EDGE_LIST);
        }
        self.id_key = self.id_key_of(nodes)?;
        nodes.each_item(|node| self.node(node))
    }

    fn id_key_of(&self, nodes: Piece<'r>) -> Result<Option<&'static str>> {
        let mut has_id = false;
        let mut keys = ID_KEYS.map(|key| (key, HashSet::default()));
        let mut count = 0;
        nodes.each_item(|node| {
            let node = node.object().unwrap_or_default();
            count += 1;
            has_id |= node.has("id");
            for (key, ids) in keys.iter_mut().filter(|_| !has_id) {
                ids.extend(node.get(key).map(id));
            }
            self.declared.collector.context.check()
        })?;
        if has_id {
            return Ok(Some("id"));
        }
        let telling = keys.iter().find(|(_, ids)| ids.len() == count);
        Ok(telling.map(|(key, _)| *key))
    }

    fn node(&mut self, node: Piece<'r>) -> Result<()> {
        let line = self.lines.of(node.written());
        let mut names = Names::default();
        let id = match (node.object(), self.id_key) {
            (None, _) => id(node),
            (Some(object), key) => {
                let own = match key {
                    Some(key) => id(only(&object, key, line)?),
                    None => Id::Literal(self.ids.len().to_string()),
                };
                for (key, value) in flattened(object) {
                    names.offer(&key, value.text().into_owned());
                }
                own
            }
        };
        self.ids.push(id.clone());
        self.declared.add_node(line, id, names)
    }

    /// Positions are taken only where no end could as well be the id of another node.
    fn naming(&mut self, links: Piece<'r>) -> Result<Naming> {
        let positions: HashMap<&Id, usize> = self.ids.iter().zip(0..).collect();
        let mut all_are_ids = true;
        let mut all_are_positions = true;
        let mut first_clash = None;
        links.each_item(|link| {
            let line = self.lines.of(link.written());
            let (ends, _) = ends_and_rest(link, line, self.id_key)?;
            for end in ends {
                let by_position = position(&end, self.ids.len());
                let by_id = positions.get(&end).copied();
                // Among ids, "1" is likely to be a slip for 1. Among names it is not.
                let as_text = (self.id_key != Some("name")).then(|| Id::text(end.as_str()));
                let nearly = by_id.or_else(|| positions.get(&as_text?).copied());
                all_are_ids &= by_id.is_some();
                all_are_positions &= by_position.is_some();
                if nearly.is_some() && nearly != by_position {
                    first_clash.get_or_insert(line);
                }
            }
            self.declared.collector.context.check()
        })?;
        match first_clash {
            Some(line) if all_are_positions && (!all_are_ids || self.id_key == Some("name")) => {
                refuse!(
                    "line {line}: the links could give their ends by id, or by position from 0";
                    "give each node an `id`, and write exactly that in the links"
                )
            }
            None if all_are_positions && !all_are_ids => Ok(Naming::ByPosition),
            _ => Ok(Naming::ById),
        }
    }

    fn link(&mut self, link: Piece<'r>, naming: Naming) -> Result<()> {
        let line = self.lines.of(link.written());
        let (ends, rest) = ends_and_rest(link, line, self.id_key)?;
        let ends = ends.map(|end| match position(&end, self.ids.len()) {
            Some(position) if naming == Naming::ByPosition => self.ids[position].clone(),
            _ => end,
        });
        let mut values = Values::new();
        for (key, value) in flattened(rest) {
            values.push((key.into(), value.text()));
        }
        self.declared.add_edge(line, ends, values)
    }
}

/// A number is the same id however it is written, as in Python and JavaScript.
fn id(piece: Piece) -> Id {
    if let Some(text) = piece.string() {
        return Id::text(&text);
    }
    let written = piece.written();
    let canonical = whole_number(written).or_else(|| {
        let value: serde_json::Value = serde_json::from_str(written).ok()?;
        Some(value.to_string())
    });
    let canonical = canonical.as_deref().unwrap_or(written);
    Id::Literal(composed(canonical).into_owned())
}

fn position(end: &Id, node_count: usize) -> Option<usize> {
    match end {
        Id::Literal(number) => number.parse().ok().filter(|&own| own < node_count),
        Id::Text(_) => None,
    }
}

/// The value of a key that an object must have, once.
fn only<'t>(object: &Object<'t>, key: &str, line: usize) -> Result<Piece<'t>> {
    if object.repeats(key) {
        refuse!("line {line}: an object has `{key}` twice"; "remove one");
    }
    let missing = || Error::input(format!("line {line}: an object has no `{key}`"));
    object.get(key).ok_or_else(|| missing().advise("add it"))
}

/// A link's ends, and its other members.
fn ends_and_rest<'t>(
    link: Piece<'t>,
    line: usize,
    id_key: Option<&str>,
) -> Result<([Id; 2], Object<'t>)> {
    let mut object = link.object().unwrap_or_default();
    let has_either = |keys: &[&str; 2]| keys.iter().any(|key| object.has(key));
    let Some(keys) = END_KEYS.into_iter().find(has_either) else {
        refuse!(
            "line {line}: a link is not an object with a `source` and a `target`";
            "give it those, or ", other_json::AS_EDGE_LIST
        );
    };
    let ends = [only(&object, keys[0], line)?, only(&object, keys[1], line)?];
    object.0.retain(|(key, _)| !keys.contains(&key.as_str()));

    // d3 replaces each end by its node.
    let end_id = |end: Piece| {
        let node = end.object().unwrap_or_default();
        id(node.get(id_key.unwrap_or("index")).unwrap_or(end))
    };
    Ok((ends.map(end_id), object))
}

/// An object's members, with those that graphology puts under `attributes`.
fn flattened(object: Object<'_>) -> Vec<(String, Piece<'_>)> {
    let inner = object.get("attributes").and_then(Piece::object);
    let mut members = object.0;
    members.extend(inner.unwrap_or_default().0);
    members
}
