//! Counts the paths through hanging trees in closed form, and leaves only the rest to be swept.

use super::sweep::{Core, sweep_all};
use crate::graph::adjacency::Adjacency;
use crate::graph::components::representatives;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

/// For each edge, Σ over pairs (s, t) of sources[s]·targets[t] times the share of the shortest
/// s–t paths that use it, where `weights` = [sources, targets].
pub fn path_counts(
    adjacency: &Adjacency,
    edges: usize,
    mut weights: [Vec<f64>; 2],
    context: &Context,
) -> Result<Vec<f64>> {
    let n = adjacency.node_count();
    let links = (0..n).flat_map(|node| {
        adjacency
            .neighbours(node)
            .iter()
            .map(move |&other| [node as u32, other])
    });
    let component = representatives(n, links.filter(|[u, v]| u < v));
    let mut totals = vec![[0.0; 2]; n];
    for (side, node) in (0..n).flat_map(|node| [(0, node), (1, node)]) {
        totals[component[node] as usize][side] += weights[side][node];
    }

    let mut scores = vec![0.0; edges];
    let mut degrees: Vec<usize> = (0..n).map(|node| adjacency.degree(node)).collect();
    let mut leaves: Vec<usize> = (0..n).filter(|&node| degrees[node] == 1).collect();
    while let Some(leaf) = leaves.pop() {
        let Some((parent, edge)) = adjacency.arcs(leaf).find(|&(other, _)| degrees[other] > 0)
        else {
            continue;
        };
        let ([sources, targets], [all_sources, all_targets]) = (
            weights.each_ref().map(|side| side[leaf]),
            totals[component[leaf] as usize],
        );
        scores[edge] = sources * (all_targets - targets) + targets * (all_sources - sources);
        weights
            .iter_mut()
            .for_each(|side| side[parent] += side[leaf]);
        degrees[leaf] = 0;
        degrees[parent] -= 1;
        leaves.extend((degrees[parent] == 1).then_some(parent));
    }

    // Breadth first from the hubs: sources that are swept together then reach most nodes at the same level.
    let mut starts: Vec<usize> = (0..n).filter(|&node| degrees[node] > 0).collect();
    starts.sort_by_key(|&node| std::cmp::Reverse(degrees[node]));
    let (mut seen, mut order): (Vec<bool>, _) = (
        degrees.iter().map(|&degree| degree == 0).collect(),
        Vec::new(),
    );
    starts
        .into_iter()
        .for_each(|start| adjacency.breadth_first(start, &mut seen, &mut order));
    let mut place = vec![u32::MAX; n];
    order
        .iter()
        .zip(0..)
        .for_each(|(&node, index)| place[node as usize] = index);
    let (mut ends, mut originals) = (Vec::new(), Vec::new());
    for &node in &order {
        for (other, edge) in adjacency
            .arcs(node as usize)
            .filter(|&(other, _)| place[other] < place[node as usize])
        {
            ends.push([place[other], place[node as usize]]);
            originals.push(edge);
        }
    }
    let [sources, targets] =
        weights.map(|side| order.iter().map(|&node| side[node as usize]).collect());
    let core = Core {
        adjacency: Adjacency::new(order.len(), &ends),
        edges: ends.len(),
        sources,
        targets,
    };
    for (edge, score) in originals.into_iter().zip(sweep_all(&core, context)?) {
        scores[edge] = score;
    }
    if !scores.iter().all(|score| score.is_finite()) {
        refuse!(
            "this graph has more than 1e308 shortest paths between two nodes, too many to count; use another strategy"
        );
    }
    Ok(scores)
}
