//! One pass over the edges that still may win, tightening each by one stage.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::candidate::{Candidate, Stage};
use super::push::{Effort, Pusher};
use super::{ADMISSION_STAGE, Search};
use crate::forest::global::{Solved, edge_terms};
use crate::forest::tie::TIED;
use crate::linalg::solver::TIGHT;
use crate::support::error::Result;
use crate::support::text::counted;

const FIRST_THRESHOLD: f64 = 0.012;
const THRESHOLD_RATIO: f64 = 0.25;
const PUSH_STAGES: u8 = 12;
const LOOSE: f64 = 1e-6;

/// Most edges fall out in these first pushes, for which one solve is enough.
const ROUGH_STAGES: u8 = 2;

/// An edge goes to global solves once a push costs one part in this many of one.
const GLOBAL_FACTOR: usize = 16;

/// Rough nanoseconds for a step of a push, and for an entry of the core in a block iteration.
const STEP_COST: f64 = 6.0;
const ENTRY_COST: f64 = 2.0;

/// Edges tightened between two looks at the bar. Fixed, so that the work does not depend on threads.
const PUSH_BATCH: usize = 512;
const SOLVE_BATCH: usize = 16;

/// Scratch space that threads borrow.
#[derive(Default)]
pub struct Pushers(Mutex<Vec<Pusher>>);

impl Pushers {
    fn with<R>(&self, nodes: usize, work: impl FnOnce(&mut Pusher) -> R) -> R {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut pusher = spare.unwrap_or_else(|| Pusher::new(nodes));
        let outcome = work(&mut pusher);
        idle().push(pusher);
        outcome
    }
}

impl Search {
    /// Rough nanoseconds for one edge's share of a global solve.
    fn solve_cost(&self) -> f64 {
        let (network, core) = (&self.solver.network, self.solver.pattern.upper());
        let once = 2 * network.edge_count() + 10 * network.node_count();
        ENTRY_COST * (once + self.iterations * (2 * core.nnz() + 8 * core.rows())) as f64 / 8.0
    }

    /// Rough nanoseconds for the next pass over these candidates.
    pub(super) fn pass_cost(&self, indices: &[usize]) -> f64 {
        let cost = |candidate: &Candidate| match candidate.stage {
            Stage::Push(_) => STEP_COST * (50.0 + 3.0 * f64::from(candidate.steps)),
            _ => self.solve_cost(),
        };
        indices
            .iter()
            .map(|&index| cost(&self.candidates[index]))
            .sum()
    }

    /// Tightens the candidates at `indices`, all at `stage`, skipping those that fall below the bar meanwhile.
    pub(super) fn tighten(
        &mut self,
        mut indices: Vec<usize>,
        stage: Stage,
        mut bar: f64,
    ) -> Result<()> {
        if stage >= ADMISSION_STAGE {
            // Costly work goes to the likeliest first, as it may lift the bar over the rest.
            indices.sort_by(|&a, &b| {
                self.candidates[b]
                    .gain
                    .middle()
                    .total_cmp(&self.candidates[a].gain.middle())
            });
        }

        let task = self.solver.context.task(
            format_args!("separating {}", counted(indices.len(), "close edge")),
            indices.len(),
        );
        let size = if matches!(stage, Stage::Push(_)) {
            PUSH_BATCH
        } else {
            SOLVE_BATCH
        };
        let mut rest = indices.as_slice();
        while !rest.is_empty() {
            let (mut batch, before) = (Vec::new(), rest.len());
            while batch.len() < size
                && let Some(&index) = rest.split_off_first()
            {
                batch.extend((self.candidates[index].gain.high >= bar).then_some(index));
            }
            let mut tightened: Vec<Candidate> =
                batch.iter().map(|&index| self.candidates[index]).collect();
            match stage {
                Stage::Push(level) => self.push_all(&mut tightened, level),
                _ => self.solve_all(&mut tightened, stage)?,
            }
            for (index, candidate) in batch.into_iter().zip(tightened) {
                bar = bar.max(TIED * candidate.gain.low);
                self.candidates[index] = candidate;
            }
            task.advance(before - rest.len())?;
        }
        Ok(())
    }

    fn push_all(&mut self, batch: &mut [Candidate], level: u8) {
        let network = &self.solver.network;
        let max_steps = (self.solve_cost() / STEP_COST) as usize;
        let effort = Effort {
            threshold: FIRST_THRESHOLD * THRESHOLD_RATIO.powi(level.into()),
            max_steps,
            second_solve: level >= ROUGH_STAGES,
        };
        batch.par_chunks_mut(4).for_each(|share| {
            self.pushers.with(network.node_count(), |pusher| {
                for candidate in share {
                    let (terms, steps) = pusher.bound(network, &self.first, candidate.edge, effort);
                    candidate.set_terms(
                        candidate.terms.intersect(terms),
                        network.weights[candidate.edge],
                    );
                    candidate.steps = steps as u32;
                    let stays_local = level + 1 < PUSH_STAGES && GLOBAL_FACTOR * steps < max_steps;
                    candidate.stage = if stays_local {
                        Stage::Push(level + 1)
                    } else {
                        Stage::LooseSolve
                    };
                }
            });
        });
        self.spent += STEP_COST
            * batch
                .iter()
                .map(|candidate| f64::from(candidate.steps))
                .sum::<f64>();
    }

    fn solve_all(&mut self, batch: &mut [Candidate], stage: Stage) -> Result<()> {
        let (tolerance, next) = if stage == Stage::LooseSolve {
            (LOOSE, Stage::TightSolve)
        } else {
            (TIGHT, Stage::Settled)
        };
        let edges: Vec<usize> = batch.iter().map(|candidate| candidate.edge).collect();
        let Solved { terms, iterations } = edge_terms(&self.solver, &edges, tolerance)?;
        for (candidate, terms) in batch.iter_mut().zip(terms) {
            candidate.set_terms(
                candidate.terms.intersect(terms),
                self.solver.network.weights[candidate.edge],
            );
            candidate.stage = next;
        }
        let blocks = edges.len().div_ceil(8);
        if let Some(each) = iterations.checked_div(blocks) {
            self.iterations = each;
            self.spent += self.solve_cost() * (8 * blocks) as f64;
        }
        Ok(())
    }
}
