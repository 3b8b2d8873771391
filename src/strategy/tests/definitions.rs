//! Each strategy and engine picks what its definition says, with and without protected edges.

use proptest::prelude::proptest;

use super::cases::{Case, restricted, unrestricted};
use super::plain;
use crate::forest::plain::gains_after;
use crate::forest::search::Engine;
use crate::graph::generators::Generator;
use crate::graph::{EdgeIndex, Graph};
use crate::strategy::betweenness::betweenness;
use crate::strategy::fast_greedy::estimator_for;
use crate::strategy::{Options, Strategy};
use crate::support::context::Context;
use crate::testing::{assert_close, generated, on_threads, seeded};

fn assert_every_engine_picks(case: &Case, strategy: Strategy, expected: &[usize]) {
    for engine in [Engine::Auto, Engine::Dense, Engine::Sparse] {
        let found = case.select_by(strategy, expected.len(), engine);
        assert_eq!(found, expected, "{engine:?}");
    }
}

fn check_greedy(case: &Case, k: usize) {
    let expected = plain::rounds(case, k, |deleted| gains_after(&case.graph, deleted));
    assert_every_engine_picks(case, Strategy::Greedy, &expected);
}

fn check_top_fegc(case: &Case) {
    let scores = gains_after(&case.graph, &[]);
    let expected = plain::rounds(case, case.most(), |_| scores.clone());
    assert_every_engine_picks(case, Strategy::TopFegc, &expected);
}

fn check_engines_agree(case: &Case) {
    let k = case.most().min(40);
    let sparse = case.select_by(Strategy::Greedy, k, Engine::Sparse);
    let dense = case.select_by(Strategy::Greedy, k, Engine::Dense);
    assert_eq!(sparse, dense);
}

fn check_optimum(case: &Case, k: usize) {
    assert_eq!(case.select(Strategy::Optimum, k), plain::optimum(case, k));
}

fn check_refine(case: &Case, k: usize) {
    let rise = |edges: &[usize]| -> f64 { crate::gains(&case.graph, edges).unwrap().iter().sum() };
    let edges = case.select(Strategy::Refine, k);
    assert!(edges.len() == k && edges.iter().all(|edge| case.candidates.contains(edge)));
    assert!(rise(&edges) >= (1.0 - 1e-9) * rise(&case.select(Strategy::Greedy, k)));
    assert!(rise(&edges) <= (1.0 + 1e-8) * rise(&case.select(Strategy::Optimum, k)));
}

fn check_fast_greedy(case: &Case) {
    let context = Context::default();
    let mut estimator = estimator_for(&case.graph, &Options::default(), &context).unwrap();
    let expected = plain::rounds(case, case.most(), |deleted| {
        if let Some(&last) = deleted.last() {
            estimator.delete(EdgeIndex::new(last));
        }
        estimator.estimate(deleted.len()).unwrap()
    });
    assert_eq!(case.select(Strategy::FastGreedy, case.most()), expected);
}

fn check_betweenness(case: &Case) {
    let graph = &case.graph;
    let scores = betweenness(graph, &Context::default()).unwrap();
    for (found, expected) in scores.into_iter().zip(plain::betweenness(graph, &[])) {
        assert_close(found, expected, 1e-12);
    }
    let k = case.most();
    let expected = plain::rounds(case, k, |deleted| plain::betweenness(graph, deleted));
    assert_eq!(case.select(Strategy::Betweenness, k), expected);
}

fn check_degrees(case: &Case, strategy: Strategy, combine: fn(u32, u32) -> u32) {
    let scores = |deleted: &[usize]| plain::by_degrees(&case.graph, deleted, combine);
    let expected = plain::rounds(case, case.most(), scores);
    assert_eq!(case.select(strategy, case.most()), expected);
}

fn check_pendant(case: &Case) {
    let edges = case.select(Strategy::Pendant, case.most());
    for (round, &edge) in edges.iter().enumerate() {
        let deleted = &edges[..round];
        let lower_degrees = plain::by_degrees(&case.graph, deleted, u32::min);
        for &other in &case.candidates {
            assert!(deleted.contains(&other) || lower_degrees[edge] <= lower_degrees[other]);
        }
    }
}

