//! Signs that a file which parses is not the edge list it seems. Each refusal names the option that settles it.

use foldhash::HashMap;

use super::delimiter::Sample;
use crate::formats::collector::{Collector, whole_number};
use crate::formats::rows::{BLANKS, Fields, Rows, SPREADSHEET_ERRORS, is_number};
use crate::graph::builder::Token;
use crate::graph::labels::{is_integer, plain_number};
use crate::support::error::{Result, refuse};
use crate::support::text::excerpt;

const MISSING_VALUES: [&str; 5] = ["na", "n/a", "nan", "null", "none"];

/// pandas names unnamed columns 0, 1, 2, …
fn counts_from_zero(row: &Fields) -> bool {
    row.iter()
        .zip(0..)
        .all(|(name, number)| plain_number(name) == Some(number))
}

/// A square of numbers that is symmetric or has a zero diagonal, with or without labels round it.
pub fn refuse_matrix(sample: &Sample, skipped: usize) -> Result<()> {
    let is_matrix = |(skipped, margin): (usize, usize)| {
        let rows = &sample.rows[skipped.min(sample.rows.len())..];
        let size = rows.first().map_or(0, Vec::len).saturating_sub(margin);
        let entry = |i: usize, j: usize| &rows[i][margin + j];
        size >= 3
            && rows.len() == size.min(Sample::MAX_ROWS - skipped)
            && rows.iter().all(|row| {
                row.len() == margin + size && row[margin..].iter().all(|field| is_number(field))
            })
            && (0..rows.len()).all(|i| {
                entry(i, i).parse() == Ok(0.0)
                    || (0..rows.len()).all(|j| entry(i, j) == entry(j, i))
            })
    };
    let skipped = if sample.rows.first().is_some_and(counts_from_zero) {
        1
    } else {
        skipped
    };
    if [(skipped, sample.margin), (skipped, sample.margin + 1)]
        .into_iter()
        .any(is_matrix)
    {
        refuse!(
            "this looks like an adjacency matrix; save it as an edge list or MatrixMarket, or if its rows are edges give --columns 1,2"
        );
    }
    Ok(())
}

/// Three words in a row may be `A binds B`, where the third column names nodes of the first and the
/// second does not; or, between spaces, `New York Boston`.
pub fn refuse_triples(sample: &Sample) -> Result<()> {
    let names_a_node = |column: usize| {
        let mut words = sample
            .rows
            .iter()
            .filter_map(|row| row.get(sample.margin + column))
            .filter(|field| !is_number(field));
        words.any(|word| {
            sample
                .rows
                .iter()
                .any(|row| row.get(sample.margin) == Some(word))
        })
    };
    let is_word = |row: &Fields, column: usize| {
        row.get(sample.margin + column)
            .is_some_and(|field| !is_number(field) && !field.starts_with(['{', '#']))
    };
    if sample.delimiter == BLANKS && sample.mostly(|row| is_word(row, 1) && is_word(row, 2)) {
        refuse!(
            "these rows have three words or more; quote labels that hold spaces, or say where the nodes are with --columns 1,2 or --columns 1,3"
        );
    }
    if sample.mostly(|row| is_word(row, 1)) && names_a_node(2) && !names_a_node(1) {
        refuse!(
            "the nodes seem to be in the first and third columns; say which with --columns 1,3 or --columns 1,2"
        );
    }
    Ok(())
}

/// A label such as NetworkX's `(0, 1)` that has been cut at its comma or its space.
pub fn refuse_split_brackets(sample: &Sample, skipped: usize) -> Result<()> {
    let is_open = |label: &str| label.starts_with(['(', '[']) && !label.contains([')', ']']);
    if sample.rows.len() > skipped
        && sample.rows[skipped..]
            .iter()
            .all(|row| row.len() > 2 && is_open(&row[0]))
    {
        refuse!(
            "the labels seem to hold the delimiter inside brackets; quote them, or write the file with another and name it with --delimiter"
        );
    }
    Ok(())
}

/// Rows of unequal length may be an adjacency list, or labels that hold the delimiter.
pub fn is_ragged(first: &Fields, row: &Fields, ends: [usize; 2]) -> bool {
    let longer = if row.len() > first.len() { row } else { first };
    let has_number_labels = ends
        .iter()
        .all(|&column| longer.get(column).is_some_and(|label| is_number(label)));
    let has_attributes = longer.get(2).is_some_and(|field| field.starts_with('{'));
    !has_attributes && (!has_number_labels || longer.iter().all(|field| is_integer(field)))
}

/// The first row of data.
pub struct FirstRow<'a> {
    pub line: usize,
    pub fields: Fields<'a>,
    pub tokens: [Token; 2],
}

