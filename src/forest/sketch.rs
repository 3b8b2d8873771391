//! ApproxC (Algorithm 2): every edge's centrality, estimated from 2p solves.
//!
//! With Y = PΩ and X = QW^½BΩ, a ≈ ‖Yb‖² and r ≈ ‖Yb‖² + ‖Xb‖². Time O(pm), space O(m) at any p.

use rand_chacha::ChaCha8Rng;

use super::interval::denominator;
use super::projection::{Entries, Projection};
use super::stream::{EdgeOrder, Worker, Workers, add_squares};
use crate::graph::{EdgeIndex, Graph};
use crate::linalg::lanes::{F32x16, F64x16, Lanes, Real, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{LIGHT_WEIGHT, Solver};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

/// The solver's relative residual is at most this, and at most this share of the sketch's own
/// noise √(2/p).
const SOLVER_TOLERANCE: f64 = 1e-3;
const SOLVER_SHARE: f64 = 0.05;

const YARDSTICK_TOLERANCE: f64 = 1e-12;

/// Estimates centralities round after round, on a graph that loses edges.
pub trait Estimator {
    /// Ĉ(e) from the sketch of this `round`; 0 for a deleted edge.
    fn estimate(&mut self, round: usize) -> Result<Vec<f64>>;
    fn delete(&mut self, edge: EdgeIndex);
}

/// An estimator with `rows` rows, in the cheapest precision that the weights allow.
pub fn estimator(
    graph: &Graph,
    rows: usize,
    projection: Projection,
    seed: u64,
    context: &Context,
) -> Result<Box<dyn Estimator>> {
    let noise = (2.0 / rows as f64).sqrt();
    let heaviest = graph.max_weight();
    // 1 − wr can be as small as 1/(1 + 2w), and its estimate carries the whole noise of r.
    if heaviest > 1.0 && noise * (1.0 + 2.0 * heaviest) > 1.0 {
        context.notice(format!(
            "with weights up to {heaviest}, this sketch can be far off on heavy edges; \
             lower ε, rescale the weights, or use the exact method"
        ));
    }
    let recipe = Recipe {
        rows,
        projection,
        seed,
        tolerance: SOLVER_TOLERANCE.min(SOLVER_SHARE * noise) / heaviest.max(1.0).sqrt(),
    };
    if heaviest <= LIGHT_WEIGHT {
        Ok(Box::new(Sketcher::<F32x16>::new(graph, recipe, context)?))
    } else {
        Ok(Box::new(Sketcher::<F64x16>::new(graph, recipe, context)?))
    }
}

/// The same sketch as [`estimator`] draws, solved tightly: the yardstick for the solver's error.
pub fn tight_estimator(
    graph: &Graph,
    rows: usize,
    projection: Projection,
    seed: u64,
    context: &Context,
) -> Result<impl Estimator + use<>> {
    let recipe = Recipe {
        rows,
        projection,
        seed,
        tolerance: YARDSTICK_TOLERANCE,
    };
    Sketcher::<F64x16>::new(graph, recipe, context)
}

#[derive(Clone, Copy)]
struct Recipe {
    rows: usize,
    projection: Projection,
    seed: u64,
    /// For the solver.
    tolerance: f64,
}

struct Sketcher<L: Lanes> {
    recipe: Recipe,
    solver: Solver<L::Real>,
    workers: Workers<L>,
    sides: RightHandSides<L>,
}

impl<L: Lanes> Sketcher<L> {
    fn new(graph: &Graph, recipe: Recipe, context: &Context) -> Result<Self> {
        let solver = Solver::new(graph, context)?;
        let sides = RightHandSides::new(&solver.network, recipe.projection);
        context.check()?;
        Ok(Self {
            recipe,
            workers: Workers::new(&solver)?,
            solver,
            sides,
        })
    }

    /// p·‖Yb‖² and p·‖Xb‖² for each edge, in the [`EdgeOrder`].
    fn sum_squares(&mut self, round: usize) -> Result<(Vec<f64>, Vec<f64>)> {
        let recipe = self.recipe;
        // The blocks of P come first, then as many of Q.
        let blocks = recipe.rows.div_ceil(L::COUNT);
        let fill = |index: usize, worker: &mut Worker<L>| {
            let mut random = stream(Purpose::Sketch, recipe.seed, round, index);
            let in_use = first_lanes(recipe.rows - index % blocks * L::COUNT);
            let x = worker.block.x.as_mut_slice();
            if index < blocks {
                self.sides.draw_on_nodes(&mut random, in_use, x);
            } else {
                self.sides.draw_on_edges(&mut random, in_use, x);
            }
            worker.block.solve(&self.solver, recipe.tolerance)?;
            worker.square_drops(&self.sides.order);
            Ok(())
        };

        let m = self.solver.network.edge_count();
        let mut y_sums = vec![0.0; m];
        let mut x_sums = vec![0.0; m];
        let task = self.solver.context.task("sketching", 2 * blocks);
        self.workers.stream(2 * blocks, fill, |first, wave| {
            let left_of_p = blocks.saturating_sub(first);
            let (of_p, of_q) = wave.split_at(left_of_p.min(wave.len()));
            add_squares(of_p, &mut y_sums);
            add_squares(of_q, &mut x_sums);
            task.advance(wave.len())
        })?;
        Ok((y_sums, x_sums))
    }
}

impl<L: Lanes> Estimator for Sketcher<L> {
    fn estimate(&mut self, round: usize) -> Result<Vec<f64>> {
        let (y_sums, x_sums) = self.sum_squares(round)?;
        let network = &self.solver.network;
        let rows = self.recipe.rows as f64;
        let mut estimates = vec![0.0; network.edge_count()];
        let sums = y_sums.into_iter().zip(x_sums);
        for (&edge, (y_sum, x_sum)) in self.sides.order.edges.iter().zip(sums) {
            let weight = network.weights[edge];
            let a = y_sum / rows;
            let r = (y_sum + x_sum) / rows;
            estimates[edge] = centrality(network.node_count(), weight, a, r);
        }
        Ok(estimates)
    }

    fn delete(&mut self, edge: EdgeIndex) {
        self.solver.delete(&[edge]);
        self.sides.delete(edge);
    }
}

/// Algorithm 2's formula, with the true lower bound on 1 − wr only where it breaks down. Clamping
/// every estimate to it would underrate isolated edges, which sit on the bound and gain most.
#[inline]
fn centrality(n: usize, weight: f64, a: f64, r: f64) -> f64 {
    let below = if weight * r < 1.0 {
        1.0 - weight * r
    } else {
        denominator(weight, r)
    };
    n as f64 * weight * a / below
}

/// 1 in the first `count` lanes, 0 in any others.
fn first_lanes<L: Lanes>(count: usize) -> L {
    L::from_fn(|lane| L::Real::rounded(if lane < count { 1.0 } else { 0.0 }))
}

/// Draws what the sketch solves for: a row of P or of QW^½B in each lane that is in use.
struct RightHandSides<L: Lanes> {
    entries: Entries<L::Real>,
    order: EdgeOrder,
    /// √w in that order; 0 once deleted.
    root_weights: Vec<L::Real>,
}

impl<L: Lanes> RightHandSides<L> {
    fn new(network: &Network, projection: Projection) -> Self {
        let order = EdgeOrder::new(network);
        let root_weight = |&edge: &EdgeIndex| L::Real::rounded(network.weights[edge].sqrt());
        Self {
            entries: Entries::new(projection),
            root_weights: order.edges.iter().map(root_weight).collect(),
            order,
        }
    }

    /// Rows of P.
    fn draw_on_nodes(&self, random: &mut ChaCha8Rng, in_use: L, x: &mut [L]) {
        vectorised(
            #[inline(always)]
            || {
                self.entries.draw(
                    random,
                    x.len(),
                    #[inline(always)]
                    |node, drawn: L| x[node] = drawn * in_use,
                );
            },
        );
    }

    /// Rows of QW^½B.
    fn draw_on_edges(&self, random: &mut ChaCha8Rng, in_use: L, x: &mut [L]) {
        let ends = self.order.ends.as_slice();
        let root_weights = self.root_weights.as_slice();
        vectorised(
            #[inline(always)]
            || {
                x.fill(L::ZERO);
                self.entries.draw(
                    random,
                    ends.len(),
                    #[inline(always)]
                    |edge, drawn: L| {
                        let [u, v] = ends[edge];
                        let flow = (drawn * in_use).times(root_weights[edge]);
                        x[u as usize] += flow;
                        x[v as usize] = x[v as usize] - flow;
                    },
                );
            },
        );
    }

    fn delete(&mut self, edge: EdgeIndex) {
        self.root_weights[self.order.place_of(edge)] = L::Real::default();
    }
}
