//! Generous costs from a graph's outline, for dry runs, shards and Slurm requests.

mod model;
mod outline;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use super::job::{Job, Limits};
use crate::measure::Measure;
use model::{Model, Need};
pub use outline::Outline;

/// What a worker takes before it does anything.
const WORKER: Need = Need {
    nanoseconds: 20e6,
    bytes: 16e6,
};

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

    /// Of one piece of work after the other.
    pub fn then(self, next: Self) -> Self {
        Self {
            seconds: self.seconds + next.seconds,
            serial_seconds: self.serial_seconds + next.serial_seconds,
            bytes: self.bytes.max(next.bytes),
        }
    }

    pub fn times(mut self, runs: usize) -> Self {
        self.seconds *= runs as f64;
        self.serial_seconds *= runs as f64;
        self
    }
}

impl From<Need> for Cost {
    fn from(need: Need) -> Self {
        Self {
            seconds: need.nanoseconds / 1e9,
            serial_seconds: 0.0,
            bytes: need.bytes as u64,
        }
    }
}

/// Of a worker that does the job once.
pub fn cost(job: &Job, outline: Outline) -> Cost {
    let model = Model::new(outline);
    Cost::from(WORKER + model.graph() + model.scoring(job.k) + model.work(job))
}

/// Of a measure at k = 0 and at each of `ks`. The run itself computes it, once the worker has ended.
pub fn measure_cost(measure: Measure, ks: &BTreeSet<usize>, outline: Outline) -> Cost {
    let model = Model::new(outline);
    let k = ks.last().copied().unwrap_or(0);
    Cost::from(model.graph() + model.measure(measure, 1 + ks.len(), k))
}
