//! Generous costs from a graph's outline, for dry runs, shards and Slurm requests. The constants
//! are nanoseconds and bytes, set so that every estimate lies above the recorded runs.

mod outline;
#[cfg(test)]
mod tests;

use std::ops::Add;

use super::job::{Check, Job, Limits, Work};
use super::plan::Cell;
use crate::dataset::Size;
use crate::forest::search::{Engine, stock_bytes};
use crate::linalg::selected::dense_cost;
use crate::measure::Measure;
use crate::strategy::Strategy;
use crate::strategy::optimum::subsets;
use crate::strategy::refine::{MAX_POOL, SOLVED_SIZE};
pub use outline::Outline;
use outline::Shape;

/// What a worker takes before it does anything.
const WORKER: Need = Need {
    nanoseconds: 20e6,
    bytes: 16e6,
};

/// A pass of more steps than this no longer runs from the processor's caches.
const CACHED_STEPS: f64 = 2e5;

/// What a user's command is taken to need where no limit says.
pub const COMMAND_SECONDS: f64 = 60.0;
pub const COMMAND_BYTES: u64 = 1_000_000_000;

#[derive(Debug, Clone, Copy, Default)]
pub struct Cost {
    /// On one thread.
    pub seconds: f64,
    /// The part of those that more threads do not shorten.
    pub serial_seconds: f64,
    /// On two threads.
    pub bytes: u64,
}

impl Cost {
    /// Much of the work is serial or waits for memory, so threads count only by their square root.
    pub fn wall_seconds(self, threads: usize) -> f64 {
        self.serial_seconds + (self.seconds - self.serial_seconds) / (threads as f64).sqrt()
    }

    /// Nothing is known of a user's command but its limits.
    pub fn with_command(self, limits: Limits) -> Self {
        let seconds = limits.seconds.unwrap_or(COMMAND_SECONDS);
        Self {
            seconds: self.seconds + seconds,
            serial_seconds: self.serial_seconds + seconds,
            bytes: self
                .bytes
                .saturating_add(limits.bytes.unwrap_or(COMMAND_BYTES)),
        }
    }

    /// A worker is stopped at its time limit, whatever it might have taken.
    pub fn within(mut self, limits: Limits) -> Self {
        if let Some(limit) = limits.seconds.filter(|&limit| limit < self.seconds) {
            self.seconds = limit;
            self.serial_seconds = limit;
        }
        self
    }

    /// The run itself computes these, once the worker has ended.
    pub fn with_measures(mut self, cell: &Cell, outline: Outline) -> Self {
        let model = Model::new(outline);
        for &measure in cell
            .measures
            .iter()
            .filter(|_| cell.job.method.work.strategy().is_some())
        {
            let need = model.graph() + model.measure(measure, 1 + cell.ks.len(), cell.job.k);
            self.seconds += need.nanoseconds / 1e9;
            self.bytes = self.bytes.max(need.bytes as u64);
        }
        self
    }

    pub fn times(mut self, runs: usize) -> Self {
        self.seconds *= runs as f64;
        self.serial_seconds *= runs as f64;
        self
    }
}

pub fn cost(job: &Job, outline: Outline) -> Cost {
    let model = Model::new(outline);
    let need = WORKER + model.graph() + model.scoring(job.k) + model.work(job);
    Cost {
        seconds: need.nanoseconds / 1e9,
        serial_seconds: 0.0,
        bytes: need.bytes as u64,
    }
}

#[derive(Clone, Copy)]
struct Need {
    nanoseconds: f64,
    bytes: f64,
}

impl Need {
    fn time(nanoseconds: f64) -> Self {
        Self {
            nanoseconds,
            bytes: 0.0,
        }
    }
}

impl Add for Need {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            nanoseconds: self.nanoseconds + other.nanoseconds,
            bytes: self.bytes + other.bytes,
        }
    }
}

struct Model {
    size: Size,
    shape: Shape,
    /// The edges that may go.
    candidates: usize,
    n: f64,
    m: f64,
    /// The steps of one pass over the graph, which count for more in a large one.
    pass: f64,
}

impl Model {
    fn new(outline: Outline) -> Self {
        let Outline { size, shape, .. } = outline;
        let n = size.nodes as f64;
        let m = size.edges as f64;
        let steps = m + 2.0 * n;
        let slowdown = (steps / CACHED_STEPS).powf(0.25).max(1.0);
        Self {
            size,
            shape,
            candidates: outline.candidates(),
            n,
            m,
            pass: slowdown * steps,
        }
    }

    /// The graph with its solver and their scratch space.
    fn graph(&self) -> Need {
        Need {
            nanoseconds: 100.0 * self.pass,
            bytes: 200.0 * self.m + 700.0 * self.n,
        }
    }

    /// The evaluator solves for each deleted edge.
    fn scoring(&self, k: usize) -> Need {
        Need::time(20.0 * k as f64 * self.pass)
    }

    fn work(&self, job: &Job) -> Need {
        let k = job.k as f64;
        let engine = job.method.engine.unwrap_or_default();
        match job.method.work {
            Work::Attack(Strategy::Greedy | Strategy::TopFegc) => self.search(job.k, engine),
            Work::Attack(Strategy::Optimum) => self.search(job.k, engine) + self.enumeration(job.k),
            Work::Attack(Strategy::FastGreedy) => Need::time(k * self.sketch(job)),
            Work::Attack(Strategy::Betweenness) => self.betweenness(job.k),
            Work::Attack(Strategy::Refine) => {
                self.search(job.k + 200, engine) + self.scoring(job.k) + self.refining(job.k)
            }
            Work::Check(Check::Bound) => self.bound(),
            Work::Attack(_) => Need::time(10.0 * k * self.pass),
            Work::Custom(_) => Need::time(0.0),
            Work::Check(Check::Subsets | Check::Properties) => Need {
                nanoseconds: 2.5e5 * self.m.exp2(),
                bytes: 2000.0 * self.m.exp2(),
            },
            Work::Check(Check::SketchError) => self.inverse() + Need::time(8.0 * self.sketch(job)),
        }
    }

