//! Running a job on this process's threads, while the calling thread stays alert.
//!
//! Every call into the libraries that may use rayon goes through here. Rayon's global pool would
//! have no threads after a fork, so each process id gets a pool of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use lpdec_field::kernel::heap;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::Refusal;

/// How often the calling thread looks for signals and reports progress.
const TICK: Duration = Duration::from_millis(50);

/// Under a limit on address space, each thread and its arena of the allocator get this much of it.
const BYTES_PER_THREAD: u64 = 512 << 20;

/// The address space that was left when the package last looked, or 0 if there is no limit.
static ROOM: AtomicU64 = AtomicU64::new(0);

/// Tells a pool that is yet to start that only these `bytes` of address space are left.
#[pyfunction]
pub(crate) fn set_room(bytes: u64) {
    ROOM.store(bytes, Ordering::Relaxed);
}

/// What a job and its caller tell one another.
#[derive(Debug, Default)]
pub(crate) struct Watch {
    is_abandoned: AtomicBool,
    done: AtomicU64,
}

impl Watch {
    /// Whether the caller still waits for the result.
    pub(crate) fn is_wanted(&self) -> bool {
        !self.is_abandoned.load(Ordering::Relaxed)
    }

    /// Records how many words are done.
    pub(crate) fn report(&self, done: f64) {
        self.done.store(done.to_bits(), Ordering::Relaxed);
    }

    fn done(&self) -> f64 {
        f64::from_bits(self.done.load(Ordering::Relaxed))
    }
}

/// This process's pool. Its lock is only held with the GIL, so no fork finds it taken.
fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let (mut slot, id) = (POOL.lock().unwrap_or_else(PoisonError::into_inner), std::process::id());
    if let Some((_, pool)) = slot.filter(|&(owner, _)| owner == id) {
        return Ok(pool);
    }
    let mut builder = ThreadPoolBuilder::new().thread_name(|index| format!("lpdec-{index}"));
    if let room @ 1.. = ROOM.load(Ordering::Relaxed) {
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let most = (room / BYTES_PER_THREAD).max(1) as usize;
        builder =
            builder.num_threads(asked.filter(|&asked| asked > 0).unwrap_or_else(cores).min(most));
        heap::opt_in(room / 2);
    }
    let pool = builder.build();
    let pool = pool.map_err(|error| {
        PyRuntimeError::new_err(format!("no threads for lpdec ({error}): lower RAYON_NUM_THREADS"))
    })?;
    // It is never dropped, as a child could not stop its parent's threads.
    Ok(slot.insert((id, Box::leak(Box::new(pool)))).1)
}

/// The result of `job`, which runs without the GIL.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> PyResult<T> {
    run_watched(py, None, |_| job())
}

/// The same for a job that reports, which `progress` is told of on the calling thread.
///
/// An exception from that or from a signal handler returns at once. The job owns its input, so it
/// is left to notice that and end.
pub(crate) fn run_watched<T: Send + 'static>(
    py: Python<'_>,
    progress: Option<&Bound<'_, PyAny>>,
    job: impl FnOnce(&Arc<Watch>) -> Result<T, Refusal> + Send + 'static,
) -> PyResult<T> {
    let (watch, (sender, mut receiver)) = (Arc::<Watch>::default(), mpsc::channel());
    let shared = watch.clone();
    pool(py)?.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| job(&shared))))));
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(TICK)) {
            Ok(Ok(result)) => return Ok(result?),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            _ => return Err(PyRuntimeError::new_err("a bug in lpdec: see the standard error")),
        }
        let tell = || progress.map(|progress| progress.call1((watch.done(),))).transpose();
        if let Err(error) = py.check_signals().and_then(|()| tell()) {
            watch.is_abandoned.store(true, Ordering::Relaxed);
            return Err(error);
        }
    }
}
