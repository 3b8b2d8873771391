//! Memory: how much can still be had, and how much this process holds.

mod cgroup;
mod kernel;
mod mapping;
mod slurm;

use sysinfo::System;

pub use kernel::from_status;
#[cfg(feature = "cli")]
pub use mapping::most_threads;
pub use mapping::product_buffer;

/// Asking the system takes longer than the work that a smaller request stands for.
const TRIFLE: u64 = 32 << 20;
/// Under `ulimit` one byte too many ends the process, so far less is taken on trust.
const TRIFLE_UNDER_ULIMIT: u64 = 1 << 20;

/// Whether a request is too small to be worth a look at what is available.
pub fn is_trifle(bytes: u64) -> bool {
    bytes <= TRIFLE_UNDER_ULIMIT || (bytes <= TRIFLE && !mapping::is_limited())
}

/// Bytes that can still be taken without swapping, or passing `cap` or a limit set from outside.
pub fn available(cap: Option<u64>) -> u64 {
    let held = from_status("VmRSS:").unwrap_or(0);
    let job_limit = slurm::limit(|name| std::env::var(name).ok());
    let rooms = [
        free_in_machine(),
        cgroup::room(),
        job_limit.map(|limit| limit.saturating_sub(held)),
        mapping::room(),
    ];
    let least = rooms.into_iter().flatten().min().unwrap_or(u64::MAX);
    let within_cap = cap.unwrap_or(u64::MAX).saturating_sub(held);
    within_cap.min(least / 10 * 9)
}

fn free_in_machine() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    if system.total_memory() == 0 {
        return None;
    }
    // On macOS sysinfo's "available" includes the pages that other programs are working in.
    if cfg!(target_os = "macos") {
        return Some(system.total_memory().saturating_sub(system.used_memory()));
    }
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

/// How many threads may each hold `each` bytes of scratch space within `budget`: at least one.
pub fn workers_within(budget: usize, each: usize) -> usize {
    (budget / each.max(1)).clamp(1, rayon::current_num_threads())
}
