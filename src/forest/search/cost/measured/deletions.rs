//! Whether a push or the cache gives x and y of a deleted edge, and how exact they need be.

use super::drift::DriftControl;
use super::prices::Prices;
use super::pushes::effort;
use super::solves::Solves;
use crate::forest::search::cost::{DeletionPlan, Effort};
use crate::forest::search::tracked::Tracked;
use crate::forest::source::Source;

/// A push for x and y leaves residuals of about its threshold on many nodes, so that is this share
/// of the residual that the drift allows.
const THRESHOLD_SHARE: f64 = 0.5;

/// However loose the drift, no larger residual is allowed: x and y also correct the cache.
const MAX_RESIDUAL: f64 = 1e-3;

/// Each of a push's two systems may take this share of what the cache costs for one use, so that a
/// push that fails wastes at most half of that.
const BUDGET_SHARE: f64 = 0.25;

/// The push that corrects distant solutions. It is short beside one pass over a solution.
const ROUGH_THRESHOLD: f64 = 1e-3;
const ROUGH_STEPS: usize = 10_000;

/// The cache shifts the edges that are known best, so its residuals are kept to this share of what
/// the drift allows.
const CACHE_SHARE: f64 = 0.1;

pub struct Deletions {
    prices: Prices,
    /// What would have served the latest deletions in a row, with one global solve.
    source: Option<Source>,
    /// The cost of all the work since the first of them.
    cost: f64,
}

impl Deletions {
    pub fn new(prices: Prices) -> Self {
        Self {
            prices,
            source: None,
            cost: 0.0,
        }
    }

    pub fn count(&mut self, cost: f64) {
        self.cost += cost;
    }

    pub fn plan(
        &mut self,
        deleted: &Tracked,
        source: Source,
        drift: &DriftControl,
        solves: &Solves,
    ) -> DeletionPlan {
        if self.source != Some(source) {
            self.source = Some(source);
            self.cost = 0.0;
        }
        // A push leaves residuals on the hubs, whose leaves must then be told apart again. So once
        // the leaves on one parent have cost as much as a solve, that is made.
        let tries_push = self.cost < solves.lane_cost();
        DeletionPlan {
            push: tries_push.then(|| self.push(deleted, drift, solves)),
            rough_push: effort(ROUGH_THRESHOLD, ROUGH_STEPS),
            harmless_residual: CACHE_SHARE * drift.residual(deleted, drift.largest_factor),
        }
    }

    fn push(&self, deleted: &Tracked, drift: &DriftControl, solves: &Solves) -> Effort {
        let factor = deleted.terms.update_factor(deleted.weight).high;
        let residual = drift.residual(deleted, factor).min(MAX_RESIDUAL);
        let max_steps = BUDGET_SHARE * solves.cost_per_use() / self.prices.push_step;
        effort(THRESHOLD_SHARE * residual, max_steps as usize)
    }
}
