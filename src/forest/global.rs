//! An edge's terms from solves over the whole graph, with the true residual as the error bound.

use rayon::prelude::*;

use super::interval::{Interval, Residuals, Terms};
use crate::linalg::lanes::{F64x1, F64x8, Lanes, SUM_CHUNK, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, Solver};
use crate::support::error::Result;
use crate::support::memory::workers_within;

/// Scratch space for all threads together; a larger graph gets fewer at once.
const SCRATCH_BUDGET: usize = 400 << 20;

/// Rounding allowed for in r and in a, relative. r is one difference, a a long sum.
const R_SLACK: f64 = 32.0 * f64::EPSILON;
const A_SLACK: f64 = 1e-12;

/// Sums `terms(node)` over all nodes, in fixed chunks and a fixed order.
#[inline(always)]
pub fn sum_over_nodes<L: Lanes, const K: usize>(
    nodes: usize,
    terms: impl Fn(usize) -> [L; K] + Sync,
) -> [L; K] {
    let chunk_sum = |chunk: usize| {
        vectorised(
            #[inline(always)]
            || {
                let mut sums = [L::ZERO; K];
                for node in chunk * SUM_CHUNK..nodes.min((chunk + 1) * SUM_CHUNK) {
                    sums = add_each(sums, terms(node));
                }
                sums
            },
        )
    };
    let chunks: Vec<[L; K]> = (0..nodes.div_ceil(SUM_CHUNK))
        .into_par_iter()
        .with_min_len(16)
        .map(chunk_sum)
        .collect();
    chunks.into_iter().fold([L::ZERO; K], add_each)
}

#[inline(always)]
fn add_each<L: Lanes, const K: usize>(mut sums: [L; K], terms: [L; K]) -> [L; K] {
    for index in 0..K {
        sums[index] += terms[index];
    }
    sums
}

/// The entry at `node` of each lane's incidence vector, where lane i belongs to the i-th of
/// `edges`.
#[inline(always)]
fn incidence<L: Lanes<Real = f64>>(network: &Network, edges: &[usize], node: usize) -> L {
    L::from_fn(|lane| {
        let ends = edges.get(lane).map(|&edge| network.endpoints(edge));
        match ends {
            Some([u, _]) if u == node => 1.0,
            Some([_, v]) if v == node => -1.0,
            _ => 0.0,
        }
    })
}

/// What x̃ ≈ Ωb, and z̃ ≈ Ωx̃ if given, leave behind for each of `edges` in its lane.
fn residuals<L: Lanes<Real = f64>>(
    network: &Network,
    edges: &[usize],
    x: &[L],
    z: Option<&[L]>,
) -> Vec<Residuals> {
    let mut is_end = vec![false; x.len()];
    for &edge in edges {
        for node in network.endpoints(edge) {
            is_end[node] = true;
        }
    }
    let sums = sum_over_nodes(
        x.len(),
        #[inline(always)]
        |node| {
            let b = if is_end[node] {
                incidence(network, edges, node)
            } else {
                L::ZERO
            };
            let p = b - network.apply_at(node, x);
            let (z, q) = match z {
                Some(z) => (z[node], x[node] - network.apply_at(node, z)),
                None => (L::ZERO, x[node]),
            };
            [x[node] * x[node], x[node] * p, p * p, z * p, q * q]
        },
    );

    let mut residuals = Vec::with_capacity(edges.len());
    for (lane, &edge) in edges.iter().enumerate() {
        let b_x = network.drop_across(edge, x).get(lane);
        let [x_x, x_p, p_p, z_p, q_q] = sums.map(|sum| sum.get(lane));
        residuals.push(Residuals {
            b_x,
            x_x,
            x_p,
            z_p,
            p_p,
            q_q,
            r_slack: R_SLACK * b_x.abs(),
            a_slack: A_SLACK * x_x + R_SLACK * x_x.sqrt(),
        });
    }
    residuals
}

