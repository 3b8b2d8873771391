//! Which two columns hold the ends. `docs/formats.md` explains the choice.
//!
//! They are guessed from the header's names, then from the values, and otherwise are the first two.
//! The guess is then judged by the graph that it gives.

use std::cell::OnceCell;
use std::cmp::Reverse;

use foldhash::HashMap;

use self::Decision::{Ask, Read, ReadFirstTwo};
use super::pair::{Fit, MIN_TELLING_ROWS, Pair};
use super::rivals::{named_pair, other_pairs, outdoes};
use crate::formats::table::Table;
use crate::formats::table::names::{self, Strength};

#[derive(Debug, Clone, PartialEq)]
pub enum Decision {
    Read([usize; 2]),
    /// The first two columns, though the values would allow others too.
    ReadFirstTwo([usize; 2]),
    /// The pairs to propose, likeliest first; perhaps none.
    Ask(Vec<[usize; 2]>),
}

pub struct Chooser<'t> {
    table: &'t Table<'t>,
    /// The first two columns, passing over an unnamed index and a weight.
    first: Pair,
    /// All other pairs that can hold labels, best first.
    others: OnceCell<Vec<Pair>>,
}

impl<'t> Chooser<'t> {
    pub fn new(table: &'t Table<'t>) -> Self {
        let margin = table.data.margin;
        let weight = names::usual_weight(&table.header);
        let holds_labels = |&column: &usize| Some(column) != weight && !table.is_unnamed(column);
        let mut labels = (margin..table.columns.len()).filter(holds_labels);
        let first = labels.next().zip(labels.next());
        Self {
            table,
            first: named_pair(table, first.map_or([margin, margin + 1], Into::into)),
            others: OnceCell::new(),
        }
    }

    pub fn decide(&self) -> Decision {
        let guess = match names::usual_ends(&self.table.header) {
            Some(ends) => self.by_usual_names(self.pair(ends)),
            None => {
                self.past_attributes(self.by_paired_names().unwrap_or_else(|| self.by_values()))
            }
        };
        match guess {
            Read(ends) | ReadFirstTwo(ends) if !self.is_sound(ends) => {}
            _ => return guess,
        }
        let first = &self.first;
        if first.fit > Fit::RowId && first.kind.is_some() && !first.is_degenerate() {
            return Ask(vec![first.columns]);
        }
        Ask(self.proposals())
    }

    /// Whether these ends give a graph that is not degenerate, or no other labels keep more rows.
    pub fn is_sound(&self, ends: [usize; 2]) -> bool {
        // Unless `target` follows, `source` may say which database a row comes from.
        let is_named =
            ends[1] == ends[0] + 1 && names::usual_ends(&self.table.header) == Some(ends);
        if is_named || ends[0].max(ends[1]) >= self.table.columns.len() {
            return true;
        }
        let guess = self.pair(ends);
        let is_id = |column: usize| names::is_id(self.table.name(column));
        let is_better = |other: &Pair| {
            let are_ids = other.columns.into_iter().all(is_id);
            let are_labels = other.has_words() || other.fit == Fit::Clean || are_ids;
            let is_telling = 2 * guess.flaws() > guess.rows || !other.repeats_often();
            let outdoes_constant = guess.has_constant() && !other.is_measure();
            outdoes_constant || (are_labels && is_telling && !other.has_key())
        };
        let keeps_more = |other: &&Pair| match guess.is_many_to_many() && !other.shares {
            // Visits repeat for good reason, and a site beside them always makes more pairs.
            true => other.is_finer_than(&guess) || other.flaws() == 0,
            false => guess.is_coarser_than(other) || other.flaws() == 0,
        };
        let first = Some(&self.first).filter(|first| first.fit > Fit::RowId);
        let all = || self.others().iter().chain(first);
        !guess.is_degenerate() || !all().filter(keeps_more).any(is_better)
    }

    /// Whether the first rows leave no doubt that more rows could settle.
    pub fn is_plain(&self, ends: [usize; 2]) -> bool {
        let columns = &self.table.columns;
        let is_alike = |column: usize| {
            ends.iter()
                .any(|&end| columns[end].kind == columns[column].kind)
        };
        let is_rival = |column| {
            !ends.contains(&column) && is_alike(column) && columns[column].counts.len() > 1
        };
        let has_rival = (0..columns.len()).any(is_rival);
        !has_rival || !self.table.header.is_empty() || self.pair(ends).fit == Fit::Clean
    }

