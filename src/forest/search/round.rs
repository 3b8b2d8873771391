//! One round: tighten the edges with the highest upper bounds until one is proven to win.
//!
//! The *bar* is the least gain that ties with the best lower bound so far. An edge whose upper
//! bound reaches it is a *candidate*, and is *open* while more work could narrow its gain. Each step
//! takes an open candidate to a later [`Stage`](super::tracked::Stage), so the round ends.

use super::bounds::Leaders;
use super::cache::Cache;
use super::cost::{CostModel, Event, Method, Step};
use super::prefetch::fill_cache;
use super::sweep::Sweeper;
use super::tighten::Tightener;
use super::tracked::Tracked;
use super::twins::are_symmetric;
use crate::forest::tie::{TIED, no_winner, winner};
use crate::graph::EdgeIndex;
use crate::support::context::Task;
use crate::support::error::Result;

pub struct Round<'a, M> {
    tightener: &'a mut Tightener,
    cache: &'a mut Cache,
    sweeper: &'a mut Sweeper,
    costs: &'a mut M,
    bar: f64,
    last_pushed: Vec<EdgeIndex>,
    /// The progress that the user sees, once the round has stalled.
    task: Option<Task>,
}

impl<'a, M: CostModel> Round<'a, M> {
    pub fn new(
        tightener: &'a mut Tightener,
        cache: &'a mut Cache,
        sweeper: &'a mut Sweeper,
        costs: &'a mut M,
    ) -> Self {
        Self {
            tightener,
            cache,
            sweeper,
            costs,
            bar: 0.0,
            last_pushed: Vec::new(),
            task: None,
        }
    }

    pub fn find_winner(mut self) -> Result<EdgeIndex> {
        self.costs.record(Event::RoundBegins);
        // The very highest often sets a bar that spares a look at any other.
        self.leaders(1);
        let mut window = self.costs.window();
        loop {
            self.tightener.solver.context.check()?;
            let mut leaders = self.leaders(window);
            if let Some(winner) = self.proven_winner(&mut leaders) {
                return Ok(winner);
            }
            let open = self.open_among(&leaders);
            if !open.is_empty() {
                let tightened = self.tighten_some(open)?;
                self.sweep_if_stalled(tightened)?;
                window = self.costs.window();
            } else if leaders.is_whole {
                return self.winner_by_value(leaders.edges).ok_or_else(no_winner);
            } else {
                window = usize::MAX;
            }
        }
    }

    /// Up to `count` of the candidates. Their lower bounds raise the bar.
    fn leaders(&mut self, count: usize) -> Leaders {
        let Tightener { solver, bounds, .. } = &mut *self.tightener;
        bounds.leaders(&solver.network, count, &mut self.bar)
    }

    /// The tie rule's winner, if the intervals prove it: the first of the candidates ties with
    /// whatever any other may gain. Those that are symmetric to it are taken off the `leaders`.
    fn proven_winner(&mut self, leaders: &mut Leaders) -> Option<EdgeIndex> {
        let Tightener { solver, bounds, .. } = &mut *self.tightener;
        let network = &solver.network;
        if !leaders.is_whole {
            let first = bounds.reaching(self.bar).next()?;
            let least = bounds.refresh(network, first).gain.low;
            return (least >= TIED * bounds.highest()).then_some(first);
        }
        let first = *leaders.edges.iter().min()?;
        let limits = self.costs.limits().symmetry;
        if leaders.edges.len() <= limits.max_candidates {
            let differs = |edge: EdgeIndex| !are_symmetric(network, first, edge, limits);
            leaders.edges.retain(|&edge| edge == first || differs(edge));
        }
        let least = bounds.get(first).gain.low;
        let ties_with = |&edge: &EdgeIndex| least >= TIED * bounds.get(edge).gain.high;
        let mut others = leaders.edges.iter().filter(|&&edge| edge != first);
        others.all(ties_with).then_some(first)
    }

