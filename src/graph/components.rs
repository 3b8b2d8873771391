//! Connected components.

use serde::{Deserialize, Serialize};

use super::Graph;
use super::builder::Builder;
use super::labels::Labels;

/// Which part of a graph to work on.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Component {
    /// The component with the most nodes
    Largest,
    /// The whole graph, isolated nodes included
    All,
    /// Whichever of the two the registry says the paper used
    AsPublished,
}

/// For each node, the first node of its component (union–find with path halving).
pub fn representatives(nodes: usize, edges: impl IntoIterator<Item = [u32; 2]>) -> Vec<u32> {
    let mut parent: Vec<u32> = (0..nodes as u32).collect();
    for edge in edges {
        let [a, b] = edge.map(|mut node| {
            while parent[node as usize] != node {
                parent[node as usize] = parent[parent[node as usize] as usize];
                node = parent[node as usize];
            }
            node
        });
        parent[a.max(b) as usize] = a.min(b);
    }
    for node in 0..nodes {
        parent[node] = parent[parent[node] as usize];
    }
    parent
}

impl Graph {
    /// The number of connected components; an isolated node is one.
    pub fn component_count(&self) -> usize {
        let first = representatives(self.node_count(), self.edges.iter().copied());
        first
            .into_iter()
            .zip(0..)
            .filter(|(first, node)| first == node)
            .count()
    }

    /// The component with the most nodes; among equals, the one with the first node.
    pub fn into_largest_component(self) -> Self {
        let first = representatives(self.node_count(), self.edges.iter().copied());
        let mut sizes = vec![0; first.len()];
        first.iter().for_each(|&first| sizes[first as usize] += 1);
        let largest = (0..sizes.len()).rev().max_by_key(|&node| sizes[node]);
        let Some(largest) = largest.filter(|&node| sizes[node] < first.len()) else {
            return self;
        };

        // Built afresh, as the order of labels changes if only integers remain.
        let mut builder = Builder::default();
        let token = |builder: &mut Builder, node: usize| match &self.labels {
            Labels::Numbers(numbers) => numbers[node],
            Labels::Text(texts) => builder.token(&texts[node]),
        };
        let root = token(&mut builder, largest);
        builder.add_node(root);
        for edge in 0..self.edge_count() {
            let (u, v) = self.endpoints(edge);
            if first[u] as usize == largest {
                let (u, v) = (token(&mut builder, u), token(&mut builder, v));
                builder.add_edge(u, v, self.weights.get(edge).copied());
            }
        }
        builder.finish().expect("part of a valid graph is valid")
    }
}
