//! `cargo xtask versus`: whole runs of the command, most of them beside the newest release's on the same words.

use std::path::Path;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use crate::release::Binaries;
use crate::trial::{Code, Words};

#[derive(Args, Debug)]
pub(crate) struct Versus {
    /// Only these
    sections: Vec<Section>,
    #[command(flatten)]
    binaries: Binaries,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Section {
    /// Codewords planted far out, for this checkout alone
    Reach,
    /// Interpolation, on each width of field
    Gs,
    /// The default settings on the standard code
    Auto,
    /// High rates
    Everyday,
    /// Frame errors without Roth and Siegel's twists
    Errors,
    /// One word, over fields, rates and radii
    Grid,
}

/// The release's command and this checkout's.
struct Pair<'a>(&'a Path, &'a Path);

const MERSENNE: &str = "mersenne31";

impl Versus {
    pub(crate) fn run(&self) -> Result<()> {
        let (release, current) =
            (self.binaries.release(0, "release")?, self.binaries.current("release")?);
        let pair = Pair(&release, &current);
        for section in Section::value_variants()
            .iter()
            .filter(|s| self.sections.is_empty() || self.sections.contains(s))
        {
            println!("## {section:?}");
            match section {
                Section::Reach => reach(&current),
                Section::Gs => pair.gs(),
                Section::Auto => pair.auto(),
                Section::Everyday => pair.everyday(),
                Section::Errors => pair.errors(),
                Section::Grid => pair.grid(),
            }?;
        }
        Ok(())
    }
}

fn reach(lpdec: &Path) -> Result<()> {
    let cases = [
        ("257", 256, 32, "--delta 3"),
        ("257", 256, 32, "--delta 3.5"),
        ("257", 256, 8, "--delta 20"),
        ("65537", 256, 32, "--delta 80"),
        ("65537", 256, 64, "--delta 3"),
        (MERSENNE, 256, 32, "--delta 5e4"),
        ("goldilocks", 256, 32, "--delta 2e8"),
        ("bn254", 256, 32, "--delta 1e17"),
        ("65537", 4096, 16, "--delta 250"),
        ("65537", 256, 32, "--metric inf --delta 70"),
        ("65537", 256, 32, "--metric lee --delta 8"),
        ("65537", 256, 32, "--metric lee --delta 25"),
    ];
    for (q, n, k, ball) in cases {
        let words = Code::new(q, n, k, "").with_random_twists(lpdec)?.words(lpdec, ball, 1)?;
        println!(
            "{:<56} {:>8.2} s",
            format!("q={q} n={n} k={k} {ball}"),
            words.decode(lpdec, ball)?.proven()?
        );
    }
    Ok(())
}

impl Pair<'_> {
    /// Prints the least time of each command over `rounds` turns, and their ratio.
    fn race(&self, words: &Words, flags: &str, rounds: usize) -> Result<()> {
        let (mut old, mut new) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..rounds {
            old = old.min(words.decode(self.0, flags)?.proven()?);
            new = new.min(words.decode(self.1, flags)?.proven()?);
        }
        let (Code { q, n, k, .. }, count) = (&words.code, words.received.lines().count());
        println!(
            "{:<92} {old:>7.3} s {new:>7.3} s {:>8.2}",
            format!("q={q} n={n} k={k} {flags}, {count} words"),
            old / new
        );
        Ok(())
    }

    fn gs(&self) -> Result<()> {
        let cases = [
            ("257", 256, 64, "--metric hamming --radius 122", 60, "avx2"),
            ("65537", 256, 64, "--metric hamming --radius 122", 30, "avx2"),
            ("goldilocks", 256, 64, "--metric hamming --radius 116", 40, "avx2"),
            ("bn254", 256, 64, "--metric hamming --radius 116", 40, "avx2"),
            ("goldilocks", 256, 32, "--delta 1.5", 2, "avx2"),
            ("257", 256, 32, "--delta 1.2", 40, "avx2"),
            ("257", 256, 32, "--delta 1.8", 2, "avx2"),
            ("257", 256, 32, "--delta 1.6", 2, "portable"),
            ("65537", 2048, 256, "--delta 1.2", 2, "avx2"),
        ];
        cases.into_iter().try_for_each(|(q, n, k, ball, count, simd)| {
            let words = Code::new(q, n, k, "").words(self.1, ball, count)?;
            self.race(&words, &format!("LPDEC_SIMD={simd} --algorithm gs {ball}"), 3)
        })
    }

