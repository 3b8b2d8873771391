//! One pass over all the rows, for what only the whole matrix shows: its size, rows of the wrong
//! length, totals, and whether it is a Laplacian.

use super::frame::Frame;
use crate::formats::limits::check_declared;
use crate::formats::rows::BLANKS;
use crate::formats::table::{Cell, Role, Row};
use crate::support::context::Context;
use crate::support::error::{Result, refuse};
use crate::support::text::{counted, excerpt};

/// Sums of this many rows or columns, each with several terms, do not come out right by chance.
const TELLING_SUMS: usize = 3;

/// A row or a column.
#[derive(Clone, Default)]
pub struct Strip {
    /// Empty if there is none.
    pub label: String,
    pub line: usize,
    /// Of a row: its cells, filled or not.
    cells: usize,
    sum: f64,
    terms: usize,
    positive_sum: f64,
    positive_terms: usize,
    /// The place and the value of the last entry that is not 0.
    last: (usize, f64),
}

impl Strip {
    fn add(&mut self, place: usize, value: f64) {
        self.sum += value;
        self.terms += 1;
        if value > 0.0 {
            self.positive_sum += value;
            self.positive_terms += 1;
        }
        self.last = (place, value);
    }

    /// The entry at `place`, where no later one is left.
    fn ending(&self, place: usize) -> f64 {
        let (last, value) = self.last;
        if last == place { value } else { 0.0 }
    }

    fn ends_in_sum(&self, place: usize) -> bool {
        are_close(self.sum, 2.0 * self.ending(place))
    }
}

pub struct Survey {
    pub rows: Vec<Strip>,
    pub columns: Vec<Strip>,
}

impl Survey {
    pub fn of(frame: &Frame, context: &Context) -> Result<Self> {
        check_declared(frame.top_line(), frame.width(), 0, context)?;
        let named = |name: &String| Strip {
            label: name.clone(),
            line: frame.top_line(),
            ..Strip::default()
        };
        let mut survey = Self {
            rows: Vec::new(),
            columns: frame.names.iter().map(named).collect(),
        };
        for row in frame.rows() {
            let row = row?;
            context.check()?;
            if survey.rows.len().is_power_of_two() {
                check_declared(row.line, 4 * survey.rows.len(), 0, context)?;
            }
            survey.add_row(frame, &row)?;
        }
        survey.check_lengths(frame)?;
        Ok(survey)
    }

    fn add_row(&mut self, frame: &Frame, row: &Row) -> Result<()> {
        let index = self.rows.len();
        let mut strip = Strip {
            label: frame.labels.map_or("", |column| row.field(column)).into(),
            line: row.line,
            cells: row.width.saturating_sub(frame.first),
            ..Strip::default()
        };
        if row.indent() < frame.labels.unwrap_or(frame.first) && row.len() > 0 {
            refuse!("line {}: this row starts left of the others", row.line; "mend the row");
        }
        if self.columns.len() < frame.length(row) {
            self.columns.resize_with(frame.length(row), Strip::default);
        }
        for (column, field) in row.from(frame.first).enumerate() {
            let cell = Cell::of(field);
            if cell == Cell::Word {
                refuse!(
                    "line {}: the entry `{}` is not a number", row.line, excerpt(field);
                    "write 0 for no edge, and 1 or a weight for an edge"
                );
            }
            if cell.value() != 0.0 {
                strip.add(column, cell.value());
                self.columns[column].add(index, cell.value());
            }
        }
        self.rows.push(strip);
        Ok(())
    }

