//! The one decision on which two columns hold the ends. `docs/formats.md` explains it.
//!
//! There are three witnesses: the names, the values, and the habit of putting the ends first. A
//! table is read when they agree or one is decisive. Otherwise the user is asked.

use super::evidence::{Evidence, Kind, Pair, Standing};
use super::table::Table;
use crate::formats::names::{self, Strength};

/// Further columns can be the ends by their names only.
const MAX_RIVAL_COLUMNS: usize = 24;

/// In fewer rows, numbers form a flawless graph by accident too often to overrule the habit.
const MIN_TELLING_ROWS: usize = 8;

#[derive(Debug, Clone, PartialEq)]
pub enum Decision {
    Read([usize; 2]),
    /// The habit holds, though a `rival` would give a sound graph too.
    ReadDespite {
        ends: [usize; 2],
        rival: [usize; 2],
    },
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
    let mut witnesses = Witnesses {
        table,
        evidence,
        habit: evidence.pair(habitual_ends(table)),
    };
    witnesses.habit = witnesses.pair(witnesses.habit.columns);
    let by_names = witnesses
        .by_usual_names()
        .or_else(|| witnesses.by_paired_names());
    by_names.unwrap_or_else(|| witnesses.by_values())
}

/// The first two columns, passing over an unnamed index and a weight.
pub fn habitual_ends(table: &Table) -> [usize; 2] {
    let first_two = [table.margin, table.margin + 1];
    let weight = names::usual_weight(&table.header);
    let is_unnamed = |column: usize| !table.header.is_empty() && table.name(column).is_empty();
    let mut labels = (table.margin..table.column_count())
        .filter(|&column| Some(column) != weight && !is_unnamed(column));
    labels
        .next()
        .zip(labels.next())
        .map_or(first_two, Into::into)
}