/// What [`edge_terms`] finds.
#[derive(Default)]
pub struct Solved {
    /// In the order of the edges.
    pub terms: Vec<Terms>,
    /// What the blocks took together.
    pub iterations: usize,
}

/// The terms of each of `edges`.
pub fn edge_terms(solver: &Solver<f64>, edges: &[usize], tolerance: f64) -> Result<Solved> {
    let workers = workers_within(SCRATCH_BUDGET, solver.block_bytes::<F64x8>());
    let blocks = edges.len().div_ceil(F64x8::COUNT);
    let blocks_each = blocks.div_ceil(workers).max(1);
    let shares: Vec<Solved> = edges
        .par_chunks(blocks_each * F64x8::COUNT)
        .map(|share| solve_in_turn(solver, share, tolerance))
        .collect::<Result<_>>()?;

    let mut all = Solved::default();
    for share in shares {
        all.terms.extend(share.terms);
        all.iterations += share.iterations;
    }
    Ok(all)
}

/// One worker's share, block after block.
fn solve_in_turn(solver: &Solver<f64>, edges: &[usize], tolerance: f64) -> Result<Solved> {
    let mut block = Block::<F64x8>::new(solver);
    let mut solved = Solved::default();
    for group in edges.chunks(F64x8::COUNT) {
        solved.iterations += block.solve_edges(solver, group, tolerance)?;
        for left in residuals(&solver.network, group, &block.x, None) {
            solved.terms.push(Terms::from_residuals(&left));
        }
    }
    Ok(solved)
}

/// How deleting one edge moves the terms of all the others (line 8 of Algorithm 1, edge by edge).
pub struct Shift {
    /// Holds x = Ωb for the edge that goes.
    block: Block<F64x1>,
    /// Ωx.
    y: Vec<F64x1>,
    /// Bounds on the error of the drop of x, and of y, across any edge.
    x_error: f64,
    y_error: f64,
    /// The update factor and ‖x‖² of the edge that goes.
    c: Interval,
    a: Interval,
}

impl Shift {
    pub fn new(solver: &Solver<f64>) -> Self {
        let zero = Interval::around(0.0, 0.0);
        Self {
            block: Block::new(solver),
            y: Vec::new(),
            x_error: 0.0,
            y_error: 0.0,
            c: zero,
            a: zero,
        }
    }

    /// Solves for x = Ωb and y = Ωx of the edge that is about to go.
    pub fn prepare(&mut self, solver: &Solver<f64>, edge: usize, tolerance: f64) -> Result<()> {
        self.block.solve_edges(solver, &[edge], tolerance)?;
        self.y.clone_from(&self.block.x);
        solver.solve(&mut self.y, tolerance, &mut self.block.scratch)?;

        let left = residuals(&solver.network, &[edge], &self.block.x, Some(&self.y)).remove(0);
        let terms = Terms::from_residuals(&left);
        // ‖Ω‖ ≤ 1 and ‖b‖ = √2 turn a residual into a bound on the error of any edge's drop.
        self.x_error = 2f64.sqrt() * (left.p_p.sqrt() + R_SLACK * left.x_x.sqrt());
        self.y_error = 2f64.sqrt() * left.q_q.sqrt() + 2.0 * self.x_error;
        self.c = terms.update_factor(solver.network.weights[edge]);
        self.a = terms.a;
        Ok(())
    }

    /// r += c·dx² and a += 2c·dx·dy + c²·‖x‖²·dx².
    pub fn apply(&self, network: &Network, edge: usize, terms: Terms) -> Terms {
        let x_drop = network.drop_across(edge, &self.block.x).get(0);
        let y_drop = network.drop_across(edge, &self.y).get(0);
        let dx = Interval::around(x_drop, self.x_error);
        let twice_dy = Interval::around(2.0 * y_drop, 2.0 * self.y_error);
        let rise = self.c * dx.squared();
        Terms {
            a: terms.a + self.c * (dx * twice_dy + self.a * rise),
            r: terms.r + rise,
        }
    }
}