    fn pair(&self, columns: [usize; 2]) -> Pair {
        Pair::of(self.table, columns)
    }

    /// `source` and `target` are decisive. But `from` and `to` may also span a time.
    fn by_usual_names(&self, named: Pair) -> Decision {
        let first = &self.first;
        let may_be_first = first.shares || (first.fit > Fit::RowId && !first.has_key());
        if named.is_measure() && may_be_first && !first.overlaps(&named) {
            return Ask(vec![first.columns, named.columns]);
        }
        Read(named.columns)
    }

    /// Names that go together count unless the first two columns make as good a graph.
    fn by_paired_names(&self) -> Option<Decision> {
        let first = &self.first;
        let named = names::pairs(&self.table.header).into_iter();
        let mut named =
            Vec::from_iter(named.map(|found| (found.strength, self.pair(found.columns))));
        named.retain(|(_, pair)| pair.fit > Fit::Unfit && !pair.is_measure());
        let (strength, shares) = named
            .iter()
            .map(|(rank, pair)| (*rank, pair.shares))
            .max()?;
        named.retain(|(rank, pair)| (*rank, pair.shares) == (strength, shares));
        named.sort_by_key(|(_, pair)| (Reverse(pair.edges), pair.columns));
        let choices = Vec::from_iter(named.iter().map(|(_, pair)| pair.columns));
        let best = &named[0].1;

        let conflict = Ask(vec![best.columns, first.columns]);
        if choices.contains(&first.columns) {
            return Some(match first.is_coarser_than(best) {
                true => conflict,
                false => Read(first.columns),
            });
        }
        if !self.first_yields_to(best, strength) {
            let is_conflict = shares && (strength == Strength::Link || first.overlaps(best));
            return is_conflict.then_some(conflict);
        }
        // Several pairs may spell one graph, as ids and as names. Zones and buses are two graphs.
        let is_other = |(_, pair): &(_, Pair)| (pair.nodes, pair.edges) != (best.nodes, best.edges);
        if named.iter().any(is_other) {
            return Some(Ask(choices));
        }
        Some(Read(best.columns))
    }

    fn first_yields_to(&self, named: &Pair, strength: Strength) -> bool {
        let first = &self.first;
        let has_id = first.fit == Fit::Apart && first.has_key() && !first.is_true_star();
        if first.fit <= Fit::RowId || has_id || first.is_coarser_than(named) {
            return true;
        }
        if strength == Strength::Twins {
            return first.overlaps(named) && named.shares && !first.is_convincing();
        }
        let may_describe_star = first.is_true_star() && named.shares && named.repeats_often();
        first.overlaps(named) || (first.is_star() && !may_describe_star)
    }

    /// The first two columns hold, unless they cannot be ends or others make a better graph.
    fn by_values(&self) -> Decision {
        let first = &self.first;
        let comes_close = |rival: &Pair| match first.fit {
            Fit::Apart => rival.flaws() == 0,
            Fit::Clean => rival.is_convincing() && rival.overlap > first.overlap,
            _ => rival.is_convincing() || (first.has_key() && rival.flaws() == 0),
        };
        let keeps_more = |other: &Pair| other.has_words() && first.is_coarser_than(other);
        let is_close = || first.is_degenerate() && self.others().iter().any(keeps_more);
        if first.fit <= Fit::RowId {
            self.past_first_two()
        } else if self.rivals().any(|rival| outdoes(rival, first)) {
            Ask(self.proposals())
        } else if self.rivals().any(comes_close) || is_close() {
            ReadFirstTwo(first.columns)
        } else {
            Read(first.columns)
        }
    }

    /// The first two columns cannot be the ends, or only if what looks like an id is a node.
    fn past_first_two(&self) -> Decision {
        let first = &self.first;
        let is_named_id = names::is_row_id(self.table.name(first.columns[0]));
        let has_time = first.columns.iter().any(|&end| self.table.is_time(end));
        let is_ruled_out = first.fit == Fit::Unfit || is_named_id;
        let is_alone = self.rivals().filter(|rival| rival.is_convincing()).count() == 1;
        match self.rivals().next() {
            Some(best) if is_alone && (is_ruled_out || best.has_words()) => Read(best.columns),
            None if !is_named_id && !has_time => ReadFirstTwo(first.columns),
            _ => Ask(self.proposals()),
        }
    }

