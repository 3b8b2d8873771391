//! For tests: the slow definitions in double-double arithmetic, and random graphs to try them on.

use faer::fx128 as Wide;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::graph::Graph;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2023),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Sparse or dense, often disconnected, with isolated nodes; unweighted, with a few tied weights,
/// with moderate ones, or with weights from 1e-4 to 1e4.
pub fn graphs(max_nodes: usize, max_rows: usize) -> impl Strategy<Value = Graph> {
    let rows = move |nodes| prop::collection::vec((0..nodes, 0..nodes, -1.0..1.0f64), 1..=max_rows);
    ((2..=max_nodes).prop_flat_map(rows), 0..4).prop_map(|(rows, kind)| {
        let weight = |draw: f64| {
            [
                1.0,
                2f64.powf(draw.round()),
                10f64.powf(draw),
                1e4f64.powf(draw),
            ][kind as usize]
        };
        let distinct: std::collections::BTreeMap<_, _> = rows
            .into_iter()
            .chain([(0, 1, 0.0)])
            .map(|(u, v, draw)| ((u.min(v), u.max(v)), weight(draw)))
            .collect();
        Graph::from_weighted_edges(distinct.into_iter().map(|((u, v), weight)| (u, v, weight)))
            .unwrap()
    })
}

pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * expected.abs(),
        "{found} is not {expected}"
    );
}

/// Ω = (I + L)⁻¹ without the `deleted` edges, by Gauss–Jordan.
pub struct Omega(Vec<Vec<Wide>>);

impl Omega {
    pub fn new(graph: &Graph, deleted: &[usize]) -> Self {
        let (n, wide) = (graph.node_count(), Wide::from_f64);
        let mut matrix: Vec<Vec<Wide>> = (0..n)
            .map(|i| (0..n).map(|j| wide(f64::from(i == j))).collect())
            .collect();
        for edge in (0..graph.edge_count()).filter(|edge| !deleted.contains(edge)) {
            let ((u, v), weight) = (graph.endpoints(edge), graph.weight(edge));
            for (i, j, value) in [
                (u, u, weight),
                (v, v, weight),
                (u, v, -weight),
                (v, u, -weight),
            ] {
                matrix[i][j] += wide(value);
            }
        }
        for pivot in 0..n {
            let inverse = wide(1.0) / std::mem::replace(&mut matrix[pivot][pivot], wide(1.0));
            let pivot_row: Vec<Wide> = matrix[pivot].iter().map(|&entry| entry * inverse).collect();
            for row in &mut matrix {
                let factor = std::mem::replace(&mut row[pivot], wide(0.0));
                row.iter_mut()
                    .zip(&pivot_row)
                    .for_each(|(entry, &along)| *entry -= factor * along);
            }
            matrix[pivot] = pivot_row;
        }
        Self(matrix)
    }

    /// n·Tr Ω − n.
    fn wide_index(&self) -> Wide {
        let trace =
            (0..self.0.len()).fold(Wide::from_f64(-1.0), |sum, node| sum + self.0[node][node]);
        trace * Wide::from_f64(self.0.len() as f64)
    }

    pub fn index(&self) -> f64 {
        self.wide_index().0
    }

    /// How much higher the index is than in `before`.
    pub fn rise_from(&self, before: &Self) -> f64 {
        (self.wide_index() - before.wide_index()).0
    }

    /// (a, r) for the edge between two nodes.
    pub fn terms(&self, (u, v): (usize, usize)) -> (f64, f64) {
        let x: Vec<Wide> = self.0.iter().map(|row| row[u] - row[v]).collect();
        (
            x.iter()
                .fold(Wide::from_f64(0.0), |sum, &entry| sum + entry * entry)
                .0,
            (x[u] - x[v]).0,
        )
    }
}

/// Invert, delete, invert again: each edge's gain after `deleted`, or −1 for those.
pub fn gains_after(graph: &Graph, deleted: &[usize]) -> Vec<f64> {
    let before = Omega::new(graph, deleted);
    let gain = |edge| {
        if deleted.contains(&edge) {
            -1.0
        } else {
            Omega::new(graph, &[deleted, &[edge]].concat()).rise_from(&before)
        }
    };
    (0..graph.edge_count()).map(gain).collect()
}

pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(work)
}
