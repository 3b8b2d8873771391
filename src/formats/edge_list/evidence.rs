//! What a table's values say of its columns, one by one and in pairs.
//!
//! The ends of edges draw on the same set of values, yet hardly ever agree within a row, and
//! seldom repeat a row. Columns that share values only by accident, as small weights and row
//! numbers do with node numbers, show loops and repeats at the rate of chance.

use foldhash::{HashMap, HashSet};

use crate::formats::rows::{Fields, number};
use crate::graph::components::representatives;
use crate::graph::labels::{is_integer, plain_number};

/// Columns share their values if this share of those of the poorer one is in the other. It is low,
/// as the top of a large sorted list shows little of it.
const MIN_SHARED: f64 = 0.05;

/// With this many loops expected by chance, their absence outweighs repeated rows.
const TELLING_LOOPS: f64 = 3.0;

/// It takes this many rows to tell a column that counts them.
const MIN_COUNTED_ROWS: usize = 3;

/// In fewer rows, numbers form a flawless graph, or a key, by accident too often to tell anything.
pub const MIN_TELLING_ROWS: usize = 8;

const YEARS: std::ops::RangeInclusive<f64> = 1800.0..=2100.0;
const UNIX_TIMES: std::ops::RangeInclusive<f64> = 6e8..=2.2e9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// Often empty.
    Gaps,
    Words,
    Integers,
    /// Whole numbers written like `7.0`.
    WholeDecimals,
    Fractions,
    /// Years, dates or Unix times.
    Times,
}

impl Kind {
    fn of(cells: &[&str]) -> Self {
        let count = |test: fn(&str) -> bool| cells.iter().filter(|cell| test(cell)).count();
        let numbers: Vec<f64> = cells.iter().filter_map(|cell| number(cell)).collect();
        let all_within =
            |range: std::ops::RangeInclusive<f64>| numbers.iter().all(|own| range.contains(own));
        if 10 * count(str::is_empty) > cells.len() {
            Self::Gaps
        } else if 2 * count(is_date) > cells.len() {
            Self::Times
        } else if 4 * numbers.len() < 3 * cells.len() {
            Self::Words
        } else if numbers.iter().any(|number| number.fract() != 0.0) {
            Self::Fractions
        } else if all_within(YEARS) || all_within(UNIX_TIMES) {
            Self::Times
        } else if 2 * count(is_integer) > cells.len() {
            Self::Integers
        } else {
            Self::WholeDecimals
        }
    }

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Integers | Self::WholeDecimals | Self::Fractions)
    }
}

/// Such as `2024-01-31`, `31/01/2024` or `12:30`, perhaps with a time after it.
fn is_date(cell: &str) -> bool {
    let date = cell.split([' ', 'T']).next().unwrap_or(cell);
    let parts: Vec<&str> = date.split(['-', '/', ':']).take(4).collect();
    let is_clock = |(hour, minute): (&str, &str)| hour.len() <= 2 && minute.len() == 2;
    let has_shape = parts.len() == 3 || date.split_once(':').is_some_and(is_clock);
    has_shape && parts.iter().all(|part| part.len() <= 4 && is_integer(part))
}

pub struct Column {
    /// Equal cells have equal numbers, across the whole table.
    values: Vec<u32>,
    counts: HashMap<u32, u32>,
    pub kind: Kind,
    /// Whether each row's value is one more than the last.
    pub counts_rows: bool,
    pub starts_at_0: bool,
}

impl Column {
    /// Whether no value repeats.
    pub fn is_key(&self) -> bool {
        self.counts.len() == self.values.len()
    }

    pub fn is_constant(&self) -> bool {
        self.counts.len() == 1
    }
}

/// How well two columns would do as the ends, worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// They have gaps, or are measurements, or mostly agree.
    Unfit,
    /// The left one only counts the rows.
    RowId,
    /// They share no values, as in a bipartite graph or a star.
    Apart,
    /// They share values, with loops or repeats as chance would give them.
    Flawed,
    /// One gives each node once and the other its parent or successor, so they form a tree or ring.
    Tree,
    /// They share values, without such flaws.
    Clean,
}

