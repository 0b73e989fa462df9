//! Whole decodes on one thread, and the search for multiplicities alone.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use lpdec_benches::{Case, HAMMING, Modulus};
use lpdec_gs::{Interpolation, Simd};

fn decodes(criterion: &mut Criterion) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let standard = |delta: f64| Case::euclidean(Modulus::Word(257), 256, delta);
    let long: Case = Case::euclidean(Modulus::Word(65537), 2048, 1.2);
    let cases = HAMMING.into_iter().chain([1.2, 1.6, 1.8].map(standard)).chain([long]);
    let variants = Simd::available()
        .into_iter()
        .map(|simd| (simd.to_string(), Case { simd: Some(simd), ..standard(1.6) }));
    let iterative =
        ("iterative".to_owned(), Case { method: Interpolation::Iterative, ..standard(1.6) });
    let mut group = criterion.benchmark_group("decode");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, case) in variants.chain([iterative]) {
        let batch = case.prepare(1).unwrap();
        group.bench_function(format!("{name}/{case}"), |bencher| {
            bencher.iter(|| pool.install(|| batch.decode().unwrap()))
        });
    }
    for case in cases {
        let batch = case.prepare(1).unwrap();
        group.bench_function(format!("whole/{case}"), |bencher| {
            bencher.iter(|| pool.install(|| batch.decode().unwrap()))
        });
        group.bench_function(format!("search/{case}"), |bencher| {
            bencher.iter(|| batch.search().unwrap())
        });
    }
}

criterion_group!(benches, decodes);
criterion_main!(benches);
