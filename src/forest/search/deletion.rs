//! Follows a deletion: finds x and y of the deleted edge, and with them corrects the cache and
//! shifts the bounds.

use super::cache::Cache;
use super::cost::{CostModel, DeletionWork, Effort, Event};
use super::prefetch::fill_cache;
use super::shift::Shift;
use super::solution::Solution;
use super::tighten::Tightener;
use super::tracked::Tracked;
use crate::forest::interval::largest_update_factor;
use crate::forest::source::Source;
use crate::graph::EdgeIndex;
use crate::linalg::network::Network;
use crate::support::error::Result;

pub struct Deleter {
    /// No edge has a larger c = w/(1 − w·r).
    largest_factor: f64,
    /// Room for x and y of the deleted edge, in full and from a short push.
    full: Solution,
    rough: Solution,
}

impl Deleter {
    pub fn new(network: &Network) -> Self {
        Self {
            largest_factor: largest_update_factor(network.max_weight),
            full: Solution::zero(network.node_count()),
            rough: Solution::zero(network.node_count()),
        }
    }

    /// Deletes an edge that has been taken out of the ranking.
    pub fn delete(
        &mut self,
        deleted: &Tracked,
        tightener: &mut Tightener,
        cache: &mut Cache,
        costs: &mut impl CostModel,
    ) -> Result<()> {
        let edge = deleted.edge;
        let plan = costs.plan_deletion(deleted, Source::of(&tightener.solver.network, edge));
        let mut work = self.solve_for(edge, plan.push, tightener, cache, costs)?;
        if !cache.is_empty() {
            tightener.push_into(&mut self.rough, edge, plan.rough_push);
            let solutions = [&self.rough, &self.full];
            cache.follow(deleted, solutions, plan.harmless_residual, &mut work);
        }

        let Tightener { solver, bounds, .. } = tightener;
        solver.remove(&[edge]);
        let allowance = |factor| costs.drift_allowance(deleted, factor);
        let shift = Shift::new(deleted, &self.full, self.largest_factor, allowance);
        bounds.follow(&solver.network, edge, &shift, costs, &mut work);
        costs.record(Event::Deleted(work));
        Ok(())
    }

    /// Gets x and y from the cache if it has them, else from a `push` that finishes, else from
    /// global solves.
    fn solve_for(
        &mut self,
        edge: EdgeIndex,
        push: Option<Effort>,
        tightener: &mut Tightener,
        cache: &mut Cache,
        costs: &mut impl CostModel,
    ) -> Result<DeletionWork> {
        let mut work = DeletionWork::default();
        if !cache.serves(&tightener.solver.network, edge) {
            if let Some(effort) = push {
                let pushed = tightener.push_into(&mut self.full, edge, effort);
                work.push_steps = pushed.steps;
                if pushed.is_complete {
                    return Ok(work);
                }
            }
            fill_cache(&[edge], tightener, cache, costs)?;
        }
        work.used_cache = cache.fetch(&tightener.solver.network, edge, &mut self.full);
        assert!(work.used_cache, "the cache was filled for this edge");
        self.full.count_pass(&mut work);
        Ok(work)
    }
}
