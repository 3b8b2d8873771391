//! Finds, with proof, the edge of highest centrality, round after round.
//!
//! Every edge has an upper bound on its gain ([`field`]). A [`round`] tightens the highest ones, by
//! local pushes and then by global solves ([`tighten`]), until one edge is proven to win. If too
//! many stay close, a [`sweep`] bounds all at once. A deletion shifts the bounds ([`shift`]), by
//! vectors from a push or from the [`stock`]. `docs/methods.md` derives all this.

mod ahead;
mod blocks;
mod engine;
mod field;
mod first_bounds;
mod guess;
mod pace;
mod push;
mod remainder;
mod round;
mod shift;
mod sieve;
mod solution;
mod stock;
mod sweep;
#[cfg(test)]
mod tests;
mod tighten;
mod tracked;
mod twins;

use crate::forest::source::Source;
use crate::graph::Graph;
use crate::linalg::solver::{LIGHT_WEIGHT, Solver, TIGHT};
use crate::support::context::Context;
use crate::support::error::Result;
use blocks::Width;
pub use engine::Engine;
use field::Field;
use pace::Pace;
use push::{Effort, Push, Pushed, Pushers, step_cost};
use shift::{Aim, Shift};
pub use sieve::RISK;
use solution::Solution;
use stock::Stock;
pub use stock::stock_bytes;
use sweep::Sweeps;
use tracked::Tracked;
pub use twins::LeafLines;

/// What a global solve is taken to need until one has been run.
const ASSUMED_ITERATIONS: usize = 8;

/// For the stock. Heavy weights magnify a residual.
const LIGHT_TOLERANCE: f64 = 1e-5;
const HEAVY_TOLERANCE: f64 = 3e-8;

/// The roughest push that follows a deletion.
const MAX_FOLLOWING_THRESHOLD: f64 = 1e-3;

const ROUGH_PUSH: Effort = Effort {
    threshold: 1e-3,
    max_steps: 10_000,
};

/// The stock shifts the edges that are known best, so its residuals are kept this much smaller than
/// the drift asks.
const STOCK_SHARE: f64 = 0.1;

/// Deletions in a row that one global solve would have served.
#[derive(Default)]
struct Streak {
    source: Option<Source>,
    /// Rough nanoseconds of all the work since the first of them.
    cost: f64,
}

pub struct Search {
    solver: Solver<f64>,
    engine: Engine,
    is_heavy: bool,
    field: Field,
    pushers: Pushers,
    stock: Stock,
    sweeps: Sweeps,
    pace: Pace,
    streak: Streak,
    /// The edge that [`Self::take_best`] last gave.
    taken: Option<Tracked>,
    /// For the edge that last went.
    solution: Solution,
    rough: Solution,
    /// What a global solve last took.
    iterations: usize,
    /// Batches that were solved for the stock, and the deletions that they have served.
    batches: usize,
    served: usize,
}

impl Search {
    /// A search among the edges for which `may_go` holds.
    pub fn new(graph: &Graph, may_go: &[bool], engine: Engine, context: &Context) -> Result<Self> {
        let solver = Solver::new(graph, context)?;
        context.check()?;
        let network = &solver.network;
        let mut search = Self {
            engine,
            is_heavy: graph.max_weight() > LIGHT_WEIGHT,
            field: Field::new(network, may_go),
            pushers: Pushers::default(),
            stock: Stock::new(network),
            sweeps: Sweeps::default(),
            pace: Pace::new(graph.max_weight()),
            streak: Streak::default(),
            taken: None,
            solution: Solution::zero(network.node_count()),
            rough: Solution::zero(network.node_count()),
            iterations: ASSUMED_ITERATIONS,
            batches: 0,
            served: 0,

            solver,
        };
        if engine == Engine::Dense {
            search.invert()?;
        }
        Ok(search)
    }

    /// The engine that has done the work.
    pub fn engine(&self) -> Engine {
        match self.sweeps.inverses {
            0 => Engine::Sparse,
            _ => Engine::Dense,
        }
    }

    /// Whether the picks rest on a sieve, and so are wrong with a chance of up to [`RISK`].
    pub fn has_sieved(&self) -> bool {
        self.sweeps.sieves > 0
    }

    /// Takes the tie rule's winner out of the running, and leaves the graph as it is.
    pub fn take_best(&mut self) -> Result<usize> {
        let edge = self.find_winner()?;
        self.taken = Some(self.field.take(&self.solver.network, edge));
        Ok(edge)
    }

