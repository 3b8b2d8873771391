//! Bounds on every edge from its ends' neighbours alone, and the queue of edges that have no better ones yet.

use foldhash::HashMap;
use rayon::prelude::*;

use crate::forest::interval::{Interval, Terms};
use crate::linalg::network::Network;

/// Marks an edge that is tracked elsewhere, gone, or standing behind a twin.
const NOT_WAITING: f32 = -1.0;

/// Room for rounding, relative.
const SLACK: f64 = 1e-10;

/// Common neighbours are looked for up to this degree. They are what separates a mesh's inner edges.
const MAX_TRIANGLE_DEGREE: usize = 32;

pub struct FirstBounds {
    /// For each node: Σ w and Σ w/(1 + w) over its edges.
    sums: Vec<[f64; 2]>,
    /// An upper bound on C/n for each waiting edge. It needs renewing only when an end loses an edge.
    ceilings: Vec<f32>,
    /// Leaves of equal weight on one parent gain the same, so each stands behind the one before.
    next_twin: Vec<u32>,
}

fn sums_at(network: &Network, node: usize) -> [f64; 2] {
    [
        network.sum_at(node, |weight| weight),
        network.sum_at(node, |weight| weight / (1.0 + weight)),
    ]
}

/// Calls `visit` with the weights of the two edges to each common neighbour.
fn for_each_triangle(network: &Network, [u, v]: [usize; 2], mut visit: impl FnMut([f64; 2])) {
    let of_v = network.adjacency.neighbours(v);
    network.for_each_neighbour(u, |common, from_u| {
        if of_v.contains(&(common as u32)) {
            let mut from_v = 1.0;
            if network.weighted {
                network.for_each_neighbour(v, |other, weight| {
                    from_v = if other == common { weight } else { from_v }
                });
            }
            visit([from_u, from_v]);
        }
    });
}

impl FirstBounds {
    pub fn new(network: &Network) -> Self {
        let (n, m) = (network.node_count(), network.edge_count());
        let sums = (0..n)
            .into_par_iter()
            .map(|node| sums_at(network, node))
            .collect();
        let mut bounds = Self {
            sums,
            ceilings: Vec::new(),
            next_twin: vec![0; m],
        };
        bounds.ceilings = (0..m)
            .into_par_iter()
            .map(|edge| bounds.ceiling(network, edge))
            .collect();
        let mut last_leaf: HashMap<(usize, u64), usize> = HashMap::default();
        for edge in 0..m {
            let [u, v] = network.endpoints(edge);
            let parent = [(u, v), (v, u)]
                .into_iter()
                .find(|&(leaf, _)| network.adjacency.degree(leaf) == 1);
            if let Some(before) = parent.and_then(|(_, parent)| {
                last_leaf.insert((parent, network.weights[edge].to_bits()), edge)
            }) {
                bounds.next_twin[before] = edge as u32;
                bounds.ceilings[edge] = NOT_WAITING;
            }
        }
        bounds
    }

    /// Without the edge, each end reaches the ground through at most s = 1/(1 + Σ w/(1 + w)), so
    /// with R = s_u + s_v, r ≤ R/(1 + wR). From r = a + Σ w·dx² follows a ≤ r(1 − wr).
    pub fn terms(&self, network: &Network, edge: usize) -> Terms {
        let weight = network.weights[edge];
        let ends = network.endpoints(edge).map(|node| self.sums[node]);
        let resistance: f64 = ends
            .iter()
            .map(|[_, through]| 1.0 / (1.0 + through - weight / (1.0 + weight)))
            .sum();
        let spread = 1.0 + weight * resistance;
        let a_high = if spread < 2.0 {
            resistance / (spread * spread)
        } else {
            0.25 / weight
        };
        // Cauchy–Schwarz, twice: r ≥ ‖b‖⁴/bᵀMb and a ≥ r²/‖b‖².
        let r_low = (1.0 - SLACK) * 4.0 / (2.0 + ends[0][0] + ends[1][0] + 2.0 * weight);
        Terms {
            a: Interval {
                low: r_low * r_low / 2.0,
                high: (1.0 + SLACK) * a_high,
            },
            r: Interval {
                low: r_low,
                high: (1.0 + SLACK / spread + 8.0 * f64::EPSILON) * resistance / spread,
            },
        }
    }

