//! Work on rayon's current pool, through a few functions that are compiled once.
//!
//! Rayon's own functions are compiled again for each closure, at several kilobytes a time. Here only
//! a thin wrapper is, and the closure is called through a pointer.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Runs two closures, side by side if a thread is free. The calling thread runs `a`.
pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b, mut first, mut second) = (Some(a), Some(b), None, None);
    run_both(&mut || first = a.take().map(|a| a()), &mut || second = b.take().map(|b| b()));
    first.zip(second).expect("both closures ran")
}

/// `task(0)`, …, `task(len − 1)`, in order. Any run of `piece` indices may go to another thread.
pub fn map<T: Send>(len: usize, piece: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let results: Vec<Slot<T>> = (0..len).map(|_| Slot::new(None)).collect();
    run_pieces(len, piece, &|index| _ = results[index].replace(Some(task(index))));
    results.iter().map(Slot::take).collect()
}

/// Runs `task` on each item with its index. The items may be the `chunks_mut` of a slice.
///
/// A thread takes a run of items, as long as the load allows, and keeps one scratch value for it.
pub fn for_each<T: Send, S: Default>(
    items: impl IntoIterator<Item = T>,
    task: impl Fn(usize, T, &mut S) + Sync,
) {
    let items: Vec<Slot<T>> = items.into_iter().map(|item| Slot::new(Some(item))).collect();
    run_ranges(items.len(), &|range| {
        let mut scratch = S::default();
        for index in range {
            task(index, items[index].take(), &mut scratch);
        }
    });
}

/// Hands one value from a thread to another. Nobody ever waits for its lock.
struct Slot<T>(Mutex<Option<T>>);

impl<T> Slot<T> {
    fn new(value: Option<T>) -> Self {
        Self(Mutex::new(value))
    }

    fn replace(&self, value: Option<T>) -> Option<T> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), value)
    }

    fn take(&self) -> T {
        self.replace(None).expect("a slot is filled once and emptied once")
    }
}

#[inline(never)]
fn run_both(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    rayon::join(a, b);
}

#[inline(never)]
fn run_pieces(len: usize, piece: usize, task: &(dyn Fn(usize) + Sync)) {
    fn halve(range: Range<usize>, piece: usize, task: &(dyn Fn(usize) + Sync)) {
        if range.len() <= piece {
            return range.for_each(task);
        }
        let middle: usize = range.start + range.len().div_ceil(piece) / 2 * piece;
        run_both(&mut || halve(range.start..middle, piece, task), &mut || {
            halve(middle..range.end, piece, task);
        });
    }
    halve(0..len, piece.max(1), task);
}

#[inline(never)]
fn run_ranges(len: usize, task: &(dyn Fn(Range<usize>) + Sync)) {
    let halve = |range: Range<usize>| match range.start.midpoint(range.end) {
        middle if middle > range.start => (range.start..middle, Some(middle..range.end)),
        _ => (range, None),
    };
    rayon::iter::split(0..len, halve).for_each(task);
}
