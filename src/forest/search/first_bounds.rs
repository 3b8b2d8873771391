//! Bounds on every edge from its ends' neighbours alone. They need renewing only when an end loses
//! an edge.

use rayon::prelude::*;

use super::tracked::{Stage, Tracked};
use crate::forest::interval::{CEILING_SLACK, Interval, Terms, ceiling_at, grounding};
use crate::graph::EdgeIndex;
use crate::linalg::network::Network;

/// Room for rounding, relative.
const SLACK: f64 = 1e-10;

pub struct FirstBounds {
    sums: Vec<NodeSums>,
    /// Apart, so that they take little room in the caches.
    degrees: Vec<f32>,
    /// Common neighbours are looked for up to this degree.
    max_triangle_degree: f64,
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

impl FirstBounds {
    pub fn new(network: &Network, max_triangle_degree: f64) -> Self {
        let nodes = (0..network.node_count()).into_par_iter();
        let at = |node| {
            (
                NodeSums::at(network, node),
                network.adjacency.degree(node) as f32,
            )
        };
        let (sums, degrees) = nodes.map(at).unzip();
        Self {
            sums,
            degrees,
            max_triangle_degree,
        }
    }

    /// An edge's first intervals, when the total drift is `stamp`.
    pub fn tracked(&self, network: &Network, edge: EdgeIndex, stamp: f64) -> Tracked {
        let terms = self.terms(network, edge);
        let mut tracked = Tracked {
            edge,
            ends: network.ends[edge],
            ceiling: self.ceiling(network, edge),
            others: (self.others(network, edge) as f32).next_up(),
            weight: network.weights[edge],
            terms,
            gain: Interval::around(0.0, 0.0),
            settled_value: 0.0,
            stamp,
            stage: Stage::Push(0),
            is_likely_winner: false,
            least_width: f32::INFINITY,
            restart_width: f32::INFINITY,
        };
        tracked.set_terms(terms);
        tracked
    }

    /// Without the edge, each end reaches the ground through at most s = 1/(1 + Σ w/(1 + w)), so
    /// with R = s_u + s_v, r ≤ R/(1 + wR). From r = a + Σ w·dx² follows a ≤ r(1 − wr).
    pub fn terms(&self, network: &Network, edge: EdgeIndex) -> Terms {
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
    /// Without the edge, r is at most that of the paths through common neighbours in parallel with
    /// the way through the ground.
    pub fn ceiling(&self, network: &Network, edge: EdgeIndex) -> f64 {
        let weight = network.weights[edge];
        let [u, v] = network.endpoints(edge);
        let has_few_neighbours =
            |node| (2.0..=self.max_triangle_degree).contains(&self.degree(node));
        let mut triangles = Triangles::default();
        if has_few_neighbours(u) && has_few_neighbours(v) {
            triangles = Triangles::on(network, u, v);
        }
        let u_to_ground = self.sums[u].to_ground_without(weight) - triangles.groundings[0];
        let v_to_ground = self.sums[v].to_ground_without(weight) - triangles.groundings[1];
        let through_ground = 1.0 / (1.0 / u_to_ground + 1.0 / v_to_ground);
        let r = 1.0 / (triangles.conductance + through_ground);
        ceiling_at(weight, r, self.others(network, edge))
    }

    /// A little more than the weight of the other edges at an edge's ends.
    fn others(&self, network: &Network, edge: EdgeIndex) -> f64 {
        let [u, v] = network.endpoints(edge).map(|node| self.sums[node].weight);
        (1.0 + CEILING_SLACK) * (u + v) - 2.0 * network.weights[edge]
    }

    /// Follows the deletion of an edge.
    pub fn renew(&mut self, network: &Network, deleted: EdgeIndex) {
        for node in network.endpoints(deleted) {
            self.sums[node] = NodeSums::at(network, node);
            self.degrees[node] = network.adjacency.degree(node) as f32;
        }
    }

    #[inline(always)]
    pub fn degree(&self, node: usize) -> f64 {
        self.degrees[node].into()
    }

    /// No less than Ω's diagonal entry.
    pub fn resistance_to_ground(&self, node: usize) -> f64 {
        1.0 / (1.0 + self.sums[node].grounding)
    }

    /// M's diagonal entry.
    #[inline]
    pub fn diagonal(&self, node: usize) -> f64 {
        1.0 + self.sums[node].weight
    }
}

/// The paths between an edge's ends through their common neighbours.
#[derive(Default)]
struct Triangles {
    conductance: f64,
    /// What their edges add to each end's [`NodeSums::grounding`].
    groundings: [f64; 2],
}

impl Triangles {
    fn on(network: &Network, u: usize, v: usize) -> Self {
        let around_v = network.adjacency.neighbours(v);
        if !network.weighted {
            // Without a branch, which makes it several times faster on a mesh.
            let matches = |node: &u32| {
                around_v
                    .iter()
                    .map(|other| u32::from(node == other))
                    .sum::<u32>()
            };
            let count: u32 = network.adjacency.neighbours(u).iter().map(matches).sum();
            let half = f64::from(count) / 2.0;
            return Self {
                conductance: half,
                groundings: [half; 2],
            };
        }
        let mut triangles = Self::default();
        network.for_each_neighbour(u, |common, from_u| {
            if around_v.contains(&(common as u32)) {
                let from_v = weight_between(network, v, common);
                triangles.conductance += from_u * from_v / (from_u + from_v);
                triangles.groundings[0] += grounding(from_u);
                triangles.groundings[1] += grounding(from_v);
            }
        });
        triangles
    }
}

/// The weight of the edge from a node to one of its neighbours.
fn weight_between(network: &Network, node: usize, neighbour: usize) -> f64 {
    let mut arcs = network.adjacency.arcs(node);
    let arc = arcs.find(|&(other, _)| other == neighbour);
    arc.map_or(0.0, |(_, edge)| network.weights[edge])
}
