//! How much of the kernels' freed buffers glibc's allocator keeps. Elsewhere this does no harm.
//!
//! The allocator belongs to the whole process, so nothing here acts until a program asks.

use std::ffi::OsStr;
use std::sync::atomic::{AtomicBool, Ordering};

static OPTED_IN: AtomicBool = AtomicBool::new(false);

/// Lets the libraries tune the allocator, for a program that may use `max_memory` bytes. It is for
/// the program to call, before it starts any thread.
///
/// By default each thread has an arena of its own. This keeps what all of them hold back to about a
/// quarter of `max_memory`, unless the user has chosen their number.
pub fn opt_in(max_memory: u64) {
    OPTED_IN.store(true, Ordering::Relaxed);
    let [count, tunables] = ["MALLOC_ARENA_MAX", "GLIBC_TUNABLES"].map(std::env::var_os);
    if let Some(_arenas) = arenas(max_memory, count.as_deref(), tunables.as_deref()) {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        #[allow(unsafe_code)]
        // SAFETY: this only sets one of the allocator's parameters, and any positive count is valid.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, _arenas);
        }
    }
}

/// The number of arenas to set, given the two variables by which a user can set it.
fn arenas(max_memory: u64, count: Option<&OsStr>, tunables: Option<&OsStr>) -> Option<i32> {
    let is_chosen = count.is_some_and(|count| !count.is_empty())
        || tunables.is_some_and(|list| list.to_string_lossy().contains("glibc.malloc.arena_max="));
    (!is_chosen).then_some((max_memory >> 28).clamp(1, 1024) as i32)
}

/// After [`opt_in`], makes the allocator keep about twice `bytes` of freed memory, up to 64 MiB in
/// each arena.
///
/// It hands the rest back to the system, by a threshold that follows the largest block that it has
/// seen, of at most 32 MiB. Faulting the pages in again for each product takes a tenth of a decode.
pub fn keep(bytes: usize) {
    drop(std::hint::black_box(largest_block(bytes)));
}

/// Hands the freed memory that the allocator keeps back to the system.
pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: this touches only memory that is free, and any padding is valid.
    unsafe {
        libc::malloc_trim(0);
    }
}

fn largest_block(bytes: usize) -> Vec<u8> {
    Vec::with_capacity(if OPTED_IN.load(Ordering::Relaxed) { bytes.min(31 << 20) } else { 0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_users_number_of_arenas_is_kept() {
        let with = |count: &str, tunables: &str| {
            arenas(4 << 30, Some(count.as_ref()), Some(tunables.as_ref()))
        };
        assert_eq!((arenas(1, None, None), with("", "glibc.malloc.check=1")), (Some(1), Some(16)));
        assert_eq!(
            (with("2", ""), with("", "glibc.malloc.check=1:glibc.malloc.arena_max=2")),
            (None, None)
        );
    }

    #[test]
    fn the_allocator_is_left_alone_until_a_program_asks() {
        assert_eq!(largest_block(1 << 20).capacity(), 0);
        opt_in(4 << 30);
        assert_eq!(largest_block(1 << 20).capacity(), 1 << 20);
    }
}
