//! Pairs as Python prints them: `(0, 1)` on each line, or one list, set, array or `EdgeView` of
//! them. A third item is a weight or a dictionary of attributes.

mod edges;
mod literal;

use super::collector::Collector;
use super::rows::{Rows, is_number};
use super::top::Top;
use crate::support::error::Result;
use edges::Edges;
use literal::{Bracket, Parser};

/// What is printed around a list of pairs, besides NetworkX's views.
const WRAPPERS: [&str; 7] = [
    "array",
    "np.array",
    "numpy.array",
    "tensor",
    "list",
    "set",
    "frozenset",
];

/// Passes over `edges =` and `EdgeView(`, and returns the name of the latter.
fn take_wrapper<'a>(parser: &mut Parser<'a>) -> Option<&'a str> {
    let mut ahead = parser.clone();
    if !ahead.word().is_empty() && ahead.take('=') {
        *parser = ahead;
    }
    let mut ahead = parser.clone();
    let name = ahead.word();
    let is_wrapper = WRAPPERS.contains(&name) || (name.contains("Edge") && name.ends_with("View"));
    if !is_wrapper || !ahead.rest.starts_with('(') {
        return None;
    }
    ahead.take('(');
    *parser = ahead;
    Some(name)
}

/// Whether the first item of the group that comes next is a group too.
fn opens_twice(parser: &Parser) -> bool {
    let mut ahead = parser.clone();
    let outer = ahead.open();
    take_wrapper(&mut ahead);
    outer.is_some() && ahead.open().is_some()
}

/// Labels in brackets are not pairs: `(0, 0) (0, 1)` is a row of an edge list.
pub fn recognises(top: &Top) -> bool {
    let mut parser = Parser::new(top.text, top.line, "#");
    if take_wrapper(&mut parser).is_some() {
        return opens_twice(&parser);
    }
    let is_nested = opens_twice(&parser);
    let Some(bracket) = parser.open() else {
        return false;
    };
    let inside = parser.clone();
    let is_json = match (bracket, parser.peek()) {
        (Bracket::Square, Some('{')) => true,
        (Bracket::Curly, next) => next == Some('"'),
        _ => false,
    };
    if is_json {
        return false;
    }
    // A dictionary or a wrapped row of an array is taken too, so that it is named.
    if parser.skip_group().is_err() || parser.line > inside.line {
        return is_nested
            || (bracket == Bracket::Curly && top.first_line().contains(": "))
            || (bracket == Bracket::Square && is_number(inside.clone().word()));
    }
    let group = &inside.rest[..inside.rest.len() - parser.rest.len()];
    let mut groups_on_line = 1;
    while parser.take(',') && parser.peek().is_some() && parser.line == inside.line {
        if parser.open() != Some(bracket) || parser.skip_group().is_err() {
            return groups_on_line > 2;
        }
        groups_on_line += 1;
    }
    let next = parser.peek();
    let ends_line = next.is_none() || parser.line > inside.line;
    // A title may be in brackets too.
    let goes_on_alike = is_nested || next.is_none_or(|c| Bracket::opened_by(c) == Some(bracket));
    ends_line && goes_on_alike && groups_on_line != 2 && group.contains([',', ' '])
}

/// Whether one group holds all the edges. `((0, 0), (0, 1))` does only if no other follows.
fn is_one_list(parser: &Parser) -> bool {
    let mut ahead = parser.clone();
    if !opens_twice(parser) {
        return false;
    }
    if ahead.open() != Some(Bracket::Round) || ahead.skip_group().is_err() {
        return true;
    }
    ahead.take(',');
    ahead.peek().is_none()
}

pub fn read(rows: Rows, collector: &mut Collector) -> Result<()> {
    let mut parser = Parser::new(rows.rest, rows.line + 1, rows.comment_marks);
    let wrapper = take_wrapper(&mut parser);
    let has_keys = wrapper.is_some_and(|name| name.ends_with("MultiEdgeView"));
    let mut edges = Edges::new(collector, has_keys)?;
    if wrapper.is_some() || is_one_list(&parser) {
        read_list(&mut parser, &mut edges)?;
    } else {
        read_lines(&mut parser, &mut edges)?;
    }
    if wrapper.is_some() {
        // Only such as `dtype=int32` may follow, not a second list.
        parser.take(',');
        if parser.peek().and_then(Bracket::opened_by).is_some() {
            return Err(parser.unexpected());
        }
        parser.skip_group()?;
    }
    if parser.peek().is_some() {
        return Err(parser.unexpected());
    }
    edges.finish()
}

fn read_list(parser: &mut Parser, edges: &mut Edges) -> Result<()> {
    let bracket = parser.open().ok_or_else(|| parser.unexpected())?;
    while !parser.take(bracket.closer()) {
        parser.peek();
        let line = parser.line;
        let edge = parser.value()?;
        // `{(0, 1): 2.5}`
        let has_value = bracket == Bracket::Curly && parser.take(':');
        let value = has_value.then(|| parser.value()).transpose()?;
        edges.add(line, edge, value)?;
        parser.take(',');
    }
    Ok(())
}

fn read_lines(parser: &mut Parser, edges: &mut Edges) -> Result<()> {
    while parser.peek().is_some() {
        let line = parser.line;
        let edge = parser.value()?;
        let last_line = parser.line;
        edges.add(line, edge, None)?;
        if !parser.take(',') && parser.peek().is_some() && parser.line == last_line {
            return Err(parser.unexpected());
        }
    }
    Ok(())
}
