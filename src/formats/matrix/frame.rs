//! What stands round a matrix's entries: titles, a margin, the columns' names and the rows' labels.

use foldhash::HashSet;

use crate::formats::labels::whole_number;
use crate::formats::options::ReadOptions;
use crate::formats::rows::{BLANKS, Rows};
use crate::formats::table::header::titles_of_matrix;
use crate::formats::table::{Cell, Row, Sample, counts_up, dialect, is_word};
use crate::support::error::Result;

/// The frame is told from this many rows, or fewer if they have this many cells.
const TOP_ROWS: usize = 64;
const TOP_CELLS: usize = 1_000_000;

pub struct Frame<'a> {
    /// At the top of the text.
    pub start: Rows<'a>,
    /// Empty if there is none.
    pub header: Row<'a>,
    /// The columns' names, without the corner.
    pub names: Vec<String>,
    /// The column of the rows' labels.
    pub labels: Option<usize>,
    /// The column of the first entry.
    pub first: usize,
    /// The first rows of entries.
    pub body: Vec<Row<'a>>,
    /// The number of rows, counted only until it is clearly more than that of the columns.
    pub height: usize,
    /// Whether the rows' labels stand in what was taken for a title, as when groups of nodes are
    /// named beside them.
    pub has_labels_in_title: bool,
    /// Where the rows have no labels and blanks stand for zeros, an empty row is an isolated node.
    counts_empty_rows: bool,
}

impl<'a> Frame<'a> {
    /// `None` if the rows cannot be those of a matrix.
    pub fn find(rows: &Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let mut top = dialect::best_by(rows, options.delimiter, entries);
        top.rows
            .truncate(if entries(&top) > 0 { TOP_ROWS } else { 0 });
        let (titles, body) = top.rows.split_at(titles_of_matrix(&top));
        let margin = body.iter().map(Row::indent).min()?;
        let firsts = body.iter().filter_map(|row| row.filled().next());
        let labels: HashSet<&str> = firsts.filter(|first| is_word(first)).collect();
        let count_labels = |title: &Row| {
            title
                .filled()
                .filter(|field| labels.contains(field))
                .count()
        };
        let in_title = titles.iter().map(count_labels).max().unwrap_or(0);
        let mut frame = Self {
            start: top.start.clone(),
            header: Row::default(),
            names: Vec::new(),
            labels: None,
            first: margin,
            body: body.to_vec(),
            height: 0,
            has_labels_in_title: in_title > 2 && 2 * in_title > labels.len(),
            counts_empty_rows: false,
        };
        frame.read_body(body[0].line);
        if options.header.unwrap_or_else(|| frame.starts_with_names()) {
            frame.header = body[0].clone();
            // pandas prints the name of its index on a line of its own, below the columns' names.
            let has_index_name =
                matches!(body, [_, name, row, ..] if name.len() == 1 && row.len() > 2);
            let below = body.get(1 + usize::from(has_index_name && top.delimiter() == BLANKS))?;
            frame.read_body(below.line);
        }
        if frame.starts_with_labels() {
            frame.labels = Some(margin);
            frame.first += 1;
        }
        frame.names = frame.column_names();
        if frame.labels.is_none() && frame.has_blanks_for_zeros() {
            frame.first = if frame.has_header() { margin } else { 0 };
            frame.counts_empty_rows = true;
            let last_title = titles.last().map_or(0, |last| last.line);
            frame.read_body(frame.header.line.max(last_title) + 1);
        }
        Some(frame)
    }

    /// Takes the first rows from this line on, and counts on until they outnumber the columns.
    fn read_body(&mut self, first_line: usize) {
        let kept = (TOP_CELLS / self.width().max(1)).clamp(3, TOP_ROWS);
        // A line that cannot be split is left for the reader to refuse.
        let rows = self.rows_from(first_line).map_while(Result::ok);
        self.height = rows.clone().take(self.width() + 4).count();
        self.body = rows.take(kept).collect();
    }

