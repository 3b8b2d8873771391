//! An edge with intervals of its own, and the proof that one of them wins.
//!
//! The contenders are the tracked edges that may tie with the best, given by their indices.

use crate::forest::interval::{Interval, Terms};
use crate::forest::tie::{TIED, winner};

/// An interval this narrow is a hundredth of the tie tolerance: more work would decide nothing.
const NARROW: f64 = 1e-11;

/// Waiting edges are let in once the tracked ones have had this much work, which sets a fair bar.
pub const ADMISSION_STAGE: Stage = Stage::Push(2);

/// The next way to tighten an edge, cheapest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Push(u8),
    LooseSolve,
    TightSolve,
    /// Solved to rounding on the graph as it stands.
    Settled,
}

#[derive(Clone, Copy)]
pub struct Tracked {
    pub edge: usize,
    pub terms: Terms,
    /// C/n.
    pub gain: Interval,
    pub stage: Stage,
    /// What the last push took.
    pub steps: u32,
}

impl Tracked {
    pub fn new(edge: usize, terms: Terms, weight: f64, stage: Stage) -> Self {
        Self {
            edge,
            terms,
            gain: terms.gain(weight),
            stage,
            steps: 0,
        }
    }

    pub fn set_terms(&mut self, terms: Terms, weight: f64) {
        self.terms = terms;
        self.gain = terms.gain(weight);
    }

    /// Adds what another bound on the same terms says.
    pub fn tighten(&mut self, terms: Terms, weight: f64) {
        self.set_terms(self.terms.intersect(terms), weight);
    }

    pub fn can_tighten(&self) -> bool {
        self.stage != Stage::Settled && !self.gain.is_narrower_than(NARROW)
    }
}

/// In one pass, a list that holds every contender, and may hold others.
pub fn first_contenders(tracked: &[Tracked]) -> Vec<usize> {
    let mut best = 0.0;
    let mut contenders = Vec::new();
    for (index, Tracked { gain, .. }) in tracked.iter().enumerate() {
        best = gain.low.max(best);
        if gain.high >= TIED * best {
            contenders.push(index);
        }
    }
    contenders
}

/// Keeps the contenders that may still tie with the best, and returns the gain that this takes.
pub fn narrow(tracked: &[Tracked], contenders: &mut Vec<usize>) -> f64 {
    let lows = contenders.iter().map(|&index| tracked[index].gain.low);
    let bar = TIED * lows.fold(0.0, f64::max);
    contenders.retain(|&index| tracked[index].gain.high >= bar);
    bar
}

/// The tie rule's winner, if the intervals prove it: the first of the contenders ties with
/// whatever any other may gain.
pub fn proven_winner(tracked: &[Tracked], contenders: &[usize]) -> Option<usize> {
    let indices = contenders.iter().copied();
    let first = indices.min_by_key(|&index| tracked[index].edge)?;
    let least = tracked[first].gain.low;
    let ties_with = |&other: &usize| other == first || least >= TIED * tracked[other].gain.high;
    contenders.iter().all(ties_with).then_some(first)
}

/// The winner when every contender is known to rounding, yet one sits on the very edge of the
/// tolerance.
pub fn winner_by_value(tracked: &[Tracked], mut contenders: Vec<usize>) -> Option<usize> {
    contenders.sort_unstable_by_key(|&index| tracked[index].edge);
    let values = contenders.iter().map(|&index| tracked[index].gain.middle());
    Some(contenders[winner(values)?])
}
