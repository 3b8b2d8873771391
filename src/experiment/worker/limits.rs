//! Whether a cell has passed a limit.

use std::fmt::Display;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::experiment::job::Limits;
use crate::experiment::record::Outcome;
use crate::support::context::Context;
use crate::support::error::{Error, Result};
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

/// A context that plans for the memory limit.
pub fn capped(context: &Context, limits: Limits) -> Context {
    context
        .clone()
        .with_memory_cap(limits.bytes.unwrap_or(u64::MAX))
}

/// For work in this process. It is stopped at the time limit, and plans for the memory limit.
pub fn within<T>(
    limits: Limits,
    what: impl Display,
    context: &Context,
    work: impl FnOnce(&Context) -> Result<T>,
) -> Result<T> {
    let capped = capped(context, limits);
    if limits.seconds.is_none() {
        return work(&capped);
    }
    let allowance = Allowance {
        limits,
        started: Instant::now(),
    };
    let overdue = || allowance.passed(|| 0);
    let stoppable = capped.detached();
    let (working, ended) = mpsc::channel::<()>();
    let outcome = std::thread::scope(|scope| {
        let stoppable = &stoppable;
        scope.spawn(move || {
            while ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if context.is_cancelled() || overdue().is_some() {
                    stoppable.cancel();
                }
            }
        });
        let _working = working;
        work(stoppable)
    });
    context.check()?;
    match overdue() {
        Some(Outcome::OverTime(cause)) => Err(Error::failure(cause).at(what)),
        _ => outcome,
    }
}
