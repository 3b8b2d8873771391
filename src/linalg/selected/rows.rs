//! Where one panel's rows lie in the panels after it.

use std::ops::Range;

/// Columns of the factor, and the later rows that they reach, in order.
pub struct Shape {
    pub columns: Range<usize>,
    pub rows: Vec<u32>,
}

impl Shape {
    /// The place of a row in the panel's storage: its columns come first.
    #[inline]
    pub fn place(&self, row: u32) -> usize {
        if (row as usize) < self.columns.end {
            return row as usize - self.columns.start;
        }
        // Most rows of a tall panel follow one another up to the last.
        let behind = (self.rows[self.rows.len() - 1] - row) as usize;
        let from_end = self.rows.len().checked_sub(behind + 1);
        let from_end = from_end.filter(|&index| self.rows[index] == row);
        self.columns.len()
            + from_end.unwrap_or_else(|| self.rows.partition_point(|&other| other < row))
    }
}

/// Those of a panel's rows that are columns of one later panel.
pub struct Segment {
    pub panel: usize,
    /// Among the rows.
    pub span: Range<usize>,
    /// In the later panel, for these rows and all after them. The first are its columns as well.
    pub places: Vec<u32>,
}

impl Segment {
    /// The segments of `rows`, given the panel of each column.
    pub fn all(rows: &[u32], shapes: &[Shape], panel_of: &[u32]) -> Vec<Self> {
        let mut segments = Vec::new();
        let mut start = 0;
        while let Some(&first) = rows.get(start) {
            let panel = panel_of[first as usize] as usize;
            let shape = &shapes[panel];
            let rest = &rows[start..];
            let length = rest.partition_point(|&row| (row as usize) < shape.columns.end);
            segments.push(Self {
                panel,
                span: start..start + length,
                places: rest.iter().map(|&row| shape.place(row) as u32).collect(),
            });
            start += length;
        }
        segments
    }

    /// Whether the rows follow one another in the later panel, as they do within a supernode.
    pub fn is_unbroken(&self) -> bool {
        let last = self.places.len() - 1;
        self.places[last] - self.places[0] == last as u32
    }
}
