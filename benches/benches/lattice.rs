//! Reduction and search in random lattices, of which half the coordinates are free mod a prime.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use criterion::{Criterion, criterion_group, criterion_main};
use lpdec_lattice::{Lattice, Limits};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn lattices(criterion: &mut Criterion) {
    // Each squared radius is a multiple of q.
    for (size, q, multiple) in [(40, 12289, 2.5), (60, 12289, 1.3), (40, (1_u64 << 61) - 1, 2.5)] {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut entry = |i: usize, j: usize| match (2 * i < size, 2 * j < size) {
            (true, false) => rng.random_range(0..q),
            (true, true) => u64::from(i == j),
            _ => q * u64::from(i == j),
        };
        let rows: Vec<Vec<u64>> =
            (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
        let target: Vec<u64> = (0..size).map(|_| rng.random_range(0..q)).collect();
        let (weak, squared_radius) = (Lattice::new(&rows).unwrap(), (multiple * q as f64) as u64);
        let strong = weak.strengthened(20).unwrap();
        let mut group = criterion.benchmark_group(format!("lattice/{size}/{q}"));
        group.sample_size(10);
        group.bench_function("lll", |bencher| bencher.iter(|| Lattice::new(&rows).unwrap()));
        group.bench_function("bkz-20", |bencher| bencher.iter(|| weak.strengthened(20).unwrap()));
        group.bench_function("search", |bencher| {
            bencher
                .iter(|| strong.points_within(&target, squared_radius, &Limits::default()).unwrap())
        });
    }
}

criterion_group!(benches, lattices);
criterion_main!(benches);
