//! The lattice of one block: its exact basis, a word's place in it, and the codewords of its points.
//!
//! Floats cannot reduce a basis whose entries are as large as q beside others of 1. So the basis
//! starts as that of Z^k and gains one coordinate at a time, at first scaled down, and then a few
//! bits larger in each run of LLL. Every run thus sees a basis that is nearly reduced.

use lpdec_field::kernel::vectorised;
use lpdec_field::{BigUint, Field, Lazy, Simd, matrix};
use num_bigint::{BigInt, Sign};

use super::basis::InformationSet;
use super::bkz::{DELTA, tour};
use super::certificate::Geometry;
use super::floats::{Quad, norm, subtract};
use super::integers::{Integers, power_of_two};
use super::lll::Reduction;
use super::model::{FED_BITS, STRENGTHS, words};
use crate::{Code, Error};

/// The LLL parameter while the basis grows, where a rough reduction will do.
const GROWING_DELTA: f64 = 0.85;

/// The rows for which a strength states its tours. More rows take longer to settle.
const TOURED_ROWS: usize = 85;

/// A reduced basis that is proven to generate its block's lattice.
#[derive(Debug)]
pub(super) struct Basis {
    rows: Vec<Integers>,
    pub(super) geometry: Geometry,
}

/// A word on a block, less the lattice point that the nearest planes give.
#[derive(Debug)]
pub(super) struct Residue {
    /// That lattice point, on the first k coordinates.
    point: Integers,
    /// The rest, in units of the Gram–Schmidt vectors, and its length.
    pub(super) centres: Vec<Quad>,
    pub(super) distance: f64,
}

/// The progress callback asked to stop.
pub(super) struct Cancelled;

/// At least k coordinates of a code, with a basis for each strength of reduction once it is needed.
#[derive(Debug)]
pub(super) struct Block<F: Field> {
    pub(super) coordinates: Vec<usize>,
    first: InformationSet<F>,
    /// Row i is the codeword on the block that has the unit vector i on `first`.
    generator: Vec<F::Element>,
    /// `None` where floats could not reduce the basis.
    bases: [Lazy<Option<Basis>>; STRENGTHS.len()],
}

/// A field, with what its integers need.
#[derive(Debug)]
pub(super) struct Lifting<F> {
    field: F,
    q: BigUint,
    width: usize,
    /// One symbol, as a float: small enough for the square of q to stay in range.
    unit: f64,
}

impl<F: Field> Lifting<F> {
    pub(super) fn new(field: &F) -> Self {
        let q = field.modulus();
        let (width, unit) = (words(q.bits() as f64), power_of_two(-(q.bits() as i32) / 2));
        Self { field: field.clone(), q, width, unit }
    }

    /// Appends the representative of `element` that is nearest to 0.
    fn push(&self, to: &mut Integers, element: F::Element) {
        let negated = self.field.neg(element);
        let is_negative = self.field.compare(negated, element).is_lt();
        let (sign, size) = if is_negative { (Sign::Minus, negated) } else { (Sign::Plus, element) };
        match self.field.to_u64(size).and_then(|size| i64::try_from(size).ok()) {
            Some(size) => to.push_small(if is_negative { -size } else { size }),
            None => to.push(&BigInt::from_biguint(sign, self.field.to_big(size))),
        }
    }

    fn element(&self, from: &Integers, index: usize) -> F::Element {
        from.small(index).map(|small| self.field.element_signed(small)).unwrap_or_else(|| {
            let (sign, size) = from.big(index).into_parts();
            let size = self.field.element_big(&size);
            if sign == Sign::Minus { self.field.neg(size) } else { size }
        })
    }

    /// The first `columns` columns of `rows`, mod q.
    fn elements(&self, rows: &[Integers], columns: usize) -> Vec<F::Element> {
        rows.iter().flat_map(|row| (0..columns).map(|j| self.element(row, j))).collect()
    }
}

impl<F: Field> Block<F> {
    pub(super) fn new(code: &Code<F>, coordinates: &[usize]) -> Result<Self, Error> {
        let k = code.dimension();
        let pick = |all: &[F::Element]| coordinates.iter().map(|&i| all[i]).collect::<Vec<_>>();
        let own = Code::on_points(code.field().clone(), &pick(code.points()), k)?
            .with_twists(&pick(code.twists()))?;
        let first = InformationSet::new(code, &coordinates[..k])?;
        let rows: Vec<_> = (0..k).map(|place| first.unit(&own, place)).collect::<Result<_, _>>()?;
        let (coordinates, generator) = (coordinates.to_vec(), rows.concat());
        Ok(Self { coordinates, first, generator, bases: Default::default() })
    }

