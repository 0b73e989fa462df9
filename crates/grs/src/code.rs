//! The code, its encoder, and the way back from a codeword.
//!
//! A code has distinct points α_1..α_n and nonzero twists t_1..t_n. A message is the k coefficients
//! of a polynomial m, constant term first, and symbol i of its codeword is t_i·m(α_i).

use std::iter::successors;
use std::sync::Arc;

use lpdec_field::{Field, PointSet};

use crate::Error;
use crate::series::inverses;

/// The largest length n of a code: 2^20. It is checked before anything is allocated.
pub const MAX_LENGTH: usize = 1 << 20;

/// A generalized Reed-Solomon code of length n and dimension k over the field `F`.
///
/// Each constructor gives twists of 1, a plain Reed-Solomon code; the `with_` methods replace them.
/// Clones share their tables.
#[derive(Clone, Debug)]
pub struct Code<F: Field> {
    field: F,
    dimension: usize,
    points: Arc<PointSet<F>>,
    twists: Arc<[F::Element]>,
    inverse_twists: Arc<[F::Element]>,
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
        Ok(Self { field, dimension, points, twists: ones.clone(), inverse_twists: ones })
    }

    /// The code at the points 1, ω, …, ω^(n−1), where ω is [`Field::root_of_unity`] of order n.
    ///
    /// # Errors
    /// As for [`Code::new`], and unless n divides q − 1.
    pub fn on_roots_of_unity(field: F, length: usize, dimension: usize) -> Result<Self, Error> {
        check_shape(&field, length, dimension)?;
        let root = field.root_of_unity(length as u64).ok_or(Error::NoRootOfUnity { length })?;
        let one = field.one();
        Self::on_progression(field, one, root, length, dimension)
    }

    /// The code at the points first·ratio^i.
    pub(crate) fn on_progression(
        field: F,
        first: F::Element,
        ratio: F::Element,
        length: usize,
        dimension: usize,
    ) -> Result<Self, Error> {
        check_shape(&field, length, dimension)?;
        let points: Vec<F::Element> =
            successors(Some(first), |&x| Some(field.mul(x, ratio))).take(length).collect();
        Self::on_points(field, &points, dimension)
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

    /// The code with twists equal to the points, for which the paper bounds the minimum distance.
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
        let inverse_twists = inverses(&self.field, &twists).into();
        Self { twists: twists.into(), inverse_twists, ..self }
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
        self.ratio_to_twists(self.points()).is_none()
            && self.message(&vec![self.field.one(); self.length()]).is_ok()
    }

    /// The codeword of `message`. Missing top coefficients count as zeros.
    ///
    /// # Errors
    /// If the message has more than k coefficients.
    pub fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        if message.len() > self.dimension {
            return Err(Error::MessageLength { dimension: self.dimension, found: message.len() });
        }
        let mut word: Vec<F::Element> = self.points.evaluate(message);
        let one = self.field.one();
        for (symbol, &twist) in word.iter_mut().zip(self.twists()).filter(|(_, t)| **t != one) {
            *symbol = self.field.mul(*symbol, twist);
        }
        Ok(word)
    }

    /// The k coefficients of the message that encodes to `codeword`.
    ///
    /// # Errors
    /// If the word has the wrong length, or is not in the code.
    pub fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        let mut message: Vec<F::Element> = self.points.interpolate(&self.untwist(codeword)?)?;
        if message.iter().skip(self.dimension).any(|&c| c != self.field.zero()) {
            return Err(Error::NotCodeword);
        }
        message.resize(self.dimension, self.field.zero());
        Ok(message)
    }

    /// The values y_i/t_i.
    pub(crate) fn untwist(&self, word: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        if word.len() != self.length() {
            return Err(Error::WordLength { expected: self.length(), found: word.len() });
        }
        Ok(word.iter().zip(self.inverse_twists()).map(|(&y, &t)| self.field.mul(y, t)).collect())
    }

    /// The index of the point 0, if it is one.
    pub(crate) fn zero_point(&self) -> Option<usize> {
        self.points().iter().position(|&x| x == self.field.zero())
    }

    /// The c with `values[i]` = c·t_i for every i, if there is one.
    pub(crate) fn ratio_to_twists(&self, values: &[F::Element]) -> Option<F::Element> {
        let mut ratios =
            values.iter().zip(self.inverse_twists()).map(|(&v, &t)| self.field.mul(v, t));
        let first = ratios.next()?;
        ratios.all(|ratio| ratio == first).then_some(first)
    }
}

fn check_shape<F: Field>(field: &F, length: usize, dimension: usize) -> Result<(), Error> {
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
