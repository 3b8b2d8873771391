//! The fast code against the slow definitions.

use proptest::prelude::*;

use crate::forest::centrality::centrality;
use crate::forest::delta::{gains, steps_by};
use crate::forest::dense;
use crate::forest::global::edge_terms;
use crate::forest::index::{estimate, forest_index};
use crate::forest::plain::{Omega, gains_after};
use crate::forest::projection::Projection;
use crate::forest::refined::Refined;
use crate::forest::scorer::Scorer;
use crate::forest::sketch::{Estimator, estimator, tight_estimator};
use crate::graph::generators::Generator;
use crate::graph::{EdgeIndex, Graph};
use crate::linalg::selected::Plan;
use crate::linalg::solver::{Solver, TIGHT};
use crate::support::context::Context;
use crate::testing::{assert_close, generated, graphs, on_threads, reweighted, seeded};

/// Large enough for a core of several panels.
fn medium() -> Graph {
    generated(Generator::PowerLaw {
        nodes: 260,
        edges: 1700,
        leaves: 0.2,
        seed: 3,
    })
}

fn solver(graph: &Graph) -> Solver<f64> {
    Solver::new(graph, &Context::default()).unwrap()
}

fn all_edges(graph: &Graph) -> Vec<usize> {
    (0..graph.edge_count()).collect()
}

fn refined_gains(graph: &Graph, edges: &[usize]) -> Vec<f64> {
    let edges = graph.distinct_edges(edges).unwrap();
    let steps = steps_by::<Refined>(graph, &edges, &Context::default()).unwrap();
    steps.iter().map(|step| step.gain).collect()
}

fn sketched(graph: &Graph, rows: usize) -> Vec<f64> {
    let sketch = estimator(graph, rows, Projection::Gaussian, 1, &Context::default());
    sketch.unwrap().estimate(0).unwrap()
}

fn sketched_tightly(graph: &Graph, rows: usize) -> Vec<f64> {
    let sketch = tight_estimator(graph, rows, Projection::Gaussian, 1, &Context::default());
    sketch.unwrap().estimate(0).unwrap()
}

fn check_index(graph: &Graph, tolerance: f64) {
    let found = forest_index(graph, 0).unwrap().value;
    assert_close(found, Omega::new(graph, &[]).index(), tolerance);
}

fn check_centralities(graph: &Graph, tolerance: f64) {
    let found = centrality(graph).unwrap();
    for (edge, expected) in gains_after(graph, &[]).into_iter().enumerate() {
        assert_close(found[edge], expected, tolerance);
    }
}

