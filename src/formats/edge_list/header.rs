//! Tells titles and a header from data.

use crate::formats::delimiter::MAX_TITLE_ROWS;
use crate::formats::names;
use crate::formats::options::{ReadOptions, list};
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};
use crate::formats::sample::Sample;
use crate::graph::labels::plain_number;

/// What stands above the data.
#[derive(Default)]
pub struct Preamble {
    /// Titles and the header together.
    pub rows: usize,
    /// Whether the last of those rows names the columns.
    pub has_header: bool,
}

impl Preamble {
    pub fn of(sample: &Sample, options: &ReadOptions) -> Self {
        if options.header == Some(false) {
            return Self::default();
        }
        if let Some(index) = named_row(sample, options) {
            return Self::header_at(index);
        }
        let top = 0..sample.rows.len().min(MAX_TITLE_ROWS);
        let is_title = |&index: &usize| {
            sample.first_two(&sample.rows[index]).is_none() && is_lone_words(sample, index)
        };
        let titles = top.take_while(is_title).count();
        if options.header == Some(true) {
            return Self::header_at(titles);
        }
        if sample.rows.len() < titles + 2 {
            return Self::default();
        }
        Self::by_contrast(sample, titles)
    }

    fn header_at(index: usize) -> Self {
        Self {
            rows: index + 1,
            has_header: true,
        }
    }

    /// A header whose names say nothing still differs from the rows below it.
    fn by_contrast(sample: &Sample, titles: usize) -> Self {
        let first = &sample.rows[titles];
        // pandas leaves the name of its index empty.
        if first.len() > sample.margin + 2 && first[sample.margin].is_empty() {
            return Self::header_at(titles);
        }
        if sample.mostly(|row| sample.starts_with_numbers(row)) {
            return Self::above_numbers(sample);
        }
        if is_lone_words(sample, titles) && sample.heads_numbers(titles) {
            return Self::header_at(titles);
        }
        Self {
            rows: titles,
            has_header: false,
        }
    }

    /// Every row of words above rows of numbers is passed over. The last is the header if it fits.
    fn above_numbers(sample: &Sample) -> Self {
        let top = 0..(sample.rows.len() - 1).min(MAX_TITLE_ROWS);
        let rows = top
            .take_while(|&index| is_lone_words(sample, index))
            .count();
        let (above, data) = sample.rows.split_at(rows);
        let names = above.last().map_or(0, Vec::len);
        let widest = data.iter().map(Vec::len).max().unwrap_or(0);
        // R numbers its rows, and gives that column no name.
        let is_numbered = data
            .iter()
            .zip(1..)
            .all(|(row, own)| plain_number(&row[0]) == Some(own));
        let lacks_only_that = is_numbered && names > 1 && names + 1 == data[0].len();
        // Columns at the right may be empty in every row.
        let may_end_empty = sample.delimiter != BLANKS && names >= widest;
        Self {
            rows,
            has_header: names == data[0].len() || may_end_empty || lacks_only_that,
        }
    }
}

/// The row that has usual names for the ends, or the names that the user gave.
fn named_row(sample: &Sample, options: &ReadOptions) -> Option<usize> {
    let top = sample.rows.iter().take(MAX_TITLE_ROWS);
    let mut above_numbers = top
        .take_while(|row| !sample.starts_with_numbers(row))
        .enumerate();
    let found = above_numbers.find(|&(index, row)| {
        has_told_names(row, options)
            || (names::surely_names_ends(row) && is_lone_words(sample, index))
    });
    found.map(|(index, _)| index)
}

/// Whether a row starts with words that no later row has among its first two fields.
fn is_lone_words(sample: &Sample, index: usize) -> bool {
    let row = &sample.rows[index];
    let later = || {
        sample.rows[index + 1..]
            .iter()
            .filter(|other| *other != row)
    };
    let recurs = |word: &str| {
        let mut starts = later().filter_map(|other| sample.first_two(other));
        starts.any(|start| start.contains(&word))
    };
    let mut start = row.iter().skip(sample.margin).take(2);
    start.all(|field| !is_number(field) && !recurs(field))
}

/// Whether the options give columns by name, and this row has all those names.
fn has_told_names(row: &Fields, options: &ReadOptions) -> bool {
    let told = [&options.columns, &options.weight, &options.keep];
    let told = told.into_iter().flatten().flat_map(|names| list(names));
    let names: Vec<&str> = told.filter(|name| !is_number(name)).collect();
    !names.is_empty() && names.iter().all(|name| position_of(name, row).is_some())
}

/// The column of that name, in any letter case unless the case tells two apart.
pub fn position_of(name: &str, header: &Fields) -> Option<usize> {
    let exactly = header.iter().position(|own| own == name);
    let lower = name.to_lowercase();
    exactly.or_else(|| header.iter().position(|own| own.to_lowercase() == lower))
}

/// The names in a comment just above the data, as NumPy, STRING and BioGRID write their headers.
/// A line that the user had us skip counts only if they also name its columns.
pub fn passed_over<'a>(rows: &Rows<'a>, width: usize, options: &ReadOptions) -> Option<Fields<'a>> {
    let comment = rows.leading_comments().last().map(|comment| comment.text);
    let skipped = rows
        .text
        .trim_start_matches(|c| rows.comment_marks.contains(c));
    let line = comment.unwrap_or(skipped);
    let is_header = |names: &Fields| {
        let names_ends = || names::usual_ends(names).is_some() || !names::pairs(names).is_empty();
        let is_plain_header = comment.is_some() && !names.iter().any(|name| is_number(name));
        has_told_names(names, options) || (is_plain_header && names_ends())
    };
    let split = |delimiter: u8| Sample::new(&Rows::new(line, ""), delimiter).rows.pop();
    // Under a mark, columns at the right may be empty in every row.
    let may_end_empty = rows.delimiter != BLANKS && line.contains(char::from(rows.delimiter));
    let fits = |names: &Fields| names.len() == width || (names.len() > width && may_end_empty);
    let splits = [rows.delimiter, b',', BLANKS].into_iter().filter_map(split);
    splits.filter(fits).find(is_header)
}

/// pandas names unnamed columns 0, 1, 2, …
pub fn counts_from_zero(row: &[impl AsRef<str>]) -> bool {
    let mut numbered = row.iter().zip(0..);
    numbered.all(|(name, number)| plain_number(name.as_ref()) == Some(number))
}
