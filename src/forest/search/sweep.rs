//! When too many edges stay close to tighten them one by one, all are bounded at once: by a
//! selected inverse if one is within reach, else by a sieve.

use super::blocks::Width;
use super::guess::Guess;
use super::sieve::{Deviation, RISK, Sieve};
use super::{Engine, Search};
use crate::forest::cost::wall_seconds;
use crate::forest::dense;
use crate::forest::interval::{Interval, Terms};
use crate::linalg::lanes::{F32x16, F64x8};
use crate::linalg::selected::{Plan, Powers};
use crate::support::error::Result;
use crate::support::text::{counted, duration};

/// A forecast is trusted once this share of a sweep's cost has gone on single edges, and without
/// one a sweep is made after this other.
const TRIAL_SHARE: f64 = 0.3;
const LAST_SHARE: f64 = 0.7;

/// The least and the most that a plan waits for, in multiples of its own cost.
const PLANNING_FACTORS: [f64; 2] = [4.0, 16.0];

const FIRST_SIEVE_ROWS: usize = 384;
const SIEVE_GROWTH: usize = 3;

/// An inverse leaves no risk, so it is preferred at up to this many times a sieve's cost.
const INVERSE_PREFERENCE: f64 = 30.0;

/// No risk is taken to save fewer nanoseconds than this.
const MIN_SIEVED_WORK: f64 = 4e9;

/// Rough nanoseconds to give an edge its intervals.
const TRACKING_COST: f64 = 200.0;

const SLOW_SECONDS: f64 = 20.0;

/// What is known of the sweeps, and of the work that they would spare.
#[derive(Default)]
pub struct Sweeps {
    /// Rough nanoseconds spent on crowds of edges since the last sweep: counted, not timed, so that
    /// runs repeat.
    pub spent: f64,
    plan: Option<Plan>,
    pub inverses: usize,
    /// Sketches so far, of either kind.
    pub sieves: usize,
    /// Times that all edges have been sieved.
    passes: u32,
    /// Rough nanoseconds for an inverse, once it is planned; infinite if it does not fit.
    inverse_cost: Option<f64>,
    /// What must be spent before a plan is made, once that has been worked out.
    planning_due: Option<f64>,
    /// The forecast that the user last heard of.
    announced: f64,
}

/// The contenders that are still to be tightened.
#[derive(Clone, Copy)]
pub struct Crowd {
    pub count: usize,
    /// Rough nanoseconds to take each one stage further.
    pub forecast: f64,
    /// The ratio of a typical one's upper bound to its lower.
    pub spread: f64,
}

impl Search {
    /// Makes a sweep if that promises to be cheaper than going on. Returns whether it did.
    pub(super) fn sweep_if_cheaper(&mut self, crowd: Crowd) -> Result<bool> {
        let spent = self.sweeps.spent;
        let is_due = |cost: f64| {
            spent > LAST_SHARE * cost || (spent > TRIAL_SHARE * cost && crowd.forecast > cost)
        };
        let rows = FIRST_SIEVE_ROWS * SIEVE_GROWTH.pow(self.sweeps.passes);
        let sieve_cost = 1.3 * rows as f64 * self.lane_cost();
        // A forecast runs high while the bar is low, and a first sieve brings a risk.
        let caution = if self.has_sieved() { 1.0 } else { 2.0 };
        let may_sieve = is_due(caution * sieve_cost)
            && spent + crowd.forecast > MIN_SIEVED_WORK
            && crowd.count > 2 * rows
            && crowd.spread > 1.0 + resolution(rows) / 2.0;

        let may_plan = may_sieve || self.is_planning_due(is_due);
        let mut inverse_cost = self.inverse_cost(may_plan);
        // The search may have taken the room since it was planned.
        if is_due(inverse_cost) && !self.inverse_fits() {
            inverse_cost = *self.sweeps.inverse_cost.insert(f64::INFINITY);
        }
        if is_due(inverse_cost) {
            self.invert()?;
        } else if may_sieve && inverse_cost > INVERSE_PREFERENCE * sieve_cost {
            self.sieve(rows)?;
        } else {
            self.warn_if_slow(crowd, inverse_cost);
            return Ok(false);
        }
        self.sweeps.spent = 0.0;
        Ok(true)
    }

    /// A plan may show that no inverse is within reach, so it waits for a multiple of its own cost,
    /// and for a larger one if a guess at the inverse's cost is high.
    fn is_planning_due(&mut self, is_due: impl Fn(f64) -> bool) -> bool {
        let [soonest, latest] = PLANNING_FACTORS.map(|own| own * Plan::cost_to_make(&self.solver));
        let guess = || Plan::guessed_cost(&self.solver).clamp(soonest, latest);
        is_due(soonest) && is_due(*self.sweeps.planning_due.get_or_insert_with(guess))
    }

