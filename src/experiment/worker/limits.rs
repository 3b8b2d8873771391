//! Whether a cell has passed a limit.

use std::time::{Duration, Instant};

use crate::experiment::job::Limits;
use crate::experiment::record::Outcome;
use crate::support::text::{bytes, duration};

pub const WATCH_INTERVAL: Duration = Duration::from_millis(10);

/// A cell's limits, from its start.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub limits: Limits,
    pub started: Instant,
}

impl Allowance {
    /// `memory` is asked only if there is a limit on it.
    pub fn passed(self, memory: impl FnOnce() -> u64) -> Option<Outcome> {
        if let Some(limit) = self.limits.seconds
            && self.started.elapsed().as_secs_f64() > limit
        {
            let cause = format!("passed the time limit of {}", duration(limit));
            return Some(Outcome::OverTime(cause));
        }
        if let Some(limit) = self.limits.bytes
            && memory() > limit
        {
            let cause = format!("passed the memory limit of {}", bytes(limit));
            return Some(Outcome::OverMemory(cause));
        }
        None
    }
}
