//! An adjacency matrix in delimited text, with or without labels round it.

mod cell;
mod frame;
mod grid;
mod nodes;
mod recognise;
mod survey;

use super::advice::{Cure, Doubt};
use super::collector::{Collector, Side};
use super::options::ReadKey;
use super::rows::{DoubtfulComment, Rows, is_number};
use crate::support::error::{Result, refuse};
use crate::support::message::message;
use crate::support::text::counted;
use cell::Cell;
use frame::Frame;
use nodes::Nodes;
pub use recognise::recognises;
use survey::Survey;

pub fn read(rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let Some(frame) = Frame::find(&rows, collector.options) else {
        let cause = format!("line {}: no rows of numbers start here", rows.line + 1);
        return Err(Doubt::new(
            cause,
            "write a row for each node, with a number for each node",
        ));
    };
    let survey = Survey::of(&frame, collector.context);
    let mut survey = survey.map_err(|error| Doubt::from(error).with(skipping_size(&frame)))?;
    if frame.labels.is_some() && collector.options.comments.is_none() {
        refuse_doubtful_comment(&survey)?;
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
    let is_size = first.fields.len() <= 2 && first.field(0).parse() == Ok(frame.width());
    is_size.then(|| Cure::new("if it is the size", ReadKey::SkipRows, first.number))
}

fn refuse_doubtful_comment(survey: &Survey) -> Result<(), Doubt> {
    let Some(DoubtfulComment { line, mark }) = survey.doubtful_comment else {
        return Ok(());
    };
    let cause =
        format!("line {line} could be a comment, or a row whose label starts with `{mark}`");
    Err(Doubt::new(cause, "quote such labels")
        .cure("if it is a row", ReadKey::Comments, "none")
        .cure("if it is a comment", ReadKey::Comments, mark))
}

fn add_entries(
    frame: &Frame,
    nodes: &Nodes,
    is_laplacian: bool,
    collector: &mut Collector,
) -> Result<()> {
    let mut rows = nodes.rows.iter();
    let mut missing = 0;
    let mut has_weights = false;
    frame.for_each_row(|line| {
        collector.context.check()?;
        let Some(row) = rows.next() else {
            return Ok(false);
        };
        for (field, column) in line.from(frame.first).zip(&nodes.columns) {
            let cell = Cell::of(field);
            if cell.value() == 0.0 {
                missing += usize::from(cell == Cell::Missing && row != column);
                continue;
            }
            let mut weight = if is_number(field) { field } else { "1" };
            if is_laplacian && row != column {
                weight = negated(weight, line.number, collector)?;
            }
            has_weights |= cell.value().abs() != 1.0 && row != column;
            collector.add(line.number, [row, column], Some(weight))?;
        }
        Ok(true)
    })?;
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
