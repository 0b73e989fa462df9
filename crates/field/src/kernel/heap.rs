//! How much of the kernels' freed buffers glibc's allocator keeps. Elsewhere this does no harm.

/// Makes the allocator keep about twice `bytes` of freed memory, up to 64 MiB in each arena.
///
/// It hands the rest back to the system, by a threshold that follows the largest block that it has
/// seen, of at most 32 MiB. Faulting the pages in again for each product takes a tenth of a decode.
pub fn keep(bytes: usize) {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(bytes.min(31 << 20))));
}

/// Keeps what all arenas hold back to about a quarter of `bytes`; by default each thread has its own.
/// It is for a program to call, before it starts any thread.
pub fn limit_arenas(bytes: u64) {
    let arenas: i32 = (bytes >> 28).clamp(1, 1024) as i32;
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: this only sets one of the allocator's parameters, and any positive count is valid.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, arenas);
    }
    let _ = arenas;
}