    /// A row may stop early at the diagonal of a triangle, or where blanks stand for zeros.
    fn check_lengths(&mut self, frame: &Frame) -> Result<()> {
        let is_triangle = frame.is_staircase() && self.rows.len() > 1;
        if is_triangle && frame.is_bare() && !frame.starts_with_zero_diagonal() {
            refuse!(
                "line {}: this triangle may or may not include the diagonal", frame.top_line();
                "end each row with its diagonal entry, as 0"
            );
        }
        let has_blanks = frame.start.delimiter != BLANKS && frame.has_inner_blanks();
        if !frame.has_header() && (is_triangle || has_blanks) {
            // The last columns may be empty throughout.
            let is_ragged = self.rows.iter().any(|row| row.cells != self.rows[0].cells);
            let lacks_diagonal = self.rows.len() == self.columns.len() + 1;
            if (is_ragged && lacks_diagonal) || self.rows[0].cells == self.rows.len() {
                let width = self.columns.len().max(self.rows.len());
                self.columns.resize_with(width, Strip::default);
            }
        }
        let width = self.columns.len();
        let (last, above) = self.rows.split_last().expect("a frame has a row");
        let is_cut = frame.ends_abruptly() && above.iter().all(|row| row.cells >= width);
        for (index, row) in self.rows.iter().enumerate() {
            let is_last = row.line == last.line;
            let may_be_short = if is_triangle {
                row.cells >= self.rows[0].cells.min(1) + index
            } else {
                (has_blanks || (is_last && row.cells + 1 == width)) && !(is_last && is_cut)
            };
            if row.cells < width && !may_be_short {
                refuse!(
                    "line {}: {} where the matrix has {}",
                    row.line, counted(row.cells, "cell"), counted(width, "column");
                    "fill the row up, or fetch the file again if it is cut short"
                );
            }
        }
        Ok(())
    }

    /// Takes off a last column and a last row that add up the others, and says what it took.
    pub fn drop_totals(&mut self) -> Option<&'static str> {
        let column = ends_in_totals(&self.rows, &self.columns);
        let row = ends_in_totals(&self.columns, &self.rows);
        let corner = self.rows.last()?.ending(self.columns.len().checked_sub(1)?);
        let has_grand_total = column > Totals::No && row > Totals::No && corner != 0.0;
        let has_column = has_grand_total || column == Totals::Surely;
        let has_row = has_grand_total || row == Totals::Surely;
        if has_column {
            self.columns.pop();
        }
        if has_row {
            self.rows.pop();
        }
        match (has_row, has_column) {
            (true, true) => Some("a row and a column of totals skipped"),
            (true, false) => Some("a row of totals skipped"),
            (false, true) => Some("a column of totals skipped"),
            (false, false) => None,
        }
    }

    /// Whether each row adds up to 0 and has one positive entry at most.
    pub fn is_laplacian(&self) -> bool {
        self.rows.iter().all(|row| {
            row.positive_terms <= 1 && are_close(row.positive_sum, row.positive_sum - row.sum)
        })
    }
}

/// How surely the last row or column holds totals.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Totals {
    No,
    /// The sums are right, as they may be by chance.
    Perhaps,
    Surely,
}

/// Whether the last of the `crossing` strips holds the sum of each of the `strips`.
fn ends_in_totals(strips: &[Strip], crossing: &[Strip]) -> Totals {
    let (Some((last, others)), [_, _, .., totals]) = (strips.split_last(), crossing) else {
        return Totals::No;
    };
    let place = crossing.len() - 1;
    // Where two strips of totals meet, the cell is often left empty.
    let is_last_right = last.ends_in_sum(place) || last.ending(place) == 0.0;
    let are_right = is_last_right && others.iter().all(|strip| strip.ends_in_sum(place));
    // The sums of a Laplacian are 0, and so is the column of an isolated node.
    if !are_right || totals.terms == 0 {
        return Totals::No;
    }
    let telling = strips.iter().filter(|strip| strip.terms > 2).count();
    let is_named = Role::Total.is(&totals.label) || Role::Sum.is(&totals.label);
    if is_named || telling >= TELLING_SUMS {
        return Totals::Surely;
    }
    Totals::Perhaps
}

/// Whether two sums agree, as far as entries that were rounded for print can.
pub fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-4 * a.abs().max(b.abs())
}
