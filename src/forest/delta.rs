//! The one evaluator: the exact rise in the forest index from deleting a list of edges.

use super::global::sum_over_nodes;
use super::gram::GramPair;
use crate::graph::Graph;
use crate::linalg::lanes::{F64x8, Lanes};
use crate::linalg::network::Network;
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
    check_distinct(edges, graph.edge_count())?;
    let mut solver = Solver::new(graph, context)?;
    let mut block = Block::<F64x8>::new(&solver);
    let mut gains = Vec::with_capacity(edges.len());
    let task = context.task("scoring the edges", edges.len());
    for group in edges.chunks(GROUP) {
        block.solve_edges(&solver, group, TIGHT)?;
        let mut pair = gram_pair(&solver.network, group, &block.x);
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

fn check_distinct(edges: &[usize], m: usize) -> Result<()> {
    let mut listed = vec![false; m];
    for &edge in edges {
        if edge >= m || listed[edge] {
            refuse!("edge {edge} is repeated, or is not below the graph's {m} edges");
        }
        listed[edge] = true;
    }
    Ok(())
}

/// The pair for a `group` of edges, where lane i of `x` holds Ωb for the i-th.
fn gram_pair(network: &Network, group: &[usize], x: &[F64x8]) -> GramPair {
    let overlaps: [F64x8; GROUP] = sum_over_nodes(
        x.len(),
        #[inline(always)]
        |node| x[node].0.map(|own| x[node].times(own)),
    );
    GramPair::new(group.len(), |i, j| {
        let resistance = if i == j {
            1.0 / network.weights[group[i]]
        } else {
            0.0
        };
        let k = resistance - network.drop_across(group[j], x).get(i);
        let h = overlaps[j].get(i);
        (k, h)
    })
}
