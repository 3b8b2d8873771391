//! What a strategy is asked.

use crate::graph::Graph;

/// The task of deleting `k` edges from a graph.
pub struct Problem<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) k: usize,
}

impl<'a> Problem<'a> {
    /// Any `k` of the graph's edges may go.
    pub fn new(graph: &'a Graph, k: usize) -> Self {
        Self { graph, k }
    }
}
