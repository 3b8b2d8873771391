//! How closely deletions are followed. Following loosely is cheap, but widens intervals that must
//! then be tightened again, so the two costs are kept in balance.

use super::shift::Aim;

/// The drift of a round, relative to the winner's gain: at the start, and its limits.
const FIRST: f64 = 1e-7;
const LOOSEST: f64 = 1e-6;
const FINEST: f64 = 1e-22;

/// Below this, solves in single precision are too rough.
const FINE: f64 = 1e-13;

/// One cost must lead the other by this many rounds' worth before the drift changes by a step.
const PATIENCE: f64 = 8.0;
const STEP: f64 = 6.0;

pub struct Pace {
    relative_drift: f64,
    /// No edge has a larger c = w/(1 − w·r).
    largest_factor: f64,
    /// Rough nanoseconds spent on tightening again, less those on following.
    excess: f64,
}

impl Pace {
    pub fn new(heaviest: f64) -> Self {
        Self {
            relative_drift: FIRST,
            largest_factor: heaviest * (1.0 + 2.0 * heaviest),
            excess: 0.0,
        }
    }

    pub fn aim(&self, winning_gain: f64) -> Aim {
        Aim {
            drift: self.relative_drift * winning_gain,
            largest_factor: self.largest_factor,
        }
    }

    pub fn is_fine(&self) -> bool {
        self.relative_drift < FINE
    }

    #[cfg(test)]
    pub fn set(&mut self, relative_drift: f64) {
        self.relative_drift = relative_drift;
    }

    /// Every interval has just become narrow enough to prove a tie, at a price.
    pub fn keep_ties(&mut self) {
        self.relative_drift = FINEST;
        self.excess = 0.0;
    }

    pub fn count_rework(&mut self, nanoseconds: f64) {
        self.excess += nanoseconds;
    }

    /// Ends a round in which following the deletion took this long.
    pub fn count_following(&mut self, nanoseconds: f64) {
        self.excess -= nanoseconds;
        let rounds = self.excess / nanoseconds.max(1.0);
        if rounds.abs() < PATIENCE {
            return;
        }
        let factor = if rounds > 0.0 { 1.0 / STEP } else { STEP };
        self.relative_drift = (factor * self.relative_drift).clamp(FINEST, LOOSEST);
        self.excess = 0.0;
    }
}
