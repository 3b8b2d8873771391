//! Edge lists and tables: CSV, TSV, SNAP and anything else with an edge in each row.
//!
//! ```text
//! file = ["# Nodes: n Edges: m"] table
//! row  = fields, of which two are the ends and one may be the weight
//!      | end end "{'name': value, …}"
//! ```

mod columns;
mod ends;
mod first_row;
mod fringes;
mod lengths;
mod pair;
mod shapes;
mod weight;

use foldhash::HashSet;

use super::advice::Doubt;
use super::collector::{Collector, Ignored};
use super::labels::whole_number;
use super::limits::{check_count, check_declared};
use super::options::ReadKey;
use super::rows::{Rows, is_number};
use super::table::cell::is_missing;
use super::table::dialect::{self, Hint};
use super::table::doubts::{Labelled, check_comments};
use super::table::header::Preamble;
use super::table::names::Role;
use super::table::{Row, Table};
use crate::graph::builder::Token;
use crate::support::error::Result;
use crate::support::text::excerpt;
use columns::Layout;
use first_row::FirstRow;

pub fn read(rows: Rows, hint: Option<Hint>, collector: &mut Collector) -> Result<(), Doubt> {
    let options = collector.options;
    let declared = SnapCounts::of(&rows);
    let top = dialect::of_edges(&rows, options.delimiter, hint)?;
    let table = Table::new(&top, Preamble::of_edges(&top, options), options)?;
    if let Some(last) = table.skipped.last() {
        let what = if table.has_header_row {
            "header"
        } else {
            "title"
        };
        collector.remark(format!("{what} skipped, to line {}", last.line));
    }
    let doubts_first_row = options.header.is_none() && declared.is_none() && !table.has_header_row;
    if options.delimiter.is_none() {
        shapes::check_fields(&table)?;
    }
    if doubts_first_row {
        first_row::check_shape(&table)?;
    }
    if options.columns.is_none() {
        shapes::refuse_listed_neighbours(&table)?;
        fringes::refuse_two_header_rows(&table)?;
        // Unequal rows come first, as columns mean nothing among them.
        let check = |rows: &Rows, fields: &_| lengths::check(&table, rows, fields);
        let no_table = || lengths::no_table(&table).filter(|_| options.format.is_none());
        let checked = table.for_each_row(table.data.rows.len() + 1, check);
        checked.map_err(|doubt| doubt.or_if_incurable(no_table()))?;
    }
    let layout = Layout::find(&table, collector)?;
    let ends = layout.ends;
    fringes::check_below_header(&table, ends)?;
    let (end, first_tokens) = read_edges(&table, &layout, collector)?;

    let is_like_row = |row: &Row| row.len() > 1 && row.fields != table.header;
    check_comments(&top.start, end.last_comment, is_like_row, collector)?;
    let Some((row, tokens)) = table.data.rows.first().zip(first_tokens) else {
        return Ok(());
    };
    if options.header.is_none() {
        first_row::check_skipped(&table, ends, &collector.builder)?;
    }
    if doubts_first_row {
        let table = &table;
        FirstRow {
            table,
            row,
            ends,
            tokens,
        }
        .check(collector)?;
    }
    if options.bipartite.is_none() {
        check_sides(&table, ends)?;
    }
    if options.labels.is_none() {
        check_labels(&table, ends, &end, collector)?;
    }
    Ok(declared.map_or(Ok(()), |counts| counts.check(collector))?)
}

/// Hands the rows to the collector, and returns where they ended and the first one's ends.
fn read_edges<'a>(
    table: &Table<'a>,
    layout: &Layout,
    collector: &mut Collector,
) -> Result<(Rows<'a>, Option<[Token; 2]>), Doubt> {
    let Layout { ends, weight, kept } = layout;
    collector.end_names = ends.map(|column| table.name(column).to_owned());
    collector.declare_kept(kept.iter().map(|place| place.kept_name(table)).collect());
    if let Some(place) = weight.as_ref().filter(|_| !table.header.is_empty()) {
        collector.weights_from(format!("column {}", place.title(table)));
    }
    // Once the user has named the columns, the rest of a row is of no concern.
    let checks_lengths = collector.options.columns.is_none();
    let mut first = None;
    let mut widest = table.header.len();
    let end = table.for_each_row(usize::MAX, |rows, fields| {
        if checks_lengths {
            lengths::check(table, rows, fields)?;
        }
        let labels = rows.ends(fields, *ends)?;
        let weight = weight.as_ref().and_then(|place| place.value(fields));
        first.get_or_insert(collector.add(rows.line, labels, weight)?);
        if !kept.is_empty() {
            let values = kept.iter().map(|place| place.value(fields).unwrap_or(""));
            collector.keep(labels, values.map(str::to_owned).collect())?;
        }
        widest = widest.max(fields.len());
        Ok::<_, Doubt>(())
    })?;
    remark_on_columns(
        table,
        layout,
        widest.saturating_sub(table.data.margin),
        collector,
    );
    Ok((end, first))
}

