//! Which column holds the weights, when the user has not said.

use super::pair::MIN_TELLING_ROWS;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::options::{ReadKey, ReadOptions};
use crate::formats::rows::number;
use crate::formats::table::{Kind, Role, Table, names};
use crate::graph::scale::WEIGHTS;
use crate::support::message::message;

/// A column with a weight's name; else the one after the ends, unless it may be a category; else
/// the only one that can be a weight.
pub fn find(table: &Table, ends: [usize; 2], options: &ReadOptions) -> Result<usize, Doubt> {
    let Table { header, data, .. } = table;
    let is_free = |column: &usize| !ends.contains(column);
    let mentioning = header
        .iter()
        .position(|name| names::has_word(name, "weight"));
    if let Some(named) = names::usual_weight(header).or(mentioning).filter(is_free) {
        return Ok(named);
    }
    let next = ends[0].max(ends[1]).saturating_add(1);
    // With no names, the place is all there is: a row without a weight there gets its own error.
    if header.is_empty() && (next < table.width() || table.width() < data.margin + 3) {
        return Ok(next);
    }

    let values = |column: usize| data.column(column).filter_map(number);
    let are_most = |count: usize| 2 * count > data.rows.len();
    let mut possible = Vec::from_iter((0..table.columns.len()).filter(is_free));
    possible.retain(|&column| are_most(values(column).count()) && !holds_codes(table, column));
    let are_years =
        |column: usize| table.columns[column].kind == Kind::Times && data.top(column).len() == 4;
    // A month or a code is whole numbers, and fewer different ones than the amounts beside it.
    let variety = |column: usize| table.columns[column].counts.len();
    let is_finer = |&column: &usize| {
        table.columns[column].kind != Kind::Times && variety(column) > variety(next)
    };
    let is_whole = values(next).all(|value| value.fract() == 0.0);
    let starts_with_ends = next == data.margin + 2 || names::usual_ends(header) == Some(ends);
    let may_be_code = || are_years(next) || (is_whole && possible.iter().any(is_finer));
    if starts_with_ends && possible.contains(&next) && !may_be_code() {
        possible = vec![next];
    }
    let (least, most) = WEIGHTS.into_inner();
    let is_unscaled = options.weighted && options.weight_scale.is_none() && !options.invert_weights;
    let needs_scale = |column: usize| is_unscaled && values(column).any(|value| value > most);
    let finding = match *possible {
        [only] if !needs_scale(only) && (only == next || !are_years(only)) => return Ok(only),
        [only] if are_years(only) => "the one that could be it may hold years".into(),
        [] => "none looks like one".into(),
        [_] => format!("the one that could be it goes beyond {most:e}, the limit"),
        _ => "several could be it".into(),
    };
    possible.retain(|&column| are_most(values(column).filter(|&value| value >= least).count()));
    possible.retain(|&column| !are_years(column));
    let cure = |&column: &usize| {
        let condition = format!("for column {}", table.title(column));
        let cure = Cure::new(condition, ReadKey::Weight, table.option_value(&[column]));
        match needs_scale(column) {
            true => cure.and(ReadKey::WeightScale, "max"),
            false => cure,
        }
    };
    let cause = format!("no column is named as the weight, and {finding}");
    let naming = message!["name it with ", ReadKey::Weight];
    let doubt = table.refusal(cause, message![naming, ", or read the graph unweighted"]);
    Err(doubt.with(possible.iter().take(4).map(cure)))
}

/// Whether its numbers are ids, codes or times, and so no amounts.
fn holds_codes(table: &Table, column: usize) -> bool {
    let name = table.name(column);
    let counts_rows =
        table.columns[column].counts_rows && table.data.rows.len() >= MIN_TELLING_ROWS;
    let is_id = counts_rows || table.is_unnamed(column) || names::is_id(name);
    is_id || table.is_time(column) || Role::Code.ends(name)
}
