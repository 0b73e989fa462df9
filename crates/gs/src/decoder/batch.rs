//! Decoding many words side by side, within one limit on memory.
//!
//! The words are dealt to *workers*, each with an equal share of the memory. A word that needs more
//! steps aside before it allocates, and comes back in a round with half as many workers. No worker
//! ever waits for memory, which under work stealing could deadlock.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use lpdec_field::parallel;

use crate::Error;

/// The results of `decode(index, workers)` for each of `count` words, in order, on rayon's current
/// pool. At most `most` words fit the memory side by side.
pub(super) fn side_by_side<T: Send + Sync>(
    count: usize,
    most: usize,
    decode: &(dyn Fn(usize, usize) -> Result<T, Error> + Sync),
) -> Vec<Result<T, Error>> {
    let results: Vec<OnceLock<Result<T, Error>>> = (0..count).map(|_| OnceLock::new()).collect();
    deal(count, most, &|word, workers| match decode(word, workers) {
        Err(Error::MemoryLimit { .. }) if workers > 1 => false,
        result => results[word].set(result).is_ok(),
    });
    results
        .into_iter()
        .map(|result| result.into_inner().expect("one worker finishes all"))
        .collect()
}

/// Runs `finishes(index, workers)` on each word, and again with fewer workers where it returns `false`.
fn deal(count: usize, most: usize, finishes: &(dyn Fn(usize, usize) -> bool + Sync)) {
    let (mut workers, mut waiting) =
        (rayon::current_num_threads().min(most), Vec::from_iter(0..count));
    while !waiting.is_empty() {
        workers = workers.clamp(1, waiting.len());
        let next = AtomicUsize::new(0);
        let work = |_| {
            let dealt = std::iter::from_fn(|| waiting.get(next.fetch_add(1, Ordering::Relaxed)));
            Vec::from_iter(dealt.copied().filter(|&word| !finishes(word, workers)))
        };
        waiting = parallel::map(workers, 1, work).concat();
        lpdec_field::sort::by(&mut waiting, Ord::cmp);
        workers /= 2;
    }
}
