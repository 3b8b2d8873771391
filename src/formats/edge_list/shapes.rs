//! Files that split into rows, but whose rows are not edges.

use foldhash::HashSet;

use super::lengths::{QUOTE_LABELS, as_adjacency_lists, lists_neighbours};
use super::pair::Pair;
use crate::formats::advice::Doubt;
use crate::formats::labels::{is_cut_in_brackets, whole_number};
use crate::formats::rows::BLANKS;
use crate::formats::table::{Kind, Sample, Table, counts_from, is_number, names};

const AS_ADJACENCY_LIST: &str =
    "put only the delimiter between the nodes, and name the file with `.adjlist`";

/// Refuses rows whose fields are parted in a way that no delimiter describes.
pub fn check_fields(table: &Table) -> Result<(), Doubt> {
    let data = &table.data;
    // MovieLens's `1::8::3`.
    let line = data.start.rest.lines().next().unwrap_or("");
    let (cause, remedy) = if data.all(|row| row.len() > 1 && is_cut_in_brackets(row.field(0))) {
        let cause = "the labels seem to hold the delimiter inside brackets";
        (cause, QUOTE_LABELS)
    } else if has_colons(data) {
        let cause = "each row is a node, a colon and that node's neighbours";
        (cause, AS_ADJACENCY_LIST)
    } else if line.contains("::") && line.split("::").all(is_number) {
        ("the fields are parted by `::`", "replace each by a comma")
    } else {
        return Ok(());
    };
    Err(table.refusal(cause, remedy))
}

/// Rows such as `1: 2 3`, in which the colon would make two nodes of one.
fn has_colons(data: &Sample) -> bool {
    let heads = data.column(0).map(|field| {
        let (head, rest) = field.split_once(':')?;
        (rest.is_empty() || rest.starts_with(' ')).then_some(head)
    });
    let heads: HashSet<&str> = heads.collect::<Option<_>>().unwrap_or_default();
    let mut later = data.fields_from(1);
    !heads.is_empty() && later.any(|field| heads.contains(field.trim_matches(['[', ']', ','])))
}

/// Rows such as `a,"b, c, d"`, whose lists would each become one node.
pub fn refuse_listed_neighbours(table: &Table) -> Result<(), Doubt> {
    let data = &table.data;
    let heads = data.heads();
    let is_list = |cell: &&str| {
        let items = cell.split([',', ';', '|']);
        let items = items.map(|item| item.trim_matches([' ', '[', ']', '\'']));
        !is_number(cell)
            && !heads.contains(cell)
            && items.filter(|item| heads.contains(item)).count() > 1
    };
    if heads.len() == data.rows.len() && data.column(data.margin + 1).filter(is_list).count() > 1 {
        let cause = "each row is a node and, in one field, a list of its neighbours";
        return Err(table.refusal(cause, AS_ADJACENCY_LIST));
    }
    Ok(())
}

/// Refuses the tables of three columns or more that hold a graph, but not an edge in each row.
pub fn check_columns(table: &Table) -> Result<(), Doubt> {
    let doubt = two_rows(table)
        .or_else(|| split_labels(table))
        .or_else(|| equal_lists(table))
        .or_else(|| joined_ends(table))
        .or_else(|| misplaced_labels(table));
    doubt.map_or(Ok(()), |doubt| Err(table.doubt(doubt)))
}

/// PyTorch Geometric's `edge_index`: a row of sources, a row of targets, and perhaps weights.
fn two_rows(table: &Table) -> Option<Doubt> {
    /// Narrower than this, two rows are more likely two edges unless they share their values.
    const TELLING_WIDTH: usize = 6;
    let rows = &table.data.rows;
    let rows = &rows[usize::from(rows.len() > 2 && counts_from(0, rows[0].from(0)))..];
    let ([sources, targets] | [sources, targets, _]) = rows else {
        return None;
    };
    let width = sources.len();
    let has_names = table.header.iter().skip(1).any(|name| !is_number(name));
    if has_names || width < 4 || width != targets.len() {
        return None;
    }
    // The first field of each may name the row.
    let [sources, targets] = [sources.from(1), targets.from(1)];
    let mut cells = sources.clone().chain(targets.clone());
    let are_labels = cells.clone().all(|cell| whole_number(cell).is_some())
        || !cells.any(|cell| is_number(cell) || cell.contains(['{', '}']));
    let pairs = sources.clone().zip(targets.clone());
    let loops = pairs.filter(|(u, v)| u == v).count();
    let is_narrow = width < TELLING_WIDTH;
    let shares = || sources.clone().any(|u| targets.clone().any(|v| u == v));
    let is_array =
        are_labels && 4 * loops < width - 1 && (!is_narrow || (rows.len() == 2 && shares()));
    let cause = "this looks like a 2×E array, with a row of sources and a row of targets";
    let doubt = Doubt::new(cause, "transpose it, so that each row is an edge");
    let as_edges = table
        .proposal([0, 1])
        .when("if so, transpose it; if each row is an edge");
    is_array.then(|| doubt.with(is_narrow.then_some(as_edges)))
}

