//! Finds, with proof, the edge of highest centrality, round after round.
//!
//! Every edge that matters has intervals for its a and r. The sparse engine starts from degrees and
//! tightens only the edges that may still win; the dense engine gets all the intervals, as narrow
//! as rounding allows, from one inverse. Both then shift them after each deletion.
//! `docs/methods.md` derives the bounds.

mod engine;
mod first_bounds;
mod push;
#[cfg(test)]
mod tests;
mod tighten;
mod tracked;

use rayon::prelude::*;

use super::cost::wall_seconds;
use super::dense::{self, Dense};
use super::global::Shift;
use super::tie::no_winner;
use crate::graph::Graph;
use crate::linalg::solver::{Solver, TIGHT};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::text::{counted, duration};
pub use engine::Engine;
use first_bounds::FirstBounds;
use push::Pushers;
use tracked::{
    ADMISSION_STAGE, Stage, Tracked, first_contenders, narrow, proven_winner, winner_by_value,
};

/// A shift's error reaches a distant edge only squared or times a tiny drop, so this is enough for
/// light weights. It is added to the intervals either way.
const SHIFT_TOLERANCE: f64 = 1e-5;

/// A round first lets in this many waiting edges, and each time after that this many times more.
const FIRST_ADMISSIONS: usize = 64;
const ADMISSION_GROWTH: usize = 4;

/// The share of the dense engine's cost that `auto` risks on the sparse one.
const SPARSE_ALLOWANCE: f64 = 0.5;

const SLOW_PASS_SECONDS: f64 = 20.0;

/// What a global solve is taken to need until one has been run.
const ASSUMED_ITERATIONS: usize = 8;

/// An edge in the running is tracked, waits in `first` for its ceiling to matter, or stands there
/// behind a twin.
pub struct Search {
    solver: Solver<f64>,
    first: FirstBounds,
    tracked: Vec<Tracked>,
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

/// What a round does next.
enum Move {
    /// The tracked edge at this index is proven to win.
    Declare(usize),
    /// Lets in some of the waiting edges.
    Admit,
    /// Works on the contenders at this stage.
    Tighten(Stage),
    /// Nothing more can be learnt.
    DecideByValue,
}

impl Search {
    /// A search among the edges for which `may_go` holds.
    pub fn new(graph: &Graph, may_go: &[bool], engine: Engine, context: &Context) -> Result<Self> {
        let solver = Solver::new(graph, context)?;
        context.check()?;
        let is_heavy = graph.max_weight() > 1.0;
        let mut search = Self {
            first: FirstBounds::new(&solver.network, may_go),
            tracked: Vec::new(),
            shift: Shift::new(&solver),
            shift_tolerance: if is_heavy { TIGHT } else { SHIFT_TOLERANCE },
            pushers: Pushers::default(),
            solver,
            engine,
            spent: 0.0,
            iterations: ASSUMED_ITERATIONS,
        };
        if engine == Engine::Dense {
            search.go_dense()?;
        }
        Ok(search)
    }

    /// The engine that has done the work.
    pub fn engine(&self) -> Engine {
        match self.engine {
            Engine::Dense => Engine::Dense,
            Engine::Auto | Engine::Sparse => Engine::Sparse,
        }
    }

    /// Takes the tie rule's winner out of the running, and leaves the graph as it is.
    pub fn take_best(&mut self) -> Result<usize> {
        let best = self.find_winner()?;
        let edge = self.tracked[best].edge;
        if let Some(twin) = self.first.twin_behind(edge) {
            self.tracked[best].edge = twin;
        } else {
            self.tracked.swap_remove(best);
        }
        Ok(edge)
    }

    /// Deletes an edge that [`Self::take_best`] gave.
    pub fn delete(&mut self, edge: usize) -> Result<()> {
        let shift = &mut self.shift;
        shift.prepare(&self.solver, edge, self.shift_tolerance)?;
        let network = &self.solver.network;
        let all_tracked = self.tracked.par_iter_mut().with_min_len(4096);
        all_tracked.for_each(|tracked| {
            let shifted = shift.apply(network, tracked.edge, tracked.terms);
            tracked.set_terms(shifted, network.weights[tracked.edge]);
            tracked.stage = tracked.stage.min(Stage::TightSolve);
        });
        self.solver.delete(&[edge]);
        self.first.renew(&self.solver.network, edge);
        Ok(())
    }

