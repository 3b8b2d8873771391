//! The one decision on which two columns hold the ends. `docs/formats.md` explains it.
//!
//! There are three witnesses: the names, the values, and the habit of putting the ends first. A
//! table is read when they agree or one is decisive. Otherwise the user is asked.

mod attributes;
mod by_names;
mod by_values;

use super::evidence::{Evidence, Kind, Pair, Standing};
use super::table::Table;
use crate::formats::names;

#[derive(Debug, Clone, PartialEq)]
pub enum Decision {
    Read([usize; 2]),
    /// By habit alone: the values would allow other columns too.
    ReadByHabit([usize; 2]),
    /// The pairs that would give a sound graph, likeliest first; perhaps none.
    Ask(Vec<[usize; 2]>),
}

struct Witnesses<'a> {
    table: &'a Table<'a>,
    evidence: &'a Evidence,
    /// The first two columns that can hold labels.
    habit: Pair,
}

pub fn decide(table: &Table, evidence: &Evidence) -> Decision {
    let witnesses = Witnesses {
        table,
        evidence,
        habit: judge(table, evidence, habitual_ends(table, evidence)),
    };
    let by_names = by_names::decide(&witnesses);
    let decision = by_names.unwrap_or_else(|| by_values::decide(&witnesses));
    if names::usual_ends(&table.header).is_some() {
        return decision;
    }
    attributes::review(&witnesses, decision)
}

/// The first two columns, passing over an unnamed index and a weight.
fn habitual_ends(table: &Table, evidence: &Evidence) -> [usize; 2] {
    let weight = names::usual_weight(&table.header);
    let may_hold_labels = |&column: &usize| Some(column) != weight && !table.is_unnamed(column);
    let mut labels = (table.margin..evidence.columns.len()).filter(may_hold_labels);
    match [labels.next(), labels.next()] {
        [Some(u), Some(v)] => [u, v],
        _ => [table.margin, table.margin + 1],
    }
}

/// What the values say of two columns, unless a name says that one is a time, a weight or an id.
fn judge(table: &Table, evidence: &Evidence, columns: [usize; 2]) -> Pair {
    let mut pair = evidence.pair(columns);
    let [left, right] = columns.map(|column| table.name(column));
    let is_time =
        |own: usize| names::is_time(table.name(own)) || is_surely_time(table, evidence, own);
    let names_a_time = columns.into_iter().any(is_time);
    if names_a_time || names::usual_weight(&[left, right]).is_some() {
        pair.standing = Standing::Unfit;
    }
    // An id that shares its values is a node, as in `id,parent`.
    if pair.standing == Standing::Apart {
        let right_counts_rows = evidence.columns[columns[1]].counts_rows && !pair.is_star();
        if names::is_row_id(right) || (names::is_id(right) && right_counts_rows) {
            pair.standing = Standing::Unfit;
        } else if names::is_row_id(left) {
            pair.standing = Standing::RowId;
        }
    }
    pair
}

/// By its name and by its values.
fn is_surely_time(table: &Table, evidence: &Evidence, column: usize) -> bool {
    evidence.columns[column].kind == Kind::Times && names::mentions_time(table.name(column))
}
