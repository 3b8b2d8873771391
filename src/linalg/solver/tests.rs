use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, Side};

use super::{Block, Solver, TIGHT};
use crate::graph::elimination::Pattern;
use crate::graph::generators::Generator;
use crate::graph::{EdgeIndex, Graph};
use crate::linalg::lanes::{F64x8, Lanes};
use crate::support::context::Context;
use crate::testing::{assert_close, generated, on_threads, reweighted};

/// Weights spread evenly, on a log scale, between 1/`heaviest` and `heaviest`.
fn weighted(generator: Generator, heaviest: f64) -> Graph {
    reweighted(&generated(generator), |edge| {
        let share = (1e4 * libm::sin(edge as f64)).rem_euclid(1.0);
        heaviest.powf(2.0 * share - 1.0)
    })
}

fn random_graph() -> Graph {
    let generator = Generator::Random {
        nodes: 100,
        edges: 600,
        seed: 1,
    };
    weighted(generator, 1e4)
}

#[derive(Clone, Copy)]
enum Preconditioner {
    Ssor,
    Sampled,
}

impl Preconditioner {
    const BOTH: [Self; 2] = [Self::Ssor, Self::Sampled];

    fn solver(self, graph: &Graph, context: &Context) -> Solver<f64> {
        let mut solver = Solver::new(graph, context).unwrap();
        match self {
            Self::Ssor => solver.sampled = None,
            Self::Sampled => {
                solver.sample_factor();
                assert!(solver.sampled.is_some());
            }
        }
        solver
    }
}

/// ‖x‖² and bᵀx for the x = Ωb of an edge, which do not depend on how the nodes are numbered.
#[derive(Debug, PartialEq)]
struct Response {
    squared_norm: f64,
    drop: f64,
}

fn solved_responses(solver: &Solver<f64>, edges: &[usize]) -> Vec<Response> {
    let mut block = Block::<F64x8>::new(solver);
    let mut responses = Vec::new();
    let edges = Vec::from_iter(edges.iter().copied().map(EdgeIndex::new));
    for group in edges.chunks(F64x8::COUNT) {
        block.solve_edges(solver, group, TIGHT).unwrap();
        for (lane, &edge) in group.iter().enumerate() {
            responses.push(Response {
                squared_norm: block.x.iter().map(|x| x.get(lane).powi(2)).sum(),
                drop: solver.network.drop_across(edge, &block.x).get(lane),
            });
        }
    }
    responses
}

/// (I + L)⁻¹ without the `deleted` edges.
fn plain_inverse(graph: &Graph, deleted: &[usize]) -> Mat<f64> {
    let mut matrix = Mat::<f64>::identity(graph.node_count(), graph.node_count());
    for edge in (0..graph.edge_count()).filter(|edge| !deleted.contains(edge)) {
        let (u, v) = graph.endpoints(edge);
        let weight = graph.weight(edge);
        matrix[(u, u)] += weight;
        matrix[(v, v)] += weight;
        matrix[(u, v)] -= weight;
        matrix[(v, u)] -= weight;
    }
    matrix.llt(Side::Lower).unwrap().inverse()
}

#[test]
fn the_sampled_factor_takes_over_only_where_ssor_crawls() {
    let is_used = |heaviest| {
        let grid = Generator::Grid {
            rows: 70,
            columns: 70,
        };
        let solver = Solver::<f64>::new(&weighted(grid, heaviest), &Context::default());
        solver.unwrap().sampled.is_some()
    };
    assert!(!is_used(100.0));
    assert!(is_used(1e6));
}

#[test]
fn either_preconditioner_solves_truly_after_deletions_on_any_threads() {
    let graph = random_graph();
    let edges: Vec<usize> = (0..40).collect();
    let (deleted, kept) = edges.split_at(12);
    let omega = plain_inverse(&graph, deleted);
    for preconditioner in Preconditioner::BOTH {
        let responses = || {
            let mut solver = preconditioner.solver(&graph, &Context::default());
            for edges in graph.distinct_edges(deleted).unwrap().chunks(3) {
                solver.delete(edges);
            }
            solved_responses(&solver, kept)
        };
        let found = on_threads(1, responses);
        assert_eq!(found, on_threads(3, responses));
        for (&edge, found) in kept.iter().zip(found) {
            let (u, v) = graph.endpoints(edge);
            let x = omega.col(u) - omega.col(v);
            assert_close(found.squared_norm, x.squared_norm_l2(), 1e-8);
            assert_close(found.drop, x[u] - x[v], 1e-8);
        }
    }
}

#[test]
fn a_solver_stops_with_the_context_that_it_was_given() {
    for preconditioner in Preconditioner::BOTH {
        let context = Context::default();
        let solver = preconditioner.solver(&random_graph(), &context);
        let mut block = Block::<F64x8>::new(&solver);
        assert!(
            block
                .solve_edges(&solver, &[EdgeIndex::new(0)], TIGHT)
                .is_ok()
        );

        context.cancel();
        let error = block
            .solve_edges(&solver, &[EdgeIndex::new(0)], TIGHT)
            .unwrap_err();
        assert!(error.is_cancelled());
    }
}

#[test]
fn the_elimination_stops_when_cancelled() {
    let context = Context::default();
    context.cancel();
    let pattern = Pattern::new(&random_graph(), &context);
    assert!(pattern.is_err_and(|error| error.is_cancelled()));
}
