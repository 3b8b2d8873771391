//! TopFEGC: the k edges of highest exact centrality in the untouched graph, by the tie rule k
//! times.
//!
//! Time and space are Greedy's without its two solves a round.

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
        picks.push(search.take_best()?)?;
    }
    picks.note_method(&search);
    Ok(())
}
