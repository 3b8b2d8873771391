//! How deleting one edge moves the terms of all the others (line 8 of Algorithm 1, edge by edge).

use super::cost::DriftAllowance;
use super::solution::{Size, Solution};
use super::tracked::Tracked;
use crate::forest::global::R_SLACK;
use crate::forest::interval::{Interval, Terms};

/// The bound on a deletion's drift holds up to this size.
const MAX_DRIFT: f64 = 1e-3;

pub struct Shift<'a> {
    /// For the edge that goes.
    solution: &'a Solution,
    /// Its update factor and its ‖x‖².
    c: Interval,
    a: Interval,
    /// The residuals behind the errors of x and of y.
    x_error: Size,
    y_error: Size,
    /// An edge across which x and y drop by no more is left to the drift.
    negligible_drop: f64,
    /// The most that such an edge's gain moves; 0 if none is left to it.
    pub drift: f64,
}

impl<'a> Shift<'a> {
    /// No edge has a larger c than `largest_factor`. The `allowance` is for the deleted edge's c.
    pub fn new(
        deleted: &Tracked,
        solution: &'a Solution,
        largest_factor: f64,
        allowance: impl FnOnce(f64) -> DriftAllowance,
    ) -> Self {
        let x_error = solution.errors.p;
        let y_error = solution.errors.p + solution.errors.q;
        let [r, a] = solution.drops(deleted.ends);
        let a_high = deleted.terms.a.high;
        let terms = deleted.terms.intersect(Terms {
            a: measured(a, y_error.drop_error(a_high)),
            r: measured(r, x_error.drop_error(a_high)),
        });
        let c = terms.update_factor(deleted.weight);
        let allowance = allowance(c.high);
        let mut shift = Self {
            solution,
            c,
            a: terms.a,
            x_error,
            y_error,
            negligible_drop: allowance.negligible_drop.max(0.0),
            drift: 0.0,
        };
        let drift = shift.drift_of_untouched(largest_factor);
        if drift <= allowance.max_drift.min(MAX_DRIFT) {
            shift.drift = drift;
        } else {
            shift.negligible_drop = -1.0;
        }
        shift
    }

    /// With ξ = dx·√(c·c′) and η = dy·√(c·c′), an edge's gain g′ becomes
    /// (g′ + 2ξη + ξ²g)/(1 − ξ²), and no gain exceeds 1. So neither does c′a′, which bounds the
    /// part that a residual's length has in ξ and η.
    fn drift_of_untouched(&self, largest_factor: f64) -> f64 {
        let root = largest_factor.sqrt();
        let scaled = |error: Size| {
            let from_error = (2.0 * root * error.largest).min(error.length);
            self.c.high.sqrt() * (root * self.negligible_drop + from_error)
        };
        let xi = scaled(self.x_error);
        let eta = scaled(self.y_error);
        // The margin covers 1/(1 − ξ²) and rounding, up to `MAX_DRIFT`.
        2.01 * xi * (eta + xi)
    }

    /// The nodes beyond which no edge moves noticeably, if there are such.
    pub fn support(&self) -> Option<&'a [u32]> {
        let support = self.solution.support.as_deref();
        support.filter(|_| self.drift > 0.0)
    }

    #[inline(always)]
    pub fn moves(&self, ends: [u32; 2]) -> bool {
        let [dx, dy] = self.solution.drops(ends);
        dx.abs() > self.negligible_drop || dy.abs() > self.negligible_drop
    }

    /// r += c·dx² and a += 2c·dx·dy + c²·‖x‖²·dx². The total drift goes from `before` to `after`,
    /// none of which is this edge's.
    pub fn apply(&self, tracked: &mut Tracked, before: f64, after: f64) {
        let Terms { a, r } = tracked.terms_at(before);
        let [x_drop, y_drop] = self.solution.drops(tracked.ends);
        let dx = measured(x_drop, self.x_error.drop_error(a.high));
        let twice_dy = measured(2.0 * y_drop, 2.0 * self.y_error.drop_error(a.high));
        let rise = self.c * dx.squared();
        tracked.set_terms(Terms {
            a: a + self.c * (dx * twice_dy + self.a * rise),
            r: r + rise,
        });
        tracked.stamp = after;
    }
}

/// A drop, with an allowance for its rounding besides its `error`.
#[inline(always)]
fn measured(drop: f64, error: f64) -> Interval {
    Interval::around(drop, error + R_SLACK * drop.abs())
}
