//! The search against the dense definition, in double-double arithmetic.

mod measured;
mod parts;
mod random_costs;

use super::cost::CostModel;
use super::tighten::Tightener;
use super::{Engine, Search};
use crate::forest::interval::{Interval, Terms};
use crate::forest::plain::Omega;
use crate::forest::tie::{OUT, winner};
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::support::context::Context;
use crate::testing::generated;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Attack {
    /// Deletes each pick before the next.
    Greedy,
    TopFegc,
}

fn search_all(graph: &Graph, engine: Engine) -> Search {
    let eligible = vec![true; graph.edge_count()];
    Search::new(graph, &eligible, engine, &Context::default()).unwrap()
}

fn with_leaves(nodes: u32, seed: u64) -> Graph {
    generated(Generator::PowerLaw {
        nodes,
        edges: 3 * nodes,
        leaves: 0.3,
        seed,
    })
}

/// Runs up to so many `rounds`, and holds every bound and every pick against the truth.
fn check_rounds(
    search: &mut Search<impl CostModel>,
    graph: &Graph,
    eligible: &[bool],
    attack: Attack,
    rounds: usize,
) {
    let mut left = eligible.to_vec();
    let mut deleted = Vec::new();
    let mut omega = Omega::new(graph, &deleted);
    for _ in 0..rounds {
        let gain = |edge: usize| match left[edge] {
            true => omega.gain(graph, edge),
            false => OUT,
        };
        let Some(expected) = winner((0..graph.edge_count()).map(gain)) else {
            return;
        };
        assert_eq!(search.take_best().unwrap().index(), expected, "the pick");
        check_bounds(&search.tightener, graph, &omega, "tightened");
        left[expected] = false;
        if attack == Attack::Greedy {
            search.delete_taken().unwrap();
            deleted.push(expected);
            omega = Omega::new(graph, &deleted);
            check_bounds(&search.tightener, graph, &omega, "shifted");
        }
    }
}

fn check_bounds(tightener: &Tightener, graph: &Graph, omega: &Omega, what: &str) {
    let Tightener { solver, bounds, .. } = tightener;
    for tracked in bounds.all_tracked() {
        let edge = tracked.edge.index();
        assert_holds(tracked.terms, omega.terms(graph.endpoints(edge)), what);
        // The slack is for the last rounding of the truth.
        let gain = tracked.gain + Interval::around(0.0, 1e-15 * tracked.gain.high);
        assert_within(gain, omega.gain(graph, edge), &format!("{what}: gain"));
    }
    for edge in graph.edge_indices().filter(|&edge| bounds.is_ranked(edge)) {
        let from_degrees = bounds.first.terms(&solver.network, edge);
        assert_holds(
            from_degrees,
            omega.terms(graph.endpoints(edge.index())),
            "degrees",
        );
        let gain = (1.0 - 1e-15) * omega.gain(graph, edge.index());
        assert!(bounds.bound(edge) >= gain, "{what}: rank of {edge:?}");
    }
}

#[track_caller]
fn assert_holds(terms: Terms, (a, r): (f64, f64), what: &str) {
    assert_within(terms.a, a, &format!("{what}: a"));
    assert_within(terms.r, r, &format!("{what}: r"));
}

#[track_caller]
fn assert_within(interval: Interval, value: f64, what: &str) {
    let holds = interval.low <= value && value <= interval.high;
    assert!(holds, "{what} = {value} is outside {interval:?}");
}
