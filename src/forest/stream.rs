//! Streams blocks of solved vectors into sums per edge, so that memory does not grow with their number.

use rayon::prelude::*;

use crate::linalg::lanes::{Lanes, Real, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, Solver};
use crate::support::error::Result;
use crate::support::memory::workers_within;
use crate::support::message::{Key, message};

/// Scratch space for all threads together; a larger graph gets fewer at once.
const SCRATCH_BUDGET: usize = 1200 << 20;

const BATCH: usize = 128;

/// The edges sorted by the solver's node numbers. A pass over them then runs through the eliminated
/// nodes in order and jumps about only in the core.
pub struct EdgeOrder {
    pub ends: Vec<[u32; 2]>,
    /// The graph's number for each.
    pub edges: Vec<u32>,
}

impl EdgeOrder {
    pub fn new(network: &Network) -> Self {
        let mut sorted: Vec<([u32; 2], u32)> = network
            .ends
            .iter()
            .map(|&[u, v]| [u.min(v), u.max(v)])
            .zip(0..)
            .collect();
        sorted.par_sort_unstable();
        let (ends, edges) = sorted.into_iter().unzip();
        Self { ends, edges }
    }

    /// Puts values that are in this order into the graph's.
    pub fn restore(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut restored = vec![0.0; self.edges.len()];
        self.edges
            .iter()
            .zip(values)
            .for_each(|(&edge, value)| restored[edge as usize] = value);
        restored
    }
}

/// One thread's block, and what it adds to each edge.
pub struct Worker<L: Lanes> {
    pub block: Block<L>,
    squares: Vec<L::Real>,
}

impl<L: Lanes> Worker<L> {
    /// For each edge, sums the squares of bᵀx over the 16 lanes.
    pub fn square_drops(&mut self, order: &EdgeOrder) {
        self.squares.resize(order.ends.len(), L::Real::default());
        let (x, totals) = (self.block.x.as_slice(), self.squares.as_mut_slice());
        vectorised(
            #[inline(always)]
            || {
                // Folding a whole batch pairwise keeps the vectors full, which summing each edge's lanes would not.
                let (mut squares, mut folded) = (
                    [L::Real::default(); 16 * BATCH],
                    [L::Real::default(); 8 * BATCH],
                );
                for (totals, ends) in totals.chunks_mut(BATCH).zip(order.ends.chunks(BATCH)) {
                    for (squares, &[u, v]) in squares.as_chunks_mut::<16>().0.iter_mut().zip(ends) {
                        let drop = x[u as usize] - x[v as usize];
                        squares.copy_from_slice((drop * drop).as_slice());
                    }
                    add_pairs(&squares, &mut folded);
                    add_pairs(&folded, &mut squares);
                    add_pairs(&squares[..4 * BATCH], &mut folded);
                    add_pairs(&folded[..2 * BATCH], totals);
                }
            },
        );
    }
}

#[inline(always)]
fn add_pairs<T: Real>(values: &[T], sums: &mut [T]) {
    for (sum, &[left, right]) in sums.iter_mut().zip(values.as_chunks().0) {
        *sum = left + right;
    }
}

/// Adds to `sums` what [`Worker::square_drops`] found, worker by worker.
pub fn add_squares<L: Lanes>(workers: &[Worker<L>], sums: &mut [f64]) {
    const CHUNK: usize = 1 << 15;
    sums.par_chunks_mut(CHUNK)
        .enumerate()
        .for_each(|(chunk, sums)| {
            for worker in workers {
                sums.iter_mut()
                    .zip(&worker.squares[chunk * CHUNK..])
                    .for_each(|(sum, &square)| *sum += square.into());
            }
        });
}

/// One worker for each thread that may work.
pub struct Workers<L: Lanes>(Vec<Worker<L>>);

impl<L: Lanes> Workers<L> {
    pub fn new(solver: &Solver<L::Real>) -> Result<Self> {
        let each = solver.block_bytes::<L>() + solver.network.edge_count() * size_of::<L::Real>();
        let count = workers_within(SCRATCH_BUDGET, each);
        solver.context.ensure_fits(
            (count * each) as u64,
            "solving in blocks",
            message!["lower ", Key::Threads, ", or use a machine with more"],
        )?;
        Ok(Self(
            (0..count)
                .map(|_| Worker {
                    block: Block::new(solver),
                    squares: Vec::new(),
                })
                .collect(),
        ))
    }

    /// Fills the blocks `0..count` in parallel waves, and hands each wave over with its first
    /// number. A consumer that takes a wave's blocks in order is independent of the threads.
    pub fn stream(
        &mut self,
        count: usize,
        fill: impl Fn(usize, &mut Worker<L>) -> Result<()> + Sync,
        mut consume: impl FnMut(usize, &[Worker<L>]) -> Result<()> + Send,
    ) -> Result<()> {
        // Inside the pool, handing a wave out does not put the caller to sleep.
        rayon::scope(|_| {
            for first in (0..count).step_by(self.0.len()) {
                let size = self.0.len().min(count - first);
                let wave = &mut self.0[..size];
                wave.par_iter_mut()
                    .enumerate()
                    .try_for_each(|(offset, worker)| fill(first + offset, worker))?;
                consume(first, wave)?;
            }
            Ok(())
        })
    }
}
