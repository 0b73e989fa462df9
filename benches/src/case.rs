//! Codes with seeded words at exactly the radius from a codeword.

use std::fmt;

use anyhow::{Result, ensure};
use lpdec_field::BigUint;
use lpdec_field::kernel::heap;
use lpdec_gs::{
    Algorithm, Ark, Code, Cost, Decoder, Field, Interpolation, Metric, Prime, Received, Simd,
    Target,
};
use lpdec_weights::random_error;
use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The field of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modulus {
    /// A prime below 2^64.
    Word(u64),
    /// The scalar field of BN254.
    Bn254,
}

/// 2^64 − 2^32 + 1.
pub const GOLDILOCKS: Modulus = Modulus::Word(0xffff_ffff_0000_0001);
/// The scalar field of BN254.
pub const BN254: Modulus = Modulus::Bn254;

impl fmt::Display for Modulus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            GOLDILOCKS => formatter.pad("Goldilocks"),
            Self::Word(q) => q.fmt(formatter),
            Self::Bn254 => formatter.pad("BN254"),
        }
    }
}

/// The cases that are compared with SageMath.
pub const HAMMING: [Case; 7] = [
    Case::hamming(Modulus::Word(251), 250, 70, 110),
    Case::hamming(Modulus::Word(257), 256, 64, 122),
    Case::hamming(Modulus::Word(1031), 1024, 256, 460),
    Case::hamming(Modulus::Word(65537), 256, 64, 122),
    Case::hamming(Modulus::Word((1 << 31) - 1), 256, 64, 122),
    Case::hamming(GOLDILOCKS, 256, 64, 116),
    Case::hamming(BN254, 256, 64, 116),
];

/// A code on the points 1, …, n, a radius, and how Guruswami–Sudan decodes it.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// The field.
    pub q: Modulus,
    /// The length.
    pub n: usize,
    /// The dimension.
    pub k: usize,
    /// The metric.
    pub metric: Metric,
    /// The length of the error, which is also the radius that is decoded.
    pub radius: f64,
    /// The interpolation algorithm.
    pub method: Interpolation,
    /// A cap on the instruction set.
    pub simd: Option<Simd>,
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { q, n, k, metric, radius, .. } = self;
        formatter.pad(&if *metric == Metric::HAMMING {
            format!("q={q} n={n} k={k} errors={radius}")
        } else {
            format!("q={q} n={n} k={k} delta={:.2}", radius / (*n as f64).sqrt())
        })
    }
}

impl Case {
    const fn hamming(q: Modulus, n: usize, k: usize, errors: u32) -> Self {
        let radius: f64 = errors as f64;
        Self { q, n, k, metric: Metric::HAMMING, radius, method: Interpolation::Fast, simd: None }
    }

    /// The code of rate 1/8 in ℓ2, at the relative radius `delta`.
    #[must_use]
    pub fn euclidean(q: Modulus, n: usize, delta: f64) -> Self {
        let radius: f64 = delta * (n as f64).sqrt();
        Self { metric: Metric::EUCLIDEAN, radius, ..Self::hamming(q, n, n / 8, 0) }
    }

    /// Builds the decoder and `count` words.
    ///
    /// # Errors
    /// If the parameters describe no code.
    pub fn prepare(&self, count: usize) -> Result<Box<dyn Prepared>> {
        // The command does so too.
        heap::opt_in(u64::MAX);
        let simd: Simd = self.simd.unwrap_or_else(Simd::detect);
        match self.q {
            Modulus::Word(q) => self.prepare_on(Prime::new(q)?.with_simd(simd), count),
            Modulus::Bn254 => self.prepare_on(Ark::<ark_bn254::Fr>::new().with_simd(simd), count),
        }
    }

