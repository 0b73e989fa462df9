//! Building codes, encoding, and the Roth–Siegel decoder.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use criterion::{Criterion, criterion_group, criterion_main};
use lpdec_field::Prime;
use lpdec_grs::{Code, RothSiegel};

fn codes(criterion: &mut Criterion) {
    let field = Prime::new(65537).unwrap();
    for n in [256, 2048, 20_480] {
        let mut group = criterion.benchmark_group(format!("code/{n}"));
        let (code, message) =
            (Code::new(field, n, n / 8).unwrap(), Vec::from_iter(0..n as u64 / 8));
        let codeword: Vec<u64> = code.encode(&message).unwrap();
        group.bench_function("build", |bencher| bencher.iter(|| Code::new(field, n, n / 8)));
        group.bench_function("encode", |bencher| bencher.iter(|| code.encode(&message)));
        group.bench_function("message", |bencher| bencher.iter(|| code.message(&codeword)));
    }
}

fn roth_siegel(criterion: &mut Criterion) {
    let code = Code::new(Prime::new(257).unwrap(), 256, 200).unwrap().with_roth_siegel_twists();
    let decoder = RothSiegel::new(&code).unwrap();
    let word: Vec<u64> = (0..256).map(|i| [1, 256][i % 2] * u64::from(i < 55)).collect();
    criterion.bench_function("roth-siegel/256", |bencher| {
        bencher.iter(|| decoder.decode(&word).unwrap().unwrap())
    });
}

criterion_group!(benches, codes, roth_siegel);
criterion_main!(benches);