fn check_gains(graph: &Graph, edges: &[usize], tolerance: f64) {
    let found = gains(graph, edges).unwrap();
    assert_eq!(found.len(), edges.len());
    let mut before = Omega::new(graph, &[]);
    for (k, gain) in found.into_iter().enumerate() {
        let after = Omega::new(graph, &edges[..=k]);
        assert_close(gain, after.rise_from(&before), tolerance);
        before = after;
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
fn refined_solves_score_a_whole_attack_as_its_definition(graph in graphs(30, 50)) {
    prop_assume!(graph.max_weight() <= 16.0);
    let edges = all_edges(&graph);
    let found = refined_gains(&graph, &edges);
    for (k, gain) in found.into_iter().enumerate().step_by(3) {
        let expected = Omega::new(&graph, &edges[..k]).gain(&graph, k);
assert_close(gain, graph.node_count() as f64 * expected, 1e-9);
    }
}

    #[test]
    fn the_index_is_the_trace_of_the_inverse(graph in graphs(24, 200)) {
        check_index(&graph, 1e-8);
    }

    #[test]
    fn a_centrality_is_the_rise_from_deleting_that_edge(graph in graphs(14, 100)) {
        check_centralities(&graph, 1e-7);
    }

    #[test]
    fn every_prefix_of_a_set_scores_as_its_definition(
        graph in graphs(20, 160),
        start in 0..1000usize,
    ) {
        let m = graph.edge_count();
        let edges: Vec<usize> = (0..m.min(20)).map(|step| (start + step) % m).collect();
        check_gains(&graph, &edges, 1e-7);
    }

    #[test]
    fn a_large_sketch_finds_both_terms_after_a_deletion(graph in graphs(12, 70), signs: bool) {
        // Heavy weights magnify the noise in 1 − wr beyond any fixed tolerance.
        prop_assume!(graph.max_weight() <= 2.0);
        let projection = if signs { Projection::Signs } else { Projection::Gaussian };
        let mut sketch = estimator(&graph, 10_001, projection, 1, &Context::default()).unwrap();
        sketch.delete(EdgeIndex::new(0));
        let found = sketch.estimate(0).unwrap();
        for (edge, expected) in gains_after(&graph, &[0]).into_iter().enumerate() {
            assert_close(found[edge], expected.max(0.0), 0.25);
        }
    }
}

/// Supernodes of several panels, with rows that are scattered and too many for one band.
#[test]
fn the_selected_inverse_agrees_with_sparse_solves() {
    let lattice = generated(Generator::Torus {
        rows: 60,
        columns: 50,
    });
    let expander = generated(Generator::Regular {
        nodes: 1000,
        degree: 8,
        seed: 1,
    });
    let heavy = reweighted(&lattice, |edge| (150 + edge * 37 % 850) as f64);
    for graph in [lattice, expander, heavy] {
        let mut solver = solver(&graph);
        let plan = Plan::new(&solver);
        assert!(plan.supernodes.len() > 10);
        solver.delete(&[0, 1, 77].map(EdgeIndex::new));
        let from_inverse = dense::edge_terms(&solver, &plan).unwrap();
        let edges = Vec::from_iter(graph.edge_indices().skip(2).step_by(23));
        let solved = edge_terms(&solver, &edges, TIGHT).unwrap();
        for (&edge, solved) in edges.iter().zip(solved.found) {
            let inverted = from_inverse[edge];
            for (inverted, solved) in [(inverted.a, solved.a), (inverted.r, solved.r)] {
                assert!(inverted.low <= solved.high && solved.low <= inverted.high);
                assert_close(inverted.middle(), solved.middle(), 1e-9);
            }
        }
    }
}

#[test]
fn the_index_of_a_torus_is_that_of_its_known_spectrum() {
    const SIDE: u32 = 70;
    let torus = generated(Generator::Torus {
        rows: SIDE,
        columns: SIDE,
    });
    let ring =
        |j: u32| 2.0 - 2.0 * libm::cos(std::f64::consts::TAU * f64::from(j) / f64::from(SIDE));
    let term = |pair: u32| 1.0 / (1.0 + ring(pair / SIDE) + ring(pair % SIDE));
    let expected = f64::from(SIDE * SIDE) * (1..SIDE * SIDE).map(term).sum::<f64>();
    assert_close(forest_index(&torus, 0).unwrap().value, expected, 1e-12);
}

#[test]
fn refined_solves_in_single_precision_score_as_those_in_double() {
    for heaviest in [1.0, 16.0] {
        let graph = reweighted(&medium(), |edge| [1.0, heaviest, 1e-9][edge % 3]);
        // The leaves come first, so that many share a parent.
        let degrees = graph.degrees();
        let has_leaf = |&edge: &usize| {
            graph.edges()[edge]
                .iter()
                .any(|&end| degrees[end as usize] == 1)
        };
        let (mut edges, others): (Vec<_>, Vec<_>) = (0..graph.edge_count()).partition(has_leaf);
        let at_leaves = graph.distinct_edges(&edges).unwrap();
        assert!(Refined::groups(&graph, &at_leaves)[0].len() > 16);
        edges.extend(others.into_iter().rev().step_by(4));
        let edges = &edges;
        let refined = || refined_gains(&graph, edges);
        for (found, expected) in refined().into_iter().zip(gains(&graph, edges).unwrap()) {
            assert_close(found, expected, 1e-9);
        }
        assert_same_on_any_threads(refined);
    }
}

#[test]
fn the_heaviest_and_lightest_allowed_weights_are_right_to_a_millionth() {
    let shape = generated(Generator::PowerLaw {
        nodes: 30,
        edges: 85,
        leaves: 0.1,
        seed: 1,
    });
    for weights in [[1e6, 1e6, 1e6], [1e6, 1e-4, 1.0], [1e-12, 1e-12, 1.0]] {
        let graph = reweighted(&shape, |edge| weights[edge % 3]);
        check_index(&graph, 1e-6);
        check_centralities(&graph, 1e-6);
        check_gains(&graph, &all_edges(&graph), 1e-6);
    }
}

#[test]
fn the_estimated_index_is_as_good_as_its_standard_error_says() {
    const SEEDS: u64 = 30;
    let graph = medium();
    let solver = solver(&graph);
    let exact = forest_index(&graph, 0).unwrap().value;
    let mut squares = 0.0;
    for seed in 0..SEEDS {
        let index = estimate(&solver, seed).unwrap();
        let score = (index.value - exact) / index.std_error;
        squares += score * score;
    }
    let mean_square = squares / SEEDS as f64;
    assert!((0.4..2.0).contains(&mean_square), "{mean_square}");
}

/// Σ |ln(a/b)|.
fn log_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a / b).ln().abs()).sum()
}

#[test]
fn the_solver_s_error_is_far_below_the_sketch_s_noise() {
    let shape = medium();
    for heaviest in [1.0, 16.0, 1e3] {
        let graph = reweighted(&shape, |edge| if edge % 4 == 0 { heaviest } else { 1.0 });
        let tight = sketched_tightly(&graph, 90);
        let solver_error = log_distance(&sketched(&graph, 90), &tight);
        let noise = log_distance(&tight, &centrality(&graph).unwrap());
        assert!(solver_error < 0.01 * noise, "{heaviest}");
    }
}

#[track_caller]
fn assert_same_on_any_threads<R>(work: impl Fn() -> R + Sync)
where
    R: Send + PartialEq + std::fmt::Debug,
{
    assert_eq!(on_threads(1, &work), on_threads(3, &work));
}

#[test]
fn no_bit_depends_on_the_threads() {
    let graph = medium();
    let edges: Vec<usize> = (0..20).collect();
    assert_same_on_any_threads(|| forest_index(&graph, 0).unwrap());
    assert_same_on_any_threads(|| estimate(&solver(&graph), 1).unwrap());
    assert_same_on_any_threads(|| centrality(&graph).unwrap());
    assert_same_on_any_threads(|| gains(&graph, &edges).unwrap());
    assert_same_on_any_threads(|| sketched(&graph, 70));
}

#[test]
fn no_bit_of_a_gain_depends_on_later_edges() {
    let graph = medium();
    let edges: Vec<usize> = (0..20).collect();
    let of_all = gains(&graph, &edges).unwrap();
    assert_eq!(gains(&graph, &edges[..3]).unwrap(), of_all[..3]);
}

#[test]
fn scoring_refuses_an_edge_that_is_repeated_or_missing() {
    let graph = Graph::from_edges([(1, 2), (2, 3)]).unwrap();
    assert!(gains(&graph, &[0, 0]).is_err());
    assert!(gains(&graph, &[2]).is_err());
}
