//! The first rows of a table, from which its layout is told.

use foldhash::HashSet;

use crate::formats::rows::{BLANKS, Fields, Rows, is_number};
use crate::support::error::Result;
use crate::support::text::excerpt;

/// Enough to tell the dialect and the header.
const FIRST_ROWS: usize = 200;

/// Beyond its third row, a sample stops at this many fields.
const MAX_FIELDS: usize = 2_000_000;

/// In a file this short, titles may outnumber the rows of data.
const SHORT_FILE: usize = 8;

const SHOWN_ROWS: usize = 3;
const SHOWN_FIELDS: usize = 8;

#[derive(Clone, Default)]
pub struct Row<'a> {
    pub line: usize,
    /// Less any empty ones at the end.
    pub fields: Fields<'a>,
    /// The number of fields, with those.
    pub width: usize,
}

impl<'a> Row<'a> {
    /// The next row, even if all its fields are empty.
    pub fn next(rows: &mut Rows<'a>) -> Result<Option<Self>> {
        let mut row = Self::default();
        while row.fields.is_empty() {
            if !rows.next_uncommented(&mut row.fields)? {
                return Ok(None);
            }
        }
        let last = rows.text.trim_end_matches(' ').bytes().last();
        let ends_empty = rows.delimiter != BLANKS && last == Some(rows.delimiter);
        row.width = row.len() + usize::from(ends_empty);
        row.line = rows.line;
        while row.fields.pop_if(|last| last.is_empty()).is_some() {}
        Ok(Some(row))
    }

    /// One line on its own, split as `like` would split it. It is empty if it cannot be split.
    pub fn of(line: &'a str, like: &Rows<'a>) -> Self {
        let mut rows = like.clone();
        rows.rest = line;
        rows.comment_marks = "";
        Self::next(&mut rows).ok().flatten().unwrap_or_default()
    }

    pub fn len(&self) -> usize {
        self.fields.len()
    }

    /// It is empty beyond the row's end.
    pub fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", AsRef::as_ref)
    }

    /// The fields from `column` on.
    pub fn from(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.fields.iter().skip(column).map(AsRef::as_ref)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.from(0).filter(|field| !field.is_empty())
    }

    /// The number of empty fields at its start.
    pub fn indent(&self) -> usize {
        self.from(0).take_while(|field| field.is_empty()).count()
    }

    /// Its fields for a message.
    pub fn shown(&self) -> String {
        excerpt(&self.fields.join(" "))
    }
}

/// The first rows that are not empty, up to any that cannot be split.
#[derive(Clone)]
pub struct Sample<'a> {
    /// Just above them, and set to their dialect.
    pub start: Rows<'a>,
    pub rows: Vec<Row<'a>>,
    /// Columns at the left that are empty throughout, as when a sheet starts at column B.
    pub margin: usize,
    /// Whether the file has no more rows.
    pub is_whole: bool,
}

impl<'a> Sample<'a> {
    pub fn new(start: &Rows<'a>) -> Self {
        Self::up_to(FIRST_ROWS, start)
    }

    pub fn up_to(count: usize, start: &Rows<'a>) -> Self {
        let mut reader = start.clone();
        let mut rows = Vec::new();
        let mut field_count = 0;
        while rows.len() < count
            && (field_count < MAX_FIELDS || rows.len() < 3)
            && let Ok(Some(row)) = Row::next(&mut reader)
        {
            field_count += row.len();
            rows.extend((row.len() > 0).then_some(row));
        }
        let indents = rows.iter().filter(|row| row.len() > 1).map(Row::indent);
        Self {
            start: start.clone(),
            margin: indents.min().unwrap_or(0),
            rows,
            is_whole: reader.rest.trim_start().is_empty(),
        }
    }

    pub fn delimiter(&self) -> u8 {
        self.start.delimiter
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.field(column))
    }

    /// The first row's field in this column.
    pub fn top(&self, column: usize) -> &str {
        self.column(column).next().unwrap_or("")
    }

    /// Whether any row below the first has this field.
    pub fn has_below_top(&self, field: &str) -> bool {
        let mut below = self.rows.iter().skip(1).flat_map(|row| row.from(0));
        below.any(|lower| lower == field)
    }

    /// The fields of all rows from `column` on.
    pub fn fields_from(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().flat_map(move |row| row.from(column))
    }

    /// The values of the first column.
    pub fn heads(&self) -> HashSet<&str> {
        self.column(self.margin).collect()
    }

    pub fn widest(&self) -> usize {
        self.rows.iter().map(Row::len).max().unwrap_or(0)
    }

    /// A row's first two fields, if it has two.
    pub fn first_two<'r>(&self, row: &'r Row) -> Option<[&'r str; 2]> {
        let two = [row.field(self.margin), row.field(self.margin + 1)];
        (row.len() > self.margin + 1).then_some(two)
    }

    pub fn starts_with_numbers(&self, row: &Row) -> bool {
        is_number(row.field(self.margin)) && is_number(row.field(self.margin + 1))
    }

    pub fn count(&self, test: impl Fn(&Row) -> bool) -> usize {
        self.rows.iter().filter(|row| test(row)).count()
    }

    /// Whether half of the rows pass the test, or in a short file the last two.
    pub fn mostly(&self, test: impl Fn(&Row) -> bool) -> bool {
        let is_short = (2..SHORT_FILE).contains(&self.rows.len());
        2 * self.count(&test) >= self.rows.len().max(1)
            || (is_short && self.rows.iter().rev().take(2).all(&test))
    }

    pub fn all(&self, test: impl Fn(&Row) -> bool) -> bool {
        !self.rows.is_empty() && self.rows.iter().all(test)
    }

    /// The header, if any, and the first rows as they were split, each on a line of its own.
    pub fn shown(&self, header: &Fields) -> String {
        let header = Some(header).filter(|header| !header.is_empty());
        let first_rows = self.rows.iter().take(SHOWN_ROWS).map(|row| &row.fields);
        let line = |fields: &Fields| format!("\n    {}", bracketed(fields, SHOWN_FIELDS));
        header.into_iter().chain(first_rows).map(line).collect()
    }
}

/// Such as `[a] [b] …`.
pub fn bracketed(fields: &Fields, most: usize) -> String {
    let shown = Vec::from_iter(fields.iter().take(most).map(|field| excerpt(field)));
    let more = if fields.len() > most { " …" } else { "" };
    format!("[{}]{more}", shown.join("] ["))
}
