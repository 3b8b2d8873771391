//! The forest distance ρ_uv and the proximity ω_uv of any two nodes (Section IV-A).

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::graph::components::representatives;
use crate::graph::{Graph, NodeIndex};
use crate::linalg::lanes::{F64x8, Lanes};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, Solver, TIGHT};
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

/// A column is corrected until its smallest wanted entry has at most this relative error.
const ACCURACY: f64 = 1e-9;

/// Doubles end near here.
const NEGLIGIBLE: f64 = 1e-300;

/// A correction gains some ten digits, so this many reach [`NEGLIGIBLE`] with room to spare.
const MAX_CORRECTIONS: usize = 100;

/// How far apart two nodes are.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ForestDistance {
    /// ρ_uv = ω_uu + ω_vv − 2ω_uv, from 0 to 2.
    pub distance: f64,
    /// ω_uv, an entry of Ω = (I + L)⁻¹: 0 between components, or below about 1e-290.
    pub proximity: f64,
}

/// The forest distance and the proximity of each pair of nodes, joined by an edge or not.
///
/// They are exact at any size, for one block solve per eight distinct nodes, and a few more where a
/// proximity is tiny. Space is O(m).
///
/// ```
/// let graph = forestcut::Graph::from_edges([("a", "b"), ("c", "d")])?;
/// let found = forestcut::distances(&graph, &[(0, 1), (0, 2)])?;
/// assert!((found[0].distance - 2.0 / 3.0).abs() < 1e-12);
/// assert_eq!(found[1].proximity, 0.0);
/// # Ok::<(), forestcut::Error>(())
/// ```
pub fn distances(graph: &Graph, pairs: &[(usize, usize)]) -> Result<Vec<ForestDistance>> {
    distances_with(graph, pairs, &Context::default())
}

/// [`distances`] in a [`Context`].
pub fn distances_with(
    graph: &Graph,
    pairs: &[(usize, usize)],
    context: &Context,
) -> Result<Vec<ForestDistance>> {
    let checked = |&(u, v): &(usize, usize)| Ok([graph.node_index(u)?, graph.node_index(v)?]);
    let pairs: Vec<_> = pairs.iter().map(checked).collect::<Result<_>>()?;
    distances_between(graph, &pairs, context)
}

/// [`distances_with`] for nodes that are known to be the graph's.
pub fn distances_between(
    graph: &Graph,
    pairs: &[[NodeIndex; 2]],
    context: &Context,
) -> Result<Vec<ForestDistance>> {
    let mut columns = wanted_entries(graph, pairs);
    let solver = Solver::new(graph, context)?;
    let task = context.task("solving for each node", columns.len());
    let groups = columns.par_chunks_mut(F64x8::COUNT);
    groups.try_for_each_init(
        || Block::new(&solver),
        |block, group| {
            fill(group, &solver, block)?;
            task.advance(group.len())
        },
    )?;

    let entry = |row: NodeIndex, node: NodeIndex| {
        let column = &columns[columns.partition_point(|column| column.node < node)];
        column.entries.get(&row).copied().unwrap_or(0.0)
    };
    let between = |&[u, v]: &[NodeIndex; 2]| ForestDistance {
        distance: (entry(u, u) - entry(v, u)) + (entry(v, v) - entry(u, v)),
        proximity: (entry(u, v) + entry(v, u)) / 2.0,
    };
    Ok(pairs.iter().map(between).collect())
}

/// Some entries of Ω's column for one node, by their row. All are in that node's component.
struct Column {
    node: NodeIndex,
    entries: BTreeMap<NodeIndex, f64>,
}

/// In the order of their nodes.
fn wanted_entries(graph: &Graph, pairs: &[[NodeIndex; 2]]) -> Vec<Column> {
    let n = graph.node_count();
    let component = representatives(n, graph.edges().iter().copied());
    let mut wanted: BTreeMap<NodeIndex, BTreeMap<NodeIndex, f64>> = BTreeMap::new();
    for &[u, v] in pairs {
        for (node, partner) in [(u, v), (v, u)] {
            let entries = wanted.entry(node).or_default();
            entries.insert(node, 0.0);
            if component[u.index()] == component[v.index()] {
                entries.insert(partner, 0.0);
            }
        }
    }
    let column = |(node, entries)| Column { node, entries };
    wanted.into_iter().map(column).collect()
}

/// Proximity falls off exponentially, and a solve is only right beside its largest entry. So each
/// lane is corrected by solves for its scaled-up residual. As the rows of Ω sum to 1, no entry is
/// off by more than the largest residual.
fn fill(group: &mut [Column], solver: &Solver<f64>, block: &mut Block<F64x8>) -> Result<()> {
    let network = &solver.network;
    let mut sources = vec![F64x8::ZERO; network.node_count()];
    for (lane, column) in group.iter().enumerate() {
        sources[network.position(column.node)].0[lane] = 1.0;
    }
    let mut x = vec![F64x8::ZERO; network.node_count()];
    for _ in 0..MAX_CORRECTIONS {
        let mut scale = telling_residual(network, &sources, &x, &mut block.x);
        for (lane, column) in group.iter_mut().enumerate() {
            let mut smallest = f64::INFINITY;
            for (&row, entry) in &mut column.entries {
                let value = x[network.position(row)].get(lane);
                smallest = smallest.min(value);
                let is_known = value * ACCURACY >= scale.0[lane] && value > 0.0;
                *entry = if is_known { value } else { 0.0 };
            }
            if scale.0[lane] <= NEGLIGIBLE.max(ACCURACY * smallest) {
                scale.0[lane] = 0.0;
            }
        }
        if scale == F64x8::ZERO {
            return Ok(());
        }
        let inverse = F64x8(
            scale
                .0
                .map(|size| if size > 0.0 { 1.0 / size } else { 0.0 }),
        );
        for residual in &mut block.x {
            *residual = *residual * inverse;
        }
        block.solve(solver, TIGHT)?;
        for (entry, &correction) in x.iter_mut().zip(&block.x) {
            *entry += correction * scale;
        }
    }
    refuse!(
        "the proximities do not settle on these weights";
        "rescale them so that the largest is nearer 1"
    )
}

