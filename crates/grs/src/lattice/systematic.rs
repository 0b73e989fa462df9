//! The code's lattice in systematic form.

use lpdec_field::{BigUint, Field, PointSet};

use crate::{Code, Error};

/// Some k coordinates of a code, whose symbols determine a codeword.
#[derive(Debug)]
pub(super) struct InformationSet<F: Field> {
    points: PointSet<F>,
    inverse_twists: Vec<F::Element>,
}

impl<F: Field> InformationSet<F> {
    pub(super) fn new(code: &Code<F>, coordinates: &[usize]) -> Result<Self, Error> {
        let pick = |all: &[F::Element]| coordinates.iter().map(|&i| all[i]).collect::<Vec<_>>();
        let points = PointSet::new(code.field(), &pick(code.points()))?;
        Ok(Self { points, inverse_twists: pick(code.inverse_twists()) })
    }

    /// The codeword with the `symbol` of each of the k places, in `code` or in one that is cut from it.
    pub(super) fn codeword(
        &self,
        code: &Code<F>,
        symbol: impl Fn(usize) -> F::Element,
    ) -> Result<Vec<F::Element>, Error> {
        let untwisted = |(place, &inverse)| code.field().mul(symbol(place), inverse);
        let values: Vec<F::Element> =
            self.inverse_twists.iter().enumerate().map(untwisted).collect();
        code.evaluate(&self.points.interpolate(&values)?)
    }

    /// The codeword that is 1 at `place` and 0 at the other places.
    pub(super) fn unit(&self, code: &Code<F>, place: usize) -> Result<Vec<F::Element>, Error> {
        self.codeword(code, |other| code.field().element((other == place).into()))
    }
}

impl<F: Field> Code<F> {
    /// The n rows of a basis of the code's Construction-A lattice: the integer vectors that are
    /// codewords mod q. The first k are a systematic generator matrix, with entries in `0..q`, and
    /// the others are q times the remaining unit vectors. Rows are made as they are taken.
    ///
    /// ```
    /// use lpdec_field::{BigUint, Prime};
    /// use lpdec_grs::Code;
    ///
    /// let code = Code::new(Prime::new(17)?, 3, 2)?;
    /// let expected = [[1_u8, 0, 16], [0, 1, 2], [0, 0, 17]].map(|row| row.map(BigUint::from));
    /// assert!(code.lattice_basis().eq(expected));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lattice_basis(&self) -> impl ExactSizeIterator<Item = Vec<BigUint>> + '_ {
        let (field, n, k) = (self.field(), self.length(), self.dimension());
        let first = InformationSet::new(self, &Vec::from_iter(0..k)).expect("points are distinct");
        (0..n).map(move |row| {
            if row >= k {
                return (0..n)
                    .map(|i| if i == row { field.modulus() } else { BigUint::ZERO })
                    .collect();
            }
            let codeword = first.unit(self, row).expect("k symbols give a codeword");
            codeword.into_iter().map(|symbol| field.to_big(symbol)).collect()
        })
    }
}
