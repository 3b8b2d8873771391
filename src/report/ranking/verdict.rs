//! Which methods the tests tell apart.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Friedman, Pair};
use crate::support::text::counted;

/// The chance of calling any two methods different when they are not.
pub const LEVEL: f64 = 0.05;

pub struct Verdict {
    /// The pairs that differ, as places in the standings: the better one, and the worse.
    pub differences: BTreeSet<(usize, usize)>,
    /// The longest runs of two or more places in the standings within which no pair differs. These
    /// are the bars of a critical-difference diagram.
    pub groups: Vec<Range<usize>>,
}

impl Verdict {
    /// A pair differs if its corrected p is below the level, and Friedman's is too.
    pub(super) fn reach(
        methods: usize,
        graphs: usize,
        friedman: Option<Friedman>,
        pairs: &[Pair],
    ) -> Result<Self, String> {
        if methods < 2 {
            return Err("There is no verdict, as there is no second method to compare.".into());
        }
        let needed = fewest_graphs(methods);
        if graphs < needed {
            return Err(format!(
                "There is no verdict, as there are too few graphs: {methods} methods need at least \
                 {needed} for any difference to show at the level {LEVEL}, and this has {}.",
                counted(graphs, "graph")
            ));
        }
        let mut verdict = Self {
            differences: BTreeSet::new(),
            groups: Vec::new(),
        };
        if friedman.is_none_or(|friedman| friedman.p < LEVEL) {
            for pair in pairs.iter().filter(|pair| pair.p_holm < LEVEL) {
                let other = if pair.leader == pair.a {
                    pair.b
                } else {
                    pair.a
                };
                verdict.differences.insert((pair.leader, other));
            }
        }
        verdict.groups = verdict.groups_among(methods);
        Ok(verdict)
    }

    pub fn beats(&self, better: usize, worse: usize) -> bool {
        self.differences.contains(&(better, worse))
    }

    pub fn tells_apart(&self, a: usize, b: usize) -> bool {
        self.beats(a, b) || self.beats(b, a)
    }

    fn groups_among(&self, methods: usize) -> Vec<Range<usize>> {
        let mut groups: Vec<Range<usize>> = Vec::new();
        let mut end = 0;
        for start in 0..methods {
            while end < methods && !(start..end).any(|place| self.tells_apart(place, end)) {
                end += 1;
            }
            if end - start > 1 && groups.last().is_none_or(|last| last.end < end) {
                groups.push(start..end);
            }
        }
        groups
    }
}

/// A method that beats another on each of n graphs has p = 2/2ⁿ, and none can have less. Holm's
/// correction multiplies the smallest p by the number of pairs.
pub(super) fn fewest_graphs(methods: usize) -> usize {
    let pairs = methods * (methods - 1) / 2;
    (2.0 * pairs as f64 / LEVEL).log2().floor() as usize + 1
}
