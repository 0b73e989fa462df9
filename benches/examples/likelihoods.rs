//! `cargo xtask likelihoods [SECTION…]`: how often, and how fast, rows of likelihoods give a codeword as
//! likely as the sent one. All runs are on one thread.
//!
//! | Section | Frames |
//! | --- | --- |
//! | `peaks` | (31, 30, 15) under Gaussian noise, PAM and faded PSK, and one-sided errors on (17, 16, 12) |
//! | `fsk` | The (63, 12) code over F_67 by ideal noncoherent FSK |
//! | `fplll COMMAND…` | The faded frames beside a weighted closest vector, by `benches/peers/fplll_faded.py` |
//!
//! `LPDEC_FRAMES` sets the frames of each row. If `LPDEC_RELEASE` names the command of an earlier
//! release, that gets the FSK frames too.

use std::f64::consts::TAU;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lpdec_benches::{ask_peer, on_threads};
use lpdec_gs::noise::Stream;
use lpdec_gs::{Channel, Code, Decoder, Metric, Outcome, Prime, Target};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Deserialize;
use serde_json::{Value, json};

const SIGMA: f64 = 0.9;
const PSK_DB: f64 = 13.0;
const FSK_DB: f64 = 4.6;

/// A sent codeword, what was received of each symbol, and the logarithms of the likelihoods.
struct Frame {
    sent: Vec<u64>,
    received: Vec<[f64; 2]>,
    rows: Vec<Vec<f64>>,
}

/// From a sent symbol to a received value with its standard deviation, and a row of logarithms.
type Link<'a> = &'a dyn Fn(u64, &mut ChaCha8Rng) -> ([f64; 2], Vec<f64>);

/// Something that may hold of a frame, its outcome and the best codeword.
type Test<'a> = &'a dyn Fn(&Frame, &Outcome<u64>, &[u64]) -> bool;

fn normal(rng: &mut ChaCha8Rng) -> f64 {
    Channel::with_sigma(2.0, 1.0).expect("1 is a deviation").sample(rng)
}

fn frames(code: &Code<Prime>, count: u64, link: Link) -> Result<Vec<Frame>> {
    let count = std::env::var("LPDEC_FRAMES").map_or(Ok(count), |count| count.parse())?;
    let frame = |index: u64| {
        let sent = code.encode(&Stream::new(1, index).elements(code.field(), code.dimension()))?;
        let rng = &mut ChaCha8Rng::seed_from_u64(index);
        let (received, rows) = sent.iter().map(|&symbol| link(symbol, rng)).unzip();
        Ok(Frame { sent, received, rows })
    };
    (0..count).map(frame).collect()
}

impl Frame {
    fn is_as_likely(&self, codeword: &[u64]) -> bool {
        let ln = |codeword: &[u64]| -> f64 {
            self.rows.iter().zip(codeword).map(|(row, &c)| row[c as usize]).sum()
        };
        ln(codeword) >= ln(&self.sent) - 1e-9
    }
}

/// Prints one row for `decode` on the `frames`, and returns its mean time.
fn measure(
    name: &str,
    frames: &[Frame],
    decode: &(dyn Fn(&Frame) -> Result<Outcome<u64>, lpdec_gs::Error> + Sync),
) -> Result<f64> {
    let start = Instant::now();
    let outcomes: Vec<Outcome<u64>> =
        on_threads(1, || Ok(frames.iter().map(decode).collect::<Result<_, _>>()?))?;
    let seconds = start.elapsed().as_secs_f64() / frames.len() as f64;
    let share = |holds: Test| {
        let counts = |(frame, outcome): &(&Frame, &Outcome<u64>)| {
            outcome.list().first().is_some_and(|best| holds(frame, outcome, best.codeword()))
        };
        100.0 * frames.iter().zip(&outcomes).filter(counts).count() as f64 / frames.len() as f64
    };
    println!(
        "{name:<38} right {:5.1}%  as likely {:5.1}%  proven {:5.1}%  {:8.3} ms a frame",
        share(&|frame, _, best| best == frame.sent),
        share(&|frame, _, best| frame.is_as_likely(best)),
        share(&|_, outcome, _| outcome.is_complete()),
        1e3 * seconds
    );
    Ok(seconds)
}

