//! The attack strategies: graph, k and options in, edges out. None scores its own result.

pub mod betweenness;
mod degree;
pub mod fast_greedy;
mod greedy;
pub mod optimum;
mod pendant;
mod problem;
mod random;
#[cfg(test)]
mod tests;
mod top_fegc;

use std::fmt::{self, Display};
use std::str::FromStr;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::forest::projection::{Projection, Sketch};
use crate::forest::search::Engine;
use crate::graph::Graph;
use crate::support::choice::Choice;
use crate::support::context::{Context, Task};
use crate::support::error::{Error, Result, refuse};
use crate::support::text::counted;
pub use problem::Problem;

/// A way to choose k edges: the eight of Section VIII-A, and one control.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Strategy {
    /// The best of all k-subsets
    Optimum,
    /// Algorithm 1: the edge of highest exact centrality, again after each deletion
    Greedy,
    /// Algorithm 3: the edge of highest sketched centrality, again after each deletion
    FastGreedy,
    /// The k edges of highest exact centrality in the untouched graph
    TopFegc,
    /// The edge on most shortest paths, again after each deletion
    Betweenness,
    /// The largest product of its ends' degrees, again after each deletion
    DegProduct,
    /// The largest sum of its ends' degrees, again after each deletion
    DegSum,
    /// Uniformly random edges
    Random,
    /// A control: a random edge at a node of lowest positive degree, again after each deletion
    Pendant,
}

impl Strategy {
    /// The name in the paper's figures.
    pub(crate) fn title(self) -> String {
        if self == Self::TopFegc {
            "TopFEGC".into()
        } else {
            format!("{self:?}")
        }
    }

    pub(crate) fn is_seeded(self) -> bool {
        matches!(self, Self::FastGreedy | Self::Random | Self::Pendant)
    }

    pub(crate) fn has_engines(self) -> bool {
        matches!(self, Self::Greedy | Self::TopFegc)
    }

    /// Whether the answer for a smaller k is a prefix of that for a larger one.
    pub(crate) fn is_nested(self) -> bool {
        self != Self::Optimum
    }

    /// Raise a strategy's number whenever it may pick other edges: its stored cells are then redone.
    pub(crate) fn version(self) -> u32 {
        use Strategy::*;
        match self {
            Optimum | Greedy | FastGreedy | TopFegc | Betweenness | DegProduct | DegSum
            | Random | Pendant => 1,
        }
    }

    /// Refuses, from the sizes alone, what cannot be done.
    pub(crate) fn check(self, n: usize, m: usize, k: usize, options: &Options) -> Result<()> {
        if k == 0 || k > m {
            refuse!(
                "k = {k} is not possible in a graph of {}; choose k from 1 to {m}",
                counted(m, "edge")
            );
        }
        match self {
            Self::Optimum => optimum::check(m, k),
            Self::FastGreedy => options.sketch.rows(n, options.eps).map(drop),
            _ => Ok(()),
        }
    }
}

impl Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Strategy {
    type Err = Error;
    fn from_str(name: &str) -> Result<Self> {
        Self::named("strategy", name)
    }
}

/// Settings for the strategies that have any. Start from `Options::default()`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// FastGreedy's ε, in (0, ½]. The default is the paper's 0.3.
    pub eps: f64,
    /// The seed of FastGreedy, Random and Pendant. The default is 1.
    pub seed: u64,
    /// The engine of Greedy and TopFEGC.
    pub engine: Engine,
    /// The height of FastGreedy's sketch.
    pub sketch: Sketch,
    /// The entries of FastGreedy's sketch.
    pub projection: Projection,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            eps: 0.3,
            seed: 1,
            engine: Engine::Auto,
            sketch: Sketch::Practical,
            projection: Projection::Gaussian,
        }
    }
}

/// The edges that a strategy has picked so far.
pub struct Picks {
    k: usize,
    started: Instant,
    context: Context,
    task: Task,
    pub edges: Vec<usize>,
    /// When each was picked, in seconds from the start.
    pub seconds: Vec<f64>,
    /// The engine that did the work, where there is a choice.
    pub engine: Option<Engine>,
}

impl Picks {
    fn push(&mut self, edge: usize) -> Result<()> {
        self.edges.push(edge);
        self.seconds.push(self.started.elapsed().as_secs_f64());
        self.task.advance(1)
    }

    fn wants_more(&self) -> bool {
        self.edges.len() < self.k
    }
}

/// [`select`], with what a record keeps besides the edges.
pub fn pick(
    problem: &Problem,
    strategy: Strategy,
    options: &Options,
    context: &Context,
) -> Result<Picks> {
    let Problem { graph, k, .. } = *problem;
    strategy.check(graph.node_count(), graph.edge_count(), k, options)?;
    let task = context.task(strategy, k);
    let mut picks = Picks {
        k,
        started: Instant::now(),
        context: context.clone(),
        task,
        edges: Vec::new(),
        seconds: Vec::new(),
        engine: None,
    };
    let select: fn(&Graph, &Options, &mut Picks) -> Result<()> = match strategy {
        Strategy::Optimum => optimum::select,
        Strategy::Greedy => greedy::select,
        Strategy::FastGreedy => fast_greedy::select,
        Strategy::TopFegc => top_fegc::select,
        Strategy::Betweenness => betweenness::select,
        Strategy::DegProduct => degree::select_by_product,
        Strategy::DegSum => degree::select_by_sum,
        Strategy::Random => random::select,
        Strategy::Pendant => pendant::select,
    };
    // Inside the pool, each of the many small parallel steps starts without a thread's wake-up.
    rayon::scope(|_| select(graph, options, &mut picks))?;
    picks.task = context.task(strategy, 0);
    Ok(picks)
}

/// The `k` edges that a strategy deletes, in the order it picks them. Score them with [`gains`](crate::gains).
///
/// The result does not depend on the number of threads in the current rayon pool.
///
/// ```
/// use forestcut::{Graph, Options, Strategy, select};
/// let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
/// let edges = select(&graph, Strategy::Greedy, 1, &Options::default())?;
/// assert_eq!(graph.endpoints(edges[0]), (2, 3)); // the nodes labelled 3 and 4
/// # Ok::<(), forestcut::Error>(())
/// ```
pub fn select(
    graph: &Graph,
    strategy: Strategy,
    k: usize,
    options: &Options,
) -> Result<Vec<usize>> {
    Ok(pick(
        &Problem::new(graph, k),
        strategy,
        options,
        &Context::default(),
    )?
    .edges)
}
