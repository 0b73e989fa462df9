//! `cargo xtask ratios`: the ratios of `docs/performance.md`, each from one run.
//!
//! The arguments name the sections to run; none means all.

use anyhow::{Result, ensure};
use lpdec_benches::{Case, HAMMING, Modulus, Prepared, SHAPES, fastest, on_threads, product_task};
use lpdec_gs::{Code, Interpolation, Prime, Simd};

type Section = (&'static str, fn() -> Result<()>);

const SECTIONS: [Section; 8] = [
    ("hamming", hamming),
    ("iterative", iterative),
    ("reach", reach),
    ("kernel", kernel),
    ("simd", simd),
    ("length", length),
    ("fields", fields),
    ("threads", threads),
];

fn standard(delta: f64) -> Case {
    Case::euclidean(Modulus::Word(257), 256, delta)
}

/// Prints the times of two cases and their ratio.
fn versus(rounds: usize, names: [&str; 2], cases: [Case; 2]) -> Result<()> {
    let (a, b) = (cases[0].prepare(1)?, cases[1].prepare(1)?);
    let [first, second] =
        fastest(rounds, [&mut || a.decode().map(drop), &mut || b.decode().map(drop)])?;
    for ((name, case), (batch, time)) in names.iter().zip(cases).zip([(a, first), (b, second)]) {
        let cost = batch.search()?;
        let (constraints, list_bound) = (cost.constraints(), cost.list_bound());
        println!("{name:<10} {case:<36} {:>10.2} ms  C={constraints} L={list_bound}", time * 1e3);
    }
    println!("ratio {:.1}", first / second);
    Ok(())
}

/// Prints the time of each case, and how much of it is the search for multiplicities.
fn each(rounds: usize, cases: impl IntoIterator<Item = Case>) -> Result<()> {
    for case in cases {
        let batch: Box<dyn Prepared> = case.prepare(1)?;
        let [whole, search] =
            fastest(rounds, [&mut || batch.decode().map(drop), &mut || batch.search().map(drop)])?;
        let cost = batch.search()?;
        let (share, constraints, list_bound) =
            (100.0 * search / whole, cost.constraints(), cost.list_bound());
        println!(
            "{case:<40} {:>10.3} ms  search {share:>4.1}%  C={constraints} L={list_bound}",
            whole * 1e3
        );
    }
    Ok(())
}

fn hamming() -> Result<()> {
    each(100, HAMMING)
}

fn fields() -> Result<()> {
    each(
        5,
        HAMMING[1..]
            .iter()
            .filter(|case| case.n == 256)
            .map(|case| Case::euclidean(case.q, 256, 1.4)),
    )
}

fn iterative() -> Result<()> {
    for fast in [standard(1.6), standard(1.8)] {
        versus(
            3,
            ["iterative", "fast"],
            [Case { method: Interpolation::Iterative, ..fast }, fast],
        )?;
    }
    Ok(())
}

fn reach() -> Result<()> {
    versus(5, ["far", "near"], [standard(2.05), standard(1.8)])
}

fn simd() -> Result<()> {
    for case in [standard(1.6), Case::euclidean(Modulus::Word(65537), 256, 1.6)] {
        for simd in Simd::available().into_iter().skip(1) {
            let cases: [Case; 2] =
                [Simd::Portable, simd].map(|simd| Case { simd: Some(simd), ..case });
            versus(5, ["portable", &simd.to_string()], cases)?;
        }
    }
    Ok(())
}

/// The multiply-adds of a short burst of the bare instruction, where there is one.
fn spin(field: &Prime) -> Option<usize> {
    match lpdec_field::kernel::Narrowest::of(field) {
        lpdec_field::kernel::Narrowest::Lane16(kernel) => kernel.spin(100_000),
        _ => None,
    }
}

fn kernel() -> Result<()> {
    let field = Prime::new(257)?;
    let Some(burst) = spin(&field) else {
        println!("plain loops have no instruction whose peak could be measured");
        return Ok(());
    };
    for (name, shape) in SHAPES {
        let (mut product, each) = (product_task(&field, shape), shape.iter().product::<usize>());
        let repeats: usize = burst.div_ceil(each);
        let mut products = || {
            (0..repeats).for_each(|_| product());
            Ok(())
        };
        let mut bare = || {
            spin(&field);
            Ok(())
        };
        let [peak, time] = fastest(200, [&mut bare, &mut products])?;
        let (peak, rate) = (burst as f64 / peak / 1e9, (repeats * each) as f64 / time / 1e9);
        println!(
            "{name:<10} {shape:>4?} {rate:>6.1} of {peak:.1} G multiply-adds/s: {:.0}%",
            100.0 * rate / peak
        );
    }
    Ok(())
}

fn length() -> Result<()> {
    const LENGTHS: [usize; 2] = [20_480, 2048];
    versus(9, ["long", "short"], LENGTHS.map(|n| Case::euclidean(Modulus::Word(65537), n, 1.2)))?;
    // At the shorter lengths, encoding by Horner's rule is still the faster way.
    for (q, lengths) in [(65537, LENGTHS), (2_013_265_921, [655_360, 65_536])] {
        let field = Prime::new(q)?;
        let build = |n: usize| Code::new(field, n, n / 8);
        let (long, short) = (build(lengths[0])?, build(lengths[1])?);
        let encode = |code: &Code<Prime>| Ok(code.encode(&vec![3; code.dimension()]).map(drop)?);
        let built =
            fastest(5, [&mut || encode(&build(lengths[0])?), &mut || encode(&build(lengths[1])?)])?;
        let encoded = fastest(5, [&mut || encode(&long), &mut || encode(&short)])?;
        for (name, [a, b]) in [("build and encode", built), ("encode", encoded)] {
            println!(
                "{name:<16} q={q} n={lengths:?}: {:.2} ms and {:.2} ms, ratio {:.1}",
                a * 1e3,
                b * 1e3,
                a / b
            );
        }
    }
    Ok(())
}

fn threads() -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    for (case, words) in [(standard(1.8), 1), (standard(1.6), 16), (HAMMING[1], 200)] {
        let batch: Box<dyn Prepared> = case.prepare(words)?;
        let decode = || batch.decode().map(drop);
        let [one, two] = fastest(40, [&mut || decode(), &mut || pool.install(decode)])?;
        println!(
            "{case:<36} {words:>3} words: {:.1} ms on one, {:.1} ms on two, ratio {:.2}",
            one * 1e3,
            two * 1e3,
            one / two
        );
    }
    Ok(())
}

fn main() -> Result<()> {
    let (wanted, names): (Vec<String>, _) =
        (std::env::args().skip(1).collect(), SECTIONS.map(|(name, _)| name));
    for name in &wanted {
        ensure!(
            names.contains(&name.as_str()),
            "unknown section '{name}': use {}",
            names.join(", ")
        );
    }
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("## {name}");
            on_threads(1, section)?;
        }
    }
    Ok(())
}