    fn auto(&self) -> Result<()> {
        let code = Code::new("257", 256, 32, "--twists points");
        self.race(&code.words(self.1, "--delta 2.05", 1)?, "--delta 2.05", 3)?;
        self.race(&code.words(self.1, "--delta 1.8", 1000)?, "--delta 1.8", 3)
    }

    fn everyday(&self) -> Result<()> {
        for (k, sigma) in [(224, 0.28), (128, 0.55)] {
            let noise = format!("--channel gaussian --sigma {sigma}");
            let words = Code::new("257", 256, k, "--twists points").words(self.1, &noise, 1000)?;
            let all = words.decode(self.1, "--threads 2")?;
            println!("k={k} sigma={sigma}: {} of 1000 right, {} proven", all.right, all.complete);
            let median = |lpdec: &Path| -> Result<f64> {
                let times = (0..5).map(|index| Ok(words.part(index, 1).decode(lpdec, "")?.seconds));
                let mut times: Vec<f64> = times.collect::<Result<_>>()?;
                times.sort_by(f64::total_cmp);
                Ok(times[times.len() / 2])
            };
            let (old, new) = (median(self.0)?, median(self.1)?);
            println!(
                "  median of five words, each a process: {old:.4} s and {new:.4} s, ratio {:.2}",
                old / new
            );
        }
        let ball = "--metric hamming --radius 17";
        self.race(&Code::new("257", 255, 223, "").words(self.1, ball, 1)?, ball, 1)?;
        let mut words =
            Code::new("bls12-381", 8192, 4096, "--points roots").words(self.1, "--radius 0", 1)?;
        let cells = words.received.split_whitespace().enumerate();
        let erased = cells.map(|(i, cell)| if (i * i + i) / 2 % 8192 < 4096 { "?" } else { cell });
        words.received = erased.collect::<Vec<_>>().join(" ") + "\n";
        self.race(&words, "--metric hamming", 2)
    }

    /// Fails if the default has more frame errors than the release's, on codes that Roth and Siegel do not cover.
    fn errors(&self) -> Result<()> {
        for (q, n, k, sigma) in [
            ("257", 64, 48, 0.3),
            ("257", 64, 32, 0.5),
            ("67", 48, 12, 1.3),
            ("65537", 40, 36, 0.22),
        ] {
            let code = Code::new(q, n, k, "").with_random_twists(self.1)?;
            let words = code.words(self.1, &format!("--channel gaussian --sigma {sigma}"), 40)?;
            let (old, new) =
                (words.decode(self.0, "--threads 2")?, words.decode(self.1, "--threads 2")?);
            println!(
                "q={q} n={n} k={k} sigma={sigma}: {} and {} of 40 right",
                old.right, new.right
            );
            ensure!(new.right >= old.right, "there are more frame errors");
        }
        Ok(())
    }

    fn grid(&self) -> Result<()> {
        let mut worst = (0.0, String::new());
        let euclidean = [
            (8, 0.6),
            (8, 3.0),
            (32, 0.4),
            (32, 1.3),
            (48, 1.1),
            (64, 0.85),
            (96, 0.6),
            (128, 0.35),
            (128, 0.45),
            (224, 0.15),
        ];
        let shapes = euclidean.map(|(k, delta)| (k, "2", delta)).into_iter().chain([
            (16, "1", 1.8),
            (48, "1", 0.7),
            (96, "1", 0.4),
            (64, "inf", 1.0),
        ]);
        for (k, p, delta) in shapes {
            // Wide fields are slow at the larger radii, which would hide everything.
            let fields = ["257", "65537", MERSENNE, "goldilocks", "bn254"];
            for q in fields.into_iter().take(if delta < 0.42 { 5 } else { 4 }) {
                let (metric, twists) =
                    (format!("--metric {p}"), if k % 64 == 0 { "" } else { "--twists points" });
                let ball = format!("{metric} --delta {delta}");
                let words = Code::new(q, 256, k, twists).words(self.1, &ball, 1)?;
                for flags in [&ball, &metric] {
                    let (old, new) = (words.decode(self.0, flags)?, words.decode(self.1, flags)?);
                    let case = format!("q={q} k={k} {ball} under {flags}");
                    ensure!(
                        new.complete >= old.complete && new.right >= old.right,
                        "{case} got worse"
                    );
                    let share = new.seconds / (2.0 * old.seconds + 0.3);
                    if share > worst.0 {
                        worst = (
                            share,
                            format!("{case}: {:.3} s and {:.3} s", old.seconds, new.seconds),
                        );
                    }
                }
            }
        }
        println!("at most {:.2} of twice the release's time plus 0.3 s, for {}", worst.0, worst.1);
        Ok(())
    }
}
