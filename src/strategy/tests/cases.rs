//! Graphs with restrictions to try the strategies on.

use proptest::prelude::{Strategy as Source, any, prop};

use crate::forest::search::Engine;
use crate::graph::Graph;
use crate::strategy::{Options, Problem, Strategy, select_with};
use crate::support::context::Context;
use crate::testing::graphs;

/// A graph, and the edges that may go in order: at least one.
#[derive(Debug)]
pub struct Case {
    pub graph: Graph,
    pub candidates: Vec<usize>,
}

impl Case {
    pub fn unrestricted(graph: Graph) -> Self {
        let candidates = (0..graph.edge_count()).collect();
        Self { graph, candidates }
    }

    pub fn protecting(graph: Graph, protected: &[usize]) -> Self {
        let mut case = Self::unrestricted(graph);
        case.candidates.retain(|edge| !protected.contains(edge));
        case
    }

    /// The largest k.
    pub fn most(&self) -> usize {
        self.candidates.len()
    }

    pub fn problem(&self, k: usize) -> Problem<'_> {
        let candidates = self.candidates.iter().copied();
        let problem = Problem::new(&self.graph, k);
        problem.with_candidates(candidates).unwrap()
    }

    pub fn select(&self, strategy: Strategy, k: usize) -> Vec<usize> {
        self.select_with(strategy, k, &Options::default())
    }

    pub fn select_by(&self, strategy: Strategy, k: usize, engine: Engine) -> Vec<usize> {
        let options = Options {
            engine,
            ..Options::default()
        };
        self.select_with(strategy, k, &options)
    }

    pub fn select_with(&self, strategy: Strategy, k: usize, options: &Options) -> Vec<usize> {
        select_with(&self.problem(k), strategy, options, &Context::default()).unwrap()
    }
}

pub fn unrestricted(max_nodes: usize, max_rows: usize) -> impl Source<Value = Case> {
    graphs(max_nodes, max_rows).prop_map(Case::unrestricted)
}

/// Graphs with up to `max_leaves` more leaves, many of them twins, in which few, half or most of
/// the edges may go.
pub fn restricted(
    max_nodes: usize,
    max_rows: usize,
    max_leaves: usize,
) -> impl Source<Value = Case> {
    let leaf = (0..2usize, prop::sample::select(vec![1.0, 1.0, 1.0, 0.5]));
    let leaves = prop::collection::vec(leaf, 0..=max_leaves);
    let shapes = (graphs(max_nodes, max_rows), leaves);
    let leafy = shapes.prop_map(|(graph, leaves)| with_leaves(&graph, &leaves));
    let shares = prop::sample::select(vec![0.2, 0.5, 0.8]);
    (leafy, shares).prop_flat_map(|(graph, share)| {
        let m = graph.edge_count();
        let drawn = prop::collection::vec(prop::bool::weighted(share), m);
        (drawn, any::<usize>()).prop_map(move |(drawn, certain)| {
            let is_eligible = |&edge: &usize| drawn[edge] || edge == certain % m;
            Case {
                graph: graph.clone(),
                candidates: (0..m).filter(is_eligible).collect(),
            }
        })
    })
}

/// Hangs a new node on each (parent, weight).
fn with_leaves(graph: &Graph, leaves: &[(usize, f64)]) -> Graph {
    let mut edges = Vec::new();
    for edge in 0..graph.edge_count() {
        let (u, v) = graph.endpoints(edge);
        edges.push((u, v, graph.weight(edge)));
    }
    for (&(parent, weight), leaf) in leaves.iter().zip(graph.node_count()..) {
        edges.push((parent, leaf, weight));
    }
    Graph::from_weighted_edges(edges).unwrap()
}