fn from_rows(name: &str, decoder: &Decoder<Prime>, frames: &[Frame]) -> Result<f64> {
    measure(name, frames, &|frame| decoder.decode_log_likelihoods_dense(&frame.rows))
}

fn twisted(q: u64, n: usize, k: usize) -> Result<Code<Prime>> {
    Ok(Code::new(Prime::new(q)?, n, k)?.with_random_twists(0))
}

/// 31-PSK under Rayleigh fading, where the receiver knows each gain, at an Es/N0 of so many dB.
fn faded(code: &Code<Prime>, decibels: f64) -> Result<Vec<Frame>> {
    let deviation = (0.5 / 10_f64.powf(decibels / 10.0)).sqrt();
    frames(code, 1000, &|sent, rng| {
        let (gain, phase) =
            (normal(rng).hypot(normal(rng)) / 2_f64.sqrt(), TAU * sent as f64 / 31.0);
        let (x, y) = (
            gain * phase.cos() + deviation * normal(rng),
            gain * phase.sin() + deviation * normal(rng),
        );
        let (angle, sureness) = (y.atan2(x), gain * x.hypot(y) / deviation.powi(2));
        let row = (0..31).map(|symbol| sureness * (TAU * f64::from(symbol) / 31.0 - angle).cos());
        ([angle * 31.0 / TAU, 31.0 / TAU / sureness.sqrt()], row.collect())
    })
}

fn peaks() -> Result<()> {
    let (code, channel) = (twisted(31, 30, 15)?, Channel::with_sigma(2.0, SIGMA)?);
    let decoder = || Decoder::new(&code, Metric::EUCLIDEAN);
    let additive = |ln: &dyn Fn(f64) -> f64| {
        frames(&code, 1000, &|sent, rng| {
            let value = sent as f64 + SIGMA * normal(rng);
            ([value, SIGMA], (0..31).map(|symbol| ln(value - f64::from(symbol))).collect())
        })
    };
    let gaussian =
        additive(&|error| channel.ln_likelihood(error, 31.0).expect("errors are finite"))?;
    let (own, word) =
        (decoder(), |frame: &Frame| Vec::from_iter(frame.received.iter().map(|each| each[0])));
    let base = measure("Gaussian, as a word under its channel", &gaussian, &|frame| {
        own.decode(&own.receive(&word(frame))?, Target::Channel(channel))
    })?;
    let (pam, psk) = (additive(&|error| -(error / SIGMA).powi(2) / 2.0)?, faded(&code, PSK_DB)?);
    let per_bit = faded(&code, PSK_DB + 10.0 * (31_f64.log2() / 2.0).log10())?;
    let all = [
        ("Gaussian", &gaussian),
        ("PAM", &pam),
        ("faded PSK, Es/N0", &psk),
        ("faded PSK, Eb/N0", &per_bit),
    ];
    for (name, frames) in all {
        println!("{:.1} times the first", from_rows(name, &decoder(), frames)? / base);
    }
    let own = decoder();
    measure("the Es/N0 frames, as phases and sigmas", &psk, &|frame| {
        let channels = frame.received.iter().map(|each| Channel::with_sigma(2.0, each[1]));
        own.decode_channels(&own.receive(&word(frame))?, &channels.collect::<Result<Vec<_>, _>>()?)
    })?;
    let code = twisted(17, 16, 12)?;
    let one_sided = frames(&code, 1000, &|sent, rng| {
        let (value, mut row) =
            ((sent + u64::from(rng.random_ratio(1, 4))) % 17, vec![f64::NEG_INFINITY; 17]);
        (row[value as usize], row[(value as usize + 16) % 17]) = (0.75_f64.ln(), 0.25_f64.ln());
        ([value as f64, 0.0], row)
    })?;
    from_rows("one-sided errors", &Decoder::new(&code, Metric::EUCLIDEAN), &one_sided).map(drop)
}

/// The modified Bessel function I₀, by its series.
fn bessel(x: f64) -> f64 {
    let terms = (1..60).scan(1.0, |term, j| {
        *term *= (x / 2.0 / f64::from(j)).powi(2);
        Some(*term)
    });
    1.0 + terms.sum::<f64>()
}

