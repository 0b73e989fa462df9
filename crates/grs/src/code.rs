//! The code, its encoder, and the way back from a codeword.
//!
//! A code has distinct points α_1..α_n and nonzero twists t_1..t_n. Symbol i of the codeword of a
//! polynomial m is t_i·m(α_i). A message is the k coefficients of m, constant term first, or in a
//! *systematic* code the first k symbols.

use std::sync::Arc;

use lpdec_field::kernel::KernelOf;
use lpdec_field::ring::Ring;
use lpdec_field::{Field, Lazy, PointSet, with_kernel};

use crate::Error;
use crate::key_equation::{Codec, codec};

/// The largest length n of a code: 2^20. It is checked before anything is allocated.
pub const MAX_LENGTH: usize = 1 << 20;

/// A generalized Reed-Solomon code of length n and dimension k over the field `F`.
///
/// Each constructor gives twists of 1, a plain Reed-Solomon code; the `with_` methods replace them.
/// Only [`Code::from_generator`] has twists of its own. Clones share their tables.
#[derive(Clone, Debug)]
pub struct Code<F: Field> {
    field: F,
    dimension: usize,
    points: Arc<PointSet<F>>,
    twists: Arc<[F::Element]>,
    inverse_twists: Arc<[F::Element]>,
    /// The seed of the twists, if they are random ones.
    twist_seed: Option<u64>,
    is_systematic: bool,
    derived: Arc<Derived<F>>,
}

/// What follows from the points and the twists, each worked out when first needed.
#[derive(Debug)]
struct Derived<F: Field> {
    codec: Lazy<Box<dyn Codec<F>>>,
    zero_point: Lazy<Option<usize>>,
    has_point_twists: Lazy<bool>,
    has_roth_siegel_twists: Lazy<bool>,
}

impl<F: Field> Derived<F> {
    fn new() -> Arc<Self> {
        Arc::new(Self {
            codec: Lazy::default(),
            zero_point: Lazy::default(),
            has_point_twists: Lazy::default(),
            has_roth_siegel_twists: Lazy::default(),
        })
    }
}

impl<F: Field> Code<F> {
    /// The code at the points 1, 2, …, n mod q.
    ///
    /// # Errors
    /// Unless 1 ≤ k ≤ n ≤ q and n ≤ [`MAX_LENGTH`].
    pub fn new(field: F, length: usize, dimension: usize) -> Result<Self, Error> {
        check_shape(&field, length, dimension)?;
        let points: Vec<F::Element> = (1..=length as u64).map(|x| field.element(x)).collect();
        Self::on_points(field, &points, dimension)
    }

    /// The code at `points`, which may include 0.
    ///
    /// # Errors
    /// As for [`Code::new`], and if a point is repeated.
    pub fn on_points(field: F, points: &[F::Element], dimension: usize) -> Result<Self, Error> {
        check_shape(&field, points.len(), dimension)?;
        let ones: Arc<[F::Element]> = vec![field.one(); points.len()].into();
        let points = Arc::new(PointSet::new(&field, points)?);
        let (twists, inverse_twists, derived) = (ones.clone(), ones, Derived::new());
        let (twist_seed, is_systematic) = (None, false);
        Ok(Self {
            field,
            dimension,
            points,
            twists,
            inverse_twists,
            twist_seed,
            is_systematic,
            derived,
        })
    }

    /// The code with the same points and the given twists.
    ///
    /// # Errors
    /// If there is not one twist for each point, or if a twist is 0.
    pub fn with_twists(self, twists: &[F::Element]) -> Result<Self, Error> {
        if twists.len() != self.length() {
            return Err(Error::TwistCount { expected: self.length(), found: twists.len() });
        }
        let twists: Vec<F::Element> = twists.iter().map(|&t| self.field.reduce(t)).collect();
        if let Some(index) = twists.iter().position(|&t| t == self.field.zero()) {
            return Err(Error::ZeroTwist { index });
        }
        Ok(self.twisted(twists))
    }

