use proptest::prelude::*;

use super::push::{Effort, Pusher};
use super::tracked::Stage;
use super::{Engine, Search};
use crate::forest::global::edge_terms;
use crate::forest::interval::Terms;
use crate::forest::plain::Omega;
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::support::context::Context;
use crate::testing::{generated, graphs, seeded};

fn search_all(graph: &Graph, engine: Engine) -> Search {
    let may_go = vec![true; graph.edge_count()];
    Search::new(graph, &may_go, engine, &Context::default()).unwrap()
}

#[track_caller]
fn assert_holds(terms: Terms, (a, r): (f64, f64), what: &str) {
    for (name, value, interval) in [("a", a, terms.a), ("r", r, terms.r)] {
        assert!(
            interval.low <= value && value <= interval.high,
            "{what}: {name} = {value} is outside {interval:?}"
        );
    }
}

fn check_tracked(search: &Search, graph: &Graph, omega: &Omega, what: &str) {
    for tracked in &search.tracked {
        let truth = omega.terms(graph.endpoints(tracked.edge));
        assert_holds(tracked.terms, truth, what);
    }
}

fn check_first_bounds(search: &Search, graph: &Graph, omega: &Omega, edge: usize) {
    let network = &search.solver.network;
    let (a, r) = omega.terms(graph.endpoints(edge));
    assert_holds(search.first.terms(network, edge), (a, r), "from degrees");

    let weight = graph.weight(edge);
    let ceiling = f64::from(search.first.ceiling(network, edge));
    // The slack is for this line's own 1 − wr.
    let gain = (1.0 - 1e-10) * weight * a / (1.0 - weight * r);
    assert!(ceiling >= gain, "edge {edge} is above its ceiling");
}

/// Runs Greedy, and holds every interval against the truth after every step.
fn check_intervals(graph: &Graph, engine: Engine, rounds: usize) {
    let mut search = search_all(graph, engine);
    let mut deleted = Vec::new();
    for _ in 0..rounds.min(graph.edge_count()) {
        let omega = Omega::new(graph, &deleted);
        check_tracked(&search, graph, &omega, "shifted");
        for edge in (0..graph.edge_count()).filter(|edge| !deleted.contains(edge)) {
            check_first_bounds(&search, graph, &omega, edge);
        }
        let edge = search.take_best().unwrap();
        check_tracked(&search, graph, &omega, "tightened");
        search.delete(edge).unwrap();
        deleted.push(edge);
    }
}

/// The push's threshold serves as the solve's tolerance.
fn check_pushes_and_solves(graph: &Graph, effort: Effort) {
    let Search { solver, first, .. } = search_all(graph, Engine::Sparse);
    let omega = Omega::new(graph, &[]);
    let mut pusher = Pusher::new(graph.node_count());
    let edges: Vec<usize> = (0..graph.edge_count()).collect();
    let solved = edge_terms(&solver, &edges, effort.threshold).unwrap();
    for edge in edges {
        let truth = omega.terms(graph.endpoints(edge));
        let pushed = pusher.bound(&solver.network, &first, edge, effort);
        assert_holds(pushed.terms, truth, "pushed");
        assert_holds(solved.terms[edge], truth, "solved");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_true_terms_stay_inside_their_intervals(graph in graphs(30, 180), dense: bool) {
        let engine = if dense { Engine::Dense } else { Engine::Sparse };
        check_intervals(&graph, engine, 12);
    }

    #[test]
    fn a_push_or_a_solve_gives_true_bounds_wherever_it_stops(
        graph in graphs(30, 150),
        digits in 0..11,
        max_steps in 0..20_000usize,
        second_solve: bool,
    ) {
        let threshold = 0.1f64.powi(digits);
        check_pushes_and_solves(&graph, Effort { threshold, max_steps, second_solve });
    }
}

#[test]
fn intervals_hold_where_the_core_is_large_and_the_shifts_are_loose() {
    let graph = generated(Generator::PowerLaw {
        nodes: 120,
        edges: 600,
        leaves: 0.2,
        seed: 5,
    });
    check_intervals(&graph, Engine::Sparse, 15);
}

#[test]
fn auto_stays_sparse_where_bounds_bite_and_goes_dense_where_they_do_not() {
    let engine_for = |generator: Generator| {
        let mut search = search_all(&generated(generator), Engine::Auto);
        search.take_best().unwrap();
        search.engine()
    };
    let power_law = Generator::PowerLaw {
        nodes: 10_000,
        edges: 30_000,
        leaves: 0.3,
        seed: 1,
    };
    let torus = Generator::Torus {
        rows: 25,
        columns: 25,
    };
    let complete = Generator::Complete { nodes: 100 };
    assert_eq!(engine_for(power_law), Engine::Sparse);
    assert_eq!(engine_for(torus), Engine::Dense);
    assert_eq!(engine_for(complete), Engine::Dense);
}

#[test]
fn twins_step_up_past_protected_ones_until_none_is_left() {
    let star = generated(Generator::Star { nodes: 6 });
    let may_go = [false, true, false, true, false];
    for engine in [Engine::Sparse, Engine::Dense] {
        let mut search = Search::new(&star, &may_go, engine, &Context::default()).unwrap();
        assert_eq!(search.take_best().unwrap(), 1);
        assert_eq!(search.take_best().unwrap(), 3);
        let error = search.take_best().unwrap_err();
        assert_eq!(error.to_string(), "no edge is left to pick");
    }
}

#[test]
fn a_cancelled_batch_makes_no_push() {
    let mut search = search_all(&generated(Generator::Ring { nodes: 20 }), Engine::Sparse);
    let mut waiting = search.first.reaching(0.0);
    search.admit(&mut waiting, 0.0, usize::MAX);
    search.solver.context.cancel();
    let outcome = search.tighten((0..20).collect(), Stage::Push(0), 0.0);
    assert!(outcome.unwrap_err().is_cancelled());
    assert_eq!(search.spent, 0.0);
}
