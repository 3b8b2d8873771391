//! Pushes, solves, symmetries and screening, one by one.

use proptest::prelude::*;

use super::{assert_holds, check_bounds, search_all, with_leaves};
use crate::forest::global::edge_terms;
use crate::forest::interval::Terms;
use crate::forest::plain::Omega;
use crate::forest::search::cost::{BlockShape, BlockSolve, CostModel, Effort, ScreeningPlan};
use crate::forest::search::push::Pusher;
use crate::forest::search::twins::are_symmetric;
use crate::forest::search::{Engine, Search};
use crate::graph::generators::Generator;
use crate::graph::{EdgeIndex, Graph};
use crate::testing::{assert_close, generated, graphs, reweighted, seeded};

fn effort(threshold: f64, max_steps: usize) -> Effort {
    Effort {
        threshold,
        max_steps,
        hub_residual: 3.0 * threshold,
    }
}

fn is_symmetric(search: &Search, one: usize, other: usize) -> bool {
    let network = &search.tightener.solver.network;
    let [one, other] = [one, other].map(EdgeIndex::new);
    are_symmetric(network, one, other, search.costs.limits().symmetry)
}

/// The push's threshold serves as the solve's tolerance.
fn check_pushes_and_solves(graph: &Graph, effort: Effort) {
    let tightener = search_all(graph, Engine::Sparse).tightener;
    let omega = Omega::new(graph, &[]);
    let mut pusher = Pusher::new(graph.node_count());
    let edges = Vec::from_iter(graph.edge_indices());
    let solved = edge_terms(&tightener.solver, &edges, effort.threshold).unwrap();
    for edge in edges {
        let truth = omega.terms(graph.endpoints(edge.index()));
        let pushed = pusher.bound(tightener.push_for(edge, effort));
        assert_holds(Terms::from_residuals(&pushed.left), truth, "pushed");
        assert_holds(solved.found[edge], truth, "solved");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_push_or_a_solve_gives_true_bounds_wherever_it_stops(
        graph in graphs(30, 150),
        digits in 0..11,
        max_steps in 0..20_000usize,
    ) {
        let threshold = 0.1f64.powi(digits);
        check_pushes_and_solves(&graph, effort(threshold, max_steps));
    }

    #[test]
    fn symmetric_edges_gain_the_same(graph in graphs(14, 16)) {
        let search = search_all(&graph, Engine::Sparse);
        let omega = Omega::new(&graph, &[]);
        for one in 0..graph.edge_count() {
            for other in (0..one).filter(|&other| is_symmetric(&search, one, other)) {
                assert_close(omega.gain(&graph, one), omega.gain(&graph, other), 1e-14);
            }
        }
    }
}

#[test]
fn a_residual_on_hubs_is_bounded_by_far_less_than_its_length() {
    // A leaf whose parent is next to two nodes of a clique.
    let clique = (10..50).flat_map(|u| (u + 1..50).map(move |v| (u, v)));
    let graph = Graph::from_edges(clique.chain([(0, 1), (1, 10), (1, 11)])).unwrap();
    let effort = effort(0.03, 1000);
    check_pushes_and_solves(&graph, effort);

    let tightener = search_all(&graph, Engine::Sparse).tightener;
    let push = tightener.push_for(EdgeIndex::new(0), effort);
    let left = Pusher::new(graph.node_count()).bound(push).left.p;
    assert!(
        left.energy < left.squared / 2.0,
        "{} of {}",
        left.energy,
        left.squared
    );
}

#[test]
fn like_branches_and_edges_of_a_clique_are_symmetric() {
    let branches = [(0, 1), (1, 2), (0, 3), (3, 4), (0, 5)];
    let clique = [(0, 6), (0, 7), (0, 8), (6, 7), (6, 8), (7, 8)];
    let graph = Graph::from_edges(branches.into_iter().chain(clique)).unwrap();
    let search = search_all(&graph, Engine::Sparse);
    let symmetric = |[a, b]: [usize; 2], [c, d]: [usize; 2]| {
        let [one, other] = [graph.edge(a, b), graph.edge(c, d)].map(Option::unwrap);
        is_symmetric(&search, one, other)
    };
    assert!(symmetric([1, 2], [3, 4]) && symmetric([0, 1], [0, 3]));
    assert!(symmetric([0, 6], [0, 8]) && symmetric([6, 7], [6, 8]));
    assert!(!symmetric([1, 2], [0, 5]) && !symmetric([0, 6], [6, 7]));
}

#[test]
fn a_screening_bounds_every_numerator_within_a_small_factor_whatever_the_weights() {
    let unweighted = with_leaves(60, 1);
    for (weight, shape) in [
        (1.0, BlockShape::SixteenSingles),
        (500.0, BlockShape::EightDoubles),
    ] {
        let graph = reweighted(&unweighted, |edge| weight * (1 + edge % 2) as f64);
        let mut search = search_all(&graph, Engine::Sparse);
        let plan = ScreeningPlan {
            rows: 2048,
            solve: BlockSolve {
                shape,
                tolerance: 2e-5,
            },
            sampled_leaders: graph.edge_count(),
            loose_ratio: 2.0,
        };
        let Search {
            tightener,
            sweeper,
            costs,
            ..
        } = &mut search;
        sweeper.screen(plan, tightener, costs).unwrap();
        assert!(sweeper.has_screened());
        let omega = Omega::new(&graph, &[]);
        check_bounds(tightener, &graph, &omega, "screened");
        for tracked in tightener.bounds.all_tracked() {
            let (a, _) = omega.terms(graph.endpoints(tracked.edge.index()));
            assert!(tracked.terms.a.high < 2.5 * a);
        }
    }
}

#[test]
fn a_cancelled_batch_makes_no_push() {
    let mut search = search_all(&generated(Generator::Ring { nodes: 20 }), Engine::Sparse);
    let Search {
        tightener, costs, ..
    } = &mut search;
    let leaders = tightener
        .bounds
        .highest_few(&tightener.solver.network, 20, 0.0);
    tightener.solver.context.cancel();
    let error = tightener.push(&leaders.edges, 1000, costs).unwrap_err();
    assert!(error.is_cancelled());
    let mut tracked = tightener.bounds.all_tracked();
    assert!(tracked.all(|edge| edge.least_width.is_infinite()));
}
