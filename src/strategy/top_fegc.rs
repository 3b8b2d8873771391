//! TopFEGC: the k edges of highest exact centrality in the untouched graph, by the tie rule k times.
//!
//! Time and space are Greedy's without its two solves a round.

use super::{Options, Picks};
use crate::forest::search::Search;
use crate::graph::Graph;
use crate::support::error::Result;

pub fn select(graph: &Graph, options: &Options, picks: &mut Picks) -> Result<()> {
    let mut search = Search::new(graph, options.engine, &picks.context)?;
    while picks.wants_more() {
        picks.push(search.take_best()?)?;
    }
    picks.engine = Some(search.engine());
    Ok(())
}
