//! Bounds on every edge from its ends' neighbours alone, and the queue of edges that have no better
//! ones yet.

use foldhash::HashMap;
use rayon::prelude::*;

use crate::forest::interval::{Interval, Terms};
use crate::linalg::network::Network;

/// Marks an edge that is tracked elsewhere, gone, protected, or standing behind a twin.
const NOT_WAITING: f32 = -1.0;

/// The first edge stands behind no other, so its number is free to mean none.
const NO_TWIN: u32 = 0;

/// Room for rounding, relative.
const SLACK: f64 = 1e-10;

/// Common neighbours are looked for up to this degree. They separate a mesh's inner edges.
const MAX_TRIANGLE_DEGREE: usize = 32;

pub struct FirstBounds {
    sums: Vec<NodeSums>,
    /// An upper bound on C/n for each waiting edge. It needs renewing only when an end loses an
    /// edge.
    ceilings: Vec<f32>,
    /// Leaves of equal weight on one parent gain the same, so each that may go stands behind the
    /// one before.
    next_twin: Vec<u32>,
}

/// Sums over the edges at one node.
#[derive(Clone, Copy)]
struct NodeSums {
    /// Σ w.
    weight: f64,
    /// Σ w/(1 + w).
    grounding: f64,
}

impl NodeSums {
    fn at(network: &Network, node: usize) -> Self {
        Self {
            weight: network.sum_at(node, |weight| weight),
            grounding: network.sum_at(node, grounding),
        }
    }

    /// The least conductance from the node to the ground, once it has lost an edge of this weight.
    fn to_ground_without(self, weight: f64) -> f64 {
        1.0 + self.grounding - grounding(weight)
    }
}

/// The conductance of an edge in series with its far end's own link to the ground.
fn grounding(weight: f64) -> f64 {
    weight / (1.0 + weight)
}

impl FirstBounds {
    /// The edges for which `may_go` holds wait; the others only count in the bounds.
    pub fn new(network: &Network, may_go: &[bool]) -> Self {
        let nodes = (0..network.node_count()).into_par_iter();
        let mut bounds = Self {
            sums: nodes.map(|node| NodeSums::at(network, node)).collect(),
            ceilings: Vec::new(),
            next_twin: vec![NO_TWIN; network.edge_count()],
        };
        let first_ceiling = |(edge, &may_go): (usize, &bool)| {
            if may_go {
                bounds.ceiling(network, edge)
            } else {
                NOT_WAITING
            }
        };
        bounds.ceilings = may_go.par_iter().enumerate().map(first_ceiling).collect();
        bounds.line_up_twins(network, may_go);
        bounds
    }

    fn line_up_twins(&mut self, network: &Network, may_go: &[bool]) {
        let mut last_in_line: HashMap<(usize, u64), usize> = HashMap::default();
        for edge in (0..may_go.len()).filter(|&edge| may_go[edge]) {
            let Some(parent) = parent_of_leaf(network, edge) else {
                continue;
            };
            let line = (parent, network.weights[edge].to_bits());
            if let Some(before) = last_in_line.insert(line, edge) {
                self.next_twin[before] = edge as u32;
                self.ceilings[edge] = NOT_WAITING;
            }
        }
    }

    /// Without the edge, each end reaches the ground through at most s = 1/(1 + Σ w/(1 + w)), so
    /// with R = s_u + s_v, r ≤ R/(1 + wR). From r = a + Σ w·dx² follows a ≤ r(1 − wr).
    pub fn terms(&self, network: &Network, edge: usize) -> Terms {
        let weight = network.weights[edge];
        let [u, v] = network.endpoints(edge).map(|node| self.sums[node]);
        let resistance = 1.0 / u.to_ground_without(weight) + 1.0 / v.to_ground_without(weight);
        let spread = 1.0 + weight * resistance;
        let r_high = (1.0 + SLACK / spread + 8.0 * f64::EPSILON) * resistance / spread;
        // r(1 − wr) grows until wr = ½.
        let a_high = if spread < 2.0 {
            resistance / (spread * spread)
        } else {
            0.25 / weight
        };
        // Cauchy–Schwarz, twice: r ≥ ‖b‖⁴/bᵀMb and a ≥ r²/‖b‖².
        let r_low = (1.0 - SLACK) * 4.0 / (2.0 + u.weight + v.weight + 2.0 * weight);
        Terms {
            a: Interval {
                low: r_low * r_low / 2.0,
                high: (1.0 + SLACK) * a_high,
            },
            r: Interval {
                low: r_low,
                high: r_high,
            },
        }
    }

