//! Random: k distinct edges, uniformly. Time and space O(m).

use rand::RngExt;

use super::{Options, Picks};
use crate::graph::Graph;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

pub fn select(graph: &Graph, options: &Options, picks: &mut Picks) -> Result<()> {
    let mut random = stream(Purpose::RandomEdges, options.seed, 0, 0);
    let mut left: Vec<usize> = (0..graph.edge_count()).collect();
    while picks.wants_more() {
        picks.push(left.swap_remove(random.random_range(0..left.len())))?;
    }
    Ok(())
}
