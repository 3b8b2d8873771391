//! Streams blocks of solved vectors into sums per edge, so that memory does not grow with their
//! number.

use rayon::prelude::*;

use crate::graph::EdgeIndex;
use crate::linalg::lanes::{Lanes, Real, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, Solver};
use crate::support::error::Result;
use crate::support::memory::workers_within;
use crate::support::message::{Key, message};

/// Scratch space for all threads together; a larger graph gets fewer at once.
const SCRATCH_BUDGET: usize = 1200 << 20;

/// Edges whose lanes are summed together.
const BATCH: usize = 128;

/// The edges sorted by the solver's node numbers. A pass over them then runs through the eliminated
/// nodes in order and jumps about only in the core.
pub struct EdgeOrder {
    pub ends: Vec<[u32; 2]>,
    /// The graph's number for each.
    pub edges: Vec<EdgeIndex>,
}

impl EdgeOrder {
    pub fn new(network: &Network) -> Self {
        let lower_first = network.ends.iter().map(|&[u, v]| [u.min(v), u.max(v)]);
        let mut sorted: Vec<([u32; 2], EdgeIndex)> =
            lower_first.zip(network.edge_indices()).collect();
        sorted.par_sort_unstable();
        let (ends, edges) = sorted.into_iter().unzip();
        Self { ends, edges }
    }

    /// Where the graph's `edge` stands in this order.
    pub fn place_of(&self, edge: EdgeIndex) -> usize {
        let place = self.edges.iter().position(|&other| other == edge);
        place.expect("the order holds every edge")
    }
}

/// One thread's block, and what it adds to each edge.
pub struct Worker<L: Lanes> {
    pub block: Block<L>,
    squares: Vec<L::Real>,
}

impl<L: Lanes> Worker<L> {
    fn new(solver: &Solver<L::Real>) -> Self {
        Self {
            block: Block::new(solver),
            squares: Vec::new(),
        }
    }

    /// For each edge, sums the squares of bᵀx over the 16 lanes.
    pub fn square_drops(&mut self, order: &EdgeOrder) {
        self.squares.resize(order.ends.len(), L::Real::default());
        vectorised(
            #[inline(always)]
            || sum_squared_drops(&self.block.x, &order.ends, &mut self.squares),
        );
    }
}

/// Folding a whole batch pairwise keeps the vectors full, which summing each edge's lanes would
/// not.
#[inline(always)]
fn sum_squared_drops<L: Lanes>(x: &[L], ends: &[[u32; 2]], totals: &mut [L::Real]) {
    let mut squares = [L::Real::default(); 16 * BATCH];
    let mut folded = [L::Real::default(); 8 * BATCH];
    for (totals, ends) in totals.chunks_mut(BATCH).zip(ends.chunks(BATCH)) {
        let (by_edge, _) = squares.as_chunks_mut::<16>();
        for (lanes, &[u, v]) in by_edge.iter_mut().zip(ends) {
            let drop = x[u as usize] - x[v as usize];
            lanes.copy_from_slice((drop * drop).as_slice());
        }
        // From 16 values for each edge to 8, 4, 2 and 1.
        add_pairs(&squares, &mut folded);
        add_pairs(&folded, &mut squares);
        add_pairs(&squares[..4 * BATCH], &mut folded);
        add_pairs(&folded[..2 * BATCH], totals);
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
    let chunks = sums.par_chunks_mut(CHUNK).enumerate();
    chunks.for_each(|(chunk, sums)| {
        for worker in workers {
            let squares = &worker.squares[chunk * CHUNK..];
            for (sum, &square) in sums.iter_mut().zip(squares) {
                *sum += square.into();
            }
        }
    });
}

/// One worker for each thread that may work.
pub struct Workers<L: Lanes>(Vec<Worker<L>>);

impl<L: Lanes> Workers<L> {
    pub fn new(solver: &Solver<L::Real>) -> Result<Self> {
        let squares_bytes = solver.network.edge_count() * size_of::<L::Real>();
        let each = solver.block_bytes::<L>() + squares_bytes;
        let count = workers_within(SCRATCH_BUDGET, each);
        let context = &solver.context;
        let remedy = message!["lower ", Key::Threads, ", or use a machine with more"];
        context.ensure_fits((count * each) as u64, "solving in blocks", remedy)?;

        let mut workers = Vec::with_capacity(count);
        for _ in 0..count {
            context.check()?;
            workers.push(Worker::new(solver));
        }
        Ok(Self(workers))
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
