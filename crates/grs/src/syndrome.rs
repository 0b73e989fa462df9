//! Decoding in the Hamming metric from syndromes, with erasures.

use std::borrow::Cow;

use lpdec_field::Field;
use lpdec_field::kernel::Timing;

use crate::key_equation::{Effort, Found};
use crate::{Code, Error};

/// The codeword that [`SyndromeDecoder`] or
/// [`RothSiegel`](crate::RothSiegel) found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction<E> {
    pub(crate) message: Vec<E>,
    pub(crate) codeword: Vec<E>,
    pub(crate) distance: usize,
}

impl<E> Correction<E> {
    /// Its message: k coefficients, or its first k symbols if the code is systematic.
    pub fn message(&self) -> &[E] {
        &self.message
    }

    /// Its n symbols.
    pub fn codeword(&self) -> &[E] {
        &self.codeword
    }

    /// Its distance from the received word, in the decoder's metric. Erasures do not count.
    pub fn distance(&self) -> usize {
        self.distance
    }
}

/// A decoder for e errors and f erasures with 2e + f ≤ n − k, in quasi-linear time.
///
/// It takes any code. Its tables are built when first needed, and are shared with the code and with
/// every clone.
///
/// ```
/// use lpdec_field::Prime;
/// use lpdec_grs::{Code, SyndromeDecoder};
///
/// let code = Code::new(Prime::new(17)?, 8, 3)?;
/// let mut word = code.encode(&[5, 2, 1])?;
/// (word[0], word[4], word[6]) = (1, 1, 1);
///
/// // Three errors are too many, unless one is known to be an erasure.
/// let decoder = SyndromeDecoder::new(&code);
/// assert_eq!(decoder.decode(&word, &[])?, None);
/// let correction = decoder.decode(&word, &[4])?.expect("within the radius");
/// assert_eq!((correction.message(), correction.distance()), (&[5, 2, 1][..], 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SyndromeDecoder<F: Field> {
    code: Code<F>,
    timing: Timing,
}

impl<F: Field> SyndromeDecoder<F> {
    /// The decoder for `code`.
    pub fn new(code: &Code<F>) -> Self {
        Self { code: code.clone(), timing: Timing::of(code.field()) }
    }

    /// The most errors that are corrected beside so many `erasures`: ⌊(n − k − erasures)/2⌋, or
    /// `None` if fewer than k symbols are left.
    pub fn radius(&self, erasures: usize) -> Option<usize> {
        self.checks(erasures).map(|checks| checks / 2)
    }

    /// The one codeword within [`SyndromeDecoder::radius`] of `word`, or `None` if there is none.
    ///
    /// `erasures` is a set of indices from 0, in any order. The word may hold anything there.
    ///
    /// # Errors
    /// If the word does not have n symbols, or an erasure is not below n.
    pub fn decode(
        &self,
        word: &[F::Element],
        erasures: &[usize],
    ) -> Result<Option<Correction<F::Element>>, Error> {
        let erasures = self.checked(word, erasures)?;
        let found = self.nearest(word, &erasures, !self.code.is_systematic());
        Ok(found.map(|Found { codeword, positions, polynomial }| Correction {
            message: polynomial.unwrap_or_else(|| self.code.message_unchecked(&codeword)),
            codeword,
            distance: positions.iter().filter(|at| erasures.binary_search(at).is_err()).count(),
        }))
    }

    /// As [`SyndromeDecoder::decode`], without the message. Not part of the stable interface.
    ///
    /// # Errors
    /// As for [`SyndromeDecoder::decode`].
    #[doc(hidden)]
    pub fn codeword(
        &self,
        word: &[F::Element],
        erasures: &[usize],
    ) -> Result<Option<Vec<F::Element>>, Error> {
        let erasures = self.checked(word, erasures)?;
        Ok(self.nearest(word, &erasures, false).map(|found| found.codeword))
    }

    /// Roughly the seconds of [`SyndromeDecoder::codeword`] on a 3 GHz AVX2 core, from the shape and
    /// the width of the field alone. Not part of the stable interface.
    #[doc(hidden)]
    pub fn seconds(&self, erasures: usize) -> f64 {
        self.effort(erasures).map_or(0.0, |effort| effort.decoding_seconds())
    }

    /// An upper estimate of the work of [`SyndromeDecoder::list`], in steps of about 10 ns. It is
    /// infinite where that refuses. Not part of the stable interface.
    #[doc(hidden)]
    pub fn list_steps(&self, erasures: usize, radius: usize) -> f64 {
        let effort = self.effort(erasures).filter(|effort| radius <= effort.largest_radius());
        effort.map_or(f64::INFINITY, |effort| effort.list_steps(radius))
    }

    /// Visits each codeword within `radius` Hamming errors of `word` once, the nearest first, in an
    /// order that the input fixes. Not part of the stable interface.
    ///
    /// `progress` is told the share of the search that is done. Either callback stops the search by
    /// returning false, and then so does this.
    ///
    /// # Errors
    /// As for [`SyndromeDecoder::decode`], and where [`SyndromeDecoder::list_steps`] is infinite.
    #[doc(hidden)]
    pub fn list(
        &self,
        word: &[F::Element],
        erasures: &[usize],
        radius: usize,
        visit: &mut dyn FnMut(Vec<F::Element>) -> bool,
        progress: &dyn Fn(f64) -> bool,
    ) -> Result<bool, Error> {
        let (code, erasures) = (&self.code, self.checked(word, erasures)?);
        let effort = self.effort(erasures.len()).ok_or(Error::TooManyErasures {
            erasures: erasures.len(),
            redundancy: code.length() - code.dimension(),
        })?;
        if radius > effort.largest_radius() {
            return Err(Error::ListRadius { radius, largest: effort.largest_radius() });
        }
        Ok(code.codec().list(code.field(), word, &erasures, radius, visit, progress))
    }

    /// n − k less the erasures.
    fn checks(&self, erasures: usize) -> Option<usize> {
        (self.code.length() - self.code.dimension()).checked_sub(erasures)
    }

    fn effort(&self, erasures: usize) -> Option<Effort> {
        let checks = self.checks(erasures)?;
        let field = (self.timing, self.code.field().modulus_u64());
        Some(Effort::new(field, self.code.length(), checks, erasures))
    }

    /// The erasures in increasing order, once the input is checked.
    fn checked<'a>(
        &self,
        word: &[F::Element],
        erasures: &'a [usize],
    ) -> Result<Cow<'a, [usize]>, Error> {
        self.code.check_length(word)?;
        increasing(erasures, word.len())
    }

    fn nearest(
        &self,
        word: &[F::Element],
        erasures: &[usize],
        with_polynomial: bool,
    ) -> Option<Found<F::Element>> {
        self.checks(erasures.len())?;
        self.code.codec().hamming(self.code.field(), word, erasures, with_polynomial)
    }
}

/// `erasures` in increasing order and without repeats, if each is below `length`.
fn increasing(erasures: &[usize], length: usize) -> Result<Cow<'_, [usize]>, Error> {
    let mut erasures = Cow::Borrowed(erasures);
    if !erasures.is_sorted_by(|a, b| a < b) {
        erasures.to_mut().sort_unstable();
        erasures.to_mut().dedup();
    }
    match erasures.last() {
        Some(&index) if index >= length => Err(Error::Erasure { index, length }),
        _ => Ok(erasures),
    }
}