/// With no header in sight, the first row may still be one: names that never recur, or the counts n and m.
pub fn check_first_row(first: &FirstRow, collector: &Collector) -> Result<()> {
    let (
        FirstRow {
            line,
            fields,
            tokens,
        },
        builder,
    ) = (first, &collector.builder);
    let text = excerpt(&fields.join(" "));
    let is_lone = |token: &Token| builder.tokens().filter(|other| other == token).count() == 1;
    let is_names = (collector.rows > 2 && !fields.iter().any(|field| is_number(field)))
        || (counts_from_zero(fields) && builder.texts().any(|text| !is_number(text)));
    if is_names && tokens.iter().all(is_lone) {
        refuse!(
            "line {line}: `{text}` could be a header or an edge on its own; say which with --header yes or --header no"
        );
    }
    if let Some([nodes, .., rows]) = fields
        .iter()
        .map(|field| plain_number(field))
        .collect::<Option<Vec<_>>>()
        .as_deref()
        && *rows > 2
        && [*rows + 1, 2 * *rows + 1].contains(&(collector.rows as u64))
        && (fields.len() == 2 || fields[0] == fields[1])
        && builder
            .tokens()
            .skip(if tokens[0] == tokens[1] { 0 } else { 2 })
            .max()
            .is_some_and(|top| *nodes == top || *nodes == top.saturating_add(1))
    {
        refuse!(
            "line {line}: `{text}` could be an edge or the counts of nodes and edges; say which with --skip-rows {line} or --header no"
        );
    }
    Ok(())
}

/// A row that was passed over as a header or a title must not name a node.
pub fn check_skipped(skipped: &[(usize, Fields)], collector: &Collector) -> Result<()> {
    for (line, fields) in skipped {
        if let Some(label) = fields
            .iter()
            .take(2)
            .find(|field| collector.builder.texts().any(|text| text == *field))
        {
            refuse!(
                "line {line} looks like a header, yet `{}` is also a node; say which with --header yes or --header no",
                excerpt(label)
            );
        }
    }
    Ok(())
}

/// Among labels that are numbers: a stray word, a missing value, or one number in two spellings.
pub fn check_labels(
    collector: &Collector,
    mut rows: Rows,
    header: &Fields,
    ends: [usize; 2],
) -> Result<()> {
    let builder = &collector.builder;
    if builder.texts().any(|text| text == "NA") {
        let mut fields = Vec::new();
        while rows.next(&mut fields)?
            && !ends
                .iter()
                .any(|&column| fields.get(column).is_some_and(|label| label == "NA"))
        {}
        return Err(rows.error(
            "`NA` could be a label or a missing value; remove such rows, or give --labels text",
        ));
    }
    // Up to this many rows with a word in them are strays, not a sign that labels are words.
    let strays = (collector.rows / 20).max(if collector.rows < 6 { 1 } else { 2 });
    let is_missing = |word: &str| {
        MISSING_VALUES.contains(&word.to_lowercase().as_str()) || SPREADSHEET_ERRORS.contains(&word)
    };
    if builder.texts().filter(|text| !is_number(text)).count() > 2 * strays
        || builder.texts().next().is_none()
    {
        return Ok(());
    }
    let (mut fields, mut spellings) = (Vec::new(), HashMap::default());
    let (mut word_rows, mut stray) = (0, None);
    while rows.next(&mut fields)? {
        if fields == *header {
            continue;
        }
        let labels = || ends.iter().filter_map(|&column| fields.get(column));
        if let Some(word) = labels().find(|label| !is_number(label)) {
            word_rows += usize::from(!is_missing(word));
            stray.get_or_insert_with(|| rows.error(format_args!(
                "`{}` stands among labels that are numbers; if the row is no edge remove it (or give --skip-rows), else give --labels text",
                excerpt(word)
            )));
        }
        for (number, label) in labels().filter_map(|label| Some((whole_number(label)?, label))) {
            let earlier = spellings.entry(number).or_insert_with(|| label.clone());
            if earlier != label {
                let (earlier, label) = (excerpt(earlier), excerpt(label));
                return Err(rows.error(format_args!("`{label}` and `{earlier}` could be one node or two; say which with --labels numbers or --labels text")));
            }
        }
    }
    stray
        .filter(|_| word_rows <= strays && spellings.len() > 2)
        .map_or(Ok(()), Err)
}

/// If labels start with a comment mark, rows that start with such a label have been taken for comments.
pub fn check_comments(rows: &Rows, collector: &Collector) -> Result<()> {
    if let Some((line, mark)) = rows.doubtful_comment
        && collector.builder.texts().any(|text| text.starts_with(mark))
    {
        refuse!(
            "line {line} could be a comment or an edge, as some labels start with `{mark}`; say which with --comments none or --comments '{mark}'"
        );
    }
    Ok(())
}