    fn search(&self, k: usize, engine: Engine) -> Need {
        let rounds = Need {
            nanoseconds: (500.0 + 100.0 * k as f64) * self.pass,
            // With the blocks that fill the stock, and the intervals of every edge.
            bytes: 1.5 * stock_bytes(self.size.nodes) as f64 + 120.0 * self.m,
        };
        let inverse = self.inverse();
        // Where nothing is ruled out, every edge is solved for.
        let sparse = match self.shape {
            Shape::Uniform => 15.0 * self.m * self.pass,
            Shape::Skewed | Shape::Even => 2500.0 * self.pass,
        };
        let first_round = match engine {
            Engine::Dense => inverse,
            Engine::Sparse => Need::time(sparse),
            Engine::Auto if inverse.nanoseconds > 10.0 * sparse => Need::time(sparse),
            // It spends up to half an inverse's time on the sparse engine before it changes.
            Engine::Auto => Need {
                nanoseconds: match self.shape {
                    Shape::Uniform => 1.5 * inverse.nanoseconds,
                    Shape::Skewed | Shape::Even => inverse.nanoseconds.clamp(sparse, 3.0 * sparse),
                },
                bytes: inverse.bytes,
            },
        };
        first_round + rounds
    }

    fn inverse(&self) -> Need {
        let Size { nodes, edges } = self.size;
        // What is left once the nodes of low degree are gone.
        let core = nodes.min(match self.shape {
            Shape::Skewed => edges / 12 + nodes / 20,
            Shape::Even | Shape::Uniform => edges.saturating_sub(nodes) / 2,
        });
        let unordered = dense_cost(core) + self.n * (self.m + 4.5 * self.n);
        Need {
            // The recorded runs on graphs with hubs stay below half of that.
            nanoseconds: match self.shape {
                Shape::Skewed => unordered / 2.0,
                Shape::Even | Shape::Uniform => unordered,
            },
            bytes: 12.0 * core as f64 * (core as f64 + 400.0),
        }
    }

    /// Optimum with no branch cut, as nothing tells beforehand how many will be. Counting the sets
    /// among three more edges allows for the work on the way to each, which grows as k nears m.
    fn enumeration(&self, k: usize) -> Need {
        if k < 2 {
            return Need::time(0.0);
        }
        let candidates = self.candidates as f64;
        let entries = candidates * candidates;
        // Each candidate is solved for, which only in a restricted graph can outweigh the entries.
        let solves = if self.candidates < self.size.edges {
            40.0 * candidates * self.pass
        } else {
            0.0
        };
        let gram_pairs = (2 * k - 3) as f64;
        Need {
            nanoseconds: 12.0 * subsets(self.candidates + 3, k) + 50.0 * entries + solves,
            bytes: 20.0 * gram_pairs * entries,
        }
    }

    fn betweenness(&self, k: usize) -> Need {
        let step = match self.shape {
            Shape::Skewed => 3.0,
            Shape::Even | Shape::Uniform => 16.0,
        };
        Need {
            nanoseconds: (k + 1) as f64 * (step * self.n * self.m + 500.0 * self.pass),
            bytes: 200.0 * self.m,
        }
    }

    /// The solves for the pool, and a search that ends sooner where k or the graph is small.
    fn refining(&self, k: usize) -> Need {
        let pool = self.m.min(MAX_POOL as f64);
        let search = (400.0 * (2 + k) as f64 * pool * pool).min(4e9);
        // A large graph gets a smaller pool.
        let affordable = SOLVED_SIZE as f64 / (self.m + 2.0 * self.n);
        let solves = pool.min(affordable.max(2.0 * k as f64));
        Need {
            nanoseconds: search + 60.0 * solves * self.pass,
            bytes: 80.0 * pool * pool,
        }
    }

    /// Its budget, or less in a graph too small to use that.
    fn bound(&self) -> Need {
        Need {
            nanoseconds: (1e6 * self.m).min(1e10 + 4e4 * self.m),
            bytes: 8e6 + 400.0 * self.m,
        }
    }

    /// At so many `points` of an attack of k edges.
    fn measure(&self, measure: Measure, points: usize, k: usize) -> Need {
        let each = |nanoseconds: f64| Need::time(points as f64 * nanoseconds);
        match measure {
            Measure::Components | Measure::LargestComponent | Measure::ConnectedPairs => {
                Need::time(20.0 * self.pass)
            }
            Measure::Efficiency if self.shape == Shape::Skewed => each(0.3 * self.n * self.m),
            Measure::Efficiency => each(3.0 * self.n * self.m),
            Measure::SpectralRadius => each(1000.0 * self.pass),
            Measure::AlgebraicConnectivity => each(1e4 * self.pass),
            Measure::KirchhoffIndex | Measure::LogSpanningForests => {
                self.inverse() + self.scoring(10 * k)
            }
        }
    }

    /// The time of one sketch.
    fn sketch(&self, job: &Job) -> f64 {
        let rows = match job.method.sketching {
            Some(sketching) => sketching.sketch.rows(self.size.nodes, sketching.eps).unwrap_or(0),
            None => 0,
        };
        12.0 * rows as f64 * self.pass
    }
}
