//! Random: k distinct edges, uniformly among those that may go. Time and space O(m).

use rand::RngExt;

use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

pub fn select(problem: &Problem, options: &Options, picks: &mut Picks) -> Result<()> {
    let mut random = stream(Purpose::RandomEdges, options.seed, 0, 0);
    let mut left = Vec::with_capacity(problem.graph.edge_count());
    left.extend(problem.candidates());
    while picks.wants_more() {
        let place = random.random_range(0..left.len());
        picks.push(left.swap_remove(place))?;
    }
    Ok(())
}
