//! Whole searches with the program's cost model.

use proptest::prelude::*;

use super::{Attack, check_rounds, search_all, with_leaves};
use crate::forest::search::{Engine, Search};
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::support::context::Context;
use crate::testing::{generated, graphs, on_threads, seeded};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_truth_stays_inside_every_bound(graph in graphs(30, 180)) {
        let eligible = vec![true; graph.edge_count()];
        let mut search = search_all(&graph, Engine::Auto);
        check_rounds(&mut search, &graph, &eligible, Attack::Greedy, 12);
    }
}

fn picks(graph: &Graph, engine: Engine, k: usize) -> (Vec<usize>, Search) {
    let mut search = search_all(graph, engine);
    let mut pick = || {
        search.delete_taken().unwrap();
        search.take_best().unwrap().index()
    };
    ((0..k).map(|_| pick()).collect(), search)
}

#[test]
fn a_whole_curve_is_the_same_with_either_engine_on_any_threads() {
    let torus = generated(Generator::Torus {
        rows: 9,
        columns: 12,
    });
    for graph in [torus, with_leaves(300, 1)] {
        let curve = |engine| picks(&graph, engine, graph.edge_count()).0;
        let sparse = on_threads(1, || curve(Engine::Sparse));
        assert_eq!(sparse, on_threads(3, || curve(Engine::Auto)));
        assert_eq!(sparse, on_threads(2, || curve(Engine::Dense)));
    }
}

#[test]
fn auto_stays_sparse_where_bounds_bite_and_goes_dense_where_they_do_not() {
    let engine_for = |graph: Graph| {
        let (_, search) = picks(&graph, Engine::Auto, 1);
        assert!(!search.has_screened());
        search.engine()
    };
    let torus = Generator::Torus {
        rows: 25,
        columns: 25,
    };
    let complete = Generator::Complete { nodes: 100 };
    assert_eq!(engine_for(with_leaves(10_000, 1)), Engine::Sparse);
    assert_eq!(engine_for(generated(torus)), Engine::Dense);
    assert_eq!(engine_for(generated(complete)), Engine::Dense);
}

#[test]
fn heavy_edges_whose_intervals_reach_the_cap_are_ranked_by_value() {
    // The first edge gains 1.8e-9 less than the last, and both intervals are wider than that.
    let graph = Graph::from_weighted_edges([(1, 2, 1e6), (2, 3, 3.6e-9), (4, 5, 1e6)]).unwrap();
    for engine in [Engine::Sparse, Engine::Dense] {
        assert_eq!(picks(&graph, engine, 1).0, [2]);
    }
}

#[test]
fn twins_step_up_past_protected_ones_until_none_is_left() {
    let star = generated(Generator::Star { nodes: 6 });
    let eligible = [false, true, false, true, false];
    for engine in [Engine::Sparse, Engine::Dense] {
        let mut search = Search::new(&star, &eligible, engine, &Context::default()).unwrap();
        assert_eq!(search.take_best().unwrap().index(), 1);
        assert_eq!(search.take_best().unwrap().index(), 3);
        let error = search.take_best().unwrap_err();
        assert_eq!(error.to_string(), "no edge is left to pick");
    }
}
