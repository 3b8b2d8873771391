//! Times a stretch of this process's work.

use std::time::Instant;

use super::machine::{cpu_seconds, peak_memory};
use super::record::Timing;

pub struct Stopwatch {
    started: Instant,
    cpu_before: f64,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self {
            started: Instant::now(),
            cpu_before: cpu_seconds(),
        }
    }

    /// The times since the start. The peak memory is that of the process's whole life.
    pub fn read(&self) -> Timing {
        Timing {
            wall_seconds: self.started.elapsed().as_secs_f64(),
            cpu_seconds: cpu_seconds() - self.cpu_before,
            peak_bytes: peak_memory(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;
    use std::time::Duration;

    use super::*;

    const STRETCH: f64 = 0.2;
    /// For starting a thread, and for a clock that ticks coarsely.
    const SLACK: f64 = 0.05;
    const ALONE: &str = "FORESTCUT_TEST_ALONE";

    /// CPU time is the whole process's, so other tests must not run beside these. Unless the test
    /// is alone already, this runs it again in a process of its own.
    fn is_alone() -> bool {
        if std::env::var_os(ALONE).is_some() {
            return true;
        }
        let thread = std::thread::current();
        let test = thread.name().unwrap();
        let mut command = Command::new(std::env::current_exe().unwrap());
        let output = command
            .args([test, "--exact"])
            .env(ALONE, "1")
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        assert!(
            output.status.success() && log.contains(" 1 passed"),
            "{log}"
        );
        false
    }

    /// However busy the machine is, this takes `STRETCH` of CPU time.
    fn work() {
        let stopwatch = Stopwatch::start();
        while stopwatch.read().cpu_seconds < STRETCH {
            assert!(
                stopwatch.read().wall_seconds < 120.0,
                "CPU time stands still"
            );
        }
    }

    #[test]
    fn cpu_time_counts_the_work_of_another_thread_and_no_more() {
        if !is_alone() {
            return;
        }
        let stopwatch = Stopwatch::start();
        std::thread::spawn(work).join().unwrap();
        let timing = stopwatch.read();
        assert!(timing.cpu_seconds >= STRETCH, "{timing:?}");
        assert!(
            timing.cpu_seconds <= timing.wall_seconds + SLACK,
            "{timing:?}"
        );
    }

    #[test]
    fn cpu_time_counts_neither_sleep_nor_earlier_work() {
        if !is_alone() {
            return;
        }
        work();
        let stopwatch = Stopwatch::start();
        std::thread::sleep(Duration::from_secs_f64(STRETCH));
        let timing = stopwatch.read();
        assert!(timing.wall_seconds >= STRETCH, "{timing:?}");
        assert!(timing.cpu_seconds < SLACK, "{timing:?}");
    }
}
