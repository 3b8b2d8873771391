//! Connected components.

use serde::{Deserialize, Serialize};

use super::Graph;
use super::builder::{Builder, Token};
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
    for [u, v] in edges {
        let a = find_root(&mut parent, u);
        let b = find_root(&mut parent, v);
        parent[a.max(b) as usize] = a.min(b);
    }
    // A parent comes before its child, so it already points at its root.
    for node in 0..nodes {
        parent[node] = parent[parent[node] as usize];
    }
    parent
}

#[inline]
fn find_root(parent: &mut [u32], mut node: u32) -> u32 {
    while parent[node as usize] != node {
        let grandparent = parent[parent[node as usize] as usize];
        parent[node as usize] = grandparent;
        node = grandparent;
    }
    node
}

impl Graph {
    /// The number of connected components; an isolated node is one.
    pub fn component_count(&self) -> usize {
        let first = representatives(self.node_count(), self.edges.iter().copied());
        let is_first = |&node: &usize| first[node] as usize == node;
        (0..self.node_count()).filter(is_first).count()
    }

    /// The component with the most nodes; among equals, the one with the first node.
    pub fn into_largest_component(self) -> Self {
        let n = self.node_count();
        let first = representatives(n, self.edges.iter().copied());
        let mut sizes = vec![0; n];
        for &node in &first {
            sizes[node as usize] += 1;
        }
        // Among equals `max_by_key` takes the last.
        match (0..n).rev().max_by_key(|&node| sizes[node]) {
            Some(largest) if sizes[largest] < n => self.component(largest, &first),
            _ => self,
        }
    }

    /// The nodes whose `first` is `root`. It is built afresh, as the order of labels changes if
    /// only integers remain.
    fn component(&self, root: usize, first: &[u32]) -> Self {
        let mut builder = Builder::default();
        let root_token = self.token(root, &mut builder);
        builder.add_node(root_token);
        for edge in 0..self.edge_count() {
            let (u, v) = self.endpoints(edge);
            if first[u] as usize == root {
                let u = self.token(u, &mut builder);
                let v = self.token(v, &mut builder);
                builder.add_edge(u, v, self.weights.get(edge).copied());
            }
        }
        builder.finish().expect("part of a valid graph is valid")
    }

    fn token(&self, node: usize, builder: &mut Builder) -> Token {
        match &self.labels {
            Labels::Numbers(numbers) => numbers[node],
            Labels::Text(texts) => builder.token(&texts[node]),
        }
    }
}
