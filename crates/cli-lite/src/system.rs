//! The caps that the system puts on this process's memory, where Linux shows them.
//!
//! Passing one kills the process with no message, so the defaults stay below them.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The address space to allow for each `--threads`. It starts two threads, and glibc reserves up to
/// 128 MiB for each; as much again is left for the work.
const ADDRESS_SPACE_PER_THREAD: u64 = 512 << 20;

/// The limit of `ulimit -v`, in bytes.
fn address_space() -> Option<u64> {
    let limits: String = read_to_string("/proc/self/limits").ok()?;
    let line: &str = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    line.split_whitespace().next()?.parse().ok()
}

/// The least limit on the control groups of a container or a batch job, in bytes.
fn control_group() -> Option<u64> {
    let groups: String = read_to_string("/proc/self/cgroup").ok()?;
    let own: PathBuf = Path::new("/sys/fs/cgroup")
        .join(groups.lines().find_map(|line| line.strip_prefix("0::/"))?);
    own.ancestors()
        .filter_map(|group| read_to_string(group.join("memory.max")).ok()?.trim().parse().ok())
        .min()
}

/// The bytes that decoding may use: half of the cap, as input and output need some too.
pub(crate) fn memory_for_decoding() -> Option<u64> {
    address_space().into_iter().chain(control_group()).min().map(|cap| cap / 2)
}

/// The most threads that leave address space for the work.
pub(crate) fn most_threads() -> Option<usize> {
    address_space().map(|bytes| (bytes / ADDRESS_SPACE_PER_THREAD).max(1) as usize)
}
