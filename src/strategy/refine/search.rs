//! Descends to a set that no move improves, kicks that at random, and descends again.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::state::State;
use crate::forest::tie::TIED;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

/// Entries of the matrices that the search may go through.
const WORK: usize = 1_500_000_000;

/// The search ends after so many kicks in vain, and so many more for each open edge.
const PATIENCE: [usize; 2] = [10, 6];

/// A group is not tried if its edges gain less than this share of the cheapest deleted one.
const HOPELESS: f64 = 0.95;

/// The most edges that a kick takes back at random.
const MAX_KICKED: usize = 6;

/// The best state found from `start`, with as many edges deleted.
pub fn improve(
    start: State,
    groups: Vec<Vec<usize>>,
    seed: u64,
    context: &Context,
) -> Result<State> {
    let patience = PATIENCE[0] + PATIENCE[1] * start.deleted().count();
    let mut search = LocalSearch {
        groups,
        random: stream(Purpose::Refine, seed, 0, 0),
        work: 0,
        context,
    };
    search.run(start, patience)
}

/// Edges go by their places in the pool.
struct LocalSearch<'a> {
    /// Each is all the edges at some nodes.
    groups: Vec<Vec<usize>>,
    random: ChaCha8Rng,
    work: usize,
    context: &'a Context,
}

impl LocalSearch<'_> {
    fn run(&mut self, mut best: State, patience: usize) -> Result<State> {
        self.descend(&mut best)?;
        let mut failures = 0;
        while failures < patience && self.work < WORK {
            let mut state = best.clone();
            self.kick(&mut state);
            self.descend(&mut state)?;
            failures += 1;
            if TIED * state.value > best.value {
                best = state;
                failures = 0;
            }
        }
        Ok(best)
    }

    fn toggle(&mut self, state: &mut State, edge: usize) {
        self.work += state.toggle_cost();
        state.toggle(edge);
    }

    fn descend(&mut self, state: &mut State) -> Result<()> {
        while self.work < WORK {
            self.context.check()?;
            let least = (1.0 - TIED) * state.value;
            self.work += 8 * state.size() * state.deleted().count();
            let swap = state.best_swap(least).map(Vec::from);
            let Some(edges) = swap.or_else(|| self.best_isolation(state, least)) else {
                break;
            };
            edges.into_iter().for_each(|edge| self.toggle(state, edge));
        }
        Ok(())
    }

    /// The edges to toggle for the group that gains most, if that is over `least`.
    fn best_isolation(&mut self, state: &State, mut least: f64) -> Option<Vec<usize>> {
        let cheapest = state.best_of(state.deleted())?;
        let price = -HOPELESS * state.change(cheapest);
        let mut best = None;
        for group in 0..self.groups.len() {
            if self.gain_per_edge(state, group) > price
                && let Some((gain, edges)) = self.isolation(state, group)
                && gain > least
            {
                least = gain;
                best = Some(edges);
            }
        }
        best
    }

    /// What deleting the rest of a group would add, for each of those edges.
    fn gain_per_edge(&mut self, state: &State, group: usize) -> f64 {
        let rest = self.rest_of(state, group);
        let mut trial = state.restricted(&rest);
        self.work += 200 + rest.len() * trial.toggle_cost();
        (0..rest.len()).for_each(|edge| trial.toggle(edge));
        (trial.value - state.value) / rest.len().max(1) as f64
    }

    fn rest_of(&self, state: &State, group: usize) -> Vec<usize> {
        let edges = self.groups[group].iter().copied();
        edges.filter(|&edge| !state.is_deleted(edge)).collect()
    }

    /// Deletes the rest of a group, and takes back as many of the cheapest others. Returns the gain
    /// and the edges to toggle.
    fn isolation(&mut self, state: &State, group: usize) -> Option<(f64, Vec<usize>)> {
        let mut toggled = self.rest_of(state, group);
        let group = &self.groups[group];
        let added = toggled.len();
        let mut edges = toggled.clone();
        edges.extend(state.deleted().filter(|edge| !group.contains(edge)));
        if added == 0 || edges.len() < 2 * added {
            return None;
        }
        let mut trial = state.restricted(&edges);
        self.work += (2 + 2 * added) * trial.toggle_cost();
        (0..added).for_each(|edge| trial.toggle(edge));
        for _ in 0..added {
            let cheapest = trial.best_of(trial.deleted().filter(|&edge| edge >= added))?;
            trial.toggle(cheapest);
            toggled.push(edges[cheapest]);
        }
        Some((trial.value - state.value, toggled))
    }

    /// Forces a group in, or else takes some edges back and lets Greedy choose others.
    fn kick(&mut self, state: &mut State) {
        if !self.groups.is_empty() && self.random.random() {
            // The most promising come first, and most often.
            let rank = self.random.random::<f64>().powi(3) * self.groups.len() as f64;
            if let Some((_, edges)) = self.isolation(state, rank as usize) {
                return edges.into_iter().for_each(|edge| self.toggle(state, edge));
            }
        }
        let mut taken_back = self.kicked(state);
        taken_back.truncate(state.size() - state.deleted().count());
        taken_back.iter().for_each(|&edge| self.toggle(state, edge));
        for _ in &taken_back {
            let is_new = |edge: &usize| !state.is_deleted(*edge) && !taken_back.contains(edge);
            let edge = state.best_of((0..state.size()).filter(is_new));
            self.toggle(state, edge.expect("the pool has as many others"));
        }
    }

    /// A deleted group, which single swaps could not undo, or else a few deleted edges.
    fn kicked(&mut self, state: &State) -> Vec<usize> {
        let is_deleted = |group: &&Vec<usize>| group.iter().all(|&edge| state.is_deleted(edge));
        let groups = Vec::from_iter(self.groups.iter().filter(is_deleted));
        if self.random.random()
            && let Some(group) = groups.choose(&mut self.random)
        {
            return group.to_vec();
        }
        let deleted = Vec::from_iter(state.deleted());
        let count = self.random.random_range(1..=MAX_KICKED as u32);
        deleted
            .sample(&mut self.random, count as usize)
            .copied()
            .collect()
    }
}