fn check_seeded_strategies(case: &Case) {
    let half = case.most().div_ceil(2);
    for strategy in [Strategy::Random, Strategy::Pendant, Strategy::FastGreedy] {
        let mut all = case.select(strategy, case.most());
        assert_eq!(case.select(strategy, half), all[..half], "{strategy}");
        all.sort_unstable();
        assert_eq!(all, case.candidates, "{strategy}");
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_engine_makes_greedy_s_choices(
        free in unrestricted(13, 80),
        bound in restricted(8, 16, 7),
    ) {
        check_greedy(&free, free.most().min(10));
        check_greedy(&bound, bound.most());
    }

    #[test]
    fn top_fegc_applies_the_tie_rule_to_fixed_scores(
        free in unrestricted(16, 60),
        bound in restricted(12, 40, 8),
    ) {
        check_top_fegc(&free);
        check_top_fegc(&bound);
    }

    #[test]
    fn the_engines_agree_on_larger_graphs(
        free in unrestricted(150, 300),
        bound in restricted(150, 300, 30),
    ) {
        check_engines_agree(&free);
        check_engines_agree(&bound);
    }

    #[test]
    fn optimum_is_the_first_best_of_all_subsets(
        free in unrestricted(9, 12),
        bound in restricted(7, 9, 6),
        draw: usize,
    ) {
        check_optimum(&free, 1 + draw % free.most());
        check_optimum(&bound, 1 + draw % bound.most());
        check_optimum(&bound, bound.most());
    }

    #[test]
fn refine_lies_between_greedy_and_the_optimum(
    free in unrestricted(9, 12),
    bound in restricted(7, 9, 6),
    draw: usize,
) {
    check_refine(&free, 1 + draw % free.most());
    check_refine(&bound, 1 + draw % bound.most());
}

    #[test]
    fn fast_greedy_applies_the_tie_rule_to_fresh_sketches(case in restricted(8, 16, 5)) {
        check_fast_greedy(&case);
    }

    #[test]
    fn betweenness_is_recounted_after_each_deletion(
        free in unrestricted(24, 50),
        bound in restricted(20, 40, 8),
    ) {
        check_betweenness(&free);
        check_betweenness(&bound);
    }

    #[test]
    fn degrees_count_neighbours_and_are_recounted(
        free in unrestricted(15, 40),
        bound in restricted(15, 40, 8),
    ) {
        for case in [free, bound] {
            check_degrees(&case, Strategy::DegSum, |u, v| u + v);
            check_degrees(&case, Strategy::DegProduct, |u, v| u * v);
        }
    }

    #[test]
    fn pendant_always_cuts_at_a_node_of_lowest_degree(
        free in unrestricted(15, 40),
        bound in restricted(15, 40, 8),
    ) {
        check_pendant(&free);
        check_pendant(&bound);
    }

    #[test]
    fn random_strategies_are_nested_and_take_each_edge_that_may_go_once(
        free in unrestricted(10, 20),
        bound in restricted(8, 14, 4),
    ) {
        check_seeded_strategies(&free);
        check_seeded_strategies(&bound);
    }
}

#[test]
fn ties_fall_by_the_rule_on_symmetric_graphs() {
    let symmetric = [
        Generator::Torus {
            rows: 4,
            columns: 5,
        },
        Generator::Grid {
            rows: 4,
            columns: 4,
        },
        Generator::Complete { nodes: 9 },
        Generator::Ring { nodes: 30 },
        Generator::Star { nodes: 20 },
        Generator::Path { nodes: 40 },
    ];
    for generator in symmetric {
        check_greedy(&Case::unrestricted(generated(generator)), 12);
    }

    let small = [
        Generator::Complete { nodes: 5 },
        Generator::Ring { nodes: 10 },
        Generator::Star { nodes: 9 },
    ];
    for graph in small.map(generated) {
        for protected in [&[][..], &[0, 3]] {
            let case = Case::protecting(graph.clone(), protected);
            for k in 1..=5 {
                check_optimum(&case, k);
            }
        }
    }
}

#[test]
fn betweenness_ranks_edges_that_score_far_below_a_protected_one() {
    // A 3×3 torus, and a protected path from it whose middle is on 3,000 times as many paths as an
    // edge between two neighbours is.
    let torus = generated(Generator::Torus {
        rows: 3,
        columns: 3,
    });
    let edges = torus.edges().iter().map(|&[u, v]| (u, v));
    let path = (8..110).map(|node| (node, node + 1));
    check_betweenness(&Case {
        graph: Graph::from_edges(edges.chain(path)).unwrap(),
        candidates: (0..torus.edge_count()).collect(),
    });
}

#[test]
#[cfg(feature = "formats")]
fn greedy_is_not_lazy_on_karate() {
    let graph = crate::read_graph("configs/graphs/karate-club.txt", &Default::default()).unwrap();
    let case = Case::unrestricted(graph);
    let edges = case.select_by(Strategy::Greedy, 25, Engine::Sparse);
    let rise: f64 = crate::gains(&case.graph, &edges).unwrap().iter().sum();
    assert!((rise - 280.91).abs() < 0.005, "{rise}");
}

#[test]
#[cfg(feature = "formats")]
fn refine_and_the_bound_reach_the_independent_marks_on_karate() {
    let graph = crate::read_graph("configs/graphs/karate-club.txt", &Default::default()).unwrap();
    for (k, best_known, bound) in [
        (6, 69.922682, 79.257288),
        (10, 119.163805, 127.040852),
        (25, 295.901992, 304.692962),
    ] {
        let found = crate::bound(&graph, k).unwrap();
        assert!(
            found.refined >= best_known && found.upper_bound <= bound,
            "{found:?}"
        );
    }
    let case = Case::unrestricted(graph);
    let edges = || case.select(Strategy::Refine, 10);
    assert_eq!(on_threads(1, edges), on_threads(3, edges));
}

#[test]
fn refine_keeps_greedy_s_first_edges_in_a_long_attack() {
    let case = Case::unrestricted(generated(Generator::Star { nodes: 212 }));
    let edges = case.select(Strategy::Refine, 205);
    assert_eq!(edges, Vec::from_iter(0..205));
}

/// Holds how often each edge of a path is the first pick against its share.
fn check_shares(strategy: Strategy, protected: &[usize], shares: [f64; 4]) {
    const SEEDS: u64 = 2000;
    let case = Case::protecting(generated(Generator::Path { nodes: 5 }), protected);
    let mut counts = [0.0; 4];
    for seed in 0..SEEDS {
        let options = Options {
            seed,
            ..Options::default()
        };
        let edges = case.select_with(strategy, 1, &options);
        counts[edges[0]] += 1.0;
    }
    for (count, share) in counts.into_iter().zip(shares) {
        assert_close(count / SEEDS as f64, share, 0.15);
    }
}

#[test]
fn random_draws_are_uniform() {
    check_shares(Strategy::Random, &[], [0.25; 4]);
    check_shares(Strategy::Random, &[0, 2], [0.0, 0.5, 0.0, 0.5]);
    // The ends of a path are its only pendant edges.
    check_shares(Strategy::Pendant, &[], [0.5, 0.0, 0.0, 0.5]);
    check_shares(Strategy::Pendant, &[0], [0.0, 0.0, 0.0, 1.0]);
    check_shares(Strategy::Pendant, &[0, 3], [0.0, 0.5, 0.5, 0.0]);
}

#[test]
fn betweenness_does_not_depend_on_the_threads() {
    let graph = generated(Generator::PowerLaw {
        nodes: 400,
        edges: 900,
        leaves: 0.2,
        seed: 1,
    });
    let scores = || betweenness(&graph, &Context::default()).unwrap();
    assert_eq!(on_threads(1, scores), on_threads(3, scores));
}
