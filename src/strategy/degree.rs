//! DegProduct and DegSum, recomputed after each deletion. A degree counts neighbours, whatever the
//! weights and whether or not their edges may go. A round rescores only the edges at the two ends.

use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::forest::ranking::{Ranking, UNRANKED};
use crate::forest::tie::{TIED, no_winner};
use crate::graph::adjacency::Adjacency;
use crate::graph::{EdgeIndex, Graph};
use crate::support::error::Result;

pub fn select_by_product(problem: &Problem, _: &Options, picks: &mut Picks) -> Result<()> {
    select(problem.graph, picks, |u, v| u * v)
}

pub fn select_by_sum(problem: &Problem, _: &Options, picks: &mut Picks) -> Result<()> {
    select(problem.graph, picks, |u, v| u + v)
}

fn select(graph: &Graph, picks: &mut Picks, combine: impl Fn(f64, f64) -> f64) -> Result<()> {
    let mut adjacency = Adjacency::new(graph.node_count(), graph.edges());
    let score = |edge: EdgeIndex, adjacency: &Adjacency, picks: &Picks| {
        if !picks.available()[edge] {
            return UNRANKED;
        }
        let [u, v] = graph.edges()[edge].map(|node| adjacency.degree(node as usize) as f64);
        combine(u, v)
    };
    let scores = graph
        .edge_indices()
        .map(|edge| score(edge, &adjacency, picks));
    let mut ranking = Ranking::new(scores.collect());
    while picks.wants_more() {
        let bar = TIED * ranking.highest();
        let edge = ranking.reaching(bar).next().ok_or_else(no_winner)?;
        picks.push(edge)?;
        ranking.set(edge, UNRANKED);
        adjacency.delete(edge, graph.edges()[edge]);
        for node in graph.edges()[edge] {
            for (_, other) in adjacency.arcs(node as usize) {
                ranking.set(other, score(other, &adjacency, picks));
            }
        }
    }
    Ok(())
}
