//! Rows around the data that split like edges: a rule or units below the header, and a footer.

use super::table::Table;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::options::ReadKey;
use crate::formats::rows::{Fields, Rows, is_number};
use crate::graph::builder::Builder;
use crate::graph::labels::is_integer;
use crate::support::error::Error;
use crate::support::text::excerpt;

const FOOTER_WORDS: [&str; 8] = [
    "total", "totals", "sum", "mean", "average", "note", "notes", "source",
];

/// In a shorter table, a row like no other tells nothing.
const MIN_ROWS: usize = 4;

/// Names merged across cells leave gaps in the top row, and the row below names each column.
pub fn refuse_two_header_rows(table: &Table) -> Result<(), Doubt> {
    let rows = &table.sample.rows;
    if table.has_header_row || rows.len() < 2 + MIN_ROWS {
        return Ok(());
    }
    let has_gap = rows[0]
        .iter()
        .skip(table.margin)
        .any(|name| name.is_empty());
    let are_words = !rows[..2].iter().flatten().any(|name| is_number(name));
    if has_gap && are_words && rows[0].len() < rows[1].len() && table.sample.heads_numbers(1) {
        let remedy = "keep one row, with a name of its own for each column";
        return Err(table.doubt(Doubt::new("the header has two rows", remedy)));
    }
    Ok(())
}

/// Such as Markdown's `|---|---|`, or `name,name,km`, which would make a loop and so a node.
pub fn check_below_header(table: &Table, ends: [usize; 2]) -> Result<(), Doubt> {
    let Some((first, others)) = table.sample.rows.split_first() else {
        return Ok(());
    };
    let [Some(u), Some(v)] = ends.map(|column| first.get(column)) else {
        return Ok(());
    };
    if !table.has_header_row || others.is_empty() {
        return Ok(());
    }
    let is_rule = |field: &str| field.len() > 1 && field.chars().all(|c| "-=:+".contains(c));
    let are_units = u == v && table.sample.heads_numbers(0);
    let recurs = || others.iter().flatten().any(|field| field == u);
    if !(are_units || (is_rule(u) && is_rule(v))) || recurs() {
        return Ok(());
    }

    let mut rows = table.rows.clone();
    rows.next(&mut Vec::new())?;
    let row = excerpt(rows.text);
    let cause = format!("`{row}` looks like a rule or a row of units, not an edge");
    let columns = format!("{},{}", ends[0] + 1, ends[1] + 1);
    let skip = Cure::new("if so", ReadKey::SkipRows, rows.line).and(ReadKey::Columns, columns);
    Err(Doubt::from(rows.error(cause).advise("remove it")).with([skip]))
}

/// A total, a note, or a count such as psql's `(18 rows)`. `end` has read the whole table.
pub fn check_footer(
    table: &Table,
    ends: [usize; 2],
    end: &Rows,
    builder: &Builder,
) -> Result<(), Doubt> {
    let text = table.rows.rest;
    let is_filler = |c: char| c.is_whitespace() || c == char::from(table.rows.delimiter);
    let Some((above, last)) = text.trim_end_matches(is_filler).rsplit_once('\n') else {
        return Ok(());
    };
    let mut rows = Rows::new(last, table.rows.comment_marks);
    rows.delimiter = table.rows.delimiter;
    let mut fields = Vec::new();
    // The last line may be a comment, or the end of a quoted field.
    if table.sample.rows.len() < MIN_ROWS || !rows.next(&mut fields).unwrap_or(false) {
        return Ok(());
    }
    let Ok(labels) = rows.ends(&fields, ends) else {
        return Ok(());
    };

    let previous = above.rsplit('\n').next().unwrap_or(above);
    let is_set_off = previous.chars().all(is_filler);
    let is_prose = is_set_off && labels.iter().any(|label| label.contains(' '));
    let is_announced = starts_like_footer(&fields, table);
    let is_footer = if is_announced && !ends.contains(&table.margin) {
        true
    } else {
        let tokens = labels
            .into_iter()
            .filter_map(|label| builder.known_token(label));
        (is_announced || is_prose) && builder.is_lone_row(&Vec::from_iter(tokens))
    };
    if !is_footer {
        return Ok(());
    }
    let lines_below = text[above.len() + 1..].lines().count() - 1;
    let line = end.line.saturating_sub(lines_below);
    let cause = format!("line {line}: `{}` looks like a footer", excerpt(last));
    let doubt = Doubt::from(Error::input(cause + "; if so, remove it"));
    Err(doubt.cure("if it is an edge", ReadKey::Labels, "text"))
}

/// Whether the row opens with a count or with a footer's word, as none of the first rows does.
fn starts_like_footer(fields: &Fields, table: &Table) -> bool {
    let opens_footer = |row: &Fields| {
        let first = row.get(table.margin).map_or("", AsRef::as_ref);
        let word = first.split([' ', ':']).next().unwrap_or(first);
        let is_count = word.strip_prefix('(').is_some_and(is_integer);
        is_count || FOOTER_WORDS.contains(&word.to_lowercase().as_str())
    };
    let mut others = table.sample.rows.iter().filter(|row| *row != fields);
    opens_footer(fields) && !others.any(opens_footer)
}
