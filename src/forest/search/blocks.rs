//! Global solves for the search: in which precision, how many at once, and at what cost.

use super::solution::{Errors, Solution};
use crate::forest::global::{Sides, Solved, edge_terms_in, in_blocks, residuals};
use crate::forest::interval::Terms;
use crate::forest::source::Source;
use crate::linalg::lanes::{F32x16, F64x1, F64x8, Lanes};
use crate::linalg::solver::{Block, SINGLE, Solver};
use crate::support::error::Result;

/// Blocks in a batch. Fixed, so that the work does not depend on the threads.
const BATCH_BLOCKS: usize = 2;

/// Enough for an edge's terms to about five digits.
const LOOSE: f64 = 1e-7;

/// Rough nanoseconds for an entry of the core in a block iteration.
const ENTRY_COST: f64 = 2.0;

/// How many iterations of SSOR one with the sampled factor costs.
const SAMPLED_FACTOR: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Width {
    /// Sixteen lanes in single precision.
    Light,
    /// Eight in double.
    Heavy,
    /// One in double, as more would take too much memory.
    Lone,
}

impl Width {
    pub fn lanes(self) -> usize {
        match self {
            Self::Light => F32x16::COUNT,
            Self::Heavy => F64x8::COUNT,
            Self::Lone => F64x1::COUNT,
        }
    }

    /// The right-hand sides in a batch.
    pub fn batch(self) -> usize {
        BATCH_BLOCKS * self.lanes()
    }

    /// Rough nanoseconds for one lane of a solve that takes this many `iterations`.
    pub fn lane_cost(self, solver: &Solver<f64>, iterations: usize) -> f64 {
        let network = &solver.network;
        let core = solver.pattern.upper();
        let once = 4 * network.edge_count() + 50 * network.node_count();
        let slowness = if solver.is_sampled() {
            SAMPLED_FACTOR
        } else {
            1
        };
        let per_iteration = slowness * (2 * core.nnz() + 8 * core.rows());
        let entries = once + iterations * per_iteration;
        ENTRY_COST * entries as f64 / self.lanes().max(2) as f64
    }

    /// Each edge's terms from one loose solve.
    pub fn solve_once(self, solver: &Solver<f64>, edges: &[usize]) -> Result<Solved<Terms>> {
        match self {
            Self::Light => edge_terms_in::<F32x16>(solver, edges, 10.0 * SINGLE),
            Self::Heavy | Self::Lone => edge_terms_in::<F64x8>(solver, edges, LOOSE),
        }
    }

    /// Each source's own terms, with its x and y.
    pub fn solve_twice(
        self,
        solver: &Solver<f64>,
        sources: &[Source],
        tolerance: f64,
    ) -> Result<Solved<(Terms, Solution)>> {
        match self {
            Self::Light => solve_twice::<F32x16>(solver, sources, tolerance),
            Self::Heavy => solve_twice::<F64x8>(solver, sources, tolerance),
            Self::Lone => solve_twice::<F64x1>(solver, sources, tolerance),
        }
    }
}

fn solve_twice<L: Lanes>(
    solver: &Solver<f64>,
    sources: &[Source],
    tolerance: f64,
) -> Result<Solved<(Terms, Solution)>> {
    let network = &solver.network;
    let solve = |block: &mut Block<L>, group: &[Source]| {
        Sides::new(network, group).write(&mut block.x);
        let iterations = block.solve(solver, tolerance)?;
        let mut y = block.x.clone();
        solver.solve(&mut y, tolerance, &mut block.scratch)?;

        let left = residuals(network, group, &block.x, Some(&y));
        let lanes = left.iter().zip(lane_by_lane(&block.x, &y, group.len()));
        let found = lanes.map(|(left, values)| {
            let solution = Solution {
                values,
                errors: Errors::of(left, 4.0 * f64::EPSILON),
                support: None,
            };
            (Terms::from_residuals(left), solution)
        });
        let found = found.collect();
        Ok(Solved { found, iterations })
    };
    let bytes = solver.block_bytes::<L>() + network.node_count() * size_of::<L>();
    in_blocks(solver, sources, bytes, solve)
}

/// The first `count` lanes of x and y, each on its own.
fn lane_by_lane<L: Lanes>(x: &[L], y: &[L], count: usize) -> Vec<Vec<[f64; 2]>> {
    const IN_CACHE: usize = 128;
    let mut lanes = Vec::from_iter((0..count).map(|_| Vec::with_capacity(x.len())));
    for (x, y) in x.chunks(IN_CACHE).zip(y.chunks(IN_CACHE)) {
        for (lane, values) in lanes.iter_mut().enumerate() {
            values.extend(x.iter().zip(y).map(|(x, y)| [x.get(lane), y.get(lane)]));
        }
    }
    lanes
}
