//! Finds an edge list's delimiter from its first rows.

use super::header::names_its_ends;
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};
use crate::support::error::{Result, refuse};

const MARKS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// The first rows under one delimiter, up to any that cannot be split.
pub struct Sample<'a> {
    pub delimiter: u8,
    pub rows: Vec<Fields<'a>>,
    /// Columns at the left that are empty throughout, as when a sheet starts at column B.
    pub margin: usize,
}

impl<'a> Sample<'a> {
    pub const MAX_ROWS: usize = 200;

    pub fn new(rows: &Rows<'a>, delimiter: u8) -> Self {
        let (mut reader, mut rows, mut fields) = (rows.clone(), Vec::new(), Vec::new());
        reader.delimiter = delimiter;
        while rows.len() < Self::MAX_ROWS && reader.next(&mut fields).unwrap_or(false) {
            rows.push(std::mem::take(&mut fields));
        }
        let margin = rows
            .iter()
            .filter(|row| row.len() > 1)
            .map(|row| row.iter().take_while(|field| field.is_empty()).count())
            .min();
        Self {
            delimiter,
            rows,
            margin: margin.unwrap_or(0),
        }
    }

    /// A row's first two fields, if it has two.
    pub fn ends<'r>(&self, row: &'r Fields) -> Option<[&'r str; 2]> {
        Some([row.get(self.margin)?, row.get(self.margin + 1)?])
    }

    pub fn starts_with_numbers(&self, row: &Fields) -> bool {
        self.ends(row)
            .is_some_and(|ends| ends.into_iter().all(is_number))
    }

    /// Whether half of the rows pass the test, or in a file so short that titles outweigh them, the last two.
    pub fn mostly(&self, test: impl Fn(&Fields) -> bool) -> bool {
        let passing = self.rows.iter().filter(|row| test(row)).count();
        2 * passing >= self.rows.len().max(1)
            || (self.rows.len() > 1
                && self.rows.iter().rev().take(2).all(&test)
                && self.rows.len() < 8)
    }

    fn all(&self, test: impl Fn(&Fields) -> bool) -> bool {
        !self.rows.is_empty() && self.rows.iter().all(test)
    }
}

/// The delimiter that was named, else the one that the rows show.
pub fn choose(told: Option<char>, rows: &Rows, named_csv: bool) -> Result<u8> {
    told.map_or_else(|| detect(rows, named_csv), |told| Ok(told as u8))
}

fn detect(rows: &Rows, named_csv: bool) -> Result<u8> {
    let (marked, blanks) = (
        MARKS.map(|mark| Sample::new(rows, mark)),
        Sample::new(rows, BLANKS),
    );
    // Two numbers side by side leave no doubt.
    if let Some(sample) = marked
        .iter()
        .chain([&blanks])
        .find(|sample| sample.mostly(|row| sample.starts_with_numbers(row)))
    {
        return Ok(sample.delimiter);
    }
    let splitting: Vec<&Sample> = marked
        .iter()
        .filter(|sample| {
            sample.mostly(|row| {
                sample
                    .ends(row)
                    .is_some_and(|[_, second]| !second.is_empty())
            })
        })
        .collect();
    let has_header = |sample: &&&Sample| sample.rows.iter().take(10).any(names_its_ends);
    if let Some(sample) = splitting.iter().find(has_header) {
        return Ok(sample.delimiter);
    }
    let has_mark = |label: &str| label.bytes().any(|byte| MARKS.contains(&byte));
    let has_clean_labels = |sample: &&&Sample| {
        sample.mostly(|row| {
            sample
                .ends(row)
                .is_some_and(|ends| !ends.into_iter().any(has_mark))
        })
    };
    let Some(first) = splitting.first() else {
        return Ok(BLANKS);
    };
    // Labels hold commas and bars far more often than tabs and semicolons.
    let best = match splitting.iter().find(has_clean_labels) {
        Some(clean) if clean.delimiter != first.delimiter && first.delimiter != b'\t' => {
            if clean.mostly(|row| {
                row.last()
                    .is_some_and(|last| is_number(last) && has_mark(last))
            }) {
                clean
            } else if named_csv && first.delimiter == b',' {
                first
            } else {
                let [a, b] = [first, clean].map(|sample| char::from(sample.delimiter));
                refuse!(
                    "both `{a}` and `{b}` split these rows; say which with --delimiter '{a}' or --delimiter '{b}'"
                );
            }
        }
        _ => first,
    };
    let has_attributes =
        blanks.mostly(|row| row.get(2).is_some_and(|field| field.starts_with("{'")));
    if (named_csv && !has_attributes)
        || !blanks.mostly(|row| row.len() > 1 && !row[0].ends_with(char::from(best.delimiter)))
    {
        return Ok(best.delimiter);
    }
    // The mark may sit inside a field: in a weight like 0,5, or in NetworkX's {'a': 1, 'b': 2}.
    let starts_data = |field: &str| is_number(field) || field.starts_with('{');
    let is_inside = |row: &Fields| {
        row.len() > 2 && starts_data(&row[2]) && !row[..2].iter().any(|label| has_mark(label))
    };
    if best.delimiter == b'\t' {
        let is_short = best.all(|row| {
            row.len() == 2 && starts_data(&row[1]) && row[0].contains(' ') && !is_number(&row[0])
        });
        if is_short && blanks.all(|row| row.len() == 3) {
            refuse!(
                "both tabs and spaces split these rows; say which with --delimiter tab or --delimiter space"
            );
        }
    } else if blanks.mostly(is_inside) {
        return Ok(BLANKS);
    } else if blanks.all(|row| row.len() == 2) {
        let mark = char::from(best.delimiter);
        refuse!(
            "both `{mark}` and spaces split these rows; say which with --delimiter '{mark}' or --delimiter space"
        );
    }
    Ok(best.delimiter)
}
