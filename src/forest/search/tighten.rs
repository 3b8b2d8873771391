//! Takes a batch of edges one stage further, by pushes or by global solves.

use rayon::prelude::*;

use super::Search;
use super::push::{Effort, Push, Pusher, step_cost};
use super::tracked::{Stage, Tracked};
use crate::forest::global::{Solved, edge_terms};
use crate::forest::interval::Terms;
use crate::linalg::solver::{LIGHT_WEIGHT, TIGHT};
use crate::support::error::Result;

/// The first push's threshold, and the factor from each of the levels to the next.
const FIRST_THRESHOLD: f64 = 0.012;
const THRESHOLD_RATIO: f64 = 0.25;
const PUSH_LEVELS: u8 = 12;

/// An edge goes to global solves once a push takes one part in this many of the steps it may.
const GLOBAL_FACTOR: usize = 8;

/// Across a heavy edge residuals hardly fade, so its push is given up this many times sooner.
const HEAVY_FACTOR: usize = 32;

/// Rough nanoseconds for a push besides its steps.
const PUSH_COST: f64 = 600.0;

/// Pushes that a thread makes with one borrowed [`Pusher`].
const PUSH_SHARE: usize = 2;

/// The most edges that are solved for before the next look at the leaders.
const MAX_SOLVED: usize = 512;

impl Search {
    /// Pushes for `edges`, among this many `rivals` that would share a batch of global solves.
    /// Returns rough nanoseconds.
    pub(super) fn push_all(&mut self, edges: &[usize], rivals: usize) -> Result<f64> {
        let budget = (2.0 * self.lane_cost()).max(2.0 * self.cost_per_use() / rivals as f64);
        let max_steps = (budget / step_cost(&self.solver.network)) as usize;
        let mut batch = Vec::from_iter(edges.iter().map(|&edge| (*self.field.get(edge), 0)));
        let nodes = self.solver.network.node_count();
        batch.par_chunks_mut(PUSH_SHARE).try_for_each(|share| {
            self.pushers.with(nodes, |pusher| -> Result<()> {
                for (tracked, steps) in share {
                    self.solver.context.check()?;
                    *steps = self.push(pusher, tracked, max_steps);
                }
                Ok(())
            })
        })?;

        let mut total = 0.0;
        for (tracked, steps) in batch {
            let cost = PUSH_COST + step_cost(&self.solver.network) * steps as f64;
            if self.field.get(tracked.edge as usize).is_reopened() {
                self.pace.count_rework(cost);
            }
            total += cost;
            self.field.put(tracked);
        }
        Ok(total)
    }

    /// Returns the steps taken.
    fn push(&self, pusher: &mut Pusher, tracked: &mut Tracked, mut max_steps: usize) -> usize {
        if tracked.weight > LIGHT_WEIGHT {
            max_steps /= HEAVY_FACTOR;
        }
        let level = useful_level(tracked);
        let effort = Effort {
            threshold: threshold(level),
            max_steps,
        };
        let pushed = pusher.bound(Push {
            network: &self.solver.network,
            first: &self.field.first,
            edge: tracked.edge as usize,
            effort,
        });
        let is_cheap = GLOBAL_FACTOR * pushed.steps < max_steps;
        let next = if is_cheap && level + 1 < PUSH_LEVELS {
            Stage::Push(level + 1)
        } else {
            Stage::Solve
        };
        tracked.tighten(Terms::from_residuals(&pushed.left), next);
        pushed.steps
    }

    /// Solves for the first of these edges at the cheapest stage among them: one batch, or up to
    /// `wanted` if there is a crowd. Returns how many, and rough nanoseconds.
    pub(super) fn solve_some(
        &mut self,
        mut edges: Vec<usize>,
        wanted: usize,
    ) -> Result<(usize, f64)> {
        self.solver.catch_up();
        let batch = self.width().batch();
        let most = wanted.clamp(batch, MAX_SOLVED).next_multiple_of(batch);
        let at = |stage: Stage| {
            let is_due = |edge: &&usize| self.field.get(**edge).stage <= stage;
            Vec::from_iter(edges.iter().filter(is_due).copied())
        };
        let mut unsolved = at(Stage::Solve);
        let mut unkept = at(Stage::SolveTwice);

        let solves;
        if unsolved.len() >= 2 * batch.max(8) {
            unsolved.truncate(most.max(16));
            edges = unsolved;
            solves = edges.len();
            self.count_rework(&edges, solves);
            let solved = self.width().solve_once(&self.solver, &edges)?;
            self.take_terms(&edges, solved, Stage::SolveTwice);
        } else if !unkept.is_empty() {
            unkept.truncate(batch);
            edges = unkept;
            solves = 2 * edges.len();
            self.count_rework(&edges, batch);
            self.solve_ahead(&edges)?;
        } else {
            edges.truncate(most);
            solves = 4 * edges.len();
            self.count_rework(&edges, solves.max(batch));
            let solved = edge_terms(&self.solver, &edges, TIGHT)?;
            for (&edge, terms) in edges.iter().zip(solved.found) {
                let network = &self.solver.network;
                self.field.tighten(network, edge, terms, Stage::Settled);
            }
        }
        Ok((edges.len(), solves as f64 * self.lane_cost()))
    }

    /// Counts the share of these `solves` that is owed to edges which had been tightened before.
    fn count_rework(&mut self, edges: &[usize], solves: usize) {
        let is_reopened = |edge: &&usize| self.field.get(**edge).is_reopened();
        let share = edges.iter().filter(is_reopened).count() as f64 / edges.len() as f64;
        let cost = share * solves as f64 * self.lane_cost();
        self.pace.count_rework(cost);
    }

    fn take_terms(&mut self, edges: &[usize], solved: Solved<Terms>, next: Stage) {
        self.iterations = solved.iterations;
        for (&edge, terms) in edges.iter().zip(solved.found) {
            self.field.tighten(&self.solver.network, edge, terms, next);
        }
    }
}

fn threshold(level: u8) -> f64 {
    FIRST_THRESHOLD * THRESHOLD_RATIO.powi(level.into())
}

/// The edge's next level, or the first beyond it that could narrow the gain: a push leaves a width
/// of at least some c·threshold².
fn useful_level(tracked: &Tracked) -> u8 {
    let Stage::Push(next) = tracked.stage else {
        return PUSH_LEVELS - 1;
    };
    let c = tracked.terms.update_factor(tracked.weight).low;
    let is_useful = |&level: &u8| 10.0 * c * threshold(level).powi(2) <= tracked.gain.width();
    let useful = (next..PUSH_LEVELS).find(is_useful);
    useful.unwrap_or(PUSH_LEVELS - 1)
}
