//! Edge lists and tables: CSV, TSV, SNAP and anything else with an edge in each row.

mod columns;
mod doubts;
mod ends;
mod evidence;
mod fringes;
mod header;
mod lengths;
mod shapes;
mod table;
mod weight;

use super::advice::Doubt;
use super::collector::{Collector, Ignored};
use super::delimiter::Hint;
use super::limits::{check_count, check_declared};
use super::options::ReadOptions;
use super::rows::{Fields, Rows, is_number};
use crate::support::error::Result;
use columns::Columns;
use doubts::FirstRow;
use lengths::Lengths;
use table::Table;

pub fn read(rows: Rows, hint: Option<Hint>, collector: &mut Collector) -> Result<(), Doubt> {
    let options = collector.options;
    let declared = SnapCounts::of(&rows);
    let table = Table::open(rows, hint, options)?;
    if let Some(last) = table.skipped.last() {
        let what = if table.has_header_row {
            "header"
        } else {
            "title"
        };
        collector.remark(format!("{what} skipped, to line {}", last.line));
    }
    if options.delimiter.is_none() {
        shapes::refuse_split_brackets(&table)?;
        shapes::refuse_colons(&table)?;
        shapes::refuse_double_colons(&table)?;
    }
    if options.columns.is_none() {
        shapes::refuse_listed_neighbours(&table)?;
        fringes::refuse_two_header_rows(&table)?;
        // Unequal rows come first, as columns mean nothing among them.
        for_each_row(&table, table.sample.rows.len(), options, |_, _| Ok(()))?;
    }
    let columns = Columns::find(&table, collector)?;
    collector.end_names = columns.ends.map(|column| table.name(column).to_owned());
    fringes::check_below_header(&table, columns.ends)?;
    let Some(read) = read_edges(&table, &columns, collector)? else {
        return Ok(());
    };

    remark_on_columns(&table, &columns, read.widest, collector);
    if options.header.is_none() {
        doubts::check_skipped(&table, columns.ends, &collector.builder)?;
        if !table.has_header_row && declared.is_none() {
            read.first.check(&table, collector)?;
        }
    }
    if options.bipartite.is_none() {
        doubts::check_sides(&table, columns.ends)?;
    }
    if options.labels.is_none() && !collector.sides_apart {
        fringes::check_footer(&table, columns.ends, &read.end, &collector.builder)?;
        doubts::check_labels(&table, columns.ends, collector)?;
    }
    if options.comments.is_none() {
        doubts::check_comments(&read.end, read.first.line, collector)?;
    }
    match declared {
        Some(counts) => Ok(counts.check(collector)?),
        None => Ok(()),
    }
}

/// Visits up to `limit` rows of data, and returns where that ended.
#[inline]
fn for_each_row<'a>(
    table: &Table<'a>,
    limit: usize,
    options: &ReadOptions,
    mut visit: impl FnMut(&Rows<'a>, &Fields<'a>) -> Result<()>,
) -> Result<Rows<'a>, Doubt> {
    let mut rows = table.rows.clone();
    let mut fields = Vec::new();
    let mut lengths = None;
    for _ in 0..limit {
        if !table.next_row(&mut rows, &mut fields)? {
            break;
        }
        // Once the user has named the columns, the rest of a row is of no concern.
        if options.columns.is_none() {
            let first = || Lengths::new(rows.line, &fields, table.margin);
            lengths
                .get_or_insert_with(first)
                .check(table, &rows, &fields)?;
            if fields.len() < table.margin + 2 {
                return Err(lengths::lone_label(table, &rows));
            }
        }
        visit(&rows, &fields)?;
    }
    Ok(rows)
}

/// What reading the rows leaves for the checks.
struct Read<'a> {
    first: FirstRow<'a>,
    widest: usize,
    end: Rows<'a>,
}

/// `None` if there is no row.
fn read_edges<'a>(
    table: &Table<'a>,
    columns: &Columns,
    collector: &mut Collector,
) -> Result<Option<Read<'a>>, Doubt> {
    collector.declare_kept(
        columns
            .kept
            .iter()
            .map(|place| place.kept_name(table))
            .collect(),
    );
    let options = collector.options;
    let mut first = None;
    let mut widest = 0;
    let end = for_each_row(table, usize::MAX, options, |rows, fields| {
        let ends = rows.ends(fields, columns.ends)?;
        let weight = columns
            .weight
            .as_ref()
            .and_then(|place| place.value(fields));
        let tokens = collector.add(rows.line, ends, weight)?;
        if !columns.kept.is_empty() {
            let values = columns
                .kept
                .iter()
                .map(|place| place.value(fields).unwrap_or(""));
            collector.keep(ends, values.map(str::to_owned).collect())?;
        }
        widest = widest.max(fields.len());
        first.get_or_insert_with(|| FirstRow {
            line: rows.line,
            fields: fields.clone(),
            ends: columns.ends,
            tokens,
        });
        Ok(())
    })?;
    Ok(first.map(|first| Read { first, widest, end }))
}

/// Says which columns were taken, wherever there was a choice, and how many were not.
fn remark_on_columns(table: &Table, columns: &Columns, widest: usize, collector: &mut Collector) {
    let width = widest.max(table.header.len()).saturating_sub(table.margin);
    if width > 2 {
        let mut titles = Vec::from(columns.ends.map(|column| table.title(column)));
        titles.extend(columns.weight.as_ref().map(|place| place.title(table)));
        collector.remark(format!("columns {}", titles.join(", ")));
    }
    let used = 2 + usize::from(columns.weight.is_some()) + columns.kept.len();
    let first = &table.sample.rows[0];
    let mut others = first
        .iter()
        .enumerate()
        .filter(|(column, _)| !columns.ends.contains(column));
    let has_numbers = others.any(|(_, field)| is_number(field.trim_end_matches(['}', ','])));
    let among = if has_numbers {
        Ignored::MayHoldWeights
    } else {
        Ignored::NoWeights
    };
    collector.ignored_columns(width.saturating_sub(used), among);
}

/// SNAP's `# Nodes: 5 Edges: 11`.
struct SnapCounts {
    line: usize,
    nodes: usize,
    edges: usize,
}

impl SnapCounts {
    fn of(rows: &Rows) -> Option<Self> {
        rows.leading_comments().find_map(|comment| {
            let words: Vec<&str> = comment.text.split_whitespace().take(5).collect();
            let ["Nodes:", nodes, "Edges:", edges] = *words else {
                return None;
            };
            Some(Self {
                line: comment.line,
                nodes: nodes.parse().ok()?,
                edges: edges.parse().ok()?,
            })
        })
    }

    fn check(&self, collector: &mut Collector) -> Result<()> {
        check_declared(self.line, self.nodes, self.edges, collector.context)?;
        // SNAP counts an undirected edge once in some files and twice in others.
        if collector.rows < self.edges && 2 * collector.rows != self.edges {
            check_count(self.line, "edges", self.edges, collector.rows)?;
        }
        if !collector.sides_apart {
            collector.declare_nodes([self.nodes; 2]);
        }
        Ok(())
    }
}
