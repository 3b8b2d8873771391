//! All the processes that a worker has started, however indirectly.

use std::time::Duration;

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

/// A process that waits for a disk may be slow to die, and is not waited for beyond these.
const MOST_ROUNDS: usize = 500;
const ROUND: Duration = Duration::from_millis(4);

/// What the processes of a tree hold and have spent.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub bytes: u64,
    pub cpu_seconds: f64,
}

impl Usage {
    pub fn max(self, other: Self) -> Self {
        Self {
            bytes: self.bytes.max(other.bytes),
            cpu_seconds: self.cpu_seconds.max(other.cpu_seconds),
        }
    }
}

/// A worker's descendants and, on Unix, the members of its session. The worker is not among them.
pub struct Tree {
    root: Pid,
}

impl Tree {
    pub fn below(worker: u32) -> Self {
        Self {
            root: Pid::from_u32(worker),
        }
    }

    /// Makes this process the root of all that it starts. In a session of its own it hears no
    /// Ctrl-C, so it outlives the run for long enough to end them.
    pub fn start() -> Self {
        #[cfg(unix)]
        let _ = nix::unistd::setsid();
        // A process that leaves the session and loses its parent then becomes our child.
        #[cfg(target_os = "linux")]
        let _ = nix::sys::prctl::set_child_subreaper(true);
        Self::below(std::process::id())
    }

    /// Of the processes that are there now.
    pub fn usage(&self) -> Usage {
        let system = processes(ProcessRefreshKind::nothing().with_memory().with_cpu());
        let mut usage = Usage::default();
        for process in self.members(&system) {
            usage.bytes += process.memory();
            usage.cpu_seconds += process.accumulated_cpu_time() as f64 / 1e3;
        }
        usage
    }

    /// Kills them all, and again any that they started meanwhile.
    pub fn end(&self) {
        for _ in 0..MOST_ROUNDS {
            let system = processes(ProcessRefreshKind::nothing());
            let mut any_lived = false;
            for process in self.members(&system) {
                any_lived |= process.status() != ProcessStatus::Zombie;
                process.kill();
            }
            if !any_lived {
                return;
            }
            std::thread::sleep(ROUND);
        }
    }

    fn members<'a>(&self, system: &'a System) -> Vec<&'a Process> {
        let mut members = Vec::new();
        for process in system.processes().values() {
            if process.pid() != self.root && self.holds(process, system) {
                members.push(process);
            }
        }
        members
    }

    fn holds<'a>(&self, mut process: &'a Process, system: &'a System) -> bool {
        // The bound is for a circle among numbers that were used again.
        for _ in 0..system.processes().len() {
            let is_in_session = cfg!(unix) && process.session_id() == Some(self.root);
            if process.pid() == self.root || is_in_session {
                return true;
            }
            // On Windows an orphan keeps its parent's number, which a younger process may get.
            match process.parent().and_then(|parent| system.process(parent)) {
                Some(parent) if parent.start_time() <= process.start_time() => process = parent,
                _ => return false,
            }
        }
        false
    }
}

fn processes(wanted: ProcessRefreshKind) -> System {
    let mut system = System::new();
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted.without_tasks());
    system
}

/// The CPU time of all this process's ended descendants, and the peak memory of the largest.
#[cfg(unix)]
pub fn usage_of_ended() -> Usage {
    use nix::sys::resource::UsageWho;
    use nix::sys::wait::{WaitPidFlag, waitpid};

    // Only those count that were waited for.
    while waitpid(None, Some(WaitPidFlag::WNOHANG)).is_ok_and(|ended| ended.pid().is_some()) {}
    let used = crate::experiment::machine::usage_of(UsageWho::RUSAGE_CHILDREN);
    Usage {
        bytes: used.peak_bytes,
        cpu_seconds: used.cpu_seconds,
    }
}

#[cfg(not(unix))]
pub fn usage_of_ended() -> Usage {
    Usage::default()
}
