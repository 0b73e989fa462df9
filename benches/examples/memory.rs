//! `cargo xtask memory`: the peak of the heap in a decode, beside the estimate that limits it.

use anyhow::{Result, ensure};
use lpdec_benches::{BN254, Case, GOLDILOCKS, HAMMING, Modulus, on_threads};
use lpdec_gs::Interpolation;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> Result<()> {
    let short = |q: Modulus, delta: f64| Case::euclidean(q, 256, delta);
    let (small, fermat) = (Modulus::Word(257), Modulus::Word(65537));
    let mut cases: Vec<Case> = HAMMING.to_vec();
    cases.extend([1.2, 1.6, 1.8, 2.05].map(|delta| short(small, delta)));
    cases.push(Case { method: Interpolation::Iterative, ..short(small, 1.6) });
    cases.extend([short(fermat, 1.8), short(GOLDILOCKS, 1.6), short(BN254, 1.4)]);
    cases.extend([2048, 20_480].map(|n| Case::euclidean(fermat, n, 1.2)));
    cases.extend([
        Case::euclidean(Modulus::Word(17), 16, 3.9),
        Case::euclidean(fermat, 3000, 1.3),
        Case::euclidean(Modulus::Word(8191), 8000, 1.2),
    ]);
    // Few points with huge multiplicities, high rates, and many points with few constraints.
    let hamming =
        |q: Modulus, n: usize, k: usize, radius: f64| Case { q, n, k, radius, ..HAMMING[0] };
    cases.extend([
        hamming(Modulus::Word(101), 17, 2, 12.0),
        hamming(small, 256, 224, 17.0),
        hamming(fermat, 4096, 2, 4020.0),
        hamming(fermat, 60_000, 50_000, 5000.0),
        hamming(BN254, 5000, 100, 2000.0),
    ]);
    println!("{:<52} {:>10} {:>11} {:>9}", "MiB", "one thread", "32 threads", "estimate");
    let mut is_kept: bool = true;
    for case in cases {
        let measure = |threads: usize| -> Result<[f64; 2]> {
            let before: usize = HEAP.current_usage();
            HEAP.reset_peak_usage();
            let estimate: u64 = on_threads(threads, || case.prepare(1)?.decode())?.memory();
            Ok([HEAP.peak_usage() - before, estimate as usize]
                .map(|bytes| bytes as f64 / f64::from(1 << 20)))
        };
        let ([one, _], [many, estimate]) = (measure(1)?, measure(32)?);
        println!(
            "{case:<41} {:<10} {one:>10.1} {many:>11.1} {estimate:>9.1}",
            format!("{:?}", case.method)
        );
        is_kept &= one.max(many) <= estimate;
    }
    ensure!(is_kept, "a decode took more than its estimate");
    Ok(())
}
