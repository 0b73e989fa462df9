//! Timing on a noisy machine.

use std::time::Instant;

use anyhow::Result;

/// The least time of each task, in seconds. The tasks take turns, so that noise falls on all alike.
///
/// # Errors
/// If a task fails.
pub fn fastest<const N: usize>(
    rounds: usize,
    mut tasks: [&mut dyn FnMut() -> Result<()>; N],
) -> Result<[f64; N]> {
    let mut least: [f64; N] = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (least, task) in least.iter_mut().zip(&mut tasks) {
            let start = Instant::now();
            task()?;
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    Ok(least)
}

/// Runs `task` on a new pool of `threads` threads.
///
/// # Errors
/// If the task fails, or the threads cannot be started.
pub fn on_threads<T: Send>(threads: usize, task: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(task)
}
