//! Bounds on one edge from solves that stay near it: Gauss–Seidel on the large residuals only.

use std::sync::{Mutex, PoisonError};

use super::cost::Effort;
use super::first_bounds::FirstBounds;
use super::remainder::Remainder;
use super::solution::{Errors, Solution};
use super::two_node::solve_ends;
use crate::forest::interval::Residuals;
use crate::graph::EdgeIndex;
use crate::linalg::network::Network;

/// The two systems that a push solves: x̃ ≈ Ωb and z̃ ≈ Ωx̃.
const X: usize = 0;
const Z: usize = 1;

/// What a push has found, and what it took.
pub struct Pushed {
    pub left: Residuals,
    pub steps: usize,
    /// Whether every residual is under its bar.
    pub is_complete: bool,
    /// An allowance for how far the running residuals are from the true ones.
    rounding: f64,
}

/// What a push works on.
#[derive(Clone, Copy)]
pub struct Push<'a> {
    pub network: &'a Network,
    pub first: &'a FirstBounds,
    pub edge: EdgeIndex,
    pub effort: Effort,
}

impl Push<'_> {
    #[inline(always)]
    fn bar(&self, node: usize) -> f64 {
        self.effort.threshold * self.effort.threshold * self.first.degree(node)
    }
}

/// What solving one system took.
#[derive(Default)]
struct Relaxation {
    steps: usize,
    /// An allowance for the rounding that the steps put into the residual.
    rounding: f64,
}

/// A node that has had a step, with its entries in each system.
struct Moved {
    node: u32,
    solution: [f64; 2],
}

/// A list that takes a node or not without a branch, which no processor could predict here.
#[derive(Default)]
struct Nodes {
    room: Vec<u32>,
    len: usize,
}

impl Nodes {
    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        if self.room.len() < self.len + more {
            self.room.resize(2 * (self.len + more), 0);
        }
    }

    fn add(&mut self, node: usize) {
        self.reserve(1);
        self.room[self.len] = node as u32;
        self.len += 1;
    }

    fn take_all(&mut self) -> &[u32] {
        &self.room[..std::mem::take(&mut self.len)]
    }
}

/// One thread's scratch space: twenty bytes per node, and the rest in proportion to the push.
pub struct Pusher {
    /// For each node. Between pushes all are 0.
    residuals: Vec<[f64; 2]>,
    /// One more than each node's index in `moved`, or 0.
    places: Vec<u32>,
    moved: Vec<Moved>,
    /// For each system, the nodes whose residual may not be 0. Some are listed twice.
    touched: [Nodes; 2],
    /// Every node whose residual has crossed its bar.
    queue: Nodes,
    remainder: Remainder,
}

impl Pusher {
    pub fn new(nodes: usize) -> Self {
        Self {
            residuals: vec![[0.0; 2]; nodes],
            places: vec![0; nodes],
            moved: Vec::new(),
            touched: Default::default(),
            queue: Nodes::default(),
            remainder: Remainder::default(),
        }
    }

    /// The bounds hold wherever the push stops.
    pub fn bound(&mut self, push: Push) -> Pushed {
        let pushed = self.run(push);
        self.clear();
        pushed
    }

    /// Also makes `solution` hold the vectors.
    pub fn solve(&mut self, push: Push, solution: &mut Solution) -> Pushed {
        let pushed = self.run(push);
        solution.clear();
        // The push starts from the end of lower degree.
        let is_reversed = self.moved[0].node != push.network.ends[push.edge][0];
        let sign = if is_reversed { -1.0 } else { 1.0 };
        let mut support = Vec::with_capacity(self.moved.len());
        for moved in &self.moved {
            solution.values[moved.node as usize] = moved.solution.map(|value| sign * value);
            support.push(moved.node);
        }
        solution.support = Some(support);
        solution.errors = Errors::of(&pushed.left, pushed.rounding);
        self.clear();
        pushed
    }

    fn clear(&mut self) {
        for moved in self.moved.drain(..) {
            self.places[moved.node as usize] = 0;
        }
    }

    fn run(&mut self, push: Push) -> Pushed {
        let mut ends = push.network.endpoints(push.edge);
        ends.sort_by_key(|&node| push.network.adjacency.degree(node));
        for (node, sign) in ends.into_iter().zip([1.0, -1.0]) {
            self.place(node);
            self.residuals[node][X] = sign;
        }
        let for_x = self.relax::<X>(push);
        for moved in &self.moved {
            self.residuals[moved.node as usize][Z] = moved.solution[X];
        }
        let mut for_z = Relaxation::default();
        if for_x.steps <= push.effort.max_steps {
            for_z = self.relax::<Z>(push);
        } else {
            self.touch_moved::<Z>();
        }
        Pushed {
            left: self.take_residuals(push, for_x.rounding, for_z.rounding),
            steps: for_x.steps + for_z.steps,
            is_complete: for_x.steps.max(for_z.steps) <= push.effort.max_steps,
            rounding: for_x.rounding + for_z.rounding,
        }
    }

