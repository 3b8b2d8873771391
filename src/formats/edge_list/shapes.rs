//! Files that split into rows, but whose rows are not edges.

use foldhash::HashSet;

use super::evidence::{Evidence, Kind, Pair, Standing};
use super::header::counts_from_zero;
use super::lengths::{QUOTE_LABELS, as_adjacency_lists, lists_neighbours};
use super::table::Table;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::labels::whole_number;
use crate::formats::names;
use crate::formats::options::ReadKey;
use crate::formats::rows::{BLANKS, is_number};

/// A label such as NetworkX's `(0, 1)` that has been cut at its comma or its space.
pub fn refuse_split_brackets(table: &Table) -> Result<(), Doubt> {
    let is_open = |label: &str| label.starts_with(['(', '[']) && !label.contains([')', ']']);
    if table.sample.all(|row| row.len() > 1 && is_open(&row[0])) {
        let cause = "the labels seem to hold the delimiter inside brackets";
        return Err(table.doubt(Doubt::new(cause, QUOTE_LABELS)));
    }
    Ok(())
}

/// Rows such as `1: 2 3`, in which the colon would make two nodes of one.
pub fn refuse_colons(table: &Table) -> Result<(), Doubt> {
    let rows = &table.sample.rows;
    let heads = rows.iter().map(|row| {
        let (head, rest) = row[0].split_once(':')?;
        (rest.is_empty() || rest.starts_with(' ')).then_some(head)
    });
    let Some(heads) = heads.collect::<Option<HashSet<&str>>>() else {
        return Ok(());
    };
    let mut later = rows.iter().flat_map(|row| &row[1..]);
    if later.any(|field| heads.contains(field.trim_matches(['[', ']', ',']))) {
        let cause = "each row is a node, a colon and that node's neighbours";
        let remedy = "remove the colons and any brackets, and name the file with `.adjlist`";
        return Err(table.doubt(Doubt::new(cause, remedy)));
    }
    Ok(())
}

/// MovieLens's `1::8::3`.
pub fn refuse_double_colons(table: &Table) -> Result<(), Doubt> {
    let line = table.rows.rest.lines().next().unwrap_or("");
    if line.contains("::") && line.split("::").all(is_number) {
        let remedy = "replace each `::` by a comma";
        return Err(table.doubt(Doubt::new("the fields are parted by `::`", remedy)));
    }
    Ok(())
}

/// Rows such as `a,"b, c, d"`, whose lists would each become one node.
pub fn refuse_listed_neighbours(table: &Table) -> Result<(), Doubt> {
    let sample = &table.sample;
    let starts = || sample.rows.iter().filter_map(|row| sample.first_two(row));
    let heads: HashSet<&str> = starts().map(|[head, _]| head).collect();
    let is_list = |cell: &str| {
        let items = cell.split([',', ';', '|']);
        let items = items.map(|item| item.trim_matches([' ', '[', ']', '\'']));
        // A decimal comma parts two numbers too.
        let is_decimal = is_number(&cell.replacen(',', ".", 1));
        !is_decimal && !heads.contains(cell) && items.filter(|own| heads.contains(own)).count() > 1
    };
    let lists = starts().filter(|[_, cell]| is_list(cell)).count();
    if lists > 1 && heads.len() == sample.rows.len() {
        let cause = "each row is a node and, in one field, a list of its neighbours";
        let remedy = "give each neighbour a field of its own, and name the file with `.adjlist`";
        return Err(table.doubt(Doubt::new(cause, remedy)));
    }
    Ok(())
}

/// Refuses the tables of three columns or more that hold a graph, but not an edge in each row.
pub fn check(table: &Table, evidence: &Evidence) -> Result<(), Doubt> {
    let checks = [
        two_rows,
        split_labels,
        equal_lists,
        joined_ends,
        misplaced_labels,
    ];
    match checks.iter().find_map(|check| check(table, evidence)) {
        Some(doubt) => Err(table.doubt(doubt)),
        None => Ok(()),
    }
}

/// PyTorch Geometric's `edge_index`: a row of sources, a row of targets, and perhaps weights.
fn two_rows(table: &Table, _: &Evidence) -> Option<Doubt> {
    /// Narrower than this, two rows are more likely two edges unless they share their values.
    const TELLING_WIDTH: usize = 6;
    let mut rows = table.sample.rows.as_slice();
    if rows.len() > 2 && counts_from_zero(&rows[0]) {
        rows = &rows[1..];
    }
    let has_names = table.header.len() > 1 && !table.header[1..].iter().all(|name| is_number(name));
    let ([sources, targets] | [sources, targets, _]) = rows else {
        return None;
    };
    if has_names || sources.len() < 4 || sources.len() != targets.len() {
        return None;
    }
    // The first field of each may name the row.
    let sources = &sources[1..];
    let targets = &targets[1..];
    let cells = || sources.iter().chain(targets);
    let are_labels = cells().all(|cell| is_whole(cell))
        || !cells().any(|cell| is_number(cell) || cell.contains(['{', '}']));
    let loops = sources.iter().zip(targets).filter(|(u, v)| u == v).count();
    let shares = sources.iter().any(|source| targets.contains(source));
    let is_array = are_labels
        && 4 * loops < sources.len()
        && ((shares && rows.len() == 2) || sources.len() + 1 >= TELLING_WIDTH);
    let doubt = Doubt::new(
        "this looks like a 2×E array, with a row of sources and a row of targets",
        "transpose it, so that each row is an edge",
    );
    let as_edges = Cure::new(
        "if so, transpose it; if each row is an edge",
        ReadKey::Columns,
        "1,2",
    );
    let is_narrow = sources.len() + 1 < TELLING_WIDTH;
    is_array.then(|| doubt.with(is_narrow.then_some(as_edges)))
}

