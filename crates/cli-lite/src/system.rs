//! The caps that the system puts on this process's memory, where Linux shows them.
//!
//! Passing one kills the process with no message, so the defaults stay below them.

use std::path::{Path, PathBuf};

/// A limit of `ulimit`: its name in `/proc/self/limits`, its name for the user, and what to allow
/// for each `--threads`.
///
/// That starts two threads. For each, glibc reserves up to 128 MiB of address space, of which only
/// the stack and the used part of the heap count as data. As much again is left for the work.
const LIMITS: [(&str, &str, u64); 2] = [
    ("Max address space", "address space (ulimit -v)", 512 << 20),
    ("Max data size", "data (ulimit -d)", 32 << 20),
];

/// The text of a file of the kernel's, if it is there.
type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn read_file(path: &Path) -> Option<String> {
    std::fs::read(path).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
}

/// The bytes that decoding may use: half of the cap, as input and output need some too.
pub(crate) fn memory_for_decoding() -> Option<u64> {
    least_cap(&read_file).map(|cap| cap / 2)
}

/// The bytes that the control groups allow. Not part of the stable interface.
pub fn group_memory() -> Option<u64> {
    control_groups(&read_file)
}

/// The most threads that leave room for the work, and the limit that says so.
pub(crate) fn most_threads() -> Option<(usize, &'static str)> {
    let threads = |(name, label, share): (&str, _, u64)| {
        Some(((ulimit(&read_file, name)? / share).max(1) as usize, label))
    };
    LIMITS.into_iter().filter_map(threads).min()
}

fn least_cap(read: Read<'_>) -> Option<u64> {
    LIMITS.iter().filter_map(|limit| ulimit(read, limit.0)).chain(control_groups(read)).min()
}

/// The soft limit of this `name`, in bytes.
fn ulimit(read: Read<'_>, name: &str) -> Option<u64> {
    let limits = read(Path::new("/proc/self/limits"))?;
    limits.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The least limit on the control groups of a container or a batch job, and on those above them, in
/// bytes. A machine may have both versions at once.
fn control_groups(read: Read<'_>) -> Option<u64> {
    let mounts = read(Path::new("/proc/self/mountinfo")).unwrap_or_default();
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (kind, usual, file) = match controllers {
            "" => ("cgroup2", "/sys/fs/cgroup", "memory.max"),
            _ if has_memory(controllers) => {
                ("cgroup", "/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let mounted = mounts.lines().find_map(|mount| folder(mount, kind, group));
        let own = mounted.unwrap_or_else(|| format!("{usual}{group}").into());
        own.ancestors().filter_map(|group| read(&group.join(file))?.trim().parse().ok()).min()
    };
    read(Path::new("/proc/self/cgroup"))?.lines().filter_map(limit).min()
}

/// The folder of `group`, if this line of `mountinfo` shows its memory in a file system of `kind`.
fn folder(mount: &str, kind: &str, group: &str) -> Option<PathBuf> {
    let (place, system) = mount.split_once(" - ")?;
    let (mut place, mut system) = (place.split(' ').skip(3), system.split(' '));
    let (top, mount_point) = (place.next()?, place.next()?);
    let fits = system.next()? == kind && (kind == "cgroup2" || has_memory(system.nth(1)?));
    Some(Path::new(mount_point).join(Path::new(group).strip_prefix(top).ok().filter(|_| fits)?))
}

fn has_memory(controllers: &str) -> bool {
    controllers.split(',').any(|name| name == "memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cap(files: &[(&str, &str)]) -> Option<u64> {
        least_cap(&|path| {
            files.iter().find(|file| path == Path::new(file.0)).map(|file| file.1.into())
        })
    }

    #[test]
    fn the_soft_limits_of_ulimit() {
        let limits = |text| cap(&[("/proc/self/limits", text)]);
        assert_eq!(
            limits("Max data size  700  900  bytes\nMax address space  800  unlimited  bytes"),
            Some(700)
        );
        assert_eq!(
            limits("Max data size  unlimited  unlimited  bytes\nMax stack size  8  9  bytes"),
            None
        );
    }

    #[test]
    fn a_job_is_held_by_a_group_above_its_own() {
        let version_1 = [
            ("/proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/"),
            (
                "/sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes",
                "9223372036854771712\n",
            ),
            ("/sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "5000\n"),
            ("/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "10\n"),
        ];
        let version_2 = [
            ("/proc/self/cgroup", "0::/jobs/a:b"),
            ("/sys/fs/cgroup/jobs/a:b/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "6000\n"),
        ];
        assert_eq!((cap(&version_1), cap(&version_2), cap(&[])), (Some(5000), Some(6000), None));
    }

    #[test]
    fn a_container_may_mount_part_of_the_groups_anywhere() {
        let mounts = "30 25 0:26 /box /cg/cpu rw shared:9 - cgroup cgroup rw,cpu\n\
                      31 25 0:27 /box /cg/both rw - cgroup cgroup rw,blkio,memory";
        let files = [
            ("/proc/self/mountinfo", mounts),
            ("/proc/self/cgroup", "3:blkio,memory:/box/task"),
            ("/cg/both/task/memory.limit_in_bytes", "7000\n"),
        ];
        assert_eq!(cap(&files), Some(7000));
    }
}
