//! A stream of words, answered in parallel, in input order, and in constant memory.
//!
//! One thread reads. Each worker takes the words that are waiting, never waiting for more, and
//! queues a slot for their answers. The calling thread prints the slots in order, and flushes
//! whenever it has to wait. Both queues are bounded.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Mutex, RwLock};
use std::thread::{self, Builder};
use std::time::{Duration, Instant};

use serde_json::json;

use crate::diagnostics::{diagnostic, is_beside_output};
use crate::error::Error;
use crate::output::Output;

/// A worker takes enough words to be busy this long, so that waking threads costs little.
const TURN: Duration = Duration::from_millis(1);

/// The values that may be read ahead, in all.
const READ_AHEAD_VALUES: usize = 1 << 16;

/// The words that may be read ahead, however short they are.
const READ_AHEAD_WORDS: usize = 1024;

/// How many answers may wait for a slow word before them, for each worker.
const SLOTS_PER_WORKER: usize = 4;

/// The failed words that get a message of their own. The rest are counted.
const NAMED_FAILURES: u64 = 20;

/// A word's number, from 1, and the word or its answer.
type Numbered<T> = (u64, Result<T, Error>);

/// A word, with its type erased: it gives its answer, for its number and its share of the memory.
type Job<'a> = Box<dyn Fn(u64, usize) -> Result<String, Error> + Send + 'a>;

/// Prints `answer(number, word)` for each word, as a line or several. Numbers count from 1.
///
/// `size` is about how many values a word or its answer holds. A word that fails is reported, the
/// rest go on, and the result is that of the first failure.
pub(crate) fn run<T: Send>(
    words: impl Iterator<Item = Result<T, lpdec_input::Error>> + Send,
    size: usize,
    output: &mut Output,
    answer: impl Fn(u64, &T) -> Result<String, Error> + Sync,
) -> Result<(), Error> {
    run_sharing(words, size, output, |number, word, _| answer(number, word))
}

/// As [`run`], where `answer` is also told among how many words the memory is shared. A word that
/// fails with [`Error::Memory`] is tried again, alone.
pub(crate) fn run_sharing<T: Send>(
    words: impl Iterator<Item = Result<T, lpdec_input::Error>> + Send,
    size: usize,
    output: &mut Output,
    answer: impl Fn(u64, &T, usize) -> Result<String, Error> + Sync,
) -> Result<(), Error> {
    let answer = &answer;
    let job = |word: T| -> Job<'_> { Box::new(move |number, parts| answer(number, &word, parts)) };
    run_jobs(&mut words.map(|word| Ok(job(word?))), size, output)
}

fn run_jobs(
    words: &mut (dyn Iterator<Item = Result<Job<'_>, Error>> + Send),
    size: usize,
    output: &mut Output,
) -> Result<(), Error> {
    let workers: usize = rayon::current_num_threads();
    let read_ahead: usize = (READ_AHEAD_VALUES / size.max(1)).min(READ_AHEAD_WORDS);
    let (word_sender, word_queue) = sync_channel::<Numbered<Job<'_>>>(read_ahead);
    let (slot_sender, slot_queue) = sync_channel(workers * SLOTS_PER_WORKER);
    let word_queue = Mutex::new(word_queue);
    let turns = Turns { workers, memory: RwLock::new(()) };
    thread::scope(|scope| {
        let read = move || (1..).zip(words).try_for_each(|word| word_sender.send(word).ok());
        let mut started = Builder::new().spawn_scoped(scope, read).map(drop);
        for slots in std::iter::repeat_n(slot_sender, workers) {
            let (queue, turns) = (&word_queue, &turns);
            let worker = move || work(queue, &slots, read_ahead.max(1), turns);
            started = started.and_then(|()| Builder::new().spawn_scoped(scope, worker).map(drop));
        }
        let mut failures = Failures::default();
        match started
            .map_err(Error::threads)
            .and_then(|()| print(&slot_queue, output, &mut failures))
        {
            Ok(()) => failures.finish(),
            // Leaving the scope would wait for the reader, which may wait for input for ever.
            Err(Error::ClosedPipe) => Error::Reported(failures.first.unwrap_or(0)).exit(),
            Err(error) => error.exit(),
        }
    })
}

/// How workers get their answers.
struct Turns {
    workers: usize,
    /// Shared for an ordinary turn, and held alone for a word that needs all the memory.
    memory: RwLock<()>,
}

impl Turns {
    /// The work runs on the pool, so that `--threads` bounds it. The lock is taken outside the
    /// pool, where waiting could deadlock under work stealing.
    fn take<'a>(&self, words: Vec<Numbered<Job<'a>>>) -> Vec<Numbered<String>> {
        let attempt = |(number, job): Numbered<Job<'a>>| match job {
            Ok(job) => (number, job(number, self.workers), Some(job)),
            Err(error) => (number, Err(error), None),
        };
        let attempts: Vec<_> = {
            let _shared = self.memory.read();
            rayon::scope(|_| words.into_iter().map(attempt).collect())
        };
        let settle = |(number, answer, job): (u64, _, Option<Job<'_>>)| match (answer, job) {
            (Err(Error::Memory(_)), Some(job)) if self.workers > 1 => {
                let _alone = self.memory.write();
                (number, rayon::scope(move |_| job(number, 1)))
            }
            (answer, _) => (number, answer),
        };
        attempts.into_iter().map(settle).collect()
    }
}

