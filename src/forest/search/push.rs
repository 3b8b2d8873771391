//! Bounds on one edge from solves that stay near it: Gauss–Seidel on the large residuals only.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use super::first_bounds::FirstBounds;
use super::guess::solve_ends;
use super::solution::{Errors, Solution};
use crate::forest::interval::Residuals;
use crate::linalg::network::Network;

/// Rough nanoseconds for a step, while the graph fits the processor's caches and beyond.
pub fn step_cost(network: &Network) -> f64 {
    const CACHED_EDGES: usize = 250_000;
    if network.edge_count() <= CACHED_EDGES {
        6.0
    } else {
        12.0
    }
}

/// The two systems that a push solves: x̃ ≈ Ωb and z̃ ≈ Ωx̃.
const X: usize = 0;
const Z: usize = 1;

/// How far one push may go.
#[derive(Clone, Copy)]
pub struct Effort {
    pub threshold: f64,
    pub max_steps: usize,
    /// Whether to solve for z̃ too. It doubles the work, and squares the error of a.
    pub second_solve: bool,
}

/// What a push has found, and what it took.
pub struct Pushed {
    pub left: Residuals,
    pub steps: usize,
    /// Whether every residual is under its bar.
    pub is_complete: bool,
    /// An allowance for how far the running residuals are from the true ones.
    rounding: f64,
}

/// What solving one system took.
#[derive(Default)]
struct Relaxation {
    steps: usize,
    /// An allowance for the rounding that the steps put into the residual.
    drift: f64,
}

/// A node that the push has reached, with its entries in each system.
struct Reached {
    node: u32,
    queued: bool,
    /// A push costs the node's degree and removes its residual's square, so this is the bar for the
    /// square.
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

impl Pusher {
    pub fn new(nodes: usize) -> Self {
        Self {
            places: vec![0; nodes],
            reached: Vec::new(),
            queue: VecDeque::new(),
        }
    }

    /// The bounds hold wherever the push stops.
    pub fn bound(
        &mut self,
        network: &Network,
        first: &FirstBounds,
        edge: usize,
        effort: Effort,
    ) -> Pushed {
        let pushed = self.run(network, first, edge, effort);
        self.clear();
        pushed
    }

    /// Also makes `solution` hold the vectors.
    pub fn solve(
        &mut self,
        network: &Network,
        first: &FirstBounds,
        edge: usize,
        effort: Effort,
        solution: &mut Solution,
    ) -> Pushed {
        let pushed = self.run(network, first, edge, effort);
        solution.clear();
        // The push starts from the end of lower degree.
        let is_reversed = self.reached[0].node != network.ends[edge][0];
        let sign = if is_reversed { -1.0 } else { 1.0 };
        let mut support = Vec::new();
        for reached in self.reached.iter().filter(|own| own.solution != [0.0; 2]) {
            solution.values[reached.node as usize] = reached.solution.map(|own| sign * own);
            support.push(reached.node);
        }
        solution.support = Some(support);
        solution.errors = Errors::of(&pushed.left, pushed.rounding);
        self.clear();
        pushed
    }

    fn clear(&mut self) {
        for reached in self.reached.drain(..) {
            self.places[reached.node as usize] = 0;
        }
    }

    fn run(
        &mut self,
        network: &Network,
        first: &FirstBounds,
        edge: usize,
        effort: Effort,
    ) -> Pushed {
        let mut ends = network.endpoints(edge);
        ends.sort_by_key(|&node| network.adjacency.degree(node));
        for (node, sign) in ends.into_iter().zip([1.0, -1.0]) {
            let place = self.reach(network, node, effort.threshold);
            self.reached[place].residual[X] = sign;
        }
        let for_x = self.relax::<X>(network, first, edge, effort);
        for reached in &mut self.reached {
            reached.residual[Z] = reached.solution[X];
        }
        let for_z = if effort.second_solve && for_x.steps <= effort.max_steps {
            self.relax::<Z>(network, first, edge, effort)
        } else {
            Relaxation::default()
        };
        Pushed {
            left: self.sum_residuals(for_x.drift, for_z.drift),
            steps: for_x.steps + for_z.steps,
            is_complete: for_x.steps.max(for_z.steps) <= effort.max_steps,
            rounding: for_x.drift + for_z.drift,
        }
    }

