//! DegProduct and DegSum, recomputed after each deletion. A degree counts neighbours, whatever the
//! weights and whether or not their edges may go. Time O(km), space O(m).

use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::graph::Graph;
use crate::support::error::Result;

pub fn select_by_product(problem: &Problem, _: &Options, picks: &mut Picks) -> Result<()> {
    select(problem.graph, picks, |u, v| u * v)
}

pub fn select_by_sum(problem: &Problem, _: &Options, picks: &mut Picks) -> Result<()> {
    select(problem.graph, picks, |u, v| u + v)
}

fn select(graph: &Graph, picks: &mut Picks, combine: impl Fn(f64, f64) -> f64) -> Result<()> {
    let mut degrees = graph.degrees();
    while picks.wants_more() {
        let degree = |node: u32| f64::from(degrees[node as usize]);
        let score = |&[u, v]: &[u32; 2]| combine(degree(u), degree(v));
        let edge = picks.best(graph.edges().iter().map(score))?;
        for node in graph.edges()[edge] {
            degrees[node as usize] -= 1;
        }
        picks.push(edge)?;
    }
    Ok(())
}