    fn rows_from(
        &self,
        first_line: usize,
    ) -> impl Iterator<Item = Result<Row<'a>>> + Clone + use<'a> {
        let mut rows = self.start.clone();
        let counts_empty_rows = self.counts_empty_rows;
        let is_wanted =
            move |row: &Row| row.line >= first_line && (counts_empty_rows || row.len() > 0);
        let all = std::iter::from_fn(move || Row::next(&mut rows).transpose());
        all.filter(move |row| row.as_ref().map_or(true, is_wanted))
    }

    /// All the rows of entries.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row<'a>>> {
        self.rows_from(self.body[0].line)
    }

    pub fn has_header(&self) -> bool {
        self.header.len() > 0
    }

    pub fn is_bare(&self) -> bool {
        !self.has_header() && self.labels.is_none()
    }

    /// What the header has above the labels.
    pub fn corner(&self) -> Option<&str> {
        Some(self.header.field(self.labels?)).filter(|_| self.has_header())
    }

    /// Whether the text stops in the middle of a line.
    pub fn ends_abruptly(&self) -> bool {
        !self.start.rest.ends_with('\n')
    }

    pub fn top_line(&self) -> usize {
        if self.has_header() {
            self.header.line
        } else {
            self.body[0].line
        }
    }

    /// The number of entries in a row, up to the last that belongs to the matrix.
    pub fn length(&self, row: &Row) -> usize {
        let cells = if self.counts_empty_rows {
            row.width
        } else {
            row.len()
        };
        cells.saturating_sub(self.first)
    }

    /// The number of columns, as far as the first rows show it.
    pub fn width(&self) -> usize {
        let longest = self.body.iter().map(|row| self.length(row)).max();
        longest.unwrap_or(0).max(self.names.len())
    }

    /// An entry of the first rows.
    pub fn value(&self, row: usize, column: usize) -> f64 {
        Cell::of(self.body[row].field(self.first + column)).value()
    }

    /// The entries of the first rows, as they are written.
    pub fn entries(&self) -> impl Iterator<Item = &str> {
        self.body.iter().flat_map(|row| row.from(self.first))
    }

    /// A column of the first rows.
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.body.iter().map(move |row| row.field(column))
    }

    /// The labels of the first rows.
    pub fn top_labels(&self) -> Vec<&str> {
        Vec::from_iter(self.labels.iter().flat_map(|&column| self.column(column)))
    }

    /// Whether the square at the top left equals its transpose.
    pub fn starts_symmetric(&self) -> bool {
        let mirrors = |i: usize| (0..i).all(|j| self.value(i, j) == self.value(j, i));
        (0..self.body.len().min(self.width())).all(mirrors)
    }

    pub fn starts_with_zero_diagonal(&self) -> bool {
        (0..self.body.len().min(self.width())).all(|i| self.value(i, i) == 0.0)
    }

    /// Whether each row is one longer than the last, as in a lower triangle.
    pub fn is_staircase(&self) -> bool {
        let start = self.length(&self.body[0]);
        let mut rows = self.body.iter().zip(start..);
        start <= 1 && rows.all(|(row, length)| self.length(row) == length)
    }

    pub fn has_inner_blanks(&self) -> bool {
        self.entries().any(str::is_empty)
    }

    /// Words are names. Numbers are if they are all different and the matrix has a row too many.
    fn starts_with_names(&self) -> bool {
        let row = &self.body[0];
        let after_corner = row.from(self.first + 1);
        let words = after_corner.clone().filter(|field| is_word(field)).count();
        if words > 0 && 2 * words >= after_corner.clone().count() {
            return true;
        }
        let mut column = self.column(self.first).skip(1);
        let ids = after_corner.clone().filter(|field| !is_word(field));
        if !are_different_ids(ids.clone()) || ids.count() < 2 {
            return false;
        }
        match row.field(self.first) {
            "" => column.clone().any(is_word) || are_different_ids(column),
            // The corner's name, or the label of a first row whose entries all differ.
            corner if is_word(corner) => {
                let is_numbering = counts_up(after_corner.clone()) && !self.is_labelled_square();
                is_numbering || column.all(|label| after_corner.clone().any(|name| name == label))
            }
            _ => {
                let names = row.from(self.first);
                let is_numbering = counts_up(names.clone()) && !self.starts_symmetric();
                let stands_out =
                    self.length(row) > 4 && (is_numbering || self.has_blanks_for_zeros());
                let has_row_too_many = self.height == self.length(row) + 1;
                are_different_ids(names)
                    && (has_row_too_many || stands_out || self.has_shifted_diagonal(1, 0))
            }
        }
    }

    /// Whether a diagonal of zeros starts at this cell, and none at the corner. Even in a file
    /// that is cut short, it shows that the numbers before it are labels.
    fn has_shifted_diagonal(&self, row: usize, column: usize) -> bool {
        let size = (self.body.len() - row).min(self.width().saturating_sub(column));
        let is_zero = |i: usize| self.value(row + i, column + i) == 0.0;
        self.width() > 4 && size > 2 && (0..size).all(is_zero) && !self.starts_with_zero_diagonal()
    }

    fn is_labelled_square(&self) -> bool {
        self.height + 1 == self.width()
    }

    fn is_header_short(&self) -> bool {
        self.length(&self.header) + 1 == self.width()
    }

    fn starts_with_labels(&self) -> bool {
        let column = self.column(self.first);
        if 2 * column.clone().filter(|field| is_word(field)).count() >= self.body.len() {
            return true;
        }
        if !self.has_header() {
            let has_column_too_many = self.is_labelled_square() || self.has_shifted_diagonal(0, 1);
            return are_different_ids(column) && has_column_too_many;
        }
        let is_numbering = self.body.len() > 2 && counts_up(column.clone());
        let is_square = self.height == self.length(&self.header);
        let is_extra = !is_square || (is_numbering && !self.starts_with_zero_diagonal());
        self.header.field(self.first).is_empty()
            || self.is_header_short()
            || (are_different_ids(column) && is_extra)
    }

    /// R leaves out the corner, and between blanks an empty one cannot be seen.
    fn column_names(&self) -> Vec<String> {
        let is_node = |name: &str| {
            self.top_labels().contains(&name)
                && !self.header.from(self.first).any(|field| field == name)
        };
        let is_name =
            |corner: &str| !corner.is_empty() && (self.is_header_short() || is_node(corner));
        let first = self.first - usize::from(self.corner().is_some_and(is_name));
        self.header.from(first).map(str::to_owned).collect()
    }

    fn has_blanks_for_zeros(&self) -> bool {
        let has_zero = self
            .entries()
            .any(|entry| Cell::of(entry) == Cell::Number(0.0));
        let ends_blank = self.body.iter().any(|row| row.width > row.len());
        !has_zero && (ends_blank || self.has_inner_blanks())
    }
}

/// The cells, after each row's first, of the first rows that have no word there.
fn entries(sample: &Sample) -> usize {
    // Cut at its decimal commas, `0;0;0,5` would pass for a label and an entry.
    let hides_entries =
        |row: &Row| sample.delimiter() == b',' && row.field(0).contains([';', '\t']);
    let rows = sample.rows.iter().take(TOP_ROWS);
    let plain = rows.filter(|row| !row.filled().skip(1).any(is_word) && !hides_entries(row));
    plain.map(|row| row.width - 1).sum()
}

fn are_different_ids<'f>(mut fields: impl Iterator<Item = &'f str>) -> bool {
    let mut seen = HashSet::default();
    fields
        .all(|field| whole_number(field).is_some_and(|id| !id.starts_with('-') && seen.insert(id)))
}
