//! Adjacency lists as NetworkX writes them: each row is a node and then its neighbours, if any.

mod census;

use std::borrow::Cow;

use foldhash::HashSet;

use super::advice::Doubt;
use super::collector::{Collector, Side};
use super::delimiter::MARKS;
use super::fixed_columns::no_weights;
use super::options::{ReadKey, ReadOptions};
use super::rows::{BLANKS, Fields, Rows};
use super::sample::Sample;
use crate::support::text::excerpt;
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
    let sample = Sample::new(rows, delimiter(rows, options));
    let width = sample.rows.first().map_or(0, Vec::len);
    let has_attributes = |row: &Fields| row.get(2).is_some_and(|own| own.starts_with('{'));
    let are_alike = sample.all(|row| row.len() == width) && (2..=3).contains(&width);
    let is_edge_list = are_alike && heads(&sample).len() < sample.rows.len();
    !is_edge_list && !sample.all(has_attributes)
}

fn heads<'s>(sample: &'s Sample) -> HashSet<&'s str> {
    sample.rows.iter().map(|row| row[0].as_ref()).collect()
}

/// The delimiter under which most neighbours have a row of their own; of equals, the first mark.
/// Unlike a table's, it may be missing from most rows.
fn delimiter(rows: &Rows, options: &ReadOptions) -> u8 {
    if let Some(told) = options.delimiter {
        return told as u8;
    }
    let split_rows = |sample: &Sample| sample.rows.iter().filter(|row| row.len() > 1).count();
    let known_neighbours = |sample: &Sample| {
        let heads = heads(sample);
        let neighbours = sample.rows.iter().flat_map(|row| &row[1..]);
        let known = neighbours.filter(|own| heads.contains(own.as_ref()));
        HashSet::from_iter(known).len()
    };
    let blanks = Sample::new(rows, BLANKS);
    let mut best = BLANKS;
    let mut most_known = known_neighbours(&blanks);
    for mark in MARKS.into_iter().rev() {
        let sample = Sample::new(rows, mark);
        let known = known_neighbours(&sample);
        let is_common = 2 * split_rows(&sample) >= split_rows(&blanks).max(1);
        if known > most_known || (known == most_known && is_common) {
            best = mark;
            most_known = known;
        }
    }
    best
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let options = collector.options;
    if options.needs_weights() {
        return Err(no_weights("an adjacency list").into());
    }
    let is_stamped = has_networkx_stamp(&rows);
    let mut fields = Vec::new();
    rows.delimiter = delimiter(&rows, options);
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
    if rows.delimiter == BLANKS && options.delimiter.is_none() {
        census.check_spaces()?;
    }
    if options.header.is_none() && options.skip_rows.is_none() {
        census.check_header()?;
    }
    if options.labels.is_none() {
        census.check_labels()?;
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
            let cause = format!("`{}` could be a label or a comment", excerpt(field));
            let remedy = "rename the labels that start with `#`";
            return Err(Doubt::from(rows.error(cause).advise(remedy))
                .cure("if it is a label", ReadKey::Comments, "none")
                .cure("if it is a comment", ReadKey::Comments, "#"));
        }
        fields.truncate(index);
        break;
    }
    Ok(())
}
