//! One pass over the edges that still may win, tightening each by one stage.

use rayon::prelude::*;

use super::Search;
use super::push::{Effort, Pusher};
use super::tracked::{ADMISSION_STAGE, Stage, Tracked};
use crate::forest::global::{Solved, edge_terms};
use crate::forest::tie::TIED;
use crate::linalg::lanes::{F64x8, Lanes};
use crate::linalg::solver::TIGHT;
use crate::support::error::Result;
use crate::support::text::counted;

/// The first push's threshold, and the factor from each of the stages to the next.
const FIRST_THRESHOLD: f64 = 0.012;
const THRESHOLD_RATIO: f64 = 0.25;
const PUSH_STAGES: u8 = 12;

/// The tolerance of an edge's first global solve.
const LOOSE: f64 = 1e-6;

/// Most edges fall out in these first pushes, for which one solve is enough.
const ROUGH_STAGES: u8 = 2;

/// An edge goes to global solves once a push costs one part in this many of one.
const GLOBAL_FACTOR: usize = 16;

/// Rough nanoseconds for a step of a push, and for an entry of the core in a block iteration.
const STEP_COST: f64 = 6.0;
const ENTRY_COST: f64 = 2.0;

/// Edges tightened between two looks at the bar. Fixed, so that the work does not depend on
/// threads.
const PUSH_BATCH: usize = 512;
const SOLVE_BATCH: usize = 16;

/// Pushes that a thread makes with one borrowed [`Pusher`].
const PUSH_SHARE: usize = 4;

/// Edges that share one global solve.
const BLOCK: usize = F64x8::COUNT;

impl Search {
    /// Rough nanoseconds for one edge's share of a global solve.
    fn solve_cost(&self) -> f64 {
        let network = &self.solver.network;
        let core = self.solver.pattern.upper();
        let once = 2 * network.edge_count() + 10 * network.node_count();
        let per_iteration = 2 * core.nnz() + 8 * core.rows();
        let entries = once + self.iterations * per_iteration;
        ENTRY_COST * entries as f64 / BLOCK as f64
    }

    /// Rough nanoseconds for the next pass over the tracked edges at `indices`.
    pub(super) fn pass_cost(&self, indices: &[usize]) -> f64 {
        let mut cost = 0.0;
        for &index in indices {
            let tracked = &self.tracked[index];
            cost += match tracked.stage {
                Stage::Push(_) => STEP_COST * (50.0 + 3.0 * f64::from(tracked.steps)),
                _ => self.solve_cost(),
            };
        }
        cost
    }

    /// Tightens the tracked edges at `indices`, all at `stage`, skipping those that fall below the
    /// bar meanwhile.
    pub(super) fn tighten(
        &mut self,
        mut indices: Vec<usize>,
        stage: Stage,
        mut bar: f64,
    ) -> Result<()> {
        if stage >= ADMISSION_STAGE {
            // Costly work goes to the likeliest first, as it may lift the bar over the rest.
            let promise = |index: usize| self.tracked[index].gain.middle();
            indices.sort_by(|&a, &b| promise(b).total_cmp(&promise(a)));
        }
        let label = format!("separating {}", counted(indices.len(), "close edge"));
        let task = self.solver.context.task(label, indices.len());

        let mut rest = indices.as_slice();
        while !rest.is_empty() {
            let before = rest.len();
            let batch = self.next_batch(&mut rest, stage, bar);
            let mut copies: Vec<Tracked> = batch.iter().map(|&index| self.tracked[index]).collect();
            match stage {
                Stage::Push(level) => self.push_all(&mut copies, level)?,
                Stage::LooseSolve => self.solve_all(&mut copies, LOOSE, Stage::TightSolve)?,
                _ => self.solve_all(&mut copies, TIGHT, Stage::Settled)?,
            }
            for (index, tightened) in batch.into_iter().zip(copies) {
                bar = bar.max(TIED * tightened.gain.low);
                self.tracked[index] = tightened;
            }
            task.advance(before - rest.len())?;
        }
        Ok(())
    }

    /// Takes indices off the front of `rest` until those that reach `bar` fill a batch.
    fn next_batch(&self, rest: &mut &[usize], stage: Stage, bar: f64) -> Vec<usize> {
        let size = match stage {
            Stage::Push(_) => PUSH_BATCH,
            _ => SOLVE_BATCH,
        };
        let mut batch = Vec::new();
        while batch.len() < size
            && let Some(&index) = rest.split_off_first()
        {
            if self.tracked[index].gain.high >= bar {
                batch.push(index);
            }
        }
        batch
    }

    fn push_all(&mut self, batch: &mut [Tracked], level: u8) -> Result<()> {
        let effort = Effort {
            threshold: FIRST_THRESHOLD * THRESHOLD_RATIO.powi(level.into()),
            max_steps: (self.solve_cost() / STEP_COST) as usize,
            second_solve: level >= ROUGH_STAGES,
        };
        let nodes = self.solver.network.node_count();
        batch.par_chunks_mut(PUSH_SHARE).try_for_each(|share| {
            self.pushers.with(nodes, |pusher| -> Result<()> {
                for tracked in share {
                    self.solver.context.check()?;
                    self.push(pusher, tracked, level, effort);
                }
                Ok(())
            })
        })?;
        let steps: f64 = batch.iter().map(|tracked| f64::from(tracked.steps)).sum();
        self.spent += STEP_COST * steps;
        Ok(())
    }

    fn push(&self, pusher: &mut Pusher, tracked: &mut Tracked, level: u8, effort: Effort) {
        let network = &self.solver.network;
        let pushed = pusher.bound(network, &self.first, tracked.edge, effort);
        tracked.tighten(pushed.terms, network.weights[tracked.edge]);
        tracked.steps = pushed.steps as u32;
        let is_cheap = GLOBAL_FACTOR * pushed.steps < effort.max_steps;
        tracked.stage = if is_cheap && level + 1 < PUSH_STAGES {
            Stage::Push(level + 1)
        } else {
            Stage::LooseSolve
        };
    }

    fn solve_all(&mut self, batch: &mut [Tracked], tolerance: f64, next: Stage) -> Result<()> {
        let edges: Vec<usize> = batch.iter().map(|tracked| tracked.edge).collect();
        let Solved { terms, iterations } = edge_terms(&self.solver, &edges, tolerance)?;
        for (tracked, terms) in batch.iter_mut().zip(terms) {
            tracked.tighten(terms, self.solver.network.weights[tracked.edge]);
            tracked.stage = next;
        }
        let blocks = edges.len().div_ceil(BLOCK);
        if let Some(per_block) = iterations.checked_div(blocks) {
            self.iterations = per_block;
            self.spent += self.solve_cost() * (BLOCK * blocks) as f64;
        }
        Ok(())
    }
}
