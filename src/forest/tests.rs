use proptest::prelude::*;

use super::centrality::centrality;
use super::delta::gains;
use super::dense::Dense;
use super::global::edge_terms;
use super::index::{estimate, forest_index};
use super::plain::{Omega, gains_after};
use super::projection::Projection;
use super::sketch::{Estimator, estimator, tight_estimator};
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::linalg::solver::{Solver, TIGHT};
use crate::testing::{assert_close, graphs, on_threads, seeded};

/// Large enough for a core of several tiles.
fn medium() -> Graph {
    Generator::PowerLaw {
        nodes: 260,
        edges: 1700,
        leaves: 0.2,
        seed: 3,
    }
    .generate(&Default::default())
    .unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_index_is_the_trace_of_the_inverse(graph in graphs(24, 200)) {
        assert_close(forest_index(&graph, 0).unwrap().value, Omega::new(&graph, &[]).index(), 1e-8);
    }

    #[test]
    fn a_centrality_is_the_rise_from_deleting_that_edge(graph in graphs(14, 100)) {
        for (found, expected) in centrality(&graph).unwrap().into_iter().zip(gains_after(&graph, &[])) {
            assert_close(found, expected, 1e-7);
        }
    }

    #[test]
    fn every_prefix_of_a_set_scores_as_its_definition(graph in graphs(20, 160), start in 0..1000usize) {
        let m = graph.edge_count();
        let edges: Vec<usize> = (0..m.min(20)).map(|step| (start + step) % m).collect();
        for (k, gain) in gains(&graph, &edges).unwrap().into_iter().enumerate() {
            assert_close(gain, Omega::new(&graph, &edges[..=k]).rise_from(&Omega::new(&graph, &edges[..k])), 1e-7);
        }
    }

    #[test]
    fn a_large_sketch_finds_both_terms_after_a_deletion(graph in graphs(12, 70), signs: bool) {
        // Heavy weights magnify the noise in 1 − wr beyond any fixed tolerance.
        prop_assume!(graph.max_weight() <= 2.0);
        let projection = if signs { Projection::Signs } else { Projection::Gaussian };
        let mut sketch = estimator(&graph, 10_001, projection, 1, &Default::default()).unwrap();
        sketch.delete(0);
        for (found, expected) in sketch.estimate(0).unwrap().into_iter().zip(gains_after(&graph, &[0])) {
            assert_close(found, expected.max(0.0), 0.25);
        }
    }
}

#[test]
fn the_dense_engine_agrees_with_sparse_solves_over_several_tiles() {
    let graph = medium();
    let (solver, omega) = (
        Solver::new(&graph, &Default::default()).unwrap(),
        Omega::new(&graph, &[]),
    );
    assert!(solver.pattern.core_size() > 100);
    let dense = Dense::new(&solver).unwrap();
    assert_close(dense.forest_index(), omega.index(), 1e-11);
    let edges: Vec<usize> = (0..graph.edge_count()).collect();
    for terms in [
        dense.edge_terms().unwrap(),
        edge_terms(&solver, &edges, TIGHT).unwrap().terms,
    ] {
        for (edge, terms) in terms.iter().enumerate() {
            let (a, r) = omega.terms(graph.endpoints(edge));
            assert_close(terms.a.middle(), a, 1e-10);
            assert_close(terms.r.middle(), r, 1e-10);
        }
    }
}

#[test]
fn the_heaviest_and_lightest_allowed_weights_are_right_to_a_millionth() {
    let shape = Generator::PowerLaw {
        nodes: 30,
        edges: 85,
        leaves: 0.1,
        seed: 1,
    }
    .generate(&Default::default())
    .unwrap();
    for weights in [[1e6, 1e6, 1e6], [1e6, 1e-4, 1.0], [1e-12, 1e-12, 1.0]] {
        let edges = (0..shape.edge_count()).map(|edge| {
            (
                shape.endpoints(edge).0,
                shape.endpoints(edge).1,
                weights[edge % 3],
            )
        });
        let graph = Graph::from_weighted_edges(edges).unwrap();
        assert_close(
            forest_index(&graph, 0).unwrap().value,
            Omega::new(&graph, &[]).index(),
            1e-6,
        );
        for (found, expected) in centrality(&graph)
            .unwrap()
            .into_iter()
            .zip(gains_after(&graph, &[]))
        {
            assert_close(found, expected, 1e-6);
        }
        let all: Vec<usize> = (0..graph.edge_count()).collect();
        for (k, gain) in gains(&graph, &all).unwrap().into_iter().enumerate() {
            assert_close(
                gain,
                Omega::new(&graph, &all[..=k]).rise_from(&Omega::new(&graph, &all[..k])),
                1e-6,
            );
        }
    }
}

#[test]
fn the_estimated_index_is_as_good_as_its_standard_error_says() {
    let graph = medium();
    let (solver, exact) = (
        Solver::new(&graph, &Default::default()).unwrap(),
        forest_index(&graph, 0).unwrap().value,
    );
    let scores = (0..30)
        .map(|seed| estimate(&solver, seed).unwrap())
        .map(|index| (index.value - exact) / index.std_error);
    let mean_square = scores.map(|score| score * score).sum::<f64>() / 30.0;
    assert!((0.4..2.0).contains(&mean_square), "{mean_square}");
}

#[test]
fn the_solver_s_error_is_far_below_the_sketch_s_noise() {
    let shape = medium();
    for heaviest in [1.0, 16.0, 1e3] {
        let edges = (0..shape.edge_count()).map(|edge| {
            (
                shape.endpoints(edge).0,
                shape.endpoints(edge).1,
                if edge % 4 == 0 { heaviest } else { 1.0 },
            )
        });
        let graph = Graph::from_weighted_edges(edges).unwrap();
        let loose = estimator(&graph, 90, Projection::Gaussian, 1, &Default::default())
            .unwrap()
            .estimate(0)
            .unwrap();
        let tight = tight_estimator(&graph, 90, Projection::Gaussian, 1, &Default::default())
            .unwrap()
            .estimate(0)
            .unwrap();
        let error = |a: &[f64], b: &[f64]| {
            a.iter()
                .zip(b)
                .map(|(a, b)| (a / b).ln().abs())
                .sum::<f64>()
        };
        assert!(
            error(&loose, &tight) < 0.01 * error(&tight, &centrality(&graph).unwrap()),
            "{heaviest}"
        );
    }
}

#[test]
fn no_bit_depends_on_the_threads_or_on_later_edges() {
    let graph = medium();
    let edges: Vec<usize> = (0..20).collect();
    let everything = || {
        let sketch = estimator(&graph, 70, Projection::Gaussian, 1, &Default::default())
            .unwrap()
            .estimate(0)
            .unwrap();
        let indices = [
            forest_index(&graph, 0).unwrap(),
            estimate(&Solver::new(&graph, &Default::default()).unwrap(), 1).unwrap(),
        ];
        (
            indices,
            centrality(&graph).unwrap(),
            gains(&graph, &edges).unwrap(),
            sketch,
        )
    };
    assert_eq!(on_threads(1, everything), on_threads(3, everything));
    assert_eq!(
        gains(&graph, &edges[..3]).unwrap(),
        gains(&graph, &edges).unwrap()[..3]
    );
}

#[test]
fn scoring_refuses_an_edge_that_is_repeated_or_missing() {
    let graph = Graph::from_edges([(1, 2), (2, 3)]).unwrap();
    assert!(gains(&graph, &[0, 0]).is_err() && gains(&graph, &[2]).is_err());
}
