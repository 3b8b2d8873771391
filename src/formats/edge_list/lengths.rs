//! Rows of unequal length, and the layouts that would explain them.

use foldhash::{HashMap, HashSet};

use crate::formats::advice::{Cure, Doubt};
use crate::formats::options::{ReadKey, ReadOptions};
use crate::formats::rows::{BLANKS, Fields, Rows};
use crate::formats::table::{Row, Table, is_number, names};
use crate::graph::labels::is_integer;
use crate::support::error::Error;
use crate::support::message::message;
use crate::support::text::counted;

pub const QUOTE_LABELS: &str =
    "quote the labels that hold the delimiter, or save the file with tabs";

/// Whether a file is a table at all is judged from this many lines.
const JUDGED_LINES: usize = 200;

/// Between blanks, a line of more words than this is a sentence, not two labels.
const MAX_WORDS: usize = 4;

/// Beside the first row, another may stop short of the header or go on with what is plainly data.
#[inline]
pub fn fits(table: &Table, fields: &Fields) -> bool {
    let Table { header, data, .. } = table;
    let first = data.rows.first().map_or(fields, |row| &row.fields);
    if fields.len() == first.len() || fields.len() < data.margin + 2 {
        return fields.len() >= data.margin + 2;
    }
    if !header.is_empty() && data.delimiter() != BLANKS {
        return fields.len() <= header.len();
    }
    let longer = &std::cmp::max_by_key(first, fields, |row| row.len())[data.margin..];
    let has_attributes = longer.get(2).is_some_and(|field| field.starts_with('{'));
    let has_number_labels = longer.iter().take(2).all(|label| is_number(label));
    has_attributes || (has_number_labels && !longer.iter().all(|field| is_integer(field)))
}

/// Refuses the first row that does not fit. If many do not, and no option helps, the fault is not
/// that row's: the file is no table.
pub fn check_first_rows(table: &Table, options: &ReadOptions) -> Result<(), Doubt> {
    let rows = table.data.rows.len();
    let checked = table.for_each_row(rows + 1, |rows, fields| match fits(table, fields) {
        true => Ok(()),
        false => Err(misfit(table, rows, fields.len())),
    });
    let Err(doubt) = checked else {
        return Ok(());
    };
    // Each line is split on its own, so that an open quote does not end the count.
    let start = &table.data.start;
    let lines = start.rest.lines().take(JUDGED_LINES);
    let lines = lines.filter(|line| !line.trim().is_empty() && !start.is_marked(line));
    let lines = Vec::from_iter(lines.map(|line| Row::of(line, start)));
    let all = lines.len();
    let misfits = lines.iter().filter(|line| !fits(table, &line.fields));
    // The first row may itself be the odd one.
    let misfits = misfits.count().min(all - most_of_one_length(&lines));
    let words = |line: &Row| line.filled().filter(|field| !is_number(field)).count();
    let sentences = lines.iter().filter(|line| words(line) > MAX_WORDS).count();
    let is_prose = start.delimiter == BLANKS && 2 * sentences > all;
    let are_many = 5 * misfits >= all && (misfits > 1 || is_prose || (all, rows) == (1, 1));
    if !are_many || options.format.is_some() || names::surely_names_ends(&table.header) {
        return Err(doubt);
    }
    let cause = "the file matches no format that is read, and its lines do not split alike";
    let remedy = "export the graph as GraphML or as a list of edges; if it is such a list, quote \
                  the labels that hold the delimiter, or name the delimiter with ";
    Err(doubt.or_if_incurable(Error::input(cause).advise(message![remedy, ReadKey::Delimiter])))
}

/// How many rows have the commonest length that could hold an edge.
fn most_of_one_length(rows: &[Row]) -> usize {
    let mut counts: HashMap<usize, usize> = HashMap::default();
    for row in rows.iter().filter(|row| row.len() > 1) {
        *counts.entry(row.len()).or_default() += 1;
    }
    counts.into_values().max().unwrap_or(0)
}

