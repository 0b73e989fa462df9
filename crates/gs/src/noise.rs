//! Seeded messages and noise, with the same bits on every machine and in every release.
//!
//! Each word has a [`Stream`] of its own, so a batch can be sent in any order and on any threads.
//! This is word 1 of `lpdec transmit -q 17 --metric lee --radius 5 --discrete --seed 1`:
//!
//! ```
//! use lpdec_gs::noise::{Noise, Stream};
//! use lpdec_gs::{Metric, Prime, Received};
//!
//! let word = [1.into(), Received::erased(), 3.into(), 4.into()];
//! let noise = Noise::radius(Metric::LEE, 5.0)?.discrete();
//! let received = Stream::new(1, 0).transmit(&Prime::new(17)?, &word, noise)?;
//! assert_eq!(received.iter().map(Received::to_string).collect::<Vec<_>>(), ["2", "?", "1", "2"]);
//! # Ok::<(), lpdec_gs::Error>(())
//! ```

use lpdec_field::{BigUint, Field};
use lpdec_weights::{Channel, Metric, random_error, random_integer_error};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::error::require;
use crate::{Error, Received};

/// Bits beyond those of q in a random integer, which leave it uniform mod q to within 2^−64.
const SPARE_BITS: u64 = 64;

/// What is added to a word: the noise of a [`Channel`], which converts into this, or a random error
/// of a given length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise(Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Channel(Channel),
    Error { metric: Metric, length: Length, discrete: bool },
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Length {
    Radius(f64),
    Delta(f64),
}

impl Noise {
    /// A [`random_error`] whose length in the `metric` is `radius`.
    ///
    /// # Errors
    /// If `radius` is negative or not finite.
    pub fn radius(metric: Metric, radius: f64) -> Result<Self, Error> {
        let length = Length::Radius(non_negative("the radius", radius)?);
        Ok(Self(Kind::Error { metric, length, discrete: false }))
    }

    /// A [`random_error`] of the relative length `delta`, on the coordinates that are not erased.
    ///
    /// # Errors
    /// If `delta` is negative or not finite.
    pub fn delta(metric: Metric, delta: f64) -> Result<Self, Error> {
        let length = Length::Delta(non_negative("delta", delta)?);
        Ok(Self(Kind::Error { metric, length, discrete: false }))
    }

    /// The same on the integers: [`Channel::discrete`], or a [`random_integer_error`].
    #[must_use]
    pub fn discrete(self) -> Self {
        Self(match self.0 {
            Kind::Channel(channel) => Kind::Channel(channel.discrete()),
            Kind::Error { metric, length, .. } => Kind::Error { metric, length, discrete: true },
        })
    }
}

impl From<Channel> for Noise {
    fn from(channel: Channel) -> Self {
        Self(Kind::Channel(channel))
    }
}

fn non_negative(name: &'static str, value: f64) -> Result<f64, Error> {
    require((0.0..=f64::MAX).contains(&value), name, value, "finite and at least 0").map(|()| value)
}

/// The randomness of one word or frame. It is for experiments, and not for secrets.
///
/// A frame of `lpdec simulate` is k [`elements`](Self::elements) as the message, and then its
/// codeword sent by [`transmit`](Self::transmit).
#[derive(Debug)]
pub struct Stream(ChaCha8Rng);

