//! What stands round a matrix's entries: titles, a margin, the columns' names and the rows' labels.

use foldhash::HashSet;

use super::cell::{Cell, is_word};
use super::grid::{Line, Top};
use crate::formats::delimiter::MAX_TITLE_ROWS;
use crate::formats::labels::whole_number;
use crate::formats::options::ReadOptions;
use crate::formats::rows::{BLANKS, Rows};
use crate::support::error::Result;

pub struct Frame<'a> {
    /// At the top of the text.
    start: Rows<'a>,
    pub header: Option<Line<'a>>,
    /// The columns' names, without the corner. Empty if there is no header.
    pub names: Vec<String>,
    /// The column of the rows' labels.
    pub labels: Option<usize>,
    /// The column of the first entry.
    pub first: usize,
    /// The first rows of entries.
    pub body: Vec<Line<'a>>,
    /// The number of rows, counted only until it is clearly more than that of the columns.
    pub height: usize,
    /// Where the rows have no labels and blanks stand for zeros, an empty row is an isolated node.
    counts_empty_rows: bool,
}

impl<'a> Frame<'a> {
    /// `None` if the rows cannot be those of a matrix.
    pub fn find(rows: &Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let top = Top::find(rows, options.delimiter)?;
        let below_titles = &top.lines[titles(&top.lines)..];
        let mut filled = below_titles.to_vec();
        filled.retain(|line| !line.fields.is_empty());
        let margin = filled.iter().map(Line::indent).min()?;
        let mut frame = Self {
            start: top.rows,
            header: None,
            names: Vec::new(),
            labels: None,
            first: margin,
            body: filled,
            height: 0,
            counts_empty_rows: false,
        };
        frame.height = frame.count_rows();
        if options.header.unwrap_or_else(|| frame.starts_with_names()) {
            frame.header = Some(frame.body.remove(0));
            frame.height = frame.height.saturating_sub(1);
            frame.drop_index_name();
        }
        if frame.body.is_empty() {
            return None;
        }
        if frame.starts_with_labels() {
            frame.labels = Some(margin);
            frame.first += 1;
        }
        frame.names = frame.column_names();
        if frame.labels.is_none() && frame.has_blanks_for_zeros() {
            let header_line = frame.header.as_ref().map(|header| header.number);
            frame.first = header_line.map_or(0, |_| margin);
            frame.counts_empty_rows = true;
            frame.body = below_titles.to_vec();
            frame.body.retain(|line| Some(line.number) > header_line);

            frame.height = frame.count_rows();
        }
        Some(frame)
    }

    pub fn delimiter(&self) -> u8 {
        self.start.delimiter
    }

    pub fn is_bare(&self) -> bool {
        self.header.is_none() && self.labels.is_none()
    }

    /// Whether the text stops in the middle of a line.
    pub fn ends_abruptly(&self) -> bool {
        !self.start.rest.ends_with('\n')
    }

    pub fn top_line(&self) -> usize {
        self.header.as_ref().unwrap_or(&self.body[0]).number
    }

    /// The number of entries in a line, up to the last that belongs to the matrix.
    pub fn length(&self, line: &Line) -> usize {
        let cells = if self.counts_empty_rows {
            line.width
        } else {
            line.fields.len()
        };
        cells.saturating_sub(self.first)
    }

    /// The number of columns, as far as the first rows show it.
    pub fn width(&self) -> usize {
        let longest = self.body.iter().map(|line| self.length(line)).max();
        longest.unwrap_or(0).max(self.names.len())
    }

    /// A cell of the first rows.
    pub fn cell(&self, row: usize, column: usize) -> Cell {
        Cell::of(self.body[row].field(self.first + column))
    }

    /// The labels of the first rows.
    pub fn top_labels(&self) -> Vec<&str> {
        match self.labels {
            Some(column) => self.body.iter().map(|line| line.field(column)).collect(),
            None => Vec::new(),
        }
    }

    /// Whether the rows' labels stand in what was taken for a title, as when groups of nodes are
    /// named beside them.
    pub fn has_labels_in_title(&self) -> bool {
        let firsts = self.body.iter().filter_map(|line| line.filled().next());
        let labels: HashSet<&str> = firsts.filter(|first| is_word(first)).collect();
        let mut rows = self.start.clone();
        let mut line = Line::default();
        while line.advance(&mut rows).unwrap_or(false) && line.number < self.top_line() {
            let found = line.filled().filter(|own| labels.contains(own)).count();
            if found > 2 && 2 * found > labels.len() {
                return true;
            }
        }
        false
    }

