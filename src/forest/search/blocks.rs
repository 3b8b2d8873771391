//! Global solves for the search, in blocks of any shape.

use super::cost::grain::TRANSPOSED_TOGETHER;
use super::cost::{BlockShape, BlockSolve};
use super::solution::{Errors, Solution};
use crate::forest::global::{Sides, Solved, edge_terms_in, in_blocks, residuals};
use crate::forest::interval::Terms;
use crate::forest::source::Source;
use crate::graph::EdgeIndex;
use crate::linalg::lanes::{F32x16, F64x1, F64x8, Lanes};
use crate::linalg::solver::{Block, LIGHT_WEIGHT, Solver};
use crate::support::error::Result;

/// The `wanted` shape, unless that is single precision on heavy weights, where the solver may never
/// converge.
pub fn convergent_shape(solver: &Solver<f64>, wanted: BlockShape) -> BlockShape {
    if wanted == BlockShape::SixteenSingles && solver.network.max_weight > LIGHT_WEIGHT {
        return BlockShape::EightDoubles;
    }
    wanted
}

/// Each edge's terms from one solve.
pub fn solve_once(
    solver: &Solver<f64>,
    edges: &[EdgeIndex],
    solve: BlockSolve,
) -> Result<Solved<Terms>> {
    let BlockSolve { shape, tolerance } = solve;
    match convergent_shape(solver, shape) {
        BlockShape::SixteenSingles => edge_terms_in::<F32x16>(solver, edges, tolerance),
        BlockShape::EightDoubles | BlockShape::OneDouble => {
            edge_terms_in::<F64x8>(solver, edges, tolerance)
        }
    }
}

/// Each source's terms, with its x and y.
pub fn solve_twice(
    solver: &Solver<f64>,
    sources: &[Source],
    solve: BlockSolve,
) -> Result<Solved<(Terms, Solution)>> {
    let BlockSolve { shape, tolerance } = solve;
    match convergent_shape(solver, shape) {
        BlockShape::SixteenSingles => solve_twice_in::<F32x16>(solver, sources, tolerance),
        BlockShape::EightDoubles => solve_twice_in::<F64x8>(solver, sources, tolerance),
        BlockShape::OneDouble => solve_twice_in::<F64x1>(solver, sources, tolerance),
    }
}

fn solve_twice_in<L: Lanes>(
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

/// The first `count` lanes of x and y, one by one.
fn lane_by_lane<L: Lanes>(x: &[L], y: &[L], count: usize) -> Vec<Vec<[f64; 2]>> {
    let mut lanes = Vec::from_iter((0..count).map(|_| Vec::with_capacity(x.len())));
    for (x, y) in x
        .chunks(TRANSPOSED_TOGETHER)
        .zip(y.chunks(TRANSPOSED_TOGETHER))
    {
        for (lane, values) in lanes.iter_mut().enumerate() {
            values.extend(x.iter().zip(y).map(|(x, y)| [x.get(lane), y.get(lane)]));
        }
    }
    lanes
}
