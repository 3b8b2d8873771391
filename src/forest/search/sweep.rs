//! A *sweep* bounds all edges at once, when too many stay close to tighten them one by one. It is
//! a selected inversion or a screening.

use std::sync::OnceLock;

use super::cost::{CostModel, Event, Remedy, ScreeningPlan, Stall};
use super::engine::Engine;
use super::screening::{Deviation, RISK, Sketch};
use super::tighten::Tightener;
use super::two_node::TwoNode;
use crate::forest::dense;
use crate::forest::interval::{Interval, Terms};
use crate::graph::EdgeIndex;
use crate::linalg::selected::Plan;
use crate::linalg::solver::Solver;
use crate::support::error::Result;
use crate::support::text::{counted, duration};

pub struct Sweeper {
    may_invert: bool,
    plan: OnceLock<Plan>,
    has_inverted: bool,
    /// The sketches that screenings have drawn so far.
    sketches: usize,
}

impl Sweeper {
    pub fn new(engine: Engine) -> Self {
        Self {
            may_invert: engine != Engine::Sparse,
            plan: OnceLock::new(),
            has_inverted: false,
            sketches: 0,
        }
    }

    pub fn has_inverted(&self) -> bool {
        self.has_inverted
    }

    pub fn has_screened(&self) -> bool {
        self.sketches > 0
    }

    /// Offers the cost model a sweep, for a round that has stalled with so many `candidates`.
    /// Returns whether one was made.
    pub fn offer(
        &mut self,
        candidates: usize,
        tightener: &mut Tightener,
        costs: &mut impl CostModel,
    ) -> Result<bool> {
        let stall = Stall {
            solver: &tightener.solver,
            candidates,
            plan: self.may_invert.then_some(&self.plan),
        };
        match costs.remedy(&stall) {
            Remedy::Invert if self.may_invert => self.invert(tightener, costs).map(|()| true),
            Remedy::Screen(plan) => self.screen(plan, tightener, costs).map(|()| true),
            Remedy::Warn { seconds } => {
                warn_of_wait(&stall, seconds);
                Ok(false)
            }
            Remedy::Invert | Remedy::GoOn => Ok(false),
        }
    }

    /// Gives every ranked edge its terms from an inverse of the graph as it stands.
    pub fn invert(&mut self, tightener: &mut Tightener, costs: &mut impl CostModel) -> Result<()> {
        let Tightener { solver, bounds, .. } = tightener;
        solver.catch_up();
        let plan = self.plan.get_or_init(|| Plan::new(solver));
        let terms = dense::edge_terms(solver, plan)?;
        bounds.tighten_all(&solver.network, |edge| terms[edge]);
        self.has_inverted = true;
        costs.record(Event::Inverted);
        Ok(())
    }

    /// Gives every ranked edge its terms from one or two random sketches.
    pub fn screen(
        &mut self,
        plan: ScreeningPlan,
        tightener: &mut Tightener,
        costs: &mut impl CostModel,
    ) -> Result<()> {
        let Tightener { solver, bounds, .. } = tightener;
        if !self.has_screened() {
            solver.context.notice(format!(
                "a random sketch rules out the edges that gain far less; the chance that this \
                 changes a pick is below {RISK:e}"
            ));
        }
        solver.catch_up();
        let network = &solver.network;
        let approximations = TwoNode::all(network);
        let errors = self.sketch(Deviation::Error(&approximations), plan, solver)?;
        let terms = |edge: EdgeIndex| approximations[edge].terms(errors[edge]);
        bounds.tighten_all(network, terms);

        let leaders = bounds.highest_few(network, plan.sampled_leaders, 0.0).edges;
        let has_loose_denominator = |&&edge: &&EdgeIndex| {
            let tracked = bounds.get(edge);
            let c = tracked.terms.update_factor(tracked.weight);
            c.high > c.low * plan.loose_ratio
        };
        if 2 * leaders.iter().filter(has_loose_denominator).count() > leaders.len() {
            let roots = self.sketch(Deviation::Denominator, plan, solver)?;
            bounds.tighten_all(network, |edge| Terms {
                r: r_from_denominator(roots[edge].squared(), network.weights[edge]),
                ..terms(edge)
            });
        }
        costs.record(Event::Screened);
        Ok(())
    }

    fn sketch(
        &mut self,
        deviation: Deviation,
        plan: ScreeningPlan,
        solver: &Solver<f64>,
    ) -> Result<Vec<Interval>> {
        let sketch = Sketch::new(deviation, plan, self.sketches);
        self.sketches += 1;
        sketch.run(solver)
    }
}

/// r, given 1 − w·r.
fn r_from_denominator(denominator: Interval, weight: f64) -> Interval {
    Interval {
        low: (1.0 - denominator.high - 4.0 * f64::EPSILON) / weight,
        high: (1.0 - denominator.low + 4.0 * f64::EPSILON) / weight,
    }
}

fn warn_of_wait(stall: &Stall, seconds: f64) {
    let edges = counted(stall.candidates, "edge");
    let time = duration(seconds);
    stall.solver.context.notice(format!(
        "the bounds do not yet separate {edges}: the next pass takes roughly {time}, and \
         longer ones may follow; fast-greedy gives an approximate answer in a fixed time"
    ));
}
