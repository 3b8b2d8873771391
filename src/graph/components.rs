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
pub fn find_root(parent: &mut [u32], mut node: u32) -> u32 {
    while parent[node as usize] != node {
        let grandparent = parent[parent[node as usize] as usize];
        parent[node as usize] = grandparent;
        node = grandparent;
    }
    node
}

/// The components of one graph, found once to answer several questions.
pub struct Components {
    /// For each node, the first node of its component.
    first: Vec<u32>,
}

impl Components {
    pub fn of(graph: &Graph) -> Self {
        let first = representatives(graph.node_count(), graph.edges.iter().copied());
        Self { first }
    }

    pub fn count(&self) -> usize {
        let is_first = |&node: &usize| self.first[node] as usize == node;
        (0..self.first.len()).filter(is_first).count()
    }

    /// The largest component of the `graph` that they were found in, unless that is all of it.
    pub fn largest(&self, graph: &Graph) -> Option<Graph> {
        let largest = self.largest_of_several()?;
        Some(graph.part(|node| self.first[node] == largest))
    }

    /// All but the largest component, if there is more.
    pub fn rest(&self, graph: &Graph) -> Option<Graph> {
        let largest = self.largest_of_several()?;
        Some(graph.part(|node| self.first[node] != largest))
    }

    /// Its first node.
    fn largest_of_several(&self) -> Option<u32> {
        let n = self.first.len();
        let mut sizes = vec![0; n];
        for &node in &self.first {
            sizes[node as usize] += 1;
        }
        // Among equals `max_by_key` takes the last.
        let largest = (0..n).rev().max_by_key(|&node| sizes[node])?;
        (sizes[largest] < n).then_some(largest as u32)
    }
}

impl Graph {
    /// The number of connected components; an isolated node is one.
    pub fn component_count(&self) -> usize {
        Components::of(self).count()
    }

    /// The component with the most nodes; among equals, the one with the first node.
    pub fn into_largest_component(self) -> Self {
        Components::of(&self).largest(&self).unwrap_or(self)
    }

    /// The components whose nodes `keep` accepts. They are built afresh, as the order of labels
    /// changes if only integers remain.
    fn part(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut builder = Builder::default();
        for (node, degree) in self.degrees().into_iter().enumerate() {
            if degree == 0 && keep(node) {
                let isolated = self.token(node, &mut builder);
                builder.add_node(isolated);
            }
        }
        for edge in 0..self.edge_count() {
            let (u, v) = self.endpoints(edge);
            if keep(u) {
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
