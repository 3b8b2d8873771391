//! One round: tighten the edges with the highest upper bounds until one is proven to win.

use super::Search;
use super::field::Leaders;
use super::sweep::Crowd;
use super::tracked::Stage;
use super::twins::are_mirrored;
use crate::forest::tie::{TIED, no_winner, winner};
use crate::support::context::Task;
use crate::support::error::Result;

/// Edges pushed at a time. The number doubles with each batch of a round, up to the second, or to
/// one edge in the third, as each batch takes a look at the whole ranking.
const FIRST_BATCH: usize = 4;
const MAX_BATCH: usize = 4096;
const EDGES_PER_PUSH: usize = 128;

/// At least this many leaders are looked at.
const MIN_WINDOW: usize = 128;

/// Symmetry is looked for among up to this many contenders.
const MAX_MIRRORED: usize = 256;

/// A round has a crowd once it has tightened more edges than the first number, while the second
/// still contend, or an eighth of all.
const CROWD: usize = 32;
const MIN_CROWD: usize = 1000;

/// One in this many edges of a batch is pushed on until its gain is fairly known.
const EDGES_PER_FAVOURITE: usize = 256;

struct Round {
    /// What an edge must be able to gain, to tie with the best.
    bar: f64,
    batch: usize,
    tightened: usize,
    solved: usize,
    /// Rough nanoseconds that all those have taken.
    spent: f64,
    /// Whether the next look is at every contender.
    looks_at_all: bool,
    last_pushed: Vec<usize>,
    task: Option<Task>,
}

impl Round {
    fn new(bar: f64) -> Self {
        Self {
            bar,
            batch: FIRST_BATCH,
            tightened: 0,
            solved: 0,
            spent: 0.0,
            looks_at_all: false,
            last_pushed: Vec::new(),
            task: None,
        }
    }

    fn window(&self) -> usize {
        if self.looks_at_all {
            return usize::MAX;
        }
        MIN_WINDOW.max(2 * self.batch)
    }
}

impl Search {
    pub(super) fn find_winner(&mut self) -> Result<usize> {
        let mut round = Round::new(0.0);
        // The very highest often sets a bar that spares a look at any other.
        self.field.leaders(&self.solver.network, 1, &mut round.bar);
        loop {
            self.solver.context.check()?;
            let network = &self.solver.network;
            let mut leaders = self.field.leaders(network, round.window(), &mut round.bar);
            if let Some(winner) = self.proven_winner(&mut leaders, round.bar) {
                return Ok(winner);
            }
            let mut open = leaders.edges.clone();
            open.retain(|&edge| self.field.get(edge).can_tighten());
            if open.is_empty() && leaders.is_whole {
                open.extend(
                    leaders
                        .edges
                        .iter()
                        .filter(|&&edge| self.field.get(edge).can_polish()),
                );
            }
            if open.is_empty() && leaders.is_whole {
                return self.winner_by_value(leaders.edges).ok_or_else(no_winner);
            }
            round.looks_at_all = open.is_empty();
            if !open.is_empty() {
                self.tighten_some(&open, &mut round)?;
            }
        }
    }

    /// The tie rule's winner, if the intervals prove it: the first of the contenders ties with
    /// whatever any other may gain. Its mirror images are taken off the `leaders`.
    fn proven_winner(&mut self, leaders: &mut Leaders, bar: f64) -> Option<usize> {
        let network = &self.solver.network;
        if !leaders.is_whole {
            let first = self.field.reaching(bar).next()?;
            let least = self.field.refresh(network, first).gain.low;
            return (least >= TIED * self.field.highest()).then_some(first);
        }
        let first = *leaders.edges.iter().min()?;
        if leaders.edges.len() <= MAX_MIRRORED {
            let is_other = |&edge: &usize| edge == first || !are_mirrored(network, first, edge);
            leaders.edges.retain(is_other);
        }
        let least = self.field.get(first).gain.low;
        let ties_with = |&edge: &usize| least >= TIED * self.field.get(edge).gain.high;
        let mut others = leaders.edges.iter().filter(|&&edge| edge != first);
        others.all(ties_with).then_some(first)
    }