    /// Sums the residuals, and sets them to 0.
    fn take_residuals(&mut self, push: Push, x_rounding: f64, z_rounding: f64) -> Residuals {
        // The edge's ends have the first places.
        let mut left = Residuals {
            b_x: self.moved[0].solution[X] - self.moved[1].solution[X],
            ..Residuals::default()
        };
        for moved in &self.moved {
            let [x, z] = moved.solution;
            let p = self.residuals[moved.node as usize][X];
            left.x_x += x * x;
            left.x_p += x * p;
            left.z_p += z * p;
        }
        let terms = 8 + self.touched[X].len.max(self.touched[Z].len);
        [left.p, left.q] = [X, Z].map(|system| {
            let nodes = self.touched[system].take_all().iter();
            let take = |&node: &u32| {
                let residual = &mut self.residuals[node as usize][system];
                (node, std::mem::take(residual))
            };
            let hub_residual = push.effort.hub_residual;
            self.remainder
                .norms(push.first, nodes.map(take), hub_residual)
        });

        // The true residuals differ from the running ones by at most that rounding, and |Ωb| ≤ r
        // everywhere.
        let summing = f64::EPSILON * terms as f64;
        let p_p = left.p.squared;
        let r_most = left.b_x.abs() + 2.0 * p_p.sqrt();
        left.r_slack = 2.0 * x_rounding * r_most + summing * (p_p + (left.x_x * p_p).sqrt());
        left.a_slack = 4.0 * (x_rounding + z_rounding) * r_most + summing * (left.x_x + p_p);
        left
    }

    /// The node's index in `moved`, to which it is added if it is new.
    #[inline(always)]
    fn place(&mut self, node: usize) -> usize {
        if self.places[node] == 0 {
            self.moved.push(Moved {
                node: node as u32,
                solution: [0.0; 2],
            });
            self.places[node] = self.moved.len() as u32;
        }
        self.places[node] as usize - 1
    }

    /// Each system's right-hand side lies on the nodes that have a place when it starts.
    fn touch_moved<const SYSTEM: usize>(&mut self) {
        for moved in &self.moved {
            self.touched[SYSTEM].add(moved.node as usize);
        }
    }

    /// Pushes residuals on to the neighbours until all are under their bars or the steps run out.
    fn relax<const SYSTEM: usize>(&mut self, push: Push) -> Relaxation {
        let mut done = Relaxation {
            steps: 0,
            rounding: 4.0 * f64::EPSILON,
        };
        self.touch_moved::<SYSTEM>();
        for moved in &self.moved {
            self.queue.add(moved.node as usize);
        }
        let ends = [0, 1].map(|place| self.moved[place].node as usize);
        // Between twins this leaves no residual at all, where one end after the other would.
        if push.first.degree(ends[0]) == push.first.degree(ends[1]) {
            let weight = push.network.weights[push.edge];
            let grounds = ends.map(|node| push.first.diagonal(node) - weight);
            let residuals = ends.map(|node| self.residuals[node][SYSTEM]);
            for (node, change) in ends.into_iter().zip(solve_ends(weight, grounds, residuals)) {
                self.step::<SYSTEM>(push, node, change, &mut done);
            }
        }

        let mut next = 0;
        while next < self.queue.len && done.steps <= push.effort.max_steps {
            let node = self.queue.room[next] as usize;
            next += 1;
            let residual = self.residuals[node][SYSTEM];
            if residual * residual > push.bar(node) {
                let change = residual / push.first.diagonal(node);
                self.step::<SYSTEM>(push, node, change, &mut done);
            }
        }
        self.queue.take_all();
        done
    }

    /// Changes the solution at one node.
    #[inline(always)]
    fn step<const SYSTEM: usize>(
        &mut self,
        push: Push,
        node: usize,
        change: f64,
        done: &mut Relaxation,
    ) {
        let diagonal = push.first.diagonal(node);
        let degree = push.network.adjacency.degree(node);
        let place = self.place(node);
        let solution = &mut self.moved[place].solution[SYSTEM];
        *solution += change;
        done.rounding += 4.0 * f64::EPSILON * diagonal * (change.abs() + solution.abs());
        done.steps += 2 + degree;

        let residuals = self.residuals.as_mut_slice();
        residuals[node][SYSTEM] -= diagonal * change;
        let touched = &mut self.touched[SYSTEM];
        let queue = &mut self.queue;
        touched.reserve(degree);
        queue.reserve(degree);
        let lowest_bar = push.effort.threshold.powi(2);
        // In locals, or each would be stored and loaded again for every neighbour.
        let (touched_room, mut touched_len) = (touched.room.as_mut_slice(), touched.len);
        let (queue_room, mut queue_len) = (queue.room.as_mut_slice(), queue.len);
        push.network.for_each_neighbour(
            node,
            #[inline(always)]
            |neighbour, weight| {
                let old = residuals[neighbour][SYSTEM];
                let new = old + weight * change;
                residuals[neighbour][SYSTEM] = new;
                touched_room[touched_len] = neighbour as u32;
                touched_len += usize::from(old == 0.0);
                // Most are under every bar, which saves a look at their degree.
                if new * new > lowest_bar {
                    let bar = push.bar(neighbour);
                    queue_room[queue_len] = neighbour as u32;
                    queue_len += usize::from((old * old <= bar) & (new * new > bar));
                }
            },
        );
        touched.len = touched_len;
        queue.len = queue_len;
    }
}

/// Scratch space that threads borrow.
pub struct Pushers {
    nodes: usize,
    idle: Mutex<Vec<Pusher>>,
}

impl Pushers {
    pub fn new(nodes: usize) -> Self {
        Self {
            nodes,
            idle: Mutex::default(),
        }
    }

    /// Lends `work` an idle pusher, or a new one.
    pub fn with<R>(&self, work: impl FnOnce(&mut Pusher) -> R) -> R {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut pusher = spare.unwrap_or_else(|| Pusher::new(self.nodes));
        let outcome = work(&mut pusher);
        idle().push(pusher);
        outcome
    }
}
