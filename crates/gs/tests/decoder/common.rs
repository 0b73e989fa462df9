//! Random cases, and a brute-force twin of the decoder that shares no code with it.

use lpdec_gs::{Algorithm, Code, Entry, Field, Metric, Outcome, Prime, Received};
use proptest::test_runner::{Config, RngSeed};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The algorithms that take every code.
pub(crate) const ALGORITHMS: [Algorithm; 6] = [
    Algorithm::Auto,
    Algorithm::GuruswamiSudan,
    Algorithm::Lattice,
    Algorithm::Syndrome,
    Algorithm::InformationSets,
    Algorithm::Exhaustive,
];

/// `cases` from a fixed seed, times `LPDEC_TEST_SCALE` for a longer run.
pub(crate) fn seeded(cases: u32) -> Config {
    let scale: u32 = std::env::var("LPDEC_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    Config {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(crate) fn code(q: u64, n: usize, k: usize) -> Code<Prime> {
    Code::new(Prime::new(q).unwrap(), n, k).unwrap()
}

/// The code at the points 0, 1, …, n − 1.
pub(crate) fn code_from_zero(q: u64, n: u64, k: usize) -> Code<Prime> {
    Code::on_points(Prime::new(q).unwrap(), &(0..n).collect::<Vec<_>>(), k).unwrap()
}

pub(crate) fn lp(p: f64) -> Metric {
    Metric::lp(p).unwrap()
}

pub(crate) fn exact<E: Copy>(symbols: &[E]) -> Vec<Received<E>> {
    symbols.iter().copied().map(Received::exact).collect()
}

pub(crate) fn messages<E: Clone>(outcome: &Outcome<E>) -> Vec<Vec<E>> {
    outcome.list().iter().map(|entry| entry.message().to_vec()).collect()
}

pub(crate) fn sorted(entries: &[Entry<u64>]) -> Vec<Vec<u64>> {
    let mut messages: Vec<_> = entries.iter().map(|entry| entry.message().to_vec()).collect();
    messages.sort();
    messages
}

pub(crate) fn random_message<F: Field>(code: &Code<F>, rng: &mut ChaCha8Rng) -> Vec<F::Element> {
    let field = code.field();
    (0..code.dimension()).map(|_| field.pow(field.element(rng.random()), 5)).collect()
}

/// `codeword` + `errors`, exactly, over a field of any size.
pub(crate) fn add_errors<F: Field>(
    field: &F,
    codeword: &[F::Element],
    errors: &[f64],
) -> Vec<Received<F::Element>> {
    let add = |(&symbol, &error): (&F::Element, &f64)| {
        let error = Received::from_real(field, error).unwrap();
        Received::new(field.add(symbol, error.symbol().unwrap()), error.offset())
    };
    codeword.iter().zip(errors).map(add).collect()
}

/// A random message, and its codeword under a random error of the relative length `delta`.
pub(crate) fn plant<F: Field>(
    code: &Code<F>,
    metric: Metric,
    delta: f64,
    rng: &mut ChaCha8Rng,
) -> (Vec<F::Element>, Vec<Received<F::Element>>) {
    let (message, n) = (random_message(code, rng), code.length());
    let radius = metric.radius(delta, n).unwrap();
    let errors =
        lpdec_weights::random_error(metric, code.field().modulus_f64(), n, radius, rng).unwrap();
    let word = add_errors(code.field(), &code.encode(&message).unwrap(), &errors);
    (message, word)
}

/// Every message of a small code, with its codeword.
pub(crate) fn codebook(code: &Code<Prime>) -> Vec<(Vec<u64>, Vec<u64>)> {
    let (q, k) = (code.field().modulus_u64().unwrap(), code.dimension() as u32);
    let entry = |index: u64| {
        let message: Vec<u64> = (0..k).rev().map(|digit| index / q.pow(digit) % q).collect();
        let symbol = |(&x, &t): (&u64, &u64)| {
            message.iter().rev().fold(0, |sum, c| (sum * x + c) % q) * t % q
        };
        let codeword = code.points().iter().zip(code.twists()).map(symbol).collect();
        (message, codeword)
    };
    (0..q.pow(k)).map(entry).collect()
}

/// A small code with random points and twists.
pub(crate) fn small_code(rng: &mut ChaCha8Rng) -> Code<Prime> {
    let q = *[2, 3, 5, 7, 7, 11, 11, 13, 13, 17, 23].choose(rng).unwrap();
    let mut points: Vec<u64> = (0..q).collect();
    points.shuffle(rng);
    points.truncate(rng.random_range(q / 2..=q) as usize);
    let k = rng.random_range(1..=points.len().min(if q > 13 { 2 } else { 3 }));
    let code = Code::on_points(Prime::new(q).unwrap(), &points, k).unwrap();
    match rng.random_range(0..3) {
        0 => code,
        1 if !points.contains(&0) => code.with_point_twists().unwrap(),
        _ => code
            .with_twists(&points.iter().map(|_| rng.random_range(1..q)).collect::<Vec<_>>())
            .unwrap(),
    }
}

/// A small code, a metric, and a noisy word that may have erasures and outliers.
#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) code: Code<Prime>,
    pub(crate) metric: Metric,
    pub(crate) outliers: usize,
    pub(crate) values: Vec<Option<f64>>,
}

