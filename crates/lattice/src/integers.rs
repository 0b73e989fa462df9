//! Exact integer vectors, of whatever width their entries need.

use num_bigint::{BigInt, Sign};

use crate::floats::{Quad, padded, subtract};

/// Floats hold every integer below this.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The widest integer whose square a float holds, on some scale.
pub const MAX_BITS: u64 = 900;

/// The bits that are added to those of a basis, for sums of multiples of its rows.
const SPARE_BITS: f64 = 40.0;

/// The 64-bit words of an exact integer, for a basis with entries of `bits`.
pub fn words(bits: f64) -> usize {
    ((bits + SPARE_BITS) / 64.0).ceil() as usize
}

/// 2^`exponent`, for an exponent of a normal float.
pub(crate) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-1022, 1023) + 1023) as u64) << 52)
}

/// A vector of integers in two's complement, each of `width` words, least first. Sums wrap.
#[derive(Clone, Debug)]
pub struct Integers {
    width: usize,
    words: Vec<u64>,
}

impl Integers {
    /// `len` zeros.
    pub fn zeros(len: usize, width: usize) -> Self {
        Self { width, words: vec![0; len * width] }
    }

    pub(crate) fn from_big(entries: &[BigInt], width: usize) -> Self {
        let mut all = Self::zeros(0, width);
        entries.iter().for_each(|entry| all.push(entry));
        all
    }

    pub(crate) fn to_big(&self) -> Vec<BigInt> {
        (0..self.len()).map(|index| self.big(index)).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len() / self.width
    }

    /// A size up to which sums do not wrap, with a bit to spare.
    pub(crate) fn capacity(&self) -> f64 {
        power_of_two(64 * self.width as i32 - 2)
    }

    #[inline]
    fn entry(&self, index: usize) -> &[u64] {
        &self.words[index * self.width..][..self.width]
    }

    /// Appends `value`.
    #[inline]
    pub fn push_small(&mut self, value: i64) {
        self.words.push(value as u64);
        self.words.extend(std::iter::repeat_n((value >> 63) as u64, self.width - 1));
    }

    /// Appends `value`, which fits the width.
    pub fn push(&mut self, value: &BigInt) {
        let start = self.words.len();
        self.words.extend(value.iter_u64_digits());
        self.words.resize(start + self.width, 0);
        if value.sign() == Sign::Minus {
            negate(&mut self.words[start..]);
        }
    }

    /// Appends an entry of `other`, which has the same width.
    pub(crate) fn push_from(&mut self, other: &Self, index: usize) {
        self.words.extend_from_slice(other.entry(index));
    }

    /// The entry at `index`, if it fits.
    #[inline]
    pub fn small(&self, index: usize) -> Option<i64> {
        let entry = self.entry(index);
        let low = entry[0] as i64;
        entry[1..].iter().all(|&word| word == (low >> 63) as u64).then_some(low)
    }

    /// The entry at `index`.
    pub fn big(&self, index: usize) -> BigInt {
        let bytes: Vec<u8> = self.entry(index).iter().flat_map(|word| word.to_le_bytes()).collect();
        BigInt::from_signed_bytes_le(&bytes)
    }

    /// The entry at `index`, within a relative 2^−52.
    #[inline]
    pub(crate) fn float(&self, index: usize) -> f64 {
        self.scaled(index, 0)
    }

    /// The same times 2^`exponent`.
    #[inline]
    pub(crate) fn scaled(&self, index: usize, exponent: i32) -> f64 {
        if let Some(small) = self.small(index) {
            return small as f64 * power_of_two(exponent);
        }
        // The complement of a negative entry is 1 short of its size, which is at least 2^63.
        let entry = self.entry(index);
        let sign = (entry[self.width - 1] as i64 >> 63) as u64;
        let top = entry.iter().rposition(|&word| word != sign).unwrap_or(0).max(1);
        let leading = u128::from(entry[top] ^ sign) << 64 | u128::from(entry[top - 1] ^ sign);
        let size = leading as f64 * power_of_two(64 * (top as i32 - 1) + exponent);
        if sign == 0 { size } else { -size }
    }

    /// Every entry times `unit`, which is a power of two.
    pub(crate) fn floats(&self, unit: f64) -> Vec<Quad> {
        padded((0..self.len()).map(|index| self.float(index) * unit))
    }

