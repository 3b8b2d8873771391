//! An adjacency matrix in delimited text, with or without labels round it.
//!
//! ```text
//! matrix = title* [corner? name*] row*      a last row or column may hold totals
//! row    = label? entry*                    it may stop at the diagonal
//! entry  = number | yes or no | missing value | nothing
//! ```

mod frame;
mod nodes;
mod recognise;
mod survey;

use super::advice::{Cure, Doubt};
use super::collector::{Collector, Side};
use super::options::ReadKey;
use super::rows::Rows;
use super::table::{Cell, Row, doubts, is_number, is_word};
use crate::support::error::{Result, refuse};
use crate::support::message::message;
use crate::support::text::counted;
use frame::Frame;
use nodes::Nodes;
pub use recognise::recognises;
use survey::Survey;

pub fn read(rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let Some(frame) = Frame::find(&rows, collector.options) else {
        let cause = format!("line {}: no rows of numbers start here", rows.line + 1);
        let remedy = "write a row for each node, with a number for each node";
        return Err(Doubt::new(cause, remedy));
    };
    let survey = Survey::of(&frame, collector.context);
    let mut survey = survey.map_err(|error| Doubt::from(error).with(skipping_size(&frame)))?;
    if frame.labels.is_some() && collector.options.comments.is_none() {
        let has_entries =
            |row: &Row| row.width > 1 && row.field(0).len() > 1 && !row.from(1).any(is_word);
        let comments = doubts::comments(&frame.start, usize::MAX);
        if let Some(row) = comments
            .filter(has_entries)
            .find(|row| row.line > frame.top_line())
        {
            return Err(doubts::comment_or_row(row.line, row.field(0)));
        }
    }
    let totals = survey.drop_totals();
    let nodes = Nodes::find(&frame, &survey, collector)?;
    if let Some(totals) = totals {
        collector.remark(totals);
    }
    for (label, row) in nodes.rows.iter().zip(&survey.rows) {
        collector.add_node(row.line, label, Side::Left)?;
    }
    for label in &nodes.columns {
        collector.add_node(frame.top_line(), label, Side::Right)?;
    }
    let is_laplacian = survey.is_laplacian() && !collector.sides_apart;
    Ok(add_entries(&frame, &nodes, is_laplacian, collector)?)
}

/// Many programs write the number of nodes above the matrix.
fn skipping_size(frame: &Frame) -> Option<Cure> {
    let first = &frame.body[0];
    let is_size = first.len() <= 2 && first.field(0).parse() == Ok(frame.width());
    is_size.then(|| Cure::new("if it is the size", ReadKey::SkipRows, first.line))
}

fn add_entries(
    frame: &Frame,
    nodes: &Nodes,
    is_laplacian: bool,
    collector: &mut Collector,
) -> Result<()> {
    let mut missing = 0;
    let mut has_weights = false;
    for (entries, row) in frame.rows().zip(&nodes.rows) {
        collector.context.check()?;
        let entries = entries?;
        for (field, column) in entries.from(frame.first).zip(&nodes.columns) {
            let cell = Cell::of(field);
            if cell.value() == 0.0 {
                missing += usize::from(cell == Cell::Missing && row != column);
                continue;
            }
            let mut weight = if is_number(field) { field } else { "1" };
            if is_laplacian && row != column {
                weight = negated(weight, entries.line, collector)?;
            }
            has_weights |= cell.value().abs() != 1.0 && row != column;
            collector.add(entries.line, [row, column], Some(weight))?;
        }
    }
    if is_laplacian {
        collector.remark("read as a Laplacian");
    }
    if missing > 0 {
        let values = counted(missing, "missing value");
        collector.remark(format!("{values} read as no edge"));
    }
    if has_weights && !collector.options.needs_weights() {
        let remark = "every entry but 0 is an edge (";
        collector.remark(message![remark, ReadKey::Weighted, " reads weights)"]);
    }
    Ok(())
}

/// The weight that an entry off a Laplacian's diagonal stands for.
fn negated<'f>(entry: &'f str, line: usize, collector: &Collector) -> Result<&'f str> {
    match entry.strip_prefix('-') {
        Some(weight) => Ok(weight),
        None if !collector.options.needs_weights() => Ok(entry),
        None => refuse!(
            "line {line}: the rows add up to 0, but a positive entry lies off the diagonal";
            "mend the Laplacian, or read the graph unweighted"
        ),
    }
}
