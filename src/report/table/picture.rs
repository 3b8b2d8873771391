//! A table as SVG, ruled as in a journal.

use super::{Heading, Layout, Table};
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

impl Table {
    pub fn svg(&self) -> String {
        let sheet = Sheet::new(self.layout());
        picture(sheet.size(), |canvas| {
            sheet.draw_title(canvas);
            sheet.draw_rules(canvas);
            sheet.draw_headings(canvas);
            sheet.draw_rows(canvas);
            sheet.draw_notes(canvas);
        })
    }
}

/// Where everything in a table goes.
struct Sheet<'a> {
    layout: Layout<'a>,
    /// Where each column starts, and where the last one ends.
    edges: Vec<f64>,
    text_room: f64,
    title_lines: Vec<String>,
    note_lines: Vec<String>,
    top_rule: f64,
    middle_rule: f64,
    bottom_rule: f64,
}

impl<'a> Sheet<'a> {
    fn new(layout: Layout<'a>) -> Self {
        let widths = column_widths(&layout);
        let edges: Vec<f64> = (0..=widths.len())
            .map(|column| MARGIN + widths[..column].iter().sum::<f64>())
            .collect();
        let text_room = (edges[widths.len()] - MARGIN).max(LEAST_TEXT_ROOM);

        let title_lines = wrap(layout.title, TITLE_TEXT, text_room);
        let mut note_lines = Vec::new();
        for note in layout.notes {
            note_lines.extend(wrap(note, NOTE_TEXT, text_room));
        }

        let height_of = |rows: usize| ROW * rows as f64 + 2.0 * GAP;
        let top_rule = MARGIN + height_of(title_lines.len());
        let middle_rule = top_rule + height_of(layout.headings.len());
        let bottom_rule = middle_rule + height_of(layout.rows.len());
        Self {
            layout,
            edges,
            text_room,
            title_lines,
            note_lines,
            top_rule,
            middle_rule,
            bottom_rule,
        }
    }

    fn size(&self) -> Size {
        let notes_height = NOTE_ROW * self.note_lines.len() as f64 + 2.0 * GAP;
        Size {
            width: self.text_room + 2.0 * MARGIN,
            height: self.bottom_rule + notes_height + MARGIN,
        }
    }

    fn draw_title(&self, canvas: &Canvas) {
        for (row, line) in self.title_lines.iter().enumerate() {
            let at = Point::new(MARGIN, MARGIN + ROW * (row as f64 + 0.3));
            canvas.text(line, at, TITLE_TEXT, Align::Left, INK);
        }
    }

    fn draw_rules(&self, canvas: &Canvas) {
        let right = self.edges[self.layout.columns.len()];
        let rule = |y: f64| [Point::new(MARGIN, y), Point::new(right, y)];
        canvas.line(&rule(self.top_rule), INK, 1.3);
        canvas.line(&rule(self.middle_rule), INK, 0.7);
        canvas.line(&rule(self.bottom_rule), INK, 1.3);
    }

    fn draw_headings(&self, canvas: &Canvas) {
        for (level, headings) in self.layout.headings.iter().enumerate() {
            let is_lowest = level + 1 == self.layout.headings.len();
            let y = row_middle(self.top_rule, level);
            let mut column = 0;
            for heading in headings {
                if is_lowest {
                    self.draw_entry(canvas, &heading.text, column, y);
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
        for (row, entries) in self.layout.rows.iter().enumerate() {
            let y = row_middle(self.middle_rule, row);
            for (column, entry) in entries.iter().enumerate() {
                self.draw_entry(canvas, entry, column, y);
            }
        }
    }

    fn draw_entry(&self, canvas: &Canvas, text: &str, column: usize, y: f64) {
        if self.layout.columns[column].is_text {
            let left = Point::new(self.edges[column] + PADDING, y);
            canvas.text(text, left, TEXT, Align::Left, INK);
        } else {
            let right = Point::new(self.edges[column + 1] - PADDING, y);
            canvas.text(text, right, TEXT, Align::Right, INK);
        }
    }

    fn draw_notes(&self, canvas: &Canvas) {
        for (row, line) in self.note_lines.iter().enumerate() {
            let at = Point::new(MARGIN, self.bottom_rule + NOTE_ROW * (row as f64 + 1.0));
            canvas.text(line, at, NOTE_TEXT, Align::Left, MUTED);
        }
    }
}

/// Halfway up a row, counted from the rule above it.
fn row_middle(rule: f64, row: usize) -> f64 {
    rule + GAP + ROW * (row as f64 + 0.5)
}

/// Each column fits its entries. The columns under a heading share whatever more it needs.
fn column_widths(layout: &Layout) -> Vec<f64> {
    let needed = |text: &str| text_width(text, TEXT) + 2.0 * PADDING;
    let mut widths = vec![0.0_f64; layout.columns.len()];
    for row in &layout.rows {
        for (width, entry) in widths.iter_mut().zip(row) {
            *width = width.max(needed(entry));
        }
    }
    for headings in layout.headings.iter().rev() {
        let mut first = 0;
        for heading in headings {
            let spanned = &mut widths[first..first + heading.span];
            let room: f64 = spanned.iter().sum();
            let lacking = (needed(&heading.text) - room).max(0.0);
            for width in spanned {
                *width += lacking / heading.span as f64;
            }
            first += heading.span;
        }
    }
    widths
}
