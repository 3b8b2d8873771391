//! Linux's control groups, by which a batch system, a service manager or a container confines a
//! process. Version 1, version 2, or both at once may be mounted.

use std::fs;
use std::path::{Path, PathBuf};

use super::kernel::number_after;

/// The least that is left in this process's group and in any above it, if one has a limit.
pub fn room() -> Option<u64> {
    room_under(Path::new("/"))
}

fn room_under(root: &Path) -> Option<u64> {
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let mounts = fs::read(root.join("proc/self/mountinfo")).ok()?;
    let mounts = String::from_utf8_lossy(&mounts);
    let mut rooms = Vec::new();
    for mount in mounts.lines().filter_map(Mount::parse) {
        let Some(innermost) = mount.group_of_process(&groups) else {
            continue;
        };
        for group in innermost.ancestors() {
            let folder = root.join(&mount.point).join(group);
            rooms.extend(mount.version.room_in(&folder));
        }
    }
    rooms.into_iter().min()
}

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

impl Version {
    /// What all the group's processes hold counts, except cached files, which the kernel can drop.
    fn room_in(self, folder: &Path) -> Option<u64> {
        let (limit_file, held_key) = match self {
            Self::One => ("memory.limit_in_bytes", "total_rss "),
            Self::Two => ("memory.max", "anon "),
        };
        let read = |name| fs::read_to_string(folder.join(name)).unwrap_or_default();
        let limit: u64 = read(limit_file).trim().parse().ok()?;
        let held = number_after(held_key, &read("memory.stat")).unwrap_or(0);
        Some(limit.saturating_sub(held))
    }
}

/// A hierarchy of groups that may limit memory.
struct Mount<'a> {
    version: Version,
    /// The group at the mount point. A container sees nothing above its own.
    top: &'a str,
    /// From the root.
    point: PathBuf,
}

impl<'a> Mount<'a> {
    /// From `id parent device top point options… - type source options`.
    fn parse(line: &'a str) -> Option<Self> {
        let (place, system) = line.split_once(" - ")?;
        let system: Vec<&str> = system.split(' ').collect();
        let version = match system[..] {
            ["cgroup2", ..] => Version::Two,
            ["cgroup", _, options] if names_memory(options) => Version::One,
            _ => return None,
        };
        let mut place = place.split(' ').skip(3);
        Some(Self {
            version,
            top: place.next()?,
            point: place.next()?.trim_start_matches('/').into(),
        })
    }

    /// This process's group, from the mount point, given its lines `id:controllers:group`.
    fn group_of_process<'g>(&self, groups: &'g str) -> Option<&'g Path> {
        for line in groups.lines() {
            let (_, rest) = line.split_once(':')?;
            let (controllers, group) = rest.split_once(':')?;
            let is_here = match self.version {
                Version::One => names_memory(controllers),
                Version::Two => controllers.is_empty(),
            };
            if is_here {
                // A group outside the visible part is still under the limit of what is mounted.
                let below_top = Path::new(group).strip_prefix(self.top);
                return Some(below_top.unwrap_or(Path::new("")));
            }
        }
        None
    }
}

fn names_memory(list: &str) -> bool {
    list.split(',').any(|name| name == "memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    const ONE: &str = "30 25 0:26 / /cg/memory rw shared:9 - cgroup cgroup rw,cpu,memory\n";
    const TWO: &str = "31 25 0:27 / /cg/unified rw - cgroup2 cgroup2 rw,nsdelegate\n";
    const NO_LIMIT_IN_ONE: &str = "9223372036854771712\n";

    fn room_with(mounts: &str, groups: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let tables = [
            ("proc/self/mountinfo", mounts),
            ("proc/self/cgroup", groups),
        ];
        for (name, content) in tables.iter().chain(files) {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        room_under(root.path())
    }

    #[test]
    fn in_version_1_a_job_s_limit_binds_its_steps_also_beside_version_2() {
        let files = [
            ("cg/memory/memory.limit_in_bytes", NO_LIMIT_IN_ONE),
            ("cg/memory/job/memory.limit_in_bytes", "1000\n"),
            ("cg/memory/job/memory.stat", "rss 0\ntotal_rss 300\n"),
            ("cg/memory/job/step/memory.limit_in_bytes", NO_LIMIT_IN_ONE),
            ("cg/memory/other/memory.limit_in_bytes", "5\n"),
        ];
        let groups = "5:pids:/other\n4:cpu,memory:/job/step\n0::/other\n";
        assert_eq!(room_with(ONE, groups, &files), Some(700));
        let hybrid = format!("{TWO}{ONE}");
        assert_eq!(room_with(&hybrid, groups, &files), Some(700));
    }

    #[test]
    fn in_version_2_the_tightest_group_binds_and_max_is_no_limit() {
        let files = [
            ("cg/unified/a/memory.max", "1000\n"),
            ("cg/unified/a/memory.stat", "anon 900\nfile 50\n"),
            ("cg/unified/a/b/memory.max", "500\n"),
            ("cg/unified/free/memory.max", "max\n"),
        ];
        assert_eq!(room_with(TWO, "0::/a/b\n", &files), Some(100));
        assert_eq!(room_with(TWO, "0::/free\n", &files), None);
    }

    #[test]
    fn a_container_s_group_of_process_is_at_the_mount_point() {
        let mount = ONE.replace(" / ", " /box ");
        let files = [
            ("cg/memory/memory.limit_in_bytes", "1000\n"),
            ("cg/memory/job/memory.limit_in_bytes", "400\n"),
        ];
        assert_eq!(room_with(&mount, "4:memory:/box\n", &files), Some(1000));
        assert_eq!(room_with(&mount, "4:memory:/box/job\n", &files), Some(400));
    }
}
