//! Tells titles and a header from data.

use super::names::{self, position_of};
use super::{Row, Sample, counts_from, is_word};
use crate::formats::options::{ReadOptions, list};
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};

/// A header lies within this many rows of the top.
pub const MAX_TITLE_ROWS: usize = 10;

/// The number of titles above a table of edges, and whether a header follows them.
///
/// The header is the first row that names the ends. Failing that it is the row below any titles, if
/// its words recur nowhere and it differs from the rest.
pub fn of_edges(sample: &Sample, options: &ReadOptions) -> (usize, bool) {
    if options.header == Some(false) {
        return (0, false);
    }
    let top = || sample.rows.iter().take(MAX_TITLE_ROWS).enumerate();
    let is_numeric = |row: &Row| sample.starts_with_numbers(row);
    for (index, row) in top().take_while(|(_, row)| !is_numeric(row)) {
        let names_ends = names::surely_names_ends(&row.fields) && is_lone_words(sample, index);
        if names_ends || has_told_names(&row.fields, options) {
            return (index, true);
        }
    }
    let lone_words = || top().take_while(|&(index, _)| is_lone_words(sample, index));
    let titles = lone_words().take_while(|(_, row)| sample.first_two(row).is_none());
    let titles = titles.count();
    if options.header == Some(true) {
        (titles, true)
    } else if sample.rows.len() < titles + 2 {
        (0, false)
    } else if has_unnamed_index(sample, titles) {
        (titles, true)
    } else if sample.mostly(is_numeric) {
        above_numbers(sample, lone_words().count().min(sample.rows.len() - 1))
    } else {
        (
            titles,
            is_lone_words(sample, titles) && heads_numbers(sample, titles),
        )
    }
}

/// The first `count` rows are words above rows of numbers. The last is the header if it fits.
fn above_numbers(sample: &Sample, count: usize) -> (usize, bool) {
    let (above, data) = sample.rows.split_at(count);
    let names = above.last().map_or(0, Row::len);
    // R numbers its rows, and gives that column no name.
    let is_numbered = counts_from(1, data.iter().map(|row| row.field(0)));
    let lacks_only_that = is_numbered && names > 1 && names + 1 == data[0].len();
    // Columns at the right may be empty in every row.
    let may_end_empty = sample.delimiter() != BLANKS && data.iter().all(|row| row.len() <= names);
    let has_header = names == data[0].len() || may_end_empty || lacks_only_that;
    (count - usize::from(has_header), has_header)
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
    let later = sample.rows.iter().skip(index + 1);
    let later = later.filter(|other| other.fields != row.fields);
    let starts = later.filter_map(|other| sample.first_two(other)).flatten();
    let is_lone = |word: &str| !is_number(word) && !starts.clone().any(|start| start == word);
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
    let is_mark = |c| top.comment_marks.contains(c);
    let line = comment.unwrap_or(top.text.trim_start_matches(is_mark));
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
