//! Two columns may only describe the ends, as each person's city does. They make a graph too, of
//! cities, and may have the better names.

use super::{Decision, Witnesses, by_values};
use crate::formats::edge_list::evidence::{Pair, Standing};

/// The decision, unless its likeliest pair describes the nodes of another.
pub fn review(witnesses: &Witnesses, decision: Decision) -> Decision {
    let likeliest = match &decision {
        Decision::Read(ends) | Decision::ReadByHabit(ends) => Some(*ends),
        Decision::Ask(choices) => choices.first().copied(),
    };
    let Some(chosen) = likeliest.map(|ends| witnesses.evidence.pair(ends)) else {
        return decision;
    };
    if chosen.is_flawless() {
        return decision;
    }
    let is_described = |pair: &Pair| {
        pair.nodes > chosen.nodes
            && pair.kind.is_some()
            && !pair.overlaps(&chosen)
            && witnesses.evidence.describes(chosen.columns, pair.columns)
    };

    let habit = &witnesses.habit;
    if habit.standing > Standing::RowId && is_described(habit) {
        let may_be_id = habit.has_key && !habit.is_convincing() && !habit.is_true_star();
        return if may_be_id {
            Decision::Ask(vec![chosen.columns, habit.columns])
        } else {
            Decision::Read(habit.columns)
        };
    }
    let mut rivals = by_values::rivals(witnesses).into_iter();
    match rivals.find(|pair| pair.shares && !pair.has_key && is_described(pair)) {
        Some(finer) => Decision::Ask(vec![finer.columns, chosen.columns]),
        None => decision,
    }
}
