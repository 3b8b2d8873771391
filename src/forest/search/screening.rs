//! Screening: intervals for every edge at once from a Gaussian sketch. They hold only with high
//! probability, so this is the last resort.
//!
//! For Gaussian h on the nodes and g on the edges, bᵀΩh − x̃ᵀh has the variance ‖x − x̃‖², for the
//! [`TwoNode`] x̃. With z = Ω(BᵀW^½g + h), g_e − √w·bᵀz has the variance 1 − w·r. The sum of
//! squares over p rows is that variance times χ²_p, whatever the weights.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::blocks::convergent_shape;
use super::cost::{BlockShape, BlockSolve, ScreeningPlan};
use super::two_node::TwoNode;
use crate::forest::global::{SCRATCH_BUDGET, sum_over_nodes};
use crate::forest::interval::Interval;
use crate::linalg::lanes::{F32x16, F64x8, Lanes, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, Solver};
use crate::support::error::Result;
use crate::support::memory::workers_within;
use crate::support::random::{Purpose, stream};

/// The chance that any interval of any screening in one search is wrong.
pub const RISK: f64 = 1e-12;

/// Room for rounding in the sums, relative.
const SLACK: f64 = 1e-6;

/// What a sketch estimates.
#[derive(Clone, Copy)]
pub enum Deviation<'a> {
    /// ‖x − x̃‖, for these approximations.
    Error(&'a [TwoNode]),
    /// √(1 − w·r).
    Denominator,
}

#[derive(Clone, Copy)]
pub struct Sketch<'a> {
    deviation: Deviation<'a>,
    /// They fill whole blocks of either shape.
    rows: usize,
    /// Whatever its tolerance, the true residual widens the intervals.
    solve: BlockSolve,
    /// How many sketches the search has drawn before. Each takes half of the risk that is left.
    earlier: usize,
}

impl<'a> Sketch<'a> {
    pub fn new(deviation: Deviation<'a>, plan: ScreeningPlan, earlier: usize) -> Self {
        Self {
            deviation,
            rows: plan.rows.max(1).next_multiple_of(F32x16::COUNT),
            solve: plan.solve,
            earlier,
        }
    }

    /// An interval for each edge.
    pub fn run(self, solver: &Solver<f64>) -> Result<Vec<Interval>> {
        match convergent_shape(solver, self.solve.shape) {
            BlockShape::SixteenSingles => self.run_in::<F32x16>(solver),
            BlockShape::EightDoubles | BlockShape::OneDouble => self.run_in::<F64x8>(solver),
        }
    }

    fn run_in<L: Lanes>(self, solver: &Solver<f64>) -> Result<Vec<Interval>> {
        let network = &solver.network;
        let m = network.edge_count();
        let blocks = self.rows / L::COUNT;
        let bytes = 3 * solver.block_bytes::<L>() + 8 * m;
        let count = workers_within(SCRATCH_BUDGET, bytes);
        let mut workers = Vec::from_iter((0..count).map(|_| Worker::<L>::new(solver)));

        let task = solver.context.task("screening", blocks);
        let mut sums = vec![0.0; m];
        let mut squared_residuals = 0.0;
        for first in (0..blocks).step_by(count) {
            let wave = &mut workers[..count.min(blocks - first)];
            let numbered = wave.par_iter_mut().enumerate();
            numbered.try_for_each(|(offset, worker)| worker.draw(self, solver, first + offset))?;
            for worker in wave.iter() {
                squared_residuals += worker.squared_residuals;
                for (sum, square) in sums.iter_mut().zip(&worker.squares) {
                    *sum += square;
                }
            }
            task.advance(wave.len())?;
        }

        Ok(self.intervals(&sums, squared_residuals.sqrt()))
    }

    /// Bounds on each deviation σ from its sum of squares. A residual p moves a row's value by at
    /// most (σ + ‖x̃‖)·‖p‖, so all move the sum's root by that with `residuals` for ‖p‖.
    fn intervals(self, sums: &[f64], residuals: f64) -> Vec<Interval> {
        let tails = 2.0 * sums.len() as f64 * 2f64.powi(self.earlier as i32 + 1);
        let likely = chi_squared_range(self.rows as f64, RISK / tails);
        let error = residuals + SLACK * likely.high.sqrt();
        let least = (likely.low.sqrt() - error).max(1e-50);
        let most = likely.high.sqrt() + error;
        let interval = |(edge, sum): (usize, &f64)| {
            let from_approximation = match self.deviation {
                Deviation::Error(approximations) => approximations[edge].length() * error,
                Deviation::Denominator => 0.0,
            };
            Interval {
                low: (sum.sqrt() - from_approximation).max(0.0) / most,
                high: (sum.sqrt() + from_approximation) / least,
            }
        };
        sums.iter().enumerate().map(interval).collect()
    }
}

