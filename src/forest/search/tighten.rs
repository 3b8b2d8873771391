//! The graph as it stands with the bounds on its edges, and the ways to tighten a few of them.

use rayon::prelude::*;

use super::blocks;
use super::bounds::Bounds;
use super::cost::grain::PUSHED_TOGETHER;
use super::cost::{BlockSolve, CostModel, Effort, Event, Limits, PushPlan};
use super::push::{Push, Pushed, Pusher, Pushers};
use super::solution::Solution;
use super::tracked::{Stage, Tracked};
use crate::forest::global::edge_terms;
use crate::forest::interval::Terms;
use crate::graph::EdgeIndex;
use crate::linalg::solver::{Solver, TIGHT};
use crate::support::error::Result;

pub struct Tightener {
    pub solver: Solver<f64>,
    pub bounds: Bounds,
    pushers: Pushers,
}

impl Tightener {
    pub fn new(solver: Solver<f64>, eligible: &[bool], limits: Limits) -> Self {
        Self {
            bounds: Bounds::new(&solver.network, eligible, limits),
            pushers: Pushers::new(solver.network.node_count()),
            solver,
        }
    }

    /// One push for each of the tracked `edges`.
    pub fn push(
        &mut self,
        edges: &[EdgeIndex],
        max_steps: usize,
        costs: &mut impl CostModel,
    ) -> Result<()> {
        let mut batch = Vec::from_iter(edges.iter().map(|&edge| (*self.bounds.get(edge), 0)));
        batch.par_chunks_mut(PUSHED_TOGETHER).try_for_each(|part| {
            self.pushers.with(|pusher| -> Result<()> {
                for (tracked, steps) in part {
                    self.solver.context.check()?;
                    let plan = costs.plan_push(tracked, max_steps);
                    *steps = self.push_one(pusher, tracked, plan);
                }
                Ok(())
            })
        })?;
        for (tracked, steps) in batch {
            let edge = self.bounds.get(tracked.edge);
            costs.record(Event::Pushed { edge, steps });
            self.bounds.put(tracked);
        }
        Ok(())
    }

    /// Returns the steps taken.
    fn push_one(&self, pusher: &mut Pusher, tracked: &mut Tracked, plan: PushPlan) -> usize {
        let pushed = pusher.bound(self.push_for(tracked.edge, plan.effort));
        let next = if pushed.steps < plan.repeat_below {
            tracked.stage.after_push(plan.skipped_levels)
        } else {
            Stage::RoughSolve
        };
        let terms = Terms::from_residuals(&pushed.left);
        self.bounds.tighten_copy(tracked, terms, next);
        pushed.steps
    }

    /// Makes `solution` hold x and y of an edge, as far as a push finds them.
    pub fn push_into(&self, solution: &mut Solution, edge: EdgeIndex, effort: Effort) -> Pushed {
        let push = self.push_for(edge, effort);
        self.pushers.with(|pusher| pusher.solve(push, solution))
    }

    pub fn push_for(&self, edge: EdgeIndex, effort: Effort) -> Push<'_> {
        Push {
            network: &self.solver.network,
            first: &self.bounds.first,
            edge,
            effort,
        }
    }

    /// One global solve for each of `edges`.
    pub fn solve_roughly(
        &mut self,
        edges: &[EdgeIndex],
        solve: BlockSolve,
        costs: &mut impl CostModel,
    ) -> Result<()> {
        self.solver.catch_up();
        let solved = blocks::solve_once(&self.solver, edges, solve)?;
        costs.record(Event::SolvedRoughly {
            iterations: solved.iterations,
        });
        self.take_terms(edges, solved.found, Stage::CachedSolve);
        Ok(())
    }

    /// Likewise to rounding.
    pub fn solve_tightly(&mut self, edges: &[EdgeIndex]) -> Result<()> {
        self.solver.catch_up();
        let solved = edge_terms(&self.solver, edges, TIGHT)?;
        self.take_terms(edges, solved.found, Stage::Settled);
        Ok(())
    }

    fn take_terms(&mut self, edges: &[EdgeIndex], found: Vec<Terms>, next: Stage) {
        for (&edge, terms) in edges.iter().zip(found) {
            self.bounds.tighten(&self.solver.network, edge, terms, next);
        }
    }
}
