//! DegProduct and DegSum, recomputed after each deletion. A degree counts neighbours, whatever the
//! weights. Time O(km), space O(m).

use super::{Options, Picks};
use crate::forest::tie::winner;
use crate::graph::Graph;
use crate::support::error::Result;

pub fn select_by_product(graph: &Graph, _: &Options, picks: &mut Picks) -> Result<()> {
    select(graph, picks, |u, v| u * v)
}

pub fn select_by_sum(graph: &Graph, _: &Options, picks: &mut Picks) -> Result<()> {
    select(graph, picks, |u, v| u + v)
}

fn select(graph: &Graph, picks: &mut Picks, combine: impl Fn(f64, f64) -> f64) -> Result<()> {
    let (mut degrees, mut deleted) = (graph.degrees(), vec![false; graph.edge_count()]);
    while picks.wants_more() {
        let score =
            |[u, v]: [u32; 2]| combine(degrees[u as usize].into(), degrees[v as usize].into());
        let edge = winner(
            graph
                .edges()
                .iter()
                .zip(&deleted)
                .map(|(&ends, &deleted)| if deleted { -1.0 } else { score(ends) }),
        );
        deleted[edge] = true;
        graph.edges()[edge]
            .iter()
            .for_each(|&node| degrees[node as usize] -= 1);
        picks.push(edge)?;
    }
    Ok(())
}
