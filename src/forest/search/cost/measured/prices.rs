//! What each kind of work takes, in rough nanoseconds on one thread.

use crate::forest::search::cost::DeletionWork;
use crate::linalg::selected::{Plan, Powers};
use crate::linalg::solver::Solver;

/// A push besides its steps.
const PUSH: f64 = 600.0;

/// A step of a push, by which of the processor's caches a graph of this many edges fits.
fn push_step(edges: usize) -> f64 {
    match edges {
        ..=250_000 => 6.0,
        250_001..=4_000_000 => 12.0,
        _ => 28.0,
    }
}

/// An entry of a matrix, for a whole block of right-hand sides.
const BLOCK_ENTRY: f64 = 2.0;

/// What a solve spends outside its iterations, in such entries for each edge and each node.
const ENTRIES_PER_EDGE: usize = 4;
const ENTRIES_PER_NODE: usize = 50;

/// What an iteration spends on the vectors, in such entries for each row of the core.
const ENTRIES_PER_ROW: usize = 8;

/// How many iterations of SSOR one with the sampled factor costs.
const SAMPLED_SLOWNESS: usize = 10;

/// Updating an entry of a solution, from a list of nodes and in a pass over all.
const LISTED_ENTRY: f64 = 3.0;
const CONSECUTIVE_ENTRY: f64 = 1.0;

/// Finding that a deletion does not move an edge, along a node's arcs and in a pass over all.
const CHECKED_ARC: f64 = 6.0;
const CHECKED_EDGE: f64 = 3.0;

/// Shifting an edge that it does move.
const SHIFT: f64 = 50.0;

/// Giving an edge its intervals.
const TRACKING: f64 = 200.0;

/// A row of a screening, with its draws and sums, in lanes of a solve.
pub const LANES_PER_SCREENED_ROW: f64 = 1.3;

/// The prices for one graph.
#[derive(Clone, Copy)]
pub struct Prices {
    pub push_step: f64,
    entries_per_solve: usize,
    entries_per_iteration: usize,
}

impl Prices {
    pub fn new(solver: &Solver<f64>) -> Self {
        let network = &solver.network;
        let core = solver.pattern.upper();
        let slowness = if solver.is_sampled() {
            SAMPLED_SLOWNESS
        } else {
            1
        };
        Self {
            push_step: push_step(network.edge_count()),
            entries_per_solve: ENTRIES_PER_EDGE * network.edge_count()
                + ENTRIES_PER_NODE * network.node_count(),
            entries_per_iteration: slowness * (2 * core.nnz() + ENTRIES_PER_ROW * core.rows()),
        }
    }

    pub fn push(self, steps: usize) -> f64 {
        PUSH + self.push_step * steps as f64
    }

    /// One of the `lanes` of a block solve. A single lane costs half a block.
    pub fn lane(self, lanes: usize, iterations: usize) -> f64 {
        let entries = self.entries_per_solve + iterations * self.entries_per_iteration;
        BLOCK_ENTRY * entries as f64 / lanes.max(2) as f64
    }

    pub fn deletion(self, work: DeletionWork) -> f64 {
        self.push_step * work.push_steps as f64
            + LISTED_ENTRY * work.listed_entries as f64
            + CONSECUTIVE_ENTRY * work.consecutive_entries as f64
            + CHECKED_ARC * work.checked_arcs as f64
            + CHECKED_EDGE * work.checked_edges as f64
            + SHIFT * work.changed_edges as f64
    }
}

/// An inverse by this `plan`, which gives so many `edges` their intervals.
pub fn inverse(plan: &Plan, edges: usize) -> f64 {
    plan.cost(Powers::Both) + TRACKING * edges as f64
}

/// How long work of this many nanoseconds takes on the current pool of threads.
pub fn wall_seconds(nanoseconds: f64) -> f64 {
    nanoseconds / 1e9 / rayon::current_num_threads() as f64
}
