//! `cargo xtask calibrate`: sets each algorithm's quote beside a clock, and `auto` beside the best of them.
//!
//! A *quote* is the time that an algorithm expects to take for a list, and `auto` runs the lowest.
//! Each case is a code, a metric and a word near a codeword. Its radius is the largest for which one
//! algorithm quotes a given time, so that the cases lie where the choice matters. Every argument is
//! a filter: a piece of the name of a case, such as `q=257` or `p=0.5`.

use std::fmt;

use anyhow::{Result, ensure};
use lpdec_field::BigUint;
use lpdec_field::kernel::heap;
use lpdec_grs::lattice::{LatticeDecoder, Request};
use lpdec_gs::noise::{Noise, Stream};
use lpdec_gs::{
    Algorithm, AnyField, Code, DEFAULT_MAX_MEMORY, DEFAULT_MAX_NODES, Decoder, Field, Metric,
    Received, Target, with_field,
};
use rustix::time::{ClockId, clock_gettime};

/// Each is 2^bits − less: two for the 16-bit kernel, of which the first is small enough to try every
/// codeword, one for each other kernel, and one just past the 32-bit kernel.
const FIELDS: [(&str, u32, u32); 7] = [
    ("31", 5, 1),
    ("257", 9, 255),
    ("2^31-1", 31, 1),
    ("4294967291", 32, 5),
    ("2^61-1", 61, 1),
    ("2^255-19", 255, 19),
    ("2^521-1", 521, 1),
];

/// Lengths and dimensions. A field takes those that fit it.
const SHAPES: [(usize, usize); 6] = [(30, 3), (30, 15), (60, 3), (64, 48), (128, 16), (256, 128)];

/// The exponents of the metrics, with 0 for Hamming.
const EXPONENTS: [f64; 6] = [0.0, 0.5, 1.0, 1.5, 2.0, f64::INFINITY];

/// The quotes that fix the radii, in seconds.
const AIMS: [f64; 3] = [2e-3, 1e-2, 5e-2];

const NAMED: [Algorithm; 6] = [
    Algorithm::Syndrome,
    Algorithm::RothSiegel,
    Algorithm::Lattice,
    Algorithm::GuruswamiSudan,
    Algorithm::Exhaustive,
    Algorithm::InformationSets,
];

/// No algorithm is run on a higher quote, or for much longer.
const LONGEST: f64 = 1.0;

/// A quote is right within this factor, and this share of the quotes have to be.
const FACTOR: f64 = 3.0;
const SHARE: f64 = 0.9;

/// `auto` may take [`FACTOR`] times as long as the best algorithm, and these seconds more.
const GRACE: f64 = 0.05;

/// Short runs are repeated until they have taken this long.
const REPEATED: f64 = 5e-3;

/// The processor time of this process, in seconds. Other programs hardly change it.
fn clock() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64
}

fn timed<T>(task: impl FnOnce() -> T) -> (T, f64) {
    let start = clock();
    (task(), clock() - start)
}

/// The least time of some runs of `task`.
fn least(task: &dyn Fn()) -> f64 {
    let (start, mut least) = (clock(), f64::INFINITY);
    while least.is_infinite() || clock() - start < REPEATED {
        least = least.min(timed(task).1);
    }
    least
}

#[derive(Clone, Copy)]
struct Case {
    field: (&'static str, u32, u32),
    shape: (usize, usize),
    p: f64,
    outliers: usize,
    /// Twists equal to the points 1, …, n make the lattice dense. The others are random.
    has_point_twists: bool,
    /// The algorithm, if it can, and the quote that fix the radius.
    aim: (Algorithm, f64),
    seed: u64,
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field: (q, ..), shape: (n, k), p, outliers, .. } = *self;
        let metric = if p == 0.0 { "hamming".into() } else { format!("p={p}") };
        let twists = if self.has_point_twists { "points" } else { "random" };
        formatter.pad(&format!("q={q} n={n} k={k} {metric} outliers={outliers} twists={twists}"))
    }
}

