//! ApproxC (Algorithm 2): every edge's centrality, estimated from 2p solves.
//!
//! With Y = PΩ and X = QW^½BΩ, a ≈ ‖Yb‖² and r ≈ ‖Yb‖² + ‖Xb‖². Time O(pm), space O(m) at any p.

use super::interval::denominator;
use super::projection::{Entries, Projection};
use super::stream::{EdgeOrder, Worker, Workers, add_squares};
use crate::graph::Graph;
use crate::linalg::lanes::{F32x16, F64x16, Lanes, Real, vectorised};
use crate::linalg::solver::{LIGHT_WEIGHT, Solver};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

/// The solver's relative residual is at most this, and at most this share of the sketch's own noise √(2/p).
const SOLVER_TOLERANCE: f64 = 1e-3;
const SOLVER_SHARE: f64 = 0.05;

/// Estimates centralities round after round, on a graph that loses edges.
pub trait Estimator {
    /// Ĉ(e) from the sketch of this `round`; 0 for a deleted edge.
    fn estimate(&mut self, round: usize) -> Result<Vec<f64>>;
    fn delete(&mut self, edge: usize);
}

/// An estimator with `rows` rows, in the cheapest precision that the weights allow.
pub fn estimator(
    graph: &Graph,
    rows: usize,
    projection: Projection,
    seed: u64,
    context: &Context,
) -> Result<Box<dyn Estimator>> {
    let (noise, heaviest) = ((2.0 / rows as f64).sqrt(), graph.max_weight());
    // 1 − wr can be as small as 1/(1 + 2w), and its estimate carries the whole noise of r.
    if heaviest > 1.0 && noise * (1.0 + 2.0 * heaviest) > 1.0 {
        context.notice(format!(
            "with weights up to {heaviest}, this sketch can be far off on heavy edges; lower ε, rescale the weights, or use the exact method"
        ));
    }
    let tolerance = SOLVER_TOLERANCE.min(SOLVER_SHARE * noise) / heaviest.max(1.0).sqrt();
    Ok(if heaviest <= LIGHT_WEIGHT {
        Box::new(Sketcher::<F32x16>::new(
            graph, rows, projection, seed, tolerance, context,
        )?)
    } else {
        Box::new(Sketcher::<F64x16>::new(
            graph, rows, projection, seed, tolerance, context,
        )?)
    })
}

/// The same sketch as [`estimator`] draws, solved tightly: the yardstick for the solver's error.
pub fn tight_estimator(
    graph: &Graph,
    rows: usize,
    projection: Projection,
    seed: u64,
    context: &Context,
) -> Result<impl Estimator> {
    Sketcher::<F64x16>::new(graph, rows, projection, seed, 1e-12, context)
}

struct Sketcher<L: Lanes> {
    solver: Solver<L::Real>,
    workers: Workers<L>,
    entries: Entries<L::Real>,
    order: EdgeOrder,
    /// √w in that order; 0 once deleted.
    root_weights: Vec<L::Real>,
    rows: usize,
    seed: u64,
    tolerance: f64,
}

impl<L: Lanes> Sketcher<L> {
    fn new(
        graph: &Graph,
        rows: usize,
        projection: Projection,
        seed: u64,
        tolerance: f64,
        context: &Context,
    ) -> Result<Self> {
        let solver = Solver::new(graph, context)?;
        let order = EdgeOrder::new(&solver.network);
        let root_weights = order
            .edges
            .iter()
            .map(|&edge| L::Real::rounded(graph.weight(edge as usize).sqrt()))
            .collect();
        Ok(Self {
            workers: Workers::new(&solver)?,
            solver,
            entries: Entries::new(projection),
            order,
            root_weights,
            rows,
            seed,
            tolerance,
        })
    }
}

impl<L: Lanes> Estimator for Sketcher<L> {
    fn estimate(&mut self, round: usize) -> Result<Vec<f64>> {
        let (entries, order, root_weights, rows) = (
            &self.entries,
            &self.order,
            self.root_weights.as_slice(),
            self.rows,
        );
        let (n, m) = (self.solver.network.node_count(), order.ends.len());
        // The blocks of P come first, then as many of Q.
        let blocks = rows.div_ceil(L::COUNT);
        let fill = |index: usize, worker: &mut Worker<L>| {
            let (x, random) = (
                worker.block.x.as_mut_slice(),
                &mut stream(Purpose::Sketch, self.seed, round, index),
            );
            let rows_left = rows - index % blocks * L::COUNT;
            let in_use =
                L::from_fn(|lane| L::Real::rounded(if lane < rows_left { 1.0 } else { 0.0 }));
            vectorised(
                #[inline(always)]
                || {
                    if index < blocks {
                        entries.draw(
                            random,
                            n,
                            #[inline(always)]
                            |node, drawn: L| x[node] = drawn * in_use,
                        );
                    } else {
                        x.fill(L::ZERO);
                        entries.draw(
                            random,
                            m,
                            #[inline(always)]
                            |edge, drawn: L| {
                                let ([u, v], flow) =
                                    (order.ends[edge], (drawn * in_use).times(root_weights[edge]));
                                x[u as usize] += flow;
                                x[v as usize] = x[v as usize] - flow;
                            },
                        );
                    }
                },
            );
            worker.block.solve(&self.solver, self.tolerance)?;
            worker.square_drops(order);
            Ok(())
        };
        let (mut y_sums, mut x_sums) = (vec![0.0; m], vec![0.0; m]);
        let task = self.solver.context.task("sketching", 2 * blocks);
        self.workers.stream(2 * blocks, fill, |first, wave| {
            let (of_p, of_q) = wave.split_at(blocks.saturating_sub(first).min(wave.len()));
            add_squares(of_p, &mut y_sums);
            add_squares(of_q, &mut x_sums);
            task.advance(wave.len())
        })?;
        let centrality = |((y_sum, x_sum), &edge): ((f64, f64), &u32)| {
            let weight = self.solver.network.weights[edge as usize];
            let (a, r) = (y_sum / rows as f64, (y_sum + x_sum) / rows as f64);
            // Algorithm 2's formula, with the true lower bound only where it breaks down. Clamping
            // every estimate to it would underrate isolated edges, which sit on the bound and gain most.
            n as f64 * weight * a
                / if weight * r < 1.0 {
                    1.0 - weight * r
                } else {
                    denominator(weight, r)
                }
        };
        Ok(order.restore(
            y_sums
                .into_iter()
                .zip(x_sums)
                .zip(&order.edges)
                .map(centrality),
        ))
    }

    fn delete(&mut self, edge: usize) {
        self.solver.delete(&[edge]);
        let place = self
            .order
            .edges
            .iter()
            .position(|&own| own as usize == edge)
            .expect("the order holds every edge");
        self.root_weights[place] = L::Real::default();
    }
}
