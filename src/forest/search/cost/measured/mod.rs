//! The cost model that the program uses. Its constants come from timings of real networks.
//!
//! It turns counted work into rough nanoseconds ([`prices`]) and takes whichever way looks cheaper.
//! Each file holds one kind of decision with its constants. A *cost* is always in those
//! nanoseconds, on one thread.

mod deletions;
mod drift;
mod limits;
mod prices;
mod pushes;
mod solves;
mod steps;
mod sweeps;

use super::{
    BlockSolve, CostModel, DeletionPlan, DriftAllowance, Event, Limits, Prefetch, PushPlan, Remedy,
    Stall, Step,
};
use crate::forest::search::tracked::Tracked;
use crate::forest::source::Source;
use crate::linalg::solver::Solver;
use deletions::Deletions;
use drift::DriftControl;
pub use limits::cache_bytes;
use prices::Prices;
pub use prices::wall_seconds;
use solves::Solves;
use steps::Steps;
use sweeps::SweepChoice;

pub struct Measured {
    limits: Limits,
    prices: Prices,
    solves: Solves,
    steps: Steps,
    sweeps: SweepChoice,
    deletions: Deletions,
    drift: DriftControl,
    /// What pushes may still cost, to predict the edges that the cache is being filled for.
    prediction_budget: f64,
}

impl Measured {
    pub fn new(solver: &Solver<f64>) -> Self {
        let max_weight = solver.network.max_weight;
        let limits = limits::for_nodes(solver.network.node_count());
        let prices = Prices::new(solver);
        Self {
            limits,
            prices,
            solves: Solves::new(prices, limits.cache.capacity, max_weight),
            steps: Steps::new(solver.network.edge_count()),
            sweeps: SweepChoice::default(),
            deletions: Deletions::new(prices),
            drift: DriftControl::new(max_weight),
            prediction_budget: 0.0,
        }
    }
}

impl CostModel for Measured {
    fn limits(&self) -> Limits {
        self.limits
    }

    fn record(&mut self, event: Event) {
        match event {
            Event::RoundBegins => self.steps.begin_round(),
            Event::StepBegins { method, edges } => {
                self.steps.begin(method, edges.len());
                let cost = self.solves.cost_of_batch(method, edges.len());
                self.drift.count_tightening(edges, cost);
            }
            Event::StepEnds => {
                let cost = self.steps.end(&self.solves);
                self.deletions.count(cost);
            }
            Event::Pushed { edge, steps } => {
                let cost = self.prices.push(steps);
                self.steps.count_push(cost);
                self.drift.count_tightening(&[edge], cost);
                self.prediction_budget -= cost;
            }
            Event::SolvedRoughly { iterations } => self.solves.count_iterations(iterations),
            Event::CacheFilled { needed, iterations } => {
                self.solves.count_iterations(iterations);
                self.solves.count_batch(needed);
            }
            Event::Inverted => {
                self.drift.keep_ties();
                self.solves.set_fine(self.drift.is_fine());
            }
            Event::Screened => self.sweeps.count_screening(),
            Event::Deleted(work) => {
                if work.used_cache {
                    self.solves.count_use();
                }
                let cost = self.prices.deletion(work);
                self.deletions.count(cost);
                self.drift.count_following(cost);
                self.solves.set_fine(self.drift.is_fine());
            }
        }
    }

    fn window(&mut self) -> usize {
        self.steps.window()
    }

    fn next_step(&mut self, open: &[&Tracked]) -> Step {
        self.steps.choose(open, &self.solves)
    }

    fn plan_push(&self, edge: &Tracked, max_steps: usize) -> PushPlan {
        pushes::plan(edge, max_steps)
    }

    fn stall_size(&mut self) -> Option<usize> {
        self.steps.stall_size()
    }

    fn remedy(&mut self, stall: &Stall) -> Remedy {
        let outlook = self.steps.outlook(stall.candidates);
        self.sweeps.choose(stall, outlook, &self.solves)
    }

    fn plan_prefetch(&mut self, needed: usize) -> Prefetch {
        let prefetch = self.solves.plan_prefetch(needed);
        // Half of what the batch will cost, as it solves twice for each source.
        self.prediction_budget = prefetch.sources as f64 * self.solves.lane_cost();
        prefetch
    }

    fn refines_prediction(&mut self) -> bool {
        self.prediction_budget > 0.0
    }

    fn cache_solves(&mut self, sources: usize) -> BlockSolve {
        self.solves.for_cache(sources)
    }

    fn plan_deletion(&mut self, deleted: &Tracked, source: Source) -> DeletionPlan {
        self.deletions
            .plan(deleted, source, &self.drift, &self.solves)
    }

    fn drift_allowance(&mut self, deleted: &Tracked, factor: f64) -> DriftAllowance {
        self.drift.allowance(deleted, factor)
    }

    fn shifts_locally(&mut self, arcs: usize, tracked: usize) -> bool {
        arcs < tracked
    }
}