/// Every field, shape and metric. The other choices are drawn for each.
fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for field @ (_, bits, _) in FIELDS {
        for shape in SHAPES.into_iter().filter(|&(n, _)| n.ilog2() < bits) {
            for p in EXPONENTS {
                let seed = cases.len() as u64;
                let draw = (seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
                let (outliers, has_point_twists) =
                    (usize::from(draw.is_multiple_of(3)), (draw / 3).is_multiple_of(2));
                let algorithm = [0, 2, 2, 3][(draw / 6 % 4) as usize];
                let aim = (NAMED[algorithm], AIMS[(draw / 24 % 3) as usize]);
                cases.push(Case { field, shape, p, outliers, has_point_twists, aim, seed });
            }
        }
    }
    // Roth and Siegel's decoder takes few of those, so it gets a case for each of its codes.
    for (field, n) in [(FIELDS[0], 30), (FIELDS[1], 256)] {
        cases.extend([n / 8, n / 2, n - n / 8].map(|k| Case {
            field,
            shape: (n, k),
            p: 1.0,
            outliers: 0,
            has_point_twists: true,
            aim: (Algorithm::RothSiegel, LONGEST),
            seed: k as u64,
        }));
    }
    cases
}

/// A case on its field.
struct Bench<F: Field> {
    case: Case,
    metric: Metric,
    code: Code<F>,
    codeword: Vec<F::Element>,
    /// Random symbols, which are far from the code.
    stray: Vec<F::Element>,
}

/// What one case showed.
#[derive(Default)]
struct Findings {
    /// For each algorithm that ran, its quote and its time.
    quotes: Vec<(Algorithm, f64, f64)>,
    /// With a radius and without: the fastest algorithm, its time, and that of `auto`.
    races: Vec<(&'static str, Algorithm, f64, f64)>,
}

impl<F: Field> Bench<F> {
    fn new(field: F, case: Case) -> Result<Self> {
        let ((n, k), mut stream) = (case.shape, Stream::new(1, case.seed));
        let code = Code::new(field.clone(), n, k)?;
        let code = if case.has_point_twists {
            code.with_point_twists()?
        } else {
            let mut twists = stream.elements(&field, 2 * n);
            twists.retain(|&twist| twist != field.zero());
            code.with_twists(&twists[..n])?
        };
        let metric = if case.p == 0.0 { Metric::HAMMING } else { Metric::lp(case.p)? };
        let codeword = code.encode(&stream.elements(&field, k))?;
        Ok(Self { case, metric, code, codeword, stray: stream.elements(&field, n) })
    }

    /// A new decoder, which cancels its work after `seconds`. It is `None` if it does not take the code.
    fn decoder(&self, algorithm: Algorithm, seconds: f64) -> Option<Decoder<F>> {
        let deadline = clock() + seconds;
        let builder = Decoder::builder(&self.code).metric(self.metric).algorithm(algorithm);
        let builder = builder.outliers(self.case.outliers);
        if seconds.is_finite() { builder.progress(move |_| clock() < deadline) } else { builder }
            .build()
            .ok()
    }

    fn is_whole(&self) -> bool {
        self.case.p == 0.0 || self.case.aim.0 == Algorithm::RothSiegel
    }

    /// A word just within `radius` of `symbols`, with its outliers.
    fn word(&self, symbols: &[F::Element], radius: f64) -> Option<Vec<Received<F::Element>>> {
        let (field, mut stream) = (self.code.field(), Stream::new(2, self.case.seed));
        let noise = match self.is_whole() {
            true => Noise::radius(self.metric, radius).ok()?.discrete(),
            false => Noise::radius(self.metric, 0.99 * radius).ok()?,
        };
        let mut word = stream.transmit(field, symbols, noise).ok()?;
        for (value, wild) in word.iter_mut().zip(stream.elements(field, self.case.outliers)) {
            *value = Received::exact(wild);
        }
        Some(word)
    }

