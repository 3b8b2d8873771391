//! Greedy (Algorithm 1): delete the edge of highest exact centrality, k times.
//!
//! A round takes two sparse solves and whatever tightening its proof needs; space is O(m), or
//! O(n²) with the dense engine.

use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::forest::search::Search;
use crate::support::error::Result;

pub fn select(problem: &Problem, options: &Options, picks: &mut Picks) -> Result<()> {
    let Problem { graph, may_go, .. } = problem;
    let mut search = Search::new(graph, may_go, options.engine, picks.context)?;
    while picks.wants_more() {
        if let Some(last) = picks.last() {
            search.delete(last)?;
        }
        picks.push(search.take_best()?)?;
    }
    picks.set_engine(search.engine());
    Ok(())
}
