//! Betweenness: delete the edge on most shortest paths (by hops), k times.
//!
//! A deletion changes only the pairs with one node nearer to each end of the edge. So their paths
//! are counted before and after it, from the smaller side, unless counting all pairs afresh is
//! cheaper. Time O(knm) at worst, space O(m) per thread.

mod sweep;
mod trees;

use super::{Options, Picks};
use crate::forest::tie::winner;
use crate::graph::Graph;
use crate::graph::adjacency::Adjacency;
use crate::support::context::Context;
use crate::support::error::Result;
use trees::path_counts;

/// Updates carry the rounding of the largest score they have seen; count afresh below this share of it.
const RECOUNT_BELOW: f64 = 1e-3;

/// Each edge's betweenness over ordered pairs, as the paper's Figure 1 counts it.
pub fn betweenness(graph: &Graph, context: &Context) -> Result<Vec<f64>> {
    all_pairs(
        &Adjacency::new(graph.node_count(), graph.edges()),
        graph.edge_count(),
        context,
    )
}

fn all_pairs(adjacency: &Adjacency, edges: usize, context: &Context) -> Result<Vec<f64>> {
    let everyone = vec![1.0; adjacency.node_count()];
    path_counts(adjacency, edges, [everyone.clone(), everyone], context)
}

pub fn select(graph: &Graph, _: &Options, picks: &mut Picks) -> Result<()> {
    let m = graph.edge_count();
    let mut adjacency = Adjacency::new(graph.node_count(), graph.edges());
    let (mut scores, mut peak) = (Vec::new(), f64::INFINITY);
    while picks.wants_more() {
        if let Some(&last) = picks.edges.last() {
            let updated = delete(&mut adjacency, graph, last, &mut scores, &picks.context)?;
            peak = if updated { peak } else { f64::INFINITY };
        }
        let best = |scores: &[f64]| scores.iter().copied().fold(0.0, f64::max);
        if best(&scores) < RECOUNT_BELOW * peak {
            (scores, peak) = (all_pairs(&adjacency, m, &picks.context)?, 0.0);
        }
        peak = peak.max(best(&scores));
        // Every edge that is left carries at least its own two ends, so a deleted one cannot win.
        picks.push(winner(scores.iter().copied()))?;
    }
    Ok(())
}

/// Deletes `edge`, and updates `scores` if that is cheaper than a recount. Returns whether it did.
fn delete(
    adjacency: &mut Adjacency,
    graph: &Graph,
    edge: usize,
    scores: &mut [f64],
    context: &Context,
) -> Result<bool> {
    let ends = graph.edges()[edge];
    let [from_u, from_v] = ends.map(|end| distances(adjacency, end as usize));
    let nearer = |own: &[u32], other: &[u32]| {
        own.iter()
            .zip(other)
            .map(|(own, other)| f64::from(own < other))
            .collect()
    };
    let mut sides: [Vec<f64>; 2] = [nearer(&from_u, &from_v), nearer(&from_v, &from_u)];
    let inner = |node: &usize| adjacency.degree(*node) > 1;
    let sweeps = |side: &Vec<f64>| {
        (0..side.len())
            .filter(|&node| side[node] > 0.0)
            .filter(inner)
            .count()
    };
    sides.sort_by_key(sweeps);
    let worthwhile = 2 * sweeps(&sides[0]) < (0..graph.node_count()).filter(inner).count();

    let before = worthwhile
        .then(|| path_counts(adjacency, scores.len(), sides.clone(), context))
        .transpose()?;
    adjacency.delete(edge, ends);
    let Some(before) = before else {
        return Ok(false);
    };
    let after = path_counts(adjacency, scores.len(), sides, context)?;
    for ((score, before), after) in scores.iter_mut().zip(before).zip(after) {
        *score += 2.0 * (after - before);
    }
    Ok(true)
}

fn distances(adjacency: &Adjacency, start: usize) -> Vec<u32> {
    let mut order = Vec::new();
    adjacency.breadth_first(start, &mut vec![false; adjacency.node_count()], &mut order);
    let mut distance = vec![u32::MAX; adjacency.node_count()];
    distance[start] = 0;
    for node in order {
        let next = distance[node as usize] + 1;
        for &neighbour in adjacency.neighbours(node as usize) {
            distance[neighbour as usize] = distance[neighbour as usize].min(next);
        }
    }
    distance
}