    /// The winner's index among the tracked edges.
    fn find_winner(&mut self) -> Result<usize> {
        let mut contenders = first_contenders(&self.tracked);
        let first_bar = narrow(&self.tracked, &mut contenders);
        let mut waiting = self.first.reaching(first_bar);
        let mut admissions = FIRST_ADMISSIONS;
        loop {
            let bar = narrow(&self.tracked, &mut contenders);
            match self.next_move(&contenders, &waiting) {
                Move::Declare(winner) => return Ok(winner),
                Move::DecideByValue => {
                    return winner_by_value(&self.tracked, contenders).ok_or_else(no_winner);
                }
                Move::Admit => {
                    let known = self.tracked.len();
                    self.admit(&mut waiting, bar, admissions);
                    contenders.extend(known..self.tracked.len());
                    admissions *= ADMISSION_GROWTH;
                }
                Move::Tighten(stage) => {
                    let pass = self.open_at(&contenders, stage);
                    let cost = self.pass_cost(&pass);
                    if self.dense_is_better(cost) {
                        self.go_dense()?;
                        waiting.clear();
                        contenders = first_contenders(&self.tracked);
                    } else {
                        warn_if_slow(cost, pass.len(), &self.solver.context);
                        self.tighten(pass, stage, bar)?;
                    }
                }
            }
        }
    }

    fn next_move(&self, contenders: &[usize], waiting: &[u32]) -> Move {
        if waiting.is_empty()
            && let Some(winner) = proven_winner(&self.tracked, contenders)
        {
            return Move::Declare(winner);
        }
        let contenders = contenders.iter().map(|&index| &self.tracked[index]);
        let open = contenders.filter(|tracked| tracked.can_tighten());
        let cheapest = open.map(|tracked| tracked.stage).min();
        match cheapest {
            Some(stage) if stage < ADMISSION_STAGE => Move::Tighten(stage),
            _ if !waiting.is_empty() => Move::Admit,
            Some(stage) => Move::Tighten(stage),
            None => Move::DecideByValue,
        }
    }

    /// The contenders that `stage` would tighten next.
    fn open_at(&self, contenders: &[usize], stage: Stage) -> Vec<usize> {
        let is_due = |&index: &usize| {
            let tracked = &self.tracked[index];
            tracked.stage == stage && tracked.can_tighten()
        };
        contenders.iter().copied().filter(is_due).collect()
    }

    /// Starts to track up to `count` of the likeliest waiting edges that may reach `bar`.
    fn admit(&mut self, waiting: &mut Vec<u32>, bar: f64, count: usize) {
        let network = &self.solver.network;
        for edge in self.first.take_likeliest(waiting, bar, count) {
            let edge = edge as usize;
            let terms = self.first.terms(network, edge);
            let tracked = Tracked::new(edge, terms, network.weights[edge], Stage::Push(0));
            self.tracked.push(tracked);
        }
    }

    fn dense_is_better(&self, next_pass: f64) -> bool {
        let network = &self.solver.network;
        let core = self.solver.pattern.core_size();
        let dense_cost = dense::cost(network.node_count(), network.edge_count(), core);
        self.engine == Engine::Auto
            && self.spent + next_pass > SPARSE_ALLOWANCE * dense_cost
            && self.solver.context.fits(dense::bytes_needed(core))
    }

    /// Gives every edge in the running its terms from an inverse of the graph as it stands.
    fn go_dense(&mut self) -> Result<()> {
        let terms = Dense::new(&self.solver)?.edge_terms()?;
        let mut all_waiting = self.first.reaching(0.0);
        self.admit(&mut all_waiting, 0.0, usize::MAX);
        for tracked in &mut self.tracked {
            let edge = tracked.edge;
            let weight = self.solver.network.weights[edge];
            *tracked = Tracked::new(edge, terms[edge], weight, Stage::TightSolve);
        }
        self.engine = Engine::Dense;
        self.shift_tolerance = TIGHT;
        Ok(())
    }
}

fn warn_if_slow(nanoseconds: f64, edges: usize, context: &Context) {
    let seconds = wall_seconds(nanoseconds);
    if seconds > SLOW_PASS_SECONDS {
        let edges = counted(edges, "edge");
        let time = duration(seconds);
        context.notice(format!(
            "the bounds do not yet separate {edges}: the next pass takes roughly {time}, and \
             longer ones may follow; fast-greedy gives an approximate answer in a fixed time"
        ));
    }
}
