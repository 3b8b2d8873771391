//! Greedy (Algorithm 1): delete the edge of highest exact centrality, k times.
//!
//! A round takes two sparse solves and whatever tightening its proof needs; space is O(m), or
//! O(n²) with the dense engine.

use super::{Options, Picks};
use crate::forest::search::Search;
use crate::graph::Graph;
use crate::support::error::Result;

pub fn select(graph: &Graph, options: &Options, picks: &mut Picks) -> Result<()> {
    let mut search = Search::new(graph, options.engine, &picks.context)?;
    while picks.wants_more() {
        if let Some(&last) = picks.edges.last() {
            search.delete(last)?;
        }
        picks.push(search.take_best()?)?;
    }
    picks.engine = Some(search.engine());
    Ok(())
}
