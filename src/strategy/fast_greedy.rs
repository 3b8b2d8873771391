//! FastGreedy (Algorithm 3): delete the edge that a fresh sketch rates highest, k times.
//!
//! Time O(k·m·p) for a sketch of p rows; space O(m).

use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::forest::sketch::{Estimator, estimator};
use crate::graph::Graph;
use crate::support::context::Context;
use crate::support::error::Result;

pub fn select(problem: &Problem, options: &Options, picks: &mut Picks) -> Result<()> {
    let mut estimator = estimator_for(problem.graph, options, picks.context)?;
    while picks.wants_more() {
        let round = picks.count();
        let scores = estimator.estimate(round)?;
        let edge = picks.best(scores.iter().copied())?;
        estimator.delete(edge);
        picks.push(edge)?;
    }
    Ok(())
}

/// ApproxC (Algorithm 2): an estimate of C(e) for every edge, as FastGreedy's first round sees it.
///
/// It takes 2p sparse solves for a sketch of p rows, and O(m) space whatever p is.
///
/// ```
/// let graph = forestcut::Graph::from_edges([(1, 2), (1, 3), (1, 4), (2, 3)])?;
/// let mut options = forestcut::Options::default();
/// options.sketch = forestcut::Sketch::Theoretical;
/// let estimate = forestcut::approx_centrality(&graph, &options)?[2];
/// assert!((estimate / 2.2 - 1.0).abs() < options.eps / 3.0);
/// # Ok::<(), forestcut::Error>(())
/// ```
pub fn approx_centrality(graph: &Graph, options: &Options) -> Result<Vec<f64>> {
    approx_centrality_with(graph, options, &Context::default())
}

/// [`approx_centrality`] in a [`Context`].
pub fn approx_centrality_with(
    graph: &Graph,
    options: &Options,
    context: &Context,
) -> Result<Vec<f64>> {
    estimator_for(graph, options, context)?.estimate(0)
}

pub(super) fn estimator_for(
    graph: &Graph,
    options: &Options,
    context: &Context,
) -> Result<Box<dyn Estimator>> {
    let rows = options.sketch.rows(graph.node_count(), options.eps)?;
    estimator(graph, rows, options.projection, options.seed, context)
}
