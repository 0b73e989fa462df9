//! Interpolation and root finding, each on its own on one thread, and the cut-offs of both.
#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use lpdec_benches::Points;
use lpdec_field::kernel::heap;
use lpdec_gs::{Ark, Field, Interpolator, Prime};

const HAMMING: Points = Points { n: 256, k: 64, errors: 122, multiplicities: &[5] };
const WIDE: Points = Points { n: 256, k: 64, errors: 116, multiplicities: &[2] };
const SOFT: Points = Points { n: 256, k: 32, errors: 32, multiplicities: &[6, 5, 5, 3, 3, 1] };
const LONG: Points = Points { n: 4096, k: 512, errors: 512, multiplicities: &[3, 2, 2] };

/// Each cut-off that is varied. It is multiplied by each of [`FACTORS`].
const CUTOFFS: [&str; 5] = ["leaf", "blocks", "tree", "dense", "newton"];
const FACTORS: [f64; 2] = [0.5, 2.0];

fn stages<F: Field>(criterion: &mut Criterion, name: &str, field: &F, case: Points) {
    let (message, points) = case.on(field);
    let varied = CUTOFFS.into_iter().flat_map(|cutoff| FACTORS.map(|factor| (cutoff, factor)));
    for (cutoff, factor) in [("tuned", 1.0)].into_iter().chain(varied) {
        let scaled = |value: usize| (value as f64 * factor) as usize;
        let stages = Interpolator::new(field, case.k).stages(&points, &|tuning| match cutoff {
            "leaf" => tuning.leaf = (scaled(tuning.leaf.0), scaled(tuning.leaf.1)),
            "blocks" => tuning.blocks = Some(scaled(4)),
            "tree" => tuning.cutoffs.tree_length = scaled(tuning.cutoffs.tree_length),
            "dense" => tuning.cutoffs.dense_points = scaled(tuning.cutoffs.dense_points),
            "newton" => tuning.cutoffs.newton_length = scaled(tuning.cutoffs.newton_length),
            _ => {}
        });
        let mut group = criterion.benchmark_group(format!("{cutoff}*{factor}"));
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        if cutoff != "newton" {
            group.bench_function(format!("interpolation/q={name} {case}"), |bencher| {
                bencher.iter(|| drop(stages.interpolate()));
            });
        }
        if ["tuned", "dense", "newton"].contains(&cutoff) {
            group.bench_function(format!("roots/q={name} {case}"), |bencher| {
                let find = stages.interpolate();
                assert!(find().contains(&message), "the message is a root");
                bencher.iter(&find);
            });
        }
    }
}

fn interpolation(criterion: &mut Criterion) {
    heap::opt_in(u64::MAX);
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    let goldilocks = 0xffff_ffff_0000_0001;
    for (q, case) in
        [(257, HAMMING), (257, SOFT), (65537, HAMMING), (65537, LONG), (goldilocks, SOFT)]
    {
        stages(criterion, &q.to_string(), &Prime::new(q).unwrap(), case);
    }
    stages(criterion, "bn254", &Ark::<ark_bn254::Fr>::new(), WIDE);
}

criterion_group!(benches, interpolation);
criterion_main!(benches);
