//! With no names to go by, the habit holds unless other columns make a better graph.

use super::{Decision, Witnesses, is_surely_time, judge};
use crate::formats::edge_list::evidence::{MIN_TELLING_ROWS, Pair, Standing};
use crate::formats::names;

/// Further columns can be the ends by their names only.
const MAX_RIVAL_COLUMNS: usize = 24;

pub fn decide(witnesses: &Witnesses) -> Decision {
    let habit = &witnesses.habit;
    let rivals = rivals(witnesses);
    if habit.standing <= Standing::RowId {
        return without_habit(witnesses, &rivals);
    }
    if rivals.iter().any(|rival| outdoes(rival, habit)) {
        return Decision::Ask(beside_habit(witnesses, likeliest(&rivals)));
    }
    if rivals.iter().any(|rival| comes_close(rival, habit)) {
        return Decision::ReadByHabit(habit.columns);
    }
    Decision::Read(habit.columns)
}

/// A flawless star or forest stays a choice beside two other columns, and leads if they have flaws.
fn beside_habit(witnesses: &Witnesses, mut choices: Vec<[usize; 2]>) -> Vec<[usize; 2]> {
    let habit = &witnesses.habit;
    let is_sound = habit.is_flawless() && (habit.is_true_star() || habit.shares);
    if let Some(rival) = choices.first().map(|&ends| witnesses.evidence.pair(ends))
        && is_sound
        && !rival.overlaps(habit)
    {
        choices.insert(usize::from(rival.is_flawless()), habit.columns);
    }
    choices
}

/// The first two columns cannot be the ends, or only if what looks like an id is a node.
fn without_habit(witnesses: &Witnesses, rivals: &[Pair]) -> Decision {
    let habit = &witnesses.habit;
    let is_named_id = names::is_row_id(witnesses.table.name(habit.columns[0]));
    let Some((best, others)) = rivals.split_first() else {
        let is_time = |&column: &usize| is_surely_time(witnesses.table, witnesses.evidence, column);
        return if is_named_id || habit.columns.iter().any(is_time) {
            Decision::Ask(Vec::new())
        } else if habit.shares || habit.kind.is_some() {
            Decision::Read(habit.columns)
        } else {
            Decision::ReadByHabit(habit.columns)
        };
    };
    let is_alone = best.is_convincing() && !others.iter().any(Pair::is_convincing);
    let is_habit_ruled_out = habit.standing == Standing::Unfit || best.has_words() || is_named_id;
    if is_alone && is_habit_ruled_out {
        return Decision::Read(best.columns);
    }
    Decision::Ask(likeliest(rivals))
}

fn outdoes(rival: &Pair, habit: &Pair) -> bool {
    if habit.is_convincing() || may_be_accident(rival, habit) {
        return false;
    }
    // Contacts over time repeat their rows, yet have no loops and draw on one set.
    let only_repeats = habit.shares && habit.loops == 0 && !habit.has_key;
    let overlaps_more = rival.overlap > habit.overlap;
    if rival.is_convincing() {
        return overlaps_more || !only_repeats;
    }
    if rival.shares {
        // A true graph with a few loops has far fewer flaws than chance gives.
        let has_fewer_flaws = 3 * rival.flaws() < habit.flaws() && !rival.has_key;
        return overlaps_more && has_fewer_flaws && !only_repeats;
    }
    // An id or a category beside a label of another kind, and then two labels of one kind.
    let is_aside = habit.kind.is_none() && (habit.has_key || habit.repeats_often());
    is_aside && rival.is_flawless() && rival.rows >= MIN_TELLING_ROWS
}

/// Whether numbers could look like this rival by chance, beside ends that have little wrong.
fn may_be_accident(rival: &Pair, habit: &Pair) -> bool {
    // Such as the arrow in `1 -> 2`.
    let has_filler = habit.kind.is_none() && habit.has_constant;
    if rival.has_words() || (has_filler && rival.shares) {
        return false;
    }
    // Steps in time count the rows, and so form a tree with any column that has one value more.
    let is_weak = rival.standing == Standing::Tree || rival.rows < 2 * MIN_TELLING_ROWS;
    let is_habit_sound = habit.repeats == 0 && habit.kind.is_some();
    rival.rows < MIN_TELLING_ROWS || (is_weak && is_habit_sound)
}

fn comes_close(rival: &Pair, habit: &Pair) -> bool {
    match habit.standing {
        Standing::Apart => rival.is_flawless(),
        Standing::Clean => rival.is_convincing() && rival.overlap > habit.overlap,
        _ => rival.is_convincing() || (habit.has_key && rival.is_flawless()),
    }
}

/// The rival to propose: the best if it surely draws on one set, else the only sound one.
fn likeliest(rivals: &[Pair]) -> Vec<[usize; 2]> {
    let Some(best) = rivals.first() else {
        return Vec::new();
    };
    if rivals.len() == 1 || best.standing == Standing::Clean || (best.shares && best.has_words()) {
        return vec![best.columns];
    }
    let mut sound: Vec<&Pair> = rivals.iter().filter(|pair| pair.is_flawless()).collect();
    if sound.is_empty() {
        sound.extend(rivals.iter().filter(|pair| pair.shares && !pair.has_key));
    }
    match *sound {
        [only] => vec![only.columns],
        _ => Vec::new(),
    }
}

/// The other pairs that could be the ends, best first.
pub fn rivals(witnesses: &Witnesses) -> Vec<Pair> {
    let Witnesses {
        table,
        evidence,
        habit,
    } = witnesses;
    let width = evidence.columns.len().min(MAX_RIVAL_COLUMNS);
    let columns: Vec<usize> = (table.margin..width)
        .filter(|&own| !table.is_unnamed(own))
        .collect();
    let mut rivals = Vec::new();
    for (index, &left) in columns.iter().enumerate() {
        for &right in &columns[index + 1..] {
            rivals.push(judge(table, evidence, [left, right]));
        }
    }
    rivals.retain(|pair| pair.columns != habit.columns && could_be_ends(witnesses, pair));
    rivals.sort_by(|a, b| {
        let by_standing = b.standing.cmp(&a.standing);
        by_standing.then(b.overlap.total_cmp(&a.overlap))
    });
    rivals
}

fn could_be_ends(witnesses: &Witnesses, pair: &Pair) -> bool {
    let habit = &witnesses.habit;
    if pair.is_measure() && habit.standing > Standing::RowId {
        return false;
    }
    let first = habit.columns[0];
    if habit.standing == Standing::RowId && pair.columns.contains(&first) {
        // A star's leaves may be numbered too, but an index starts at 0.
        let is_index = witnesses.evidence.columns[first].starts_at_0;
        if is_index || !pair.is_true_star() {
            return false;
        }
    }
    match pair.standing {
        Standing::Unfit | Standing::RowId => false,
        // Any two columns are apart. Only a list without repeats, of one kind, is like a graph.
        Standing::Apart => pair.kind.is_some() && !pair.repeats_often(),
        Standing::Flawed | Standing::Tree | Standing::Clean => true,
    }
}
