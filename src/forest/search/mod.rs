//! Finds, with proof, the edge of highest centrality, round after round.
//!
//! Every edge that matters has intervals for its a and r. The sparse engine starts from degrees and
//! tightens only the edges that may still win; the dense engine gets all the intervals, as narrow as
//! rounding allows, from one inverse. Both then shift them after each deletion. `docs/methods.md`
//! derives the bounds.

mod candidate;
mod first_bounds;
mod push;
#[cfg(test)]
mod tests;
mod tighten;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::dense::{self, Dense};
use super::global::Shift;
use super::tie::TIED;
use crate::graph::Graph;
use crate::linalg::solver::{Solver, TIGHT};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::text::{counted, duration};
use candidate::{Candidate, Stage, proven_winner, winner_by_value};
use first_bounds::FirstBounds;
use tighten::Pushers;

/// How Greedy and TopFEGC get exact centralities. All three pick the same edges.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// Sparse, changing to dense if the bounds do not bite and an inverse fits
    #[default]
    Auto,
    /// One dense inverse: cubic time, quadratic memory
    Dense,
    /// Interval bounds and no inverse: linear memory
    Sparse,
}

/// A shift's error reaches a distant edge only squared or times a tiny drop, so this is enough for
/// light weights. It is added to the intervals either way.
const SHIFT_TOLERANCE: f64 = 1e-5;

/// Waiting edges are let in once the tracked ones have had this much work, which sets a fair bar.
const ADMISSION_STAGE: Stage = Stage::Push(2);

/// The share of the dense engine's cost that `auto` risks on the sparse one.
const SPARSE_ALLOWANCE: f64 = 0.5;

const SLOW_PASS_SECONDS: f64 = 20.0;

pub struct Search {
    solver: Solver<f64>,
    first: FirstBounds,
    candidates: Vec<Candidate>,
    shift: Shift,
    shift_tolerance: f64,
    pushers: Pushers,
    /// `Auto` until it has changed to `Dense`.
    engine: Engine,
    /// Rough nanoseconds of tightening so far: counted, not timed, so that runs repeat.
    spent: f64,
    /// What a global solve last took.
    iterations: usize,
}

impl Search {
    pub fn new(graph: &Graph, engine: Engine, context: &Context) -> Result<Self> {
        let solver = Solver::new(graph, context)?;
        let mut search = Self {
            first: FirstBounds::new(&solver.network),
            candidates: Vec::new(),
            shift: Shift::new(&solver),
            shift_tolerance: if graph.max_weight() > 1.0 {
                TIGHT
            } else {
                SHIFT_TOLERANCE
            },
            pushers: Pushers::default(),
            solver,
            engine,
            spent: 0.0,
            iterations: 8,
        };
        if engine == Engine::Dense {
            search.go_dense()?;
        }
        Ok(search)
    }

    /// The engine that has done the work.
    pub fn engine(&self) -> Engine {
        if self.engine == Engine::Dense {
            Engine::Dense
        } else {
            Engine::Sparse
        }
    }

    /// Takes the tie rule's winner out of the running, and leaves the graph as it is.
    pub fn take_best(&mut self) -> Result<usize> {
        let best = self.find_winner()?;
        let edge = self.candidates[best].edge;
        match self.first.twin_behind(edge) {
            Some(twin) => self.candidates[best].edge = twin,
            None => drop(self.candidates.swap_remove(best)),
        }
        Ok(edge)
    }

    /// Deletes an edge that [`Self::take_best`] gave.
    pub fn delete(&mut self, edge: usize) -> Result<()> {
        self.shift
            .prepare(&self.solver, edge, self.shift_tolerance)?;
        let (network, shift) = (&self.solver.network, &self.shift);
        self.candidates
            .par_iter_mut()
            .with_min_len(4096)
            .for_each(|candidate| {
                candidate.set_terms(
                    shift.apply(network, candidate.edge, candidate.terms),
                    network.weights[candidate.edge],
                );
                candidate.stage = candidate.stage.min(Stage::TightSolve);
            });
        self.solver.delete(&[edge]);
        self.first.renew(&self.solver.network, edge);
        Ok(())
    }

