//! Tells titles and a header from data.

use super::cell::is_word;
use super::column::counts_from;
use super::names::{self, position_of};
use super::sample::{Row, Sample};
use crate::formats::options::{ReadOptions, list};
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};

/// A header lies within this many rows of the top.
pub const MAX_TITLE_ROWS: usize = 10;

/// What stands above the data.
#[derive(Debug, Default, PartialEq)]
pub struct Preamble {
    pub titles: usize,
    /// Whether the row below them names the columns.
    pub has_header: bool,
}

impl Preamble {
    /// In a table of edges, the header is the first row that names the ends. Failing that it is
    /// the row below any titles, if its words recur nowhere and it differs from the rest.
    pub fn of_edges(sample: &Sample, options: &ReadOptions) -> Self {
        if options.header == Some(false) {
            return Self::default();
        }
        let top = 0..sample.rows.len().min(MAX_TITLE_ROWS);
        let is_numeric = |row: &Row| sample.starts_with_numbers(row);
        let names_ends = |&index: &usize| {
            let names = &sample.rows[index].fields;
            has_told_names(names, options)
                || (names::surely_names_ends(names) && is_lone_words(sample, index))
        };
        let mut above_numbers = top
            .clone()
            .take_while(|&own| !is_numeric(&sample.rows[own]));
        let named = above_numbers.find(names_ends);
        let lone_words = top
            .take_while(|&index| is_lone_words(sample, index))
            .count();
        let is_title = |row: &&Row| sample.first_two(row).is_none();
        let titles = named.unwrap_or(
            sample.rows[..lone_words]
                .iter()
                .take_while(is_title)
                .count(),
        );

        let has_header = if named.is_some() || options.header == Some(true) {
            true
        } else if sample.rows.len() < titles + 2 {
            return Self::default();
        } else if has_unnamed_index(sample, titles) {
            true
        } else if sample.mostly(is_numeric) {
            return Self::above_numbers(sample, lone_words.min(sample.rows.len() - 1));
        } else {
            lone_words > titles && heads_numbers(sample, titles)
        };
        Self { titles, has_header }
    }

    /// The first `count` rows are words above rows of numbers. The last is the header if it fits.
    fn above_numbers(sample: &Sample, count: usize) -> Self {
        let (above, data) = sample.rows.split_at(count);
        let names = above.last().map_or(0, Row::len);
        // R numbers its rows, and gives that column no name.
        let is_numbered = counts_from(1, data.iter().map(|row| row.field(0)));
        let lacks_only_that = is_numbered && names > 1 && names + 1 == data[0].len();
        // Columns at the right may be empty in every row.
        let may_end_empty =
            sample.delimiter() != BLANKS && data.iter().all(|row| row.len() <= names);
        let has_header = names == data[0].len() || may_end_empty || lacks_only_that;
        let titles = count - usize::from(has_header);
        Self { titles, has_header }
    }

    /// Lists of pairs and of nodes have no titles, as a misspelt first row must not pass for one.
    pub fn of_list(has_header: bool) -> Self {
        Self {
            titles: 0,
            has_header,
        }
    }
}

/// How many rows at the top of a matrix are titles: the rows of words above the last, which is the
/// header, and a row that is too short to be either a header or a row of entries.
pub fn titles_of_matrix(sample: &Sample) -> usize {
    let is_title = |[row, next]: &[Row; 2]| {
        let has_names = |row: &Row| row.filled().skip(1).any(is_word);
        let is_labelled = |row: &Row| row.filled().next().is_some_and(is_word);
        // A header has a name for every column, or for all but the labels'.
        let is_short = next.len() > row.len() + 1;
        let is_no_row = if row.filled().count() == 1 {
            let is_isolated_node = row.width == next.width && is_word(next.field(row.indent()));
            !is_labelled(next) || (is_short && !is_isolated_node)
        } else {
            is_short && (has_names(row) || !is_labelled(next))
        };
        is_labelled(row) && (has_names(next) || is_no_row)
    };
    let top = sample.rows.array_windows().take(MAX_TITLE_ROWS);
    top.take_while(|rows| is_title(rows)).count()
}

/// Whether a row has a word in some column that holds only numbers below it.
pub fn heads_numbers(sample: &Sample, index: usize) -> bool {
    let has_numbers = |column| sample.column(column).skip(index + 1).all(is_number);
    let mut names = sample.rows[index].from(0).enumerate();
    names.any(|(column, name)| !name.is_empty() && !is_number(name) && has_numbers(column))
}

/// pandas leaves the name of its index empty.
pub fn has_unnamed_index(sample: &Sample, index: usize) -> bool {
    let row = &sample.rows[index];
    row.len() > sample.margin + 2 && row.field(sample.margin).is_empty()
}

/// Whether a row starts with words that no later row has among its first two fields.
fn is_lone_words(sample: &Sample, index: usize) -> bool {
    let row = &sample.rows[index];
    let later = sample.rows[index + 1..]
        .iter()
        .filter(|other| other.fields != row.fields);
    let starts = later.filter_map(|other| sample.first_two(other)).flatten();
    let is_lone = |word: &str| !is_number(word) && !starts.clone().any(|own| own == word);
    row.from(sample.margin).take(2).all(is_lone)
}

/// Whether the options give columns by name, and this row has all those names.
fn has_told_names(row: &Fields, options: &ReadOptions) -> bool {
    let told = [&options.columns, &options.weight, &options.keep];
    let told = told.into_iter().flatten().flat_map(|names| list(names));
    let names: Vec<&str> = told.filter(|name| !is_number(name)).collect();
    !names.is_empty() && names.iter().all(|name| position_of(name, row).is_some())
}

/// The names in a comment just above the data, as NumPy, STRING and BioGRID write their headers.
/// A line that the user had us skip counts only if they also name its columns.
pub fn passed_over<'a>(top: &Rows<'a>, width: usize, options: &ReadOptions) -> Option<Fields<'a>> {
    let comment = top.leading_comments().last().map(|comment| comment.text);
    let skipped = top
        .text
        .trim_start_matches(|c| top.comment_marks.contains(c));
    let line = comment.unwrap_or(skipped);
    let is_header = |names: &Fields| {
        let names_ends = || names::usual_ends(names).is_some() || !names::pairs(names).is_empty();
        let is_plain_header = comment.is_some() && !names.iter().any(|name| is_number(name));
        has_told_names(names, options) || (is_plain_header && names_ends())
    };
    let split = |delimiter| Row::of(line, &Rows { delimiter, ..*top }).fields;
    // Under a mark, columns at the right may be empty in every row.
    let may_end_empty = top.delimiter != BLANKS && line.contains(char::from(top.delimiter));
    let fits = |names: &Fields| names.len() == width || (names.len() > width && may_end_empty);
    let splits = [top.delimiter, b',', BLANKS].into_iter().map(split);
    splits.filter(fits).find(is_header)
}
