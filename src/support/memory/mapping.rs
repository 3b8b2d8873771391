//! `ulimit -v` and `ulimit -d`, on Linux. They count what is mapped, whether or not it is touched:
//! whole stacks, the spare capacity of a vector, and for `-v` what malloc reserves for each thread.

use std::fs;
use std::sync::LazyLock;

use super::kernel::{from_status, number_after};

/// The address space that glibc's malloc reserves for a thread, and again whenever that is full.
const ARENA: u64 = 64 << 20;

/// For what is allocated unasked.
const SPARE: u64 = 16 << 20;

/// For a machine that does not tell its caches.
const USUAL_CACHES: u64 = 64 << 20;

struct Limit {
    bytes: u64,
    /// The line of the process's status that the kernel holds against it.
    usage: &'static str,
    /// How much of an arena counts.
    arena: u64,
}

static LIMITS: LazyLock<Vec<Limit>> =
    LazyLock::new(|| parse(&fs::read_to_string("/proc/self/limits").unwrap_or_default()));

/// The soft limits. "unlimited" is no number.
fn parse(table: &str) -> Vec<Limit> {
    let mut limits = Vec::new();
    for (name, usage, arena) in [
        ("Max address space", "VmSize:", ARENA),
        ("Max data size", "VmData:", 0),
    ] {
        if let Some(bytes) = number_after(name, table) {
            limits.push(Limit {
                bytes,
                usage,
                arena,
            });
        }
    }
    limits
}

impl Limit {
    fn unused(&self) -> u64 {
        let used = from_status(self.usage).unwrap_or(0);
        self.bytes.saturating_sub(used)
    }
}

pub fn is_limited() -> bool {
    !LIMITS.is_empty()
}

/// What can still be mapped, if there is a limit.
pub fn room() -> Option<u64> {
    let room_under = |limit: &Limit| {
        // This starts the threads if nothing has yet, so that their stacks are counted.
        rayon::current_num_threads();
        limit.unused().saturating_sub(limit.arena + SPARE)
    };
    LIMITS.iter().map(room_under).min()
}

/// How many threads with such a stack leave two thirds of the room to the work: at least one.
#[cfg(feature = "cli")]
pub fn most_threads(stack_bytes: usize) -> Option<usize> {
    let threads_under = |limit: &Limit| limit.unused() / 3 / (stack_bytes as u64 + limit.arena);
    let threads = LIMITS.iter().map(threads_under).min()?;
    Some(threads.max(1) as usize)
}

/// What faer maps, and hardly touches, for each thread that multiplies matrices: twice all the
/// machine's third-level caches. It is 0 where no limit counts it.
pub fn product_buffer() -> u64 {
    static CACHES: LazyLock<u64> = LazyLock::new(|| third_level_caches().unwrap_or(USUAL_CACHES));
    if is_limited() { 2 * *CACHES } else { 0 }
}

fn third_level_caches() -> Option<u64> {
    let read = |name| fs::read_to_string(format!("/sys/devices/system/cpu/{name}")).ok();
    let size = read("cpu0/cache/index3/size")?;
    let kibibytes: u64 = size.trim().strip_suffix('K')?.parse().ok()?;
    let sharing = count_cpus(&read("cpu0/cache/index3/shared_cpu_list")?)?;
    let online = count_cpus(&read("online")?)?;
    Some((kibibytes << 10) * online.div_ceil(sharing))
}

/// In a list such as `0-3,8`.
fn count_cpus(list: &str) -> Option<u64> {
    let mut count = 0;
    for range in list.trim().split(',') {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let first: u64 = first.parse().ok()?;
        let last: u64 = last.parse().ok()?;
        count += last.checked_sub(first)? + 1;
    }
    Some(count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cpus_are_listed_singly_and_in_ranges() {
        assert_eq!(count_cpus("0-3,8,64-67\n"), Some(9));
        assert_eq!(count_cpus(""), None);
    }

    #[test]
    fn the_soft_limits_count() {
        let limits = parse(
            "Limit                     Soft Limit           Hard Limit           Units\n\
             Max data size             unlimited            unlimited            bytes\n\
             Max stack size            8388608              unlimited            bytes\n\
             Max address space         4096000000           8192000000           bytes\n",
        );
        assert_eq!(limits.len(), 1);
        assert_eq!(limits[0].bytes, 4_096_000_000);
        assert_eq!(limits[0].usage, "VmSize:");
    }
}
