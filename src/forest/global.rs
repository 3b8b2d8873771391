//! Solves over the whole graph, with the true residual as the bound on their error.

use rayon::prelude::*;

use super::interval::{Norms, Residuals, Terms};
use super::source::Source;
use crate::graph::EdgeIndex;
use crate::linalg::lanes::{F64x8, Lanes, SUM_CHUNK, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, Solver};
use crate::support::error::Result;
use crate::support::memory::workers_within;

/// Scratch space for all threads together; a larger graph gets fewer at once.
pub const SCRATCH_BUDGET: usize = 400 << 20;

/// Rounding allowed for in r and in a, relative. r is one difference, a a long sum.
pub const R_SLACK: f64 = 32.0 * f64::EPSILON;
const A_SLACK: f64 = 1e-12;

/// Sums `terms(node)` over all nodes, in fixed chunks and a fixed order.
#[inline(always)]
pub fn sum_over_nodes<L: Lanes, const K: usize>(
    nodes: usize,
    terms: impl Fn(usize) -> [L; K] + Sync,
) -> [L; K] {
    fold_over_nodes(nodes, terms, add_each)
}

/// Likewise with any way to `combine` terms for which zeros are neutral.
#[inline(always)]
fn fold_over_nodes<L: Lanes, const K: usize>(
    nodes: usize,
    terms: impl Fn(usize) -> [L; K] + Sync,
    combine: impl Fn([L; K], [L; K]) -> [L; K] + Sync,
) -> [L; K] {
    let fold_chunk = |chunk: usize| {
        vectorised(
            #[inline(always)]
            || {
                let mut sums = [L::ZERO; K];
                for node in chunk * SUM_CHUNK..nodes.min((chunk + 1) * SUM_CHUNK) {
                    sums = combine(sums, terms(node));
                }
                sums
            },
        )
    };
    let chunks: Vec<[L; K]> = (0..nodes.div_ceil(SUM_CHUNK))
        .into_par_iter()
        .with_min_len(16)
        .map(fold_chunk)
        .collect();
    chunks.into_iter().fold([L::ZERO; K], &combine)
}

#[inline(always)]
fn add_each<L: Lanes, const K: usize>(mut sums: [L; K], terms: [L; K]) -> [L; K] {
    for index in 0..K {
        sums[index] += terms[index];
    }
    sums
}

/// The right-hand sides of a block, one source in each lane, on the few nodes where they are not 0.
pub struct Sides<L> {
    is_used: Vec<bool>,
    entries: Vec<(usize, L)>,
}

impl<L: Lanes> Sides<L> {
    pub fn new(network: &Network, sources: &[Source]) -> Self {
        let mut is_used = vec![false; network.node_count()];
        let mut entries = Vec::new();
        for (lane, source) in sources.iter().enumerate() {
            for (node, sign) in source.entries(network) {
                is_used[node] = true;
                entries.push((node, L::unit(lane).scaled(sign)));
            }
        }
        Self { is_used, entries }
    }

    #[inline(always)]
    pub fn at(&self, node: usize) -> L {
        let mut sum = L::ZERO;
        if self.is_used[node] {
            for &(_, entry) in self.entries.iter().filter(|(other, _)| *other == node) {
                sum += entry;
            }
        }
        sum
    }

    /// Makes `x` hold them.
    pub fn write(&self, x: &mut [L]) {
        x.fill(L::ZERO);
        for &(node, entry) in &self.entries {
            x[node] += entry;
        }
    }
}

