//! One legend in centred rows above a grid of panels. plotters' own is a column inside one chart.

use super::chart::{ChartKind, LegendEntry};
use super::style::Style;
use crate::report::svg::{Align, Canvas, INK, Point, extra_height, fit_lines, text_width};

const TEXT: f64 = 13.0;
const ROW: f64 = 22.0;
const MARGIN: f64 = 10.0;
/// The width of the piece of line with a marker that stands before a label.
const SWATCH: f64 = 26.0;
/// Dashes need a longer piece to be told apart.
const DASHED_SWATCH: f64 = 46.0;
const BEFORE_LABEL: f64 = 5.0;
const BETWEEN_ENTRIES: f64 = 15.0;

pub struct Legend {
    kind: ChartKind,
    entries: Vec<Entry>,
    row_length: usize,
}

struct Entry {
    style: Style,
    swatch: f64,
    /// Several only if the label is too long for a row of its own.
    lines: Vec<String>,
}

impl Legend {
    /// The fewest rows of equal length that fit.
    pub fn fit(entries: &[LegendEntry], kind: ChartKind, width: f64) -> Self {
        let room = width - 2.0 * MARGIN;
        let has_dashes = entries.iter().any(|entry| !entry.style.dashes().is_empty());
        let swatch = match kind {
            ChartKind::Lines if has_dashes => DASHED_SWATCH,
            _ => SWATCH,
        };
        let entry = |entry: &LegendEntry| Entry {
            style: entry.style,
            swatch,
            lines: fit_lines(&entry.label, TEXT, room - swatch - BEFORE_LABEL),
        };
        let entries = Vec::from_iter(entries.iter().map(entry));
        let mut row_lengths = (1..=entries.len()).map(|rows| entries.len().div_ceil(rows));
        let fits = |&length: &usize| entries.chunks(length).all(|row| row_width(row) <= room);
        let row_length = row_lengths.find(fits).unwrap_or(1);
        Self {
            kind,
            entries,
            row_length,
        }
    }

    fn rows(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunks(self.row_length)
    }

    pub fn height(&self) -> f64 {
        MARGIN + self.rows().map(row_height).sum::<f64>()
    }

    pub fn draw(&self, canvas: &Canvas) {
        let mut y = (MARGIN + ROW) / 2.0;
        for row in self.rows() {
            let left = canvas.centre().x - (row_width(row) - BETWEEN_ENTRIES) / 2.0;
            let mut start = Point::new(left, y);
            for entry in row {
                entry.draw(canvas, start, self.kind);
                start.x += entry.width();
            }
            y += row_height(row);
        }
    }
}

impl Entry {
    fn width(&self) -> f64 {
        let widths = self.lines.iter().map(|line| text_width(line, TEXT));
        self.swatch + BEFORE_LABEL + widths.fold(0.0, f64::max) + BETWEEN_ENTRIES
    }

    fn draw(&self, canvas: &Canvas, start: Point, kind: ChartKind) {
        let after = |distance: f64| start + Point::new(distance, 0.0);
        if kind == ChartKind::Lines {
            self.style.draw_line(canvas, &[start, after(self.swatch)]);
        }
        self.style.draw_marker(canvas, after(self.swatch / 2.0));
        let label_start = after(self.swatch + BEFORE_LABEL);
        canvas.lines(&self.lines, label_start, TEXT, Align::Left, INK);
    }
}

fn row_width(row: &[Entry]) -> f64 {
    row.iter().map(Entry::width).sum()
}

fn row_height(row: &[Entry]) -> f64 {
    let extras = row.iter().map(|entry| extra_height(&entry.lines, TEXT));
    ROW + extras.fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_spread_evenly_over_the_fewest_rows() {
        let mut entries = Vec::new();
        for style in Style::assign(&[0; 7]) {
            let label = "Greedy".to_owned();
            entries.push(LegendEntry { label, style });
        }
        let entry_width = Legend::fit(&entries, ChartKind::Lines, 1000.0).entries[0].width();
        let lengths = |entries_that_fit: f64| -> Vec<usize> {
            let width = entries_that_fit * entry_width + 2.0 * MARGIN;
            let legend = Legend::fit(&entries, ChartKind::Lines, width);
            legend.rows().map(|row| row.len()).collect()
        };
        assert_eq!(lengths(7.5), [7]);
        assert_eq!(lengths(6.5), [4, 3]);
        assert_eq!(lengths(0.5), [1; 7]);
    }
}