/// Two columns, read as edges.
#[derive(Debug, Clone, Copy)]
pub struct Pair {
    pub columns: [usize; 2],
    pub standing: Standing,
    /// The kind of both, if it is the same.
    pub kind: Option<Kind>,
    pub shares: bool,
    /// The share of all their values that both have.
    pub overlap: f64,
    pub rows: usize,
    pub nodes: usize,
    pub edges: usize,
    pub loops: usize,
    /// Rows that repeat an earlier one, in the same direction.
    pub repeats: usize,
    /// Whether either has no value twice.
    pub has_key: bool,
    pub has_constant: bool,
}

impl Pair {
    pub fn is_convincing(&self) -> bool {
        self.standing >= Standing::Tree
    }

    pub fn has_words(&self) -> bool {
        self.kind == Some(Kind::Words)
    }

    /// Whether both hold times, or both fractions.
    pub fn is_measure(&self) -> bool {
        matches!(self.kind, Some(Kind::Times | Kind::Fractions))
    }

    /// Whether the two pairs have a column in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.columns.iter().any(|own| other.columns.contains(own))
    }

    pub fn repeats_often(&self) -> bool {
        10 * self.repeats > self.rows
    }

    /// A category in place of a node makes many rows into one edge.
    pub fn is_coarser_than(&self, other: &Self) -> bool {
        4 * self.edges <= 3 * other.edges && self.columns != other.columns
    }

    pub fn is_star(&self) -> bool {
        self.has_key && self.has_constant
    }

    pub fn flaws(&self) -> usize {
        self.loops + self.repeats
    }

    pub fn is_flawless(&self) -> bool {
        self.flaws() == 0
    }

    /// A hub and its leaves are labels of one kind. An id beside a constant need not be.
    pub fn is_true_star(&self) -> bool {
        self.is_star() && self.kind.is_some()
    }
}

pub struct Evidence {
    pub columns: Vec<Column>,
    pub rows: usize,
    value_count: usize,
}

impl Evidence {
    pub fn new(rows: &[&Fields], width: usize) -> Self {
        let mut numbers: HashMap<&str, u32> = HashMap::default();
        let mut columns = Vec::new();
        for column in 0..width {
            let cells = rows
                .iter()
                .map(|row| row.get(column).map_or("", AsRef::as_ref));
            let cells: Vec<&str> = cells.collect();
            let mut values = Vec::new();
            let mut counts = HashMap::default();
            for cell in &cells {
                let next = numbers.len() as u32;
                let value = *numbers.entry(cell).or_insert(next);
                values.push(value);
                *counts.entry(value).or_default() += 1;
            }
            columns.push(Column {
                values,
                counts,
                kind: Kind::of(&cells),
                counts_rows: counts_rows(&cells),
                starts_at_0: cells.first() == Some(&"0"),
            });
        }
        Self {
            columns,
            rows: rows.len(),
            value_count: numbers.len(),
        }
    }

    pub fn pair(&self, columns: [usize; 2]) -> Pair {
        let [left, right] = columns.map(|column| &self.columns[column]);
        let rows = || left.values.iter().zip(&right.values).map(|(&u, &v)| [u, v]);
        let arcs: HashSet<[u32; 2]> = rows().filter(|[u, v]| u != v).collect();
        let loops = rows().filter(|[u, v]| u == v).count();
        let both_ways = arcs
            .iter()
            .filter(|&&[u, v]| u < v && arcs.contains(&[v, u]))
            .count();

        let shared = left
            .counts
            .keys()
            .filter(|value| right.counts.contains_key(value))
            .count();
        let poorer = left.counts.len().min(right.counts.len());
        let nodes = left.counts.len() + right.counts.len() - shared;
        let has_key = left.is_key() || right.is_key();
        let mut pair = Pair {
            columns,
            standing: Standing::Unfit,
            kind: Some(left.kind).filter(|&kind| kind == right.kind),
            shares: shared > 0 && shared as f64 >= MIN_SHARED * poorer as f64,
            overlap: shared as f64 / nodes.max(1) as f64,
            rows: self.rows,
            nodes,
            edges: arcs.len() - both_ways,
            loops,
            repeats: self.rows - loops - arcs.len(),
            has_key,
            has_constant: left.is_constant() || right.is_constant(),
        };
        pair.standing = self.standing(&pair, &arcs);
        pair
    }