    /// About the largest radius for which `algorithm` quotes at most `seconds`.
    fn radius(&self, algorithm: Algorithm, seconds: f64) -> Option<f64> {
        let decoder = self.decoder(algorithm, f64::INFINITY)?;
        let tidy = |radius: f64| if self.is_whole() { radius.floor() } else { radius };
        let fits = |radius: f64| {
            let quote = |word: Vec<_>| decoder.quote(&word, Target::Radius(tidy(radius))).ok()?;
            self.word(&self.codeword, tidy(radius))
                .and_then(quote)
                .is_some_and(|quote| quote <= seconds)
        };
        let (mut low, mut high): (f64, f64) = (if self.is_whole() { 1.0 } else { 0.1 }, 1e170);
        fits(low).then_some(())?;
        // Squaring finds the order of magnitude without asking for quotes that are far out of reach.
        while high > 1.005 * low && tidy(high) > tidy(low) {
            let middle = (low.sqrt() * high.sqrt()).min(2.0 * low * low.max(1.0));
            *(if fits(middle) { &mut low } else { &mut high }) = middle;
        }
        Some(tidy(low))
    }

    /// Whether the lattice's quote has the reduction of its bases in it. A slight one is left out, as
    /// it serves many words.
    fn is_set_up_quoted(&self, radius: f64) -> bool {
        let Case { shape: (length, dimension), p, outliers, .. } = self.case;
        let request = Request {
            q: self.code.field().modulus_f64(),
            length,
            dimension,
            present: length,
            outliers,
            p,
            max_nodes: DEFAULT_MAX_NODES,
            max_memory: DEFAULT_MAX_MEMORY as f64,
            words: 1.0,
            stretch: None,
        };
        let search = LatticeDecoder::new(&self.code).plan(&request, radius);
        search.is_some_and(|search| search.charge - search.nodes > search.set_up / 2.0)
    }

    /// The time of a first decode, unless it proves nothing within `seconds`.
    fn cold(
        &self,
        algorithm: Algorithm,
        (word, target): (&[Received<F::Element>], Target),
        seconds: f64,
    ) -> Option<f64> {
        let decoder = self.decoder(algorithm, seconds)?;
        let (outcome, time) = timed(|| decoder.decode(word, target));
        outcome.is_ok_and(|outcome| outcome.is_complete()).then_some(time)
    }

    /// The quote of `algorithm` for a list, the time of what it stands for, and that of a first decode.
    /// A run that gives up or is cancelled takes for ever.
    fn quoted(
        &self,
        algorithm: Algorithm,
        word: &[Received<F::Element>],
        radius: f64,
    ) -> Option<[f64; 3]> {
        let (decoder, target) = (self.decoder(algorithm, f64::INFINITY)?, Target::Radius(radius));
        let quote = decoder.quote(word, target).ok()?.filter(|&quote| quote <= LONGEST)?;
        let patience = 2.0 * (FACTOR * quote + GRACE);
        let Some(cold) = self.cold(algorithm, (word, target), patience) else {
            return Some([quote, f64::INFINITY, f64::INFINITY]);
        };
        if cold > 4.0 * GRACE && algorithm != Algorithm::Lattice
            || algorithm == Algorithm::Lattice && self.is_set_up_quoted(radius)
        {
            return Some([quote, cold, cold]);
        }
        // Syndromes skip their search for a word very near a codeword, which their quote cannot know.
        let stray = self.word(&self.stray, radius).filter(|_| algorithm == Algorithm::Syndrome);
        let word = stray.as_deref().unwrap_or(word);
        // Reading the word and making the quote come before the choice, so no quote has them.
        let before = least(&|| drop(decoder.quote(word, target)));
        drop(decoder.decode(word, target));
        Some([quote, least(&|| drop(decoder.decode(word, target))) - before, cold])
    }

