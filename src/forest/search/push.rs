//! Bounds on one edge from solves that stay near it: Gauss–Seidel on the large residuals only.

use std::collections::VecDeque;

use super::first_bounds::FirstBounds;
use crate::forest::interval::{Residuals, Terms};
use crate::linalg::network::Network;

/// A node that the push has reached. Index 0 belongs to x̃ ≈ Ωb, index 1 to z̃ ≈ Ωx̃.
struct Reached {
    node: u32,
    queued: bool,
    /// A push costs the node's degree and removes its residual's square, so this is the bar for the square.
    bar: f64,
    solution: [f64; 2],
    residual: [f64; 2],
}

/// One thread's scratch space: four bytes per node, and the rest in proportion to the push.
pub struct Pusher {
    /// One more than each node's index in `reached`, or 0.
    places: Vec<u32>,
    reached: Vec<Reached>,
    queue: VecDeque<u32>,
}

/// How far one push may go.
#[derive(Clone, Copy)]
pub struct Effort {
    pub threshold: f64,
    pub max_steps: usize,
    /// Whether to solve for z̃ too. It doubles the work, and squares the error of a.
    pub second_solve: bool,
}

impl Pusher {
    pub fn new(nodes: usize) -> Self {
        Self {
            places: vec![0; nodes],
            reached: Vec::new(),
            queue: VecDeque::new(),
        }
    }

    /// The edge's terms, and the steps spent. The bounds hold wherever the push stops.
    pub fn bound(
        &mut self,
        network: &Network,
        first: &FirstBounds,
        edge: usize,
        effort: Effort,
    ) -> (Terms, usize) {
        let mut ends = network.endpoints(edge);
        ends.sort_by_key(|&node| network.adjacency.degree(node));
        for (node, sign) in ends.into_iter().zip([1.0, -1.0]) {
            let place = self.reach(network, node, effort.threshold);
            self.reached[place].residual[0] = sign;
        }
        let (x_steps, x_drift) = self.relax::<0>(network, first, effort);
        self.reached
            .iter_mut()
            .for_each(|reached| reached.residual[1] = reached.solution[0]);
        let (z_steps, z_drift) = if effort.second_solve {
            self.relax::<1>(network, first, effort)
        } else {
            (0, 0.0)
        };

        let mut left = Residuals {
            b_x: self.reached[0].solution[0] - self.reached[1].solution[0],
            ..Residuals::default()
        };
        let summing = f64::EPSILON * (8 + self.reached.len()) as f64;
        for Reached {
            node,
            solution: [x, z],
            residual: [p, q],
            ..
        } in self.reached.drain(..)
        {
            self.places[node as usize] = 0;
            left.x_x += x * x;
            left.x_p += x * p;
            left.z_p += z * p;
            left.p_p += p * p;
            left.q_q += q * q;
        }
        // The true residuals differ from the running ones by at most the drift, and |Ωb| ≤ r everywhere.
        let r_most = left.b_x.abs() + 2.0 * left.p_p.sqrt();
        left.r_slack = 2.0 * x_drift * r_most + summing * (left.p_p + (left.x_x * left.p_p).sqrt());
        left.a_slack = 4.0 * (x_drift + z_drift) * r_most + summing * (left.x_x + left.p_p);
        (Terms::from_residuals(&left), x_steps + z_steps)
    }

    #[inline(always)]
    fn reach(&mut self, network: &Network, node: usize, threshold: f64) -> usize {
        if self.places[node] == 0 {
            let bar = threshold * threshold * network.adjacency.degree(node) as f64;
            self.reached.push(Reached {
                node: node as u32,
                queued: false,
                bar,
                solution: [0.0; 2],
                residual: [0.0; 2],
            });
            self.places[node] = self.reached.len() as u32;
        }
        self.places[node] as usize - 1
    }

    #[inline(always)]
    fn add_residual<const SYSTEM: usize>(&mut self, place: usize, amount: f64) {
        let reached = &mut self.reached[place];
        reached.residual[SYSTEM] += amount;
        if !reached.queued && reached.residual[SYSTEM].powi(2) > reached.bar {
            reached.queued = true;
            self.queue.push_back(place as u32);
        }
    }

    /// Returns the steps, and an allowance for the rounding that they put into the residual.
    fn relax<const SYSTEM: usize>(
        &mut self,
        network: &Network,
        first: &FirstBounds,
        effort: Effort,
    ) -> (usize, f64) {
        (0..self.reached.len()).for_each(|place| self.add_residual::<SYSTEM>(place, 0.0));
        let (mut steps, mut moved) = (0, 0.0);
        while let Some(place) = self.queue.pop_front() {
            let reached = &mut self.reached[place as usize];
            reached.queued = false;
            if steps > effort.max_steps {
                continue;
            }
            let (node, residual) = (
                reached.node as usize,
                std::mem::take(&mut reached.residual[SYSTEM]),
            );
            let change = residual / first.diagonal(node);
            reached.solution[SYSTEM] += change;
            moved += residual.abs() + first.diagonal(node) * reached.solution[SYSTEM].abs();
            steps += 2 + network.adjacency.degree(node);
            network.for_each_neighbour(
                node,
                #[inline(always)]
                |neighbour, weight| {
                    let place = self.reach(network, neighbour, effort.threshold);
                    self.add_residual::<SYSTEM>(place, weight * change);
                },
            );
        }
        (steps, 4.0 * f64::EPSILON * (1.0 + moved))
    }
}
