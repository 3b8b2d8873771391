//! No bound and no proven pick depends on the cost model.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use strum::VariantArray;

use super::{Attack, check_rounds, with_leaves};
use crate::forest::search::cost::random::{Path, Random};
use crate::forest::search::{Engine, Search};
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::linalg::solver::Solver;
use crate::support::context::Context;
use crate::testing::{generated, graphs, reweighted, seeded};

/// Two copies side by side, so that each edge ties with one in another component.
fn doubled(graph: Graph) -> Graph {
    let copy = |edge: usize, offset: usize| {
        let (u, v) = graph.endpoints(edge);
        (u + offset, v + offset, graph.weight(edge))
    };
    let both = |edge| [copy(edge, 0), copy(edge, graph.node_count())];
    Graph::from_weighted_edges((0..graph.edge_count()).flat_map(both)).unwrap()
}

/// Every edge ties with many, and no swap of a few nodes shows it.
fn torus(rows: u32, columns: u32) -> Graph {
    generated(Generator::Torus { rows, columns })
}

/// Makes `cases` searches, each with another random model. Each of the `paths` must be taken by at
/// least one in twenty.
fn check_searches(graphs: impl Strategy<Value = Graph>, cases: u32, rounds: usize, paths: &[Path]) {
    let attacks = select(&[Attack::Greedy, Attack::Greedy, Attack::TopFegc]);
    let protected = prop_oneof![Just(0), any::<u64>()];
    let searches = (
        graphs,
        protected,
        attacks,
        select(Engine::VARIANTS),
        any::<u64>(),
    );
    let searches_by_path = RefCell::new(BTreeMap::<Path, u32>::new());

    let outcome = TestRunner::new(seeded(cases)).run(&searches, |search| {
        let (graph, protected, attack, engine, seed) = search;
        let is_eligible = |edge: usize| protected >> (edge % 64) & 1 == 0;
        let eligible = Vec::from_iter((0..graph.edge_count()).map(is_eligible));
        let solver = Solver::new(&graph, &Context::default()).unwrap();
        let mut search = Search::with_costs(solver, &eligible, engine, Random::new(seed)).unwrap();
        check_rounds(&mut search, &graph, &eligible, attack, rounds);
        assert!(engine != Engine::Sparse || search.engine() == Engine::Sparse);

        // The dense engine's first inverse is no choice of the model's.
        if engine != Engine::Dense {
            for &path in &search.costs.paths {
                *searches_by_path.borrow_mut().entry(path).or_default() += 1;
            }
        }
        Ok(())
    });
    outcome.unwrap();

    let searches_by_path = searches_by_path.into_inner();
    for path in paths {
        let count = searches_by_path.get(path).copied().unwrap_or(0);
        assert!(
            20 * count >= cases,
            "{path:?} is rare: {searches_by_path:?}"
        );
    }
}

#[test]
fn the_picks_are_the_definition_s_whatever_the_cost_model_answers() {
    let graphs = prop_oneof![
        4 => graphs(30, 180),
        2 => graphs(12, 30).prop_map(doubled),
        1 => (3..6u32, 3..7u32).prop_map(|(rows, columns)| torus(rows, columns)),
    ];
    check_searches(graphs, 400, 12, Path::VARIANTS);
}

/// Single precision would not converge on many of these.
#[test]
fn that_also_holds_at_the_heaviest_weights() {
    let heaviest = |graph: Graph| reweighted(&graph, |edge| (1e6 * graph.weight(edge)).min(1e6));
    let solves = [Path::RoughSolve, Path::CachedSolve, Path::Screening];
    check_searches(graphs(20, 100).prop_map(heaviest), 300, 8, &solves);
}

/// Here most edges can be left to the drift, and most cached solutions to rough corrections.
#[test]
fn that_also_holds_where_deletions_are_far_apart() {
    let band = |seed: u64| {
        let edges = (0..90u64).flat_map(|u| [(u, u + 1), (u, u + 2 + (u * u + seed) % 3)]);
        Graph::from_edges(edges).unwrap()
    };
    let hubs = |seed| with_leaves(110, seed);
    let heavy_hubs = move |seed| reweighted(&hubs(seed), |edge| (150 + edge * 37 % 850) as f64);
    let graphs = prop_oneof![
        (0..100u64).prop_map(band),
        (0..100u64).prop_map(hubs),
        (0..100u64).prop_map(heavy_hubs),
    ];
    check_searches(graphs, 15, 25, Path::VARIANTS);
}
