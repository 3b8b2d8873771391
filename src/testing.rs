//! What the tests of every layer share: seeded cases, graphs to try, and ways to run and compare.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::support::context::Context;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2023),
        failure_persistence: None,
        ..Config::default()
    }
}

#[derive(Debug, Clone, Copy)]
enum Weights {
    Unit,
    Tied,
    Moderate,
    Wide,
}

impl Weights {
    const ALL: [Self; 4] = [Self::Unit, Self::Tied, Self::Moderate, Self::Wide];

    /// The weight for a draw between −1 and 1.
    fn at(self, draw: f64) -> f64 {
        match self {
            Self::Unit => 1.0,
            Self::Tied => 2f64.powf(draw.round()),
            Self::Moderate => 10f64.powf(draw),
            Self::Wide => 1e4f64.powf(draw),
        }
    }
}

/// Sparse or dense, often disconnected, with isolated nodes; unweighted, with a few tied weights,
/// with moderate ones, or with weights from 1e-4 to 1e4.
pub fn graphs(max_nodes: usize, max_rows: usize) -> impl Strategy<Value = Graph> {
    let rows = (2..=max_nodes).prop_flat_map(move |nodes| {
        let row = (0..nodes, 0..nodes, -1.0..1.0f64);
        prop::collection::vec(row, 1..=max_rows)
    });
    (rows, 0..4).prop_map(|(rows, kind)| {
        let weights = Weights::ALL[kind as usize];
        let mut distinct = BTreeMap::new();
        for (u, v, draw) in rows {
            distinct.insert((u.min(v), u.max(v)), weights.at(draw));
        }
        // The rows may all be loops.
        distinct.insert((0, 1), 1.0);
        let edges = distinct.into_iter().map(|((u, v), weight)| (u, v, weight));
        Graph::from_weighted_edges(edges).unwrap()
    })
}

pub fn generated(generator: Generator) -> Graph {
    generator.generate(&Context::default()).unwrap()
}

/// The edges of `shape`, each with the weight that `weight` gives its number.
pub fn reweighted(shape: &Graph, weight: impl Fn(usize) -> f64) -> Graph {
    let edges = (0..shape.edge_count()).map(|edge| {
        let (u, v) = shape.endpoints(edge);
        (u, v, weight(edge))
    });
    Graph::from_weighted_edges(edges).unwrap()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * expected.abs(),
        "{found} is not {expected}"
    );
}

pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build().unwrap().install(work)
}
