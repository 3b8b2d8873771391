//! The two-node approximation x̃: the solution for an edge's endpoints with every other node held
//! at 0. The edge's terms follow from a bound on its error ‖x − x̃‖.
//!
//! In an expander x̃ is most of x, so a rough bound on the error gives close terms.

use crate::forest::interval::{Interval, Terms};
use crate::graph::EdgeIndex;
use crate::linalg::network::Network;

/// Room for rounding, relative.
const SLACK: f64 = 1e-8;

#[derive(Clone, Copy)]
pub struct TwoNode {
    /// x̃ at the two ends.
    pub ends: [f64; 2],
    /// Upper bounds on the lengths of p = b − Mx̃, and of x̃ − Mz̃ for the like approximation z̃ of Ωx̃.
    p: f64,
    q: f64,
}

impl TwoNode {
    /// One for each edge.
    pub fn all(network: &Network) -> Vec<Self> {
        let sums_at = |node| [network.sum_at(node, |w| w), network.sum_at(node, |w| w * w)];
        let sums = Vec::from_iter((0..network.node_count()).map(sums_at));
        let approximate = |edge: EdgeIndex| {
            let weight = network.weights[edge];
            let ends = network.endpoints(edge).map(|node| sums[node]);
            let grounds = ends.map(|[sum, _]| 1.0 + (sum - weight));
            let others =
                ends.map(|[_, squares]| ((1.0 + SLACK) * squares - weight * weight).sqrt());
            Self::new(weight, grounds, others)
        };
        network.edge_indices().map(approximate).collect()
    }

    /// Each end has a conductance to the `grounds`, and `others` as the length of its other
    /// weights.
    fn new(weight: f64, grounds: [f64; 2], others: [f64; 2]) -> Self {
        // At a common neighbour the two ends' flows cancel if their signs differ.
        let outflow = |[u, v]: [f64; 2]| {
            let [u, v] = [u * others[0], v * others[1]];
            (u * u + v * v + 2.0 * (u * v).max(0.0)).sqrt()
        };
        let ends = solve_ends(weight, grounds, [1.0, -1.0]);
        Self {
            ends,
            p: outflow(ends),
            q: outflow(solve_ends(weight, grounds, ends)),
        }
    }

    pub fn length(&self) -> f64 {
        self.ends[0].hypot(self.ends[1])
    }

    /// With δ = x − x̃ = Ωp: r = bᵀx̃ + pᵀδ and a = ‖x̃‖² + 2qᵀδ + ‖δ‖², where `error` holds ‖δ‖.
    pub fn terms(&self, error: Interval) -> Terms {
        let approximate_r = self.ends[0] - self.ends[1];
        let approximate_a = self.length().powi(2);
        let cross = 2.0 * self.q.min(self.length()) * error.high;
        let a_high = (1.0 + SLACK) * (approximate_a + cross + error.high.powi(2));
        Terms {
            a: Interval {
                low: (approximate_a - cross + error.low.powi(2) - SLACK * a_high).max(0.0),
                high: a_high,
            },
            r: Interval {
                low: (1.0 - SLACK) * approximate_r,
                high: (1.0 + SLACK) * (approximate_r + self.p * error.high),
            },
        }
    }
}

/// Solves M's two rows for an edge's ends, each of which has a conductance to the `grounds`.
pub fn solve_ends(weight: f64, grounds: [f64; 2], [u, v]: [f64; 2]) -> [f64; 2] {
    let determinant = grounds[0] * grounds[1] + weight * (grounds[0] + grounds[1]);
    let shared = weight * (u + v);
    [grounds[1] * u + shared, grounds[0] * v + shared].map(|numerator| numerator / determinant)
}