    /// An upper bound on C/n that is sharper than the one from [`Self::terms`], as it ties a to r.
    ///
    /// In the graph without the edge, C/n = w·a/(1 + w·r). There a current of 2 − r leaves through
    /// the ends' other edges, of total weight D, so a ≤ r − (2 − r)²/D. The result grows with r,
    /// and r is at most that of the paths through common neighbours in parallel with the way
    /// through the ground.
    pub fn ceiling(&self, network: &Network, edge: usize) -> f32 {
        let weight = network.weights[edge];
        let [u, v] = network.endpoints(edge);
        let mut u_to_ground = self.sums[u].to_ground_without(weight);
        let mut v_to_ground = self.sums[v].to_ground_without(weight);
        let mut through_neighbours = 0.0;
        let has_few_neighbours = |node| network.adjacency.degree(node) <= MAX_TRIANGLE_DEGREE;
        if has_few_neighbours(u) && has_few_neighbours(v) {
            for_each_triangle(network, u, v, |from_u, from_v| {
                through_neighbours += from_u * from_v / (from_u + from_v);
                u_to_ground -= grounding(from_u);
                v_to_ground -= grounding(from_v);
            });
        }
        let through_ground = 1.0 / (1.0 / u_to_ground + 1.0 / v_to_ground);
        let r = (1.0 + SLACK) / (through_neighbours + through_ground);
        let others = (1.0 + SLACK) * (self.sums[u].weight + self.sums[v].weight) - 2.0 * weight;
        let a = r - (2.0 - r).max(0.0).powi(2) / others;
        let gain = weight * a / (1.0 + weight * r);
        (gain as f32).next_up()
    }

    /// The waiting edges that may gain `bar` or more.
    pub fn reaching(&self, bar: f64) -> Vec<u32> {
        let bar = (bar as f32).next_down().max(0.0);
        let numbered = self.ceilings.iter().zip(0..);
        let reaching = numbered.filter(|&(&ceiling, _)| ceiling >= bar);
        reaching.map(|(_, edge)| edge).collect()
    }

    /// Drops from `waiting` the edges that cannot reach `bar`, and takes out up to `count` of those
    /// with the highest ceilings.
    pub fn take_likeliest(&mut self, waiting: &mut Vec<u32>, bar: f64, count: usize) -> Vec<u32> {
        waiting.retain(|&edge| f64::from(self.ceilings[edge as usize]) >= bar);
        let staying = waiting.len().saturating_sub(count);
        if staying > 0 {
            // Positive floats order as their bits do. Among equals, the first edges are taken.
            let promise = |&edge: &u32| (self.ceilings[edge as usize].to_bits(), !edge);
            waiting.select_nth_unstable_by_key(staying, promise);
        }
        let mut taken = waiting.split_off(staying);
        // In edge order, later passes over them keep to nearby memory.
        taken.sort_unstable();
        for &edge in &taken {
            self.ceilings[edge as usize] = NOT_WAITING;
        }
        taken
    }

    /// The twin that steps up when `edge` has been picked.
    pub fn twin_behind(&self, edge: usize) -> Option<usize> {
        let twin = self.next_twin[edge];
        (twin != NO_TWIN).then_some(twin as usize)
    }

    /// Renews the bounds at the ends of an edge that has just been deleted.
    pub fn renew(&mut self, network: &Network, deleted: usize) {
        let ends = network.endpoints(deleted);
        for node in ends {
            self.sums[node] = NodeSums::at(network, node);
        }
        for node in ends {
            for (_, edge) in network.adjacency.arcs(node) {
                if self.ceilings[edge] != NOT_WAITING {
                    self.ceilings[edge] = self.ceiling(network, edge);
                }
            }
        }
    }

    /// M's diagonal entry.
    #[inline]
    pub fn diagonal(&self, node: usize) -> f64 {
        1.0 + self.sums[node].weight
    }
}

/// The other end of an edge that has a leaf at one end.
fn parent_of_leaf(network: &Network, edge: usize) -> Option<usize> {
    let is_leaf = |node| network.adjacency.degree(node) == 1;
    match network.endpoints(edge) {
        [leaf, parent] if is_leaf(leaf) => Some(parent),
        [parent, leaf] if is_leaf(leaf) => Some(parent),
        _ => None,
    }
}

/// Calls `visit` with the weights of the edges from u and from v to each common neighbour.
fn for_each_triangle(network: &Network, u: usize, v: usize, mut visit: impl FnMut(f64, f64)) {
    let around_v = network.adjacency.neighbours(v);
    network.for_each_neighbour(u, |common, from_u| {
        if around_v.contains(&(common as u32)) {
            visit(from_u, weight_between(network, v, common));
        }
    });
}

/// The weight of the edge from a node to one of its neighbours.
fn weight_between(network: &Network, node: usize, neighbour: usize) -> f64 {
    if !network.weighted {
        return 1.0;
    }
    let mut arcs = network.adjacency.arcs(node);
    let arc = arcs.find(|&(other, _)| other == neighbour);
    arc.map_or(0.0, |(_, edge)| network.weights[edge])
}
