//! The one decision on which two columns hold the ends. `docs/formats.md` explains it.
//!
//! There are three witnesses: the names, the values, and the habit of putting the ends first. A
//! table is read when they agree or one is decisive. Otherwise the user is asked.

use super::evidence::{Evidence, Kind, MIN_TELLING_ROWS, Pair, Standing};
use super::table::Table;
use crate::formats::names::{self, Strength};

/// Further columns can be the ends by their names only.
const MAX_RIVAL_COLUMNS: usize = 24;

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

/// The rival to propose: one that draws on one set without flaws, else the only sound one.
fn likeliest(rivals: &[Pair]) -> Vec<[usize; 2]> {
    let flawless: Vec<&Pair> = rivals.iter().filter(|pair| pair.is_flawless()).collect();
    let sharing: Vec<&Pair> = rivals
        .iter()
        .filter(|pair| pair.shares && !pair.has_key)
        .collect();
    match (rivals, flawless.as_slice(), sharing.as_slice()) {
        ([best, ..], ..)
            if best.standing == Standing::Clean
                || (best.shares && best.kind == Some(Kind::Words)) =>
        {
            vec![best.columns]
        }
        ([only], ..) | (_, &[only], _) | (_, [], &[only]) => vec![only.columns],
        _ => Vec::new(),
    }
}

impl Witnesses<'_> {
    /// What the values say of two columns, unless a name says that one is something else.
    fn pair(&self, columns: [usize; 2]) -> Pair {
        let mut pair = self.evidence.pair(columns);
        let names = columns.map(|column| self.table.name(column));
        let is_measure =
            names.into_iter().any(names::is_time) || names::usual_weight(&names).is_some();
        let counts_rows = |column: usize| self.evidence.columns[column].counts_rows;
        let is_counted_id = names::is_id(names[1]) && counts_rows(columns[1]) && !pair.is_star;
        let ends_in_id = is_counted_id || names::is_row_id(names[1]);
        if is_measure || (pair.standing == Standing::Apart && ends_in_id) {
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
            || (habit.standing == Standing::Apart && habit.has_key && !habit.is_true_star());
        // A category beside a node repeats its rows.
        let is_coarse = 4 * habit.edges <= 3 * named.edges;
        if starts_with_id || is_coarse {
            return true;
        }
        match strength {
            Strength::Link => self.overlaps_habit(named.columns) || habit.is_star,
            Strength::Twins => {
                self.overlaps_habit(named.columns)
                    && named.shares
                    && habit.standing < Standing::Tree
            }
        }
    }

    /// With no names to go by, the habit holds unless other columns make a better graph.
    fn by_values(&self) -> Decision {
        let habit = &self.habit;
        let rivals = self.rivals();
        if habit.standing <= Standing::RowId {
            return self.without_habit(&rivals);
        }
        if rivals.iter().any(|rival| self.outdoes_habit(rival)) {
            return Decision::Ask(likeliest(&rivals));
        }
        let is_close = |rival: &Pair| match habit.standing {
            Standing::Apart => rival.is_flawless(),
            Standing::Clean => rival.standing >= Standing::Tree && rival.overlap > habit.overlap,
            _ => rival.standing >= Standing::Tree || (habit.has_key && rival.is_flawless()),
        };
        if rivals.iter().any(is_close) {
            return Decision::ReadByHabit(habit.columns);
        }
        Decision::Read(habit.columns)
    }

    fn outdoes_habit(&self, rival: &Pair) -> bool {
        let habit = &self.habit;
        if habit.standing >= Standing::Tree || self.may_be_accident(rival) {
            return false;
        }
        // Contacts over time repeat their rows, yet have no loops and draw on one set.
        let only_repeats = habit.shares && habit.loops == 0 && !habit.has_key;
        match rival.standing {
            Standing::Tree | Standing::Clean => !only_repeats || habit.overlap < rival.overlap,
            // A true graph with a few loops has far fewer flaws than chance gives.
            Standing::Flawed => {
                let is_better = rival.overlap > habit.overlap && 3 * rival.flaws() < habit.flaws();
                is_better && !only_repeats && !rival.has_key
            }
            // An id or a category beside a label of another kind, and then two labels of one kind.
            _ => {
                let is_aside = habit.has_key || 10 * habit.repeats > self.evidence.rows;
                habit.kind.is_none()
                    && is_aside
                    && rival.is_flawless()
                    && self.evidence.rows >= MIN_TELLING_ROWS
            }
        }
    }

    /// Whether numbers could look like this rival by chance, beside ends that have little wrong.
    fn may_be_accident(&self, rival: &Pair) -> bool {
        let habit = &self.habit;
        let rows = self.evidence.rows;
        // Such as the arrow in `1 -> 2`.
        let has_filler = habit.kind.is_none()
            && habit
                .columns
                .iter()
                .any(|&own| self.evidence.columns[own].is_constant());
        if rival.kind == Some(Kind::Words) || (has_filler && rival.shares) {
            return false;
        }
        // Steps in time count the rows, and so form a tree with any column that has a value more.
        let is_idle_tree =
            rival.standing == Standing::Tree && habit.repeats == 0 && habit.kind.is_some();
        let is_short = rows < 2 * MIN_TELLING_ROWS && habit.repeats == 0 && habit.kind.is_some();
        rows < MIN_TELLING_ROWS || is_idle_tree || is_short
    }

    /// The first two columns cannot be the ends, or only if what looks like an id is a node.
    fn without_habit(&self, rivals: &[Pair]) -> Decision {
        let is_named_id = names::is_row_id(self.table.name(self.habit.columns[0]));
        let Some(best) = rivals.first() else {
            if is_named_id {
                return Decision::Ask(Vec::new());
            }
            if self.habit.shares || self.habit.kind.is_some() {
                return Decision::Read(self.habit.columns);
            }
            return Decision::ReadByHabit(self.habit.columns);
        };
        let is_alone = rivals
            .get(1)
            .is_none_or(|next| next.standing < Standing::Tree);
        let is_habit_ruled_out =
            self.habit.standing == Standing::Unfit || best.kind == Some(Kind::Words) || is_named_id;
        if best.standing >= Standing::Tree && is_alone && is_habit_ruled_out {
            return Decision::Read(best.columns);
        }
        Decision::Ask(likeliest(rivals))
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
        let is_index = |&column: &usize| {
            let is_unnamed = self.table.has_header_row && self.table.name(column).is_empty();
            let is_row_id =
                self.habit.standing == Standing::RowId && column == self.habit.columns[0];
            // A star's leaves may be numbered too. An index starts at 0.
            let may_be_leaves = pair.is_true_star()
                && self.table.sample.rows[0]
                    .get(column)
                    .is_some_and(|first| first != "0");
            is_unnamed || (is_row_id && !may_be_leaves)
        };
        if pair.columns.iter().any(is_index) {
            return false;
        }
        match pair.standing {
            Standing::Unfit | Standing::RowId => false,
            // Any two columns are apart. Only a list without repeats, of one kind, is like a graph.
            Standing::Apart => pair.kind.is_some() && 10 * pair.repeats <= self.evidence.rows,
            Standing::Flawed | Standing::Tree | Standing::Clean => true,
        }
    }

    fn overlaps_habit(&self, columns: [usize; 2]) -> bool {
        columns
            .iter()
            .any(|column| self.habit.columns.contains(column))
    }
}
