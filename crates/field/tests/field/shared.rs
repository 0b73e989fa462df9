//! The functions that stand in for rayon's and for the standard library's sorts.

use lpdec_field::{parallel, sort};
use rand::RngExt;

use crate::seeded;

#[test]
fn parallel_work_visits_each_index_once_and_keeps_the_order() {
    assert_eq!(parallel::join(|| 1, || "two"), (1, "two"));
    for len in [0, 1, 2, 7, 100] {
        let squares: Vec<usize> = (0..len).map(|i| i * i).collect();
        for piece in [0, 1, 3, 100, usize::MAX] {
            assert_eq!(parallel::map(len, piece, |i| i * i), squares);
        }
        let mut sums = vec![0; len];
        parallel::for_each(&mut sums, |i, sum, (): &mut ()| *sum += i * i);
        assert_eq!(sums, squares);
    }
}

#[test]
fn sorts_are_stable() {
    let mut rng = seeded(8);
    for len in 0..70 {
        let mut items: Vec<(u8, usize)> = (0..len).map(|i| (rng.random_range(0..9), i)).collect();
        let mut expected = items.clone();
        expected.sort_unstable();
        sort::by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