    /// The code with twists that look random. Its shortest codewords are about as long as those of
    /// a typical code of its size, and seldom as short as those that regular twists give.
    ///
    /// A `seed` gives the same twists on every machine and in every release. Each is the next
    /// ⌈bits of q/64⌉ + 1 outputs of SplitMix64 from the state `seed`, lowest word first, mod q. Zeros
    /// are skipped.
    #[must_use]
    pub fn with_random_twists(self, seed: u64) -> Self {
        let (field, mut state) = (&self.field, seed);
        let mut output = || {
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            mixed ^ mixed >> 31
        };
        let words = field.modulus().bits().div_ceil(64) + 1;
        let radix = field.add(field.element(u64::MAX), field.one());
        let draw = || {
            let add = |(sum, place), _| {
                (field.add(sum, field.mul(place, field.element(output()))), field.mul(place, radix))
            };
            (0..words).fold((field.zero(), field.one()), add).0
        };
        let twists = std::iter::repeat_with(draw).filter(|&twist| twist != field.zero());
        let twists: Vec<F::Element> = twists.take(self.length()).collect();
        Self { twist_seed: Some(seed), ..self.twisted(twists) }
    }

    /// The seed of [`Self::with_random_twists`], if the twists came from that. Not part of the stable
    /// interface.
    #[doc(hidden)]
    pub fn twist_seed(&self) -> Option<u64> {
        self.twist_seed
    }

    /// The code with twists equal to the points, for which the paper bounds the minimum distance.
    /// At high rates that distance is small: for n = q − 1 and k ≥ n/2, a codeword has only ±1.
    ///
    /// # Errors
    /// If a point is 0.
    pub fn with_point_twists(self) -> Result<Self, Error> {
        if let Some(index) = self.zero_point() {
            return Err(Error::ZeroPointAsTwist { index });
        }
        let twists: Vec<F::Element> = self.points().to_vec();
        Ok(self.twisted(twists))
    }

    /// The code with the twists 1/∏_{j≠i}(α_i − α_j), which [`RothSiegel`](crate::RothSiegel) decodes.
    #[must_use]
    pub fn with_roth_siegel_twists(self) -> Self {
        let twists: Vec<F::Element> = self.points.weights();
        self.twisted(twists)
    }

    fn twisted(self, twists: Vec<F::Element>) -> Self {
        let field = &self.field;
        let inverses = with_kernel!(F, field, |kernel| inverses(kernel, field, &twists));
        Self {
            twists: twists.into(),
            inverse_twists: inverses.into(),
            twist_seed: None,
            derived: Derived::new(),
            ..self
        }
    }

    /// The same codewords, each with its first k symbols as its message.
    #[must_use]
    pub fn with_systematic_messages(self) -> Self {
        Self { is_systematic: true, ..self }
    }

    /// Whether a message is the first k symbols of its codeword, and not a polynomial.
    pub fn is_systematic(&self) -> bool {
        self.is_systematic
    }

    /// The field.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The length n.
    pub fn length(&self) -> usize {
        self.twists.len()
    }

    /// The dimension k.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The adjusted rate R* = (k − 1)/n, in which list-decoding radii are stated.
    pub fn adjusted_rate(&self) -> f64 {
        (self.dimension - 1) as f64 / self.length() as f64
    }

    /// The points α_i.
    pub fn points(&self) -> &[F::Element] {
        self.points.points()
    }

    /// The points, with their tables for evaluation and interpolation.
    pub fn point_set(&self) -> &PointSet<F> {
        &self.points
    }

    /// The twists t_i.
    pub fn twists(&self) -> &[F::Element] {
        &self.twists
    }

    /// The inverses 1/t_i, which take a symbol back to a value of the message polynomial.
    pub fn inverse_twists(&self) -> &[F::Element] {
        &self.inverse_twists
    }

    /// Whether (1, …, 1) is a codeword.
    ///
    /// If so, every codeword has a neighbour at relative distance 1 in each ℓp metric, and lists
    /// are often longer than one.
    pub fn contains_all_ones(&self) -> bool {
        if self.dimension == self.length() || self.twists.iter().all(|&t| t == self.twists[0]) {
            return true;
        }
        // For twists c·α_i, the polynomial c·x·m(x) − 1 of degree at most k would have n roots.
        !self.has_point_twists()
            && self.codec().contains(&self.field, &vec![self.field.one(); self.length()])
    }