/// Between blanks, three words may be `A binds B`, and they may be `New York Boston`.
fn split_labels(table: &Table) -> Option<Doubt> {
    let kind = |index: usize| table.columns.get(index).map(|column| column.kind);
    let is_words = |column: usize| kind(column) == Some(Kind::Words);
    let is_bare = table.data.delimiter() == BLANKS && table.header.is_empty();
    if !is_bare || !is_words(0) || !is_words(2) {
        return None;
    }
    let cause = "these rows have three words or more, so the labels may hold spaces";
    let doubt = Doubt::new(cause, "quote them, or save the file with tabs or commas");
    let pairs = [[0, 2], [0, 1], [1, 2]].map(|ends| Pair::of(table, ends));
    if kind(1) == kind(3) && (is_words(1) || pairs[0].shares) {
        return Some(doubt);
    }
    let cure = match *Vec::from_iter(pairs.iter().filter(|pair| pair.shares)) {
        [only] if only.is_convincing() || only.loops == 0 => Some(table.proposal(only.columns)),
        _ => lists_neighbours(table, 1).then(|| as_adjacency_lists(table)),
    };
    is_words(1).then(|| doubt.with(cure))
}

/// Each node with as many neighbours as any other, as in a table of nearest neighbours.
fn equal_lists(table: &Table) -> Option<Doubt> {
    /// Numbers must cover the first column this well, lest row numbers and ends pass for lists.
    const MIN_OVERLAP: f64 = 0.6;
    if names::surely_names_ends(&table.header) || !lists_neighbours(table, 1) {
        return None;
    }
    let first = table.data.margin;
    let name = table.name(first);
    let is_index = table.has_header_row && (name.is_empty() || names::is_row_id(name));
    let draws_on_first = |column: usize| {
        let pair = Pair::of(table, [first, column]);
        let is_closed = pair.rows > 4 && pair.nodes == pair.rows && pair.overlap >= MIN_OVERLAP;
        match table.columns[first].kind {
            Kind::Words => pair.shares,
            _ => is_closed && !is_index,
        }
    };
    let cause = "three columns or more draw on the same nodes";
    let doubt = Doubt::new(cause, "save the graph with one edge in each row");
    let past_counter = table.proposal([first + 1, first + 2]);
    let doubt = doubt.with([as_adjacency_lists(table)]);
    let doubt = doubt.with(table.columns[first].counts_rows.then_some(past_counter));
    (draws_on_first(first + 1) && draws_on_first(first + 2)).then_some(doubt)
}

/// Cytoscape's edge table has both ends in one column, as `A (binds) B`.
fn joined_ends(table: &Table) -> Option<Doubt> {
    let is_joined = |field: &str| {
        field
            .find(" (")
            .is_some_and(|at| field[at..].contains(") "))
    };
    let is_name = |column: usize| names::plain(table.name(column)).ends_with("name");
    let holds_both = |&column: &usize| is_name(column) && table.data.column(column).all(is_joined);
    let title = table.title((0..table.header.len()).find(holds_both)?);
    let cause = format!("this is Cytoscape's edge table, with both ends in `{title}`");
    let doubt = Doubt::new(cause, "export the network itself, as SIF or GraphML");
    (!names::surely_names_ends(&table.header)).then_some(doubt)
}

/// A matrix whose rows have their labels in another column than the first.
fn misplaced_labels(table: &Table) -> Option<Doubt> {
    let names: HashSet<&str> = table.skipped.last()?.filled().collect();
    let holds_names = |&column: &usize| {
        let is_words = table.columns[column].kind == Kind::Words && table.columns[column].is_key();
        is_words && table.data.column(column).all(|cell| names.contains(cell))
    };
    let number = 1 + (table.data.margin + 1..table.columns.len()).find(holds_names)?;
    let cause = format!("this looks like a matrix with its labels in column {number}");
    (table.data.rows.len() > 2).then(|| Doubt::new(cause, "make that column the first"))
}
