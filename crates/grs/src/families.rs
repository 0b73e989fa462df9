//! Codes on the powers of an element: cosets, their bit-reversed order, and cyclic codes.

use std::iter::successors;

use lpdec_field::Field;

use crate::code::check_shape;
use crate::{Code, Error};

impl<F: Field> Code<F> {
    /// The code at the points 1, ω, …, ω^(n−1), where ω is [`Field::root_of_unity`] of order n.
    ///
    /// # Errors
    /// As for [`Code::new`], and unless n divides q − 1.
    pub fn on_roots_of_unity(field: F, length: usize, dimension: usize) -> Result<Self, Error> {
        let one = field.one();
        Self::on_coset(field, length, dimension, None, one)
    }

    /// The code at the points `shift`·`root`^i, for i from 0 to n − 1.
    ///
    /// The default root is [`Field::root_of_unity`] of order n. A given one may have a higher order.
    ///
    /// # Errors
    /// As for [`Code::new`]. Also if the shift or the root is 0, if the root's order is below n, or
    /// if none is given and n does not divide q − 1.
    pub fn on_coset(
        field: F,
        length: usize,
        dimension: usize,
        root: Option<F::Element>,
        shift: F::Element,
    ) -> Result<Self, Error> {
        check_shape(&field, length, dimension)?;
        let root = root.or_else(|| field.root_of_unity(length as u64));
        let mut points =
            powers(&field, "root", root.ok_or(Error::NoRootOfUnity { length })?, length)?;
        if field.reduce(shift) == field.zero() {
            return Err(Error::ZeroElement { role: "shift of the coset" });
        }
        if shift != field.one() {
            points.iter_mut().for_each(|point| *point = field.mul(*point, shift));
        }
        Self::on_points(field, &points, dimension)
    }

    /// The systematic code of PDF417, DotCode and Python's galois.
    ///
    /// A codeword is a polynomial, highest degree first, with the n − k roots A^C, A^(C+1), …, for
    /// the `generator` A and the `first_root` C. A length below the order of A shortens the code.
    /// Its points are x_i = A^(n−1−i), and its twists 1/(x_i^C·∏_{j≠i}(x_i − x_j)).
    ///
    /// ```
    /// use lpdec_field::Prime;
    /// use lpdec_grs::Code;
    ///
    /// let code = Code::from_generator(Prime::new(929)?, 9, 5, 3, 1)?;
    /// assert_eq!(code.encode(&[5, 17, 400, 3, 902])?[..7], [5, 17, 400, 3, 902, 278, 813]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Code::new`], and if the generator is 0 or its order is below n.
    pub fn from_generator(
        field: F,
        length: usize,
        dimension: usize,
        generator: F::Element,
        first_root: i64,
    ) -> Result<Self, Error> {
        check_shape(&field, length, dimension)?;
        let mut points = powers(&field, "generator", generator, length)?;
        points.reverse();
        let base = if first_root > 0 { field.inv(generator) } else { Some(generator) };
        let ratio = field.pow(base.expect("the generator is not 0"), first_root.unsigned_abs());
        let code = Self::on_points(field, &points, dimension)?;
        let (field, mut twists) = (code.field(), code.point_set().weights());
        let mut scale = field.one();
        for twist in twists.iter_mut().rev() {
            (*twist, scale) = (field.mul(*twist, scale), field.mul(scale, ratio));
        }
        Ok(code.with_twists(&twists)?.with_systematic_messages())
    }

    /// The code whose coordinate i is this one's coordinate with the bits of i reversed.
    ///
    /// # Errors
    /// Unless n is a power of two.
    pub fn bit_reversed(self) -> Result<Self, Error> {
        let length = self.length();
        if !length.is_power_of_two() {
            return Err(Error::BitReversal { length });
        }
        let source = |i: usize| i.reverse_bits().unbounded_shr(usize::BITS - length.ilog2());
        let [points, twists] = [self.points(), self.twists()]
            .map(|values| (0..length).map(|i| values[source(i)]).collect::<Vec<_>>());
        let mut code = Self::on_points(self.field().clone(), &points, self.dimension())?;
        if twists != code.twists() {
            code = code.with_twists(&twists)?;
        }
        Ok(if self.is_systematic() { code.with_systematic_messages() } else { code })
    }
}

/// The first `length` powers of `base`, which have to be distinct. Errors call it by its `role`.
fn powers<F: Field>(
    field: &F,
    role: &'static str,
    base: F::Element,
    length: usize,
) -> Result<Vec<F::Element>, Error> {
    if field.reduce(base) == field.zero() {
        return Err(Error::ZeroElement { role });
    }
    let next = |&power: &F::Element| Some(field.mul(power, base)).filter(|&x| x != field.one());
    let powers: Vec<_> = successors(Some(field.one()), next).take(length).collect();
    if powers.len() < length {
        let value = field.to_big(base).to_string();
        return Err(Error::Order { role, value, order: powers.len(), length });
    }
    Ok(powers)
}
