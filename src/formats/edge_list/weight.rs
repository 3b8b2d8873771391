//! Which column holds the weights, when the user has not said.

use super::evidence::{Evidence, MIN_TELLING_ROWS};
use super::header::position_of;
use super::table::Table;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::names;
use crate::formats::options::ReadKey;
use crate::formats::rows::is_number;
use crate::support::message::message;

/// Further columns are not looked at.
const MAX_COLUMNS: usize = 200;

/// A column with a weight's name; else the one after the ends, if the table starts with them; else
/// the only one that can be a weight. Never an id or a time.
pub fn find(table: &Table, ends: [usize; 2]) -> Result<usize, Doubt> {
    let is_free = |column: &usize| !ends.contains(column);
    let mentioning = table
        .header
        .iter()
        .position(|name| names::mentions_weight(name));
    let named = names::usual_weight(&table.header).or(mentioning);
    if let Some(column) = named.filter(is_free) {
        return Ok(column);
    }

    let next = ends[0].max(ends[1]).saturating_add(1);
    // With no names, the habit is all there is: a row without a weight there gets its own error.
    if table.header.is_empty() && (next < table.width() || table.width() < table.margin + 3) {
        return Ok(next);
    }
    let possible: Vec<usize> = measures(table).into_iter().filter(is_free).collect();
    let starts_with_ends =
        next == table.margin + 2 || names::usual_ends(&table.header) == Some(ends);
    match *possible {
        _ if starts_with_ends && possible.contains(&next) => Ok(next),
        [only] => Ok(only),
        _ => Err(ask(table, &possible)),
    }
}

/// The columns of numbers that are neither ids, codes nor times.
fn measures(table: &Table) -> Vec<usize> {
    let width = table.column_count().min(MAX_COLUMNS);
    let rows = table.sample.rows.iter().filter(|row| **row != table.header);
    let rows = Vec::from_iter(rows);
    let evidence = Evidence::new(&rows, width);
    let is_measure = |&column: &usize| {
        let name = table.name(column);
        let counts_rows = evidence.columns[column].counts_rows && evidence.rows >= MIN_TELLING_ROWS;
        let is_id = counts_rows || table.is_unnamed(column) || names::is_id(name);
        let numbers = rows
            .iter()
            .filter_map(|row| row.get(column))
            .filter(|own| is_number(own));
        let has_numbers =
            evidence.columns[column].kind.is_numeric() || 2 * numbers.count() > rows.len();
        has_numbers && !is_id && !names::is_time(name) && !names::is_code(name)
    };
    (0..width).filter(is_measure).collect()
}

fn ask(table: &Table, possible: &[usize]) -> Doubt {
    let cause = match possible {
        [] => "no column is named as the weight, and none looks like one",
        _ => "no column is named as the weight, and several could be it",
    };
    let remedy = message![
        "name it with ",
        ReadKey::Weight,
        ", or read the graph unweighted"
    ];
    let cures = possible.iter().take(4).map(|&column| {
        let name = table.name(column);
        let is_safe = !is_number(name)
            && !name.is_empty()
            && position_of(name, &table.header) == Some(column);
        let value = if is_safe {
            name.to_owned()
        } else {
            (column + 1).to_string()
        };
        Cure::new(
            format!("for column {}", table.title(column)),
            ReadKey::Weight,
            value,
        )
    });
    table.doubt(Doubt::new(cause, remedy).with(cures))
}
