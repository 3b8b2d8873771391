//! DIMACS and PACE: `p PROBLEM n m`, then `e u v`, `a u v weight` or a bare `u v` for each edge.
//! Lines that start with `c` are comments.

use super::collector::{Collector, Ignored};
use super::fixed_columns::{by_number, told_weight};
use super::limits::{check_count, check_declared};
use super::rows::{Rows, counts, is_number};
use super::top::Top;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::excerpt;

/// The problems on graphs, by the word after `p`.
const PROBLEMS: [(&str, Kind); 15] = [
    ("edge", Kind::Colouring),
    ("edges", Kind::Colouring),
    ("col", Kind::Colouring),
    ("clq", Kind::Colouring),
    ("sp", Kind::Plain),
    ("max", Kind::Plain),
    ("asn", Kind::Plain),
    ("mat", Kind::Plain),
    ("tw", Kind::Plain),
    ("td", Kind::Plain),
    ("tww", Kind::Plain),
    ("cep", Kind::Plain),
    ("ds", Kind::Plain),
    ("min", Kind::MinimumCost),
    ("ocr", Kind::TwoSided),
];

/// Other problems that share the layout, and what their files hold.
const OTHER_PROBLEMS: [(&str, &str); 7] = [
    ("cnf", "a formula in CNF"),
    ("wcnf", "a formula in CNF"),
    ("sat", "a formula"),
    ("hs", "a hypergraph"),
    ("htd", "a hypergraph"),
    ("aux", "coordinates or queries"),
    ("geom", "coordinates"),
];

/// The first words of rows that describe a node or the drawing.
const NODE_ROWS: [&str; 4] = ["n", "v", "d", "x"];

/// No row has a use for more.
const MAX_WORDS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    /// Some of these files list an edge once and count it twice.
    Colouring,
    /// `a u v lowest capacity cost`.
    MinimumCost,
    /// `p ocr left right m`, perhaps with a width and then an order of the nodes, one to a line.
    TwoSided,
}

struct Problem {
    line: usize,
    kind: Kind,
    nodes: usize,
    edges: usize,
}

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    let entry = table
        .iter()
        .find(|(word, _)| word.eq_ignore_ascii_case(name));
    entry.map(|&(_, value)| value)
}

fn count(word: &str) -> Option<usize> {
    counts(word).map(|[count]| count)
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take(MAX_WORDS).collect()
}

/// `p q 1 2` may be an edge with two values, so the next row must fit as well.
pub fn recognises(top: &Top) -> bool {
    let mut rows = top.lines().filter(|line| !line.starts_with('c'));
    let first = words(rows.next().unwrap_or(""));
    let ["p", name, .., second_last, last] = first[..] else {
        return false;
    };
    if look_up(&OTHER_PROBLEMS, name).is_some() {
        return is_number(last);
    }
    let next = words(rows.next().unwrap_or(""));
    if look_up(&PROBLEMS, name).is_some() {
        let is_like_first = next.len() == first.len() && !is_number(next[1]);
        return count(first[2]).is_some() && count(first[3]).is_some() && !is_like_first;
    }
    let has_counts = count(second_last).is_some() && count(last).is_some();
    let has_numbered_row = match next[..] {
        ["e" | "a" | "n", node, _, ..] | [node, _, ..] => count(node).is_some(),
        _ => false,
    };
    let is_word = name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_word && has_counts && has_numbered_row && (next.len() != first.len() || next[0].len() == 1)
}

impl Problem {
    fn parse(rows: &Rows, words: &[&str]) -> Result<Self> {
        let ["p", name, ref sizes @ ..] = *words else {
            let cause = "a DIMACS file starts with a line such as `p edge NODES EDGES`";
            return Err(rows.error(cause).advise("add that line"));
        };
        if let Some(what) = look_up(&OTHER_PROBLEMS, name) {
            let cause = format!("this DIMACS file (`p {name}`) holds {what}, not a graph");
            let remedy = "give a file with two nodes in each row, such as a `p edge` or `p sp` one";
            return Err(rows.error(cause).advise(remedy));
        }
        let Some(kind) = look_up(&PROBLEMS, name) else {
            let cause = format!("the DIMACS problem `{}` is unknown", excerpt(name));
            let remedy = "if each row is an edge, change the line to `p edge NODES EDGES`";
            return Err(rows.error(cause).advise(remedy));
        };
        let sizes: Vec<usize> = sizes.iter().map_while(|word| count(word)).collect();
        let [nodes, edges] = match (kind, &sizes[..]) {
            (Kind::TwoSided, &[left, right, edges, ..]) => [left.saturating_add(right), edges],
            (_, &[nodes, edges, ..]) => [nodes, edges],
            _ => {
                let cause = "the `p` line lacks the counts of nodes and edges";
                return Err(rows.error(cause).advise("add them"));
            }
        };
        Ok(Self {
            line: rows.line,
            kind,
            nodes,
            edges,
        })
    }