/// About the row last read, which has this many fields.
pub fn misfit(table: &Table, rows: &Rows, length: usize) -> Doubt {
    let data = &table.data;
    let mut cures = vec![Cure::metis()];
    if lists_neighbours(table, 1) {
        cures.push(as_adjacency_lists(table));
    } else if lists_neighbours(table, 2) {
        let condition = "if the second field is the kind of link";
        cures.push(Cure::new(condition, ReadKey::Format, "sif"));
    }
    if let Some(first) = data.rows.first().filter(|_| length >= data.margin + 2) {
        cures.extend(ignoring_extras(table));
        let found = counted(length, "field");
        let cause = format!("{found} where line {} has {}", first.line, first.len());
        let doubt = Doubt::from(rows.error(cause).advise(QUOTE_LABELS));
        return doubt.with(cures).showing(data.shown(&table.header));
    }
    // One lone label is more likely a slip, or where the file was cut.
    let lone_rows = data.count(|row| data.first_two(row).is_none());
    let is_in_name = |c: char| !c.is_ascii_punctuation() || "_-.'".contains(c);
    let are_names = data
        .column(data.margin)
        .flat_map(str::chars)
        .all(is_in_name);
    let is_narrow = data.widest() <= data.margin + 2;
    let is_count = |row: &&Row| row.len() == 1 && is_integer(row.field(0));
    let counts = Vec::from_iter(data.rows.iter().take_while(is_count));
    if let Some(last) = counts.last().filter(|_| counts.len() == lone_rows) {
        let condition = "if the numbers above the first edge are counts";
        cures.push(Cure::new(condition, ReadKey::SkipRows, last.line));
    } else if is_narrow && are_names && (2..=data.rows.len() / 2).contains(&lone_rows) {
        cures.push(as_adjacency_lists(table).when("if a label on its own is an isolated node"));
    }
    Doubt::from(rows.lacks_label()).with(cures)
}

pub fn as_adjacency_lists(table: &Table) -> Cure {
    let condition = "if each row is a node and its neighbours";
    let cure = Cure::new(condition, ReadKey::Format, "adjacency-list");
    match table.skipped.last() {
        Some(header) => cure.and(ReadKey::SkipRows, header.line),
        None => cure,
    }
}

/// Whether each row is a node and, from its field number `first` on, other nodes of the same set.
pub fn lists_neighbours(table: &Table, first: usize) -> bool {
    let data = &table.data;
    let start = data.margin + first;
    let heads = data.heads();
    let is_list = |row: &Row| {
        let mut seen = HashSet::from_iter([row.field(data.margin)]);
        let mut neighbours = row.from(start).filter(|field| !field.is_empty());
        let has_node_for_kind = first > 1 && heads.contains(row.field(start - 1));
        !has_node_for_kind && neighbours.all(|field| seen.insert(field) && !field.starts_with('{'))
    };
    let mentions = data.fields_from(start).filter(|field| !field.is_empty());
    let known = mentions
        .clone()
        .filter(|field| heads.contains(field))
        .count();
    // The top of a long file has not yet given most nodes their row.
    let draws_on_heads = 2 * known >= mentions.count() || (!data.is_whole && known > 0);
    let has_row_each = first > 1 || heads.len() == data.rows.len();
    data.widest() > start + 1 && data.all(is_list) && has_row_each && draws_on_heads
}

/// Leaving the extra fields unread is sound only if they can be neither nodes nor parts of labels.
fn ignoring_extras(table: &Table) -> Option<Cure> {
    let data = &table.data;
    let extras = || data.fields_from(data.margin + 2);
    // In a row that lacks its first label, the weight stands where the second should.
    let mut seconds = data.column(data.margin + 1);
    let are_aligned = seconds.all(|field| is_number(field) == is_number(data.top(data.margin + 1)));
    let are_weights = are_aligned && extras().all(is_number) && !extras().all(is_integer);
    let may_be_lists = data.heads().len() == data.rows.len();
    let has_number_labels = data.all(|row| data.starts_with_numbers(row));
    let is_sound = are_weights || (has_number_labels && !may_be_lists && table.header.is_empty());
    is_sound.then(|| table.proposal([data.margin, data.margin + 1]))
}
