//! A basis that is proven to generate its lattice, and the way from a target to the points near it.

use lpdec_field::kernel::vectorised;

use crate::enumeration::{Enumeration, Part, Visitor, Walk};
use crate::floats::{Quad, norm, subtract};
use crate::geometry::{Ball, Geometry};
use crate::integers::Integers;
use crate::rows::Rows;

/// Exact rows, with their floats and a bound on what those hide.
#[derive(Clone, Debug)]
pub struct Basis {
    rows: Rows,
    geometry: Geometry,
    /// The least float that stands for the integer 1 at any coordinate.
    least_unit: f64,
}

/// A target, less a lattice point near it.
#[derive(Debug)]
pub struct Residue {
    /// The leading coordinates of that point.
    point: Integers,
    /// The rest, in units of the Gram–Schmidt vectors, and its length.
    centres: Vec<Quad>,
    distance: f64,
}

impl Basis {
    /// For `rows` that are known to lie in a lattice whose determinant has the logarithm
    /// `ln_determinant` before any scaling, unless they do not generate it or are too skew for floats.
    pub fn new(rows: Rows, ln_determinant: f64) -> Option<Self> {
        let ln_scale: f64 = rows.scales().iter().map(|&scale| libm::log(scale)).sum();
        let geometry =
            Geometry::new(rows.simd, &rows.floats(), rows.unit, ln_determinant + ln_scale)?;
        let least_unit = rows.unit * rows.scales().iter().copied().fold(1.0, f64::min);
        Some(Self { rows, geometry, least_unit })
    }

    /// The rows.
    pub fn rows(&self) -> &Rows {
        &self.rows
    }

    /// The logarithms of the Gram–Schmidt lengths.
    pub fn ln_lengths(&self) -> Vec<f64> {
        let lengths = self.geometry.tree.lengths.iter();
        lengths.map(|length| libm::log(length / self.geometry.unit)).collect()
    }

    /// Adds `sign` times a combination of the rows to `sum`, unless that could overflow.
    fn add(&self, sum: &mut Integers, sign: f64, coefficients: &[f64]) -> Option<()> {
        let terms = coefficients.iter().zip(&self.geometry.norms).map(|(x, norm)| x.abs() * norm);
        let start = (0..sum.len()).map(|i| sum.float(i).abs()).fold(0.0, f64::max);
        (start + terms.sum::<f64>() / self.least_unit < sum.capacity()).then_some(())?;
        let terms = coefficients.iter().zip(self.rows.exact());
        terms.for_each(|(x, row)| sum.add_multiple(sign * x, row));
        Some(())
    }

    /// The target `whole` + `offsets`, near the origin, unless an integer could overflow on the way.
    /// The integers are as wide as those of the rows. Points will have their first `kept` coordinates.
    ///
    /// This is Babai's rounding to the nearest planes, again and again: each round gains as many bits
    /// as a float has to spare.
    pub fn residue(&self, whole: Integers, offsets: &[f64], kept: usize) -> Option<Residue> {
        let (geometry, mut point) = (&self.geometry, whole.prefix(kept));
        let (mut rest, mut before) = (whole, f64::INFINITY);
        loop {
            let mut target = rest.floats(geometry.unit);
            for (entry, offset) in target.as_flattened_mut().iter_mut().zip(offsets) {
                *entry += offset * geometry.unit;
            }
            let target = self.rows.scale(target);
            let distance = norm(&target);
            let (centres, coefficients) = vectorised(
                self.rows.simd,
                #[inline(always)]
                || {
                    let centres = geometry.centres(&target);
                    let (mut open, mut coefficients) = (centres.clone(), vec![0.0; offsets.len()]);
                    for (i, coefficient) in coefficients.iter_mut().enumerate().rev() {
                        *coefficient = open.as_flattened()[i].round_ties_even();
                        subtract(&mut open, *coefficient, &geometry.tree.ratios[i]);
                    }
                    (centres, coefficients)
                },
            );
            if distance >= before / 2.0 || coefficients.iter().all(|&x| x == 0.0) {
                point.add_multiple(-1.0, &rest);
                return Some(Residue { point, centres, distance });
            }
            self.add(&mut rest, -1.0, &coefficients)?;
            before = distance;
        }
    }

    /// The lattice point with these `coefficients`, counted from that of `residue`, unless an integer
    /// could overflow.
    pub fn point(&self, residue: &Residue, coefficients: &[f64]) -> Option<Integers> {
        let mut point = residue.point.clone();
        self.add(&mut point, 1.0, coefficients)?;
        Some(point)
    }

    /// Shows `visitor` one `part` of some points that include all within `ball` of the target.
    /// Returns whether it came to their end.
    #[must_use]
    pub fn search(
        &self,
        residue: &Residue,
        ball: Ball,
        part: Part,
        visitor: &mut dyn Visitor,
    ) -> bool {
        let (bound, holder) = self.geometry.widened(ball, residue.distance);
        let (tree, centres) = (&self.geometry.tree, &residue.centres);
        let bounds = &vec![bound; tree.lengths.len()];
        let walk = Walk { tree, centres, bounds, holder: holder.as_ref(), part, is_halved: false };
        Enumeration::new(self.rows.simd).run(&walk, visitor)
    }
}
