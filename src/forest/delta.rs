//! The one evaluator: the exact rise in the forest index from deleting a list of edges.

use super::global::sum_over_nodes;
use super::gram::GramPair;
use crate::graph::Graph;
use crate::linalg::lanes::{F64x8, Lanes};
use crate::linalg::solver::{Block, Solver, TIGHT};
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

const GROUP: usize = F64x8::COUNT;

/// How much each of `edges` raises the forest index when they are deleted in that order.
///
/// The gains up to any point add up to the Δρ of that prefix: C(S) of Definition 7. They are exact
/// at any size, for one block solve per eight edges and O(m) space, and their bits depend neither
/// on the threads nor on later edges.
///
/// ```
/// // Figure 2 of the paper: the pendant edge gains more once a triangle edge has gone.
/// let graph = forestcut::Graph::from_edges([(1, 2), (1, 3), (1, 4), (2, 3)])?;
/// assert!((forestcut::gains(&graph, &[2])?[0] - 2.2).abs() < 1e-9);
/// assert!((forestcut::gains(&graph, &[0, 2])?[1] - 2.2381).abs() < 1e-4);
/// # Ok::<(), forestcut::Error>(())
/// ```
pub fn gains(graph: &Graph, edges: &[usize]) -> Result<Vec<f64>> {
    gains_with(graph, edges, &Context::default())
}

/// [`gains`] in a [`Context`].
pub fn gains_with(graph: &Graph, edges: &[usize], context: &Context) -> Result<Vec<f64>> {
    let mut listed = vec![false; graph.edge_count()];
    for &edge in edges {
        if listed
            .get_mut(edge)
            .is_none_or(|listed| std::mem::replace(listed, true))
        {
            refuse!(
                "edge {edge} is repeated, or is not below the graph's {} edges",
                graph.edge_count()
            );
        }
    }
    let mut solver = Solver::new(graph, context)?;
    let mut block = Block::<F64x8>::new(&solver);
    let mut gains = Vec::with_capacity(edges.len());
    let task = context.task("scoring the edges", edges.len());
    for group in edges.chunks(GROUP) {
        block.solve_edges(&solver, group, TIGHT)?;
        let (x, network) = (block.x.as_slice(), &solver.network);
        let overlaps: [F64x8; GROUP] = sum_over_nodes(
            x.len(),
            #[inline(always)]
            |node| x[node].0.map(|own| x[node].times(own)),
        );
        let mut pair = GramPair::new(group.len(), |i, j| {
            let resistance = if i == j {
                1.0 / network.weights[group[i]]
            } else {
                0.0
            };
            (
                resistance - network.drop_across(group[j], x).get(i),
                overlaps[j].get(i),
            )
        });
        for _ in group {
            gains.push(graph.node_count() as f64 * pair.gain(0));
            let mut rest = GramPair::default();
            pair.delete_into(0, &mut rest);
            pair = rest;
        }
        solver.delete(group);
        task.advance(group.len())?;
    }
    Ok(gains)
}
