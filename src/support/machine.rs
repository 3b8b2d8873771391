//! Memory and processor time: what there is, and what this process has used.

use std::path::Path;
use std::sync::OnceLock;

use sysinfo::{CpuRefreshKind, System};

use super::error::{Error, Result};
use super::text::bytes;

static MEMORY_CAP: OnceLock<u64> = OnceLock::new();

/// Asking the system takes longer than the work that a smaller request stands for.
const ALWAYS_AVAILABLE: u64 = 32 << 20;

/// Makes this process plan as if it had no more than `cap` bytes.
pub fn cap_memory(cap: u64) {
    MEMORY_CAP.get_or_init(|| cap);
}

/// Bytes that can still be taken without swapping or passing a container's limit.
pub fn available_memory() -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let free = match system.available_memory() {
        0 => u64::MAX,
        known => known,
    };
    let container = system.cgroup_limits().map_or(u64::MAX, |group| {
        group.total_memory.saturating_sub(group.rss)
    });
    let cap = MEMORY_CAP
        .get()
        .copied()
        .into_iter()
        .chain(job_limits())
        .min()
        .map_or(u64::MAX, |cap| {
            cap.saturating_sub(from_status("VmRSS:").unwrap_or(0))
        });
    (free.min(container) / 10 * 9).min(cap)
}

/// What a batch system or a service manager allows this process. sysinfo sees only a container's own limit.
fn job_limits() -> Vec<u64> {
    let number = |text: String| text.trim().parse::<u64>().ok().filter(|&limit| limit > 0);
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups
        .lines()
        .find_map(|line| line.strip_prefix("0::/"))
        .unwrap_or("");
    let limit = |group: &Path| {
        number(
            std::fs::read_to_string(Path::new("/sys/fs/cgroup").join(group).join("memory.max"))
                .ok()?,
        )
    };
    let slurm = std::env::var("SLURM_MEM_PER_NODE")
        .ok()
        .and_then(number)
        .map(|mebibytes| mebibytes.saturating_mul(1 << 20));
    Path::new(own)
        .ancestors()
        .filter_map(limit)
        .chain(slurm)
        .collect()
}

/// Whether `needed` more bytes can be had.
pub fn fits(needed: u64) -> bool {
    needed <= ALWAYS_AVAILABLE || needed <= available_memory()
}

/// Refuses, before anything is allocated, work that the kernel would kill.
pub fn ensure_fits(needed: u64, what: &str, remedy: &str) -> Result<()> {
    if fits(needed) {
        return Ok(());
    }
    let (needed, available) = (bytes(needed), bytes(available_memory()));
    Err(Error::memory(format!(
        "{what} needs about {needed} of memory and {available} is available; {remedy}"
    )))
}

/// How many threads may each hold `each` bytes of scratch space within `budget`: at least one.
pub fn workers_within(budget: usize, each: usize) -> usize {
    (budget / each.max(1)).clamp(1, rayon::current_num_threads())
}

/// The most memory this process has held, in bytes; 0 where the system does not tell.
pub fn peak_memory() -> u64 {
    // Linux carries getrusage's peak over from the parent process, but not this one.
    from_status("VmHWM:").unwrap_or_else(|| usage().1)
}

/// One of this process's memory figures in bytes, on Linux.
fn from_status(key: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(key))?;
    line.trim()
        .trim_end_matches("kB")
        .trim()
        .parse::<u64>()
        .ok()
        .map(|kibibytes| kibibytes << 10)
}

/// User and system time of all this process's threads.
pub fn cpu_seconds() -> f64 {
    usage().0
}

#[cfg(unix)]
fn usage() -> (f64, u64) {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    getrusage(UsageWho::RUSAGE_SELF).map_or((0.0, 0), |used| {
        let microseconds = (used.user_time() + used.system_time()).num_microseconds();
        (microseconds as f64 / 1e6, used.max_rss() as u64 * unit)
    })
}

#[cfg(not(unix))]
fn usage() -> (f64, u64) {
    let Ok(pid) = sysinfo::get_current_pid() else {
        return (0.0, 0);
    };
    let mut system = System::new();
    let wanted = sysinfo::ProcessRefreshKind::nothing()
        .with_cpu()
        .with_memory();
    system.refresh_processes_specifics(sysinfo::ProcessesToUpdate::Some(&[pid]), false, wanted);
    system.process(pid).map_or((0.0, 0), |own| {
        (own.accumulated_cpu_time() as f64 / 1e3, own.memory())
    })
}

/// The processor's name, architecture and widest vector instructions.
pub fn processor() -> String {
    let mut system = System::new();
    system.refresh_cpu_list(CpuRefreshKind::nothing());
    let brand = system
        .cpus()
        .first()
        .map_or("unknown", |cpu| cpu.brand().trim());
    let vectors = match pulp::Arch::new() {
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V4(_) => ", AVX-512",
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V3(_) => ", AVX2",
        _ => "",
    };
    format!("{brand} ({}{vectors})", std::env::consts::ARCH)
}
