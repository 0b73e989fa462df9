//! Decoding many words side by side, within one limit on memory.
//!
//! The words are dealt to *lanes*, each with an equal share of the memory. A word that needs more
//! steps aside before it allocates, and comes back in a round with half as many lanes. No lane ever
//! waits for memory, which under work stealing could deadlock.

use std::sync::atomic::{AtomicUsize, Ordering};

use lpdec_field::Field;
use rayon::prelude::*;

use crate::{Decoder, Error, Outcome, Received, Target};

type Decoded<E> = Result<Outcome<E>, Error>;

impl<F: Field> Decoder<F> {
    /// Decodes each of `words` on rayon's current thread pool, and returns the results in order.
    ///
    /// They are those of [`Self::decode`]. The limit on memory holds for all the words in progress
    /// together. Separate calls on several threads need [`Self::with_memory_share`] for that.
    pub fn decode_batch<W>(
        &self,
        words: &[W],
        target: Target,
    ) -> Vec<Result<Outcome<F::Element>, Error>>
    where
        W: AsRef<[Received<F::Element>]> + Sync,
    {
        let least: u64 = self.cost_of(0).memory.max(1);
        let mut lanes: usize =
            rayon::current_num_threads().min((self.settings.max_memory / least) as usize);
        let mut waiting: Vec<usize> = (0..words.len()).collect();
        let mut results: Vec<(usize, Decoded<F::Element>)> = Vec::with_capacity(words.len());
        while !waiting.is_empty() {
            lanes = lanes.clamp(1, waiting.len());
            let next = AtomicUsize::new(0);
            let lane = |_| {
                let dealt =
                    std::iter::from_fn(|| waiting.get(next.fetch_add(1, Ordering::Relaxed)));
                let mut decoder: Self = self.with_memory_share(lanes);
                dealt.map(move |&word| {
                    decoder.word = word;
                    (word, decoder.decode(words[word].as_ref(), target))
                })
            };
            let round: Vec<_> =
                (0..lanes).into_par_iter().with_max_len(1).flat_map_iter(lane).collect();
            waiting.clear();
            for (word, result) in round {
                match result {
                    Err(Error::MemoryLimit { .. }) if lanes > 1 => waiting.push(word),
                    result => results.push((word, result)),
                }
            }
            waiting.sort_unstable();
            lanes /= 2;
        }
        results.sort_unstable_by_key(|&(word, _)| word);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
