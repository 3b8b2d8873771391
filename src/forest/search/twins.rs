//! Edges that gain the same by symmetry, so that no arithmetic need prove their tie.

use foldhash::HashMap;

use super::cost::SymmetryLimits;
use crate::graph::EdgeIndex;
use crate::linalg::network::Network;

/// The first edge follows no other, so its number is free to mean none.
const NO_TWIN: u32 = 0;

/// Leaves of equal weight on one parent. They gain the same, so of the eligible ones only the first
/// needs a bound, and the others follow it in order.
pub struct TwinLeaves {
    next: Vec<u32>,
}

impl TwinLeaves {
    pub fn new(network: &Network, eligible: &[bool]) -> Self {
        let mut next = vec![NO_TWIN; network.edge_count()];
        let mut last_twin: HashMap<(usize, u64), EdgeIndex> = HashMap::default();
        for edge in EdgeIndex::marked(eligible) {
            let Some([_, parent]) = network.leaf_and_parent(edge) else {
                continue;
            };
            let kind = (parent, network.weights[edge].to_bits());
            if let Some(before) = last_twin.insert(kind, edge) {
                next[before] = edge.index() as u32;
            }
        }
        Self { next }
    }

    /// The edges that follow another.
    pub fn followers(&self) -> impl Iterator<Item = EdgeIndex> {
        EdgeIndex::up_to(self.next.len()).filter_map(|edge| self.after(edge))
    }

    /// An edge, and all the twins that follow it.
    pub fn starting_at(&self, edge: EdgeIndex) -> Vec<EdgeIndex> {
        std::iter::successors(Some(edge), |&twin| self.after(twin)).collect()
    }

    /// The twin that takes the place of `edge` once that has been picked.
    pub fn after(&self, edge: EdgeIndex) -> Option<EdgeIndex> {
        let twin = self.next[edge];
        (twin != NO_TWIN).then_some(EdgeIndex::new(twin as usize))
    }
}

/// Whether a small symmetry of the graph turns one edge into the other, as within a clique, or
/// between two like branches on one node. It may miss one, but never errs.
pub fn are_symmetric(
    network: &Network,
    one: EdgeIndex,
    other: EdgeIndex,
    limits: SymmetryLimits,
) -> bool {
    let [u, v] = network.endpoints(one);
    let [s, t] = network.endpoints(other);
    let degree = |node: usize| network.adjacency.degree(node);
    let is_image = |[s, t]: [usize; 2]| {
        if degree(u) != degree(s) || degree(v) != degree(t) {
            return false;
        }
        let mut symmetry = Symmetry {
            network,
            limits,
            images: HashMap::default(),
            swaps: Vec::new(),
        };
        symmetry.pair(u, s) && symmetry.pair(v, t) && symmetry.complete()
    };
    is_image([s, t]) || is_image([t, s])
}

/// A symmetry in the making, which swaps some pairs of nodes and leaves all others in place.
struct Symmetry<'a> {
    network: &'a Network,
    limits: SymmetryLimits,
    /// The nodes that are decided, and where each goes.
    images: HashMap<usize, usize>,
    swaps: Vec<[usize; 2]>,
}

impl Symmetry<'_> {
    /// Decides that `a` goes to `b`, unless that contradicts an earlier decision.
    fn pair(&mut self, a: usize, b: usize) -> bool {
        if let Some(&image) = self.images.get(&a) {
            return image == b;
        }
        let degree = |node: usize| self.network.adjacency.degree(node);
        let may_swap = degree(a) == degree(b) && degree(a) <= self.limits.max_degree;
        if self.images.contains_key(&b) || (a != b && !may_swap) {
            return false;
        }
        self.images.extend([(a, b), (b, a)]);
        if a != b {
            self.swaps.push([a, b]);
        }
        true
    }

    /// Finds an image of equal weight for each edge of each swapped node. Edges between nodes that
    /// stay are their own images.
    fn complete(&mut self) -> bool {
        let network = self.network;
        for index in 0..self.limits.max_swaps {
            let Some(&[a, b]) = self.swaps.get(index) else {
                return true;
            };
            for (neighbour, edge) in network.adjacency.arcs(a) {
                let is_like = |&(_, image): &(usize, EdgeIndex)| {
                    network.weights[image] == network.weights[edge]
                };
                let choices = || {
                    network
                        .adjacency
                        .arcs(b)
                        .filter(is_like)
                        .map(|(node, _)| node)
                };
                let is_not_common =
                    |node: &usize| !network.adjacency.neighbours(a).contains(&(*node as u32));
                // A common neighbour stays.
                let usual = self.images.get(&neighbour).copied().unwrap_or(neighbour);
                let is_found = (choices().any(|node| node == usual) && self.pair(neighbour, usual))
                    || choices()
                        .filter(is_not_common)
                        .any(|node| self.pair(neighbour, node));
                if !is_found {
                    return false;
                }
            }
        }
        false
    }
}