    /// Deletes the edge that [`Self::take_best`] last gave, if any.
    pub fn delete_taken(&mut self) -> Result<()> {
        let Some(taken) = self.taken.take() else {
            return Ok(());
        };
        let edge = taken.edge as usize;
        let aim = self.pace.aim(taken.gain.high);
        let mut cost = self.solve_for(&taken, aim)?;
        if !self.stock.is_empty() {
            cost += self.update_stock(&taken, aim);
        }

        self.solver.remove(&[edge]);
        let shift = Shift::new(&taken, &self.solution, aim);
        cost += self.field.follow(&self.solver.network, edge, &shift);
        self.pace.count_following(cost);
        self.streak.cost += cost;
        Ok(())
    }

    /// Most solutions in stock are far from the edge that goes, so that a rough push corrects them.
    fn update_stock(&mut self, taken: &Tracked, aim: Aim) -> f64 {
        let network = &self.solver.network;
        let push = Push {
            network,
            first: &self.field.first,
            edge: taken.edge as usize,
            effort: ROUGH_PUSH,
        };
        self.pushers.with(network.node_count(), |pusher| {
            pusher.solve(push, &mut self.rough)
        });
        let threshold = STOCK_SHARE * aim.threshold(aim.largest_factor);
        self.stock
            .follow(taken, [&self.rough, &self.solution], threshold)
    }

    /// Gets x and y of the edge that goes in the cheapest way. Returns the rough nanoseconds that a
    /// looser aim could have lessened.
    fn solve_for(&mut self, taken: &Tracked, aim: Aim) -> Result<f64> {
        let edge = taken.edge as usize;
        let mut cost = 0.0;
        let source = Some(Source::of(&self.solver.network, edge));
        if self.streak.source != source {
            self.streak = Streak { source, cost: 0.0 };
        }
        if !self.stock.serves(&self.solver.network, edge) {
            // A push leaves residuals on the hubs, whose leaves must then be told apart again.
            if self.streak.cost < self.lane_cost() {
                let pushed = self.push_for(taken, aim);
                cost += step_cost(&self.solver.network) * pushed.steps as f64;
                if pushed.is_complete {
                    return Ok(cost);
                }
            }
            self.solve_ahead(&[edge])?;
        }
        let network = &self.solver.network;
        let is_fetched = self.stock.fetch(network, edge, &mut self.solution);
        assert!(is_fetched, "a needed edge is solved for first");
        self.served += 1;
        Ok(cost + self.solution.pass_cost())
    }

    /// Rough nanoseconds that batches of global solves have cost for each edge that they served.
    fn cost_per_use(&self) -> f64 {
        let batch = self.width().batch() as f64;
        let uses = (batch / 4.0 + self.served as f64) / (1 + self.batches) as f64;
        2.0 * batch * self.lane_cost() / uses.max(1.0)
    }

    /// Tries a push, for at most what global solves would cost.
    fn push_for(&mut self, taken: &Tracked, aim: Aim) -> Pushed {
        let budget = self.cost_per_use() / 2.0;

        let factor = taken.terms.update_factor(taken.weight).high;
        let effort = Effort {
            threshold: aim.threshold(factor).min(MAX_FOLLOWING_THRESHOLD) / 2.0,
            max_steps: (budget / step_cost(&self.solver.network) / 2.0) as usize,
        };
        let network = &self.solver.network;
        let push = Push {
            network,
            first: &self.field.first,
            edge: taken.edge as usize,
            effort,
        };
        self.pushers.with(network.node_count(), |pusher| {
            pusher.solve(push, &mut self.solution)
        })
    }

    fn stock_tolerance(&self) -> f64 {
        match (self.pace.is_fine(), self.is_heavy) {
            (true, _) => 100.0 * TIGHT,
            (false, true) => HEAVY_TOLERANCE,
            (false, false) => LIGHT_TOLERANCE,
        }
    }

    fn width(&self) -> Width {
        let widths = if self.stock_tolerance() < LIGHT_TOLERANCE {
            &[Width::Heavy][..]
        } else {
            &[Width::Light, Width::Heavy]
        };
        let fits = |width: &Width| width.batch() <= self.stock.capacity();
        widths.iter().copied().find(fits).unwrap_or(Width::Lone)
    }

    /// Rough nanoseconds for one lane of a global solve.
    fn lane_cost(&self) -> f64 {
        self.width().lane_cost(&self.solver, self.iterations)
    }
}
