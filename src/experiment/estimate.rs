//! Rough costs from a graph's size alone, for dry runs, shards and Slurm requests. The constants
//! are fitted to the paper's networks; a graph's structure can move the truth severalfold either
//! way.

use super::job::{Check, Job, Work};
use crate::dataset::Size;
use crate::forest::dense;
use crate::forest::search::Engine;
use crate::strategy::Strategy;
use crate::strategy::optimum::subsets;

/// What a worker takes before it does anything.
const WORKER_SECONDS: f64 = 0.01;
const WORKER_BYTES: f64 = 10e6;

#[derive(Debug, Clone, Copy, Default)]
pub struct Cost {
    /// On one thread.
    pub seconds: f64,
    pub bytes: u64,
}

pub fn cost(job: &Job, size: Size) -> Cost {
    Cost {
        seconds: WORKER_SECONDS + nanoseconds(job, size) / 1e9,
        bytes: (WORKER_BYTES + bytes(job, size)) as u64,
    }
}

fn nanoseconds(job: &Job, size: Size) -> f64 {
    let n = size.nodes as f64;
    let m = size.edges as f64;
    let k = job.k as f64;
    // The steps of one pass over the graph.
    let pass = m + 2.0 * n;
    let sketch = 7.0 * sketch_rows(job, size) as f64 * pass;
    let inverse = dense::cost(size.nodes, size.edges, core_size(size));

    if job.method.engine == Some(Engine::Dense) {
        return inverse + 80.0 * k * pass;
    }
    match job.method.work {
        Work::Attack(Strategy::Greedy) => (1500.0 + 100.0 * k) * pass,
        Work::Attack(Strategy::TopFegc) => 1500.0 * pass,
        Work::Attack(Strategy::FastGreedy) => k * sketch,
        Work::Attack(Strategy::Betweenness) => (2.0 + 0.8 * k) * n * m,
        Work::Attack(Strategy::Optimum) => 0.001 * subsets(size.edges, job.k) + 50.0 * m * m,
        Work::Attack(_) => 10.0 * k * pass,
        Work::Check(Check::Subsets) => 2e4 * m.exp2(),
        Work::Check(Check::SketchError) => inverse + 6.0 * sketch,
    }
}

fn bytes(job: &Job, size: Size) -> f64 {
    let n = size.nodes as f64;
    let m = size.edges as f64;
    let k = job.k as f64;
    let sparse = 100.0 * m + 250.0 * n;
    let inverse = dense::bytes_needed(core_size(size)) as f64;

    if job.method.engine == Some(Engine::Dense) {
        return inverse + sparse;
    }
    match job.method.work {
        Work::Attack(Strategy::FastGreedy) => sparse + 150.0 * n,
        Work::Attack(Strategy::Optimum) => 32.0 * k * m * m,
        Work::Attack(_) => sparse,
        Work::Check(Check::Subsets) => 0.0,
        Work::Check(Check::SketchError) => inverse + sparse,
    }
}

/// What is left for the dense engine once the nodes of low degree are gone.
fn core_size(Size { nodes, edges }: Size) -> usize {
    nodes.min((0.08 * edges as f64) as usize + nodes / 20)
}

fn sketch_rows(job: &Job, size: Size) -> usize {
    match job.method.sketching {
        Some(own) => own.sketch.rows(size.nodes, own.eps).unwrap_or(0),
        None => 0,
    }
}
