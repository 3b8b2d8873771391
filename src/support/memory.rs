//! Memory: how much can still be had, and how much this process holds.

use std::path::Path;

use sysinfo::System;

/// Bytes that can still be taken without swapping, or passing `cap` or a limit set from outside.
pub fn available(cap: Option<u64>) -> u64 {
    let held = from_status("VmRSS:").unwrap_or(0);
    let limits = cap.into_iter().chain(group_limits()).chain(slurm_limit());
    let within_limits = limits.map(|limit| limit.saturating_sub(held));
    within_limits.fold(free_in_machine() / 10 * 9, u64::min)
}

/// What the machine, or the container, has free.
fn free_in_machine() -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let free = match system.available_memory() {
        0 => u64::MAX,
        known => known,
    };
    match system.cgroup_limits() {
        Some(container) => free.min(container.total_memory.saturating_sub(container.rss)),
        None => free,
    }
}

/// The limits of this process's control group and of those above it, which is how a batch system
/// or a service manager confines it. sysinfo sees only a container's own.
fn group_limits() -> Vec<u64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/"));
    let limit = |group: &Path| {
        let file = Path::new("/sys/fs/cgroup").join(group).join("memory.max");
        positive_number(&std::fs::read_to_string(file).ok()?)
    };
    let own = Path::new(own.unwrap_or(""));
    own.ancestors().filter_map(limit).collect()
}

fn slurm_limit() -> Option<u64> {
    let mebibytes = positive_number(&std::env::var("SLURM_MEM_PER_NODE").ok()?)?;
    Some(mebibytes.saturating_mul(1 << 20))
}

fn positive_number(text: &str) -> Option<u64> {
    text.trim().parse().ok().filter(|&number| number > 0)
}

/// One of this process's memory figures in bytes, on Linux.
pub fn from_status(key: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let figure = status.lines().find_map(|line| line.strip_prefix(key))?;
    let kibibytes: u64 = figure.trim_end_matches("kB").trim().parse().ok()?;
    Some(kibibytes << 10)
}

/// How many threads may each hold `each` bytes of scratch space within `budget`: at least one.
pub fn workers_within(budget: usize, each: usize) -> usize {
    (budget / each.max(1)).clamp(1, rayon::current_num_threads())
}