/// Says which columns were taken, wherever there was a choice, and how many were not.
fn remark_on_columns(table: &Table, layout: &Layout, width: usize, collector: &mut Collector) {
    if width > 2 {
        let mut titles = Vec::from(layout.ends.map(|column| table.title(column)));
        titles.extend(layout.weight.as_ref().map(|place| place.title(table)));
        collector.remark(format!("columns {}", titles.join(", ")));
    }
    let used = 2 + usize::from(layout.weight.is_some()) + layout.kept.len();
    let mut first_row = table
        .data
        .rows
        .iter()
        .take(1)
        .flat_map(|row| row.from(0).enumerate());
    let has_numbers = first_row.any(|(column, field)| {
        !layout.ends.contains(&column) && is_number(field.trim_end_matches(['}', ',']))
    });
    let among = if has_numbers {
        Ignored::MayHoldWeights
    } else {
        Ignored::NoWeights
    };
    collector.ignored_columns(width.saturating_sub(used), among);
}

/// User 7 and movie 7 are two nodes, though the file spells them alike.
fn check_sides(table: &Table, ends: [usize; 2]) -> Result<(), Doubt> {
    let names = ends.map(|column| table.name(column));
    let has = |role: Role| {
        names
            .iter()
            .any(|name| role.is(name) || role.is_before("id", name))
    };
    if !has(Role::Person) || !has(Role::Thing) {
        return Ok(());
    }
    let mut sides: [HashSet<String>; 2] = Default::default();
    table.for_each_row(usize::MAX, |rows, fields| {
        for (side, label) in rows.ends(fields, ends)?.into_iter().enumerate() {
            if is_number(label) && sides[1 - side].contains(label) {
                let [label, left, right] = [label, names[0], names[1]].map(excerpt);
                return Err(Doubt::from(
                    rows.error(format!("`{label}` stands under both {left} and {right}")),
                )
                .cure("if those are two nodes", ReadKey::Bipartite, "apart")
                .cure("if they are one", ReadKey::Bipartite, "merged"));
            }
            sides[side].insert(label.to_owned());
        }
        Ok(())
    })?;
    Ok(())
}

/// A footer or a missing value; or among numbers, a stray word or one number in two spellings.
fn check_labels(
    table: &Table,
    ends: [usize; 2],
    end: &Rows,
    collector: &mut Collector,
) -> Result<(), Doubt> {
    let holds_labels = |column| ends.contains(&column);
    let labels = Labelled::new(&table.data.start, &holds_labels);
    labels.check_missing(collector)?;
    if collector.sides_apart {
        return Ok(());
    }
    let builder = &collector.builder;
    fringes::check_footer(table, ends, end, builder)?;
    // Up to this many rows with a word in them are strays, not a sign that labels are words.
    let max_strays = (collector.rows / 20).max(if collector.rows < 6 { 1 } else { 2 });
    let words = builder.texts().filter(|text| !is_number(text)).count();
    if words > 2 * max_strays {
        return Ok(());
    }
    labels.check_spellings(builder)?;
    if words == 0 {
        return Ok(());
    }
    let mut numbers = HashSet::default();
    let mut word_rows = 0;
    let mut first_word = None;
    table.for_each_row(usize::MAX, |rows, fields| {
        let labels = rows.ends(fields, ends)?;
        if let Some(word) = labels.into_iter().find(|label| !is_number(label)) {
            word_rows += usize::from(!is_missing(word));
            first_word.get_or_insert_with(|| (rows.line, excerpt(word)));
        }
        if numbers.len() < 3 {
            numbers.extend(labels.into_iter().filter_map(whole_number));
        }
        Ok::<_, Doubt>(())
    })?;
    let Some((line, word)) = first_word.filter(|_| word_rows <= max_strays && numbers.len() > 2)
    else {
        return Ok(());
    };
    let cause = format!(
        "line {line}: `{word}` stands among labels that are numbers; if the row is no edge, remove it"
    );
    Err(Doubt::without_remedy(cause).cure("if it is one", ReadKey::Labels, "text"))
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
