//! Finds, with proof, the edge of highest centrality, round after round.
//!
//! Every edge has an upper bound on its gain ([`bounds`]). A [`round`] tightens the highest ones, by
//! local pushes and then by global solves ([`tighten`]), until one edge is proven to win. If too
//! many stay close, a [`sweep`] bounds all at once. A [`deletion`] shifts the bounds, by vectors
//! from a push or from the [`cache`]. `docs/methods.md` derives all this.
//!
//! Which of these to do, and how much of it, is up to a [`cost`] model. No proof relies on it.

mod blocks;
mod bounds;
mod cache;
mod cost;
mod deletion;
mod engine;
mod first_bounds;
mod prefetch;
mod push;
mod remainder;
mod round;
mod screening;
mod shift;
mod solution;
mod sweep;
#[cfg(test)]
mod tests;
mod tighten;
mod tracked;
mod twins;
mod two_node;

use crate::graph::{EdgeIndex, Graph};
use crate::linalg::solver::Solver;
use crate::support::context::Context;
use crate::support::error::Result;
use cache::Cache;
use cost::{CostModel, Measured};
pub use cost::{cache_bytes, wall_seconds};
use deletion::Deleter;
pub use engine::Engine;
use round::Round;
pub use screening::RISK;
use sweep::Sweeper;
use tighten::Tightener;
use tracked::Tracked;
pub use twins::TwinLeaves;

pub struct Search<M = Measured> {
    tightener: Tightener,
    cache: Cache,
    sweeper: Sweeper,
    deleter: Deleter,
    costs: M,
    /// The edge that [`Self::take_best`] last gave.
    taken: Option<Tracked>,
}

impl Search {
    /// A search among the `eligible` edges.
    pub fn new(
        graph: &Graph,
        eligible: &[bool],
        engine: Engine,
        context: &Context,
    ) -> Result<Self> {
        let solver = Solver::new(graph, context)?;
        let costs = Measured::new(&solver);
        Self::with_costs(solver, eligible, engine, costs)
    }
}

impl<M: CostModel> Search<M> {
    fn with_costs(
        solver: Solver<f64>,
        eligible: &[bool],
        engine: Engine,
        costs: M,
    ) -> Result<Self> {
        let limits = costs.limits();
        let mut search = Self {
            cache: Cache::new(&solver.network, limits.cache),
            sweeper: Sweeper::new(engine),
            deleter: Deleter::new(&solver.network),
            tightener: Tightener::new(solver, eligible, limits),
            costs,
            taken: None,
        };
        if engine == Engine::Dense {
            search
                .sweeper
                .invert(&mut search.tightener, &mut search.costs)?;
        }
        Ok(search)
    }

    /// The engine that has done the work.
    pub fn engine(&self) -> Engine {
        if self.sweeper.has_inverted() {
            Engine::Dense
        } else {
            Engine::Sparse
        }
    }

    /// Whether the picks rest on a screening, and so are wrong with a chance of up to [`RISK`].
    pub fn has_screened(&self) -> bool {
        self.sweeper.has_screened()
    }

    /// Takes the tie rule's winner out of the ranking, and leaves the graph as it is.
    pub fn take_best(&mut self) -> Result<EdgeIndex> {
        let round = Round::new(
            &mut self.tightener,
            &mut self.cache,
            &mut self.sweeper,
            &mut self.costs,
        );
        let edge = round.find_winner()?;
        let Tightener { solver, bounds, .. } = &mut self.tightener;
        self.taken = Some(bounds.take(&solver.network, edge));
        Ok(edge)
    }

    /// Deletes the edge that [`Self::take_best`] last gave, if any.
    pub fn delete_taken(&mut self) -> Result<()> {
        let Some(taken) = self.taken.take() else {
            return Ok(());
        };
        self.deleter.delete(
            &taken,
            &mut self.tightener,
            &mut self.cache,
            &mut self.costs,
        )
    }
}
