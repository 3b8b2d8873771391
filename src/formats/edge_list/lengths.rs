//! Rows of unequal length, and the layouts that would explain them.

use foldhash::HashSet;

use super::columns::proposal;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::options::ReadKey;
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};
use crate::formats::table::{Row, Table, names};
use crate::graph::labels::is_integer;
use crate::support::error::Error;
use crate::support::message::message;
use crate::support::text::counted;

pub const QUOTE_LABELS: &str =
    "quote the labels that hold the delimiter, or save the file with tabs";

/// Holds the row last read against the first one.
#[inline]
pub fn check(table: &Table, rows: &Rows, fields: &Fields) -> Result<(), Doubt> {
    if fits(table, fields) {
        return Ok(());
    }
    Err(misfit(table, rows, fields.len()))
}

/// A row may stop short of the header, or go on with what is plainly data.
#[inline]
fn fits(table: &Table, fields: &Fields) -> bool {
    let margin = table.data.margin;
    let Some(first) = table
        .data
        .rows
        .first()
        .filter(|_| fields.len() >= margin + 2)
    else {
        return false;
    };
    if fields.len() == first.len() {
        return true;
    }
    if !table.header.is_empty() && table.data.delimiter() != BLANKS {
        return fields.len() <= table.header.len();
    }
    let longer = if fields.len() > first.len() {
        fields
    } else {
        &first.fields
    };
    let longer = &longer[margin..];
    let has_attributes = longer.get(2).is_some_and(|field| field.starts_with('{'));
    let has_number_labels = longer.iter().take(2).all(|label| is_number(label));
    has_attributes || (has_number_labels && !longer.iter().all(|field| is_integer(field)))
}

fn misfit(table: &Table, rows: &Rows, length: usize) -> Doubt {
    let data = &table.data;
    let mut cures = vec![Cure::metis()];
    if lists_neighbours(table, 1) {
        cures.push(as_adjacency_lists(table));
    } else if lists_neighbours(table, 2) {
        cures.push(Cure::new(
            "if the second field is the kind of link",
            ReadKey::Format,
            "sif",
        ));
    }
    if let Some(first) = data.rows.first().filter(|_| length >= data.margin + 2) {
        let found = counted(length, "field");
        let error = rows.error(format!(
            "{found} where line {} has {}",
            first.line,
            first.len()
        ));
        let doubt = Doubt::from(error.advise(QUOTE_LABELS)).with(cures);
        return doubt
            .with(ignoring_extras(table))
            .showing(data.shown(&table.header));
    }
    // One lone label is more likely a slip, or where the file was cut.
    let lone_rows = data
        .rows
        .iter()
        .filter(|row| data.first_two(row).is_none())
        .count();
    if data.widest() <= data.margin + 2 && (2..=data.rows.len() / 2).contains(&lone_rows) {
        cures.push(as_adjacency_lists(table).when("if a label on its own is an isolated node"));
    }
    Doubt::from(rows.lacks_label()).with(cures)
}

/// What to say in place of a row's fault, if so many rows are at fault that this is no table.
pub fn no_table(table: &Table) -> Option<Error> {
    let rows = &table.data.rows;
    let misfits = rows.iter().filter(|row| !fits(table, &row.fields)).count();
    let is_cut = !table.data.is_whole && rows.len() < 4;
    let has_names = names::surely_names_ends(&table.header);
    if has_names || is_cut || (misfits < 2 && misfits < rows.len()) || 5 * misfits < rows.len() {
        return None;
    }
    let cause = "the file matches no format that is read, as its lines do not split into like rows";
    Some(Error::input(cause).advise(message![
        "export the graph as GraphML or as a list of edges; if it is such a list, quote the labels \
         that hold the delimiter, or name that with ",
        ReadKey::Delimiter
    ]))
}

pub fn as_adjacency_lists(table: &Table) -> Cure {
    let condition = "if each row is a node and its neighbours";
    let cure = Cure::new(condition, ReadKey::Format, "adjacency-list");
    match table.skipped.last() {
        Some(header) => cure.and(ReadKey::SkipRows, header.line),
        None => cure,
    }
}

/// Whether each row is a node and, from column `first` on, other nodes of the same set.
pub fn lists_neighbours(table: &Table, first: usize) -> bool {
    let data = &table.data;
    let heads = data.heads();
    let is_list = |row: &Row| {
        let mut seen = HashSet::from_iter([row.field(data.margin)]);
        let mut kinds = row.from(data.margin).take(first).skip(1);
        let mut neighbours = row.from(data.margin + first).filter(|own| !own.is_empty());
        !kinds.any(|kind| heads.contains(kind))
            && neighbours.all(|own| seen.insert(own) && !own.starts_with('{'))
    };
    let mentions = data
        .rows
        .iter()
        .flat_map(|row| row.from(data.margin + first));
    let mentions = mentions.filter(|own| !own.is_empty());
    let known = mentions.clone().filter(|own| heads.contains(own)).count();
    // The top of a long file has not yet given most nodes their row.
    let draws_on_heads = 2 * known >= mentions.count() || (!data.is_whole && known > 0);
    let has_row_each = first > 1 || heads.len() == data.rows.len();
    data.widest() > data.margin + first + 1 && data.all(is_list) && has_row_each && draws_on_heads
}

/// Leaving the extra fields unread is sound only if they can be neither nodes nor parts of labels.
fn ignoring_extras(table: &Table) -> Option<Cure> {
    let data = &table.data;
    let extras = || data.rows.iter().flat_map(|row| row.from(data.margin + 2));
    let are_weights = extras().all(is_number) && !extras().all(is_integer);
    let may_be_lists = data.heads().len() == data.rows.len();
    let has_number_labels = data.all(|row| data.starts_with_numbers(row));
    let is_sound = are_weights || (has_number_labels && !may_be_lists && table.header.is_empty());
    let ends = [data.margin, data.margin + 1];
    is_sound.then(|| proposal(table, ends, "if only the first two fields are nodes"))
}