    /// Two columns may only describe the ends, as each person's city does. They make a graph too,
    /// of cities, and may have the better names.
    fn past_attributes(&self, guess: Decision) -> Decision {
        let chosen = match &guess {
            Read(ends) | ReadFirstTwo(ends) => Some(self.pair(*ends)),
            Ask(choices) => choices.first().map(|&ends| self.pair(ends)),
        };
        let Some(chosen) = chosen.filter(|pair| pair.flaws() > 0) else {
            return guess;
        };
        let first = &self.first;
        if first.fit > Fit::RowId && self.describes(&chosen, first) {
            if first.has_key() && !first.is_convincing() && !first.is_true_star() {
                return Ask(vec![chosen.columns, first.columns]);
            }
            return Read(first.columns);
        }
        let is_finer =
            |pair: &&Pair| pair.shares && !pair.has_key() && self.describes(&chosen, pair);
        let finer = self.rivals().find(is_finer);
        finer.map_or(guess, |finer| Ask(vec![finer.columns]))
    }

    /// Whether each of the `nodes` has one value in `attributes`, in all of its many mentions.
    fn describes(&self, attributes: &Pair, nodes: &Pair) -> bool {
        let column = |index: usize| &self.table.columns[index].values;
        let values = |pair: &Pair| pair.columns.into_iter().flat_map(column);
        let mut known = HashMap::default();
        let agrees = |(node, value)| *known.entry(node).or_insert(value) == value;
        nodes.nodes > attributes.nodes
            && nodes.kind.is_some()
            && !nodes.overlaps(attributes)
            && 2 * nodes.rows >= nodes.nodes + MIN_TELLING_ROWS
            && values(nodes).zip(values(attributes)).all(agrees)
    }

    /// The best rival if it surely draws on one set, else the only sound one. The first two columns
    /// stay a choice beside it if they give a flawless star or forest, and lead if it has flaws.
    fn proposals(&self) -> Vec<[usize; 2]> {
        let rivals = Vec::from_iter(self.rivals().filter(|rival| self.is_sound(rival.columns)));
        let mut sound = Vec::from_iter(rivals.iter().filter(|rival| rival.flaws() == 0));
        if sound.is_empty() {
            sound.extend(rivals.iter().filter(|pair| pair.shares && !pair.has_key()));
        }
        let likeliest = match (rivals.as_slice(), sound.as_slice()) {
            ([best, ..], _) if best.fit == Fit::Clean || (best.shares && best.has_words()) => best,
            ([only], _) | (_, &[only]) => only,
            _ => return self.finest_pairs(),
        };
        let first = &self.first;
        let mut choices = vec![likeliest.columns];
        let is_flawless = first.flaws() == 0 && (first.is_true_star() || first.shares);
        if first.fit > Fit::RowId && is_flawless && !likeliest.overlaps(first) {
            choices.insert(usize::from(likeliest.flaws() == 0), first.columns);
        }
        choices
    }

    /// The sound pairs of words in which neither column is an id, and which have most nodes.
    fn finest_pairs(&self) -> Vec<[usize; 2]> {
        let mut pairs = Vec::from_iter([&self.first].into_iter().chain(self.others()));
        pairs.retain(|pair| pair.fit > Fit::RowId && pair.has_words() && !pair.has_key());
        pairs.retain(|pair| self.is_sound(pair.columns));
        let best = pairs.iter().map(|pair| (pair.shares, pair.nodes)).max();
        pairs.retain(|pair| Some((pair.shares, pair.nodes)) == best);
        pairs.iter().map(|pair| pair.columns).collect()
    }

    /// The other pairs that look like a graph, best first.
    fn rivals(&self) -> impl Iterator<Item = &Pair> {
        let first = &self.first;
        // A star's leaves may be numbered too, but an index starts at 0.
        let mut counter = self.table.data.column(first.columns[0]);
        let is_index = counter.nth(usize::from(self.table.may_number_columns())) == Some("0");
        self.others().iter().filter(move |pair| {
            let has_row_id = first.fit == Fit::RowId
                && pair.columns.contains(&first.columns[0])
                && (is_index || !pair.is_true_star());
            // Any two columns are apart. Only a list without repeats, of one kind, is like a graph.
            let is_like_graph = pair.shares || (pair.kind.is_some() && !pair.repeats_often());
            is_like_graph && !has_row_id && !(pair.is_measure() && first.fit > Fit::RowId)
        })
    }

    fn others(&self) -> &[Pair] {
        self.others
            .get_or_init(|| other_pairs(self.table, &self.first))
    }
}
