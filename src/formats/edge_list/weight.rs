//! Which column holds the weights, when the user has not said.

use super::ends::is_time;
use super::pair::MIN_TELLING_ROWS;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::options::{ReadKey, ReadOptions};
use crate::formats::rows::{is_number, number};
use crate::formats::table::Table;
use crate::formats::table::column::{Column, Kind};
use crate::formats::table::names::{self, Role};
use crate::graph::scale::WEIGHTS;
use crate::support::message::message;

/// A column with a weight's name; else the one after the ends, if the table starts with them; else
/// the only one that can be a weight. Never an id, a code or a time.
pub fn find(
    table: &Table,
    columns: &[Column],
    ends: [usize; 2],
    options: &ReadOptions,
) -> Result<usize, Doubt> {
    let is_free = |column: &usize| !ends.contains(column);
    let mentioning = table
        .header
        .iter()
        .position(|name| names::has_word(name, "weight"));
    if let Some(named) = names::usual_weight(&table.header)
        .or(mentioning)
        .filter(is_free)
    {
        return Ok(named);
    }
    let margin = table.data.margin;
    let next = ends[0].max(ends[1]).saturating_add(1);
    // With no names, the place is all there is: a row without a weight there gets its own error.
    if table.header.is_empty() && (next < table.width() || table.width() < margin + 3) {
        return Ok(next);
    }

    let mut possible = Vec::from_iter((0..columns.len()).filter(is_free));
    possible.retain(|&column| holds_amounts(table, columns, column));
    let starts_with_ends = next == margin + 2 || names::usual_ends(&table.header) == Some(ends);
    if starts_with_ends && possible.contains(&next) {
        possible = vec![next];
    } else {
        // Years under any name are no weights.
        let is_large = |column: usize| table.data.column(column).any(|own| own.len() > 4);
        possible.retain(|&column| columns[column].kind != Kind::Times || is_large(column));
    }
    let needs_scale = |column: usize| {
        let mut values = table.data.column(column).filter_map(number);
        let is_plain =
            options.weighted && options.weight_scale.is_none() && !options.invert_weights;
        is_plain && values.any(|value| value > *WEIGHTS.end())
    };
    let cause = match *possible {
        [only] if !needs_scale(only) => return Ok(only),
        [] => "none looks like one".into(),
        [_] => format!(
            "the one that could be it goes beyond {:e}, the limit",
            WEIGHTS.end()
        ),
        _ => "several could be it".into(),
    };
    let cure = |&column: &usize| {
        let condition = format!("for column {}", table.title(column));
        let cure = Cure::new(condition, ReadKey::Weight, table.option_value(&[column]));
        if needs_scale(column) {
            cure.and(ReadKey::WeightScale, "max")
        } else {
            cure
        }
    };
    let remedy = message![
        "name it with ",
        ReadKey::Weight,
        ", or read the graph unweighted"
    ];
    let doubt = Doubt::new(
        format!("no column is named as the weight, and {cause}"),
        remedy,
    );
    Err(table.doubt(doubt.with(possible.iter().take(4).map(cure))))
}

fn holds_amounts(table: &Table, columns: &[Column], column: usize) -> bool {
    let name = table.name(column);
    let rows = table.data.rows.len();
    let counts_rows = columns[column].counts_rows && rows >= MIN_TELLING_ROWS;
    let is_id = counts_rows || table.is_unnamed(column) || names::is_id(name);
    let numbers = table
        .data
        .column(column)
        .filter(|own| is_number(own))
        .count();
    2 * numbers > rows && !is_id && !is_time(table, columns, column) && !Role::Code.ends(name)
}
