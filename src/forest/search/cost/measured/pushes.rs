//! How far a push goes, and when an edge is left to global solves.

use crate::forest::search::cost::{Effort, PushPlan};
use crate::forest::search::tracked::{Stage, Tracked};
use crate::linalg::solver::LIGHT_WEIGHT;

/// The threshold at the first level, which rules most edges out in a few steps, and the factor from
/// each level to the next.
const FIRST_THRESHOLD: f64 = 0.012;
const THRESHOLD_RATIO: f64 = 0.25;

/// The last level's threshold is 3e-9, and its square is below rounding.
const LAST_LEVEL: u8 = 11;

/// A push leaves a gain with a width of at least some such multiple of c·threshold².
const WIDTH_FACTOR: f64 = 10.0;

/// The next level is taken to need up to this many times the steps of the last.
const STEP_GROWTH: usize = 8;

/// Across a heavy edge residuals hardly fade, so its push is given up this many times sooner.
const HEAVY_FACTOR: usize = 32;

/// A finished push leaves so many thresholds only on a node whose degree is the square of this.
/// The nodes below that are too many to bound one by one.
const HUB_FACTOR: f64 = 3.0;

pub fn effort(threshold: f64, max_steps: usize) -> Effort {
    Effort {
        threshold,
        max_steps,
        hub_residual: HUB_FACTOR * threshold,
    }
}

/// A push at the first of the edge's remaining levels that could narrow its gain.
pub fn plan(edge: &Tracked, mut max_steps: usize) -> PushPlan {
    if edge.weight > LIGHT_WEIGHT {
        max_steps /= HEAVY_FACTOR;
    }
    let next = match edge.stage {
        Stage::Push(level) => level.min(LAST_LEVEL),
        _ => LAST_LEVEL,
    };
    let c = edge.terms.update_factor(edge.weight).low;
    let narrows = |&level: &u8| WIDTH_FACTOR * c * threshold(level).powi(2) <= edge.gain.width();
    let level = (next..LAST_LEVEL).find(narrows).unwrap_or(LAST_LEVEL);
    PushPlan {
        effort: effort(threshold(level), max_steps),
        skipped_levels: level - next,
        repeat_below: match level {
            LAST_LEVEL => 0,
            _ => max_steps.div_ceil(STEP_GROWTH),
        },
    }
}

fn threshold(level: u8) -> f64 {
    FIRST_THRESHOLD * THRESHOLD_RATIO.powi(level.into())
}
