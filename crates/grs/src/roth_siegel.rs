//! The Lee-metric decoder of Roth and Siegel (IEEE Transactions on Information Theory, 1994).
//!
//! With r = n − k and the right twists, a word is in the code exactly when its power sums
//! S_l = Σ y_i·α_i^l vanish for l < r. Those of a received word are therefore the error's, and fix
//! ∏(1 − α_i·x)^(e_i) = Λ⁺/Λ⁻ mod x^r, where Λ⁺ holds the positive errors and Λ⁻ the negative ones.
//! If the Lee weight deg Λ⁺ + deg Λ⁻ is below r, this is a Padé approximant, and
//! deg Λ⁺ − deg Λ⁻ ≡ S_0 mod q says which.

use lpdec_field::{Field, PointSet, poly};

use crate::series::{from_power_sums, inverses, pade, vanishing};
use crate::{Code, Error};

/// A decoder that corrects every integer error of Lee weight up to n − k − 1, in quasi-linear time.
///
/// The code needs nonzero points, and twists proportional to those of
/// [`Code::with_roth_siegel_twists`]. For n = q − 1, twists equal to the points are such.
#[derive(Clone, Debug)]
pub struct RothSiegel<F: Field> {
    code: Code<F>,
    /// ∏(x − α_i), times the ratio of 1/∏_{j≠i}(α_i − α_j) to the twists.
    divisor: Vec<F::Element>,
    /// 1/l for 1 ≤ l < r.
    reciprocals: Vec<F::Element>,
}

/// The codeword that [`RothSiegel`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction<E> {
    message: Vec<E>,
    codeword: Vec<E>,
    distance: usize,
}

impl<E> Correction<E> {
    /// Its k message coefficients.
    pub fn message(&self) -> &[E] {
        &self.message
    }

    /// Its n symbols.
    pub fn codeword(&self) -> &[E] {
        &self.codeword
    }

    /// Its Lee distance from the received word.
    pub fn distance(&self) -> usize {
        self.distance
    }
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
        let field = code.field();
        // Those twists sum to 0, which turns most codes away before the weights are worked out.
        let sum = code.twists().iter().fold(field.zero(), |sum, &twist| field.add(sum, twist));
        if code.length() > 1 && sum != field.zero() {
            return Err(Error::RothSiegelTwists);
        }
        let ratio =
            code.ratio_to_twists(&code.point_set().weights()).ok_or(Error::RothSiegelTwists)?;
        let divisor = poly::mul(field, &vanishing(field, code.points()), &[ratio]);
        let redundancy = (code.length() - code.dimension()) as u64;
        let integers: Vec<F::Element> = (1..redundancy).map(|l| field.element(l)).collect();
        Ok(Self { code: code.clone(), divisor, reciprocals: inverses(field, &integers) })
    }

    /// The largest Lee weight that is corrected: n − k − 1, or 0 if k = n.
    pub fn radius(&self) -> usize {
        self.reciprocals.len()
    }

    /// The one codeword within [`RothSiegel::radius`] of `word`, or `None` if there is none.
    ///
    /// # Errors
    /// If the word does not have n symbols.
    pub fn decode(&self, word: &[F::Element]) -> Result<Option<Correction<F::Element>>, Error> {
        let (code, field) = (&self.code, self.code.field());
        let values: Vec<F::Element> = code.untwist(word)?;
        let redundancy: usize = code.length() - code.dimension();
        if redundancy == 0 {
            return self.correct(word, &values, &[field.one()]);
        }
        let sums: Vec<F::Element> = self.power_sums(&values)?;
        let series: Vec<F::Element> = from_power_sums(field, &sums, &self.reciprocals);

        // As r < q, at most two integers of size below r are S_0 mod q.
        let radius: usize = self.radius();
        let small =
            |x: F::Element| field.to_u64(x).filter(|&x| x <= radius as u64).map(|x| x as usize);
        let positive = small(sums[0]).map(|excess| (radius + excess) / 2);
        let negative = small(field.neg(sums[0])).filter(|&x| x > 0).map(|lack| (radius - lack) / 2);
        for degree in positive.into_iter().chain(negative) {
            let [plus, minus] = pade(field, &series, redundancy, degree)?;
            let mut locator: Vec<F::Element> = poly::mul(field, &plus, &minus);
            locator.reverse();
            if let Some(correction) = self.correct(word, &values, &locator)? {
                return Ok(Some(correction));
            }
        }
        Ok(None)
    }

    /// S_0..S_{r−1}, from the untwisted word.
    ///
    /// If u interpolates it, then u/divisor = Σ y_i/(x − α_i) = Σ S_l·x^(−l−1).
    fn power_sums(&self, values: &[F::Element]) -> Result<Vec<F::Element>, Error> {
        let field = self.code.field();
        let redundancy: usize = self.code.length() - self.code.dimension();
        let mut shifted: Vec<F::Element> = vec![field.zero(); redundancy];
        shifted.extend(self.code.point_set().interpolate(values)?);
        let (mut sums, _) = poly::div_rem(field, &shifted, &self.divisor)?;
        sums.resize(redundancy, field.zero());
        sums.reverse();
        Ok(sums)
    }

    /// The codeword that agrees with `word` off the roots of `locator`, if it is within the radius.
    fn correct(
        &self,
        word: &[F::Element],
        values: &[F::Element],
        locator: &[F::Element],
    ) -> Result<Option<Correction<F::Element>>, Error> {
        let (code, field) = (&self.code, self.code.field());
        let located: Vec<F::Element> = code.point_set().evaluate(locator);
        let clean = (0..code.length()).filter(|&i| located[i] != field.zero());
        let (points, values): (Vec<F::Element>, Vec<F::Element>) =
            clean.take(code.dimension()).map(|i| (code.points()[i], values[i])).unzip();
        if points.len() < code.dimension() {
            return Ok(None);
        }
        let message: Vec<F::Element> = PointSet::new(field, &points)?.interpolate(&values)?;
        let codeword: Vec<F::Element> = code.encode(&message)?;
        let distance: f64 =
            word.iter().zip(&codeword).map(|(&y, &c)| field.lift(field.sub(y, c)).abs()).sum();
        let within: bool = distance <= self.radius() as f64;
        Ok(within.then_some(Correction { message, codeword, distance: distance as usize }))
    }
}