    fn sum_residuals(&self, x_drift: f64, z_drift: f64) -> Residuals {
        // The edge's ends were reached first.
        let mut left = Residuals {
            b_x: self.reached[0].solution[X] - self.reached[1].solution[X],
            ..Residuals::default()
        };
        let summing = f64::EPSILON * (8 + self.reached.len()) as f64;
        for reached in &self.reached {
            let [x, z] = reached.solution;
            let [p, q] = reached.residual;
            left.x_x += x * x;
            left.x_p += x * p;
            left.z_p += z * p;
            left.p_p += p * p;
            left.q_q += q * q;
            left.p_largest = left.p_largest.max(p.abs());
            left.q_largest = left.q_largest.max(q.abs());
        }
        // The true residuals differ from the running ones by at most the drift, and |Ωb| ≤ r
        // everywhere.
        let r_most = left.b_x.abs() + 2.0 * left.p_p.sqrt();
        left.r_slack = 2.0 * x_drift * r_most + summing * (left.p_p + (left.x_x * left.p_p).sqrt());
        left.a_slack = 4.0 * (x_drift + z_drift) * r_most + summing * (left.x_x + left.p_p);
        left
    }

    /// The node's index in `reached`, to which it is added if it is new.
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

    /// Queues the node if this takes its residual over the bar.
    #[inline(always)]
    fn add_residual<const SYSTEM: usize>(&mut self, place: usize, amount: f64) {
        let reached = &mut self.reached[place];
        reached.residual[SYSTEM] += amount;
        if !reached.queued && reached.residual[SYSTEM].powi(2) > reached.bar {
            reached.queued = true;
            self.queue.push_back(place as u32);
        }
    }

    /// Pushes residuals on to the neighbours until all are under their bars or the steps run out.
    fn relax<const SYSTEM: usize>(
        &mut self,
        network: &Network,
        first: &FirstBounds,
        edge: usize,
        effort: Effort,
    ) -> Relaxation {
        let mut done = Relaxation {
            steps: 0,
            drift: 4.0 * f64::EPSILON,
        };
        let [u, v] = [0, 1].map(|place| self.reached[place].node as usize);
        // Between twins this leaves no residual at all, where one end after the other would.
        if network.adjacency.degree(u) == network.adjacency.degree(v) {
            let weight = network.weights[edge];
            let grounds = [u, v].map(|node| first.diagonal(node) - weight);
            let residuals = [0, 1].map(|place| self.reached[place].residual[SYSTEM]);
            for (place, change) in solve_ends(weight, grounds, residuals)
                .into_iter()
                .enumerate()
            {
                let diagonal = first.diagonal(self.reached[place].node as usize);
                self.step::<SYSTEM>(network, effort, place, [diagonal, change], &mut done);
            }
        }
        for place in 0..self.reached.len() {
            self.add_residual::<SYSTEM>(place, 0.0);
        }
        while let Some(place) = self.queue.pop_front() {
            let reached = &mut self.reached[place as usize];
            reached.queued = false;
            let residual = reached.residual[SYSTEM];
            // Once the steps have run out, the rest of the queue is only emptied.
            if done.steps <= effort.max_steps && residual * residual > reached.bar {
                let diagonal = first.diagonal(reached.node as usize);
                let change = residual / diagonal;
                self.step::<SYSTEM>(
                    network,
                    effort,
                    place as usize,
                    [diagonal, change],
                    &mut done,
                );
            }
        }
        done
    }

    /// Changes the solution at one node, which has this entry on M's diagonal.
    #[inline(always)]
    fn step<const SYSTEM: usize>(
        &mut self,
        network: &Network,
        effort: Effort,
        place: usize,
        [diagonal, change]: [f64; 2],
        done: &mut Relaxation,
    ) {
        let reached = &mut self.reached[place];
        let node = reached.node as usize;
        reached.residual[SYSTEM] -= diagonal * change;
        reached.solution[SYSTEM] += change;
        let moved = diagonal * (change.abs() + reached.solution[SYSTEM].abs());
        done.drift += 4.0 * f64::EPSILON * moved;
        done.steps += 2 + network.adjacency.degree(node);
        network.for_each_neighbour(
            node,
            #[inline(always)]
            |neighbour, weight| {
                let place = self.reach(network, neighbour, effort.threshold);
                self.add_residual::<SYSTEM>(place, weight * change);
            },
        );
    }
}

/// Scratch space that threads borrow.
#[derive(Default)]
pub struct Pushers(Mutex<Vec<Pusher>>);

impl Pushers {
    /// Lends `work` an idle pusher, or a new one for that many nodes.
    pub fn with<R>(&self, nodes: usize, work: impl FnOnce(&mut Pusher) -> R) -> R {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut pusher = spare.unwrap_or_else(|| Pusher::new(nodes));
        let outcome = work(&mut pusher);
        idle().push(pusher);
        outcome
    }
}
