//! One legend in centred rows above a grid of panels. plotters' own is a column inside one chart.

use super::chart::{ChartKind, LegendEntry};
use super::style::LINE_WIDTH;
use crate::report::svg::{Align, Canvas, INK, Point, text_width};

const TEXT: f64 = 13.0;
const ROW: f64 = 22.0;
const MARGIN: f64 = 10.0;
/// The width of the piece of line with a marker that stands before a label.
const SWATCH: f64 = 26.0;
const BEFORE_LABEL: f64 = 5.0;
const BETWEEN_ENTRIES: f64 = 15.0;

pub struct Legend<'a> {
    rows: Vec<&'a [LegendEntry]>,
}

impl<'a> Legend<'a> {
    /// The fewest rows of equal length that fit.
    pub fn fit(entries: &'a [LegendEntry], width: f64) -> Self {
        let room = width - 2.0 * MARGIN;
        let mut rows = Vec::new();
        for row_count in 1..=entries.len() {
            rows = entries.chunks(entries.len().div_ceil(row_count)).collect();
            if rows.iter().all(|row| row_width(row) <= room) {
                break;
            }
        }
        Self { rows }
    }

    pub fn height(&self) -> f64 {
        MARGIN + ROW * self.rows.len() as f64
    }

    pub fn draw(&self, canvas: &Canvas, kind: ChartKind) {
        for (index, row) in self.rows.iter().enumerate() {
            let left = canvas.centre().x - (row_width(row) - BETWEEN_ENTRIES) / 2.0;
            let y = MARGIN / 2.0 + ROW * (index as f64 + 0.5);
            let mut start = Point::new(left, y);
            for entry in *row {
                draw_entry(canvas, entry, start, kind);
                start.x += entry_width(entry);
            }
        }
    }
}

fn draw_entry(canvas: &Canvas, entry: &LegendEntry, start: Point, kind: ChartKind) {
    let after = |distance: f64| start + Point::new(distance, 0.0);
    if kind == ChartKind::Lines {
        canvas.line(&[start, after(SWATCH)], entry.style.colour(), LINE_WIDTH);
    }
    canvas.draw(&entry.style.marker_at(after(SWATCH / 2.0)));
    let label_start = after(SWATCH + BEFORE_LABEL);
    canvas.text(&entry.label, label_start, TEXT, Align::Left, INK);
}

fn row_width(row: &[LegendEntry]) -> f64 {
    row.iter().map(entry_width).sum()
}

fn entry_width(entry: &LegendEntry) -> f64 {
    SWATCH + BEFORE_LABEL + text_width(&entry.label, TEXT) + BETWEEN_ENTRIES
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::figure::style::Style;

    #[test]
    fn entries_spread_evenly_over_the_fewest_rows() {
        let mut entries = Vec::new();
        for style in Style::assign(&[0; 7]) {
            let label = "Greedy".to_owned();
            entries.push(LegendEntry { label, style });
        }
        let lengths = |entries_that_fit: f64| -> Vec<usize> {
            let width = entries_that_fit * entry_width(&entries[0]) + 2.0 * MARGIN;
            let legend = Legend::fit(&entries, width);
            legend.rows.iter().map(|row| row.len()).collect()
        };
        assert_eq!(lengths(7.5), [7]);
        assert_eq!(lengths(6.5), [4, 3]);
        assert_eq!(lengths(0.5), [1; 7]);
    }
}
