//! The largest eigenvalues of the adjacency matrix and of the Laplacian, by Lanczos's iteration.
//! Time O(m) for each of its steps: tens in a social network, about the diameter in a lattice.

use super::Attack;
use crate::graph::Graph;
use crate::linalg::lanczos::{from_random_starts, largest_eigenvalue};
use crate::linalg::network::Network;
use crate::support::context::Context;
use crate::support::error::Result;

fn in_own_order(graph: &Graph) -> Network {
    Network::new(graph, (0..graph.node_count() as u32).collect())
}

pub(super) fn curve(attack: &Attack) -> Result<Vec<f64>> {
    let mut network = in_own_order(attack.graph);
    let task = attack
        .context
        .task("measuring the spectral radius", attack.ks.len());
    let mut values = Vec::new();
    for stretch in attack.stretches() {
        stretch.iter().for_each(|&edge| network.delete(edge));
        let multiply = |x: &[f64], product: &mut [f64]| {
            for (node, sum) in product.iter_mut().enumerate() {
                *sum = 0.0;
                network.for_each_neighbour(node, |other, weight| *sum += weight * x[other]);
            }
            attack.context.check()
        };
        // The eigenvector has no negative entry, so this start cannot miss it.
        values.push(largest_eigenvalue(
            vec![1.0; network.node_count()],
            multiply,
        )?);
        task.advance(1)?;
    }
    Ok(values)
}

/// λ of Lemma 2.
pub fn of_laplacian(graph: &Graph, context: &Context) -> Result<f64> {
    let network = in_own_order(graph);
    let multiply = |x: &[f64], product: &mut [f64]| {
        for (node, sum) in product.iter_mut().enumerate() {
            *sum = 0.0;
            network.for_each_neighbour(node, |other, weight| *sum += weight * (x[node] - x[other]));
        }
        context.check()
    };
    from_random_starts(graph.node_count(), multiply)
}
