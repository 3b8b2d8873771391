//! Whether a graph is the network that the registry describes.

use super::registry::Network;
use crate::graph::Graph;
use crate::graph::components::Component;
use crate::support::error::{Result, refuse};
use crate::support::text::grouped;

impl Network {
    /// Checks that `whole` is this network, and returns its fingerprint. Sources repack and renumber,
    /// so only the graph itself can tell.
    pub fn verify(&self, whole: &Graph) -> Result<String> {
        let largest =
            (self.component == Component::Largest).then(|| whole.clone().into_largest_component());
        let graph = largest.as_ref().unwrap_or(whole);
        if (graph.node_count(), graph.edge_count()) != (self.n, self.m) {
            let [n, m, own_n, own_m] =
                [graph.node_count(), graph.edge_count(), self.n, self.m].map(grouped);
            refuse!("another graph: {n} nodes and {m} edges, not {own_n} and {own_m}");
        }
        let fingerprint = graph.fingerprint();
        match &self.fingerprint {
            Some(expected) if *expected != fingerprint => {
                refuse!("another graph of the same size: fingerprint {fingerprint}, not {expected}")
            }
            _ => Ok(fingerprint),
        }
    }
}
