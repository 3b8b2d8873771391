//! A first row that is unlike the others may be names or counts, and so may a header be an edge.

use crate::formats::advice::{Cure, Doubt};
use crate::formats::collector::Collector;
use crate::formats::options::ReadKey;
use crate::formats::table::doubts::header_or_row;
use crate::formats::table::{Row, Table, counts_from, is_missing, is_number, names};
use crate::graph::builder::Builder;
use crate::graph::labels::{is_integer, plain_number};
use crate::support::message::message;
use crate::support::text::excerpt;

/// Asks about a first row that has another length than all the others, or numbers in other places.
pub fn check_shape(table: &Table) -> Result<(), Doubt> {
    let data = &table.data;
    let [first, below @ ..] = data.rows.as_slice() else {
        return Ok(());
    };
    let is_void = |field: &str| field.is_empty() || is_missing(field);
    let agree = |(a, b): (&str, &str)| is_number(a) == is_number(b) || is_void(a) || is_void(b);
    let is_usual = |row: &Row| {
        let has_length = row.width == below[0].width || row.len() == below[0].len();
        has_length && row.from(0).zip(below[0].from(0)).all(agree)
    };
    let has_remark = first
        .from(0)
        .any(|field| field.starts_with(['{', '#', '%']));
    let is_unlike =
        below.len() > 2 && !has_remark && !is_usual(first) && below.iter().all(is_usual);
    // Words that recur are labels, and pandas's 0, 1, … is asked about as a header.
    let mut start = first.from(data.margin).take(2);
    let is_label = |field: &str| !is_number(field) && data.has_below_top(field);
    if !is_unlike || start.any(is_label) || counts_from(0, first.from(0)) {
        return Ok(());
    }
    let cause = format!("`{}` is unlike the rows below it", first.shown());
    let may_be_edge = !first.fields.contains(&below.len().to_string().into());
    Err(table.doubt(counts_or_edge(cause, first, may_be_edge)))
}

fn counts_or_edge(cause: String, row: &Row, may_be_edge: bool) -> Doubt {
    Doubt::new(cause, "remove it if it is no edge")
        .with([Cure::metis()])
        .cure("if it is no edge", ReadKey::SkipRows, row.line)
        .with(may_be_edge.then(|| Cure::new("if it is one", ReadKey::Header, "no")))
}

/// A row that was passed over as a header or a title must not name a node.
pub fn check_skipped(table: &Table, ends: [usize; 2], builder: &Builder) -> Result<(), Doubt> {
    for row in &table.skipped {
        let labels = ends.map(|column| row.field(column));
        if let Some(label) = labels.into_iter().find(|label| builder.has_text(label)) {
            let finding = format!(
                "this looks like a header, yet `{}` is a node",
                excerpt(label)
            );
            return Err(header_or_row(row.line, finding));
        }
    }
    Ok(())
}

/// Once all rows are read, asks whether the first of a table without a header is an edge.
pub fn check_edge(table: &Table, ends: [usize; 2], collector: &mut Collector) -> Result<(), Doubt> {
    let Some(row) = table.data.rows.first() else {
        return Ok(());
    };
    let builder = &collector.builder;
    let is_loop = row.field(ends[0]) == row.field(ends[1]) && !collector.sides_apart;
    let first_edge = builder.rows().first().filter(|_| !is_loop);
    let stands_apart = || first_edge.is_some_and(|edge| builder.is_lone_row(edge));
    let is_numbering = counts_from(0, row.from(0));
    let may_be_header = if is_numbering {
        let has_words = || builder.texts().any(|text| !is_number(text));
        let next_label = first_edge.map(|[u, v]| u.max(v) + 1);
        let has_gap =
            || collector.rows > 2 && !builder.tokens().any(|token| Some(token) == next_label);
        is_unlike_edge(table, ends) || (stands_apart() && (has_words() || has_gap()))
    } else {
        // `u v` is as likely an edge as a header. `source target` is not.
        let has_names = names::usual_ends(&row.fields).is_some_and(|[u, _]| row.field(u).len() > 1);
        // The last line that the user had us skip may have been the header.
        let above = Row::of(table.data.start.text, &table.data.start);
        let follows_header = table.skipped.is_empty() && above.len() == row.len();
        let are_words = !row.from(0).any(is_number);
        // A wide row on its own may be a header without data.
        let is_telling = collector.rows > 2 || (collector.rows == 1 && row.len() > 2);
        has_names || (are_words && is_telling && !follows_header && stands_apart())
    };
    let shown = format!("`{}`", row.shown());
    if may_be_header {
        return Err(header_or_row(
            row.line,
            shown + " could be a header or an edge",
        ));
    }
    // A loop's mention comes last, and does no harm.
    let last_label = || builder.tokens().skip(2 * usize::from(!is_loop)).max();
    if collector.options.skip_rows.is_none() && may_be_counts(row, collector.rows, last_label) {
        let cause = format!("{shown} could be an edge or the counts of nodes and edges");
        return Err(table.doubt(counts_or_edge(cause, row, true)));
    }
    if row.line == 1 && is_numbering {
        let remark = format!("line 1, {shown}, read as an edge (if it is pandas's header, give ");
        collector.remark(message![remark, ReadKey::Header.is("yes"), ")"]);
    }
    Ok(())
}

/// Beyond `0 1 2`, with a weight of 0, or above a column of fractions, `0 1 …` is hardly an edge.
fn is_unlike_edge(table: &Table, ends: [usize; 2]) -> bool {
    let is_fraction = |field: &str| is_number(field) && !is_integer(field);
    let heads_fractions = |column: usize| table.data.column(column).skip(1).all(is_fraction);
    let has_fractions = table.data.rows.len() > 5 && (0..table.width()).any(heads_fractions);
    has_fractions || ((table.width() > 3 || ends != [0, 1]) && table.may_number_columns())
}

/// `n m`, or a matrix's `n n m`, where m counts the rows below once or twice, and n is the last
/// label or the next. If m is no label, n may be larger and more may follow.
fn may_be_counts(row: &Row, rows: usize, last_label: impl Fn() -> Option<u64>) -> bool {
    let numbers = Vec::from_iter(row.from(0).map_while(plain_number));
    let (nodes, edges, is_bare) = match *numbers {
        [nodes, columns, .., edges] if nodes == columns => (nodes, edges, true),
        [nodes, edges, ..] => (nodes, edges, row.len() == 2),
        _ => return false,
    };
    let fits = |last: u64| nodes >= last && (edges > last + 1 || (is_bare && nodes <= last + 1));
    edges > 2
        && [edges, edges.saturating_mul(2)].contains(&(rows as u64 - 1))
        && last_label().is_some_and(fits)
}
