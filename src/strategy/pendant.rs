//! Pendant, a control that the paper lacks: uniformly, one of the edges that touch a node of lowest
//! degree, again after each deletion. Only nodes that still have an edge that may go take part, but
//! all their edges count in the degree. Time O(km), space O(m).

use rand::RngExt;

use super::options::Options;
use super::picks::Picks;
use super::problem::Problem;
use crate::graph::{EdgeIndex, Graph};
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

pub fn select(problem: &Problem, options: &Options, picks: &mut Picks) -> Result<()> {
    let graph = problem.graph;
    let mut random = stream(Purpose::PendantEdges, options.seed, 0, 0);
    let mut degrees = graph.degrees();
    while picks.wants_more() {
        let choices = edges_at_lowest_degree(graph, &degrees, picks.available());
        let edge = choices[random.random_range(0..choices.len())];
        for node in graph.edges()[edge] {
            degrees[node as usize] -= 1;
        }
        picks.push(edge)?;
    }
    Ok(())
}

fn edges_at_lowest_degree(graph: &Graph, degrees: &[u32], available: &[bool]) -> Vec<EdgeIndex> {
    let mut lowest = u32::MAX;
    let mut edges = Vec::new();
    for (edge, (&[u, v], &available)) in graph
        .edge_indices()
        .zip(graph.edges().iter().zip(available))
    {
        let degree = degrees[u as usize].min(degrees[v as usize]);
        if degree > lowest || !available {
            continue;
        }
        if degree < lowest {
            lowest = degree;
            edges.clear();
        }
        edges.push(edge);
    }
    edges
}
