//! From rows in any order to the one canonical graph.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::Graph;
use super::labels::{Labels, compare_integers, is_integer, plain_number};
use super::merging::{Merging, Place};
use crate::support::error::{Result, refuse};
use crate::support::text::grouped;

/// Node and edge numbers are 32 bits wide, with room for the solver's fill.
pub const MAX_NODES: usize = 200_000_000;
pub const MAX_EDGES: usize = 400_000_000;

/// A table with a place for every number is used while it is at most this many times the rows.
const MAX_TABLE_FACTOR: u64 = 8;

/// A label in 64 bits: a plain number itself, or the index of a text with the top bit set.
pub type Token = u64;
const TEXT: Token = 1 << 63;

/// Collects labelled edges.
#[derive(Default)]
pub struct Builder {
    texts: HashMap<String, Token>,
    rows: Vec<[Token; 2]>,
    /// Empty, or one for each row.
    weights: Vec<f64>,
    lone_nodes: Vec<Token>,
    loops: usize,
}

/// A graph, and how many of its rows made no edge of their own.
pub struct Built {
    pub graph: Graph,
    pub loops: usize,
    pub repeats: usize,
    /// Edges that [`Merging::min_weight`] dropped.
    pub too_light: usize,
    /// What [`Merging::scale`] divided the weights by.
    pub divisor: Option<f64>,
}

impl Built {
    /// From rows of (lower node, higher node), with no weights or one for each.
    pub(super) fn from_rows(
        labels: Labels,
        mut rows: Vec<[u32; 2]>,
        row_weights: Vec<f64>,
        merging: &Merging,
        place: Place,
    ) -> Result<Self> {
        let row_count = rows.len();
        let mut weights = Vec::new();
        let mut too_light = 0;
        let mut divisor = None;
        if row_weights.is_empty() {
            rows.par_sort_unstable_by_key(|&[u, v]| u64::from(u) << 32 | u64::from(v));
            rows.dedup();
        } else {
            let merged = merging.merge(&labels, rows, row_weights, place)?;
            rows = merged.edges;
            weights = merged.weights;
            too_light = merged.too_light;
            divisor = merged.divisor;
        }
        rows.shrink_to_fit();
        Ok(Self {
            loops: 0,
            repeats: row_count - rows.len() - too_light,
            too_light,
            divisor,
            graph: Graph::from_sorted(labels, rows, weights),
        })
    }
}

impl Builder {
    #[inline]
    pub fn token(&mut self, label: &str) -> Token {
        if let Some(token) = self.known_token(label) {
            return token;
        }
        let token = TEXT | self.texts.len() as Token;
        self.texts.insert(label.to_owned(), token);
        token
    }

    /// The token of any plain number, and of a text that has been seen.
    #[inline]
    pub fn known_token(&self, label: &str) -> Option<Token> {
        plain_number(label).or_else(|| self.texts.get(label).copied())
    }

    pub fn add_node(&mut self, node: Token) {
        self.lone_nodes.push(node);
    }

    /// Adds a row. A loop is dropped, but its node stays.
    #[inline]
    pub fn add_edge(&mut self, u: Token, v: Token, weight: Option<f64>) {
        if u == v {
            self.loops += 1;
            self.add_node(u);
        } else {
            self.rows.push([u, v]);
            self.weights.extend(weight);
        }
    }

    /// The rows so far, less the loops.
    pub fn rows(&self) -> &[[Token; 2]] {
        &self.rows
    }

