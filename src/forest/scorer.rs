//! The two small matrices from which the evaluator scores a group of edges, and the plain way to get
//! them.

use super::global::sum_over_nodes;
use super::gram::GramPair;
use crate::graph::{EdgeIndex, Graph};
use crate::linalg::lanes::{F64x8, Lanes};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, Solver, TIGHT};
use crate::support::error::Result;

/// A way to get the [`GramPair`] of a group of edges.
pub(super) trait Scorer {
    /// Cuts the edges into groups, none of which depends on a later edge.
    fn groups<'a>(graph: &Graph, edges: &'a [EdgeIndex]) -> Vec<&'a [EdgeIndex]>;
    fn new(solver: &Solver<f64>) -> Self;
    fn pair(&mut self, solver: &Solver<f64>, group: &[EdgeIndex]) -> Result<GramPair>;
}

/// The pair for a `group`, from x_i = Ωb_i at a node and the `overlap` x_iᵀx_j for i ≤ j.
pub(super) fn gram_pair(
    network: &Network,
    group: &[EdgeIndex],
    x: impl Fn(usize, usize) -> f64,
    overlap: impl Fn(usize, usize) -> f64,
) -> GramPair {
    GramPair::new(group.len(), |i, j| {
        let resistance = if i == j {
            1.0 / network.weights[group[i]]
        } else {
            0.0
        };
        let [u, v] = network.endpoints(group[j]);
        (resistance - (x(i, u) - x(i, v)), overlap(i, j))
    })
}

/// One solve in double precision.
impl Scorer for Block<F64x8> {
    fn groups<'a>(_: &Graph, edges: &'a [EdgeIndex]) -> Vec<&'a [EdgeIndex]> {
        edges.chunks(F64x8::COUNT).collect()
    }

    fn new(solver: &Solver<f64>) -> Self {
        Block::new(solver)
    }

    fn pair(&mut self, solver: &Solver<f64>, group: &[EdgeIndex]) -> Result<GramPair> {
        self.solve_edges(solver, group, TIGHT)?;
        let x = self.x.as_slice();
        let overlaps = overlaps(
            x.len(),
            #[inline(always)]
            |node| [x[node]; 2],
        );
        let entry = |lane: usize, node: usize| x[node].get(lane);
        let overlap = |i: usize, j: usize| overlaps[j].get(i);
        Ok(gram_pair(&solver.network, group, entry, overlap))
    }
}

/// For each lane of the second of `sides`, its products with the lanes of the first.
#[inline(always)]
pub(super) fn overlaps(
    nodes: usize,
    sides: impl Fn(usize) -> [F64x8; 2] + Sync,
) -> [F64x8; F64x8::COUNT] {
    sum_over_nodes(
        nodes,
        #[inline(always)]
        |node| {
            let [left, right] = sides(node);
            let mut products = [left; F64x8::COUNT];
            for (product, factor) in products.iter_mut().zip(right.0) {
                *product = product.times(factor);
            }
            products
        },
    )
}
