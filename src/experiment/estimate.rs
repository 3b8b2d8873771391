//! Rough costs from a graph's size alone, for dry runs, shards and Slurm requests. The constants are
//! fitted to the paper's networks; a graph's structure can move the truth severalfold either way.

use super::job::{Check, Job, Work};
use crate::forest::dense;
use crate::forest::search::Engine;
use crate::strategy::Strategy;
use crate::strategy::optimum::subsets;

#[derive(Debug, Clone, Copy, Default)]
pub struct Cost {
    /// On one thread.
    pub seconds: f64,
    pub bytes: u64,
}

pub fn cost(job: &Job, nodes: usize, edges: usize) -> Cost {
    let (n, m, k) = (nodes as f64, edges as f64, job.k as f64);
    // What is left for the dense engine once the nodes of low degree are gone.
    let core = nodes.min((0.08 * m) as usize + nodes / 20);
    let rows = job
        .method
        .sketching
        .and_then(|own| own.sketch.rows(nodes, own.eps).ok())
        .unwrap_or(0) as f64;
    let (size, sparse_bytes) = (m + 2.0 * n, 100.0 * m + 250.0 * n);
    let (sketch, exact) = (
        7.0 * rows * size,
        (
            dense::cost(nodes, edges, core),
            dense::bytes_needed(core) as f64,
        ),
    );
    let (nanoseconds, bytes) = match job.method.work {
        _ if job.method.engine == Some(Engine::Dense) => {
            (exact.0 + 80.0 * k * size, exact.1 + sparse_bytes)
        }
        Work::Attack(Strategy::Greedy) => ((1500.0 + 100.0 * k) * size, sparse_bytes),
        Work::Attack(Strategy::TopFegc) => (1500.0 * size, sparse_bytes),
        Work::Attack(Strategy::FastGreedy) => (k * sketch, sparse_bytes + 150.0 * n),
        Work::Attack(Strategy::Betweenness) => ((2.0 + 0.8 * k) * n * m, sparse_bytes),
        Work::Attack(Strategy::Optimum) => (
            0.001 * subsets(edges, job.k) + 50.0 * m * m,
            32.0 * k * m * m,
        ),
        Work::Attack(_) => (10.0 * k * size, sparse_bytes),
        Work::Check(Check::Subsets) => (2e4 * m.exp2(), 0.0),
        Work::Check(Check::SketchError) => (exact.0 + 6.0 * sketch, exact.1 + sparse_bytes),
    };
    Cost {
        seconds: 0.01 + nanoseconds / 1e9,
        bytes: (10e6 + bytes) as u64,
    }
}