    /// Infinite if an inverse is ruled out, or not yet planned.
    fn inverse_cost(&mut self, may_plan: bool) -> f64 {
        if self.engine != Engine::Sparse && may_plan && self.sweeps.inverse_cost.is_none() {
            let plan = self
                .sweeps
                .plan
                .get_or_insert_with(|| Plan::new(&self.solver));
            let tracking = TRACKING_COST * self.solver.network.edge_count() as f64;
            let cost = plan.cost(Powers::Both) + tracking;
            self.sweeps.inverse_cost = Some(if self.inverse_fits() {
                cost
            } else {
                f64::INFINITY
            });
        }
        self.sweeps.inverse_cost.unwrap_or(f64::INFINITY)
    }

    fn inverse_fits(&self) -> bool {
        let fits = |plan: &Plan| self.solver.context.fits(plan.bytes(Powers::Both));
        self.sweeps.plan.as_ref().is_some_and(fits)
    }

    /// Gives every edge in the running its terms from an inverse of the graph as it stands.
    pub(super) fn invert(&mut self) -> Result<()> {
        self.solver.catch_up();
        let plan = &mut self.sweeps.plan;
        let plan = plan.get_or_insert_with(|| Plan::new(&self.solver));
        let terms = dense::edge_terms(&self.solver, plan)?;
        self.field
            .tighten_all(&self.solver.network, |edge| terms[edge]);
        self.sweeps.inverses += 1;
        self.pace.keep_ties();
        Ok(())
    }

    pub(super) fn sieve(&mut self, rows: usize) -> Result<()> {
        if self.sweeps.sieves == 0 {
            self.solver.context.notice(format!(
                "a random sketch rules out the edges that gain far less; the chance that this \
                 changes a pick is below {RISK:e}"
            ));
        }
        self.solver.catch_up();
        let guesses = Guess::all(&self.solver.network);
        let rests = self.sketch(Deviation::Rest(&guesses), rows)?;
        let guessed = |edge: usize| guesses[edge].terms(rests[edge]);
        self.field.tighten_all(&self.solver.network, guessed);
        if self.has_loose_denominators(rows) {
            let denominators = self.sketch(Deviation::Denominator, rows)?;
            let weights = &self.solver.network.weights;
            self.field.tighten_all(&self.solver.network, |edge| {
                let Interval { low, high } = denominators[edge].squared();
                let r = Interval {
                    low: (1.0 - high - 4.0 * f64::EPSILON) / weights[edge],
                    high: (1.0 - low + 4.0 * f64::EPSILON) / weights[edge],
                };
                Terms { r, ..guessed(edge) }
            });
        }
        self.sweeps.passes += 1;
        Ok(())
    }

    fn sketch(&mut self, deviation: Deviation, rows: usize) -> Result<Vec<Interval>> {
        let sieve = Sieve {
            deviation,
            rows,
            earlier: self.sweeps.sieves,
        };
        self.sweeps.sieves += 1;
        match self.width() {
            Width::Light => sieve.run::<F32x16>(&self.solver),
            Width::Heavy | Width::Lone => sieve.run::<F64x8>(&self.solver),
        }
    }

    /// Whether most of the edges that single solves would not get through know 1 − w·r worse than a
    /// sketch of its own would.
    fn has_loose_denominators(&mut self, rows: usize) -> bool {
        let leaders = self.field.highest_few(&self.solver.network, 4 * rows, 0.0);
        let is_loose = |&&edge: &&usize| {
            let tracked = self.field.get(edge);
            let c = tracked.terms.update_factor(tracked.weight);
            c.high > c.low * (1.0 + 2.0 * resolution(rows))
        };
        2 * leaders.edges.iter().filter(is_loose).count() > leaders.edges.len()
    }

    fn warn_if_slow(&mut self, crowd: Crowd, inverse_cost: f64) {
        let seconds = wall_seconds(crowd.forecast.min(inverse_cost));
        let has_waited = wall_seconds(self.sweeps.spent) > SLOW_SECONDS / 4.0;
        if has_waited && seconds > SLOW_SECONDS.max(2.0 * self.sweeps.announced) {
            self.sweeps.announced = seconds;
            let edges = counted(crowd.count, "edge");
            let time = duration(seconds);
            self.solver.context.notice(format!(
                "the bounds do not yet separate {edges}: the next pass takes roughly {time}, and \
                 longer ones may follow; fast-greedy gives an approximate answer in a fixed time"
            ));
        }
    }
}

/// About the relative width of an interval from a sketch of this many rows.
fn resolution(rows: usize) -> f64 {
    30.0 / (rows as f64).sqrt()
}
