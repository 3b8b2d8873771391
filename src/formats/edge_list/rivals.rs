//! The pairs of columns that could be the ends in place of the first two, and when they are better.

use super::pair::{Fit, MIN_TELLING_ROWS, Pair};
use crate::formats::table::{Role, Table, names};

/// Further columns can be the ends by their names only.
const MAX_COLUMNS: usize = 24;

/// All pairs but the `first` that can hold labels, best first.
pub fn other_pairs(table: &Table, first: &Pair) -> Vec<Pair> {
    let columns = table.data.margin..table.columns.len().min(MAX_COLUMNS);
    let columns = Vec::from_iter(columns.filter(|&column| !table.is_unnamed(column)));
    let mut pairs = Vec::new();
    for (index, &left) in columns.iter().enumerate() {
        let pair = |&right: &usize| named_pair(table, [left, right]);
        pairs.extend(columns[index + 1..].iter().map(pair));
    }
    let mut others = pairs.clone();
    others.retain(|pair| pair.fit > Fit::RowId && pair.columns != first.columns);
    others.retain(|pair| !mixes_spellings(pair, &pairs));
    others.sort_by(|a, b| b.fit.cmp(&a.fit).then(b.overlap.total_cmp(&a.overlap)));
    others
}

/// Whether an alias of one of its columns has more in common with the other, as when one end's code
/// is paired with the other's name.
fn mixes_spellings(pair: &Pair, all: &[Pair]) -> bool {
    let find = |u: usize, v: usize| all.iter().find(|pair| pair.columns == [u.min(v), u.max(v)]);
    let [u, v] = pair.columns;
    let is_alias = |other: &&Pair| other.are_aliases() && other.columns != pair.columns;
    all.iter().filter(is_alias).any(|aliases| {
        let respelt = match aliases.columns {
            [column, alias] | [alias, column] if column == u => find(alias, v),
            [column, alias] | [alias, column] if column == v => find(u, alias),
            _ => None,
        };
        respelt.is_some_and(|respelt| respelt.shares && respelt.nodes < pair.nodes)
    })
}

/// Whether the rival makes a better graph than the first two columns, beyond what chance would.
pub fn outdoes(rival: &Pair, first: &Pair) -> bool {
    if first.is_convincing() || may_be_accident(rival, first) {
        return false;
    }
    // Contacts over time repeat their rows, yet have no loops and draw on one set.
    let only_repeats = first.shares && first.loops == 0 && !first.has_key();
    let overlaps_more = rival.overlap > first.overlap;
    if rival.is_convincing() {
        return overlaps_more || !only_repeats;
    }
    if rival.shares {
        // A true graph with a few loops has far fewer flaws than chance gives.
        let has_fewer_flaws = 3 * rival.flaws() < first.flaws() && !rival.has_key();
        return overlaps_more && has_fewer_flaws && !only_repeats;
    }
    // A site's name or a record's id, and then two columns of words that are no mere categories.
    let has_id = first.has_words() && first.has_key() && !first.shares && !rival.has_key();
    if (first.is_true_star() || has_id) && rival.has_words() && !rival.has_category() {
        return rival.flaws() == 0 && rival.overlaps(first) && rival.rows >= MIN_TELLING_ROWS;
    }
    // An id or a category beside a label of another kind, and then two labels of one kind.
    let is_aside = first.kind.is_none() && (first.has_key() || first.repeats_often());
    is_aside && rival.flaws() == 0 && rival.rows >= MIN_TELLING_ROWS
}

/// Whether numbers could look like this rival by chance, beside ends that have little wrong.
fn may_be_accident(rival: &Pair, first: &Pair) -> bool {
    // Such as the arrow in `1 -> 2`.
    let has_filler = first.kind.is_none() && first.has_constant();
    if rival.has_words() || (has_filler && rival.shares) {
        return false;
    }
    // Steps in time count the rows, and so form a tree with any column that has one value more.
    let is_weak = rival.fit == Fit::Tree || rival.rows < 2 * MIN_TELLING_ROWS;
    rival.rows < MIN_TELLING_ROWS || (is_weak && first.repeats == 0 && first.kind.is_some())
}

/// What the values say of two columns, unless a name says that one is a time, a weight or an id.
pub fn named_pair(table: &Table, ends: [usize; 2]) -> Pair {
    let mut pair = Pair::of(table, ends);
    let [left, right] = ends.map(|column| table.name(column));
    let is_no_node = |&column: &usize| table.is_time(column) || Role::Weight.is(table.name(column));
    let right_counts_rows = table.columns[ends[1]].counts_rows && !pair.is_star();
    let right_is_id = names::is_row_id(right) || (names::is_id(right) && right_counts_rows);
    // An id that shares its values is a node, as in `id,parent`.
    if ends.iter().any(is_no_node) || (pair.fit == Fit::Apart && right_is_id) {
        pair.fit = Fit::Unfit;
    } else if pair.fit == Fit::Apart && names::is_row_id(left) {
        pair.fit = Fit::RowId;
    }
    pair
}