fn work(
    queue: &Mutex<Receiver<Numbered<Job<'_>>>>,
    slots: &SyncSender<Receiver<Vec<Numbered<String>>>>,
    most: usize,
    turns: &Turns,
) -> Option<()> {
    let mut count: usize = 1;
    loop {
        let (sender, slot) = sync_channel(1);
        let words: Vec<Numbered<Job<'_>>> = {
            // Words and their slot are taken under one lock, which keeps the slots in order.
            let queue = queue.lock().ok()?;
            let words =
                std::iter::once(queue.recv().ok()?).chain(queue.try_iter()).take(count).collect();
            slots.send(slot).ok()?;
            words
        };
        let start: Instant = Instant::now();
        let answers: Vec<Numbered<String>> = turns.take(words);
        count = if start.elapsed() < TURN { (2 * count).min(most) } else { count.div_ceil(2) };
        sender.send(answers).ok()?;
    }
}

/// The words that have failed.
#[derive(Default)]
struct Failures {
    /// The exit code of the first.
    first: Option<u8>,
    count: u64,
}

impl Failures {
    /// Reports the first few, and then the count at each power of ten.
    fn add(&mut self, number: u64, error: &Error, output: &mut Output) -> Result<(), Error> {
        self.first.get_or_insert(error.exit_code());
        self.count += 1;
        let message = match self.count {
            ..=NAMED_FAILURES => format!("word {number}: {error}"),
            count if count == 10_u64.pow(count.ilog10()) => {
                format!("{count} words have failed so far, the last being word {number}")
            }
            _ => return Ok(()),
        };
        output.flush()?;
        // If every word fails, no write to standard output would ever show that its reader is gone.
        let is_unread = !diagnostic("error", &message) && is_beside_output();
        if is_unread { Err(Error::ClosedPipe) } else { Ok(()) }
    }

    fn finish(self) -> Result<(), Error> {
        if self.count > NAMED_FAILURES {
            let count = self.count;
            diagnostic("error", &format_args!("{count} words failed in all; --json names each"));
        }
        self.first.map_or(Ok(()), |code| Err(Error::Reported(code)))
    }
}

fn print(
    slots: &Receiver<Receiver<Vec<Numbered<String>>>>,
    output: &mut Output,
    failures: &mut Failures,
) -> Result<(), Error> {
    while let Some(slot) = receive(slots, output)? {
        // A slot is dropped unfilled only if its worker panicked, which has been reported.
        for (number, answer) in receive(&slot, output)?.ok_or(Error::Reported(101))? {
            match answer {
                Ok(text) => output.line(&text)?,
                Err(error) => {
                    if output.is_json() {
                        output.line(
                            &json!({"word": number, "error": error.to_string()}).to_string(),
                        )?;
                    }
                    failures.add(number, &error, output)?;
                }
            }
        }
    }
    Ok(())
}

/// The next item of `queue`, with `output` flushed before any wait for it.
fn receive<T>(queue: &Receiver<T>, output: &mut Output) -> Result<Option<T>, Error> {
    match queue.try_recv() {
        Ok(item) => Ok(Some(item)),
        Err(_) => output.flush().map(|()| queue.recv().ok()),
    }
}