    fn dimension(&self) -> usize {
        self.generator.len() / self.coordinates.len()
    }

    /// Whether the basis of a `strength` has been reduced.
    pub(super) fn has(&self, strength: usize) -> bool {
        self.bases[strength].get().is_some()
    }

    /// The basis of a `strength`, which is an index into [`STRENGTHS`].
    pub(super) fn basis(
        &self,
        lifting: &Lifting<F>,
        strength: usize,
        go_on: &dyn Fn() -> bool,
    ) -> Result<Option<&Basis>, Cancelled> {
        if let Some(basis) = self.bases[strength].get() {
            return Ok(basis.as_ref());
        }
        let (simd, unit) = (lifting.field.simd(), lifting.unit);
        let rows = match strength.checked_sub(1) {
            None => self.grown(lifting, go_on)?,
            Some(weaker) => match self.basis(lifting, weaker, go_on)? {
                Some(basis) => basis.rows.clone(),
                None => return Ok(None),
            },
        };
        let rows = strengthened(simd, rows, unit, STRENGTHS[strength].tours, go_on)?;
        let checks = (rows.len() - self.dimension()) as f64;
        let ln_determinant = checks * libm::log(lifting.field.modulus_f64());
        let geometry = Geometry::new(simd, &floats(&rows, unit), unit, ln_determinant);
        let basis = geometry
            .filter(|_| self.holds(lifting, &rows))
            .map(|geometry| Basis { rows, geometry });
        Ok(self.bases[strength].get_or_init(|| basis).as_ref())
    }

    /// Whether each of `rows` is a codeword mod q.
    fn holds(&self, lifting: &Lifting<F>, rows: &[Integers]) -> bool {
        let (size, k) = (rows.len(), self.dimension());
        let messages = lifting.elements(rows, k);
        matrix::product(&lifting.field, &messages, &self.generator, [size, k, size])
            .is_ok_and(|codewords| codewords == lifting.elements(rows, size))
    }

    fn grown(
        &self,
        lifting: &Lifting<F>,
        go_on: &dyn Fn() -> bool,
    ) -> Result<Vec<Integers>, Cancelled> {
        let (size, k) = (self.coordinates.len(), self.dimension());
        let unit_row = |i: usize| {
            let mut row = Integers::zeros(0, lifting.width);
            (0..k).for_each(|j| row.push_small((i == j).into()));
            row
        };
        let mut rows: Vec<Integers> = (0..k).map(unit_row).collect();
        for new in k..size {
            let column: Vec<F::Element> =
                self.generator.iter().skip(new).step_by(size).copied().collect();
            let symbols =
                matrix::product(&lifting.field, &lifting.elements(&rows, k), &column, [new, k, 1]);
            for (row, symbol) in rows.iter_mut().zip(symbols.expect("the shapes agree")) {
                lifting.push(row, symbol);
            }
            let mut wrap = Integers::zeros(new, lifting.width);
            wrap.push(&lifting.q.clone().into());
            rows.insert(0, wrap);
            rows = fed(lifting.field.simd(), rows, lifting.unit, go_on)?;
        }
        Ok(rows)
    }

    /// The word, whose `value` at a coordinate is a symbol and an offset, near the origin. It is
    /// `None` if an integer could overflow on the way.
    pub(super) fn residue(
        &self,
        lifting: &Lifting<F>,
        basis: &Basis,
        value: &dyn Fn(usize) -> (F::Element, f64),
    ) -> Option<Residue> {
        let (mut symbols, mut offsets) = (Integers::zeros(0, lifting.width), Vec::new());
        for (symbol, offset) in self.coordinates.iter().map(|&i| value(i)) {
            lifting.push(&mut symbols, lifting.field.reduce(symbol));
            offsets.push(offset);
        }
        basis.residue(lifting.field.simd(), symbols, &offsets, self.dimension())
    }

