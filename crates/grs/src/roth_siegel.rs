//! The Lee-metric decoder of Roth and Siegel (IEEE Transactions on Information Theory, 1994).

use lpdec_field::Field;

use crate::{Code, Correction, Error};

/// A decoder that corrects every integer error of Lee weight up to n − k − 1, in quasi-linear time.
///
/// The code needs nonzero points, and twists proportional to those of
/// [`Code::with_roth_siegel_twists`]. For n = q − 1, twists equal to the points are such.
#[derive(Clone, Debug)]
pub struct RothSiegel<F: Field> {
    code: Code<F>,
}

impl<F: Field> RothSiegel<F> {
    /// The decoder for `code`.
    ///
    /// # Errors
    /// If a point is 0, or if the twists are not of the needed form.
    pub fn new(code: &Code<F>) -> Result<Self, Error> {
        if let Some(index) = code.zero_point() {
            return Err(Error::RothSiegelPoint { index });
        }
        if !code.has_roth_siegel_twists() {
            return Err(Error::RothSiegelTwists);
        }
        Ok(Self { code: code.clone() })
    }

    /// The largest Lee weight that is corrected: n − k − 1, or 0 if k = n.
    pub fn radius(&self) -> usize {
        (self.code.length() - self.code.dimension()).saturating_sub(1)
    }

    /// The one codeword within [`RothSiegel::radius`] of `word`, or `None` if there is none.
    ///
    /// # Errors
    /// If the word does not have n symbols.
    pub fn decode(&self, word: &[F::Element]) -> Result<Option<Correction<F::Element>>, Error> {
        self.code.check_length(word)?;
        Ok(self.nearest(word).map(|(codeword, distance)| Correction {
            message: self.code.message_unchecked(&codeword),
            codeword,
            distance,
        }))
    }

    /// As [`RothSiegel::decode`], without the message. Not part of the stable interface.
    ///
    /// # Errors
    /// If the word does not have n symbols.
    #[doc(hidden)]
    pub fn codeword(&self, word: &[F::Element]) -> Result<Option<Vec<F::Element>>, Error> {
        self.code.check_length(word)?;
        Ok(self.nearest(word).map(|(codeword, _)| codeword))
    }

    /// The codeword within the radius, and its distance.
    fn nearest(&self, word: &[F::Element]) -> Option<(Vec<F::Element>, usize)> {
        let (code, field, radius) = (&self.code, self.code.field(), self.radius());
        if code.dimension() == code.length() {
            return Some((word.iter().map(|&y| field.reduce(y)).collect(), 0));
        }
        // A codeword adds up to 0. As the radius is below q, that leaves the error at most two sums.
        let sum = word.iter().fold(field.zero(), |sum, &y| field.add(sum, y));
        let small = |x| field.to_u64(x).filter(|&x| x <= radius as u64).map(|x| x as isize);
        let negative = small(field.neg(sum)).filter(|&lack| lack > 0).map(|lack| -lack);
        let mut excesses = [small(sum), negative];
        if negative.map(isize::abs) < excesses[0] {
            excesses.reverse();
        }
        excesses.into_iter().flatten().find_map(|excess| {
            let found = code.codec().lee(field, word, excess)?;
            let size = |&at: &usize| field.lift(field.sub(word[at], found.codeword[at])).abs();
            let distance: f64 = found.positions.iter().map(size).sum();
            (distance <= radius as f64).then_some((found.codeword, distance as usize))
        })
    }
}
