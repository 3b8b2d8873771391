//! Measurements behind the paper's mathematical claims. They record numbers; the verdicts come later.

use serde::{Deserialize, Serialize};

use crate::forest::centrality::centrality;
use crate::forest::index::forest_index;
use crate::forest::sketch::{Estimator, tight_estimator};
use crate::graph::Graph;
use crate::strategy::Options;
use crate::strategy::betweenness::betweenness;
use crate::strategy::fast_greedy::approx_centrality;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

const MAX_EDGES: usize = 12;
const MAX_NODES: usize = 2 * MAX_EDGES;

/// All there is to know about a tiny graph.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Subsets {
    pub edges: Vec<[String; 2]>,
    pub weighted: bool,
    /// ρ(G − S), where bit e of the position says whether edge e is in S.
    pub index: Vec<f64>,
    /// Over ordered pairs.
    pub betweenness: Vec<f64>,
    /// Of the Laplacian.
    pub largest_eigenvalue: f64,
}

/// Relative errors of ApproxC over a graph's edges.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct SketchError {
    pub rows: usize,
    /// Against the exact centralities.
    pub median: f64,
    pub largest: f64,
    /// Against the same sketch solved in double precision to 1e-12.
    pub solver_median: f64,
    pub solver_largest: f64,
}

pub fn check_tiny(n: usize, m: usize) -> Result<()> {
    if m > MAX_EDGES || n > MAX_NODES {
        refuse!(
            "every subset can be tried only up to {MAX_EDGES} edges and {MAX_NODES} nodes, not {m} and {n}; choose a smaller graph"
        );
    }
    Ok(())
}

impl Subsets {
    pub fn measure(graph: &Graph, context: &Context) -> Result<Self> {
        let m = graph.edge_count();
        let index_without = |set: usize| {
            Ok(forest_index(&graph.filter_edges(|edge| set >> edge & 1 == 0), 0)?.value)
        };
        Ok(Self {
            edges: (0..m).map(|edge| graph.edge_labels(edge)).collect(),
            weighted: graph.is_weighted(),
            index: (0..1 << m).map(index_without).collect::<Result<_>>()?,
            betweenness: betweenness(graph, context)?,
            largest_eigenvalue: largest_eigenvalue(graph),
        })
    }

    pub fn find(&self, [u, v]: &[String; 2]) -> Option<usize> {
        self.edges
            .iter()
            .position(|[a, b]| (a, b) == (u, v) || (a, b) == (v, u))
    }

    /// Θ_added(deleted) of Section III-C, for two sets of edges.
    pub fn gain(&self, added: usize, deleted: usize) -> f64 {
        self.index[added | deleted] - self.index[deleted]
    }
}

/// Power iteration, from a start that no symmetry of the graph can make orthogonal to the answer.
fn largest_eigenvalue(graph: &Graph) -> f64 {
    let mut x: Vec<f64> = (1..=graph.node_count())
        .map(|node| libm::sin((node * node) as f64))
        .collect();
    let mut norm = 0.0;
    for _ in 0..10_000 {
        let mut next = vec![0.0; x.len()];
        for edge in 0..graph.edge_count() {
            let (u, v) = graph.endpoints(edge);
            let flow = graph.weight(edge) * (x[u] - x[v]);
            (next[u], next[v]) = (next[u] + flow, next[v] - flow);
        }
        norm = next.iter().map(|value| value * value).sum::<f64>().sqrt();
        x = next.iter().map(|value| value / norm).collect();
    }
    norm
}

impl SketchError {
    pub fn measure(graph: &Graph, options: &Options, context: &Context) -> Result<Self> {
        let rows = options.sketch.rows(graph.node_count(), options.eps)?;
        let estimates = approx_centrality(graph, options)?;
        let errors = |truths: Vec<f64>| {
            let mut errors: Vec<f64> = estimates
                .iter()
                .zip(truths)
                .map(|(estimate, truth)| (estimate / truth - 1.0).abs())
                .collect();
            errors.retain(|error| error.is_finite());
            errors.sort_by(f64::total_cmp);
            [errors.get(errors.len() / 2), errors.last()].map(|error| error.copied().unwrap_or(0.0))
        };
        let [median, largest] = errors(centrality(graph)?);
        let [solver_median, solver_largest] = errors(
            tight_estimator(graph, rows, options.projection, options.seed, context)?.estimate(0)?,
        );
        Ok(Self {
            rows,
            median,
            largest,
            solver_median,
            solver_largest,
        })
    }
}