    /// The winner when every contender is known to rounding, yet one sits on the very edge of the
    /// tolerance.
    fn winner_by_value(&self, mut contenders: Vec<usize>) -> Option<usize> {
        contenders.sort_unstable();
        let values = contenders.iter().map(|&own| self.field.get(own).value());
        Some(contenders[winner(values)?])
    }

    /// Takes some of the `open` leaders one stage further. Pushes come first, until the edges that
    /// need global solves fill a batch.
    fn tighten_some(&mut self, open: &[usize], round: &mut Round) -> Result<()> {
        let is_pushable = |edge: &&usize| self.field.get(**edge).stage < Stage::Solve;
        let (mut pushable, solvable): (Vec<usize>, Vec<usize>) = open.iter().partition(is_pushable);
        // Taken before the batch, as it stands for the edges still to come.
        let may_crowd = round.tightened + round.batch.max(self.width().batch()) > CROWD;
        let spread = if may_crowd { self.spread(open) } else { 1.0 };
        let (count, cost) = if !pushable.is_empty() && solvable.len() < self.width().batch() {
            pushable.truncate(round.batch);
            self.add_favourites(&mut pushable, round);
            let cost = self.push_all(&pushable, open.len())?;
            round.last_pushed.clone_from(&pushable);
            (pushable.len(), cost)
        } else {
            let (count, cost) = self.solve_some(solvable, round.solved / 4)?;
            round.solved += count;
            (count, cost)
        };
        let most = MAX_BATCH.max(self.solver.network.edge_count() / EDGES_PER_PUSH);
        round.batch = most.min(2 * round.batch);
        self.streak.cost += cost;
        round.tightened += count;
        round.spent += cost;
        if round.tightened <= CROWD {
            return Ok(());
        }

        let contenders = self.field.reaching(round.bar).count();
        if contenders < MIN_CROWD.min(self.solver.network.edge_count() / 8) {
            return Ok(());
        }
        self.sweeps.spent += cost;
        let begin = || {
            self.solver
                .context
                .task("separating close edges", contenders)
        };
        round.task.get_or_insert_with(begin).advance(count)?;
        let crowd = Crowd {
            count: contenders,
            forecast: contenders as f64
                * (cost / count as f64).min(round.spent / round.tightened as f64),
            spread,
        };
        if self.sweep_if_cheaper(crowd)? {
            *round = Round::new(round.bar);
        }
        Ok(())
    }

    /// The best few of the last batch go on too, though others have higher bounds. They set a fair
    /// bar, without which no forecast would be.
    fn add_favourites(&mut self, batch: &mut Vec<usize>, round: &mut Round) {
        let mut favourites = std::mem::take(&mut round.last_pushed);
        favourites.retain(|&edge| self.field.get(edge).gain.high >= round.bar);
        for &edge in &favourites {
            round.bar = round.bar.max(TIED * self.field.get(edge).gain.low);
        }
        let promise = |edge: usize| self.field.get(edge).gain.middle();
        favourites.sort_unstable_by(|&a, &b| promise(b).total_cmp(&promise(a)).then(a.cmp(&b)));
        for &edge in favourites
            .iter()
            .take(1 + batch.len() / EDGES_PER_FAVOURITE)
        {
            if self.field.get(edge).wants_a_push() && !batch.contains(&edge) {
                batch.push(edge);
            }
        }
    }

    /// The median ratio of an upper bound to its lower one.
    fn spread(&self, edges: &[usize]) -> f64 {
        let gains = edges.iter().map(|&edge| self.field.get(edge).gain);
        let mut ratios = Vec::from_iter(gains.map(|gain| gain.high / gain.low.max(1e-300)));
        *ratios
            .select_nth_unstable_by(edges.len() / 2, f64::total_cmp)
            .1
    }
}