    /// Keeps the contenders that may still tie with the best, and returns the gain that this takes.
    fn narrow(&self, contenders: &mut Vec<usize>) -> f64 {
        let bar = TIED
            * contenders
                .iter()
                .map(|&index| self.candidates[index].gain.low)
                .fold(0.0, f64::max);
        contenders.retain(|&index| self.candidates[index].gain.high >= bar);
        bar
    }

    /// In one pass, a list that holds every candidate that may win.
    fn first_contenders(&self) -> Vec<usize> {
        let mut best = 0.0;
        let may_win = |&index: &usize| {
            let gain = self.candidates[index].gain;
            best = gain.low.max(best);
            gain.high >= TIED * best
        };
        (0..self.candidates.len()).filter(may_win).collect()
    }

    fn find_winner(&mut self) -> Result<usize> {
        let mut contenders = self.first_contenders();
        let mut waiting = self.first.reaching(self.narrow(&mut contenders));
        let mut admissions = 64;
        loop {
            let bar = self.narrow(&mut contenders);
            if waiting.is_empty()
                && let Some(winner) = proven_winner(&self.candidates, &contenders)
            {
                return Ok(winner);
            }
            let open = || {
                contenders
                    .iter()
                    .copied()
                    .filter(|&index| self.candidates[index].can_tighten())
            };
            let cheapest = open().map(|index| self.candidates[index].stage).min();
            if !waiting.is_empty() && cheapest.is_none_or(|stage| stage >= ADMISSION_STAGE) {
                let known = self.candidates.len();
                self.admit(&mut waiting, bar, admissions);
                contenders.extend(known..self.candidates.len());
                admissions *= 4;
                continue;
            }
            let Some(stage) = cheapest else {
                return Ok(winner_by_value(&self.candidates, contenders));
            };
            let pass: Vec<usize> = open()
                .filter(|&index| self.candidates[index].stage == stage)
                .collect();
            let cost = self.pass_cost(&pass);
            if self.dense_is_better(cost) {
                self.go_dense()?;
                (waiting, contenders) = (Vec::new(), self.first_contenders());
            } else {
                warn_if_slow(cost, pass.len(), &self.solver.context);
                self.tighten(pass, stage, bar)?;
            }
        }
    }

    fn admit(&mut self, waiting: &mut Vec<u32>, bar: f64, count: usize) {
        let network = &self.solver.network;
        for edge in self
            .first
            .take_best(waiting, bar, count)
            .into_iter()
            .map(|edge| edge as usize)
        {
            self.candidates.push(Candidate::new(
                edge,
                self.first.terms(network, edge),
                network.weights[edge],
                Stage::Push(0),
            ));
        }
    }

    fn dense_is_better(&self, next_pass: f64) -> bool {
        let (network, core) = (&self.solver.network, self.solver.pattern.core_size());
        self.engine == Engine::Auto
            && self.spent + next_pass
                > SPARSE_ALLOWANCE * dense::cost(network.node_count(), network.edge_count(), core)
            && self.solver.context.fits(dense::bytes_needed(core))
    }

    /// Gives every edge in the running its terms from an inverse of the graph as it stands.
    fn go_dense(&mut self) -> Result<()> {
        let terms = Dense::new(&self.solver)?.edge_terms()?;
        self.admit(&mut self.first.reaching(0.0), 0.0, usize::MAX);
        for candidate in &mut self.candidates {
            let edge = candidate.edge;
            *candidate = Candidate::new(
                edge,
                terms[edge],
                self.solver.network.weights[edge],
                Stage::TightSolve,
            );
        }
        (self.engine, self.shift_tolerance) = (Engine::Dense, TIGHT);
        Ok(())
    }
}

fn warn_if_slow(nanoseconds: f64, edges: usize, context: &Context) {
    let seconds = nanoseconds / 1e9 / rayon::current_num_threads() as f64;
    if seconds > SLOW_PASS_SECONDS {
        context.notice(format!(
            "the bounds do not yet separate {}: the next pass takes roughly {}, and longer ones may follow; \
             fast-greedy gives an approximate answer in a fixed time",
            counted(edges, "edge"),
            duration(seconds)
        ));
    }
}
