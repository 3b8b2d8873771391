//! Optimum: the best of all k-subsets; among tied sets, the lexicographically first.
//!
//! Depth first over [`GramPair`]s, the last two levels in closed form. A branch is cut only when it
//! could not tie with the best set so far even if each edge still to come gained the most that any
//! edge can. Time O(C(m, k)) at worst, space O(km²) per thread.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Options, Picks, Strategy};
use crate::forest::delta::gains;
use crate::forest::gram::GramPair;
use crate::forest::interval::gain_cap;
use crate::forest::tie::TIED;
use crate::graph::Graph;
use crate::linalg::lanes::vectorised;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

const MAX_SUBSETS: f64 = 1e12;

/// Bounds give way by this much, far more than rounding can move a value.
const MARGIN: f64 = 1e-7;

/// C(m, k).
pub fn subsets(m: usize, k: usize) -> f64 {
    (0..k.min(m.saturating_sub(k)))
        .map(|taken| (m - taken) as f64 / (taken + 1) as f64)
        .product()
}

pub fn check(m: usize, k: usize) -> Result<()> {
    let count = subsets(m, k);
    if count > MAX_SUBSETS {
        let count = if count.is_finite() {
            format!("{count:.1e}")
        } else {
            "over 1e308".into()
        };
        refuse!(
            "optimum would have to consider {count} sets of {k} among {m} edges, and the limit is {MAX_SUBSETS:e}; lower k, or use greedy"
        );
    }
    Ok(())
}

pub fn select(graph: &Graph, options: &Options, picks: &mut Picks) -> Result<()> {
    let (m, k) = (graph.edge_count(), picks.k);
    let greedy = super::select(graph, Strategy::Greedy, k, options)?;
    let best = if k == 1 {
        greedy
    } else {
        let matrices = 1 + (k - 2) * rayon::current_num_threads();
        picks.context.ensure_fits(
            (16 * matrices as u64).saturating_mul((m as u64).pow(2)),
            "optimum",
            "lower k, or use greedy",
        )?;
        let floor =
            (1.0 - MARGIN) * gains(graph, &greedy)?.iter().sum::<f64>() / graph.node_count() as f64;
        search(
            &GramPair::of_edges(graph, &Vec::from_iter(0..m), &picks.context)?,
            k,
            floor,
            (1.0 + MARGIN) * gain_cap(graph.max_weight()),
            &picks.context,
        )
        .unwrap_or(greedy)
    };
    best.into_iter().try_for_each(|edge| picks.push(edge))
}

/// The best set, unless none reaches `floor`. Values are Δρ/n, and no edge ever gains more than `cap`.
fn search(all: &GramPair, k: usize, floor: f64, cap: f64, context: &Context) -> Option<Vec<usize>> {
    // Positive floats order as their bits do.
    let best = AtomicU64::new(floor.to_bits());
    let firsts = all.size() - k + 1;
    let task = context.task("searching subsets", firsts);
    let explore = |first: usize| {
        let mut branch = Branch {
            total: all.size(),
            cap,
            best: &best,
            chosen: Vec::new(),
            leaders: Vec::new(),
        };
        let mut levels: Vec<GramPair> = (2..k).map(|_| GramPair::default()).collect();
        branch.descend(all, first..first + 1, 0.0, &mut levels);
        let _ = task.advance(1);
        branch.leaders
    };
    let leaders: Vec<(f64, Vec<usize>)> = (0..firsts)
        .into_par_iter()
        .with_max_len(1)
        .flat_map_iter(explore)
        .collect();
    let bar = TIED * f64::from_bits(best.into_inner());
    leaders
        .into_iter()
        .find(|(value, _)| *value >= bar)
        .map(|(_, set)| set)
}

/// The search among the sets with one first edge, in lexicographic order.
struct Branch<'a> {
    total: usize,
    cap: f64,
    best: &'a AtomicU64,
    chosen: Vec<usize>,
    /// The sets that beat all before them here. The first set to tie with the best must be one.
    leaders: Vec<(f64, Vec<usize>)>,
}

impl Branch<'_> {
    #[inline(always)]
    fn bar(&self) -> f64 {
        let own = self.leaders.last().map_or(0.0, |leader| leader.0);
        own.max(TIED * f64::from_bits(self.best.load(Relaxed)))
    }

    /// Tries each of `next` as the next edge. There are two more edges to choose than `levels`.
    fn descend(
        &mut self,
        pair: &GramPair,
        next: std::ops::Range<usize>,
        value: f64,
        levels: &mut [GramPair],
    ) {
        let to_come = levels.len() + 1;
        for index in next {
            let value = value + pair.gain(index);
            if value + to_come as f64 * self.cap < self.bar() {
                continue;
            }
            self.chosen.push(self.total - pair.size() + index);
            match levels.split_first_mut() {
                Some((rest, deeper)) => {
                    vectorised(
                        #[inline(always)]
                        || pair.delete_into(index, rest),
                    );
                    self.descend(rest, 0..rest.size() + 1 - to_come, value, deeper);
                }
                None => self.try_last_edges(pair, index, value),
            }
            self.chosen.pop();
        }
    }

    /// Completes the set with each edge after the one at `index`, which has just been chosen.
    fn try_last_edges(&mut self, pair: &GramPair, index: usize, value: f64) {
        let (k, h) = pair.rows(index);
        let inverse = 1.0 / k[0];
        let mut needed = self.bar() - value;
        for step in 1..k.len() {
            let ((own_k, own_h), multiplier) = (pair.rows(index + step), k[step] * inverse);
            let numerator = own_h[0] + multiplier * (multiplier * h[0] - 2.0 * h[step]);
            let denominator = own_k[0] - multiplier * k[step];
            if numerator > needed * denominator {
                let reached = value + numerator / denominator;
                let last = self.total - k.len() + step;
                if reached > self.bar() {
                    self.leaders
                        .push((reached, self.chosen.iter().copied().chain([last]).collect()));
                    self.best.fetch_max(reached.to_bits(), Relaxed);
                }
                needed = self.bar() - value;
            }
        }
    }
}
