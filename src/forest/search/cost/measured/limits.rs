//! The sizes and limits that hold for a whole search.

use crate::forest::search::cost::{CacheLimits, Limits, SymmetryLimits};

/// The cache's memory, and its most solutions: every deletion has to correct them all.
const CACHE_BYTES: usize = 140_000_000;
const MAX_CACHED: usize = 160;

/// However large the graph, the cache holds the smallest batch.
const MIN_CACHED: usize = 2;

/// A solution holds x and y.
const BYTES_PER_NODE: usize = size_of::<[f64; 2]>();

pub fn for_nodes(nodes: usize) -> Limits {
    Limits {
        cache: CacheLimits {
            capacity: cache_capacity(nodes),
            // By then a solution has cost as much as a new one.
            max_idle_corrections: 16,
            // So a solution lasts for at least a dozen rough corrections.
            rough_share: 0.5,
            max_decay: 8.0,
        },
        // Enough for cliques and like branches, while a search that fails stays short.
        symmetry: SymmetryLimits {
            max_candidates: 256,
            max_swaps: 24,
            max_degree: 64,
        },
        // Common neighbours separate a mesh's inner edges, and cost the square of the degree.
        max_triangle_degree: 32.0,
        // A prediction needs only the rough order of the gains.
        rough_width: 1e-3,
        // In a long attack, the gains of successive winners differ by little more.
        stale_width: 3e-8,
        // From there a cheap push may narrow it again.
        restart_factor: 2.0,
    }
}

fn cache_capacity(nodes: usize) -> usize {
    (CACHE_BYTES / BYTES_PER_NODE / nodes.max(1)).clamp(MIN_CACHED, MAX_CACHED)
}

/// The most that the cache takes for a graph of this many nodes.
pub fn cache_bytes(nodes: usize) -> usize {
    cache_capacity(nodes) * nodes * BYTES_PER_NODE
}
