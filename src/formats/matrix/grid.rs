//! The lines of a table as a grid, in which an empty cell and a row of empty cells have a place.

use super::cell::is_word;
use crate::formats::delimiter::MARKS;
use crate::formats::rows::{BLANKS, Fields, Rows};
use crate::support::error::Result;

/// The top of a file ends after this many lines, or once it has this many cells.
const TOP_LINES: usize = 64;
const TOP_CELLS: usize = 1_000_000;

#[derive(Clone, Default)]
pub struct Line<'a> {
    pub number: usize,
    /// Less any empty ones at the end.
    pub fields: Fields<'a>,
    /// With those.
    pub width: usize,
}

impl<'a> Line<'a> {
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

    pub fn indent(&self) -> usize {
        self.from(0).take_while(|field| field.is_empty()).count()
    }

    /// Becomes the next line that has fields, even if all are empty. Returns whether there was one.
    pub fn advance(&mut self, rows: &mut Rows<'a>) -> Result<bool> {
        let delimiter = char::from(rows.delimiter);
        let is_marked = rows.delimiter != BLANKS;
        let is_filler = |c: char| c == delimiter || c.is_whitespace();
        let marks_in = |text: &str| text.matches(delimiter).count();
        loop {
            let mut ahead = rows.clone();
            let Some(text) = ahead.next_line()? else {
                return Ok(false);
            };
            if !text.chars().all(is_filler) {
                break;
            }
            *rows = ahead;
            if is_marked && text.contains(delimiter) {
                self.number = rows.line;
                self.fields.clear();
                self.width = marks_in(text) + 1;
                return Ok(true);
            }
        }
        if !rows.next(&mut self.fields)? {
            return Ok(false);
        }
        self.number = rows.line;
        self.width = self.fields.len();
        if is_marked {
            self.width += marks_in(&rows.text[rows.text.trim_end_matches(is_filler).len()..]);
        }
        Ok(true)
    }
}

/// The first lines under one delimiter, up to any that cannot be split.
pub struct Top<'a> {
    /// At the first of them.
    pub rows: Rows<'a>,
    pub lines: Vec<Line<'a>>,
}

impl<'a> Top<'a> {
    /// Under the delimiter that leaves the most entries, if any leaves some.
    pub fn find(rows: &Rows<'a>, told: Option<char>) -> Option<Self> {
        let mut rows = rows.clone();
        let delimiters = match told.map(|mark| mark as u8).or(take_excel_mark(&mut rows)) {
            Some(delimiter) => vec![delimiter],
            None => [MARKS.as_slice(), &[BLANKS]].concat(),
        };
        let mut best = None;
        let mut most = 0;
        for delimiter in delimiters {
            let top = Self::new(&rows, delimiter);
            let entries = top.entries();
            if entries > most {
                most = entries;
                best = Some(top);
            }
        }
        best
    }

    fn new(rows: &Rows<'a>, delimiter: u8) -> Self {
        let mut rows = rows.clone();
        rows.delimiter = delimiter;
        let mut reader = rows.clone();
        let mut lines = Vec::new();
        let mut line = Line::default();
        let mut cells = 0;
        while lines.len() < TOP_LINES
            && (cells < TOP_CELLS || lines.len() < 3)
            && line.advance(&mut reader).unwrap_or(false)
        {
            // However many empty rows stand above a table, the top must reach it.
            if cells == 0 && lines.len() == TOP_LINES / 2 {
                lines.clear();
            }
            cells += line.fields.len();
            lines.push(line.clone());
        }
        Self { rows, lines }
    }

    /// The cells, after each line's first, of the lines that have no word there.
    fn entries(&self) -> usize {
        let mut entries = 0;
        for line in &self.lines {
            if !line.filled().skip(1).any(is_word) && !self.hides_entries(line) {
                entries += line.width.saturating_sub(1);
            }
        }
        entries
    }

    /// Cut at its decimal commas, `0;0;0,5` would pass for a label and an entry.
    fn hides_entries(&self, line: &Line) -> bool {
        self.rows.delimiter == b',' && line.field(0).contains([';', '\t'])
    }
}

/// Takes Excel's `sep=;` off the top.
fn take_excel_mark(rows: &mut Rows) -> Option<u8> {
    let mut after = rows.clone();
    let line = after.next_line().ok()??.trim_matches('"');
    let &[mark] = line.strip_prefix("sep=")?.as_bytes() else {
        return None;
    };
    *rows = after;
    Some(mark)
}
