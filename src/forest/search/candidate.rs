//! An edge with intervals of its own, and the proof that one of them wins.

use crate::forest::interval::{Interval, Terms};
use crate::forest::tie::{TIED, winner};

/// An interval this narrow is a hundredth of the tie tolerance: more work would decide nothing.
const NARROW: f64 = 1e-11;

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
pub struct Candidate {
    pub edge: usize,
    pub terms: Terms,
    /// C/n.
    pub gain: Interval,
    pub stage: Stage,
    /// What the last push took.
    pub steps: u32,
}

impl Candidate {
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
        (self.terms, self.gain) = (terms, terms.gain(weight));
    }

    pub fn can_tighten(&self) -> bool {
        self.stage != Stage::Settled && !self.gain.is_narrower_than(NARROW)
    }
}

/// The tie rule's winner among `contenders`, which are all the edges that may tie with the best,
/// if their intervals prove it: the first of them ties with whatever any other may gain.
pub fn proven_winner(candidates: &[Candidate], contenders: &[usize]) -> Option<usize> {
    let first = *contenders
        .iter()
        .min_by_key(|&&index| candidates[index].edge)?;
    let unbeaten = |&other: &usize| {
        other == first || candidates[first].gain.low >= TIED * candidates[other].gain.high
    };
    contenders.iter().all(unbeaten).then_some(first)
}

/// The winner when every contender is known to rounding, yet one sits on the very edge of the tolerance.
pub fn winner_by_value(candidates: &[Candidate], mut contenders: Vec<usize>) -> usize {
    contenders.sort_unstable_by_key(|&index| candidates[index].edge);
    contenders[winner(
        contenders
            .iter()
            .map(|&index| candidates[index].gain.middle()),
    )]
}