    /// An upper bound on C/n that is sharper than the one from [`Self::terms`], as it ties a to r.
    ///
    /// In the graph without the edge, C/n = w·a/(1 + w·r). There a current of 2 − r leaves through the
    /// ends' other edges, of total weight D, so a ≤ r − (2 − r)²/D. The result grows with r, and r is at
    /// most that of the paths through common neighbours in parallel with the way through the ground.
    pub fn ceiling(&self, network: &Network, edge: usize) -> f32 {
        let (weight, ends) = (network.weights[edge], network.endpoints(edge));
        let mut to_ground = ends.map(|node| 1.0 + self.sums[node][1] - weight / (1.0 + weight));
        let mut between = 0.0;
        if ends
            .iter()
            .all(|&node| network.adjacency.degree(node) <= MAX_TRIANGLE_DEGREE)
        {
            for_each_triangle(network, ends, |weights| {
                between += weights[0] * weights[1] / (weights[0] + weights[1]);
                (0..2).for_each(|end| to_ground[end] -= weights[end] / (1.0 + weights[end]));
            });
        }
        let r = (1.0 + SLACK) / (between + 1.0 / (1.0 / to_ground[0] + 1.0 / to_ground[1]));
        let others = (1.0 + SLACK) * (self.sums[ends[0]][0] + self.sums[ends[1]][0]) - 2.0 * weight;
        let a = r - (2.0 - r).max(0.0).powi(2) / others;
        ((weight * a / (1.0 + weight * r)) as f32).next_up()
    }

    /// The waiting edges that may gain `bar` or more.
    pub fn reaching(&self, bar: f64) -> Vec<u32> {
        let bar = (bar as f32).next_down().max(0.0);
        self.ceilings
            .iter()
            .zip(0..)
            .filter(|&(&ceiling, _)| ceiling >= bar)
            .map(|(_, edge)| edge)
            .collect()
    }

    /// Drops from `waiting` the edges that cannot reach `bar`, and takes out up to `count` of the likeliest.
    pub fn take_best(&mut self, waiting: &mut Vec<u32>, bar: f64, count: usize) -> Vec<u32> {
        waiting.retain(|&edge| f64::from(self.ceilings[edge as usize]) >= bar);
        let rest = waiting.len().saturating_sub(count);
        if rest > 0 {
            waiting.select_nth_unstable_by_key(rest, |&edge| {
                (self.ceilings[edge as usize].to_bits(), !edge)
            });
        }
        let mut best = waiting.split_off(rest);
        // In edge order, later passes over them keep to nearby memory.
        best.sort_unstable();
        best.iter()
            .for_each(|&edge| self.ceilings[edge as usize] = NOT_WAITING);
        best
    }

    /// The twin that steps up when `edge` has been picked.
    pub fn twin_behind(&self, edge: usize) -> Option<usize> {
        // A twin is never the first edge, so 0 can stand for none.
        Some(self.next_twin[edge] as usize).filter(|&twin| twin != 0)
    }

    /// Renews the bounds at the ends of an edge that has just been deleted.
    pub fn renew(&mut self, network: &Network, deleted: usize) {
        let ends = network.endpoints(deleted);
        ends.iter()
            .for_each(|&node| self.sums[node] = sums_at(network, node));
        for (_, edge) in ends.iter().flat_map(|&node| network.adjacency.arcs(node)) {
            if self.ceilings[edge] != NOT_WAITING {
                self.ceilings[edge] = self.ceiling(network, edge);
            }
        }
    }

    /// M's diagonal entry.
    #[inline]
    pub fn diagonal(&self, node: usize) -> f64 {
        1.0 + self.sums[node][0]
    }
}
