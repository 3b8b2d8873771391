//! Edges that gain the same by symmetry, so that no arithmetic need prove their tie.

use foldhash::HashMap;

use crate::linalg::network::Network;

/// The first edge stands behind no other, so its number is free to mean none.
const NO_TWIN: u32 = 0;

/// The limits of a search for a symmetry.
const MAX_SWAPS: usize = 24;
const MAX_SWAPPED_DEGREE: usize = 64;

/// Leaves of equal weight on one parent. Each that may go stands behind the one before, and only
/// the first is in the running.
pub struct LeafLines {
    next: Vec<u32>,
}

impl LeafLines {
    pub fn new(network: &Network, may_go: &[bool]) -> Self {
        let mut next = vec![NO_TWIN; network.edge_count()];
        let mut last_in_line: HashMap<(usize, u64), usize> = HashMap::default();
        for edge in (0..may_go.len()).filter(|&edge| may_go[edge]) {
            let Some([_, parent]) = network.leaf_and_parent(edge) else {
                continue;
            };
            let line = (parent, network.weights[edge].to_bits());
            if let Some(before) = last_in_line.insert(line, edge) {
                next[before] = edge as u32;
            }
        }
        Self { next }
    }

    /// The edges that stand behind another.
    pub fn followers(&self) -> impl Iterator<Item = usize> {
        (0..self.next.len()).filter_map(|edge| self.behind(edge))
    }

    /// An edge, and all that stand behind it.
    pub fn from(&self, edge: usize) -> Vec<usize> {
        std::iter::successors(Some(edge), |&own| self.behind(own)).collect()
    }

    /// The twin that steps up when `edge` has been picked.
    pub fn behind(&self, edge: usize) -> Option<usize> {
        let twin = self.next[edge];
        (twin != NO_TWIN).then_some(twin as usize)
    }
}

/// Whether a small symmetry of the graph turns one edge into the other, as within a clique, or
/// between two like branches on one node. It may miss one, but never errs.
pub fn are_mirrored(network: &Network, one: usize, other: usize) -> bool {
    let [u, v] = network.endpoints(one);
    let [s, t] = network.endpoints(other);
    let degree = |node: usize| network.adjacency.degree(node);
    let is_image = |[s, t]: [usize; 2]| {
        if degree(u) != degree(s) || degree(v) != degree(t) {
            return false;
        }
        let mut mirror = Mirror {
            network,
            images: HashMap::default(),
            swaps: Vec::new(),
        };
        mirror.pair(u, s) && mirror.pair(v, t) && mirror.complete()
    };
    is_image([s, t]) || is_image([t, s])
}

/// A symmetry in the making, which swaps some pairs of nodes and leaves all others in place.
struct Mirror<'a> {
    network: &'a Network,
    /// The nodes that are decided, and where each goes.
    images: HashMap<usize, usize>,
    swaps: Vec<[usize; 2]>,
}

impl Mirror<'_> {
    /// Decides that `a` goes to `b`, unless that contradicts an earlier decision.
    fn pair(&mut self, a: usize, b: usize) -> bool {
        if let Some(&image) = self.images.get(&a) {
            return image == b;
        }
        let degree = |node: usize| self.network.adjacency.degree(node);
        let may_swap = degree(a) == degree(b) && degree(a) <= MAX_SWAPPED_DEGREE;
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
        for index in 0..MAX_SWAPS {
            let Some(&[a, b]) = self.swaps.get(index) else {
                return true;
            };
            for (neighbour, edge) in network.adjacency.arcs(a) {
                let is_like =
                    |&(_, own): &(usize, usize)| network.weights[own] == network.weights[edge];
                let choices = || {
                    network
                        .adjacency
                        .arcs(b)
                        .filter(is_like)
                        .map(|(node, _)| node)
                };
                let is_foreign =
                    |node: &usize| !network.adjacency.neighbours(a).contains(&(*node as u32));
                // A common neighbour stays.
                let usual = self.images.get(&neighbour).copied().unwrap_or(neighbour);
                let is_found = (choices().any(|node| node == usual) && self.pair(neighbour, usual))
                    || choices()
                        .filter(is_foreign)
                        .any(|node| self.pair(neighbour, node));
                if !is_found {
                    return false;
                }
            }
        }
        false
    }
}