impl Stream {
    /// The stream of the word with this `index`, from 0: that stream of ChaCha8, under a key of the
    /// first eight outputs of PCG32 from the state `seed`.
    #[must_use]
    pub fn new(seed: u64, index: u64) -> Self {
        let (mut key, mut state) = ([0; 32], seed);
        for bytes in key.as_chunks_mut().0 {
            state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0xa176_54e4_6fbe_17f3);
            let mixed = ((state ^ (state >> 18)) >> 27) as u32;
            *bytes = mixed.rotate_right((state >> 59) as u32).to_le_bytes();
        }
        let mut rng = ChaCha8Rng::from_seed(key);
        rng.set_stream(index);
        Self(rng)
    }

    /// `count` uniform elements, such as a message.
    pub fn elements<F: Field>(&mut self, field: &F, count: usize) -> Vec<F::Element> {
        let digits = (field.modulus().bits() + SPARE_BITS).div_ceil(u32::BITS.into());
        let mut integer = || BigUint::new((0..digits).map(|_| self.0.next_u32()).collect());
        (0..count).map(|_| field.element_big(&integer())).collect()
    }

    /// `word` with `noise` added. It holds symbols or [`Received`] values, and an erasure stays one.
    ///
    /// # Errors
    /// If no error of the given length fits on the coordinates that are not erased.
    pub fn transmit<F: Field>(
        &mut self,
        field: &F,
        word: &[impl Copy + Into<Received<F::Element>>],
        noise: impl Into<Noise>,
    ) -> Result<Vec<Received<F::Element>>, Error> {
        let mut word: Vec<Received<_>> = word.iter().map(|&value| value.into()).collect();
        let sent: Vec<_> = word.iter_mut().filter(|value| value.symbol().is_some()).collect();
        let errors = self.errors(noise.into(), field.modulus_f64(), sent.len())?;
        for (value, error) in sent.into_iter().zip(errors) {
            *value = add(field, *value, error)?;
        }
        Ok(word)
    }

    fn errors(&mut self, noise: Noise, q: f64, count: usize) -> Result<Vec<f64>, Error> {
        match noise.0 {
            _ if count == 0 => Ok(Vec::new()),
            Kind::Channel(channel) => Ok((0..count).map(|_| channel.sample(&mut self.0)).collect()),
            Kind::Error { metric, length, discrete } => {
                let radius = match length {
                    Length::Radius(radius) => radius,
                    Length::Delta(delta) => metric.radius(delta, count)?,
                };
                let sampler = if discrete { random_integer_error } else { random_error };
                Ok(sampler(metric, q, count, radius, &mut self.0)?)
            }
        }
    }
}

/// `value` + `error` mod q. An erasure stays one.
///
/// # Errors
/// If the sum is infinite or NaN.
pub fn add<F: Field>(
    field: &F,
    value: Received<F::Element>,
    error: f64,
) -> Result<Received<F::Element>, Error> {
    let shift = Received::from_real(field, value.offset() + error)?;
    Ok(match value.symbol().zip(shift.symbol()) {
        Some((symbol, steps)) => Received::new(field.add(symbol, steps), shift.offset()),
        None => Received::erased(),
    })
}

#[cfg(test)]
mod tests {
    use lpdec_field::Prime;

    use super::*;

    #[test]
    fn frames_keep_their_bits() {
        let (field, channel) = (Prime::new(65537).unwrap(), Channel::new(2.0, 9.0).unwrap());
        let frame = |index| {
            let mut stream = Stream::new(u64::MAX - index / 7, index);
            let message = stream.elements(&field, 20);
            stream.transmit(&field, &message, channel).unwrap()
        };
        let bits = |value: Received<u64>| value.symbol().unwrap() ^ value.offset().to_bits();
        let mix =
            |digest: u64, bits: u64| (digest.rotate_left(5) ^ bits).wrapping_mul(0x100_0000_01b3);
        assert_eq!((0..500).flat_map(frame).map(bits).fold(0, mix), 7_999_536_897_436_392_984);
    }

    #[test]
    fn sums_wrap_and_erasures_stay() {
        let field = Prime::new(17).unwrap();
        assert_eq!(add(&field, Received::new(16, 0.25), 1.5), Ok(Received::new(1, -0.25)));
        assert_eq!(add(&field, Received::erased(), 1.5), Ok(Received::erased()));
        assert!(add(&field, Received::exact(1), f64::NAN).is_err());
        assert!(
            Noise::radius(Metric::LEE, -1.0).is_err()
                && Noise::delta(Metric::LEE, f64::NAN).is_err()
        );
    }
}
