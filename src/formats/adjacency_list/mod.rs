//! Adjacency lists as NetworkX writes them.
//!
//! ```text
//! row = node neighbour* ["#" comment]
//! ```

mod census;

use std::borrow::Cow;

use foldhash::HashSet;

use super::advice::Doubt;
use super::collector::{Collector, Side};
use super::fixed_columns::no_weights;
use super::options::ReadOptions;
use super::rows::{BLANKS, Fields, Rows};
use super::table::{Sample, dialect, doubts};
use census::Census;

/// Whether the comments have NetworkX's `# GMT Sun Dec 20 05:09:29 2026`.
pub fn has_networkx_stamp(rows: &Rows) -> bool {
    rows.leading_comments().any(|comment| {
        let words: Vec<&str> = comment.text.split_whitespace().take(7).collect();
        matches!(words[..], ["GMT", _, _, _, time, _] if time.contains(':'))
    })
}

/// An edge list may have the stamp or the name too, but its rows are alike and repeat their nodes.
pub fn recognises(rows: &Rows, name: &str, options: &ReadOptions) -> bool {
    if !name.ends_with(".adjlist") && !has_networkx_stamp(rows) {
        return false;
    }
    let sample = sample(rows, options);
    let width = sample.widest();
    let are_alike = sample.all(|row| row.len() == width) && (2..=3).contains(&width);
    let is_edge_list = are_alike && sample.heads().len() < sample.rows.len();
    !is_edge_list && !sample.all(|row| row.field(2).starts_with('{'))
}

/// The delimiter is that under which most neighbours have a row of their own. Unlike a table's, it
/// may be missing from most rows.
fn sample<'a>(rows: &Rows<'a>, options: &ReadOptions) -> Sample<'a> {
    let split_rows = |sample: &Sample| sample.count(|row| row.len() > 1);
    let between_blanks = split_rows(&Sample::new(rows));
    dialect::best_by(rows, options.delimiter, |sample| {
        let neighbours = HashSet::from_iter(sample.fields_from(1));
        let is_common =
            sample.delimiter() == BLANKS || 2 * split_rows(sample) >= between_blanks.max(1);
        (sample.heads().intersection(&neighbours).count(), is_common)
    })
}

pub fn read(rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let options = collector.options;
    if options.needs_weights() {
        return Err(no_weights("an adjacency list").into());
    }
    let is_stamped = has_networkx_stamp(&rows);
    let mut fields = Vec::new();
    let start = sample(&rows, options).start;
    let mut rows = start.clone();
    if options.header == Some(true) {
        rows.next(&mut fields)?;
    }

    let mut census = Census::default();
    while rows.next(&mut fields)? {
        drop_comment(&rows, &mut fields, options)?;
        let Some(head) = fields.first().filter(|head| !head.is_empty()).cloned() else {
            let cause = "the row does not start with a node";
            let remedy = "mend it; from pandas, save with `header=False` and no numbered index";
            return Err(rows.error(cause).advise(remedy).into());
        };
        // pandas pads the shorter rows.
        fields.retain(|field| !field.is_empty());
        if fields.len() == 1 {
            collector.add_node(rows.line, &head, Side::Left)?;
        }
        for neighbour in &fields[1..] {
            collector.add(rows.line, [&head, neighbour], None)?;
        }
        census.add(rows.line, &fields);
    }

    census.check_brackets()?;
    if is_stamped {
        return census.check_one_row_each(rows.delimiter);
    }
    let comments = doubts::comments(&start, rows.last_comment);
    doubts::check_comments(comments.filter(|row| row.len() > 1), 1, collector)?;
    if rows.delimiter == BLANKS && options.delimiter.is_none() {
        census.check_spaces()?;
    }
    if options.header.is_none() && options.skip_rows.is_none() {
        census.check_header()?;
    }
    if options.labels.is_none() {
        census.check_labels()?;
        doubts::check_missing(collector)?;
        doubts::check_spellings(collector)?;
    }
    Ok(())
}

/// NetworkX lets `#` start a comment anywhere. With no space after it, it may start a label.
fn drop_comment(rows: &Rows, fields: &mut Fields, options: &ReadOptions) -> Result<(), Doubt> {
    if !rows.comment_marks.contains('#') || !rows.text.contains('#') {
        return Ok(());
    }
    for index in 0..fields.len() {
        let field = &fields[index];
        if let Some((label, _)) = field.split_once(" # ") {
            fields[index] = Cow::Owned(label.trim_end().to_owned());
            fields.truncate(index + 1);
            break;
        }
        let Some(after) = field.strip_prefix('#').filter(|_| index > 0) else {
            continue;
        };
        if after.starts_with(|c| c != ' ') && options.comments.is_none() {
            return Err(doubts::comment_or_row(rows.line, field));
        }
        fields.truncate(index);
        break;
    }
    Ok(())
}