    /// The words of an entry.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The same entries in `width` words.
    pub(crate) fn resize(&mut self, width: usize) {
        let extended = |entry: &[u64], index: usize| {
            entry.get(index).copied().unwrap_or((entry[entry.len() - 1] as i64 >> 63) as u64)
        };
        if width != self.width {
            let entries = self.words.chunks_exact(self.width);
            let words = entries.flat_map(|entry| (0..width).map(|index| extended(entry, index)));
            *self = Self { width, words: words.collect() };
        }
    }

    /// The first `len` entries.
    pub(crate) fn prefix(&self, len: usize) -> Self {
        Self { width: self.width, words: self.words[..len * self.width].to_vec() }
    }

    /// Adds `factor` times the start of `other`. The factor is an integer of any size.
    pub(crate) fn add_multiple(&mut self, factor: f64, other: &Self) {
        if factor == 0.0 {
            return;
        }
        if self.width == 1 && factor.abs() < EXACT {
            let factor = factor as i64 as u64;
            for (sum, &word) in self.words.iter_mut().zip(&other.words) {
                *sum = sum.wrapping_add(word.wrapping_mul(factor));
            }
            return;
        }
        // The size is significand·2^shift, which spans two words.
        let (significand, shift) = if factor.abs() < EXACT {
            (factor.abs() as u64, 0)
        } else {
            let bits = factor.abs().to_bits();
            (bits & ((1 << 52) - 1) | 1 << 52, (bits >> 52) as usize - 1075)
        };
        let size = u128::from(significand) << (shift % 64);
        for (word, first) in [(size as u64, shift / 64), ((size >> 64) as u64, shift / 64 + 1)] {
            if word != 0 && first < self.width {
                self.add_words(word, first, factor < 0.0, other);
            }
        }
    }

    /// Adds or subtracts `factor`·2^(64·`first`) times `other`.
    fn add_words(&mut self, factor: u64, first: usize, subtracts: bool, other: &Self) {
        // a − b is the complement of (the complement of a) + b.
        let flip = if subtracts { u64::MAX } else { 0 };
        let entries = self.words.chunks_exact_mut(self.width);
        for (sum, term) in entries.zip(other.words.chunks_exact(self.width)) {
            let mut carry = 0;
            for (sum, &word) in sum[first..].iter_mut().zip(term) {
                let total = u128::from(word) * u128::from(factor) + u128::from(*sum ^ flip) + carry;
                (*sum, carry) = (total as u64 ^ flip, total >> 64);
            }
        }
    }
}

fn negate(words: &mut [u64]) {
    let mut carry = true;
    for word in words {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}

/// The rows that are the integer combinations `transform` of the rows of `basis`, and whether no sum
/// can have wrapped.
#[inline(always)]
pub(crate) fn transformed(transform: &[Vec<Quad>], basis: &[Integers]) -> (Vec<Integers>, bool) {
    let (len, width) = (basis[0].len(), basis[0].width);
    let floats: Vec<Vec<Quad>> = basis.iter().map(|row| row.floats(1.0)).collect();
    let peak = |row: &Vec<Quad>| row.as_flattened().iter().fold(0.0, |peak, x| x.abs().max(peak));
    let peaks: Vec<f64> = floats.iter().map(peak).collect();
    let (mut rows, mut is_exact) = (Vec::with_capacity(transform.len()), true);
    for factors in transform {
        let factors = factors.as_flattened();
        let bound: f64 = factors.iter().zip(&peaks).map(|(factor, peak)| factor.abs() * peak).sum();
        is_exact &= bound < basis[0].capacity();
        if bound < EXACT / 2.0 {
            let mut sum = vec![[0.0; 4]; floats[0].len()];
            for (&factor, term) in factors.iter().zip(&floats) {
                subtract(&mut sum, -factor, term);
            }
            let mut row = Integers { width, words: Vec::with_capacity((len + 1) * width) };
            sum.as_flattened()[..len].iter().for_each(|&entry| row.push_small(entry as i64));
            rows.push(row);
        } else {
            let mut row = Integers::zeros(len, width);
            factors.iter().zip(basis).for_each(|(&factor, term)| row.add_multiple(factor, term));
            rows.push(row);
        }
    }
    (rows, is_exact)
}
