//! Pendant, a control that the paper lacks: uniformly, one of the edges that touch a node of lowest
//! positive degree, again after each deletion. Time O(km), space O(m).

use rand::RngExt;

use super::{Options, Picks};
use crate::graph::Graph;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

pub fn select(graph: &Graph, options: &Options, picks: &mut Picks) -> Result<()> {
    let mut random = stream(Purpose::PendantEdges, options.seed, 0, 0);
    let (mut degrees, mut deleted) = (graph.degrees(), vec![false; graph.edge_count()]);
    while picks.wants_more() {
        let lowest = degrees.iter().copied().filter(|&degree| degree > 0).min();
        let touches_lowest = |edge: usize| {
            graph.edges()[edge]
                .iter()
                .any(|&node| Some(degrees[node as usize]) == lowest)
        };
        let choices: Vec<usize> = (0..deleted.len())
            .filter(|&edge| !deleted[edge] && touches_lowest(edge))
            .collect();
        let edge = choices[random.random_range(0..choices.len())];
        deleted[edge] = true;
        graph.edges()[edge]
            .iter()
            .for_each(|&node| degrees[node as usize] -= 1);
        picks.push(edge)?;
    }
    Ok(())
}
