//! How closely deletions are followed. Following loosely is cheap, but widens intervals that must
//! then be tightened again, so the two costs are kept in balance.

use crate::forest::interval::largest_update_factor;
use crate::forest::search::cost::DriftAllowance;
use crate::forest::search::tracked::Tracked;

/// The drift that a round aims at, relative to the winner's gain: at the start, and its limits.
/// The finest is so far below rounding that proven ties stay proven.
const FIRST: f64 = 1e-7;
const LOOSEST: f64 = 1e-6;
const FINEST: f64 = 1e-22;

/// Below this, solves in single precision are too rough.
const FINE: f64 = 1e-13;

/// One cost must lead the other by this many rounds' worth before the aim changes by the factor.
const PATIENCE: f64 = 8.0;
const CHANGE: f64 = 6.0;

/// A deletion has undone an edge's tightening once its gain is so many times wider than it has been.
const UNDONE_FACTOR: f64 = 8.0;

/// Residuals of size t add a drift of about c·c′·t² over the square of this.
const RESIDUAL_SHARE: f64 = 0.2;

/// Residuals of some size can move a drop by twice that, so a smaller drop says nothing.
const DROP_PER_RESIDUAL: f64 = 2.0;

/// Shifting every edge is dear, so a drift of so many times the aim is accepted instead.
const TOLERATED: f64 = 100.0;

pub struct DriftControl {
    relative_aim: f64,
    /// No edge has a larger c = w/(1 − w·r).
    pub largest_factor: f64,
    /// The cost of tightening again, less that of following.
    excess: f64,
}

impl DriftControl {
    pub fn new(max_weight: f64) -> Self {
        Self {
            relative_aim: FIRST,
            largest_factor: largest_update_factor(max_weight),
            excess: 0.0,
        }
    }

    fn aim(&self, deleted: &Tracked) -> f64 {
        self.relative_aim * deleted.gain.high
    }

    /// Residuals of this size add about the drift that is aimed at, if the `deleted` edge has this
    /// `factor` as its c.
    pub fn residual(&self, deleted: &Tracked, factor: f64) -> f64 {
        RESIDUAL_SHARE * (self.aim(deleted) / (factor * self.largest_factor)).sqrt()
    }

    pub fn allowance(&self, deleted: &Tracked, factor: f64) -> DriftAllowance {
        DriftAllowance {
            negligible_drop: DROP_PER_RESIDUAL * self.residual(deleted, factor),
            max_drift: TOLERATED * self.aim(deleted),
        }
    }

    pub fn is_fine(&self) -> bool {
        self.relative_aim < FINE
    }

    /// Every interval has just become narrow enough to prove a tie, at a price.
    pub fn keep_ties(&mut self) {
        self.relative_aim = FINEST;
        self.excess = 0.0;
    }

    /// Counts the share of this `cost` that goes on `edges` whose tightening deletions have undone.
    pub fn count_tightening(&mut self, edges: &[&Tracked], cost: f64) {
        let is_undone =
            |edge: &&&Tracked| edge.gain.width() > UNDONE_FACTOR * f64::from(edge.least_width);
        let share = edges.iter().filter(is_undone).count() as f64 / edges.len() as f64;
        self.excess += share * cost;
    }

    /// Ends a round in which following the deletion had this `cost`.
    pub fn count_following(&mut self, cost: f64) {
        self.excess -= cost;
        let rounds = self.excess / cost.max(1.0);
        if rounds.abs() < PATIENCE {
            return;
        }
        let factor = if rounds > 0.0 { 1.0 / CHANGE } else { CHANGE };
        self.relative_aim = (factor * self.relative_aim).clamp(FINEST, LOOSEST);
        self.excess = 0.0;
    }
}
