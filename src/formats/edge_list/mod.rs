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
mod rivals;
mod shapes;
mod weight;

use foldhash::HashSet;

use super::advice::Doubt;
use super::collector::{Collector, Ignored};
use super::limits::{check_count, check_declared};
use super::options::ReadKey;
use super::rows::{Rows, counts};
use super::table::dialect;
use super::table::{Role, Table, doubts, is_number};
use crate::support::text::excerpt;
use columns::Layout;

pub fn read(rows: Rows, is_csv: bool, collector: &mut Collector) -> Result<(), Doubt> {
    let options = collector.options;
    let declared = snap_sizes(&rows);
    let top = dialect::of_edges(&rows, options.delimiter, is_csv)?;
    let table = Table::of_edges(&top, options)?;
    if let Some(last) = table.skipped.last() {
        let what = ["title", "header"][usize::from(table.has_header_row)];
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
        lengths::check_first_rows(&table, options)?;
    }
    let layout = Layout::find(&table, collector)?;
    let ends = layout.ends;
    fringes::check_below_header(&table, ends)?;
    let end = read_edges(&table, &layout, collector)?;

    let comments = doubts::comments(&top.start, end.last_comment);
    let like_rows = comments.filter(|row| lengths::fits(&table, &row.fields));
    doubts::check_comments(like_rows, table.top_line(), collector)?;
    if collector.rows == 0 {
        return Ok(());
    }
    if options.header.is_none() {
        first_row::check_skipped(&table, ends, &collector.builder)?;
    }
    if doubts_first_row {
        first_row::check_edge(&table, ends, collector)?;
    }
    if options.bipartite.is_none() {
        check_sides(&table, ends)?;
    }
    if options.labels.is_none() {
        doubts::check_missing(collector)?;
    }
    if options.labels.is_none() && !collector.sides_apart {
        fringes::check_footer(&table, ends, &end, &collector.builder)?;
        doubts::check_numbers(collector)?;
    }
    if let Some((line, [nodes, edges])) = declared {
        check_declared(line, nodes, edges, collector.context)?;
        // SNAP counts an undirected edge once in some files and twice in others.
        if collector.rows < edges && 2 * collector.rows != edges {
            check_count(line, "edges", edges, collector.rows)?;
        }
        if !collector.sides_apart {
            collector.declare_nodes([nodes; 2]);
        }
    }
    Ok(())
}

/// The line and the counts of SNAP's `# Nodes: 5 Edges: 11`.
fn snap_sizes(rows: &Rows) -> Option<(usize, [usize; 2])> {
    rows.leading_comments().find_map(|comment| {
        let (nodes, edges) = comment.text.strip_prefix("Nodes:")?.split_once("Edges:")?;
        Some((comment.line, counts(&format!("{nodes} {edges}"))?))
    })
}

/// Hands the rows to the collector, and returns where they ended.
fn read_edges<'a>(
    table: &Table<'a>,
    layout: &Layout,
    collector: &mut Collector,
) -> Result<Rows<'a>, Doubt> {
    let Layout { ends, weight, kept } = layout;
    collector.end_names = ends.map(|column| table.name(column).to_owned());
    collector.declare_kept(kept.iter().map(|place| place.kept_name(table)).collect());
    let weight_title = weight.as_ref().map(|place| place.title(table));
    let is_plain_list = table.header.is_empty() && table.width() <= 3;
    if let Some(title) = weight_title.as_ref().filter(|_| !is_plain_list) {
        collector.weights_from(format!("column {title}"));
    }
    // Once the user has named the columns, the rest of a row is of no concern.
    let checks_lengths = collector.options.columns.is_none();
    let mut widest = table.header.len();
    let end = table.for_each_row(usize::MAX, |rows, fields| {
        if checks_lengths && !lengths::fits(table, fields) {
            return Err(lengths::misfit(table, rows, fields.len()));
        }
        let labels = rows.ends(fields, *ends)?;
        let weight = weight.as_ref().and_then(|place| place.value(fields));
        collector.add(rows.line, labels, weight)?;
        if !kept.is_empty() {
            let values = kept.iter().map(|place| place.value(fields).unwrap_or(""));
            collector.keep(labels, values.map(str::to_owned).collect())?;
        }
        widest = widest.max(fields.len());
        Ok(())
    })?;

    let width = widest.saturating_sub(table.data.margin);
    let mut titles = Vec::from(ends.map(|column| table.title(column)));
    titles.extend(weight_title);
    if width > 2 {
        collector.remark(format!("columns {}", titles.join(", ")));
    }
    let holds_number = |column| is_number(table.data.top(column).trim_end_matches(['}', ',']));
    let among =
        match (0..table.width()).any(|column| !ends.contains(&column) && holds_number(column)) {
            true => Ignored::MayHoldWeights,
            false => Ignored::NoWeights,
        };
    collector.ignored_columns(width.saturating_sub(titles.len() + kept.len()), among);
    Ok(end)
}

/// User 7 and movie 7 are two nodes, though the file spells them alike.
fn check_sides(table: &Table, ends: [usize; 2]) -> Result<(), Doubt> {
    let [left, right] = ends.map(|column| excerpt(table.name(column)));
    let has =
        |role: Role| role.is_before(&["", "id"], &left) || role.is_before(&["", "id"], &right);
    if !has(Role::Person) || !has(Role::Thing) {
        return Ok(());
    }
    let mut sides: [HashSet<String>; 2] = Default::default();
    table.for_each_row(usize::MAX, |rows, fields| {
        for (side, label) in rows.ends(fields, ends)?.into_iter().enumerate() {
            if is_number(label) && sides[1 - side].contains(label) {
                let cause = format!("`{}` stands under both {left} and {right}", excerpt(label));
                return Err(Doubt::from(rows.error(cause))
                    .cure("if those are two nodes", ReadKey::Bipartite, "apart")
                    .cure("if they are one", ReadKey::Bipartite, "merged"));
            }
            sides[side].insert(label.to_owned());
        }
        Ok(())
    })?;
    Ok(())
}