    /// The leaders that can be tightened. If no candidate can, their values must decide, and those
    /// whose value could still get better are open.
    fn open_among(&self, leaders: &Leaders) -> Vec<EdgeIndex> {
        let those_that = |holds: fn(&Tracked) -> bool| {
            let edges = leaders.edges.iter().copied();
            Vec::from_iter(edges.filter(|&edge| holds(self.tightener.bounds.get(edge))))
        };
        let open = those_that(Tracked::can_tighten);
        if open.is_empty() && leaders.is_whole {
            return those_that(Tracked::can_improve_value);
        }
        open
    }

    /// The winner when every candidate is known to rounding, yet one sits on the very edge of the
    /// tolerance.
    fn winner_by_value(&self, mut candidates: Vec<EdgeIndex>) -> Option<EdgeIndex> {
        candidates.sort_unstable();
        let value = |&edge: &EdgeIndex| self.tightener.bounds.get(edge).value();
        Some(candidates[winner(candidates.iter().map(value))?])
    }

    /// Takes some of the open `edges` to a later stage. Returns how many.
    fn tighten_some(&mut self, mut edges: Vec<EdgeIndex>) -> Result<usize> {
        let bounds = &self.tightener.bounds;
        let Step { method, count } = self.costs.next_step(&bounds.get_all(&edges));
        edges.retain(|&edge| method.suits(bounds.get(edge).stage));
        assert!(!edges.is_empty(), "{method:?} suits no open candidate");
        edges.truncate(count.max(1));
        if let Method::Push { promising, .. } = method {
            self.add_promising(&mut edges, promising);
            self.last_pushed.clone_from(&edges);
        }

        self.costs.record(Event::StepBegins {
            method,
            edges: &self.tightener.bounds.get_all(&edges),
        });
        match method {
            Method::Push { max_steps, .. } => self.tightener.push(&edges, max_steps, self.costs),
            Method::RoughSolve(solve) => self.tightener.solve_roughly(&edges, solve, self.costs),
            Method::CachedSolve => fill_cache(&edges, self.tightener, self.cache, self.costs),
            Method::TightSolve => self.tightener.solve_tightly(&edges),
        }?;
        self.costs.record(Event::StepEnds);
        Ok(edges.len())
    }

    /// Adds to a `batch` up to `count` of the edges that did best in the last, though others have
    /// higher bounds. They bring the bar near the winner's gain early.
    fn add_promising(&mut self, batch: &mut Vec<EdgeIndex>, count: usize) {
        let bounds = &self.tightener.bounds;
        let mut promising = std::mem::take(&mut self.last_pushed);
        promising.retain(|&edge| bounds.get(edge).gain.high >= self.bar);
        for &edge in &promising {
            self.bar = self.bar.max(TIED * bounds.get(edge).gain.low);
        }
        let middle = |edge: EdgeIndex| bounds.get(edge).gain.middle();
        promising.sort_unstable_by(|&a, &b| middle(b).total_cmp(&middle(a)).then(a.cmp(&b)));
        for &edge in promising.iter().take(count) {
            if bounds.is_rough(edge) && !batch.contains(&edge) {
                batch.push(edge);
            }
        }
    }

    /// Follows a step that has `tightened` so many edges.
    fn sweep_if_stalled(&mut self, tightened: usize) -> Result<()> {
        let Some(stall_size) = self.costs.stall_size() else {
            return Ok(());
        };
        let candidates = self.tightener.bounds.reaching(self.bar).count();
        if candidates < stall_size {
            return Ok(());
        }
        let context = &self.tightener.solver.context;
        let begin = || context.task("separating close edges", candidates);
        self.task.get_or_insert_with(begin).advance(tightened)?;

        if self.sweeper.offer(candidates, self.tightener, self.costs)? {
            self.last_pushed.clear();
            self.task = None;
            self.costs.record(Event::RoundBegins);
        }
        Ok(())
    }
}
