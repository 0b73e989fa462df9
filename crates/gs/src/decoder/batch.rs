//! Decoding many words side by side, within one limit on memory.
//!
//! The words are dealt to *workers*, each with an equal share of the memory. A word that needs more
//! steps aside before it allocates, and comes back in a round with half as many workers. No worker
//! ever waits for memory, which under work stealing could deadlock.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::Error;

/// The results of `decode(index, workers)` for each of `count` words, in order, on rayon's current
/// pool. At most `most` words fit the memory side by side.
pub(super) fn side_by_side<T: Send>(
    count: usize,
    most: usize,
    decode: &(dyn Fn(usize, usize) -> Result<T, Error> + Sync),
) -> Vec<Result<T, Error>> {
    let mut workers = rayon::current_num_threads().min(most);
    let (mut waiting, mut results) = (Vec::from_iter(0..count), Vec::with_capacity(count));
    while !waiting.is_empty() {
        workers = workers.clamp(1, waiting.len());
        let next = AtomicUsize::new(0);
        let work = |_| {
            let dealt = std::iter::from_fn(|| waiting.get(next.fetch_add(1, Ordering::Relaxed)));
            dealt.map(|&word| (word, decode(word, workers)))
        };
        let round: Vec<_> =
            (0..workers).into_par_iter().with_max_len(1).flat_map_iter(work).collect();
        waiting.clear();
        for (word, result) in round {
            match result {
                Err(Error::MemoryLimit { .. }) if workers > 1 => waiting.push(word),
                result => results.push((word, result)),
            }
        }
        waiting.sort_unstable();
        workers /= 2;
    }
    results.sort_unstable_by_key(|&(word, _)| word);
    results.into_iter().map(|(_, result)| result).collect()
}
