//! A table as SVG, ruled as in a journal.

use super::{Layout, Table};
use crate::report::svg::{Align, INK, MUTED, picture, text_width, wrap};

const TEXT: f64 = 12.0;
const ROW: f64 = 19.0;
const PADDING: f64 = 7.0;
const MARGIN: f64 = 14.0;

impl Layout<'_> {
    /// Where each column starts, and where the last one ends.
    fn column_edges(&self) -> Vec<f64> {
        let needed = |text: &str| text_width(text, TEXT) + 2.0 * PADDING;
        let mut widths: Vec<f64> = (0..self.columns.len())
            .map(|index| {
                self.rows
                    .iter()
                    .map(|row| needed(row[index]))
                    .fold(0.0, f64::max)
            })
            .collect();
        for row in self.headings.iter().rev() {
            let mut rest = widths.as_mut_slice();
            for heading in row {
                let own;
                (own, rest) = rest.split_at_mut(heading.span);
                let lacking = (needed(&heading.text) - own.iter().sum::<f64>()).max(0.0);
                own.iter_mut()
                    .for_each(|width| *width += lacking / heading.span as f64);
            }
        }
        (0..=widths.len())
            .map(|index| MARGIN + widths[..index].iter().sum::<f64>())
            .collect()
    }
}

impl Table {
    pub fn svg(&self) -> String {
        let layout = self.layout();
        let edges = layout.column_edges();
        let (right, text_room) = (
            edges[edges.len() - 1],
            (edges[edges.len() - 1] - MARGIN).max(420.0),
        );
        let title = wrap(&self.title, 14.0, text_room);
        let notes: Vec<String> = self
            .notes
            .iter()
            .flat_map(|note| wrap(note, 11.0, text_room))
            .collect();
        let top = MARGIN + ROW * title.len() as f64 + 4.0;
        let body = top + ROW * layout.headings.len() as f64 + 4.0;
        let bottom = body + ROW * layout.rows.len() as f64 + 4.0;
        picture(
            (
                text_room + 2.0 * MARGIN,
                bottom + 15.0 * notes.len() as f64 + MARGIN + 4.0,
            ),
            |canvas| {
                let in_column = |text: &str, index: usize, y: f64| match layout.columns[index]
                    .is_text
                {
                    true => canvas.text(text, (edges[index] + PADDING, y), TEXT, Align::Left, INK),
                    false => canvas.text(
                        text,
                        (edges[index + 1] - PADDING, y),
                        TEXT,
                        Align::Right,
                        INK,
                    ),
                };
                for (row, line) in title.iter().enumerate() {
                    canvas.text(
                        line,
                        (MARGIN, MARGIN + ROW * (row as f64 + 0.3)),
                        14.0,
                        Align::Left,
                        INK,
                    );
                }
                for (y, width) in [(top, 1.3), (body, 0.7), (bottom, 1.3)] {
                    canvas.line(&[(MARGIN, y), (right, y)], INK, width);
                }
                for (level, row) in layout.headings.iter().enumerate() {
                    let (y, mut first) = (top + 2.0 + ROW * (level as f64 + 0.5), 0);
                    for heading in row {
                        let (left, right) = (
                            edges[first] + PADDING,
                            edges[first + heading.span] - PADDING,
                        );
                        if level + 1 == layout.headings.len() {
                            in_column(&heading.text, first, y);
                        } else if !heading.text.is_empty() {
                            canvas.text(
                                &heading.text,
                                ((left + right) / 2.0, y),
                                TEXT,
                                Align::Centre,
                                INK,
                            );
                            canvas.line(&[(left, y + ROW / 2.0), (right, y + ROW / 2.0)], INK, 0.5);
                        }
                        first += heading.span;
                    }
                }
                for (row, entries) in layout.rows.iter().enumerate() {
                    entries.iter().enumerate().for_each(|(index, entry)| {
                        in_column(entry, index, body + 2.0 + ROW * (row as f64 + 0.5))
                    });
                }
                for (row, line) in notes.iter().enumerate() {
                    canvas.text(
                        line,
                        (MARGIN, bottom + 15.0 * (row as f64 + 1.0)),
                        11.0,
                        Align::Left,
                        MUTED,
                    );
                }
            },
        )
    }
}
