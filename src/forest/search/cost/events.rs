//! What the search tells a cost model. Work is counted and never timed, so that runs repeat.

use std::sync::OnceLock;

use super::answers::Method;
use crate::forest::search::tracked::Tracked;
use crate::linalg::selected::Plan;
use crate::linalg::solver::Solver;

/// Edges are given as they were before the work.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// A round begins, or begins again after a sweep.
    RoundBegins,
    StepBegins {
        method: Method,
        edges: &'a [&'a Tracked],
    },
    StepEnds,
    Pushed {
        edge: &'a Tracked,
        steps: usize,
    },
    SolvedRoughly {
        iterations: usize,
    },
    CacheFilled {
        needed: usize,
        iterations: usize,
    },
    Inverted,
    Screened,
    Deleted(DeletionWork),
}

/// The work of following one deletion, apart from filling the cache.
#[derive(Clone, Copy, Default)]
pub struct DeletionWork {
    pub push_steps: usize,
    /// Whether x and y came from the cache.
    pub used_cache: bool,
    /// Entries of solutions that were updated, from a list of nodes and in passes over all nodes.
    pub listed_entries: usize,
    pub consecutive_entries: usize,
    /// Checks for a shift, along the arcs at a list of nodes and in a pass over the tracked edges.
    pub checked_arcs: usize,
    pub checked_edges: usize,
    /// Edges whose bounds were changed.
    pub changed_edges: usize,
}

/// A round in which many candidates stay close.
pub struct Stall<'a> {
    pub solver: &'a Solver<f64>,
    pub candidates: usize,
    /// Where the plan for an inverse is kept. `None` if the engine allows no inverse.
    pub plan: Option<&'a OnceLock<Plan>>,
}

impl Stall<'_> {
    /// The plan for an inverse, if one is allowed. The first call makes it, which takes time.
    pub fn inverse_plan(&self) -> Option<&Plan> {
        Some(self.plan?.get_or_init(|| Plan::new(self.solver)))
    }
}
