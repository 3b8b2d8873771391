//! Is one method better than another over many graphs? Mean ranks and Friedman's test follow Demšar
//! (2006, Section 3.2.2). Pairs are compared by Wilcoxon's test with Holm's correction, as Benavoli,
//! Corani and Mangili (2016) advise, so that a pair's p does not depend on the other methods.

mod friedman;
mod holm;
mod ranks;
mod samples;
mod verdict;
mod wilcoxon;
mod words;

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::results::Selection;
use super::statistics::{Spread, are_tied, relative_difference};
use crate::experiment::job::Method;
pub use friedman::Friedman;
use samples::{LeftOut, Samples};
pub use verdict::Verdict;
pub use words::show_p;

pub struct Ranking {
    /// By mean rank, the best first. Empty if no graph counts.
    pub standings: Vec<Standing>,
    /// The number of samples.
    pub graphs: usize,
    /// It takes three methods. Two are compared by Wilcoxon's test alone.
    pub friedman: Option<Friedman>,
    pub pairs: Vec<Pair>,
    /// Or the sentence that says why there is none.
    pub verdict: Result<Verdict, String>,
    ks: BTreeSet<usize>,
    left_out: Vec<LeftOut>,
}

pub struct Standing {
    pub method: Method,
    /// 1 is the best.
    pub mean_rank: f64,
    /// The graphs on which it is the best, alone or not.
    pub wins: usize,
    pub sole_wins: usize,
    /// The mean of its percentages of each graph's highest Δρ.
    pub share_of_best: f64,
}

pub struct Pair {
    /// Places in the standings, with `a` before `b`.
    pub a: usize,
    pub b: usize,
    /// The graphs on which each has the higher Δρ.
    pub a_wins: usize,
    pub b_wins: usize,
    /// The one that the signed ranks favour, which need not be the one with the better mean rank.
    pub leader: usize,
    /// Two-sided.
    pub p: f64,
    pub p_holm: f64,
}

impl Ranking {
    pub fn of(selection: &Selection) -> Self {
        let methods = selection.methods();
        let Samples {
            deltas,
            ks,
            left_out,
        } = Samples::of(&selection.subjects, &methods);
        Self {
            ks,
            left_out,
            ..Self::from_deltas(&methods, &deltas)
        }
    }

    /// `deltas` has a row for each graph, with each method's Δρ.
    fn from_deltas(methods: &[Method], deltas: &[Vec<f64>]) -> Self {
        let ranks = Vec::from_iter(deltas.iter().map(|row| ranks::from_highest(row)));
        let standing = |column| Some((column, standing(methods, column, deltas, &ranks)?));
        let mut ranked = Vec::from_iter((0..methods.len()).filter_map(standing));
        ranked.sort_by(|(_, a), (_, b)| a.mean_rank.total_cmp(&b.mean_rank));
        let (columns, standings): (Vec<usize>, Vec<Standing>) = ranked.into_iter().unzip();

        let friedman = Friedman::test(&ranks);
        let pairs = pairs(&columns, deltas);
        Self {
            standings,
            graphs: deltas.len(),
            verdict: Verdict::reach(methods.len(), deltas.len(), friedman, &pairs),
            friedman,
            pairs,
            ks: BTreeSet::new(),
            left_out: Vec::new(),
        }
    }

    /// In the order of the standings.
    pub fn methods(&self) -> Vec<Method> {
        Vec::from_iter(self.standings.iter().map(|standing| standing.method))
    }
}

fn standing(
    methods: &[Method],
    column: usize,
    deltas: &[Vec<f64>],
    ranks: &[Vec<f64>],
) -> Option<Standing> {
    let is_best = |row: &&Vec<f64>| row.iter().all(|&other| row[column] <= other);
    let share = |row: &Vec<f64>| {
        let best = row.iter().copied().fold(0.0, f64::max);
        100.0 * (1.0 + relative_difference(row[column], best))
    };
    Some(Standing {
        method: methods[column],
        mean_rank: Spread::of(ranks.iter().map(|row| row[column]))?.mean,
        wins: ranks.iter().filter(is_best).count(),
        sole_wins: ranks.iter().filter(|row| row[column] == 1.0).count(),
        share_of_best: Spread::of(deltas.iter().map(share))?.mean,
    })
}

/// `columns` says where in a row of `deltas` each place of the standings is.
fn pairs(columns: &[usize], deltas: &[Vec<f64>]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for a in 0..columns.len() {
        for b in a + 1..columns.len() {
            let difference = |row: &Vec<f64>| difference(row[columns[a]], row[columns[b]]);
            let differences = Vec::from_iter(deltas.iter().map(difference));
            let test = wilcoxon::test(&differences);
            pairs.push(Pair {
                a,
                b,
                a_wins: differences.iter().filter(|&&lead| lead > 0.0).count(),
                b_wins: differences.iter().filter(|&&lead| lead < 0.0).count(),
                leader: if test.side == Ordering::Less { b } else { a },
                p: test.p,
                p_holm: test.p,
            });
        }
    }
    let adjusted = holm::adjust(&Vec::from_iter(pairs.iter().map(|pair| pair.p)));
    for (pair, p_holm) in pairs.iter_mut().zip(adjusted) {
        pair.p_holm = p_holm;
    }
    pairs
}

/// Δρ grows with the graph, so plain differences would let the large graphs decide.
fn difference(a: f64, b: f64) -> f64 {
    if are_tied(a, b) {
        0.0
    } else {
        relative_difference(a, b)
    }
}

#[cfg(test)]
mod tests;
