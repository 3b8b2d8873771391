use proptest::prelude::*;

use super::push::{Effort, Push, Pusher};
use super::twins::are_mirrored;
use super::{Engine, Search};
use crate::forest::global::edge_terms;
use crate::forest::interval::{Interval, Terms};
use crate::forest::plain::Omega;
use crate::forest::tie::{OUT, winner};
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::support::context::Context;
use crate::testing::{assert_close, generated, graphs, on_threads, reweighted, seeded};

fn search_all(graph: &Graph, engine: Engine) -> Search {
    let may_go = vec![true; graph.edge_count()];
    Search::new(graph, &may_go, engine, &Context::default()).unwrap()
}

#[track_caller]
fn assert_within(interval: Interval, value: f64, what: &str) {
    let holds = interval.low <= value && value <= interval.high;
    assert!(holds, "{what} = {value} is outside {interval:?}");
}

#[track_caller]
fn assert_holds(terms: Terms, (a, r): (f64, f64), what: &str) {
    assert_within(terms.a, a, &format!("{what}: a"));
    assert_within(terms.r, r, &format!("{what}: r"));
}

fn check_bounds(search: &Search, graph: &Graph, omega: &Omega, what: &str) {
    for tracked in search.field.all_tracked() {
        let edge = tracked.edge as usize;
        assert_holds(tracked.terms, omega.terms(graph.endpoints(edge)), what);
        // The slack is for the last rounding of the truth.
        let gain = tracked.gain + Interval::around(0.0, 1e-15 * tracked.gain.high);
        assert_within(gain, omega.gain(graph, edge), &format!("{what}: gain"));
    }
    let network = &search.solver.network;
    for edge in (0..graph.edge_count()).filter(|&edge| search.field.is_running(edge)) {
        let from_degrees = search.field.first.terms(network, edge);
        assert_holds(from_degrees, omega.terms(graph.endpoints(edge)), "degrees");
        let gain = (1.0 - 1e-15) * omega.gain(graph, edge);
        assert!(search.field.bound(edge) >= gain, "{what}: rank of {edge}");
    }
}

/// Counted work would take a small graph down only a few of the search's paths, so each round is
/// steered.
#[derive(Debug, Clone, Copy)]
struct Steering {
    /// Whether global solves seem dear, so that pushes do the work.
    pushes: bool,
    drift_digits: i32,
    sweep: Option<Sweep>,
}

#[derive(Debug, Clone, Copy)]
enum Sweep {
    Inverse,
    Sieve,
}

fn steerings(rounds: usize) -> impl Strategy<Value = Vec<Steering>> {
    let steering =
        (any::<bool>(), 4..20, 0..16).prop_map(|(pushes, drift_digits, sweep)| Steering {
            pushes,
            drift_digits,
            sweep: [Sweep::Inverse, Sweep::Sieve].get(sweep as usize).copied(),
        });
    prop::collection::vec(steering, rounds)
}

/// Runs Greedy, and holds every bound and every pick against the truth.
fn check_rounds(graph: &Graph, steerings: &[Steering]) {
    let mut search = search_all(graph, Engine::Sparse);
    let mut deleted = Vec::new();
    for steering in steerings.iter().take(graph.edge_count()) {
        let omega = Omega::new(graph, &deleted);
        check_bounds(&search, graph, &omega, "shifted");
        match steering.sweep {
            Some(Sweep::Inverse) => search.invert().unwrap(),
            Some(Sweep::Sieve) => search.sieve(128).unwrap(),
            None => (),
        }
        search.iterations = if steering.pushes { 3000 } else { 0 };
        search.served = if steering.pushes { 0 } else { 1 << 20 };
        search.pace.set(0.1f64.powi(steering.drift_digits));

        let edge = search.take_best().unwrap();
        check_bounds(&search, graph, &omega, "tightened");
        let gain = |own| match deleted.contains(&own) {
            true => OUT,
            false => omega.gain(graph, own),
        };
        assert_eq!(Some(edge), winner((0..graph.edge_count()).map(gain)));
        search.delete_taken().unwrap();
        deleted.push(edge);
    }
}

/// The push's threshold serves as the solve's tolerance.
fn check_pushes_and_solves(graph: &Graph, effort: Effort) {
    let Search { solver, field, .. } = search_all(graph, Engine::Sparse);
    let omega = Omega::new(graph, &[]);
    let mut pusher = Pusher::new(graph.node_count());
    let edges: Vec<usize> = (0..graph.edge_count()).collect();
    let solved = edge_terms(&solver, &edges, effort.threshold).unwrap();
    for edge in edges {
        let truth = omega.terms(graph.endpoints(edge));
        let pushed = pusher.bound(Push {
            network: &solver.network,
            first: &field.first,
            edge,
            effort,
        });
        assert_holds(Terms::from_residuals(&pushed.left), truth, "pushed");
        assert_holds(solved.found[edge], truth, "solved");
    }
}

