//! The processor, and the time and memory that this process has used.

use sysinfo::{CpuRefreshKind, System};

use crate::support::memory::from_status;

/// The most memory this process has held, in bytes; 0 where the system does not tell.
pub fn peak_memory() -> u64 {
    // Linux carries getrusage's peak over from the parent process, but not this one.
    from_status("VmHWM:").unwrap_or_else(|| usage().peak_bytes)
}

/// User and system time of all this process's threads.
pub fn cpu_seconds() -> f64 {
    usage().cpu_seconds
}

/// Zeros where the system does not tell.
#[derive(Default)]
pub struct Usage {
    pub cpu_seconds: f64,
    pub peak_bytes: u64,
}

#[cfg(unix)]
fn usage() -> Usage {
    usage_of(nix::sys::resource::UsageWho::RUSAGE_SELF)
}

#[cfg(unix)]
pub fn usage_of(whom: nix::sys::resource::UsageWho) -> Usage {
    use nix::sys::resource::getrusage;
    use nix::sys::time::TimeValLike;

    let Ok(used) = getrusage(whom) else {
        return Usage::default();
    };
    let time = used.user_time() + used.system_time();
    let bytes_per_unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Usage {
        cpu_seconds: time.num_microseconds() as f64 / 1e6,
        peak_bytes: used.max_rss() as u64 * bytes_per_unit,
    }
}

#[cfg(windows)]
fn usage() -> Usage {
    use sysinfo::{ProcessRefreshKind, ProcessesToUpdate};

    let Ok(pid) = sysinfo::get_current_pid() else {
        return Usage::default();
    };
    let mut system = System::new();
    let wanted = ProcessRefreshKind::nothing().with_cpu();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, wanted);
    let Some(process) = system.process(pid) else {
        return Usage::default();
    };
    Usage {
        cpu_seconds: process.accumulated_cpu_time() as f64 / 1e3,
        peak_bytes: peak_working_set(),
    }
}

/// sysinfo tells only the present one.
#[cfg(windows)]
fn peak_working_set() -> u64 {
    let counters = winsafe::HPROCESS::GetCurrentProcess().GetProcessMemoryInfo();
    counters.map_or(0, |counters| counters.PeakWorkingSetSize as u64)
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
