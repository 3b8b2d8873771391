//! What a strategy is asked: a graph, what may be chosen in it, and how many to choose.

use super::choices::Choices;
use crate::graph::{EdgeIndex, Graph};
use crate::support::error::{Result, refuse};
use crate::support::text::counted;

/// The task of deleting `k` edges from a graph, for [`select_with`](crate::select_with).
///
/// Any edge may go, unless it is protected or left out of the candidates. Such an edge is never
/// picked, but it stays in the graph: it counts in degrees, in paths and in the forest index.
///
/// ```
/// use forestcut::{Context, Graph, Options, Problem, Strategy, select_with};
///
/// // A triangle (edges 0 to 2) with a leaf (edge 3).
/// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
/// let greedy = |problem: Problem| {
///     select_with(&problem, Strategy::Greedy, &Options::default(), &Context::default())
/// };
/// assert_eq!(greedy(Problem::new(&graph, 1))?, [3]);
/// assert_eq!(greedy(Problem::new(&graph, 1).with_protected([3])?)?, [0]);
///
/// let only_edge_2 = Problem::new(&graph, 1).with_candidates([2, 3])?.with_protected([3])?;
/// assert_eq!(greedy(only_edge_2)?, [2]);
/// # Ok::<(), forestcut::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Problem<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) k: usize,
    pub(crate) choices: Choices,
}

impl<'a> Problem<'a> {
    /// Any `k` of the graph's edges may go.
    pub fn new(graph: &'a Graph, k: usize) -> Self {
        Self::among(graph, Choices::delete_any_edge(graph), k)
    }

    pub(crate) fn among(graph: &'a Graph, choices: Choices, k: usize) -> Self {
        Self { graph, k, choices }
    }

    /// These edges stay, even if they are candidates. Fails on a number that is no edge's.
    pub fn with_protected(mut self, edges: impl IntoIterator<Item = usize>) -> Result<Self> {
        let Choices::DeleteEdges(eligible) = &mut self.choices;
        for edge in edges {
            let edge = self.graph.edge_index(edge)?;
            eligible[edge] = false;
        }
        Ok(self)
    }

    /// All other edges stay, so a second call keeps only the candidates that both name. Fails on a
    /// number that is no edge's.
    pub fn with_candidates(mut self, edges: impl IntoIterator<Item = usize>) -> Result<Self> {
        let Choices::DeleteEdges(eligible) = &mut self.choices;
        let mut kept = vec![false; eligible.len()];
        for edge in edges {
            let edge = self.graph.edge_index(edge)?;
            kept[edge] = eligible[edge];
        }
        *eligible = kept;
        Ok(self)
    }

    /// For each edge, whether it may be deleted.
    pub(crate) fn eligible(&self) -> &[bool] {
        let Choices::DeleteEdges(eligible) = &self.choices;
        eligible
    }

    /// The edges that may be deleted, in order.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = EdgeIndex> {
        EdgeIndex::marked(self.eligible())
    }

    pub(crate) fn size(&self) -> ProblemSize {
        ProblemSize::of(self.graph, &self.choices)
    }
}

/// All that it takes to refuse a problem, or to estimate its cost, before its graph is loaded.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ProblemSize {
    pub nodes: usize,
    pub edges: usize,
    /// How many items may be chosen.
    pub choices: usize,
}

impl ProblemSize {
    pub fn of(graph: &Graph, choices: &Choices) -> Self {
        Self {
            nodes: graph.node_count(),
            edges: graph.edge_count(),
            choices: choices.count(),
        }
    }

    pub fn is_restricted(self) -> bool {
        self.choices < self.edges
    }

    /// Refuses a k of 0, and one beyond the choices.
    pub fn check_k(self, k: usize) -> Result<()> {
        let most = self.choices;
        if (1..=most).contains(&k) {
            return Ok(());
        }
        let edges = counted(self.edges, "edge");
        let range = format!("choose k from 1 to {most}");
        if !self.is_restricted() {
            refuse!("k = {k} is not possible in a graph of {edges}"; range);
        }
        let remedy = match most {
            0 => "protect fewer edges, or name more candidates".to_owned(),
            _ => range,
        };
        refuse!("k = {k} is not possible when {most} of the graph's {edges} may go"; remedy)
    }
}
