//! The graph that two columns would give.
//!
//! The ends of edges draw on the same set of values, yet hardly ever agree within a row, and
//! seldom repeat a row. Columns that share values only by accident, as small weights and row
//! numbers do with node numbers, show loops and repeats at the rate of chance.

use foldhash::HashSet;

use crate::formats::table::{Column, Kind, Table};
use crate::graph::components::representatives;

/// Columns share their values if this share of those of the poorer one is in the other. It is low,
/// as the top of a large sorted list shows little of it.
const MIN_SHARED: f64 = 0.05;

/// With this many loops expected by chance, their absence outweighs repeated rows.
const TELLING_LOOPS: f64 = 3.0;

/// In fewer rows, numbers form a flawless graph, or a key, by accident too often to tell anything.
pub const MIN_TELLING_ROWS: usize = 8;

/// How well two columns would do as the ends, worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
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

#[derive(Debug, Clone, Copy)]
pub struct Pair {
    pub columns: [usize; 2],
    pub fit: Fit,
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
    /// The numbers of different values in each, the lower first.
    variety: [usize; 2],
    different_rows: usize,
}

impl Pair {
    pub fn of(table: &Table, columns: [usize; 2]) -> Self {
        let [left, right] = columns.map(|column| &table.columns[column]);
        let rows = || left.values.iter().zip(&right.values).map(|(&u, &v)| [u, v]);
        let mut arcs: HashSet<[u32; 2]> = rows().collect();
        let different_rows = arcs.len();
        arcs.retain(|[u, v]| u != v);
        let loops = rows().filter(|[u, v]| u == v).count();
        let is_second_way = |&&[u, v]: &&[u32; 2]| u < v && arcs.contains(&[v, u]);
        let is_shared = |value: &&u32| right.counts.contains_key(value);
        let shared = left.counts.keys().filter(is_shared).count();
        let poorer = left.counts.len().min(right.counts.len());
        let richer = left.counts.len().max(right.counts.len());
        let nodes = poorer + richer - shared;
        let mut pair = Self {
            columns,
            fit: Fit::Unfit,
            kind: Some(left.kind).filter(|&kind| kind == right.kind),
            shares: shared > 0 && shared as f64 >= MIN_SHARED * poorer as f64,
            overlap: shared as f64 / nodes.max(1) as f64,
            rows: left.values.len(),
            nodes,
            edges: arcs.len() - arcs.iter().filter(is_second_way).count(),
            loops,
            repeats: left.values.len() - loops - arcs.len(),
            variety: [poorer, richer],
            different_rows,
        };
        let has = |kind: Kind| left.kind == kind || right.kind == kind;
        let is_measurement = has(Kind::Fractions) && !(pair.shares && pair.kind.is_some());
        pair.fit = match pair.shares {
            _ if has(Kind::Gaps) || is_measurement || 2 * loops > pair.rows => Fit::Unfit,
            false if left.counts_rows && !pair.is_star() => Fit::RowId,
            false => Fit::Apart,
            true if pair.has_key() => pair.fit_with_key(left, &arcs),
            true if pair.beats_chance(left, right) => Fit::Clean,
            true => Fit::Flawed,
        };
        pair
    }

    /// A key beside any column of its own values gives each node one edge onward, and so a cycle in
    /// every piece. Only a true list of parents or successors avoids that.
    fn fit_with_key(&self, left: &Column, arcs: &HashSet<[u32; 2]>) -> Fit {
        let last_value = arcs.iter().flatten().max().unwrap_or(&0);
        let firsts = representatives(*last_value as usize + 1, arcs.iter().copied());
        let joined = (0..).zip(firsts).filter(|(node, first)| node != first);
        let joins = joined.count();
        let is_connected = joins + 1 == self.nodes;
        let is_forest = joins == self.rows;
        let is_ring = self.variety[0] == self.rows && self.loops == 0;
        let is_sound = self.edges == self.rows && (is_connected || is_forest || is_ring);
        // An index keeps its values when the rows are sorted or filtered.
        let is_index = left.counts_rows || (left.is_key() && self.rows >= MIN_TELLING_ROWS);
        if is_connected && (is_forest || is_ring) {
            Fit::Tree
        } else if is_index && !is_sound {
            Fit::RowId
        } else {
            Fit::Flawed
        }
    }

    fn beats_chance(&self, left: &Column, right: &Column) -> bool {
        // Words are not shared by accident. Categories are, and they often agree.
        if self.has_words() {
            return !self.has_many_loops();
        }
        let meetings = left
            .values
            .iter()
            .filter_map(|value| right.counts.get(value));
        let loops_by_chance =
            meetings.map(|&count| f64::from(count)).sum::<f64>() / self.rows as f64;
        let avoids_loops = 4.0 * self.loops as f64 <= loops_by_chance;
        avoids_loops && (self.repeats == 0 || loops_by_chance >= TELLING_LOOPS)
    }

    pub fn is_convincing(&self) -> bool {
        self.fit >= Fit::Tree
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
        self.columns
            .iter()
            .any(|column| other.columns.contains(column))
    }

    pub fn flaws(&self) -> usize {
        self.loops + self.repeats
    }

    pub fn has_many_loops(&self) -> bool {
        5 * self.loops > self.rows
    }

    pub fn repeats_often(&self) -> bool {
        10 * self.repeats > self.rows
    }

    /// A category in place of a node makes many rows into one edge.
    pub fn is_coarser_than(&self, other: &Self) -> bool {
        4 * self.edges <= 3 * other.edges && self.columns != other.columns
    }

    /// Whether its columns have more values than the other's, and give more edges.
    pub fn is_finer_than(&self, other: &Self) -> bool {
        self.variety > other.variety && self.edges > other.edges
    }

    /// Whether they are two sets of values, and neither only groups the other.
    pub fn is_many_to_many(&self) -> bool {
        !self.shares && self.variety[1] < self.different_rows
    }

    /// Whether either has no value twice.
    pub fn has_key(&self) -> bool {
        self.variety[1] == self.rows
    }

    pub fn has_constant(&self) -> bool {
        self.variety[0] == 1
    }

    /// Whether either has so few values that each fills more rows than there are values.
    pub fn has_category(&self) -> bool {
        self.variety[0].pow(2) < self.rows
    }

    pub fn is_star(&self) -> bool {
        self.has_key() && self.has_constant()
    }

    /// A hub and its leaves are labels of one kind. An id beside a constant need not be.
    pub fn is_true_star(&self) -> bool {
        self.is_star() && self.kind.is_some()
    }

    /// Whether they are two spellings of one thing, as a country's code and its name are.
    pub fn are_aliases(&self) -> bool {
        self.variety[0] == self.different_rows && !self.has_key()
    }

    /// Whether many rows are lost: as loops, or as repeats that are no contacts within one set of
    /// nodes. Nor are they where one column only groups the other, as a family does its species.
    pub fn is_degenerate(&self) -> bool {
        let is_grouping = self.variety[1] == self.different_rows && !self.are_aliases();
        let collapses = self.repeats_often() && (!self.shares || is_grouping);
        self.rows >= MIN_TELLING_ROWS && (self.has_many_loops() || collapses)
    }
}
