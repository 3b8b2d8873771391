//! The attack strategies: a problem and options in, edges out. None scores its own result.

pub mod betweenness;
pub mod bracket;
mod catalogue;
mod choices;
mod degree;
pub mod fast_greedy;
mod greedy;
pub mod optimum;
mod options;
mod pendant;
mod picks;
mod problem;
mod random;
pub mod refine;
#[cfg(test)]
mod tests;
mod top_fegc;

use crate::graph::{EdgeIndex, Graph};
use crate::support::context::Context;
use crate::support::error::Result;
pub use catalogue::Strategy;
pub use choices::Choices;
pub use options::Options;
use picks::Picks;
pub use picks::Selection;
pub use problem::{Problem, ProblemSize};

/// The `k` edges that a strategy deletes, in the order it picks them. Score them with
/// [`gains`](crate::gains).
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
    let problem = Problem::new(graph, k);
    select_with(&problem, strategy, options, &Context::default())
}

/// [`select`] for a [`Problem`], which may protect edges, in a [`Context`].
///
/// A k of 0, or beyond the edges that may go, is refused before any work. If the context is
/// cancelled the result is an error, never a shorter list.
///
/// ```
/// use forestcut::{Context, Graph, Options, Problem, Strategy, select_with};
/// let path = Graph::from_edges([(1, 2), (2, 3), (3, 4)])?;
/// let problem = Problem::new(&path, 2).with_protected([0])?;
/// let edges = select_with(&problem, Strategy::Optimum, &Options::default(), &Context::default())?;
/// assert_eq!(edges, [1, 2]);
/// # Ok::<(), forestcut::Error>(())
/// ```
pub fn select_with(
    problem: &Problem,
    strategy: Strategy,
    options: &Options,
    context: &Context,
) -> Result<Vec<usize>> {
    let edges = pick(problem, strategy, options, context)?.edges;
    Ok(edges.into_iter().map(EdgeIndex::index).collect())
}

/// [`select_with`], with what a record keeps besides the edges.
pub fn pick(
    problem: &Problem,
    strategy: Strategy,
    options: &Options,
    context: &Context,
) -> Result<Selection> {
    strategy.check(problem.size(), problem.k, options)?;
    context.check()?;

    let select: fn(&Problem, &Options, &mut Picks) -> Result<()> = match strategy {
        Strategy::Optimum => optimum::select,
        Strategy::Greedy => greedy::select,
        Strategy::FastGreedy => fast_greedy::select,
        Strategy::TopFegc => top_fegc::select,
        Strategy::Betweenness => betweenness::select,
        Strategy::DegProduct => degree::select_by_product,
        Strategy::DegSum => degree::select_by_sum,
        Strategy::Random => random::select,
        Strategy::Pendant => pendant::select,
        Strategy::Refine => refine::select,
    };
    let mut picks = Picks::new(problem, strategy, context);
    // Inside the pool, each of the many small parallel steps starts without a thread's wake-up.
    rayon::scope(|_| select(problem, options, &mut picks))?;
    Ok(picks.finish())
}
