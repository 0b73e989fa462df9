//! The kernels on each lane width and instruction set, and polynomial arithmetic.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use lpdec_benches::{SHAPES, product_task};
use lpdec_field::kernel::{Kernel, Sweep, View};
use lpdec_field::{Ark, Field, Prime, Simd, poly, with_kernel};

const PRIMES: [u64; 4] = [257, 65537, (1 << 31) - 1, 0xffff_ffff_0000_0001];

fn kernels_on<F: Field>(criterion: &mut Criterion, name: &str, field: &F) {
    const LENGTH: usize = 2048;
    let mut group = criterion.benchmark_group(format!("kernels/{name}"));
    for (stage, shape) in SHAPES.into_iter().filter(|(_, shape)| shape[2] < 1000 || !F::WIDE) {
        let mut product = product_task(field, shape);
        group.throughput(Throughput::Elements(shape.iter().product::<usize>() as u64));
        group.bench_function(stage, |bencher| bencher.iter(&mut product));
    }
    group.throughput(Throughput::Elements(LENGTH as u64));
    with_kernel!(F, field, |kernel| {
        let (mut a, mut b, c) =
            (vec![kernel.one(); LENGTH], vec![kernel.lane(5); LENGTH], kernel.lane(7));
        group.bench_function("add-scaled", |bencher| {
            bencher.iter(|| kernel.sweep(Sweep::AddScaled(black_box(&mut a), c, &b)));
        });
        group.bench_function("dot", |bencher| bencher.iter(|| kernel.dot(black_box(&a), &b)));
        group.bench_function("dots", |bencher| {
            let (matrix, mut out) = (View::dense(&a, 16, LENGTH / 16), [c; 16]);
            bencher.iter(|| kernel.dots(black_box(&mut out), matrix, &b[..LENGTH / 16]));
        });
        group.bench_function("butterfly", |bencher| {
            bencher.iter(|| kernel.sweep(Sweep::Butterfly(black_box(&mut a), &mut b, c)));
        });
    });
}

fn kernels(criterion: &mut Criterion) {
    for q in PRIMES {
        for simd in Simd::available() {
            kernels_on(criterion, &format!("{q}/{simd}"), &Prime::new(q).unwrap().with_simd(simd));
        }
    }
    for simd in Simd::available() {
        kernels_on(
            criterion,
            &format!("bn254/{simd}"),
            &Ark::<ark_bn254::Fr>::new().with_simd(simd),
        );
    }
}

fn polynomials(criterion: &mut Criterion) {
    for q in PRIMES {
        let field = Prime::new(q).unwrap();
        let mut group = criterion.benchmark_group(format!("polynomials/{q}"));
        let sample =
            |length: u64| -> Vec<u64> { (1..=length).map(|i| field.pow(i + 1, 77)).collect() };
        for length in [64, 1024, 16_384] {
            let (a, long) = (sample(length), sample(2 * length));
            group.bench_function(format!("mul/{length}"), |bencher| {
                bencher.iter(|| poly::mul(&field, &a, &a))
            });
            group.bench_function(format!("div/{length}"), |bencher| {
                bencher.iter(|| poly::div_rem(&field, &long, &a))
            });
        }
        let a: Vec<u64> = sample(57);
        group.bench_function("roots/57", |bencher| bencher.iter(|| poly::roots(&field, &a)));
    }
}

criterion_group!(benches, kernels, polynomials);
criterion_main!(benches);
