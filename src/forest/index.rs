//! The forest index ρ = n·Tr Ω − n (Definition 6).

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::dense;
use super::global::sum_over_nodes;
use super::stream::{Worker, Workers};
use crate::graph::Graph;
use crate::linalg::lanes::{F64x8, Lanes};
use crate::linalg::network::Network;
use crate::linalg::selected::{Plan, Powers};
use crate::linalg::solver::Solver;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

/// Inverting a core up to this size takes a few minutes at worst.
const MAX_EXACT_CORE: usize = 25_000;

/// A larger core is inverted too if its factor is sparse enough for these rough nanoseconds.
const MAX_SPARSE_COST: f64 = 120e9;

const PROBES: usize = 256;
const PROBE_TOLERANCE: f64 = 1e-8;

/// A graph's forest index.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ForestIndex {
    /// ρ: the sum of the forest distances between all pairs of nodes.
    pub value: f64,
    /// 0 when `value` is exact; else the standard error of the estimate.
    pub std_error: f64,
}

/// The forest index: exact where a selected inverse is within reach, else an estimate drawn from
/// `seed`.
///
/// Trees and other nodes of low degree are eliminated first. The value is exact if the factor of
/// the rest fits in memory, and that rest has at most 25,000 nodes or small separators, as roads
/// and lattices have. The estimate takes 256 sparse solves.
///
/// ```
/// let triangle = forestcut::Graph::from_edges([(1, 2), (2, 3), (1, 3)])?;
/// let index = forestcut::forest_index(&triangle, 1)?;
/// assert!((index.value - 1.5).abs() < 1e-12 && index.std_error == 0.0);
/// # Ok::<(), forestcut::Error>(())
/// ```
pub fn forest_index(graph: &Graph, seed: u64) -> Result<ForestIndex> {
    forest_index_with(graph, seed, &Context::default())
}

/// [`forest_index`] in a [`Context`].
pub fn forest_index_with(graph: &Graph, seed: u64, context: &Context) -> Result<ForestIndex> {
    let solver = Solver::new(graph, context)?;
    if let Some(plan) = plan_within_reach(&solver) {
        return Ok(ForestIndex {
            value: dense::forest_index(&solver, &plan)?,
            std_error: 0.0,
        });
    }
    estimate(&solver, seed)
}

/// The plan for an inverse, unless that would take too long or not fit.
fn plan_within_reach(solver: &Solver<f64>) -> Option<Plan> {
    let plan = Plan::new(solver);
    (is_quick(solver, &plan) && solver.context.fits(plan.bytes(Powers::First))).then_some(plan)
}

pub fn is_quick(solver: &Solver<f64>, plan: &Plan) -> bool {
    solver.pattern.core_size() <= MAX_EXACT_CORE || plan.cost(Powers::First) <= MAX_SPARSE_COST
}

/// Hutchinson's estimator. For random signs z less their mean, n·zᵀΩz has expectation ρ.
pub(super) fn estimate(solver: &Solver<f64>, seed: u64) -> Result<ForestIndex> {
    let blocks = PROBES / F64x8::COUNT;
    let task = solver.context.task("estimating the index", blocks);
    let fill = |index: usize, worker: &mut Worker<F64x8>| {
        let mut random = stream(Purpose::TraceProbe, seed, 0, index);
        draw_probes(&mut random, &mut worker.block.x);
        worker.block.solve(solver, PROBE_TOLERANCE)?;
        Ok(())
    };
    let mut samples = Vec::new();
    Workers::new(solver)?.stream(blocks, fill, |_, wave| {
        for worker in wave {
            samples.extend(probe_values(&solver.network, &worker.block.x).0);
        }
        task.advance(wave.len())
    })?;

    let mean = samples.iter().sum::<f64>() / PROBES as f64;
    let squares = samples.iter().map(|sample| (sample - mean).powi(2));
    let variance = squares.sum::<f64>() / (PROBES - 1) as f64;
    Ok(ForestIndex {
        value: mean,
        std_error: (variance / PROBES as f64).sqrt(),
    })
}

/// Fills each lane with random signs less their mean.
fn draw_probes(random: &mut ChaCha8Rng, z: &mut [F64x8]) {
    for signs in z.iter_mut() {
        *signs = F64x8::from_fn(|_| if random.random() { 1.0 } else { -1.0 });
    }
    let [sum] = sum_over_nodes(
        z.len(),
        #[inline(always)]
        |node| [z[node]],
    );
    let minus_mean = sum.times(-1.0 / z.len() as f64);
    for signs in z {
        *signs += minus_mean;
    }
}

/// n·zᵀΩz in each lane, as n·xᵀMx for x = Ωz.
fn probe_values(network: &Network, x: &[F64x8]) -> F64x8 {
    let [energy] = sum_over_nodes(
        x.len(),
        #[inline(always)]
        |node| [x[node] * network.apply_at(node, x)],
    );
    energy.times(x.len() as f64)
}