    /// Every mention of a node: the rows' in order, then those of loops and lone nodes.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        let in_rows = self.rows.as_flattened().iter();
        in_rows.chain(&self.lone_nodes).copied()
    }

    /// Whether these ends of one row are in no other.
    pub fn is_lone_row(&self, ends: &[Token]) -> bool {
        let mut mentions = self.tokens().filter(|token| ends.contains(token));
        mentions.nth(2).is_none()
    }

    /// The graph, if the repeats of each edge agree.
    pub fn finish(self) -> Result<Graph> {
        let built = self.finish_with(&Merging::default(), &|edge| edge.by_labels())?;
        Ok(built.graph)
    }

    pub fn finish_with(self, merging: &Merging, place: Place) -> Result<Built> {
        if self.rows.len() > MAX_EDGES {
            refuse!("more than {} rows, which is the limit", grouped(MAX_EDGES));
        }
        let (labels, rows) = self.number_nodes();
        if labels.len() > MAX_NODES {
            refuse!("more than {} nodes, which is the limit", grouped(MAX_NODES));
        }
        drop(self.rows);

        let built = Built::from_rows(labels, rows, self.weights, merging, place)?;
        Ok(Built {
            loops: self.loops,
            ..built
        })
    }

    /// Numbers the nodes in label order, and gives each row as (lower node, higher node).
    fn number_nodes(&self) -> (Labels, Vec<[u32; 2]>) {
        let largest = self.tokens().max().unwrap_or(0);
        let mentions = (self.rows.len() + self.lone_nodes.len()) as u64;
        if largest <= MAX_TABLE_FACTOR * mentions {
            self.number_by_table(largest)
        } else {
            self.number_by_sorting()
        }
    }

    /// For labels that are all plain numbers, up to `largest`.
    fn number_by_table(&self, largest: Token) -> (Labels, Vec<[u32; 2]>) {
        const USED: u32 = 1;
        let mut node_of = vec![0; largest as usize + 1];
        self.tokens()
            .for_each(|token| node_of[token as usize] = USED);
        let is_used = |number: &u64| node_of[*number as usize] == USED;
        let numbers: Vec<u64> = (0..=largest).filter(is_used).collect();
        for (node, &number) in (0..).zip(&numbers) {
            node_of[number as usize] = node;
        }
        let rows = self.numbered_rows(|token| node_of[token as usize]);
        (Labels::Numbers(numbers), rows)
    }

    fn number_by_sorting(&self) -> (Labels, Vec<[u32; 2]>) {
        let numbers: HashSet<Token> = self.tokens().filter(|&token| token < TEXT).collect();
        let (labels, tokens) = if self.texts.is_empty() {
            let mut numbers = Vec::from_iter(numbers);
            numbers.par_sort_unstable();
            (Labels::Numbers(numbers.clone()), numbers)
        } else {
            let (texts, tokens) = self.sorted_texts(numbers).into_iter().unzip();
            (Labels::Text(texts), tokens)
        };

        let mut node_of_text = vec![0; self.texts.len()];
        let mut node_of_number = HashMap::default();
        for (node, token) in (0..).zip(tokens) {
            match token.checked_sub(TEXT) {
                Some(index) => node_of_text[index as usize] = node,
                None => drop(node_of_number.insert(token, node)),
            }
        }
        let rows = self.numbered_rows(|token| match token.checked_sub(TEXT) {
            Some(index) => node_of_text[index as usize],
            None => node_of_number[&token],
        });
        (labels, rows)
    }

    /// The texts and the `numbers` as texts, each with its token, in the tie rule's order.
    fn sorted_texts(&self, numbers: HashSet<Token>) -> Vec<(String, Token)> {
        let texts = self
            .texts
            .iter()
            .map(|(text, &token)| (text.clone(), token));
        let numbers = numbers.into_iter().map(|token| (token.to_string(), token));
        let mut labels: Vec<(String, Token)> = texts.chain(numbers).collect();
        if labels.iter().all(|(label, _)| is_integer(label)) {
            labels.par_sort_unstable_by(|(a, _), (b, _)| compare_integers(a, b));
        } else {
            labels.par_sort_unstable();
        }
        labels
    }

    fn numbered_rows(&self, node_of: impl Fn(Token) -> u32 + Sync) -> Vec<[u32; 2]> {
        let numbered = |row: &[Token; 2]| {
            let [u, v] = row.map(&node_of);
            [u.min(v), u.max(v)]
        };
        self.rows.par_iter().map(numbered).collect()
    }

    /// The labels so far that are not plain numbers.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.keys().map(String::as_str)
    }

    /// Those labels, each with its place in the order of first mention.
    pub fn numbered_texts(&self) -> impl Iterator<Item = (usize, &str)> {
        let texts = self.texts.iter();
        texts.map(|(text, token)| ((token - TEXT) as usize, text.as_str()))
    }

    pub fn has_text(&self, label: &str) -> bool {
        self.texts.contains_key(label)
    }

    pub fn text_count(&self) -> usize {
        self.texts.len()
    }

    /// Roughly the most that is taken at once when the next rows make the tables grow.
    pub fn bytes_to_grow(&self) -> u64 {
        let words = 2 * self.rows.len() + self.weights.len() + self.lone_nodes.len();
        8 * words as u64 + 96 * self.texts.len() as u64
    }

    /// Roughly the most that it takes, beyond what is held, to make the graph and cut it.
    pub fn bytes_to_finish(&self) -> u64 {
        let mentions = (self.rows.len() + self.lone_nodes.len()) as u64;
        let mut largest = 0;
        let mut numbers = 0;
        for number in self.tokens().filter(|&token| token < TEXT) {
            largest = number.max(largest);
            numbers += 1;
        }
        let nodes = (largest + 1).min(numbers) + self.texts.len() as u64;
        let for_labels = if !self.texts.is_empty() {
            let letters: usize = self.texts().map(str::len).sum();
            160 * nodes + 2 * letters as u64
        } else if largest <= MAX_TABLE_FACTOR * mentions {
            4 * largest + 40 * nodes
        } else {
            100 * nodes
        };
        for_labels + 16 * self.rows.len() as u64 + 32 * self.weights.len() as u64
    }

    /// Adds isolated nodes until `count` have `prefix`, which is followed by the lowest unused
    /// numbers from 1. Returns how many.
    pub fn pad_to(&mut self, count: usize, prefix: &str) -> usize {
        let mut used: HashSet<Token> = if prefix.is_empty() {
            self.tokens().collect()
        } else {
            let prefixed = self
                .texts
                .iter()
                .filter(|(text, _)| text.starts_with(prefix));
            prefixed.map(|(_, &token)| token).collect()
        };
        let missing = count.saturating_sub(used.len());
        let mut number = 0;
        while used.len() < count {
            number += 1;
            let token = match prefix {
                "" => number,
                _ => self.token(&format!("{prefix}{number}")),
            };
            if used.insert(token) {
                self.add_node(token);
            }
        }
        missing
    }
}