fn with_leaves(nodes: u32, seed: u64) -> Graph {
    generated(Generator::PowerLaw {
        nodes,
        edges: 3 * nodes,
        leaves: 0.3,
        seed,
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_truth_stays_inside_every_bound(graph in graphs(30, 180), steerings in steerings(12)) {
        check_rounds(&graph, &steerings);
    }

    #[test]
    fn a_push_or_a_solve_gives_true_bounds_wherever_it_stops(
        graph in graphs(30, 150),
        digits in 0..11,
        max_steps in 0..20_000usize,

    ) {
        let threshold = 0.1f64.powi(digits);
        check_pushes_and_solves(&graph, Effort { threshold, max_steps });
    }

    #[test]
    fn mirrored_edges_gain_the_same(graph in graphs(14, 16)) {
        let search = search_all(&graph, Engine::Sparse);
        let omega = Omega::new(&graph, &[]);
        for one in 0..graph.edge_count() {
            for other in (0..one).filter(|&own| are_mirrored(&search.solver.network, one, own)) {
                assert_close(omega.gain(&graph, one), omega.gain(&graph, other), 1e-14);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(3))]

    /// Here most edges are left to the drift, and most solutions in stock to rough corrections.
    #[test]
    fn bounds_hold_where_deletions_are_far_apart(seed in 0..100u64, steerings in steerings(25)) {
        let band = (0..90u64).flat_map(|u| [(u, u + 1), (u, u + 2 + (u * u + seed) % 3)]);
        check_rounds(&Graph::from_edges(band).unwrap(), &steerings);
        let hubs = with_leaves(110, seed);
        check_rounds(&hubs, &steerings);
        check_rounds(&reweighted(&hubs, |edge| (150 + edge * 37 % 850) as f64), &steerings);
    }
}

#[test]
fn a_residual_on_hubs_is_bounded_by_far_less_than_its_length() {
    // A leaf whose parent is next to two nodes of a clique.
    let clique = (10..50).flat_map(|u| (u + 1..50).map(move |v| (u, v)));
    let graph = Graph::from_edges(clique.chain([(0, 1), (1, 10), (1, 11)])).unwrap();
    let effort = Effort {
        threshold: 0.03,
        max_steps: 1000,
    };
    check_pushes_and_solves(&graph, effort);

    let Search { solver, field, .. } = search_all(&graph, Engine::Sparse);
    let push = Push {
        network: &solver.network,
        first: &field.first,
        edge: 0,
        effort,
    };
    let left = Pusher::new(graph.node_count()).bound(push).left.p;
    assert!(
        left.energy < left.squared / 2.0,
        "{} of {}",
        left.energy,
        left.squared
    );
}

#[test]
fn like_branches_and_edges_of_a_clique_are_mirrored() {
    let branches = [(0, 1), (1, 2), (0, 3), (3, 4), (0, 5)];
    let clique = [(0, 6), (0, 7), (0, 8), (6, 7), (6, 8), (7, 8)];
    let graph = Graph::from_edges(branches.into_iter().chain(clique)).unwrap();
    let search = search_all(&graph, Engine::Sparse);
    let mirrored = |[a, b]: [usize; 2], [c, d]: [usize; 2]| {
        let [one, other] = [graph.edge(a, b), graph.edge(c, d)].map(Option::unwrap);
        are_mirrored(&search.solver.network, one, other)
    };
    assert!(mirrored([1, 2], [3, 4]) && mirrored([0, 1], [0, 3]));
    assert!(mirrored([0, 6], [0, 8]) && mirrored([6, 7], [6, 8]));
    assert!(!mirrored([1, 2], [0, 5]) && !mirrored([0, 6], [6, 7]));
}

#[test]
fn a_sieve_bounds_every_numerator_within_a_small_factor_whatever_the_weights() {
    let shape = with_leaves(60, 1);
    for weight in [1.0, 500.0] {
        let graph = reweighted(&shape, |edge| weight * (1 + edge % 2) as f64);
        let mut search = search_all(&graph, Engine::Sparse);
        search.sieve(2048).unwrap();
        assert!(search.has_sieved());
        check_bounds(&search, &graph, &Omega::new(&graph, &[]), "sieved");
        let omega = Omega::new(&graph, &[]);
        for tracked in search.field.all_tracked() {
            let (a, _) = omega.terms(graph.endpoints(tracked.edge as usize));
            assert!(tracked.terms.a.high < 2.5 * a);
        }
    }
}

fn picks(graph: &Graph, engine: Engine, k: usize) -> (Vec<usize>, Search) {
    let mut search = search_all(graph, engine);
    let mut pick = || {
        search.delete_taken().unwrap();
        search.take_best().unwrap()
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
        assert!(!search.has_sieved());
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
    let leaders = search.field.highest_few(&search.solver.network, 20, 0.0);
    search.solver.context.cancel();
    assert!(
        search
            .push_all(&leaders.edges, 20)
            .unwrap_err()
            .is_cancelled()
    );
    let mut tracked = search.field.all_tracked();
    assert!(tracked.all(|own| own.least_width.is_infinite()));
}
