//! When a stalled round is worth a sweep, and which kind.

use super::prices::{self, LANES_PER_SCREENED_ROW, wall_seconds};
use super::solves::Solves;
use super::steps::Outlook;
use crate::forest::search::cost::{BlockSolve, Remedy, ScreeningPlan, Stall};
use crate::linalg::selected::{Plan, Powers};

/// A forecast is trusted once this share of a sweep's cost has gone on single edges. Whatever the
/// forecast, the sweep is made after the second share.
const TRIAL_SHARE: f64 = 0.3;
const LAST_SHARE: f64 = 0.7;

/// A plan may show that no inverse is within reach, so it waits for a multiple of what it costs to
/// make: the first if the inverse looks cheap, and at most the second.
const SOONEST_PLAN: f64 = 4.0;
const LATEST_PLAN: f64 = 16.0;

/// The rows of the first screening. Each later one must be sharper, and has so many times more.
const FIRST_ROWS: usize = 384;
const ROW_GROWTH: usize = 3;

/// The relative width of an interval from a sketch is about this over the root of its rows.
const RESOLUTION: f64 = 30.0;

/// A screening needs gains that are wider than this share of its resolution, or it learns nothing.
const MIN_SPREAD_SHARE: f64 = 0.5;

/// It needs so many candidates for each row, or solving for each would be as quick.
const CANDIDATES_PER_ROW: usize = 2;

/// A forecast runs high while the bar is low, and the first screening brings a risk, so it is taken
/// to cost so many times more.
const FIRST_SCREENING_CAUTION: f64 = 2.0;

/// No risk is taken to save a smaller cost than this.
const MIN_SCREENED_WORK: f64 = 4e9;

/// An inverse leaves no risk, so it is preferred at up to this many times a screening's cost.
const INVERSE_PREFERENCE: f64 = 30.0;

/// For a screening's solves. It widens the intervals far less than the draws do.
const SCREENING_TOLERANCE: f64 = 2e-5;

/// The denominators get a sketch if so many leaders for each row, which single solves would not get
/// through, mostly know them so many times worse than it would.
const LEADERS_PER_ROW: usize = 4;
const LOOSE_RESOLUTIONS: f64 = 2.0;

/// The user hears of a forecast above the first time, having waited for the second, and again
/// whenever the forecast has grown by the factor.
const SLOW_SECONDS: f64 = 20.0;
const SILENT_SECONDS: f64 = 5.0;
const WARNING_GROWTH: f64 = 2.0;

#[derive(Default)]
pub struct SweepChoice {
    /// The cost of the stalled steps since the last sweep.
    spent: f64,
    screenings: u32,
    /// Known once an inverse is planned; infinite if it is not allowed or does not fit.
    inverse_cost: Option<f64>,
    /// The cost that a plan waits for, once that has been worked out.
    planning_cost: Option<f64>,
    /// The forecast that the user last heard of, in seconds.
    announced: f64,
}

impl SweepChoice {
    pub fn count_screening(&mut self) {
        self.screenings += 1;
    }

    pub fn choose(&mut self, stall: &Stall, outlook: Outlook, solves: &Solves) -> Remedy {
        self.spent += outlook.last_step_cost;
        let rows = FIRST_ROWS * ROW_GROWTH.pow(self.screenings);
        let screening_cost = LANES_PER_SCREENED_ROW * rows as f64 * solves.lane_cost();
        let caution = match self.screenings {
            0 => FIRST_SCREENING_CAUTION,
            _ => 1.0,
        };
        let screening_pays = self.is_due(caution * screening_cost, outlook)
            && self.spent + outlook.forecast > MIN_SCREENED_WORK
            && stall.candidates > CANDIDATES_PER_ROW * rows
            && outlook.spread > 1.0 + MIN_SPREAD_SHARE * resolution(rows);

        if self.inverse_cost.is_none() && (screening_pays || self.is_plan_due(stall, outlook)) {
            self.inverse_cost = Some(inverse_cost(stall));
        }
        // The search may have taken the room since the inverse was planned.
        if self.is_inverse_due(outlook) {
            self.inverse_cost = Some(inverse_cost(stall));
        }

        let inverse_cost = self.inverse_cost.unwrap_or(f64::INFINITY);
        let sweep = if self.is_inverse_due(outlook) {
            Remedy::Invert
        } else if screening_pays && inverse_cost > INVERSE_PREFERENCE * screening_cost {
            Remedy::Screen(screening(rows, solves))
        } else {
            return self.go_on(outlook.forecast.min(inverse_cost));
        };
        self.spent = 0.0;
        sweep
    }

    /// Whether work of this `cost` promises to be cheaper than going on.
    fn is_due(&self, cost: f64, outlook: Outlook) -> bool {
        self.spent > LAST_SHARE * cost
            || (self.spent > TRIAL_SHARE * cost && outlook.forecast > cost)
    }

    fn is_inverse_due(&self, outlook: Outlook) -> bool {
        self.inverse_cost
            .is_some_and(|cost| self.is_due(cost, outlook))
    }

    fn is_plan_due(&mut self, stall: &Stall, outlook: Outlook) -> bool {
        let making = Plan::cost_to_make(stall.solver);
        let soonest = SOONEST_PLAN * making;
        if !self.is_due(soonest, outlook) {
            return false;
        }
        let estimate = || Plan::estimated_cost(stall.solver).clamp(soonest, LATEST_PLAN * making);
        let cost = *self.planning_cost.get_or_insert_with(estimate);
        self.is_due(cost, outlook)
    }

    fn go_on(&mut self, forecast: f64) -> Remedy {
        let seconds = wall_seconds(forecast);
        let has_waited = wall_seconds(self.spent) > SILENT_SECONDS;
        if has_waited && seconds > SLOW_SECONDS.max(WARNING_GROWTH * self.announced) {
            self.announced = seconds;
            return Remedy::Warn { seconds };
        }
        Remedy::GoOn
    }
}

/// Infinite if an inverse is not allowed, or does not fit now.
fn inverse_cost(stall: &Stall) -> f64 {
    match stall.inverse_plan() {
        Some(plan) if stall.solver.context.fits(plan.bytes(Powers::Both)) => {
            prices::inverse(plan, stall.solver.network.edge_count())
        }
        _ => f64::INFINITY,
    }
}

fn screening(rows: usize, solves: &Solves) -> ScreeningPlan {
    ScreeningPlan {
        rows,
        solve: BlockSolve {
            shape: solves.shape(),
            tolerance: SCREENING_TOLERANCE,
        },
        sampled_leaders: LEADERS_PER_ROW * rows,
        loose_ratio: 1.0 + LOOSE_RESOLUTIONS * resolution(rows),
    }
}

fn resolution(rows: usize) -> f64 {
    RESOLUTION / (rows as f64).sqrt()
}