    fn run(&self) -> Option<(f64, Findings)> {
        let (first, seconds) = self.case.aim;
        let others = [Algorithm::GuruswamiSudan, Algorithm::Syndrome];
        let radius = [first].into_iter().chain(others).find_map(|by| self.radius(by, seconds))?;
        let (word, mut findings, mut finishers) =
            (self.word(&self.codeword, radius)?, Findings::default(), Vec::new());
        for algorithm in NAMED {
            if let Some([quote, time, cold]) = self.quoted(algorithm, &word, radius) {
                findings.quotes.push((algorithm, quote, time));
                finishers.extend(cold.is_finite().then_some((cold, algorithm)));
            }
        }
        finishers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut race = |name: &'static str, target: Target, (best, algorithm): (f64, Algorithm)| {
            let auto = self.cold(Algorithm::Auto, (&word, target), 2.0 * (FACTOR * best + GRACE));
            findings.races.push((name, algorithm, best, auto.unwrap_or(f64::INFINITY)));
        };
        if let Some(&best) = finishers.first() {
            race("radius", Target::Radius(radius), best);
        }
        let mut best: Option<(f64, Algorithm)> = None;
        for &(_, algorithm) in &finishers {
            let to_beat = best.map_or(LONGEST, |(time, _)| time);
            let time = self.cold(algorithm, (&word, Target::Nearest), to_beat);
            best = time.filter(|&time| time < to_beat).map(|time| (time, algorithm)).or(best);
        }
        if let Some(best) = best {
            race("nearest", Target::Nearest, best);
        }
        Some((radius, findings))
    }
}

fn is_right(ratio: f64) -> bool {
    (1.0 / FACTOR..=FACTOR).contains(&ratio)
}

fn calibrate(filters: &[String]) -> Result<()> {
    let (mut ratios, mut races, mut lost) = (Vec::new(), 0, 0);
    println!(
        "Times are in milliseconds. A run that proved nothing in time has inf. ! marks a miss."
    );
    for case in cases() {
        if !filters.iter().all(|filter| case.to_string().contains(filter)) {
            continue;
        }
        let field = AnyField::new(&((BigUint::from(1_u8) << case.field.1) - case.field.2))?;
        let Some((radius, findings)) = with_field!(field, |field| Bench::new(field, case)?.run())
        else {
            println!("{case}: no radius is as cheap as {} ms", 1e3 * case.aim.1);
            continue;
        };
        println!("{case} radius={radius:.4e}");
        for (algorithm, quote, time) in findings.quotes {
            let (name, ratio) = (algorithm.to_string(), time / quote);
            let (mark, quote, time) =
                (if is_right(ratio) { ' ' } else { '!' }, 1e3 * quote, 1e3 * time);
            println!("  {mark} {name:16} quote {quote:9.4}  clock {time:9.4}  ratio {ratio:.2}");
            ratios.push((algorithm, ratio));
        }
        for (name, algorithm, best, auto) in findings.races {
            let is_lost = auto > FACTOR * best + GRACE;
            let (mark, best, auto) = (if is_lost { '!' } else { ' ' }, 1e3 * best, 1e3 * auto);
            println!("  {mark} {name:16} auto  {auto:9.4}  best  {best:9.4}  by {algorithm}");
            (races, lost) = (races + 1, lost + usize::from(is_lost));
        }
    }
    ensure!(!ratios.is_empty(), "no case matches the filters");
    ratios.sort_by(|a, b| a.1.total_cmp(&b.1));
    println!("\nclock/quote      points  within {FACTOR}×   lowest tenth   median   highest tenth");
    for algorithm in NAMED {
        let own: Vec<f64> = ratios.iter().filter(|(by, _)| *by == algorithm).map(|x| x.1).collect();
        if !own.is_empty() {
            let [low, median, high] = [1, 5, 9].map(|tenths| own[own.len() * tenths / 10]);
            let (name, right) =
                (algorithm.to_string(), own.iter().filter(|&&x| is_right(x)).count());
            println!("{name:16} {:6} {right:10} {low:14.2} {median:8.2} {high:15.2}", own.len());
        }
    }
    let share =
        ratios.iter().filter(|(_, ratio)| is_right(*ratio)).count() as f64 / ratios.len() as f64;
    println!("\n{:.1}% of {} quotes are within a factor of {FACTOR}.", 100.0 * share, ratios.len());
    println!(
        "auto took over {FACTOR} times the best plus {} ms in {lost} of {races} runs.",
        1e3 * GRACE
    );
    ensure!(share >= SHARE, "fewer than {}% of the quotes are right", 100.0 * SHARE);
    ensure!(lost == 0, "auto chose badly");
    Ok(())
}

fn main() -> Result<()> {
    // The command does so too.
    heap::opt_in(u64::MAX);
    let filters: Vec<String> = std::env::args().skip(1).collect();
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| calibrate(&filters))
}