/// Each symbol is one of 67 tones. The energy of a bit is counted as for 64, at six bits a symbol.
fn fsk() -> Result<()> {
    let code = Code::new(Prime::new(67)?, 63, 12)?;
    let amplitude = (10_f64.powf(FSK_DB / 10.0) * 6.0 * 12.0 / 63.0).sqrt();
    let frames = frames(&code, 2000, &|sent, rng| {
        let mut ln = |tone: u64| {
            let [x, y] = [(); 2].map(|()| normal(rng) / 2_f64.sqrt());
            bessel(2.0 * amplitude * (amplitude * f64::from(tone == sent) + x).hypot(y)).ln()
        };
        ([0.0; 2], (0..67).map(&mut ln).collect())
    })?;
    let own =
        from_rows("FSK, an effort of 0.3", &Decoder::builder(&code).effort(0.3).build()?, &frames)?;
    let Some(release) = std::env::var_os("LPDEC_RELEASE") else { return Ok(()) };
    let ratios = |frame: &Frame| -> Vec<Vec<f32>> {
        frame.rows.iter().map(|row| row.iter().map(|ln| ln.exp() as f32).collect()).collect()
    };
    let path = std::env::temp_dir().join(format!("lpdec-fsk-{}.json", std::process::id()));
    std::fs::write(&path, serde_json::to_vec(&Vec::from_iter(frames.iter().map(ratios)))?)?;
    let (start, flags) =
        (Instant::now(), "soft -q 67 -n 63 -k 12 --max-work 1e7 --threads 1 --json");
    let output = Command::new(release).args(flags.split(' ')).arg(&path).output();
    let seconds = start.elapsed().as_secs_f64() / frames.len() as f64;
    std::fs::remove_file(path)?;
    let output = output?;
    let answers: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter()
        .collect::<Result<_, _>>()?;
    ensure!(answers.len() == frames.len(), "{}", String::from_utf8_lossy(&output.stderr));
    let is_right =
        |(frame, answer): &(&Frame, &Value)| answer["list"][0]["codeword"] == json!(frame.sent);
    let right = frames.iter().zip(&answers).filter(is_right).count();
    println!(
        "the release at a work of 1e7: right {:.1}%, {:.3} ms a frame; ours takes {:.2} times that",
        100.0 * right as f64 / frames.len() as f64,
        1e3 * seconds,
        own / seconds
    );
    Ok(())
}

#[derive(Deserialize)]
struct Answer {
    version: String,
    seconds: f64,
    codewords: Vec<Vec<u64>>,
}

fn fplll(command: &[String]) -> Result<()> {
    let code = twisted(31, 30, 15)?;
    let frames = faded(&code, PSK_DB)?;
    let basis: Vec<Vec<String>> =
        code.lattice_basis().map(|row| row.iter().map(ToString::to_string).collect()).collect();
    let received = Vec::from_iter(frames.iter().map(|frame| &frame.received));
    let answer: Answer = ask_peer(command, &json!({"q": 31, "basis": basis, "frames": received}))?;
    let ours = from_rows("faded PSK, Es/N0", &Decoder::new(&code, Metric::EUCLIDEAN), &frames)?;
    let found = frames
        .iter()
        .zip(&answer.codewords)
        .filter(|(frame, codeword)| frame.is_as_likely(codeword));
    let (count, theirs) = (frames.len() as f64, answer.seconds / frames.len() as f64);
    let share = 100.0 * found.count() as f64 / count;
    println!(
        "fpylll {}: as likely {share:.1}%, {:.3} ms a frame; ratio {:.1}",
        answer.version,
        1e3 * theirs,
        theirs / ours
    );
    Ok(())
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == "fplll") {
        return fplll(&arguments[1..]);
    }
    let all = ["peaks".into(), "fsk".into()];
    (if arguments.is_empty() { &all[..] } else { &arguments }).iter().try_for_each(
        |name| match name.as_str() {
            "peaks" => peaks(),
            "fsk" => fsk(),
            _ => None.with_context(|| format!("unknown section '{name}': use peaks or fsk")),
        },
    )
}