    /// The codeword of the lattice point with these `coefficients`, counted from that of `residue`.
    pub(super) fn codeword(
        &self,
        (code, lifting): (&Code<F>, &Lifting<F>),
        basis: &Basis,
        residue: &Residue,
        coefficients: &[f64],
    ) -> Option<Vec<F::Element>> {
        let mut point = residue.point.clone();
        basis.add(&mut point, 1.0, coefficients)?;
        self.first.codeword(code, |place| lifting.element(&point, place)).ok()
    }
}

fn floats(rows: &[Integers], unit: f64) -> Vec<Vec<Quad>> {
    rows.iter().map(|row| row.floats(unit)).collect()
}

/// Reduces `rows`, which were reduced until they gained their last coordinate and their first row.
fn fed(
    simd: Simd,
    mut rows: Vec<Integers>,
    unit: f64,
    go_on: &dyn Fn() -> bool,
) -> Result<Vec<Integers>, Cancelled> {
    let last = rows.len() - 1;
    let lengths: Vec<f64> =
        rows.iter().map(|row| norm(&row.prefix(last).floats(unit)) / unit).collect();
    let longest = lengths.iter().copied().fold(1.0, f64::max);
    let excess = |(row, &length): (&Integers, &f64)| {
        row.float(last).abs() / if length > 0.0 { length } else { longest }
    };
    let mut hidden = libm::log2(rows.iter().zip(&lengths).map(excess).fold(1.0, f64::max)) as i32;
    // While the coordinate is scaled down, a long row's entry there is long on that scale.
    let width = rows[0].width();
    let wider = words(f64::from(hidden - FED_BITS) + libm::log2(longest)).max(width);
    rows.iter_mut().for_each(|row| row.resize(wider));
    loop {
        hidden = (hidden - FED_BITS).max(0);
        let mut scaled = floats(&rows, unit);
        for (scaled, row) in scaled.iter_mut().zip(&rows) {
            scaled.as_flattened_mut()[last] = row.scaled(last, -hidden) * unit;
        }
        let mut reduction = Reduction::new(simd, scaled);
        reduction.lll(1, rows.len(), GROWING_DELTA);
        rows = reduction.applied(&rows);
        if !go_on() {
            return Err(Cancelled);
        } else if hidden == 0 {
            rows.iter_mut().for_each(|row| row.resize(width));
            return Ok(rows);
        }
    }
}

/// LLL, and then for each pair of `tours` that many tours of BKZ with that window.
fn strengthened(
    simd: Simd,
    mut rows: Vec<Integers>,
    unit: f64,
    tours: &[(usize, usize)],
    go_on: &dyn Fn() -> bool,
) -> Result<Vec<Integers>, Cancelled> {
    for &(window, count) in tours {
        for _ in 0..(count * rows.len()).div_ceil(TOURED_ROWS) {
            let mut reduction = Reduction::new(simd, floats(&rows, unit));
            let changed = tour(&mut reduction, window, go_on).ok_or(Cancelled)?;
            rows = reduction.applied(&rows);
            if !changed {
                break;
            }
        }
    }
    let mut reduction = Reduction::new(simd, floats(&rows, unit));
    reduction.lll(1, rows.len(), DELTA);
    Ok(reduction.applied(&rows))
}

impl Basis {
    /// Adds `sign` times a combination of the rows to `sum`, unless that could overflow.
    fn add(&self, sum: &mut Integers, sign: f64, coefficients: &[f64]) -> Option<()> {
        let terms = coefficients.iter().zip(&self.geometry.norms).map(|(x, norm)| x.abs() * norm);
        let start = (0..sum.len()).map(|i| sum.float(i).abs()).fold(0.0, f64::max);
        (start + terms.sum::<f64>() / self.geometry.unit < sum.capacity()).then_some(())?;
        coefficients.iter().zip(&self.rows).for_each(|(x, row)| sum.add_multiple(sign * x, row));
        Some(())
    }

    /// Babai's nearest planes, again and again: each round gains as many bits as a float has to spare.
    fn residue(&self, simd: Simd, symbols: Integers, offsets: &[f64], k: usize) -> Option<Residue> {
        let (geometry, mut point) = (&self.geometry, symbols.prefix(k));
        let (mut rest, mut before) = (symbols, f64::INFINITY);
        loop {
            let mut target = rest.floats(geometry.unit);
            for (entry, offset) in target.as_flattened_mut().iter_mut().zip(offsets) {
                *entry += offset * geometry.unit;
            }
            let distance = norm(&target);
            let (centres, coefficients) = vectorised(
                simd,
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
}
