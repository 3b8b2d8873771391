//! What the header decides.

use std::cmp::Reverse;

use super::{Decision, Witnesses};
use crate::formats::edge_list::evidence::{Pair, Standing};
use crate::formats::names::{self, Strength};

/// `None` if the names say nothing, or nothing that the values bear out.
pub fn decide(witnesses: &Witnesses) -> Option<Decision> {
    match names::usual_ends(&witnesses.table.header) {
        Some(ends) => Some(by_usual_names(witnesses, ends)),
        None => by_paired_names(witnesses),
    }
}

/// `source` and `target` are decisive. But `from` and `to` may also span a time.
fn by_usual_names(witnesses: &Witnesses, ends: [usize; 2]) -> Decision {
    let habit = &witnesses.habit;
    let named = witnesses.evidence.pair(ends);
    let is_habit_possible = habit.shares || (habit.standing > Standing::RowId && !habit.has_key);
    if named.is_measure() && is_habit_possible && !habit.overlaps(&named) {
        return Decision::Ask(vec![habit.columns, ends]);
    }
    Decision::Read(ends)
}

/// Names that go together need the values on their side, or at least not on another.
fn by_paired_names(witnesses: &Witnesses) -> Option<Decision> {
    let habit = &witnesses.habit;
    let (strength, mut named) = best_named_pairs(witnesses)?;
    named.sort_by_key(|pair| (Reverse(pair.edges), pair.columns));
    let best = &named[0];
    if named.iter().any(|pair| pair.columns == habit.columns) {
        return Some(if habit.is_coarser_than(best) {
            Decision::Ask(vec![best.columns, habit.columns])
        } else {
            Decision::Read(habit.columns)
        });
    }

    if !yields(habit, best, strength) {
        let is_conflict = best.shares && (strength == Strength::Link || habit.overlaps(best));
        return is_conflict.then(|| Decision::Ask(vec![best.columns, habit.columns]));
    }
    // Several pairs may spell one graph, as ids and as names. Zones and buses are two graphs.
    let is_same_graph = |pair: &Pair| pair.nodes == best.nodes && pair.edges == best.edges;
    if named.iter().all(is_same_graph) {
        return Some(Decision::Read(best.columns));
    }
    let choices = named.iter().map(|pair| pair.columns);
    Some(Decision::Ask(choices.collect()))
}

/// The pairs with the strongest names; of those, the ones that share values, if any do.
fn best_named_pairs(witnesses: &Witnesses) -> Option<(Strength, Vec<Pair>)> {
    let mut named = Vec::new();
    for own in names::pairs(&witnesses.table.header) {
        let pair = witnesses.evidence.pair(own.columns);
        if pair.standing > Standing::Unfit && !pair.is_measure() {
            let merit = (own.strength, pair.shares);
            named.push((merit, pair));
        }
    }
    let best @ (strength, _) = named.iter().map(|(merit, _)| *merit).max()?;
    named.retain(|(merit, _)| *merit == best);
    Some((strength, named.into_iter().map(|(_, pair)| pair).collect()))
}

/// Whether the first two columns make too poor a graph to stand against a named pair.
fn yields(habit: &Pair, named: &Pair, strength: Strength) -> bool {
    let has_lone_key = habit.standing == Standing::Apart && habit.has_key && !habit.is_true_star();
    if habit.standing <= Standing::RowId || has_lone_key || habit.is_coarser_than(named) {
        return true;
    }
    let may_describe_star = habit.is_true_star() && named.shares && named.repeats_often();
    match strength {
        Strength::Link => habit.overlaps(named) || (habit.is_star() && !may_describe_star),
        Strength::Twins => habit.overlaps(named) && named.shares && habit.standing < Standing::Tree,
    }
}
