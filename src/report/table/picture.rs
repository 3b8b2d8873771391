//! A table as SVG, ruled as in a journal.

use super::{Block, Heading, Table};
use crate::report::svg::{Align, Canvas, INK, MUTED, Point, Size, picture, text_width, wrap};

const TITLE_TEXT: f64 = 14.0;
const TEXT: f64 = 12.0;
const NOTE_TEXT: f64 = 11.0;
const ROW: f64 = 19.0;
const NOTE_ROW: f64 = 15.0;
/// On each side of an entry.
const PADDING: f64 = 7.0;
/// Between a rule and the row next to it.
const GAP: f64 = 2.0;
const MARGIN: f64 = 14.0;
/// The title and the notes of a narrow table may still be this wide.
const LEAST_TEXT_ROOM: f64 = 420.0;
/// How much wider an entry may be in a viewer that lacks Helvetica, and how much wider again in bold.
const OTHER_FONT: f64 = 1.08;
const BOLD: f64 = 1.1;

impl Table {
    pub fn svg(&self) -> String {
        let layout = self.layout();
        let mut grids = Vec::from_iter(layout.blocks.iter().map(Grid::new));
        let widths = grids.iter().map(|grid| grid.right() - MARGIN);
        let room = widths.fold(LEAST_TEXT_ROOM, f64::max);
        let title = wrap(layout.title, TITLE_TEXT, room);
        let notes = layout.notes.iter();
        let notes = Vec::from_iter(notes.flat_map(|note| wrap(note, NOTE_TEXT, room)));

        let mut top = MARGIN + height_of(title.len());
        for grid in &mut grids {
            grid.top_rule = top;
            top = grid.bottom_rule() + ROW;
        }
        let bottom = top - ROW;
        let size = Size {
            width: room + 2.0 * MARGIN,
            height: bottom + NOTE_ROW * notes.len() as f64 + 2.0 * GAP + MARGIN,
        };
        picture(size, |canvas| {
            for (row, line) in title.iter().enumerate() {
                let at = Point::new(MARGIN, MARGIN + ROW * (row as f64 + 0.3));
                canvas.text(line, at, TITLE_TEXT, Align::Left, INK);
            }
            for grid in &grids {
                grid.draw_rules(canvas);
                grid.draw_headings(canvas);
                grid.draw_rows(canvas);
            }
            for (row, line) in notes.iter().enumerate() {
                let at = Point::new(MARGIN, bottom + NOTE_ROW * (row as f64 + 1.0));
                canvas.text(line, at, NOTE_TEXT, Align::Left, MUTED);
            }
        })
    }
}

/// Where everything in a block goes.
struct Grid<'a> {
    block: &'a Block<'a>,
    /// Where each column starts, and where the last one ends.
    edges: Vec<f64>,
    top_rule: f64,
}

impl<'a> Grid<'a> {
    fn new(block: &'a Block<'a>) -> Self {
        let widths = column_widths(block);
        let edge = |column| MARGIN + widths[..column].iter().sum::<f64>();
        Self {
            block,
            edges: (0..=widths.len()).map(edge).collect(),
            top_rule: 0.0,
        }
    }

    fn right(&self) -> f64 {
        self.edges[self.block.columns.len()]
    }

    fn middle_rule(&self) -> f64 {
        self.top_rule + height_of(self.block.headings.len())
    }

    fn bottom_rule(&self) -> f64 {
        self.middle_rule() + height_of(self.block.rows.len())
    }

    fn draw_rule(&self, canvas: &Canvas, y: f64, width: f64) {
        let ends = [Point::new(MARGIN, y), Point::new(self.right(), y)];
        canvas.line(&ends, INK, width);
    }

    fn draw_rules(&self, canvas: &Canvas) {
        self.draw_rule(canvas, self.top_rule, 1.3);
        self.draw_rule(canvas, self.middle_rule(), 0.7);
        self.draw_rule(canvas, self.bottom_rule(), 1.3);
    }

    fn draw_headings(&self, canvas: &Canvas) {
        for (level, headings) in self.block.headings.iter().enumerate() {
            let is_lowest = level + 1 == self.block.headings.len();
            let y = row_middle(self.top_rule, level);
            let mut column = 0;
            for heading in headings {
                if is_lowest {
                    let (at, align) = self.anchor(column, y);
                    canvas.text(&heading.text, at, TEXT, align, INK);
                } else if !heading.text.is_empty() {
                    self.draw_group_heading(canvas, heading, column, y);
                }
                column += heading.span;
            }
        }
    }

    /// Centred over its columns, and underlined.
    fn draw_group_heading(&self, canvas: &Canvas, heading: &Heading, first_column: usize, y: f64) {
        let left = self.edges[first_column] + PADDING;
        let right = self.edges[first_column + heading.span] - PADDING;
        let centre = Point::new((left + right) / 2.0, y);
        canvas.text(&heading.text, centre, TEXT, Align::Centre, INK);

        let below = y + ROW / 2.0;
        let underline = [Point::new(left, below), Point::new(right, below)];
        canvas.line(&underline, INK, 0.5);
    }

    fn draw_rows(&self, canvas: &Canvas) {
        for (index, row) in self.block.rows.iter().enumerate() {
            let y = row_middle(self.middle_rule(), index);
            if row.is_mean {
                self.draw_rule(canvas, y - ROW / 2.0, 0.7);
            }
            for (column, entry) in row.entries.iter().enumerate() {
                let (at, align) = self.anchor(column, y);
                if entry.is_best {
                    canvas.bold_text(&entry.shown, at, TEXT, align, INK);
                } else {
                    canvas.text(&entry.shown, at, TEXT, align, INK);
                }
            }
        }
    }

    /// Text stands at the left of its column, and a number at the right.
    fn anchor(&self, column: usize, y: f64) -> (Point, Align) {
        if self.block.columns[column].is_text {
            (Point::new(self.edges[column] + PADDING, y), Align::Left)
        } else {
            (
                Point::new(self.edges[column + 1] - PADDING, y),
                Align::Right,
            )
        }
    }
}

/// Of rows between two rules.
fn height_of(rows: usize) -> f64 {
    ROW * rows as f64 + 2.0 * GAP
}

/// Halfway up a row, counted from the rule above it.
fn row_middle(rule: f64, row: usize) -> f64 {
    rule + GAP + ROW * (row as f64 + 0.5)
}

fn column_widths(block: &Block) -> Vec<f64> {
    let needed = |text: &str, size: f64| OTHER_FONT * text_width(text, size) + 2.0 * PADDING;
    let mut widths = vec![0.0_f64; block.columns.len()];
    for row in &block.rows {
        for (width, entry) in widths.iter_mut().zip(&row.entries) {
            let size = if entry.is_best { BOLD * TEXT } else { TEXT };
            *width = width.max(needed(&entry.shown, size));
        }
    }
    block.widen_for_headings(&mut widths, |text| needed(text, TEXT));
    widths
}
