//! The limits of the lattice decoder. `lpdec-gs` compares its lists with exhaustive search.

use std::sync::atomic::{AtomicUsize, Ordering};

use lpdec_field::Prime;
use lpdec_grs::Code;
use lpdec_grs::lattice::{LatticeDecoder, Request, Stop};

use crate::{prime, rng, symbols};

const Q: u64 = (1 << 31) - 1;

const REQUEST: Request = Request {
    q: Q as f64,
    length: 60,
    dimension: 3,
    present: 60,
    outliers: 0,
    p: 2.0,
    max_nodes: 4e9,
    max_memory: 4e9,
    words: 1.0,
    stretch: None,
};

/// The quote of a list around the zero word.
fn quote(code: &Code<Prime>, radius: f64) -> f64 {
    LatticeDecoder::new(code).plan(&REQUEST, radius).unwrap().nodes
}

/// The length of that list, and the codewords that were measured for it, within so many `nodes`.
fn list(code: &Code<Prime>, radius: f64, nodes: Option<f64>) -> (Result<usize, Stop>, usize) {
    let (decoder, measured) = (LatticeDecoder::new(code), AtomicUsize::new(0));
    let search = decoder.plan(&REQUEST, radius).unwrap();
    let max_nodes = nodes.map_or(REQUEST.max_nodes, |nodes| search.set_up + nodes);
    let is_zero = |codeword: &[u64]| {
        measured.fetch_add(1, Ordering::Relaxed);
        codeword.iter().all(|&symbol| symbol == 0)
    };
    let request = Request { max_nodes, ..REQUEST };
    let found = decoder.list(&request, &|_| Some((0, 0.0)), (&search, 4e9), &is_zero, &|_| true);
    (found.map(|found| found.len()), measured.into_inner())
}

#[test]
fn a_dense_lattice_quotes_more_and_gives_up_at_once_if_it_gets_less() {
    let plain = Code::new(prime(Q), 60, 3).unwrap();
    let random = plain.clone().with_twists(&symbols(Q, 60, &mut rng(1))).unwrap();
    let (sparse, dense) = (quote(&random, 2000.0), quote(&plain, 2000.0));
    assert!(dense > 100.0 * sparse, "{dense}, {sparse}");
    assert_eq!(list(&random, 2000.0, Some(3.0 * sparse)).0, Ok(1));
    assert_eq!(list(&plain, 2000.0, Some(3.0 * sparse)), (Err(Stop::OutOfReach), 0));
    let (found, measured) = list(&plain, 2000.0, None);
    assert!(found == Ok(1) && measured > 1000, "{found:?}, {measured}");
    assert_eq!(list(&plain, 2000.0, Some(10.0 * dense)), (found, measured));
}

#[test]
fn a_search_is_refused_for_a_word_that_leaves_too_few_blocks() {
    let code = Code::new(prime(Q), 60, 3).unwrap();
    let decoder = LatticeDecoder::new(&code);
    let search = decoder.plan(&REQUEST, 1.0).unwrap();
    let list = |request: &Request, present: usize| {
        let word = |i: usize| (i < present).then_some((0, 0.0));
        decoder.list(request, &word, (&search, 4e9), &|_| true, &|_| true)
    };
    assert!(list(&REQUEST, 60).unwrap().contains(&vec![0; 60]));
    assert_eq!(list(&REQUEST, 2), Err(Stop::OutOfReach));
    let outliers = decoder.blocks(&search).len();
    assert_eq!(list(&Request { outliers, ..REQUEST }, 60), Err(Stop::OutOfReach));
}