    /// Whether the square at the top left equals its transpose.
    pub fn starts_symmetric(&self) -> bool {
        let size = self.body.len().min(self.width());
        let mirrors = |i: usize| (0..i).all(|j| self.cell(i, j).value() == self.cell(j, i).value());
        (0..size).all(mirrors)
    }

    pub fn starts_with_zero_diagonal(&self) -> bool {
        let size = self.body.len().min(self.width());
        (0..size).all(|i| self.cell(i, i).value() == 0.0)
    }

    /// Whether each row is one longer than the last, as in a lower triangle.
    pub fn is_staircase(&self) -> bool {
        let start = self.length(&self.body[0]);
        let mut lines = self.body.iter().zip(start..);
        start <= 1 && lines.all(|(line, length)| self.length(line) == length)
    }

    pub fn has_inner_blanks(&self) -> bool {
        let has_blank = |line: &Line| line.from(self.first).any(str::is_empty);
        self.body.iter().any(has_blank)
    }

    /// Visits the rows of entries for as long as `visit` says so, and returns where that ended.
    pub fn for_each_row(
        &self,
        mut visit: impl FnMut(&Line<'a>) -> Result<bool>,
    ) -> Result<Rows<'a>> {
        let mut rows = self.start.clone();
        let mut line = Line::default();
        while line.advance(&mut rows)? {
            let is_row = self.counts_empty_rows || !line.fields.is_empty();
            if line.number >= self.body[0].number && is_row && !visit(&line)? {
                break;
            }
        }
        Ok(rows)
    }

    fn count_rows(&self) -> usize {
        let enough = self.width() + 4;
        let mut count = 0;
        // A line that cannot be split is left for the reader to refuse.
        let _ = self.for_each_row(|_| {
            count += 1;
            Ok(count < enough)
        });
        count
    }

    /// Words are names. Numbers are if they are all different and the matrix has a row too many.
    fn starts_with_names(&self) -> bool {
        let line = &self.body[0];
        let after_corner = line.from(self.first + 1);
        let words = after_corner.clone().filter(|field| is_word(field)).count();
        if words > 0 && 2 * words >= after_corner.clone().count() {
            return true;
        }
        let corner = line.field(self.first);
        let column = self.body[1..].iter().map(|line| line.field(self.first));
        let ids = after_corner.filter(|field| !is_word(field));
        if !are_different_ids(ids.clone()) || ids.count() < 2 {
            return false;
        }
        if corner.is_empty() {
            return column.clone().any(is_word) || are_different_ids(column);
        }
        if is_word(corner) {
            // The corner's name, or the label of a first row whose entries all differ.
            let named: HashSet<&str> = line.from(self.first + 1).collect();
            let is_numbering = counts_up(line.from(self.first + 1)) && !self.is_labelled_square();
            return is_numbering || column.clone().all(|label| named.contains(label));
        }
        let names = line.from(self.first);
        let has_row_too_many = self.height == self.length(line) + 1;
        let is_numbering =
            counts_up(names.clone()) && !self.starts_symmetric() && self.length(line) > 4;
        let is_only_full_row = self.length(line) > 4 && self.has_blanks_for_zeros();
        let stands_out = is_numbering || is_only_full_row || self.has_shifted_diagonal(1, 0);
        are_different_ids(names) && (has_row_too_many || stands_out)
    }

    /// Whether a diagonal of zeros starts at this cell, and none at the corner. Even in a file
    /// that is cut short, it shows that the numbers before it are labels.
    fn has_shifted_diagonal(&self, row: usize, column: usize) -> bool {
        let size = (self.body.len() - row).min(self.width().saturating_sub(column));
        let is_zero = |i: usize| self.cell(row + i, column + i).value() == 0.0;
        self.width() > 4 && size > 2 && (0..size).all(is_zero) && !self.starts_with_zero_diagonal()
    }

    fn is_labelled_square(&self) -> bool {
        self.height + 1 == self.width()
    }