/// χ²_p is below this range with at most that `chance`, and likewise above it. By Chernoff's bound
/// it passes p·x with a chance of at most exp(−p·(x − 1 − ln x)/2).
fn chi_squared_range(rows: f64, chance: f64) -> Interval {
    let is_rare = |x: f64| rows * (x - 1.0 - libm::log(x)) / 2.0 >= -libm::log(chance);
    let [low, high] = [1e-300, 1e6].map(|mut rare| {
        let mut likely = 1.0;
        for _ in 0..100 {
            let middle = (rare + likely) / 2.0;
            if is_rare(middle) {
                rare = middle;
            } else {
                likely = middle;
            }
        }
        rows * rare
    });
    Interval { low, high }
}

struct Worker<L: Lanes> {
    block: Block<L>,
    right_side: Vec<L::Wide>,
    /// For each edge, summed over the lanes.
    squares: Vec<f64>,
    squared_residuals: f64,
}

impl<L: Lanes> Worker<L> {
    fn new(solver: &Solver<f64>) -> Self {
        Self {
            block: Block::new(solver),
            right_side: vec![L::Wide::ZERO; solver.network.node_count()],
            squares: vec![0.0; solver.network.edge_count()],
            squared_residuals: 0.0,
        }
    }

    fn draw(&mut self, sketch: Sketch, solver: &Solver<f64>, block: usize) -> Result<()> {
        let network = &solver.network;
        let mut random = stream(Purpose::Screening, 0, sketch.earlier, block);
        self.right_side.fill_with(|| gaussian(&mut random));
        // g is drawn twice, as it would take more memory than all else.
        if let Deviation::Denominator = sketch.deviation {
            self.add_flows(network, random.clone());
        }
        for (x, &wide) in self.block.x.iter_mut().zip(&self.right_side) {
            *x = L::narrowed(wide);
        }
        self.block.solve(solver, sketch.solve.tolerance)?;

        let z = self.block.x.as_slice();
        let [squared_residuals] = sum_over_nodes(
            z.len(),
            #[inline(always)]
            |node| {
                let residual = self.right_side[node] - network.apply_at(node, z);
                [residual * residual]
            },
        );
        self.squared_residuals = squared_residuals.total();
        vectorised(
            #[inline(always)]
            || self.square_values(network, sketch.deviation, random),
        );
        Ok(())
    }

    /// Adds BᵀW^½g.
    fn add_flows(&mut self, network: &Network, mut random: ChaCha8Rng) {
        for (edge, weight) in network.edge_indices().zip(&network.weights) {
            let flow = gaussian::<L::Wide>(&mut random).times(weight.sqrt());
            let [u, v] = network.endpoints(edge);
            self.right_side[u] += flow;
            self.right_side[v] = self.right_side[v] - flow;
        }
    }

    #[inline(always)]
    fn square_values(&mut self, network: &Network, deviation: Deviation, mut random: ChaCha8Rng) {
        let z = self.block.x.as_slice();
        for (edge, square) in network.edge_indices().zip(&mut self.squares) {
            let [u, v] = network.endpoints(edge);
            let drop = z[u].wide() - z[v].wide();
            let value = match deviation {
                Deviation::Error(approximations) => {
                    let [at_u, at_v] = approximations[edge].ends;
                    drop - self.right_side[u].times(at_u) - self.right_side[v].times(at_v)
                }
                Deviation::Denominator => {
                    gaussian::<L::Wide>(&mut random) - drop.times(network.weights[edge].sqrt())
                }
            };
            *square = (value * value).total();
        }
    }
}

#[inline(always)]
fn gaussian<L: Lanes<Real = f64>>(random: &mut ChaCha8Rng) -> L {
    L::from_fn(|_| random.sample(StandardNormal))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_range_holds_the_tabulated_quantiles_and_not_much_more() {
        // χ² with 100 degrees of freedom has 61.918 and 149.449 as its 0.1% and 99.9% points.
        let range = chi_squared_range(100.0, 1e-3);
        assert!((55.0..61.9).contains(&range.low), "{range:?}");
        assert!((149.5..165.0).contains(&range.high), "{range:?}");
    }
}
