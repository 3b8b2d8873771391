//! An edge that has intervals for its terms and its gain.

use crate::forest::interval::{Interval, Terms, ceiling_at};
use crate::graph::EdgeIndex;

/// An interval this narrow is a hundredth of the tie tolerance: more work would decide nothing.
const NARROW: f64 = 1e-11;

/// The next way to tighten an edge, cheapest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// A push at this level. Each level has a finer threshold.
    Push(u8),
    /// One rough global solve.
    RoughSolve,
    /// Global solves for x and y, which go into the cache.
    CachedSolve,
    TightSolve,
    /// Solved to rounding.
    Settled,
}

impl Stage {
    /// The next level after a push that has `skipped` some, or global solves if none is left.
    pub fn after_push(self, skipped: u8) -> Self {
        let Self::Push(level) = self else {
            return self;
        };
        let next = level.saturating_add(skipped).checked_add(1);
        next.map_or(Self::RoughSolve, Self::Push)
    }
}

#[derive(Clone, Copy)]
pub struct Tracked {
    pub edge: EdgeIndex,
    pub ends: [u32; 2],
    /// An upper bound on C/n from the ends' neighbours.
    pub ceiling: f64,
    /// No less than the weight of its ends' other edges.
    pub others: f32,
    pub weight: f64,
    pub terms: Terms,
    /// C/n.
    pub gain: Interval,
    /// C/n as a solve to rounding last gave it, in the graph of that time.
    pub settled_value: f64,
    /// The running total of drift that the intervals include.
    pub stamp: f64,
    pub stage: Stage,
    /// Whether it has been solved for as a likely winner, so that a drift would undo much.
    pub is_likely_winner: bool,
    /// If deletions make the gain wider than this, its stages start again.
    pub restart_width: f32,
    /// The least width that tightening has given the gain.
    pub least_width: f32,
}

impl Tracked {
    /// Takes new terms for a changed graph.
    pub fn set_terms(&mut self, terms: Terms) {
        self.terms = terms;
        self.gain = self.gain_from_terms();
        self.stage = self.stage.min(Stage::TightSolve);
        if self.gain.width() > f64::from(self.restart_width) {
            self.stage = Stage::Push(0);
        }
    }

    fn gain_from_terms(&self) -> Interval {
        let mut gain = self.terms.gain(self.weight);
        gain.high = gain.high.min(self.ceiling);
        // Across a heavy bridge a and r must both be known to many digits, and r alone to few.
        let slack = 1.0 - self.weight * self.terms.r.high - 4.0 * f64::EPSILON;
        if self.weight > 1.0 && slack > 0.0 {
            let r_without = (self.terms.r.high / slack).min(2.0);
            gain.high = gain
                .high
                .min(ceiling_at(self.weight, r_without, self.others.into()));
        }
        gain.low = gain.low.min(gain.high);
        gain
    }

    /// Adds what another bound on the same terms says.
    pub fn tighten(&mut self, terms: Terms, next: Stage, restart_factor: f32) {
        if next == Stage::Settled && self.stage != Stage::Settled {
            self.settled_value = terms.value(self.weight);
        }
        self.terms = self.terms.intersect(terms);
        self.gain = self.gain.intersect(self.gain_from_terms());
        let width = self.gain.width() as f32;
        self.restart_width = restart_factor * width;
        self.least_width = self.least_width.min(width);
        self.is_likely_winner |= next >= Stage::TightSolve;
        self.stage = next;
    }

    /// The terms once the total `drift` is this. Each unit of it moves a and r by at most 1/w − r.
    #[inline]
    pub fn terms_at(&self, drift: f64) -> Terms {
        if self.stamp == drift {
            return self.terms;
        }
        let slack = (1.0 + 4.0 * f64::EPSILON) / self.weight - self.terms.r.low;
        let most = (drift - self.stamp).next_up() * slack;
        let rise = Interval {
            low: 0.0,
            high: most,
        };
        Terms {
            a: self.terms.a + Interval::around(0.0, most),
            r: self.terms.r + rise,
        }
    }

    /// Widens the intervals by the deletions since the stamp, none of which it has noticed.
    pub fn catch_up(&mut self, drift: f64) {
        if self.stamp == drift {
            return;
        }
        let gain = self.gain + Interval::around(0.0, (drift - self.stamp).next_up());
        self.set_terms(self.terms_at(drift));
        self.gain = self.gain.intersect(gain);
        self.stamp = drift;
    }

    /// The best estimate of C/n, for an edge that nothing can tighten.
    pub fn value(&self) -> f64 {
        match self.stage {
            Stage::Settled => self.settled_value,
            _ => self.gain.middle(),
        }
    }

    /// Whether its midpoint could still get better, for a decision on the edge of the tolerance.
    pub fn can_improve_value(&self) -> bool {
        let is_at_rounding =
            self.stage >= Stage::RoughSolve && self.gain.is_narrower_than(NARROW / 2.0);
        self.stage != Stage::Settled && !is_at_rounding
    }

    pub fn can_tighten(&self) -> bool {
        self.stage != Stage::Settled && !self.gain.is_narrower_than(NARROW)
    }
}
