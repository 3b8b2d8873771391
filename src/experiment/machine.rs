//! The processor, and the time and memory that this process has used.

use sysinfo::{CpuRefreshKind, System};

use crate::support::memory::from_status;

/// The most memory this process has held, in bytes; 0 where the system does not tell.
pub fn peak_memory() -> u64 {
    // Linux carries getrusage's peak over from the parent process, but not this one.
    from_status("VmHWM:").unwrap_or_else(|| usage().1)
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