    /// The codeword of `message`. A short one counts as ending in zeros.
    ///
    /// # Errors
    /// If the message is longer than k.
    pub fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        if !self.is_systematic {
            return self.evaluate(message);
        }
        if message.len() > self.dimension {
            return Err(Error::SystematicLength {
                dimension: self.dimension,
                found: message.len(),
            });
        }
        let mut symbols = message.to_vec();
        symbols.resize(self.dimension, self.field.zero());
        Ok(self.codec().complete(&self.field, &symbols))
    }

    /// The codeword of `polynomial`, constant term first, whether or not the code is systematic.
    ///
    /// # Errors
    /// If it has more than k coefficients.
    pub fn evaluate(&self, polynomial: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        if polynomial.len() > self.dimension {
            return Err(Error::MessageLength {
                dimension: self.dimension,
                found: polynomial.len(),
            });
        }
        Ok(self.codec().evaluate(&self.field, polynomial))
    }

    /// The message of length k that encodes to `codeword`.
    ///
    /// # Errors
    /// If the word has the wrong length, or is not in the code.
    pub fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        self.check_codeword(codeword)?;
        Ok(self.message_unchecked(codeword))
    }

    /// The message of what is known to be a codeword. Not part of the stable interface.
    ///
    /// # Panics
    /// If it does not have n symbols.
    #[doc(hidden)]
    pub fn message_unchecked(&self, codeword: &[F::Element]) -> Vec<F::Element> {
        assert_eq!(codeword.len(), self.length(), "a codeword has n symbols");
        if self.is_systematic {
            return codeword[..self.dimension].iter().map(|&c| self.field.reduce(c)).collect();
        }
        self.codec().polynomial(&self.field, codeword)
    }

    pub(crate) fn check_length(&self, word: &[F::Element]) -> Result<(), Error> {
        if word.len() != self.length() {
            return Err(Error::WordLength { expected: self.length(), found: word.len() });
        }
        Ok(())
    }

    pub(crate) fn check_codeword(&self, word: &[F::Element]) -> Result<(), Error> {
        self.check_length(word)?;
        if self.codec().contains(&self.field, word) { Ok(()) } else { Err(Error::NotCodeword) }
    }

    pub(crate) fn codec(&self) -> &dyn Codec<F> {
        let twists = [self.twists(), self.inverse_twists()];
        let build = || codec(&self.field, &self.points, self.dimension, twists);
        self.derived.codec.get_or_init(build).as_ref()
    }

    /// The index of the point 0, if it is one.
    pub(crate) fn zero_point(&self) -> Option<usize> {
        let find = || self.points().iter().position(|&x| x == self.field.zero());
        *self.derived.zero_point.get_or_init(find)
    }

    /// Whether the twists are proportional to the points, which are then not 0.
    pub(crate) fn has_point_twists(&self) -> bool {
        *self.derived.has_point_twists.get_or_init(|| self.has_twists_like(self.points()))
    }

    /// Whether the twists are proportional to 1/∏_{j≠i}(α_i − α_j).
    pub(crate) fn has_roth_siegel_twists(&self) -> bool {
        *self.derived.has_roth_siegel_twists.get_or_init(|| {
            // For those, Σ t_i and Σ t_i·α_i vanish, which turns most codes away in linear time.
            let (field, pairs) = (&self.field, self.twists().iter().zip(self.points()));
            let vanishes = |term: &dyn Fn(F::Element, F::Element) -> F::Element| {
                let terms = pairs.clone().map(|(&twist, &point)| term(twist, point));
                terms.fold(field.zero(), |sum, term| field.add(sum, term)) == field.zero()
            };
            (self.length() < 3 || vanishes(&|t, _| t) && vanishes(&|t, x| field.mul(t, x)))
                && self.has_twists_like(&self.points.weights())
        })
    }

    /// Whether `values` is a nonzero multiple of the twists.
    fn has_twists_like(&self, values: &[F::Element]) -> bool {
        let mut ratios =
            values.iter().zip(self.inverse_twists()).map(|(&v, &t)| self.field.mul(v, t));
        ratios.next().is_some_and(|first| first != self.field.zero() && ratios.all(|c| c == first))
    }
}

/// The inverses of nonzero `values`.
fn inverses<F: Field, K: KernelOf<F>>(
    kernel: K,
    field: &F,
    values: &[F::Element],
) -> Vec<F::Element> {
    let ring = Ring::new(kernel);
    ring.kernel().export_all(field, &ring.invert_all(&ring.kernel().import_all(field, values)))
}

pub(crate) fn check_shape<F: Field>(
    field: &F,
    length: usize,
    dimension: usize,
) -> Result<(), Error> {
    if let Some(modulus) = field.modulus_u64().filter(|&q| length as u64 > q) {
        return Err(Error::LengthAboveModulus { length, modulus });
    }
    if !(1..=MAX_LENGTH).contains(&length) {
        return Err(Error::Length { length });
    }
    if !(1..=length).contains(&dimension) {
        return Err(Error::Dimension { dimension, length });
    }
    Ok(())
}
