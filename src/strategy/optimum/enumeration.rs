//! Goes through the k-subsets of a [`GramPair`]'s edges depth first, the last two levels in closed
//! form. Edges go by their places in the pair, and values are Δρ/n.
//!
//! A branch is cut only when it could not tie with the best set so far even if each edge still to
//! come gained the most that any edge can.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use crate::forest::gram::GramPair;
use crate::forest::tie::TIED;
use crate::linalg::lanes::vectorised;
use crate::support::context::Context;
use crate::support::error::Result;

/// What is known before the search.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// Some set reaches this.
    pub floor: f64,
    /// No edge ever gains more.
    pub cap: f64,
}

/// The best set of k ≥ 2 edges, unless none reaches the floor.
pub fn best_subset(
    all: &GramPair,
    k: usize,
    bounds: Bounds,
    context: &Context,
) -> Result<Option<Vec<usize>>> {
    let record = Record::new(bounds.floor);
    let firsts = all.size() - k + 1;
    let task = context.task("searching subsets", firsts);
    let explore = |first: usize| {
        let branch = Branch::new(all.size(), bounds.cap, &record, context);
        let leaders = branch.explore(all, first, k);
        // This fails if the branch was cut short.
        task.advance(1)?;
        Ok(leaders)
    };
    let leaders: Vec<Vec<Leader>> = (0..firsts)
        .into_par_iter()
        .with_max_len(1)
        .map(explore)
        .collect::<Result<_>>()?;

    let bar = TIED * record.value();
    let mut in_order = leaders.into_iter().flatten();
    let winner = in_order.find(|leader| leader.value >= bar);
    Ok(winner.map(|leader| leader.set))
}

/// The highest value that any thread has reached. Positive floats order as their bits do.
struct Record(AtomicU64);

impl Record {
    fn new(value: f64) -> Self {
        Self(AtomicU64::new(value.to_bits()))
    }

    #[inline(always)]
    fn value(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    fn raise_to(&self, value: f64) {
        self.0.fetch_max(value.to_bits(), Relaxed);
    }
}

/// A set that beat all before it in its branch. The first set to tie with the best must be one.
struct Leader {
    value: f64,
    set: Vec<usize>,
}

/// The search among the sets with one first edge, in lexicographic order.
struct Branch<'a> {
    edge_count: usize,
    cap: f64,
    record: &'a Record,
    context: &'a Context,
    chosen: Vec<usize>,
    leaders: Vec<Leader>,
}

impl<'a> Branch<'a> {
    fn new(edge_count: usize, cap: f64, record: &'a Record, context: &'a Context) -> Self {
        Self {
            edge_count,
            cap,
            record,
            context,
            chosen: Vec::new(),
            leaders: Vec::new(),
        }
    }

    /// The leaders among the sets that begin with `first`; not all of them if it is cancelled.
    fn explore(mut self, all: &GramPair, first: usize, k: usize) -> Vec<Leader> {
        let mut levels: Vec<GramPair> = (2..k).map(|_| GramPair::default()).collect();
        self.descend(all, first..first + 1, 0.0, &mut levels);
        self.leaders
    }

    /// What a set must beat to lead.
    #[inline(always)]
    fn bar(&self) -> f64 {
        let leading = self.leaders.last().map_or(0.0, |leader| leader.value);
        leading.max(TIED * self.record.value())
    }

    /// Tries each of `next` as the next edge. There are two more edges to choose than `levels`.
    fn descend(
        &mut self,
        pair: &GramPair,
        next: Range<usize>,
        value: f64,
        levels: &mut [GramPair],
    ) {
        let to_come = levels.len() + 1;
        for index in next {
            let value = value + pair.gain(index);
            if value + to_come as f64 * self.cap < self.bar() {
                continue;
            }
            // A pair holds the last edges of the whole list.
            self.chosen.push(self.edge_count - pair.size() + index);
            match levels.split_first_mut() {
                None => self.try_last_edges(pair, index, value),
                Some(_) if self.context.is_cancelled() => {}
                Some((rest, deeper)) => {
                    vectorised(
                        #[inline(always)]
                        || pair.delete_into(index, rest),
                    );
                    self.descend(rest, 0..rest.size() + 1 - to_come, value, deeper);
                }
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
            // The diagonal entries that `delete_into` would give, whose ratio is the last gain.
            let (later_k, later_h) = pair.rows(index + step);
            let multiplier = k[step] * inverse;
            let numerator = later_h[0] + multiplier * (multiplier * h[0] - 2.0 * h[step]);
            let denominator = later_k[0] - multiplier * k[step];
            if numerator > needed * denominator {
                let last = self.edge_count - k.len() + step;
                self.offer(last, value + numerator / denominator);
                needed = self.bar() - value;
            }
        }
    }

    /// Keeps the chosen edges with `last` if their `value` leads.
    fn offer(&mut self, last: usize, value: f64) {
        if value > self.bar() {
            let mut set = self.chosen.clone();
            set.push(last);
            self.leaders.push(Leader { value, set });
            self.record.raise_to(value);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::generators::Generator;
    use crate::testing::generated;

    #[test]
    fn a_cancelled_branch_goes_no_deeper() {
        let graph = generated(Generator::Ring { nodes: 6 });
        let context = Context::default();
        let all =
            GramPair::of_edges(&graph, &Vec::from_iter(graph.edge_indices()), &context).unwrap();
        let explore = || Branch::new(6, 1.0, &Record::new(0.0), &context).explore(&all, 0, 3);
        assert!(!explore().is_empty());
        context.cancel();
        assert!(explore().is_empty());
    }
}
