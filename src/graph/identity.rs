//! Two names for a graph: one that sees labels and one that does not. Both are stored by users,
//! so neither may ever change.

use sha2::{Digest, Sha256};

use super::Graph;
use crate::support::text::hex;

const REFINEMENT_ROUNDS: usize = 4;

impl Graph {
    /// SHA-256 of the labelled, weighted edge list. Labels decide ties and draws, so results hang
    /// on this.
    pub(crate) fn hash(&self) -> String {
        let mut hasher = Sha256::new();
        hasher.update((self.node_count() as u64).to_le_bytes());
        for node in 0..self.node_count() {
            let label = self.label(node);
            hasher.update((label.len() as u64).to_le_bytes());
            hasher.update(label.as_bytes());
        }
        for (edge, ends) in self.edges.iter().enumerate() {
            hasher.update(ends.map(u32::to_le_bytes).as_flattened());
            hasher.update(self.weight(edge).to_le_bytes());
        }
        hex(&hasher.finalize())
    }

    /// A digest of Weisfeiler–Leman colours: the same for every numbering of one graph.
    pub(crate) fn fingerprint(&self) -> String {
        let mut colours = vec![0u64; self.node_count()];
        for _ in 0..REFINEMENT_ROUNDS {
            colours = self.refined(&colours);
        }
        colours.sort_unstable();
        let mut hasher = Sha256::new();
        for colour in colours {
            hasher.update(colour.to_le_bytes());
        }
        hex(&hasher.finalize()[..12])
    }

    /// Mixes each node's colour with its neighbours', by a sum so that their order does not matter.
    fn refined(&self, colours: &[u64]) -> Vec<u64> {
        let mut next: Vec<u64> = colours.iter().map(|&colour| mix(!colour)).collect();
        for edge in 0..self.edge_count() {
            let (u, v) = self.endpoints(edge);
            let weight = self.weight(edge).to_bits();
            next[u] = next[u].wrapping_add(mix(colours[v] ^ weight));
            next[v] = next[v].wrapping_add(mix(colours[u] ^ weight));
        }
        next
    }
}

/// SplitMix64's finaliser.
fn mix(value: u64) -> u64 {
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