/// Stores b − Mx, less the entries that the rounding of x explains. Returns each lane's largest.
fn telling_residual(network: &Network, b: &[F64x8], x: &[F64x8], residual: &mut [F64x8]) -> F64x8 {
    let size = |node: usize| F64x8(x[node].0.map(f64::abs));
    let mut largest = F64x8::ZERO;
    for (node, residual) in residual.iter_mut().enumerate() {
        let mut terms = size(node);
        let mut applied = x[node];
        // Kahan's sum, as a plain one at a hub errs by more than the rounding of x.
        let mut lost = F64x8::ZERO;
        network.for_each_neighbour(node, |neighbour, weight| {
            terms += (size(node) + size(neighbour)).times(weight);
            let flow = (x[node] - x[neighbour]).times(weight) - lost;
            let sum = applied + flow;
            lost = (sum - applied) - flow;
            applied = sum;
        });
        *residual = b[node] - applied;
        for (lane, entry) in residual.0.iter_mut().enumerate() {
            if entry.abs() <= 4.0 * f64::EPSILON * terms.0[lane] {
                *entry = 0.0;
            }
            largest.0[lane] = largest.0[lane].max(entry.abs());
        }
    }
    largest
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{assert_close, graphs, seeded};

    /// Ω by Gauss–Jordan elimination with no subtraction, which keeps every entry's digits: a pivot
    /// is its row's slack plus its remaining weights.
    fn plain_inverse(graph: &Graph) -> Vec<Vec<f64>> {
        let n = graph.node_count();
        let mut weights = vec![vec![0.0; n]; n];
        for edge in 0..graph.edge_count() {
            let (u, v) = graph.endpoints(edge);
            weights[u][v] = graph.weight(edge);
            weights[v][u] = graph.weight(edge);
        }
        let unit = |row: usize| Vec::from_iter((0..n).map(|column| f64::from(column == row)));
        let mut inverse = Vec::from_iter((0..n).map(unit));
        for pivot in 0..n {
            let total: f64 = weights[pivot].iter().chain(&inverse[pivot]).sum();
            for matrix in [&mut weights, &mut inverse] {
                matrix[pivot].iter_mut().for_each(|entry| *entry /= total);
            }
            for row in (0..n).filter(|&row| row != pivot) {
                let share = std::mem::take(&mut weights[row][pivot]);
                for column in 0..n {
                    weights[row][column] += share * weights[pivot][column];
                    inverse[row][column] += share * inverse[pivot][column];
                }
                weights[row][row] = 0.0;
            }
        }
        inverse
    }

    fn check(graph: &Graph, pairs: &[(usize, usize)]) {
        let omega = plain_inverse(graph);
        for (&(u, v), found) in pairs.iter().zip(distances(graph, pairs).unwrap()) {
            assert_close(found.proximity, omega[u][v], 1e-7);
            let distance = omega[u][u] + omega[v][v] - 2.0 * omega[u][v];
            assert_close(found.distance, distance, 1e-7);
        }
    }

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn all_pairs_match_the_plain_inverse(graph in graphs(20, 120)) {
            let n = graph.node_count();
            check(&graph, &Vec::from_iter((0..n * n).map(|pair| (pair / n, pair % n))));
        }
    }

    #[test]
    fn a_tiny_proximity_keeps_its_digits() {
        // A band that is too dense for elimination, so that conjugate gradients solve it.
        for weight in [1e-3, 1.0, 1e3] {
            let band = (0..200).flat_map(|u| (1..=12).map(move |step| (u, u + step, weight)));
            let graph = Graph::from_weighted_edges(band).unwrap();
            check(&graph, &[(0, 211), (100, 3), (5, 5)]);
        }
    }

    #[test]
    fn the_sum_at_a_hub_does_not_keep_a_column_from_settling() {
        for leaves in [10_000, 100_000] {
            let star = Graph::from_edges((1..=leaves).map(|leaf| (0, leaf))).unwrap();
            let found = distances(&star, &[(0, 1), (1, 2)]).unwrap();
            assert_close(found[0].proximity, 1.0 / f64::from(leaves + 2), 1e-9);
            assert_close(found[1].distance, 1.0, 1e-9);
        }
    }

    #[test]
    fn a_proximity_below_the_range_of_doubles_is_0() {
        let path = Graph::from_edges((0..2000).map(|u| (u, u + 1))).unwrap();
        assert_eq!(distances(&path, &[(0, 2000)]).unwrap()[0].proximity, 0.0);
        assert!(distances(&path, &[(0, 2001)]).unwrap_err().is_input());
    }
}