    fn node(&self, rows: &Rows, word: &str) -> Result<u32> {
        let node = word.parse::<u32>().ok();
        node.filter(|&node| node as usize <= self.nodes)
            .ok_or_else(|| {
                let cause = format!("`{}` is no node from 1 to {}", excerpt(word), self.nodes);
                let remedy = format!("mend the row, or the count on line {}", self.line);
                rows.error(cause).advise(remedy)
            })
    }
}

/// The words of the next line that is neither blank nor a comment.
fn next_row<'a>(rows: &mut Rows<'a>, collector: &Collector) -> Result<Option<Vec<&'a str>>> {
    while let Some(line) = rows.next_line()? {
        collector.context.check()?;
        let is_mark = |c: char| c == 'c' || (c != 'p' && rows.comment_marks.contains(c));
        if line.trim_start().starts_with(|c| !is_mark(c)) {
            return Ok(Some(words(line)));
        }
    }
    Ok(None)
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<()> {
    let Some(first) = next_row(&mut rows, collector)? else {
        return Ok(());
    };
    let problem = Problem::parse(&rows, &first)?;
    let context = collector.context;
    check_declared(problem.line, problem.nodes, problem.edges, context)?;

    let mut edges = Vec::new();
    let mut weight_place = None;
    let mut widest = 0;
    while let Some(row) = next_row(&mut rows, collector)? {
        let is_tagged = matches!(row[0], "e" | "a");
        let values = &row[usize::from(is_tagged)..];
        let is_order = problem.kind == Kind::TwoSided && row.len() == 1;
        if is_order || NODE_ROWS.contains(&row[0]) {
            continue;
        }
        if !is_tagged && !is_number(row[0]) {
            return Err(stray_row(&rows, row[0]));
        }
        let [u, v, ..] = *values else {
            return Err(rows.lacks_label());
        };
        let ends = [problem.node(&rows, u)?, problem.node(&rows, v)?];
        let place = match weight_place {
            Some(place) => place,
            None => *weight_place.insert(find_weight(&problem, is_tagged, collector)?),
        };
        let [u, v] = ends.map(|node| node.to_string());
        collector.add(rows.line, [&u, &v], values.get(place).copied())?;
        edges.push(ends);
        widest = widest.max(values.len());
    }

    check_numbering(&problem, &edges)?;
    check_edge_count(&problem, edges, collector)?;
    let used = 2 + usize::from(collector.options.needs_weights());
    collector.ignored_columns(widest.saturating_sub(used), Ignored::MayHoldWeights);
    collector.declare_nodes([problem.nodes; 2]);
    Ok(())
}

fn stray_row(rows: &Rows, tag: &str) -> Error {
    if tag == "p" {
        let cause = "a second `p` line starts another graph";
        return rows.error(cause).advise("put each in a file of its own");
    }
    let cause = format!("`{}` is no row of a DIMACS graph", excerpt(rows.text));
    rows.error(cause)
        .advise("mend it, or start it with `c` if it is a comment")
}

/// The weight's place among the values that follow a row's tag.
fn find_weight(problem: &Problem, is_tagged: bool, collector: &mut Collector) -> Result<usize> {
    let first = usize::from(is_tagged);
    if let Some(column) = told_weight(collector.options, [first, first + 1], by_number)? {
        let tag = || Error::input("column 1 holds the row's letter").advise("name another");
        return column.checked_sub(first).ok_or_else(tag);
    }
    if problem.kind != Kind::MinimumCost {
        return Ok(2);
    }
    if collector.options.needs_weights() {
        collector.remark("weights from the capacities");
    }
    Ok(3)
}

/// Some writers number the nodes from 0, and then none may be n.
fn check_numbering(problem: &Problem, edges: &[[u32; 2]]) -> Result<()> {
    let Problem { line, nodes, .. } = *problem;
    let ends = edges.as_flattened();
    if ends.contains(&0) && ends.contains(&(nodes as u32)) {
        refuse!(
            "line {line}: {nodes} nodes declared, but the rows use both 0 and {nodes}";
            "correct the count"
        );
    }
    Ok(())
}

/// Files list an undirected edge once or twice, and count it once or twice. The rows must bear
/// out a count that is not their own, as a file may also be cut in half.
fn check_edge_count(
    problem: &Problem,
    mut edges: Vec<[u32; 2]>,
    collector: &mut Collector,
) -> Result<()> {
    let found = edges.len();
    if found == problem.edges {
        return Ok(());
    }
    let mut is_used = vec![false; problem.nodes + 1];
    for ends in &mut edges {
        ends.sort_unstable();
        is_used[ends[0] as usize] = true;
        is_used[ends[1] as usize] = true;
    }
    edges.sort_unstable();
    edges.dedup();
    if found == 2 * problem.edges && edges.len() == problem.edges {
        return Ok(());
    }
    let uses_every_node = is_used.iter().filter(|&&used| used).count() == problem.nodes;
    let counts_twice = 2 * found == problem.edges && edges.len() == found;
    if problem.kind == Kind::Colouring && counts_twice && uses_every_node {
        let Problem { line, edges, .. } = *problem;
        collector.remark(format!(
            "line {line} declares {edges} edges, taken to count each twice"
        ));
        return Ok(());
    }
    check_count(problem.line, "edges", problem.edges, found)
}
