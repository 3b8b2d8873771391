//! The steps of a round: which method comes next, for how many edges, and how the round is going.

use super::solves::Solves;
use crate::forest::search::cost::{Method, Step};
use crate::forest::search::tracked::{Stage, Tracked};

/// Edges in a round's first batch of pushes. Most rounds need no more.
const FIRST_PUSHES: usize = 4;

/// Each step takes a look at the whole ranking, so the batch doubles with each. It stops at the
/// first number, or at one of the graph's edges in the second if that is more.
const MAX_PUSHES: usize = 4096;
const EDGES_PER_PUSH: usize = 128;

/// The window holds at least so many leaders, to fill batches of solves, and so many for each push,
/// as not all can be pushed.
const MIN_WINDOW: usize = 128;
const LEADERS_PER_PUSH: usize = 2;

/// For each so many pushes, one more promising edge is pushed again to raise the bar.
const PUSHES_PER_PROMISING: usize = 256;

/// A step's solves grow to one in so many of those that the round has made, up to the second
/// number. More would mostly go on edges that the first have ruled out.
const SOLVED_PER_SOLVE: usize = 4;
const MAX_SOLVES: usize = 512;

/// Rough solves take half the work but fill no cache, so they wait for this many batches of edges,
/// and for no fewer edges than the second number.
const ROUGH_BATCHES: usize = 2;
const MIN_ROUGH_SOLVES: usize = 16;

/// A round that has tightened no more edges than this is too short to judge.
const SHORT_ROUND: usize = 32;

/// A longer one is stalled while this many candidates are left, or one of the graph's edges in the
/// second number. For fewer, no sweep could pay.
const STALL_SIZE: usize = 1000;
const EDGES_PER_STALLED: usize = 8;

/// Stands in for a lower bound of 0, so that ratios stay finite.
const TINY_GAIN: f64 = 1e-300;

/// How a stalled round is going.
#[derive(Clone, Copy)]
pub struct Outlook {
    pub last_step_cost: f64,
    /// The cost of taking each candidate one stage further.
    pub forecast: f64,
    /// The ratio of a typical candidate's upper bound to its lower.
    pub spread: f64,
}

/// Work on some edges.
#[derive(Clone, Copy, Default)]
struct Tally {
    edges: usize,
    cost: f64,
}

impl Tally {
    fn cost_per_edge(self) -> f64 {
        self.cost / self.edges as f64
    }
}

pub struct Steps {
    graph_edges: usize,
    /// The size of the round's next batch of pushes.
    pushes: usize,
    /// Edges that the round has solved for.
    solved: usize,
    round: Tally,
    /// The step that is under way, or else the last.
    method: Method,
    step: Tally,
    /// See [`Outlook::spread`]. It is taken before a step, as it stands for the edges still to come.
    spread: f64,
}

impl Steps {
    pub fn new(graph_edges: usize) -> Self {
        Self {
            graph_edges,
            pushes: FIRST_PUSHES,
            solved: 0,
            round: Tally::default(),
            method: Method::TightSolve,
            step: Tally::default(),
            spread: 1.0,
        }
    }

    pub fn begin_round(&mut self) {
        *self = Self::new(self.graph_edges);
    }

    pub fn window(&self) -> usize {
        MIN_WINDOW.max(LEADERS_PER_PUSH * self.pushes)
    }

    /// Pushes come first, until the edges that need global solves fill a batch. Then the cheapest
    /// kind of solve does.
    pub fn choose(&mut self, open: &[&Tracked], solves: &Solves) -> Step {
        let batch = solves.batch();
        let may_stall = self.round.edges + self.pushes.max(batch) > SHORT_ROUND;
        self.spread = if may_stall { median_spread(open) } else { 1.0 };

        let before = |stage| open.iter().filter(|edge| edge.stage < stage).count();
        let pushable = before(Stage::RoughSolve);
        if pushable > 0 && open.len() - pushable < batch {
            let count = self.pushes.min(pushable);
            let method = Method::Push {
                max_steps: solves.break_even_steps(open.len()),
                promising: 1 + count / PUSHES_PER_PROMISING,
            };
            return Step { method, count };
        }

        let unsolved = before(Stage::CachedSolve) - pushable;
        let uncached = before(Stage::TightSolve) - pushable;
        let wanted = (self.solved / SOLVED_PER_SOLVE).clamp(batch, MAX_SOLVES);
        let most = wanted.next_multiple_of(batch);
        let (method, count) = if unsolved >= MIN_ROUGH_SOLVES.max(ROUGH_BATCHES * batch) {
            let count = most.max(MIN_ROUGH_SOLVES);
            (Method::RoughSolve(solves.rough()), count)
        } else if uncached > 0 {
            (Method::CachedSolve, batch)
        } else {
            (Method::TightSolve, most)
        };
        Step { method, count }
    }

    pub fn begin(&mut self, method: Method, edges: usize) {
        self.method = method;
        self.step = Tally { edges, cost: 0.0 };
    }

    pub fn count_push(&mut self, cost: f64) {
        self.step.cost += cost;
    }

    /// Returns the step's cost. That of solves leaves out the pushes which chose what to prefetch.
    pub fn end(&mut self, solves: &Solves) -> f64 {
        if !matches!(self.method, Method::Push { .. }) {
            self.step.cost = solves.cost_of(self.method, self.step.edges);
            self.solved += self.step.edges;
        }
        self.round.edges += self.step.edges;
        self.round.cost += self.step.cost;
        let most = MAX_PUSHES.max(self.graph_edges / EDGES_PER_PUSH);
        self.pushes = most.min(2 * self.pushes);
        self.step.cost
    }

    pub fn stall_size(&self) -> Option<usize> {
        let size = STALL_SIZE.min(self.graph_edges / EDGES_PER_STALLED);
        (self.round.edges > SHORT_ROUND).then_some(size)
    }

    pub fn outlook(&self, candidates: usize) -> Outlook {
        let each = self.step.cost_per_edge().min(self.round.cost_per_edge());
        Outlook {
            last_step_cost: self.step.cost,
            forecast: candidates as f64 * each,
            spread: self.spread,
        }
    }
}

/// The median ratio of an upper bound to its lower one.
fn median_spread(edges: &[&Tracked]) -> f64 {
    let ratio = |edge: &&Tracked| edge.gain.high / edge.gain.low.max(TINY_GAIN);
    let mut ratios = Vec::from_iter(edges.iter().map(ratio));
    let (_, median, _) = ratios.select_nth_unstable_by(edges.len() / 2, f64::total_cmp);
    *median
}
