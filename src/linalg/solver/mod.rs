//! Solves Mx = b for M = I + L, many right-hand sides at once, on a graph that loses edges.
//!
//! Nodes of low degree are eliminated exactly ([`Pattern`], [`reduction`]) and the core is left to
//! preconditioned conjugate gradients ([`ssor`], or [`sampled`] for heavy weights).
//! Time O(m) per iteration, space O(m) and O(n) per lane.

mod conjugate;
mod reduction;
mod sampled;
mod ssor;
#[cfg(test)]
mod tests;
mod triangle;

use std::sync::Arc;

use super::lanes::{Lanes, Real, vectorised};
use super::network::Network;
use crate::graph::elimination::Pattern;
use crate::graph::{EdgeIndex, Graph};
use crate::support::context::Context;
use crate::support::error::{Result, refuse};
use conjugate::{Limits, Outcome, Scratch};
use reduction::{Ground, Reduction};
use sampled::Sampled;
use triangle::Core;

/// A relative residual as small as double precision can use.
pub const TIGHT: f64 = 1e-14;

/// Likewise for single precision.
pub const SINGLE: f64 = 2e-6;

const MAX_ITERATIONS: usize = 200_000;

/// Up to this weight M is well enough conditioned for single precision, and for SSOR.
pub const LIGHT_WEIGHT: f64 = 16.0;

/// The sampled factor pays once SSOR needs more iterations than this for six digits.
const PROBE_ITERATIONS: usize = 400;
const PROBE_TOLERANCE: f64 = 1e-6;

#[derive(Clone)]
pub struct Solver<T> {
    /// Every solve fails once this is cancelled.
    pub context: Context,
    pub network: Network,
    pub pattern: Arc<Pattern>,
    pub reduction: Reduction<T>,
    sampled: Option<Sampled>,
    /// Edges that the network has lost and the reduction still has.
    removed: Vec<EdgeIndex>,
}

impl<T: Real> Solver<T> {
    /// What one holds for this graph.
    pub fn bytes(graph: &Graph) -> usize {
        150 * graph.node_count() + 80 * graph.edge_count()
    }

    pub fn new(graph: &Graph, context: &Context) -> Result<Self> {
        Self::grounded(graph, |_| Ground::Everywhere, context)
    }

    /// For L in place of M, with the strongest node tied to the ground. The graph must be connected,
    /// and stay so.
    pub fn of_laplacian(graph: &Graph, context: &Context) -> Result<Self> {
        let mut strengths = vec![0.0; graph.node_count()];
        for edge in graph.edge_indices() {
            for node in graph.ends(edge) {
                strengths[node.index()] += graph.weight_of(edge);
            }
        }
        let by_strength = |&a: &usize, &b: &usize| f64::total_cmp(&strengths[a], &strengths[b]);
        let strongest = (0..strengths.len()).max_by(by_strength).unwrap_or(0);
        let ground = |pattern: &Pattern| Ground::At {
            node: pattern.position[strongest] as usize,
            conductance: strengths[strongest],
        };
        Self::grounded(graph, ground, context)
    }

    fn grounded(
        graph: &Graph,
        ground: impl FnOnce(&Pattern) -> Ground,
        context: &Context,
    ) -> Result<Self> {
        let bytes = Self::bytes(graph) as u64;
        context.ensure_fits(bytes, "the solver", "use a machine with more")?;
        let pattern = Pattern::of(graph, context)?;
        let ground = ground(&pattern);
        let weights = Vec::from_iter(graph.edge_indices().map(|edge| graph.weight_of(edge)));
        let (network, reduction) = rayon::join(
            || Network::new(graph, Arc::clone(&pattern.position)),
            || Reduction::new(&pattern, &weights, ground, context),
        );
        drop(weights);
        let mut solver = Self {
            context: context.clone(),
            reduction: reduction?,
            network,
            pattern,
            sampled: None,
            removed: Vec::new(),
        };
        if graph.max_weight() > LIGHT_WEIGHT && solver.ssor_crawls()? {
            solver.sample_factor();
        }
        context.check()?;
        Ok(solver)
    }

    fn ssor_crawls(&self) -> Result<bool> {
        let arbitrary = |row: usize| T::One::splat(T::rounded(libm::sin(row as f64)));
        let mut probe: Vec<T::One> = (0..self.pattern.core_size()).map(arbitrary).collect();
        let limits = Limits {
            tolerance: PROBE_TOLERANCE,
            iterations: PROBE_ITERATIONS,
            context: &self.context,
        };
        let outcome = ssor::solve(&self.core(), &mut probe, limits, &mut Scratch::default())?;
        Ok(outcome == Outcome::Stuck)
    }

    /// The one step that cancelling cannot cut short, as the factorisation is a single call.
    fn sample_factor(&mut self) {
        self.sampled = Sampled::new(&self.pattern, &self.reduction);
    }