impl Case {
    pub(crate) fn random(rng: &mut ChaCha8Rng) -> Self {
        let code = small_code(rng);
        let metrics = [0.3, 0.5, 1.0, 1.0, 1.5, 2.0, 2.0, 3.0, 40.0, f64::INFINITY].map(lp);
        let metric =
            if rng.random_ratio(1, 8) { Metric::HAMMING } else { *metrics.choose(rng).unwrap() };
        let grid: f64 = if metric == Metric::HAMMING {
            1.0
        } else {
            *[1.0, 2.0, 4.0, 1024.0, 1e9].choose(rng).unwrap()
        };
        let spread = *[0.3, 0.7, 1.2, 2.5].choose(rng).unwrap();
        let codeword = code.encode(&random_message(&code, rng)).unwrap();
        let noisy =
            |&c: &u64| Some(c as f64 + (rng.random_range(-spread..spread) * grid).round() / grid);
        let mut values: Vec<_> = codeword.iter().map(noisy).collect();
        let spare = code.length() - code.dimension();
        let erasures = if rng.random_ratio(1, 4) { rng.random_range(0..=spare) } else { 0 };
        let outliers =
            if rng.random_ratio(1, 4) { rng.random_range(0..=(spare - erasures) / 2) } else { 0 };
        values[..erasures].fill(None);
        for value in values[erasures..][..outliers].iter_mut().flatten() {
            *value += f64::from(rng.random_range(0..23));
        }
        Self { code, metric, outliers, values }
    }

    pub(crate) fn word(&self) -> Vec<Received<u64>> {
        let receive = |value: f64| Received::from_real(self.code.field(), value).unwrap();
        self.values.iter().map(|value| value.map_or(Received::erased(), receive)).collect()
    }

    pub(crate) fn distance(&self, codeword: &[u64]) -> f64 {
        let q = self.code.field().modulus_f64();
        let size = |error: f64| (error - q * (error / q).round()).abs();
        let mut sizes: Vec<f64> = self
            .values
            .iter()
            .zip(codeword)
            .filter_map(|(y, &c)| Some(size((*y)? - c as f64)))
            .collect();
        sizes.sort_by(f64::total_cmp);
        let good = sizes[..sizes.len() - self.outliers].iter().copied();
        match self.metric.p() {
            Some(p) => {
                let unit = good.clone().fold(f64::MIN_POSITIVE, f64::max);
                unit * good.map(|size| (size / unit).powf(p)).sum::<f64>().powf(1.0 / p)
            }
            None if self.metric == Metric::HAMMING => {
                good.filter(|&size| size > 0.0).count() as f64
            }
            None => good.fold(0.0, f64::max),
        }
    }

    /// Every message with its distance, nearest first.
    pub(crate) fn ranking(&self) -> Vec<(f64, Vec<u64>)> {
        let mut all: Vec<_> =
            codebook(&self.code).into_iter().map(|(m, c)| (self.distance(&c), m)).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    }
}

/// The messages of `ranking` within `radius`, sorted.
pub(crate) fn within(ranking: &[(f64, Vec<u64>)], radius: f64) -> Vec<Vec<u64>> {
    let inside = ranking.iter().filter(|(distance, _)| *distance <= radius * (1.0 + 1e-9));
    let mut messages: Vec<_> = inside.map(|(_, message)| message.clone()).collect();
    messages.sort();
    messages
}

/// Runs `case` on `count` seeds, times `LPDEC_TEST_SCALE`. It returns whether it got to check
/// anything, and the test fails unless at least the `share` of them did.
pub(crate) fn counted(count: u32, share: f64, case: impl Fn(&mut ChaCha8Rng) -> bool) {
    let count = seeded(count).cases;
    let checked = (0..count).filter(|&seed| case(&mut rng(seed.into()))).count();
    assert!(checked as f64 >= share * f64::from(count), "only {checked} of {count} cases ran");
}

/// The code at the points 1..=n with random twists.
pub(crate) fn twisted<F: Field>(field: F, n: usize, k: usize, rng: &mut ChaCha8Rng) -> Code<F> {
    let twists = std::iter::repeat_with(|| field.pow(field.element(rng.random()), 11));
    let twists: Vec<_> = twists.filter(|&twist| twist != field.zero()).take(n).collect();
    Code::new(field, n, k).unwrap().with_twists(&twists).unwrap()
}

pub(crate) fn on_threads<T: Send>(threads: usize, job: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(job)
}
