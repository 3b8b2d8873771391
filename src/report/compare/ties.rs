//! Which of Greedy's and TopFEGC's values two numberings of one graph may change.
//!
//! Edges that tie are taken in the order of their labels. One that is passed over keeps its gain or
//! gains more, so no later gain is lower until all of them are gone; and then both runs have
//! deleted the same edges. Only a tie that shows, as the same gain at two steps, explains anything.

use std::ops::Range;

use crate::experiment::record::running_sums;
use crate::report::statistics::lower;

/// Two numbers within this share of each other are one: the width of a tie, and the solver's error.
const SAME: f64 = 1e-8;

/// What a difference at one k can be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Explanation {
    None,
    /// Tied edges went in another order, and Δρ agrees again at a larger k.
    Reordered,
    /// The runs end among tied edges, so nothing shows whether they would agree again.
    CutShort,
}

/// One strategy's runs in both folders, as far as both go. Steps count from 0.
pub struct Runs {
    old: Run,
    new: Run,
}

struct Run {
    gains: Vec<f64>,
    deltas: Vec<f64>,
}

fn is_same(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() <= SAME
}

impl Run {
    fn new(gains: &[f64]) -> Self {
        Self {
            gains: gains.into(),
            deltas: running_sums(gains).collect(),
        }
    }

    /// The first step from `start` on whose gain is below `level`, or the number of steps.
    fn first_below(&self, level: f64, start: usize) -> usize {
        let reaches = |gain: &&f64| **gain >= level * (1.0 - SAME);
        start + self.gains[start..].iter().take_while(reaches).count()
    }
}

impl Runs {
    pub fn new(old: &[f64], new: &[f64]) -> Self {
        let steps = old.len().min(new.len());
        Self {
            old: Run::new(&old[..steps]),
            new: Run::new(&new[..steps]),
        }
    }

    /// Whether the gains add up to these values of Δρ.
    pub fn add_up_to(&self, k: usize, old: f64, new: f64) -> bool {
        (1..=self.steps()).contains(&k)
            && is_same(self.old.deltas[k - 1], old)
            && is_same(self.new.deltas[k - 1], new)
    }

    /// Greedy takes the best gain, so the runs still agree at the first step of the tie.
    pub fn explain_greedy(&self, k: usize) -> Explanation {
        let step = k - 1;
        let starts = (0..step).filter(|&start| self.agree_at(start));
        for stretch in starts.filter_map(|start| self.stretch(start)) {
            if stretch.end > step && self.agree_at(stretch.end - 1) && self.shows_tie(&stretch) {
                return Explanation::Reordered;
            }
            if self.is_cut_short(&stretch, step) {
                return Explanation::CutShort;
            }
        }
        Explanation::None
    }

    /// TopFEGC's ties are among the gains in the untouched graph, which earlier deletions may hide.
    /// So Δρ agreeing again is proof enough, and the runs may differ at the first step of the tie.
    pub fn explain_top_fegc(&self, k: usize) -> Explanation {
        let step = k - 1;
        let mut stretches = (0..=step).filter_map(|start| self.stretch(start));
        if step == 0 {
            Explanation::None
        } else if (step..self.steps()).any(|later| self.agree_at(later)) {
            Explanation::Reordered
        } else if stretches.any(|stretch| self.is_cut_short(&stretch, step)) {
            Explanation::CutShort
        } else {
            Explanation::None
        }
    }

    fn steps(&self) -> usize {
        self.old.gains.len()
    }

    fn agree_at(&self, step: usize) -> bool {
        is_same(self.old.deltas[step], self.new.deltas[step])
    }

    fn level(&self, step: usize) -> f64 {
        lower(self.old.gains[step], self.new.gains[step])
    }

    /// The steps that a tie at `start` would last, if they are the same in both runs.
    fn stretch(&self, start: usize) -> Option<Range<usize>> {
        let level = self.level(start);
        let end = self.old.first_below(level, start);
        (end == self.new.first_below(level, start)).then_some(start..end)
    }

    fn shows_tie(&self, stretch: &Range<usize>) -> bool {
        self.recurs(self.level(stretch.start), stretch.start, stretch)
    }

    /// Whether either run has a step's gain at another step of the stretch.
    fn recurs(&self, gain: f64, step: usize, stretch: &Range<usize>) -> bool {
        let mut others = stretch.clone().filter(|&other| other != step);
        others.any(|at| is_same(self.old.gains[at], gain) || is_same(self.new.gains[at], gain))
    }

