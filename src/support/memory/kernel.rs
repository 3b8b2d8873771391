//! The tables in which Linux reports on a process. Other systems have none.

use std::fs;

/// One of this process's memory figures in bytes, on Linux.
pub fn from_status(key: &str) -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = number_after(key, &status)?;
    Some(kibibytes << 10)
}

/// The first word after `key` at the start of a line, if it is a number.
pub fn number_after(key: &str, table: &str) -> Option<u64> {
    let rest = table.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}
