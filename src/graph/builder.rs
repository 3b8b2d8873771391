//! From rows in any order to the one canonical graph.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Graph;
use super::labels::{Labels, compare_integers, is_integer, plain_number};
use crate::support::error::{Result, refuse};
use crate::support::text::{excerpt, grouped};

/// Node and edge numbers are 32 bits wide, with room for the solver's fill.
pub const MAX_NODES: usize = 200_000_000;
pub const MAX_EDGES: usize = 400_000_000;

/// The rounding error of C(e) grows in proportion to the largest weight.
const WEIGHTS: std::ops::RangeInclusive<f64> = 1e-12..=1e6;

/// What becomes of an edge that is listed more than once with a weight.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Repeats {
    /// The rows must agree, and make one edge of that weight
    #[default]
    Same,
    /// Add the weights
    Sum,
    /// Average the weights
    Mean,
    /// Keep the smallest
    Min,
    /// Keep the largest
    Max,
}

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
    pub loops: usize,
}

/// Refuses a weight for which the forest index is undefined or cannot be had to 1e-6.
pub fn check_weight(weight: f64) -> Result<f64> {
    if !(weight.is_finite() && weight > 0.0) {
        refuse!(
            "the weight {weight} is not a positive, finite number; remove the row, or read the graph unweighted"
        );
    }
    if !WEIGHTS.contains(&weight) {
        refuse!(
            "the weight {weight:e} is outside {:e} to {:e}, where results are right to 1e-6; rescale the weights",
            WEIGHTS.start(),
            WEIGHTS.end()
        );
    }
    Ok(weight)
}

impl Builder {
    #[inline]
    pub fn token(&mut self, label: &str) -> Token {
        plain_number(label)
            .or_else(|| self.texts.get(label).copied())
            .unwrap_or_else(|| {
                let token = TEXT | self.texts.len() as Token;
                self.texts.insert(label.to_owned(), token);
                token
            })
    }

    /// The labels so far that are not plain numbers.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.keys().map(String::as_str)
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

    /// Adds isolated nodes until there are `count`, labelled `prefix` and the lowest unused numbers
    /// from 1. Returns how many.
    pub fn pad_to(&mut self, count: usize, prefix: &str) -> usize {
        let own: HashSet<Token> = self
            .texts
            .iter()
            .filter(|(text, _)| text.starts_with(prefix))
            .map(|(_, &token)| token)
            .collect();
        let mut used: HashSet<Token> = self
            .tokens()
            .filter(|token| prefix.is_empty() || own.contains(token))
            .collect();
        let (missing, mut number) = (count.saturating_sub(used.len()), 0);
        while used.len() < count {
            number += 1;
            let token = if prefix.is_empty() {
                number
            } else {
                self.token(&format!("{prefix}{number}"))
            };
            if used.insert(token) {
                self.add_node(token);
            }
        }
        missing
    }

    /// Every mention of a node: the rows' in order, then those of loops and lone nodes.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        self.rows
            .as_flattened()
            .iter()
            .chain(&self.lone_nodes)
            .copied()
    }

    /// The graph, and the number of repeated rows that were merged.
    pub fn finish(self, repeats: Repeats) -> Result<(Graph, usize)> {
        if self.rows.len() > MAX_EDGES {
            refuse!("more than {} rows, which is the limit", grouped(MAX_EDGES));
        }
        let (labels, mut edges) = self.number_nodes();
        if labels.len() > MAX_NODES {
            refuse!("more than {} nodes, which is the limit", grouped(MAX_NODES));
        }
        let rows = edges.len();
        drop(self.rows);
        let mut weights = Vec::new();
        if self.weights.is_empty() {
            edges.par_sort_unstable_by_key(|&[u, v]| u64::from(u) << 32 | u64::from(v));
            edges.dedup();
        } else {
            (edges, weights) = merge_weights(
                &labels,
                edges.into_iter().zip(self.weights).collect(),
                repeats,
            )?;
        }
        edges.shrink_to_fit();
        let merged = rows - edges.len();
        Ok((Graph::from_sorted(labels, edges, weights), merged))
    }

    /// Numbers the nodes in label order, and gives each row as (lower node, higher node).
    fn number_nodes(&self) -> (Labels, Vec<[u32; 2]>) {
        let largest = self.tokens().max().unwrap_or(0);
        if largest <= 8 * (self.rows.len() + self.lone_nodes.len()) as u64 {
            let mut node_of = vec![0u32; largest as usize + 1];
            self.tokens().for_each(|token| node_of[token as usize] = 1);
            let numbers: Vec<u64> = (0..=largest)
                .filter(|&number| node_of[number as usize] == 1)
                .collect();
            numbers
                .iter()
                .zip(0..)
                .for_each(|(&number, node)| node_of[number as usize] = node);
            return (
                Labels::Numbers(numbers),
                self.numbered_rows(|token| node_of[token as usize]),
            );
        }
        let mut tokens: Vec<Token> = self.tokens().collect::<HashSet<_>>().into_iter().collect();
        let labels = if largest < TEXT {
            tokens.sort_unstable();
            Labels::Numbers(tokens.clone())
        } else {
            let text_of: HashMap<Token, &String> = self
                .texts
                .iter()
                .map(|(text, &token)| (token, text))
                .collect();
            let spell = |token: Token| {
                text_of
                    .get(&token)
                    .map_or_else(|| token.to_string(), |&text| text.clone())
            };
            let mut named: Vec<(String, Token)> =
                tokens.iter().map(|&token| (spell(token), token)).collect();
            if named.iter().all(|(label, _)| is_integer(label)) {
                named.par_sort_unstable_by(|a, b| compare_integers(&a.0, &b.0));
            } else {
                named.par_sort_unstable();
            }
            let texts;
            (texts, tokens) = named.into_iter().unzip();
            Labels::Text(texts)
        };
        let node_of: HashMap<Token, u32> = tokens.into_iter().zip(0..).collect();
        (labels, self.numbered_rows(|token| node_of[&token]))
    }

    fn numbered_rows(&self, node_of: impl Fn(Token) -> u32 + Sync) -> Vec<[u32; 2]> {
        self.rows
            .par_iter()
            .map(|row| row.map(&node_of))
            .map(|[u, v]| [u.min(v), u.max(v)])
            .collect()
    }
}

fn merge_weights(
    labels: &Labels,
    mut rows: Vec<([u32; 2], f64)>,
    repeats: Repeats,
) -> Result<(Vec<[u32; 2]>, Vec<f64>)> {
    // Sorting by weight too keeps a sum's bits free of the rows' order.
    rows.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let merge = |group: &[([u32; 2], f64)]| {
        let ((edge, least), (_, most)) = (group[0], group[group.len() - 1]);
        let name = || {
            format!(
                "the edge {}",
                edge.map(|node| excerpt(&labels.get(node as usize)))
                    .join(" – ")
            )
        };
        let sum = group.iter().map(|row| row.1).sum::<f64>();
        let weight = match repeats {
            Repeats::Same if least != most => refuse!(
                "{} is listed with the weights {least} and {most}; say how to merge them with --repeats sum, mean, min or max",
                name()
            ),
            Repeats::Same | Repeats::Min => least,
            Repeats::Max => most,
            Repeats::Sum => sum,
            Repeats::Mean => sum / group.len() as f64,
        };
        Ok((
            edge,
            check_weight(weight).map_err(|error| error.at(name()))?,
        ))
    };
    rows.chunk_by(|a, b| a.0 == b.0).map(merge).collect()
}
