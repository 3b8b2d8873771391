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
    #[inline(always)]
    fn add<L: Lanes, const K: usize>(mut sums: [L; K], terms: [L; K]) -> [L; K] {
        for index in 0..K {
            sums[index] += terms[index];
        }
        sums
    }
    let chunk_sum = |chunk: usize| {
        vectorised(
            #[inline(always)]
            || {
                let mut sums = [L::ZERO; K];
                for node in chunk * SUM_CHUNK..nodes.min((chunk + 1) * SUM_CHUNK) {
                    sums = add(sums, terms(node));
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
    chunks.into_iter().fold([L::ZERO; K], add)
}

/// What x̃ ≈ Ωb leaves behind in each lane, where lane i belongs to the i-th of `edges`.
fn residuals<L: Lanes<Real = f64>>(
    network: &Network,
    edges: &[usize],
    x: &[L],
    z: Option<&[L]>,
) -> Vec<Residuals> {
    let mut is_end = vec![false; x.len()];
    edges
        .iter()
        .flat_map(|&edge| network.endpoints(edge))
        .for_each(|node| is_end[node] = true);
    let incidence =
        |node: usize, lane: usize| match edges.get(lane).map(|&edge| network.endpoints(edge)) {
            Some([u, _]) if u == node => 1.0,
            Some([_, v]) if v == node => -1.0,
            _ => 0.0,
        };
    let [x_x, x_p, p_p, z_p, q_q] = sum_over_nodes(
        x.len(),
        #[inline(always)]
        |node| {
            let b = if is_end[node] {
                L::from_fn(|lane| incidence(node, lane))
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
    let of_lane = |(lane, &edge): (usize, &usize)| {
        let b_x = network.drop_across(edge, x).get(lane);
        let [x_x, x_p, p_p, z_p, q_q] = [x_x, x_p, p_p, z_p, q_q].map(|sum| sum.get(lane));
        let a_slack = A_SLACK * x_x + R_SLACK * x_x.sqrt();
        Residuals {
            b_x,
            x_x,
            x_p,
            z_p,
            p_p,
            q_q,
            r_slack: R_SLACK * b_x.abs(),
            a_slack,
        }
    };
    edges.iter().enumerate().map(of_lane).collect()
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
    let share = edges.len().div_ceil(F64x8::COUNT).div_ceil(workers).max(1) * F64x8::COUNT;
    let solve_share = |edges: &[usize]| {
        let (mut block, mut terms, mut iterations) = (Block::<F64x8>::new(solver), Vec::new(), 0);
        for edges in edges.chunks(F64x8::COUNT) {
            iterations += block.solve_edges(solver, edges, tolerance)?;
            terms.extend(
                residuals(&solver.network, edges, &block.x, None)
                    .iter()
                    .map(Terms::from_residuals),
            );
        }
        Ok((terms, iterations))
    };
    let (terms, iterations): (Vec<Vec<Terms>>, Vec<usize>) = edges
        .par_chunks(share)
        .map(solve_share)
        .collect::<Result<_>>()?;
    Ok(Solved {
        terms: terms.concat(),
        iterations: iterations.iter().sum(),
    })
}

/// How deleting one edge moves the terms of all the others (line 8 of Algorithm 1, edge by edge).
pub struct Shift {
    x: Block<F64x1>,
    y: Vec<F64x1>,
    x_error: f64,
    y_error: f64,
    c: Interval,
    a: Interval,
}

impl Shift {
    pub fn new(solver: &Solver<f64>) -> Self {
        let zero = Interval::around(0.0, 0.0);
        Self {
            x: Block::new(solver),
            y: Vec::new(),
            x_error: 0.0,
            y_error: 0.0,
            c: zero,
            a: zero,
        }
    }

    /// Solves for x = Ωb and y = Ωx of the edge that is about to go.
    pub fn prepare(&mut self, solver: &Solver<f64>, edge: usize, tolerance: f64) -> Result<()> {
        self.x.solve_edges(solver, &[edge], tolerance)?;
        self.y.clone_from(&self.x.x);
        solver.solve(&mut self.y, tolerance, &mut self.x.scratch)?;
        let left = residuals(&solver.network, &[edge], &self.x.x, Some(&self.y)).remove(0);
        let terms = Terms::from_residuals(&left);
        // ‖Ω‖ ≤ 1 and ‖b‖ = √2 turn a residual into a bound on the error of any edge's drop.
        self.x_error = 2f64.sqrt() * (left.p_p.sqrt() + R_SLACK * left.x_x.sqrt());
        self.y_error = 2f64.sqrt() * left.q_q.sqrt() + 2.0 * self.x_error;
        (self.c, self.a) = (terms.update_factor(solver.network.weights[edge]), terms.a);
        Ok(())
    }

    /// r += c·dx² and a += 2c·dx·dy + c²·‖x‖²·dx².
    pub fn apply(&self, network: &Network, edge: usize, terms: Terms) -> Terms {
        let dx = Interval::around(network.drop_across(edge, &self.x.x).get(0), self.x_error);
        let twice_dy = Interval::around(
            2.0 * network.drop_across(edge, &self.y).get(0),
            2.0 * self.y_error,
        );
        let rise = self.c * dx.squared();
        Terms {
            a: terms.a + self.c * (dx * twice_dy + self.a * rise),
            r: terms.r + rise,
        }
    }
}
