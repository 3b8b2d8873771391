//! Refine: Greedy's set, improved by swaps and by isolating nodes or small groups of them.
//!
//! The search keeps to a pool of edges, whose two matrices tell exactly what any change would gain.
//! It descends to a set that no move improves, kicks that at random, and descends again, until its
//! counted work is spent. Time: Greedy's, two solves for each edge of the pool, and about a second.

mod groups;
mod state;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::greedy;
use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::forest::delta::gains_with;
use crate::forest::gram::GramPair;
use crate::forest::tie::TIED;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};
use state::State;

/// Only this many of Greedy's last edges may be taken back.
const MAX_OPEN: usize = 200;

/// The pool has this many edges, or fewer if their solves would pass over more nodes and edges than
/// the second number.
const MAX_POOL: usize = 450;
const SOLVED_SIZE: usize = 100_000_000;

/// Entries of the matrices that the search may go through.
const WORK: usize = 1_500_000_000;

/// The search ends after so many kicks in vain, and so many more for each open edge.
const PATIENCE: [usize; 2] = [10, 6];

/// A group is not tried if its edges gain less than this share of the cheapest deleted one.
const HOPELESS: f64 = 0.95;

/// The most edges that a kick takes back at random.
const MAX_KICKED: usize = 6;

pub fn select(problem: &Problem, options: &Options, picks: &mut Picks) -> Result<()> {
    let context = picks.context;
    let Problem { graph, k, .. } = *problem;
    let open = k.min(MAX_OPEN);
    let size = graph.edge_count() + 2 * graph.node_count();
    let pool_size = (SOLVED_SIZE / size).min(MAX_POOL).max(2 * open);

    // The edges that Greedy would take next are the likeliest in a swap.
    let mut longer = problem.clone();
    longer.k = problem.candidates().count().min(k + (pool_size - open) / 3);
    let mut first = Picks::new(&longer, "finding a set to improve", context);
    greedy::select(&longer, options, &mut first)?;
    let first = first.finish();
    picks.note_risk(first.risk);
    let (fixed, ranked) = first.edges.split_at(k - open);

    let mut pool = ranked.to_vec();
    let groups = groups::add_to_pool(problem, fixed, &mut pool, pool_size);
    let mut state = pool_state(problem, fixed, &pool, context)?;
    (0..open).for_each(|edge| state.toggle(edge));
    let mut search = Search {
        groups,
        random: stream(Purpose::Refine, options.seed, 0, 0),
        work: 0,
        context,
    };
    let best = search.run(state, PATIENCE[0] + PATIENCE[1] * open)?;

    // The evaluator has the last word, as heavy weights wear the pool's matrices.
    let mut edges = Vec::from_iter(best.deleted().map(|edge| pool[edge]));
    edges.extend(fixed);
    edges.sort_unstable();
    let mut greedy = first.edges[..k].to_vec();
    greedy.sort_unstable();
    let rise =
        |edges: &[usize]| gains_with(graph, edges, context).map(|own| own.iter().sum::<f64>());
    if edges != greedy && TIED * rise(&edges)? <= rise(&greedy)? {
        edges = greedy;
    }
    picks.push_all(&edges)
}

/// For the graph without the `fixed` edges.
fn pool_state(
    problem: &Problem,
    fixed: &[usize],
    pool: &[usize],
    context: &Context,
) -> Result<State> {
    let graph = problem.graph;
    let pair = GramPair::of_edges_without(graph, fixed, pool, context)?;
    Ok(State::new(
        &pair,
        pool.iter().map(|&edge| graph.weight(edge)).collect(),
    ))
}

/// Edges go by their places in the pool.
struct Search<'a> {
    /// Each is all the edges at some nodes.
    groups: Vec<Vec<usize>>,
    random: ChaCha8Rng,
    work: usize,
    context: &'a Context,
}

impl Search<'_> {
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