    /// Whether a difference at `step` lies in a tie that outlasts the runs. Nothing later confirms
    /// that, so one odd gain is not enough: it must recur, or another must differ too.
    fn is_cut_short(&self, stretch: &Range<usize>, step: usize) -> bool {
        if stretch.end < self.steps() {
            return false;
        }
        let last_agreement = (0..step).rfind(|&earlier| self.agree_at(earlier));
        let since = last_agreement.map_or(0, |earlier| earlier + 1);
        let differs = |&at: &usize| !is_same(self.old.gains[at], self.new.gains[at]);
        let mut differing = (since..self.steps()).filter(differs);
        let Some(first) = differing.next().filter(|first| stretch.contains(first)) else {
            return false;
        };
        let another_differs = differing.next().is_some();
        self.recurs(self.new.gains[first], first, stretch)
            || (another_differs && self.shows_tie(stretch))
    }
}

#[cfg(test)]
mod tests {
    use super::Explanation::{CutShort, None, Reordered};
    use super::*;

    /// Two edges tie at 5; one lays bare an edge of 8, and the other one of 7.
    const ONE_WAY: [f64; 6] = [9.0, 5.0, 8.0, 5.0, 7.0, 4.0];
    const OTHER_WAY: [f64; 6] = [9.0, 5.0, 7.0, 5.0, 8.0, 4.0];

    #[test]
    fn greedy_may_differ_within_a_tie_that_shows() {
        let runs = Runs::new(&ONE_WAY, &OTHER_WAY);
        assert_eq!(runs.explain_greedy(3), Reordered);
        assert_eq!(runs.explain_greedy(4), Reordered);
        let cut = Runs::new(&[9.0, 5.0, 8.0, 7.5, 5.0], &[9.0, 5.0, 7.0, 6.5, 5.0]);
        assert_eq!(cut.explain_greedy(3), CutShort);
        let unseen = Runs::new(&ONE_WAY[..3], &OTHER_WAY);
        assert_eq!(unseen.explain_greedy(3), None);
    }

    #[test]
    fn no_tie_explains_a_changed_gain_before_it_within_it_or_after_it() {
        for step in 0..OTHER_WAY.len() {
            for factor in [0.999, 1.001] {
                let mut changed = OTHER_WAY;
                changed[step] *= factor;
                let runs = Runs::new(&ONE_WAY, &changed);
                assert_eq!(runs.explain_greedy(step + 1), None);
                assert_eq!(runs.explain_top_fegc(step + 1), None);
            }
        }
    }

    #[test]
    fn one_odd_gain_is_a_change_even_where_every_step_ties() {
        let runs = Runs::new(&[5.0; 4], &[5.0, 5.0, 5.1, 5.0]);
        assert_eq!(runs.explain_greedy(4), None);
        assert_eq!(runs.explain_top_fegc(4), None);
    }

    #[test]
    fn greedy_may_not_swap_untied_edges_nor_pass_over_a_tied_one_for_a_worse() {
        let swapped = Runs::new(&[9.0, 8.0, 7.0, 6.0], &[9.0, 7.0, 8.0, 6.0]);
        assert_eq!(swapped.explain_greedy(2), None);
        let worse = Runs::new(&[5.0, 5.0, 5.0], &[5.0, 5.0, 4.9]);
        assert_eq!(worse.explain_greedy(3), None);
    }

    #[test]
    fn top_fegc_may_differ_where_it_agrees_again_or_ends_in_a_tie() {
        let hidden = Runs::new(&[9.0, 6.0, 8.0], &[9.0, 7.5, 6.5]);
        assert_eq!(hidden.explain_top_fegc(2), Reordered);
        let cut = Runs::new(&[9.0, 7.0, 5.0], &[9.0, 5.0, 5.0]);
        assert_eq!(cut.explain_top_fegc(2), CutShort);
        let shifted = Runs::new(&[9.0, 3.0, 5.0, 7.0], &[9.0, 5.0, 7.0, 8.0]);
        assert_eq!(shifted.explain_top_fegc(4), CutShort);
        let first = Runs::new(&[9.0, 6.0], &[6.0, 9.0]);
        assert_eq!(first.explain_top_fegc(1), None);
    }
}
