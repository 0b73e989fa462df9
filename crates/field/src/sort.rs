//! A stable sort that is compiled once, for sorts that take little of a decode's time.
//!
//! The standard library's sorts are compiled again for each closure, at about 8 kB a time. This one
//! sorts indices, calls the closure through a pointer, and then moves the items.

use std::cmp::Ordering;

/// Sorts as [`slice::sort_by`] does.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps: Vec<usize> = swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    for (place, &other) in swaps.iter().enumerate() {
        items.swap(place, other);
    }
}

/// Sorts as [`slice::sort_by_key`] does.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// For each place in turn, the place to swap it with.
#[inline(never)]
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    // Where each item is after the swaps so far, and which item each place holds.
    let (mut places, mut held): (Vec<usize>, Vec<usize>) = ((0..len).collect(), (0..len).collect());
    for (place, source) in sources.iter_mut().enumerate() {
        *source = places[*source];
        held[*source] = held[place];
        places[held[place]] = *source;
    }
    sources
}
