//! What a problem may choose from.

use crate::graph::Graph;

/// A move, with the items of the graph that may be chosen for it.
///
/// Plans, workers and records pass this on whole, and ask only what is answered here.
#[derive(Debug, Clone, PartialEq)]
pub enum Choices {
    /// For each edge, whether it may be deleted.
    DeleteEdges(Vec<bool>),
}

impl Choices {
    pub fn delete_any_edge(graph: &Graph) -> Self {
        Self::DeleteEdges(vec![true; graph.edge_count()])
    }

    /// How many items may be chosen.
    pub fn count(&self) -> usize {
        match self {
            Self::DeleteEdges(eligible) => eligible.iter().filter(|&&may| may).count(),
        }
    }

    /// The keys of stored records hold a hash of these bytes, so they must not change. A deletion
    /// has a 0 or a 1 for each edge; another move must start with a byte that is neither.
    pub fn to_bytes(&self) -> Vec<u8> {
        match self {
            Self::DeleteEdges(eligible) => eligible.iter().copied().map(u8::from).collect(),
        }
    }

    /// `None` unless [`Self::to_bytes`] wrote them for this graph.
    pub fn from_bytes(bytes: &[u8], graph: &Graph) -> Option<Self> {
        let is_deletion = bytes.len() == graph.edge_count() && bytes.iter().all(|&byte| byte <= 1);
        is_deletion.then(|| Self::DeleteEdges(bytes.iter().map(|&byte| byte == 1).collect()))
    }
}
