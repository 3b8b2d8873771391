use proptest::prelude::*;

use super::push::{Effort, Pusher};
use super::{Engine, Search};
use crate::forest::global::edge_terms;
use crate::forest::interval::Terms;
use crate::forest::plain::Omega;
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::testing::{graphs, seeded};

fn assert_holds(terms: Terms, (a, r): (f64, f64), what: &str) {
    assert!(
        terms.a.low <= a && a <= terms.a.high,
        "{what}: a = {a} is outside {:?}",
        terms.a
    );
    assert!(
        terms.r.low <= r && r <= terms.r.high,
        "{what}: r = {r} is outside {:?}",
        terms.r
    );
}

/// Runs Greedy, and holds every interval against the truth after every step.
fn check_intervals(graph: &Graph, engine: Engine, rounds: usize) {
    let (mut search, mut deleted) = (
        Search::new(graph, engine, &Default::default()).unwrap(),
        Vec::new(),
    );
    for _ in 0..rounds.min(graph.edge_count()) {
        let omega = Omega::new(graph, &deleted);
        let truth = |edge: usize| omega.terms(graph.endpoints(edge));
        let check = |search: &Search, what| {
            search
                .candidates
                .iter()
                .for_each(|own| assert_holds(own.terms, truth(own.edge), what))
        };
        check(&search, "shifted");
        for edge in (0..graph.edge_count()).filter(|edge| !deleted.contains(edge)) {
            assert_holds(
                search.first.terms(&search.solver.network, edge),
                truth(edge),
                "from degrees",
            );
            let ((a, r), weight) = (truth(edge), graph.weight(edge));
            let ceiling = f64::from(search.first.ceiling(&search.solver.network, edge));
            // The slack is for this line's own 1 − wr.
            assert!(
                ceiling >= (1.0 - 1e-10) * weight * a / (1.0 - weight * r),
                "edge {edge} is above its ceiling"
            );
        }
        let edge = search.take_best().unwrap();
        check(&search, "tightened");
        search.delete(edge).unwrap();
        deleted.push(edge);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_true_terms_stay_inside_their_intervals(graph in graphs(30, 180), dense: bool) {
        check_intervals(&graph, if dense { Engine::Dense } else { Engine::Sparse }, 12);
    }

    #[test]
    fn a_push_or_a_solve_gives_true_bounds_wherever_it_stops(graph in graphs(30, 150), digits in 0..11, max_steps in 0..20_000usize, second_solve: bool) {
        let (search, omega) = (Search::new(&graph, Engine::Sparse, &Default::default()).unwrap(), Omega::new(&graph, &[]));
        let (mut pusher, threshold) = (Pusher::new(graph.node_count()), 0.1f64.powi(digits));
        let edges: Vec<usize> = (0..graph.edge_count()).collect();
        for (edge, solved) in edge_terms(&search.solver, &edges, threshold).unwrap().terms.into_iter().enumerate() {
            let (pushed, _) = pusher.bound(&search.solver.network, &search.first, edge, Effort { threshold, max_steps, second_solve });
            assert_holds(pushed, omega.terms(graph.endpoints(edge)), "pushed");
            assert_holds(solved, omega.terms(graph.endpoints(edge)), "solved");
        }
    }
}

#[test]
fn intervals_hold_where_the_core_is_large_and_the_shifts_are_loose() {
    check_intervals(
        &Generator::PowerLaw {
            nodes: 120,
            edges: 600,
            leaves: 0.2,
            seed: 5,
        }
        .generate(&Default::default())
        .unwrap(),
        Engine::Sparse,
        15,
    );
}

#[test]
fn auto_stays_sparse_where_bounds_bite_and_goes_dense_where_they_do_not() {
    let engine_for = |generator: Generator| {
        let mut search = Search::new(
            &generator.generate(&Default::default()).unwrap(),
            Engine::Auto,
            &Default::default(),
        )
        .unwrap();
        search.take_best().unwrap();
        search.engine()
    };
    assert_eq!(
        engine_for(Generator::PowerLaw {
            nodes: 10_000,
            edges: 30_000,
            leaves: 0.3,
            seed: 1
        }),
        Engine::Sparse
    );
    assert_eq!(
        engine_for(Generator::Torus {
            rows: 25,
            columns: 25
        }),
        Engine::Dense
    );
    assert_eq!(
        engine_for(Generator::Complete { nodes: 100 }),
        Engine::Dense
    );
}
