//! Symbols, received words and soft input as limbs.

use lpdec_field::{AnyField, BigUint, Field, with_field};

use crate::noise::{self, Noise, Stream};
use crate::{Error, ParseError, Received};

/// The limbs of one symbol of `field`.
#[must_use]
pub fn limb_count(field: &AnyField) -> usize {
    with_field!(field, |field| width(&field))
}

/// The integer with these `limbs`.
#[must_use]
pub fn integer(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

pub(super) fn width<F: Field>(field: &F) -> usize {
    if F::WIDE { field.modulus().iter_u64_digits().len() } else { 1 }
}

/// The element with these `limbs`, mod q.
#[inline]
pub(super) fn element<F: Field>(field: &F, limbs: &[u64]) -> F::Element {
    match *limbs {
        [limb] => field.element(limb),
        [a, b, c, d] => field.element_words([a, b, c, d]),
        _ => field.element_big(&integer(limbs)),
    }
}

pub(super) fn elements<F: Field>(field: &F, limbs: &[u64]) -> Vec<F::Element> {
    limbs.chunks_exact(width(field)).map(|limbs| element(field, limbs)).collect()
}

/// Appends the `width` limbs of `symbol`.
#[inline]
fn append<F: Field>(limbs: &mut Vec<u64>, field: &F, width: usize, symbol: F::Element) {
    match F::WORDS {
        1 => limbs.push(field.to_u64(symbol).unwrap_or_default()),
        2..=4 => limbs.extend_from_slice(&field.to_words(symbol)[..width]),
        _ => limbs
            .extend(field.to_big(symbol).iter_u64_digits().chain(std::iter::repeat(0)).take(width)),
    }
}

pub(super) fn limbs<F: Field>(field: &F, symbols: &[F::Element]) -> Vec<u64> {
    if !F::WIDE {
        return symbols.iter().map(|&symbol| field.to_u64(symbol).unwrap_or_default()).collect();
    }
    let width = width(field);
    let mut limbs = Vec::with_capacity(symbols.len() * width);
    symbols.iter().for_each(|&symbol| append(&mut limbs, field, width, symbol));
    limbs
}

/// A received word. Each value is a symbol plus a real number, which is NaN for an erasure.
///
/// The word is *rounded* if each symbol is the one nearest to its value, and below q. Every word
/// that the functions here return is.
#[derive(Clone, Debug)]
pub struct Word {
    /// The limbs of one symbol.
    pub width: usize,
    /// The symbols.
    pub symbols: Vec<u64>,
    /// The real numbers. Zeros at the end may be left out, so a word of integers needs none.
    pub reals: Vec<f64>,
}

impl Word {
    /// The word of no values, with `width` limbs to a symbol.
    #[must_use]
    pub fn new(width: usize) -> Self {
        Self { width, symbols: Vec::new(), reals: Vec::new() }
    }

    /// The word of the one value in `text`.
    ///
    /// # Errors
    /// As [`Received::parse`].
    pub fn parse(field: &AnyField, text: &str) -> Result<Self, ParseError> {
        with_field!(field, |field| Ok(Self::pack(&field, &[Received::parse(&field, text)?])))
    }

    pub(super) fn pack<F: Field>(field: &F, values: &[Received<F::Element>]) -> Self {
        let mut word = Self::new(width(field));
        word.symbols.reserve(values.len() * word.width);
        word.reals.reserve(values.len());
        for value in values {
            append(&mut word.symbols, field, word.width, value.symbol().unwrap_or(field.zero()));
            word.reals.push(value.symbol().map_or(f64::NAN, |_| value.offset()));
        }
        word
    }

    /// Appends a `value`.
    #[inline]
    pub fn push<F: Field>(&mut self, field: &F, value: Received<F::Element>) {
        let real = value.symbol().map_or(f64::NAN, |_| value.offset());
        if real != 0.0 {
            self.reals.resize(if F::WIDE { self.length() } else { self.symbols.len() }, 0.0);
            self.reals.push(real);
        }
        append(&mut self.symbols, field, self.width, value.symbol().unwrap_or(field.zero()));
    }

    /// The values, as the decoder takes them.
    ///
    /// # Errors
    /// If a real number is infinite.
    pub fn unpack<F: Field>(&self, field: &F) -> Result<Vec<Received<F::Element>>, Error> {
        let mut values: Vec<Received<F::Element>> = match F::WIDE {
            true => self
                .symbols
                .chunks_exact(self.width)
                .map(|limbs| element(field, limbs).into())
                .collect(),
            false => self.symbols.iter().map(|&limb| field.element(limb).into()).collect(),
        };
        for (value, &real) in values.iter_mut().zip(&self.reals) {
            *value = match value.symbol() {
                Some(symbol) if (-0.5..0.5).contains(&real) => Received::new(symbol, real),
                _ if real.is_nan() => Received::erased(),
                _ => noise::add(field, *value, real)?,
            };
        }
        Ok(values)
    }

    /// This word with `noise` added, from the [`Stream`] of `seed` and `index`.
    ///
    /// # Errors
    /// As [`Self::unpack`] and [`Stream::transmit`].
    pub fn transmit(
        &self,
        field: &AnyField,
        noise: Noise,
        seed: u64,
        index: u64,
    ) -> Result<Self, Error> {
        let mut stream = Stream::new(seed, index);
        with_field!(field, |field| {
            Ok(Self::pack(&field, &stream.transmit(&field, &self.unpack(&field)?, noise)?))
        })
    }

    /// The number of values.
    #[must_use]
    pub fn length(&self) -> usize {
        self.symbols.len() / self.width
    }

    /// The symbol at `index`.
    #[must_use]
    pub fn symbol(&self, index: usize) -> &[u64] {
        &self.symbols[index * self.width..][..self.width]
    }

    /// The real number at `index`.
    #[must_use]
    pub fn real(&self, index: usize) -> f64 {
        self.reals.get(index).copied().unwrap_or(0.0)
    }

    /// Whether each value of a rounded word is an integer or an erasure.
    #[must_use]
    pub fn is_integer(&self) -> bool {
        self.reals.iter().all(|&real| real == 0.0 || real.is_nan())
    }

    /// [`Decoder::error_positions`](crate::Decoder::error_positions) for a rounded word.
    #[must_use]
    pub fn error_positions(&self, codeword: &[u64]) -> Vec<usize> {
        let pairs = self.symbols.iter().zip(codeword).enumerate();
        let mut positions: Vec<usize> =
            pairs.filter(|(_, (a, b))| a != b).map(|(limb, _)| limb / self.width).collect();
        positions.dedup();
        positions.retain(|&index| !self.real(index).is_nan());
        positions
    }
}

/// Soft input. Row i has the next `counts[i]` of the symbols, with their values.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    /// How many symbols each row has.
    pub counts: Vec<usize>,
    /// The symbols of all the rows.
    pub symbols: Vec<u64>,
    /// The weight or the likelihood of each.
    pub values: Vec<f64>,
}

impl Rows {
    /// The rows, as the decoder takes them.
    pub fn unpack<F: Field>(&self, field: &F) -> Vec<Vec<(F::Element, f64)>> {
        let symbols = self.symbols.chunks_exact(width(field)).map(|limbs| element(field, limbs));
        let mut pairs = symbols.zip(self.values.iter().copied());
        self.counts.iter().map(|&count| pairs.by_ref().take(count).collect()).collect()
    }
}
