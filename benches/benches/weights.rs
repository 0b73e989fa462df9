//! Lattice sums, rates and samplers.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use lpdec_weights::{Channel, LpFunction, Metric, WorstCase, rates};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

fn analysis(criterion: &mut Criterion) {
    for p in [0.5, 1.0, 1.5, 2.0] {
        let mut group = criterion.benchmark_group(format!("analysis/p={p}"));
        let (function, metric) = (LpFunction::new(p, 4.0).unwrap(), Metric::lp(p).unwrap());
        let (channel, mut rng) =
            (Channel::new(p, 4.0).unwrap().discrete(), ChaCha8Rng::seed_from_u64(1));
        let q = || black_box(257.0);
        group.bench_function("lattice-sum", |bencher| bencher.iter(|| function.lattice_sum(q())));
        group.bench_function("paper-rate", |bencher| bencher.iter(|| WorstCase::best(p, q(), 1.5)));
        group.bench_function("optimal-rate", |bencher| {
            bencher.iter(|| rates::optimal(metric, q(), 1.5))
        });
        group
            .bench_function("discrete-sample", |bencher| bencher.iter(|| channel.sample(&mut rng)));
    }
}

criterion_group!(benches, analysis);
criterion_main!(benches);
