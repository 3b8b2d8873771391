//! The first rows of a table, from which its layout is told.

use super::rows::{Fields, Rows, is_number};
use crate::support::text::excerpt;

/// Enough to tell the delimiter and the header.
const FIRST_ROWS: usize = 200;

/// However few the rows, a sample stops at this many fields.
const MAX_FIELDS: usize = 2_000_000;

/// In a file this short, titles may outnumber the rows of data.
const SHORT_FILE: usize = 8;

const SHOWN_ROWS: usize = 3;
const SHOWN_FIELDS: usize = 8;

/// The first rows under one delimiter, up to any that cannot be split.
pub struct Sample<'a> {
    pub delimiter: u8,
    pub rows: Vec<Fields<'a>>,
    /// Columns at the left that are empty throughout, as when a sheet starts at column B.
    pub margin: usize,
    /// Whether the file has no more rows.
    pub is_whole: bool,
}

impl<'a> Sample<'a> {
    pub fn new(rows: &Rows<'a>, delimiter: u8) -> Self {
        Self::up_to(FIRST_ROWS, rows, delimiter)
    }

    pub fn up_to(count: usize, rows: &Rows<'a>, delimiter: u8) -> Self {
        let mut reader = rows.clone();
        reader.delimiter = delimiter;
        let mut rows = Vec::new();
        let mut fields = Vec::new();
        let mut field_count = 0;
        while rows.len() < count
            && field_count < MAX_FIELDS
            && reader.next(&mut fields).unwrap_or(false)
        {
            field_count += fields.len();
            rows.push(fields.clone());
        }
        let leading_gaps = |row: &Fields| row.iter().take_while(|field| field.is_empty()).count();
        let margin = rows
            .iter()
            .filter(|row| row.len() > 1)
            .map(leading_gaps)
            .min();
        Self {
            delimiter,
            rows,
            margin: margin.unwrap_or(0),
            is_whole: reader.rest.trim_start().is_empty(),
        }
    }

    /// A row's first two fields, if it has two.
    pub fn first_two<'r>(&self, row: &'r Fields) -> Option<[&'r str; 2]> {
        Some([row.get(self.margin)?, row.get(self.margin + 1)?])
    }

    pub fn starts_with_numbers(&self, row: &Fields) -> bool {
        self.first_two(row)
            .is_some_and(|fields| fields.into_iter().all(is_number))
    }

    /// Whether a row has a word in some column that holds only numbers below it.
    pub fn heads_numbers(&self, index: usize) -> bool {
        let Some((row, below)) = self.rows[index..].split_first() else {
            return false;
        };
        let mut words = row.iter().enumerate();
        words.any(|(column, name)| {
            let has_number = |row: &Fields| row.get(column).is_some_and(|own| is_number(own));
            !name.is_empty() && !is_number(name) && below.iter().all(has_number)
        })
    }

    /// Whether half of the rows pass the test, or in a short file the last two.
    pub fn mostly(&self, test: impl Fn(&Fields) -> bool) -> bool {
        let passing = self.rows.iter().filter(|row| test(row)).count();
        let is_short = (2..SHORT_FILE).contains(&self.rows.len());
        2 * passing >= self.rows.len().max(1)
            || (is_short && self.rows.iter().rev().take(2).all(&test))
    }

    pub fn all(&self, test: impl Fn(&Fields) -> bool) -> bool {
        !self.rows.is_empty() && self.rows.iter().all(test)
    }

    /// The header, if any, and the first rows as they were split, each on a line of its own.
    pub fn shown(&self, header: &Fields) -> String {
        let header = Some(header).filter(|header| !header.is_empty());
        let mut text = String::new();
        for row in header.into_iter().chain(self.rows.iter().take(SHOWN_ROWS)) {
            text += "\n   ";
            for field in row.iter().take(SHOWN_FIELDS) {
                text += &format!(" [{}]", excerpt(field));
            }
            if row.len() > SHOWN_FIELDS {
                text += " …";
            }
        }
        text
    }
}
