//! What is shown of a table, in any format.

use serde::Serialize;

use super::Table;
use super::column::Column;
use super::entry::Entry;

#[derive(Serialize)]
pub struct Layout<'a> {
    pub(super) name: &'a str,
    pub(super) title: &'a str,
    pub(super) columns: Vec<&'a Column>,
    /// Rows of headings, from the top.
    pub(super) headings: Vec<Vec<Heading>>,
    pub(super) rows: Vec<Vec<&'a str>>,
    pub(super) notes: &'a [String],
}

/// A heading over one or more columns.
#[derive(Serialize)]
pub struct Heading {
    pub(super) text: String,
    pub(super) span: usize,
    pub(super) is_text: bool,
}

impl Table {
    pub fn layout(&self) -> Layout<'_> {
        let columns = Vec::from_iter(self.columns.iter().filter(|column| column.is_shown()));
        let depths = columns.iter().map(|column| column.headings.len());
        let depth = depths.max().unwrap_or(1);
        let headings = (0..depth).rev().map(|height| heading_row(&columns, height));
        Layout {
            name: &self.name,
            title: &self.title,
            headings: headings.collect(),
            columns,
            rows: self.rows.iter().map(|row| self.shown(row)).collect(),
            notes: &self.notes,
        }
    }

    fn shown<'a>(&self, row: &'a [Entry]) -> Vec<&'a str> {
        let entries = row.iter().zip(&self.columns);
        let shown = entries.filter(|(_, column)| column.is_shown());
        shown.map(|(entry, _)| entry.shown.as_str()).collect()
    }
}

/// The headings that stand `height` rows above the lowest. In the lowest row each column has its
/// own; above it, neighbours share one that agrees all the way up.
fn heading_row(columns: &[&Column], height: usize) -> Vec<Heading> {
    let groups = columns.chunk_by(|a, b| height > 0 && down_to(a, height) == down_to(b, height));
    let mut row = Vec::new();
    for group in groups {
        let first = group[0];
        row.push(Heading {
            text: down_to(first, height).last().cloned().unwrap_or_default(),
            span: group.len(),
            is_text: first.is_text,
        });
    }
    row
}

/// A column's headings from the outermost down to a height.
fn down_to(column: &Column, height: usize) -> &[String] {
    let end = column.headings.len().saturating_sub(height);
    &column.headings[..end]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row as `text:span` words.
    fn heading_rows(headings: &[&[&str]]) -> Vec<String> {
        let columns = headings
            .iter()
            .map(|texts| Column::numbers(&["key"], texts));
        let table = Table::new("", "", columns.collect());
        let mut rows = Vec::new();
        for row in table.layout().headings {
            let words = row.iter().map(|top| format!("{}:{}", top.text, top.span));
            rows.push(words.collect::<Vec<_>>().join(" "));
        }
        rows
    }

    #[test]
    fn neighbours_share_a_heading_only_if_it_agrees_all_the_way_up() {
        let rows = heading_rows(&[
            &["n"],
            &["m"],
            &["Time", "A", "ours"],
            &[],
            &["Time", "A", "paper"],
            &["Time", "B", "ours"],
            &["Error", "B", "ours"],
        ]);
        let expected = [
            ":2 Time:3 Error:1",
            ":2 A:2 B:1 B:1",
            "n:1 m:1 ours:1 paper:1 ours:1 ours:1",
        ];
        assert_eq!(rows, expected);
    }

    #[test]
    fn the_lowest_headings_never_merge() {
        assert_eq!(heading_rows(&[&["x"], &["x"]]), ["x:1 x:1"]);
    }
}
