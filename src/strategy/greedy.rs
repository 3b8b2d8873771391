//! Greedy (Algorithm 1): delete the edge of highest exact centrality, k times.
//!
//! A round takes two solves, local or shared with later rounds, and whatever tightening its proof
//! needs. Space is O(m), or that of a Cholesky factor with the dense engine.

use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::forest::search::Search;
use crate::support::error::Result;

pub fn select(problem: &Problem, options: &Options, picks: &mut Picks) -> Result<()> {
    let mut search = Search::new(
        problem.graph,
        problem.eligible(),
        options.engine,
        picks.context,
    )?;
    while picks.wants_more() {
        search.delete_taken()?;
        picks.push(search.take_best()?)?;
    }
    picks.note_method(&search);
    Ok(())
}