    /// pandas prints the name of its index on a line of its own, below the columns' names.
    fn drop_index_name(&mut self) {
        let is_lone = |line: &Line| line.fields.len() == 1;
        let is_below_header = self.delimiter() == BLANKS
            && self.body.len() > 1
            && is_lone(&self.body[0])
            && self.body[1].fields.len() > 2;
        if is_below_header {
            self.body.remove(0);
            self.height = self.height.saturating_sub(1);
        }
    }

    fn starts_with_labels(&self) -> bool {
        let column = self.body.iter().map(|line| line.field(self.first));
        let words = column.clone().filter(|field| is_word(field)).count();
        if 2 * words >= self.body.len() {
            return true;
        }
        let Some(header) = &self.header else {
            let has_column_too_many = self.is_labelled_square() || self.has_shifted_diagonal(0, 1);
            return are_different_ids(column) && has_column_too_many;
        };
        let is_header_short = self.length(header) + 1 == self.width();
        if header.field(self.first).is_empty() || is_header_short {
            return true;
        }
        let columns = self.length(header);
        let is_numbering = self.body.len() > 2 && counts_up(column.clone());
        let is_square = self.height == columns && self.starts_with_zero_diagonal();
        are_different_ids(column) && !is_square && (self.height != columns || is_numbering)
    }

    /// R leaves out the corner, and between blanks an empty one cannot be seen.
    fn column_names(&self) -> Vec<String> {
        let Some(header) = &self.header else {
            return Vec::new();
        };
        let mut first = self.first;
        if let Some(corner) = self.labels.filter(|&at| !header.field(at).is_empty()) {
            let name = header.field(corner);
            let is_short = self.length(header) + 1 == self.width();
            let is_node = self.top_labels().contains(&name)
                && !header.from(self.first).any(|other| other == name);
            if is_short || is_node {
                first = corner;
            }
        }
        header.from(first).map(str::to_owned).collect()
    }

    fn has_blanks_for_zeros(&self) -> bool {
        let is_zero = |field: &str| Cell::of(field) == Cell::Number(0.0);
        let has_zeros = self.body.iter().any(|line| line.filled().any(is_zero));
        let has_blanks = |line: &Line| line.width > line.fields.len() || line.indent() > self.first;
        !has_zeros && (self.has_inner_blanks() || self.body.iter().any(has_blanks))
    }
}

/// How many lines at the top are titles: the rows of words above the last, which is the header,
/// and a lone word above a row that has no label.
fn titles(lines: &[Line]) -> usize {
    let mut titles = 0;
    for (index, line) in lines.iter().enumerate().take(MAX_TITLE_ROWS) {
        let mut filled = line.filled();
        let Some(first) = filled.next() else {
            continue;
        };
        let Some(next) = lines[index + 1..].iter().find(|own| !own.fields.is_empty()) else {
            break;
        };
        let is_next_header = next.filled().skip(1).any(is_word);
        let is_next_unlabelled = next.filled().next().is_some_and(|own| !is_word(own));
        let is_title = if filled.next().is_none() {
            let is_next_long = next.fields.len() > line.fields.len() + 1;
            let is_row = line.width == next.width && is_word(next.field(line.indent()));
            is_next_header || is_next_unlabelled || (is_next_long && !is_row)
        } else {
            // A header has a name for every column, or for all but the labels'.
            let surplus = next.fields.len().checked_sub(line.fields.len());
            let is_too_short = surplus.is_some_and(|surplus| surplus > 1);
            let is_no_row = line.filled().skip(1).any(is_word) || is_next_unlabelled;
            is_next_header || (is_no_row && is_too_short)
        };
        if !is_title || !is_word(first) {
            break;
        }
        titles = index + 1;
    }
    titles
}

fn are_different_ids<'f>(mut fields: impl Iterator<Item = &'f str>) -> bool {
    let mut seen = HashSet::default();
    fields
        .all(|field| whole_number(field).is_some_and(|id| !id.starts_with('-') && seen.insert(id)))
}

/// 0, 1, 2, … or 1, 2, 3, …, perhaps behind the `V` or `X` that R puts there.
pub fn counts_up<'f>(fields: impl Iterator<Item = &'f str> + Clone) -> bool {
    let numbers = fields.map(|field| field.trim_start_matches(['V', 'X']).parse::<usize>());
    let counts_from = |start| numbers.clone().zip(start..).all(|(own, n)| own == Ok(n));
    counts_from(0) || counts_from(1)
}
