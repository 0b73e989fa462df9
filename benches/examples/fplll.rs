//! `cargo xtask compare fplll`: fplll and lpdec on the same blocks and words, one thread each.
//!
//! The arguments are the command that runs `benches/peers/fplll_blocks.py`.

use anyhow::{Context, Result, ensure};
use lpdec_benches::{ask_peer, fastest, on_threads};
use lpdec_grs::lattice::{LatticeDecoder, Request};
use lpdec_gs::noise::{Noise, Stream};
use lpdec_gs::{
    Code, DEFAULT_MAX_MEMORY, DEFAULT_MAX_NODES, Decoder, Metric, Prime, Received, Target,
};
use serde::Deserialize;

const Q: u64 = 257;
const LENGTH: usize = 256;
const DIMENSION: usize = 32;
const DELTA: f64 = 2.9;
const WORDS: u64 = 20;

#[derive(Deserialize)]
struct Answer {
    version: String,
    size: usize,
    seconds: [f64; 2],
    lists: Vec<Vec<Vec<u64>>>,
}

/// The codewords that have the unit vectors on the first k coordinates of `block`.
fn generator(code: &Code<Prime>, block: &[usize]) -> Result<Vec<Vec<u64>>> {
    let decoder = Decoder::new(code, Metric::HAMMING);
    let row = |unit: usize| {
        let mut word = vec![Received::erased(); LENGTH];
        block[..DIMENSION]
            .iter()
            .for_each(|&i| word[i] = Received::exact((i == block[unit]).into()));
        Ok(decoder.decode(&word, Target::Nearest)?.list()[0].codeword().to_vec())
    };
    (0..DIMENSION).map(row).collect()
}

fn fplll(code: &Code<Prime>, words: &[Vec<Received<u64>>], radius: f64) -> Result<Answer> {
    let request = Request {
        q: Q as f64,
        length: LENGTH,
        dimension: DIMENSION,
        present: LENGTH,
        outliers: 0,
        p: 2.0,
        max_nodes: DEFAULT_MAX_NODES,
        max_memory: DEFAULT_MAX_MEMORY as f64,
        words: 1.0,
        stretch: None,
    };
    let lattice = LatticeDecoder::new(code);
    let blocks =
        lattice.blocks(&lattice.plan(&request, radius).context("the radius is out of reach")?);
    let generators: Vec<_> =
        blocks.iter().map(|block| generator(code, block)).collect::<Result<_>>()?;
    let real = |value: &Received<u64>| value.symbol().unwrap_or(0) as f64 + value.offset();
    let words: Vec<Vec<f64>> = words.iter().map(|word| word.iter().map(real).collect()).collect();
    println!("{} blocks of {} coordinates", blocks.len(), blocks[0].len());

    let question = serde_json::json!({"q": Q, "radius": radius, "blocks": blocks, "generators": generators, "words": words});
    ask_peer(&Vec::from_iter(std::env::args().skip(1)), &question)
}

fn main() -> Result<()> {
    let (field, radius) = (Prime::new(Q)?, Metric::EUCLIDEAN.radius(DELTA, LENGTH)?);
    let code = Code::new(field, LENGTH, DIMENSION)?.with_point_twists()?;
    let word = |index: u64| {
        let mut stream = Stream::new(1, index);
        let codeword = code.encode(&stream.elements(&field, DIMENSION))?;
        Ok(stream.transmit(&field, &codeword, Noise::radius(Metric::EUCLIDEAN, radius)?)?)
    };
    let words: Vec<_> = (0..WORDS).map(word).collect::<Result<_>>()?;
    let answer = fplll(&code, &words, radius)?;
    // A new decoder has to reduce its bases again.
    let mut decode = || {
        let outcomes =
            Decoder::new(&code, Metric::EUCLIDEAN).decode_batch(&words, Target::Radius(radius));
        for (outcome, theirs) in outcomes.into_iter().zip(&answer.lists) {
            let outcome = outcome?;
            let mut ours: Vec<&[u64]> = outcome.iter().map(|entry| entry.codeword()).collect();
            ours.sort_unstable();
            ensure!(
                outcome.is_complete() && !ours.is_empty() && ours == *theirs,
                "the lists differ"
            );
        }
        Ok(())
    };
    let ([ours], [set_up, searches]) =
        (on_threads(1, || fastest(3, [&mut decode]))?, answer.seconds);
    println!("q={Q} n={LENGTH} k={DIMENSION} delta={DELTA}, {WORDS} words with their set-up");
    println!(
        "fplll with BKZ-{}: {set_up:.2} s and {searches:.2} s; lpdec: {ours:.2} s",
        answer.size
    );
    println!(
        "ratio {:.1}. All lists agree with those of fpylll {}.",
        (set_up + searches) / ours,
        answer.version
    );
    Ok(())
}