    /// The core, scaled so that its diagonal is [`RELAXATION`].
    pub fn core(&self) -> Core<'_, T> {
        self.reduction.core(&self.pattern)
    }

    /// For each row of the core, the link to the ground that its rounding may act as, in units of
    /// the machine's ε. Equal terms round alike, so a long row's errors add up: the factor is about
    /// twice what cliques of 30 to 600 nodes show.
    pub fn leaks(&self) -> impl Iterator<Item = f64> {
        (0..self.pattern.core_size()).map(|row| {
            let terms = self
                .network
                .adjacency
                .degree(self.pattern.eliminated() + row);
            self.reduction.diagonal(&self.pattern, row) * (4.0 + terms as f64 / 16.0)
        })
    }

    /// Whether an iteration takes the slower, sampled preconditioner.
    pub fn is_sampled(&self) -> bool {
        self.sampled.is_some()
    }

    pub fn delete(&mut self, edges: &[EdgeIndex]) {
        self.remove(edges);
        self.catch_up();
    }

    /// Deletes edges from the network alone. No solve may follow before [`Self::catch_up`].
    pub fn remove(&mut self, edges: &[EdgeIndex]) {
        for &edge in edges {
            self.network.delete(edge);
        }
        self.removed.extend(edges);
    }

    /// Brings the elimination up to the network, in time O(n + m) if any edge has been removed.
    pub fn catch_up(&mut self) {
        let edges = std::mem::take(&mut self.removed);
        if edges.is_empty() {
            return;
        }
        let mut changed = vec![false; self.network.node_count()];
        for node in edges.iter().flat_map(|&edge| self.network.endpoints(edge)) {
            changed[node] = true;
        }
        let weights = &self.network.weights;
        self.reduction.update(&self.pattern, weights, changed);

        if let Some(sampled) = &mut self.sampled {
            sampled.count_deletions(edges.len());
            // Once cancelled, no solve will use a new factor.
            if sampled.is_stale() && !self.context.is_cancelled() {
                self.sample_factor();
            }
        }
    }

    /// Replaces b by Ωb, each lane to a relative residual of `tolerance`, whatever the other lanes
    /// hold. Returns the number of iterations.
    pub fn solve<L: Lanes>(
        &self,
        x: &mut [L],
        tolerance: f64,
        scratch: &mut Scratch<L>,
    ) -> Result<usize> {
        let core = self.core();
        let limits = Limits {
            tolerance,
            iterations: MAX_ITERATIONS,
            context: &self.context,
        };
        let outcome = self.solve_with(x, |x| match &self.sampled {
            Some(sampled) => sampled.solve(&core, x, limits, scratch),
            None => ssor::solve(&core, x, limits, scratch),
        })?;
        match outcome {
            Outcome::Converged { iterations } => Ok(iterations),
            Outcome::Stuck => refuse!(
                "the solver does not converge on these weights";
                "rescale them so that the largest is nearer 1"
            ),
        }
    }

    /// Replaces b by Ωb, given a way to solve the scaled core in place.
    fn solve_with<L: Lanes, R>(
        &self,
        x: &mut [L],
        solve_core: impl FnOnce(&mut [L]) -> Result<R>,
    ) -> Result<R> {
        assert!(self.removed.is_empty(), "the elimination is out of date");
        self.context.check()?;
        vectorised(
            #[inline(always)]
            || self.reduction.forward(&self.pattern, x),
        );
        let outcome = solve_core(&mut x[self.pattern.eliminated()..])?;
        vectorised(
            #[inline(always)]
            || self.reduction.backward(&self.pattern, x),
        );
        Ok(outcome)
    }

    /// Bytes that one solve with these lanes holds.
    pub fn block_bytes<L>(&self) -> usize {
        (self.network.node_count() + 3 * self.pattern.core_size()) * size_of::<L>()
    }
}

/// One worker's vector and scratch space.
pub struct Block<L> {
    pub x: Vec<L>,
    pub scratch: Scratch<L>,
}

impl<L: Lanes> Block<L> {
    pub fn new(solver: &Solver<impl Real>) -> Self {
        Self {
            x: vec![L::ZERO; solver.network.node_count()],
            scratch: Scratch::default(),
        }
    }

    pub fn solve(&mut self, solver: &Solver<impl Real>, tolerance: f64) -> Result<usize> {
        solver.solve(&mut self.x, tolerance, &mut self.scratch)
    }

    /// Makes lane i hold Ωb for the i-th of `edges`.
    pub fn solve_edges(
        &mut self,
        solver: &Solver<impl Real>,
        edges: &[EdgeIndex],
        tolerance: f64,
    ) -> Result<usize> {
        self.x.fill(L::ZERO);
        for (lane, &edge) in edges.iter().enumerate() {
            let [u, v] = solver.network.endpoints(edge);
            self.x[u] += L::unit(lane);
            self.x[v] += L::ZERO - L::unit(lane);
        }
        self.solve(solver, tolerance)
    }
}
