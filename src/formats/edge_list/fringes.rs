//! Rows around the data that split like edges: a rule or units below the header, and a footer.

use crate::formats::advice::{Cure, Doubt};
use crate::formats::options::ReadKey;
use crate::formats::rows::Rows;
use crate::formats::table::doubts::unless_label;
use crate::formats::table::header::heads_numbers;
use crate::formats::table::{Role, Row, Table, is_number};
use crate::graph::builder::Builder;
use crate::graph::labels::is_integer;

/// In a shorter table, a row like no other tells nothing.
const MIN_ROWS: usize = 4;

/// Names merged across cells leave gaps in the top row, and the row below names each column.
pub fn refuse_two_header_rows(table: &Table) -> Result<(), Doubt> {
    let data = &table.data;
    if let [upper, lower, others @ ..] = data.rows.as_slice()
        && !table.has_header_row
        && others.len() >= MIN_ROWS
        && upper.from(data.margin).any(str::is_empty)
        && !upper.from(0).chain(lower.from(0)).any(is_number)
        && upper.len() < lower.len()
        && heads_numbers(data, 1)
    {
        let remedy = "keep one row, with a name of its own for each column";
        return Err(table.refusal("the header has two rows", remedy));
    }
    Ok(())
}

/// Such as Markdown's `|---|---|`, or `name,name,km`, which would make a loop and so a node.
pub fn check_below_header(table: &Table, ends: [usize; 2]) -> Result<(), Doubt> {
    let [first, others @ ..] = table.data.rows.as_slice() else {
        return Ok(());
    };
    let [u, v] = ends.map(|column| first.field(column));
    let is_rule = |field: &str| field.len() > 1 && field.chars().all(|c| "-=:+".contains(c));
    let is_odd = (is_rule(u) && is_rule(v)) || (u == v && heads_numbers(&table.data, 0));
    if !table.has_header_row || others.is_empty() || !is_odd || table.data.has_below_top(u) {
        return Ok(());
    }
    let [line, shown] = [first.line.to_string(), first.shown()];
    let cause = format!("line {line}: `{shown}` looks like a rule or a row of units, not an edge");
    let columns = format!("{},{}", ends[0] + 1, ends[1] + 1);
    let skip = Cure::new("if so", ReadKey::SkipRows, line).and(ReadKey::Columns, columns);
    Err(Doubt::new(cause, "remove it").with([skip]))
}

/// A total, a note, or a count such as psql's `(18 rows)`. `end` has read the whole table.
pub fn check_footer(
    table: &Table,
    ends: [usize; 2],
    end: &Rows,
    builder: &Builder,
) -> Result<(), Doubt> {
    let data = &table.data;
    let text = data.start.rest;
    let is_filler = |c: char| c.is_whitespace() || c == char::from(data.delimiter());
    let Some((above, line)) = text.trim_end_matches(is_filler).rsplit_once('\n') else {
        return Ok(());
    };
    let last = Row::of(line, end);
    let labels = ends.map(|column| last.field(column));
    if data.rows.len() < MIN_ROWS || end.is_marked(line) || labels.contains(&"") {
        return Ok(());
    }

    let opens_footer = |row: &Row| {
        let first = row.field(data.margin);
        let word = first.split([' ', ':']).next().unwrap_or(first);
        let is_count = word.strip_prefix('(').is_some_and(is_integer);
        is_count || Role::Total.is(word) || Role::Footer.is(word)
    };
    let mut others = data.rows.iter().filter(|row| row.fields != last.fields);
    let is_announced = opens_footer(&last) && !others.any(opens_footer);
    let previous = above.rsplit('\n').next().unwrap_or(above);
    let is_prose =
        previous.chars().all(is_filler) && labels.iter().any(|label| label.contains(' '));
    let tokens = Vec::from_iter(labels.iter().filter_map(|label| builder.known_token(label)));
    let is_announced_aside = is_announced && !ends.contains(&data.margin);
    if is_announced_aside || ((is_announced || is_prose) && builder.is_lone_row(&tokens)) {
        let lines_below = text[above.len() + 1..].lines().count() - 1;
        let number = end.line.saturating_sub(lines_below);
        return Err(unless_label(
            number,
            line,
            "looks like a footer; if so, remove it",
        ));
    }
    Ok(())
}