impl Witnesses<'_> {
    /// What the values say of two columns, unless a name says that one is something else.
    fn pair(&self, columns: [usize; 2]) -> Pair {
        let mut pair = self.evidence.pair(columns);
        let names = columns.map(|column| self.table.name(column));
        let is_measure =
            names.into_iter().any(names::is_time) || names::usual_weight(&names).is_some();
        if is_measure {
            pair.standing = Standing::Unfit;
        } else if pair.standing == Standing::Apart && names::is_row_id(names[0]) {
            pair.standing = Standing::RowId;
        }
        pair
    }

    /// `source` and `target` are decisive. But `from` and `to` may also span a time.
    fn by_usual_names(&self) -> Option<Decision> {
        let ends = names::usual_ends(&self.table.header)?;
        let kind = self.evidence.pair(ends).kind;
        let is_measure = matches!(kind, Some(Kind::Times | Kind::Fractions));
        if is_measure && self.habit.shares && !self.overlaps_habit(ends) {
            return Some(Decision::Ask(vec![self.habit.columns, ends]));
        }
        Some(Decision::Read(ends))
    }

    /// Names that go together need the values on their side, or at least not on another.
    fn by_paired_names(&self) -> Option<Decision> {
        let mut named: Vec<(Strength, Pair)> = Vec::new();
        for own in names::pairs(&self.table.header) {
            let pair = self.evidence.pair(own.columns);
            let is_measure = matches!(pair.kind, Some(Kind::Times | Kind::Fractions));
            if pair.standing > Standing::Unfit && !is_measure {
                named.push((own.strength, pair));
            }
        }
        let merit = |&(strength, pair): &(Strength, Pair)| (strength, pair.shares);
        let best_merit = named.iter().map(merit).max()?;
        named.retain(|own| merit(own) == best_merit);
        named.sort_by_key(|(_, pair)| {
            (
                pair.columns != self.habit.columns,
                usize::MAX - pair.edges,
                pair.columns,
            )
        });
        let (strength, best) = named[0];
        if best.columns == self.habit.columns {
            return Some(Decision::Read(best.columns));
        }

        if !self.yields_to(strength, &best) {
            let is_conflict =
                best.shares && (strength == Strength::Link || self.overlaps_habit(best.columns));
            return is_conflict.then(|| Decision::Ask(vec![best.columns, self.habit.columns]));
        }
        // Several pairs may spell one graph, as ids and as names. Zones and buses are two graphs.
        let is_same_graph = |pair: &Pair| (pair.nodes, pair.edges) == (best.nodes, best.edges);
        if named.iter().all(|(_, pair)| is_same_graph(pair)) {
            return Some(Decision::Read(best.columns));
        }
        Some(Decision::Ask(
            named.iter().map(|(_, pair)| pair.columns).collect(),
        ))
    }

    /// Whether the first two columns make too poor a graph to stand against a named pair.
    fn yields_to(&self, strength: Strength, named: &Pair) -> bool {
        let habit = &self.habit;
        let starts_with_id = habit.standing <= Standing::RowId
            || (habit.standing == Standing::Apart && habit.has_key && !self.is_true_star(habit));
        if starts_with_id {
            return true;
        }
        if self.overlaps_habit(named.columns) {
            return strength == Strength::Link || (named.shares && habit.standing < Standing::Tree);
        }
        let is_coarse = 2 * habit.edges <= named.edges;
        let is_bare_star = habit.is_star && strength == Strength::Link;
        (is_coarse || is_bare_star) && (named.shares || strength == Strength::Link)
    }

    /// With no names to go by, the habit holds unless other columns make a better graph.
    fn by_values(&self) -> Decision {
        let habit = &self.habit;
        let rivals = self.rivals();
        let Some(rival) = rivals.first() else {
            let starts_with_id = names::is_row_id(self.table.name(habit.columns[0]));
            if starts_with_id && habit.standing <= Standing::RowId {
                return Decision::Ask(Vec::new());
            }
            return Decision::Read(habit.columns);
        };
        if habit.standing <= Standing::RowId {
            return self.without_habit(&rivals);
        }
        let read_despite = Decision::ReadDespite {
            ends: habit.columns,
            rival: rival.columns,
        };
        let is_counted = self.evidence.columns[habit.columns[0]].counts_rows;
        if !self.outdoes_habit(rival) {
            let is_close = rival.standing >= Standing::Tree || (is_counted && rival.kind.is_some());
            let is_settled = habit.standing == Standing::Clean && habit.overlap >= rival.overlap;
            return if is_close && !is_settled {
                read_despite
            } else {
                Decision::Read(habit.columns)
            };
        }
        let is_accident = self.evidence.rows < MIN_TELLING_ROWS
            || (self.is_true_star(habit) && rival.standing == Standing::Tree);
        if is_accident && rival.kind != Some(Kind::Words) {
            return read_despite;
        }
        Decision::Ask(vec![rival.columns])
    }

    fn outdoes_habit(&self, rival: &Pair) -> bool {
        let habit = &self.habit;
        if habit.standing >= Standing::Tree {
            return false;
        }
        // Contacts over time repeat their rows, yet have no loops and draw on one set.
        let only_repeats = habit.loops == 0 && !habit.has_key && habit.overlap >= rival.overlap;
        if rival.standing >= Standing::Tree {
            return !only_repeats;
        }
        // Both have flaws, but a true graph with a few loops has far fewer than chance gives.
        let flaws = |pair: &Pair| pair.loops + pair.repeats;
        rival.shares
            && rival.overlap > habit.overlap
            && 3 * flaws(rival) < flaws(habit)
            && !rival.has_key
    }

    /// The first two columns cannot be the ends, or only if a row counter is a tree's nodes.
    fn without_habit(&self, rivals: &[Pair]) -> Decision {
        let best = &rivals[0];
        let is_alone = rivals
            .get(1)
            .is_none_or(|next| next.standing < Standing::Tree);
        let is_counter_ruled_out = self.habit.standing == Standing::Unfit
            || best.kind == Some(Kind::Words)
            || names::is_row_id(self.table.name(self.habit.columns[0]));
        if best.standing >= Standing::Tree && is_alone && is_counter_ruled_out {
            return Decision::Read(best.columns);
        }
        Decision::Ask(vec![best.columns])
    }

    /// The other pairs that could be the ends, best first.
    fn rivals(&self) -> Vec<Pair> {
        let last = self.evidence.columns.len().min(MAX_RIVAL_COLUMNS);
        let mut rivals = Vec::new();
        for right in self.table.margin..last {
            for left in self.table.margin..right {
                if [left, right] != self.habit.columns {
                    rivals.push(self.pair([left, right]));
                }
            }
        }
        rivals.retain(|pair| self.could_be_ends(pair));
        rivals.sort_by(|a, b| {
            let by_standing = b.standing.cmp(&a.standing);
            let by_overlap = b.overlap.total_cmp(&a.overlap);
            by_standing.then(by_overlap).then(a.columns.cmp(&b.columns))
        });
        rivals
    }

    fn could_be_ends(&self, pair: &Pair) -> bool {
        let is_measure = matches!(pair.kind, Some(Kind::Times | Kind::Fractions));
        if is_measure && self.habit.standing > Standing::RowId {
            return false;
        }
        let is_unnamed =
            |&column: &usize| self.table.has_header_row && self.table.name(column).is_empty();
        if pair.columns.iter().any(is_unnamed) {
            return false;
        }
        match pair.standing {
            Standing::Unfit | Standing::RowId => false,
            // Any two columns are apart. Only a list without repeats, of one kind, is like a graph.
            Standing::Apart => pair.kind.is_some() && 10 * pair.repeats <= self.evidence.rows,
            Standing::Flawed | Standing::Tree | Standing::Clean => true,
        }
    }

    /// A hub and its leaves are labels of one kind. An id beside a constant need not be.
    fn is_true_star(&self, pair: &Pair) -> bool {
        pair.is_star && pair.kind.is_some()
    }

    fn overlaps_habit(&self, columns: [usize; 2]) -> bool {
        columns
            .iter()
            .any(|column| self.habit.columns.contains(column))
    }
}