/// What x̃ ≈ Ωb, and z̃ ≈ Ωx̃ if given, leave behind for each of `sources` in its lane.
pub fn residuals<L: Lanes>(
    network: &Network,
    sources: &[Source],
    x: &[L],
    z: Option<&[L]>,
) -> Vec<Residuals> {
    const SUMS: usize = 5;
    let sides = Sides::<L>::new(network, sources);
    let folded = fold_over_nodes(
        x.len(),
        #[inline(always)]
        |node| {
            let at_node = x[node].wide();
            let p = sides.at(node).wide() - network.apply_at(node, x);
            let (z, q) = match z {
                Some(z) => (z[node].wide(), at_node - network.apply_at(node, z)),
                None => (L::Wide::ZERO, at_node),
            };
            [
                at_node * at_node,
                at_node * p,
                p * p,
                z * p,
                q * q,
                p * p,
                q * q,
            ]
        },
        #[inline(always)]
        |mut folded, terms| {
            for index in 0..SUMS {
                folded[index] += terms[index];
            }
            for index in SUMS..terms.len() {
                folded[index] = folded[index].greater(terms[index]);
            }
            folded
        },
    );

    let norms = |squared: f64, most: f64| Norms {
        squared,
        energy: squared,
        largest: most.sqrt(),
    };
    let mut residuals = Vec::with_capacity(sources.len());
    for (lane, source) in sources.iter().enumerate() {
        let b_x = source.times(network, |node| x[node].get(lane));
        let [x_x, x_p, p_p, z_p, q_q, p_most, q_most] = folded.map(|sum| sum.get(lane));
        residuals.push(Residuals {
            b_x,
            x_x,
            x_p,
            z_p,
            p: norms(p_p, p_most),
            q: norms(q_q, q_most),
            r_slack: R_SLACK * b_x.abs(),
            a_slack: A_SLACK * x_x + R_SLACK * x_x.sqrt(),
        });
    }
    residuals
}

/// What solving some blocks has found.
pub struct Solved<T> {
    /// One for each item, in order.
    pub found: Vec<T>,
    /// The most that a solve took.
    pub iterations: usize,
}

/// Cuts `items` into blocks of `L`, and shares them among the threads. `solve` may hold this many
/// `bytes` for a block.
pub fn in_blocks<L: Lanes, I: Sync, T: Send>(
    solver: &Solver<f64>,
    items: &[I],
    bytes: usize,
    solve: impl Fn(&mut Block<L>, &[I]) -> Result<Solved<T>> + Sync,
) -> Result<Solved<T>> {
    let workers = workers_within(SCRATCH_BUDGET, bytes);
    let blocks_each = items.len().div_ceil(L::COUNT).div_ceil(workers).max(1);
    let solve_share = |share: &[I]| {
        let mut block = Block::new(solver);
        let groups = share.chunks(L::COUNT);
        groups.map(|group| solve(&mut block, group)).collect()
    };
    let shares = items.par_chunks(blocks_each * L::COUNT).map(solve_share);
    let shares: Vec<Vec<Solved<T>>> = shares.collect::<Result<_>>()?;

    let mut found = Vec::with_capacity(items.len());
    let mut iterations = 0;
    for block in shares.into_iter().flatten() {
        found.extend(block.found);
        iterations = iterations.max(block.iterations);
    }
    Ok(Solved { found, iterations })
}

/// The terms of each of `edges`, from one solve for each.
pub fn edge_terms_in<L: Lanes>(
    solver: &Solver<f64>,
    edges: &[EdgeIndex],
    tolerance: f64,
) -> Result<Solved<Terms>> {
    let solve = |block: &mut Block<L>, group: &[EdgeIndex]| {
        let sources = Vec::from_iter(group.iter().copied().map(Source::Edge));
        let iterations = block.solve_edges(solver, group, tolerance)?;
        let left = residuals(&solver.network, &sources, &block.x, None);
        let found = left.iter().map(Terms::from_residuals).collect();
        Ok(Solved { found, iterations })
    };
    in_blocks(solver, edges, solver.block_bytes::<L>(), solve)
}

/// [`edge_terms_in`] double precision.
pub fn edge_terms(
    solver: &Solver<f64>,
    edges: &[EdgeIndex],
    tolerance: f64,
) -> Result<Solved<Terms>> {
    edge_terms_in::<F64x8>(solver, edges, tolerance)
}