    /// Whether each of the `nodes` has one value in `attributes`, in all of its many mentions.
    pub fn describes(&self, attributes: [usize; 2], nodes: [usize; 2]) -> bool {
        let mut known = HashMap::default();
        for (attribute, node) in attributes.into_iter().zip(nodes) {
            let values = &self.columns[attribute].values;
            for (node, value) in self.columns[node].values.iter().zip(values) {
                if *known.entry(node).or_insert(value) != value {
                    return false;
                }
            }
        }
        2 * self.rows - known.len() >= MIN_TELLING_ROWS
    }

    fn standing(&self, pair: &Pair, arcs: &HashSet<[u32; 2]>) -> Standing {
        let [left, right] = pair.columns.map(|column| &self.columns[column]);
        let either_is = |kind: Kind| left.kind == kind || right.kind == kind;
        let is_measurement = either_is(Kind::Fractions) && !(pair.shares && pair.kind.is_some());
        if either_is(Kind::Gaps) || is_measurement || 2 * pair.loops > self.rows {
            return Standing::Unfit;
        }
        if !pair.shares {
            let only_counts = left.counts_rows && !pair.is_star();
            return if only_counts {
                Standing::RowId
            } else {
                Standing::Apart
            };
        }
        if pair.has_key {
            return self.standing_with_key(pair, arcs);
        }
        if self.beats_chance(pair) {
            Standing::Clean
        } else {
            Standing::Flawed
        }
    }

    /// A key beside any column of its own values gives each node one edge onward, and so a cycle in
    /// every piece. Only a true list of parents or successors avoids that.
    fn standing_with_key(&self, pair: &Pair, arcs: &HashSet<[u32; 2]>) -> Standing {
        let [left, right] = pair.columns.map(|column| &self.columns[column]);
        let firsts = representatives(self.value_count, arcs.iter().copied());
        let joins = (0..)
            .zip(firsts)
            .filter(|(value, first)| value != first)
            .count();
        let is_connected = joins + 1 == pair.nodes;
        let is_forest = joins == self.rows;
        let is_ring = left.is_key() && right.is_key() && pair.loops == 0;
        if is_connected && (is_forest || is_ring) {
            return Standing::Tree;
        }
        let is_sound = pair.edges == self.rows && (is_connected || is_forest || is_ring);
        // An index keeps its values when the rows are sorted or filtered.
        let is_index = left.counts_rows || (left.is_key() && self.rows >= MIN_TELLING_ROWS);
        if is_index && !is_sound {
            Standing::RowId
        } else {
            Standing::Flawed
        }
    }

    fn beats_chance(&self, pair: &Pair) -> bool {
        // Words are not shared by accident. Categories are, and they often agree.
        if pair.has_words() {
            return 5 * pair.loops <= self.rows;
        }
        let [left, right] = pair.columns.map(|column| &self.columns[column]);
        let meetings = left.counts.iter().map(|(value, &count)| {
            f64::from(count) * f64::from(right.counts.get(value).copied().unwrap_or(0))
        });
        let loops_by_chance = meetings.sum::<f64>() / self.rows as f64;
        let avoids_loops = 4.0 * pair.loops as f64 <= loops_by_chance;
        avoids_loops && (pair.repeats == 0 || loops_by_chance >= TELLING_LOOPS)
    }
}

fn counts_rows(cells: &[&str]) -> bool {
    let Some(first) = cells.first().and_then(|cell| plain_number(cell)) else {
        return false;
    };
    let mut numbered = cells.iter().zip(first..);
    cells.len() >= MIN_COUNTED_ROWS && numbered.all(|(cell, own)| plain_number(cell) == Some(own))
}
