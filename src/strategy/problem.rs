//! What a strategy is asked: a graph, how many edges to delete, and which of them may go.

use crate::graph::Graph;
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
    /// For each edge, whether it may be deleted.
    pub(crate) may_go: Vec<bool>,
}

impl<'a> Problem<'a> {
    /// Any `k` of the graph's edges may go.
    pub fn new(graph: &'a Graph, k: usize) -> Self {
        Self {
            graph,
            k,
            may_go: vec![true; graph.edge_count()],
        }
    }

    /// These edges stay, even if they are candidates. Fails on a number that is no edge's.
    pub fn with_protected(mut self, edges: impl IntoIterator<Item = usize>) -> Result<Self> {
        for edge in edges {
            self.check_edge(edge)?;
            self.may_go[edge] = false;
        }
        Ok(self)
    }

    /// All other edges stay, so a second call keeps only the candidates that both name. Fails on a
    /// number that is no edge's.
    pub fn with_candidates(mut self, edges: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut may_go = vec![false; self.may_go.len()];
        for edge in edges {
            self.check_edge(edge)?;
            may_go[edge] = self.may_go[edge];
        }
        self.may_go = may_go;
        Ok(self)
    }

    /// The edges that may go, in order.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = usize> {
        (0..self.may_go.len()).filter(|&edge| self.may_go[edge])
    }

    /// Refuses a k that the restrictions rule out.
    pub(super) fn check_restrictions(&self) -> Result<()> {
        let k = self.k;
        let m = self.graph.edge_count();
        let most = self.candidates().count();
        if most == m || (1..=most).contains(&k) {
            return Ok(());
        }
        let remedy = match most {
            0 => "protect fewer edges, or name more candidates".to_owned(),
            _ => format!("choose k from 1 to {most}"),
        };
        refuse!(
            "k = {k} is not possible when {most} of the graph's {} may go", counted(m, "edge");
            remedy
        )
    }

    fn check_edge(&self, edge: usize) -> Result<()> {
        let m = self.graph.edge_count();
        if edge >= m {
            refuse!(
                "there is no edge {edge} in a graph of {}", counted(m, "edge");
                "number the edges from 0"
            );
        }
        Ok(())
    }
}