fn is_whole(cell: &str) -> bool {
    whole_number(cell).is_some()
}

/// Between blanks, three words may be `A binds B`, and they may be `New York Boston`.
fn split_labels(table: &Table, evidence: &Evidence) -> Option<Doubt> {
    if table.rows.delimiter != BLANKS || !table.header.is_empty() {
        return None;
    }
    let kinds: Vec<Kind> = evidence.columns.iter().map(|column| column.kind).collect();
    let cause = "these rows have three words or more, so the labels may hold spaces";
    let doubt = Doubt::new(cause, "quote them, or save the file with tabs or commas");
    match *kinds {
        [Kind::Words, second, Kind::Words, fourth, ..]
            if second == fourth && (second == Kind::Words || evidence.pair([0, 2]).shares) =>
        {
            Some(doubt)
        }
        [Kind::Words, Kind::Words, Kind::Words, ..] => {
            let pairs = [[0, 2], [0, 1], [1, 2]].map(|columns| evidence.pair(columns));
            let sharing: Vec<_> = pairs.iter().filter(|pair| pair.shares).collect();
            let cure = match *sharing {
                [only] if only.standing >= Standing::Tree || only.loops == 0 => {
                    let [u, v] = only.columns.map(|column| column + 1);
                    let condition = format!("if the nodes are in columns {u} and {v}");
                    Some(Cure::new(condition, ReadKey::Columns, format!("{u},{v}")))
                }
                _ => lists_neighbours(table, 1).then(|| as_adjacency_lists(table)),
            };
            Some(doubt.with(cure))
        }
        _ => None,
    }
}

/// Each node with as many neighbours as any other, as in a table of nearest neighbours.
fn equal_lists(table: &Table, evidence: &Evidence) -> Option<Doubt> {
    /// Numbers must cover the first column this well, lest row numbers and ends pass for lists.
    const MIN_OVERLAP: f64 = 0.6;
    let first = table.margin;
    let name = table.name(first);
    let is_index = table.has_header_row && (name.is_empty() || names::is_row_id(name));
    if names::surely_names_ends(&table.header) || !lists_neighbours(table, 1) {
        return None;
    }
    let pairs = [first + 1, first + 2].map(|column| evidence.pair([first, column]));
    let are_words = evidence.columns[first].kind == Kind::Words;
    let is_closed = |pair: &Pair| pair.nodes == evidence.rows && pair.overlap >= MIN_OVERLAP;
    let are_lists = if are_words {
        pairs.iter().all(|pair| pair.shares)
    } else {
        !is_index && evidence.rows > 4 && pairs.iter().all(is_closed)
    };
    are_lists.then(|| {
        let cause = "three columns or more draw on the same nodes";
        let doubt = Doubt::new(cause, "save the graph with one edge in each row");
        let counter = evidence.columns[first].counts_rows.then(|| {
            let columns = format!("{},{}", first + 2, first + 3);
            Cure::new(
                "if the first column only counts the rows",
                ReadKey::Columns,
                columns,
            )
        });
        doubt.with([as_adjacency_lists(table)]).with(counter)
    })
}

/// Cytoscape's edge table has both ends in one column, as `A (binds) B`.
fn joined_ends(table: &Table, _: &Evidence) -> Option<Doubt> {
    let is_joined = |field: &str| {
        let parts = field
            .split_once(" (")
            .and_then(|(u, rest)| Some((u, rest.split_once(") ")?.1)));
        parts.is_some_and(|(u, v)| !u.is_empty() && !v.is_empty())
    };
    let holds_both = |column: usize| {
        let name = table.name(column).to_lowercase();
        name.ends_with("name")
            && table
                .sample
                .all(|row| row.get(column).is_some_and(|own| is_joined(own)))
    };
    let column = (0..table.header.len()).find(|&column| holds_both(column))?;
    if names::surely_names_ends(&table.header) {
        return None;
    }
    Some(Doubt::new(
        format!(
            "this is Cytoscape's edge table, with both ends in `{}`",
            table.title(column)
        ),
        "export the network itself, as SIF or GraphML",
    ))
}

/// A matrix whose rows have their labels in another column than the first.
fn misplaced_labels(table: &Table, evidence: &Evidence) -> Option<Doubt> {
    let top = &table.skipped.last()?.fields;
    let names: HashSet<&str> = top.iter().map(AsRef::as_ref).collect();
    let holds_names = |&column: &usize| {
        let own = &evidence.columns[column];
        let mut cells = table.sample.rows.iter().map(|row| row.get(column));
        own.kind == Kind::Words
            && own.is_key()
            && cells.all(|cell| cell.is_some_and(|cell| names.contains(cell.as_ref())))
    };
    let column = (table.margin + 1..evidence.columns.len()).find(holds_names)?;
    let cause = format!(
        "this looks like a matrix with its labels in column {}",
        column + 1
    );
    (evidence.rows > 2).then(|| Doubt::new(cause, "make that column the first"))
}