    fn prepare_on<F: Field>(&self, field: F, count: usize) -> Result<Box<dyn Prepared>> {
        let code: Code<F> = Code::new(field.clone(), self.n, self.k)?;
        let decoder: Decoder<F> = Decoder::builder(&code)
            .metric(self.metric)
            .algorithm(Algorithm::GuruswamiSudan)
            .interpolation(self.method)
            .build()?;
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let below = |bound: BigUint, rng: &mut ChaCha8Rng| {
            field.element_big(&(BigUint::from_slice(&rng.random::<[u32; 10]>()) % bound))
        };
        let (mut messages, mut words) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let message: Vec<F::Element> =
                (0..self.k).map(|_| below(field.modulus(), &mut rng)).collect();
            let mut word: Vec<F::Element> = code.encode(&message)?;
            words.push(if self.metric == Metric::HAMMING {
                for i in sample(&mut rng, self.n, self.radius as usize) {
                    let error: F::Element =
                        field.add(field.one(), below(field.modulus() - 1_u8, &mut rng));
                    word[i] = field.add(word[i], error);
                }
                word.into_iter().map(Received::exact).collect()
            } else {
                let errors =
                    random_error(self.metric, field.modulus_f64(), self.n, self.radius, &mut rng)?;
                let noisy = |(symbol, error): (F::Element, f64)| {
                    let steps: F::Element = field.element_signed(error.round() as i64);
                    Received::new(field.add(symbol, steps), error - error.round())
                };
                word.into_iter().zip(errors).map(noisy).collect()
            });
            messages.push(message);
        }
        Ok(Box::new(Batch { decoder, target: Target::Radius(self.radius), messages, words }))
    }
}

/// Lists of field elements in decimal, as other programs take them.
pub type Listing = Vec<Vec<String>>;

/// A decoder with its words.
pub trait Prepared: Sync {
    /// Decodes the words as one batch, and returns the cost of the last.
    ///
    /// # Errors
    /// If a list is refused, is incomplete, or lacks the message that was sent.
    fn decode(&self) -> Result<Cost>;

    /// Only searches for the multiplicities of the first word.
    ///
    /// # Errors
    /// If the radius is out of reach.
    fn search(&self) -> Result<Cost>;

    /// The modulus, and the nearest symbols of each word.
    fn input(&self) -> (String, Listing);

    /// The messages in each word's list.
    ///
    /// # Errors
    /// If a list is refused.
    fn lists(&self) -> Result<Vec<Listing>>;
}

struct Batch<F: Field> {
    decoder: Decoder<F>,
    target: Target,
    messages: Vec<Vec<F::Element>>,
    words: Vec<Vec<Received<F::Element>>>,
}

impl<F: Field> Prepared for Batch<F> {
    fn decode(&self) -> Result<Cost> {
        let mut cost = Cost::default();
        for (outcome, sent) in
            self.decoder.decode_batch(&self.words, self.target).into_iter().zip(&self.messages)
        {
            let outcome = outcome?;
            ensure!(outcome.is_complete(), "a list is incomplete");
            ensure!(
                outcome.list().iter().any(|entry| entry.message() == sent),
                "a message was lost"
            );
            cost = outcome.cost();
        }
        Ok(cost)
    }

    fn search(&self) -> Result<Cost> {
        Ok(self.decoder.cost(&self.words[0], self.target)?)
    }

    fn input(&self) -> (String, Listing) {
        let symbols = |word: &Vec<Received<F::Element>>| {
            word.iter().filter_map(Received::symbol).map(|symbol| symbol.to_string()).collect()
        };
        (
            self.decoder.code().field().modulus().to_string(),
            self.words.iter().map(symbols).collect(),
        )
    }

    fn lists(&self) -> Result<Vec<Listing>> {
        let decimal = |message: &[F::Element]| message.iter().map(ToString::to_string).collect();
        let outcomes = self.decoder.decode_batch(&self.words, self.target).into_iter();
        outcomes
            .map(|outcome| {
                Ok(outcome?.list().iter().map(|entry| decimal(entry.message())).collect())
            })
            .collect()
    }
}
