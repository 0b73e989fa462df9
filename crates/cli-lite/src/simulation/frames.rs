//! Sending and decoding frames.

use std::time::{Duration, Instant};

use lpdec_field::Field;
use lpdec_gs::noise::Stream;
use lpdec_gs::{Decoder, Received, Target};
use lpdec_weights::Channel;

use super::tally::Verdict;
use super::{Run, Shard, Stop, Tally};
use crate::error::Error;

/// Batches grow until one takes this long: threads then rarely idle, and little is decoded in vain.
const BATCH_TIME: Duration = Duration::from_millis(400);

/// The most symbols in a batch, unless each thread's one frame is more.
const BATCH_SYMBOLS: usize = 1 << 18;

/// Every frame is decoded as a word this late in a batch would be, so that the choice of algorithm
/// depends neither on the shards nor on where a run was resumed.
const LATE: usize = 1 << 20;

/// One shard's work on one row.
pub(crate) struct Trial<'a, F: Field> {
    pub(crate) run: &'a Run,
    pub(crate) shard: Shard,
    pub(crate) decoder: &'a Decoder<F>,
    pub(crate) channel: Channel,
}

impl<F: Field> Trial<'_, F> {
    /// Goes on from `tally` until the row stops, and shows it to `observe` after each batch.
    pub(crate) fn finish(
        &self,
        mut tally: Tally,
        mut observe: impl FnMut(&Tally) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (run, shard) = (self.run, self.shard);
        let mut size: usize = rayon::current_num_threads();
        while tally.stop(run, shard) == Stop::Incomplete {
            let start: Instant = Instant::now();
            let frames = (tally.frames..shard.share(run.frames)).take(size);
            let (messages, words): (Vec<_>, Vec<_>) = frames
                .map(|position| self.send(shard.frame(position)))
                .collect::<Result<_, _>>()?;
            let outcomes =
                self.decoder.decode_batch_from(LATE, &words, Target::Channel(self.channel));
            // Frames count in order and only up to the stop, so the batch size never shows.
            for (message, outcome) in messages.iter().zip(outcomes) {
                if tally.stop(run, shard) != Stop::Incomplete {
                    break;
                }
                let rank = outcome?.list().iter().position(|entry| entry.message() == message);
                let verdict: Verdict = match rank {
                    Some(0) => Verdict::Correct,
                    Some(_) => Verdict::Outranked,
                    None => Verdict::Missed,
                };
                tally.count(verdict, run, shard);
            }
            observe(&tally)?;
            if start.elapsed() < BATCH_TIME && 2 * size * run.length <= BATCH_SYMBOLS {
                size *= 2;
            }
        }
        Ok(())
    }

    /// The random message of a `frame`, and the word that is received. Stored results depend on the
    /// order in which the frame's stream is used.
    fn send(&self, frame: u64) -> Result<Frame<F::Element>, Error> {
        let (code, mut stream) = (self.decoder.code(), Stream::new(self.run.seed, frame));
        let message = stream.elements(code.field(), code.dimension());
        let word = stream.transmit(code.field(), &code.encode(&message)?, self.channel)?;
        Ok((message, word))
    }
}

/// A message, and the word that is received for it.
type Frame<E> = (Vec<E>, Vec<Received<E>>);
