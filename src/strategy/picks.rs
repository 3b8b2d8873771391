//! The edges that a strategy has picked, and those that it still may.

use std::fmt::Display;
use std::time::Instant;

use super::problem::Problem;
use crate::forest::search::{Engine, RISK, Search};
use crate::forest::tie::{OUT, no_winner, winner};
use crate::graph::EdgeIndex;
use crate::support::context::{Context, Task};
use crate::support::error::Result;

/// A strategy's answer.
#[derive(Default)]
pub struct Selection {
    pub edges: Vec<EdgeIndex>,
    /// When each was picked, in seconds from the start.
    pub seconds: Vec<f64>,
    /// The engine that did the work, where there is a choice.
    pub engine: Option<Engine>,
    /// If an exact strategy has relied on random numbers, the most chance that a pick is wrong.
    pub risk: Option<f64>,
}

/// A selection in the making.
pub struct Picks<'a> {
    pub context: &'a Context,
    k: usize,
    /// For each edge, whether it may go and has not been picked.
    available: Vec<bool>,
    selection: Selection,
    started: Instant,
    task: Task,
}

impl<'a> Picks<'a> {
    /// `label` names the work in the progress.
    pub fn new(problem: &Problem, label: impl Display, context: &'a Context) -> Self {
        Self {
            context,
            k: problem.k,
            available: problem.eligible().to_vec(),
            selection: Selection::default(),
            task: context.task(label, problem.k),
            started: Instant::now(),
        }
    }

    pub fn count(&self) -> usize {
        self.selection.edges.len()
    }

    pub fn wants_more(&self) -> bool {
        self.count() < self.k
    }

    pub fn last(&self) -> Option<EdgeIndex> {
        self.selection.edges.last().copied()
    }

    /// For each edge, whether it may go and has not been picked.
    pub fn available(&self) -> &[bool] {
        &self.available
    }

    /// The tie rule's winner among the available edges, given every edge's score.
    pub fn best(&self, scores: impl Iterator<Item = f64> + Clone) -> Result<EdgeIndex> {
        let running = scores
            .zip(&self.available)
            .map(|(score, &available)| if available { score } else { OUT });
        winner(running).map(EdgeIndex::new).ok_or_else(no_winner)
    }

    /// Fails once the context is cancelled.
    pub fn push(&mut self, edge: EdgeIndex) -> Result<()> {
        self.push_all(&[edge])
    }

    /// Edges that were found together make one step of the progress.
    pub fn push_all(&mut self, edges: &[EdgeIndex]) -> Result<()> {
        let seconds = self.started.elapsed().as_secs_f64();
        for &edge in edges {
            assert!(self.available[edge], "{edge:?} may not be picked");
            self.available[edge] = false;
            self.selection.edges.push(edge);
            self.selection.seconds.push(seconds);
        }
        self.task.advance(edges.len())
    }

    /// Notes how a search has made the picks.
    pub fn note_method(&mut self, search: &Search) {
        self.selection.engine = Some(search.engine());
        self.selection.risk = search.has_screened().then_some(RISK);
    }

    /// Notes the risk of the picks that these rest on.
    pub fn note_risk(&mut self, risk: Option<f64>) {
        self.selection.risk = risk;
    }

    pub fn finish(self) -> Selection {
        self.selection
    }
}
