//! Rows of unequal length, and the layouts that would explain them.

use foldhash::HashSet;

use super::table::Table;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::options::ReadKey;
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};
use crate::graph::labels::is_integer;
use crate::support::text::counted;

pub const QUOTE_LABELS: &str =
    "quote the labels that hold the delimiter, or save the file with tabs";

/// Holds each row's length against the first one's.
pub struct Lengths {
    first_line: usize,
    first: usize,
    /// The first row may be the longer one, so its fields are judged too.
    first_may_be_longer: bool,
}

impl Lengths {
    pub fn new(line: usize, first: &Fields, margin: usize) -> Self {
        Self {
            first_line: line,
            first: first.len(),
            first_may_be_longer: may_be_longer(first, margin),
        }
    }

    /// Rows of unequal length may be adjacency lists, or have labels that hold the delimiter.
    #[inline]
    pub fn check(&self, table: &Table, rows: &Rows, fields: &Fields) -> Result<(), Doubt> {
        if fields.len() == self.first {
            return Ok(());
        }
        let is_sound = if !table.header.is_empty() && rows.delimiter != BLANKS {
            fields.len() <= table.header.len()
        } else if fields.len() > self.first {
            may_be_longer(fields, table.margin)
        } else {
            self.first_may_be_longer
        };
        if is_sound || fields.len() < table.margin + 2 {
            return Ok(());
        }
        let found = counted(fields.len(), "field");
        let cause = format!("{found} where line {} has {}", self.first_line, self.first);
        let error = rows.error(cause).advise(QUOTE_LABELS);
        let cures = other_layouts(table)
            .into_iter()
            .chain(ignoring_extras(table));
        Err(Doubt::from(error)
            .with(cures)
            .showing(table.sample.shown(&table.header)))
    }
}

/// A row with one field is broken, or a node without neighbours in another format.
pub fn lone_label(table: &Table, rows: &Rows) -> Doubt {
    let mut cures = other_layouts(table);
    let is_pair_or_lone = |row: &Fields| row.len() <= table.margin + 2;
    let lone_rows = table
        .sample
        .rows
        .iter()
        .filter(|row| row.len() < table.margin + 2);
    // One such row is more likely a slip, or where the file was cut.
    if table.sample.all(is_pair_or_lone)
        && (2..table.sample.rows.len() / 2 + 1).contains(&lone_rows.count())
    {
        let condition = "if a label on its own is an isolated node";
        cures.push(as_adjacency_lists(table).when(condition));
    }
    Doubt::from(rows.lacks_label()).with(cures)
}

/// Whether what follows the ends is plainly data: attributes, or a fraction or word after numbers.
fn may_be_longer(row: &Fields, margin: usize) -> bool {
    let row = &row[margin.min(row.len())..];
    let has_attributes = row.get(2).is_some_and(|field| field.starts_with('{'));
    let has_number_labels = row.iter().take(2).all(|label| is_number(label));
    has_attributes || (has_number_labels && !row.iter().all(|field| is_integer(field)))
}

/// The formats whose rows differ in length, as far as the first rows bear them out.
fn other_layouts(table: &Table) -> Vec<Cure> {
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
    cures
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
    let rows = || {
        table
            .sample
            .rows
            .iter()
            .map(|row| &row[table.margin.min(row.len() - 1)..])
    };
    let heads: HashSet<&str> = rows().map(|row| row[0].as_ref()).collect();
    let mut mentions = 0;
    let mut known = 0;
    let mut is_list = rows().any(|row| row.len() > first + 1);
    for row in rows() {
        let neighbours = row.iter().skip(first).filter(|field| !field.is_empty());
        let mut seen = HashSet::default();
        for neighbour in neighbours {
            is_list &=
                seen.insert(neighbour) && *neighbour != row[0] && !neighbour.starts_with('{');
            mentions += 1;
            known += usize::from(heads.contains(neighbour.as_ref()));
        }
        is_list &= row
            .iter()
            .take(first)
            .skip(1)
            .all(|kind| !heads.contains(kind.as_ref()));
    }
    let has_row_each = first > 1 || heads.len() == table.sample.rows.len();
    // The top of a long file has not yet given most nodes their row.
    let draws_on_heads = 2 * known >= mentions || (!table.sample.is_whole && known > 0);
    is_list && has_row_each && draws_on_heads
}

/// Leaving the extra fields unread is sound only if they can be neither nodes nor parts of labels.
fn ignoring_extras(table: &Table) -> Option<Cure> {
    let rows = &table.sample.rows;
    let margin = table.margin;
    let extras = || rows.iter().flat_map(|row| row.iter().skip(margin + 2));
    let heads: HashSet<_> = rows.iter().filter_map(|row| row.get(margin)).collect();
    let may_be_lists = heads.len() == rows.len();
    let has_number_labels = rows.iter().all(|row| table.sample.starts_with_numbers(row));
    let are_weights =
        extras().all(|field| is_number(field)) && !extras().all(|field| is_integer(field));
    let is_sound = are_weights || (has_number_labels && !may_be_lists && table.header.is_empty());
    let columns = format!("{},{}", margin + 1, margin + 2);
    is_sound.then(|| {
        Cure::new(
            "if only the first two fields are nodes",
            ReadKey::Columns,
            columns,
        )
    })
}
