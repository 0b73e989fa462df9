//! A lattice from any square basis, and exact lists of its points.

use lpdec_field::Simd;
use num_bigint::{BigInt, Sign};

use crate::Error;
use crate::basis::{Basis, Residue};
use crate::bkz::MAX_WINDOW;
use crate::enumeration::{Part, Visitor};
use crate::geometry::Ball;
use crate::integers::{Integers, MAX_BITS, words};
use crate::rows::Rows;

/// Windows rise by this many rows at a time, since a small one prepares the basis for the next.
const WINDOW_STEP: usize = 8;

/// The most passes over the rows with one window.
const TOURS: usize = 12;

/// The nodes that measuring a point is worth, for each of its coordinates.
const MEASURING_NODES: u64 = 50;

/// How far a search may go before it gives up.
///
/// ```
/// let mut limits = lpdec_lattice::Limits::default();
/// limits.max_points = 10;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most steps, or *nodes*, of which each takes about 10 ns. The default is 10^9.
    pub max_nodes: u64,
    /// The most points in the list. The default is 10^5.
    pub max_points: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_nodes: 1_000_000_000, max_points: 100_000 }
    }
}

/// The integer combinations of n independent rows of n integers, with a reduced basis.
#[derive(Clone, Debug)]
pub struct Lattice {
    basis: Basis,
    ln_determinant: f64,
}

impl Lattice {
    /// The lattice that `rows` generate. They are reduced by LLL.
    ///
    /// # Errors
    /// If the rows are not a square matrix, are dependent, have an entry of more than 900 bits, or
    /// are too skew for floats.
    pub fn new<T: Clone + Into<BigInt>>(rows: &[impl AsRef<[T]>]) -> Result<Self, Error> {
        Self::from_rows(rows.iter().map(|row| big(row.as_ref())).collect())
    }

    fn from_rows(entries: Vec<Vec<BigInt>>) -> Result<Self, Error> {
        let expected = entries.len();
        if expected == 0 {
            return Err(Error::Empty);
        }
        if let Some(index) = entries.iter().position(|row| row.len() != expected) {
            return Err(Error::RowLength { index, expected, found: entries[index].len() });
        }
        let bits = checked_bits(entries.iter().flatten())?;
        let mut rows = Rows::new(Simd::detect(), &entries, bits);
        let ln_determinant = ln_determinant(entries).ok_or(Error::Dependent)?;
        rows.untangle(bits);
        Self::reduced(rows, &[], ln_determinant)
    }

    fn reduced(
        mut rows: Rows,
        tours: &[(usize, usize)],
        ln_determinant: f64,
    ) -> Result<Self, Error> {
        let is_exact = rows.strengthen(tours, &|| true).is_ok() && rows.is_exact();
        rows.resize(words(MAX_BITS as f64));
        let basis = is_exact.then(|| Basis::new(rows, ln_determinant)).flatten();
        Ok(Self { basis: basis.ok_or(Error::Precision)?, ln_determinant })
    }

    /// The same lattice with its basis reduced by BKZ, which looks for a shorter combination of each
    /// `window` neighbouring rows. A larger window gives shorter rows and faster searches, and takes
    /// exponentially longer itself. One of 20 to 30 suits most searches.
    ///
    /// # Errors
    /// If the window is not from 2 to 50, or the basis is too skew for floats.
    pub fn strengthened(&self, window: usize) -> Result<Self, Error> {
        if !(2..=MAX_WINDOW).contains(&window) {
            return Err(Error::Window { window });
        }
        let windows = (WINDOW_STEP..window).step_by(WINDOW_STEP).chain([window]);
        let tours: Vec<(usize, usize)> = windows.map(|window| (window, TOURS)).collect();
        Self::reduced(self.basis.rows().clone(), &tours, self.ln_determinant)
    }

    /// The rows of the reduced basis. The first is among the shortest.
    pub fn basis(&self) -> Vec<Vec<BigInt>> {
        self.basis.rows().exact().iter().map(Integers::to_big).collect()
    }

    /// Every lattice point whose squared Euclidean distance from `target` is at most
    /// `squared_radius`. The nearest come first, and ties are in the order of their coordinates.
    ///
    /// # Errors
    /// If the target has the wrong length, if the squared radius is negative, if the radius or an
    /// entry has more than 900 bits, if a limit is passed, or if floats cannot prove the list
    /// complete. No part of a list is ever returned.
    pub fn points_within<T: Clone + Into<BigInt>>(
        &self,
        target: &[T],
        squared_radius: impl Into<BigInt>,
        limits: &Limits,
    ) -> Result<Vec<Vec<BigInt>>, Error> {
        self.list(&big(target), &squared_radius.into(), limits)
    }

    fn list(
        &self,
        target: &[BigInt],
        squared_radius: &BigInt,
        limits: &Limits,
    ) -> Result<Vec<Vec<BigInt>>, Error> {
        let (basis, size) = (&self.basis, self.basis.rows().exact().len());
        if target.len() != size {
            return Err(Error::TargetLength { expected: size, found: target.len() });
        }
        if squared_radius.sign() == Sign::Minus {
            return Err(Error::NegativeRadius);
        }
        checked_bits(target.iter().chain([&squared_radius.sqrt()]))?;
        let width = words(MAX_BITS as f64);
        // The root is rounded up after 64 binary places, and the float is then raised past its error.
        let root = Integers::from_big(&[(squared_radius << 128_u8).sqrt() + 1], width + 1);
        let radius = root.scaled(0, -64) * (1.0 + 4.0 * f64::EPSILON);
        let residue = basis.residue(Integers::from_big(target, width), &vec![0.0; size], size);
        let residue = &residue.ok_or(Error::Precision)?;
        let (found, stop) = (Vec::new(), Error::Precision);
        let mut list =
            List { basis, residue, target, squared_radius, limits, nodes: 0, found, stop };
        if !basis.search(
            residue,
            Ball { p: 2.0, radius, euclidean: radius },
            Part::WHOLE,
            &mut list,
        ) {
            return Err(list.stop);
        }
        list.found.sort_unstable();
        Ok(list.found.into_iter().map(|(_, point)| point).collect())
    }
}

/// Keeps the points of a search that are truly within its radius.
struct List<'a> {
    basis: &'a Basis,
    residue: &'a Residue,
    target: &'a [BigInt],
    squared_radius: &'a BigInt,
    limits: &'a Limits,
    nodes: u64,
    /// Each with its squared distance.
    found: Vec<(BigInt, Vec<BigInt>)>,
    /// Why the search stopped, if it did.
    stop: Error,
}

impl Visitor for List<'_> {
    fn point(&mut self, coefficients: &[f64], _: f64) -> bool {
        let Some(point) = self.basis.point(self.residue, coefficients) else { return false };
        let point = point.to_big();
        let squared: BigInt = point.iter().zip(self.target).map(|(a, b)| (a - b).pow(2)).sum();
        if squared <= *self.squared_radius {
            self.found.push((squared, point));
        }
        if self.found.len() > self.limits.max_points {
            self.stop = Error::TooManyPoints { limit: self.limits.max_points };
            return false;
        }
        self.nodes(MEASURING_NODES * coefficients.len() as u64)
    }

    fn nodes(&mut self, count: u64) -> bool {
        self.nodes = self.nodes.saturating_add(count);
        if self.nodes > self.limits.max_nodes {
            self.stop = Error::TooManyNodes { limit: self.limits.max_nodes };
        }
        self.nodes <= self.limits.max_nodes
    }
}

fn big<T: Clone + Into<BigInt>>(entries: &[T]) -> Vec<BigInt> {
    entries.iter().cloned().map(Into::into).collect()
}

/// The bits of the widest of `entries`, if floats can hold it.
fn checked_bits<'a>(entries: impl Iterator<Item = &'a BigInt>) -> Result<u64, Error> {
    match entries.map(BigInt::bits).max().unwrap_or(0) {
        bits @ ..=MAX_BITS => Ok(bits),
        bits => Err(Error::TooWide { bits }),
    }
}

/// The logarithm of the size of the determinant, unless that is 0. In Bareiss's elimination every
/// division is exact, and the last pivot is the determinant.
fn ln_determinant(mut rows: Vec<Vec<BigInt>>) -> Option<f64> {
    let mut previous = BigInt::from(1);
    for column in 0..rows.len() {
        let pivot = rows.swap_remove(rows.iter().position(|row| row[column] != BigInt::ZERO)?);
        for row in &mut rows {
            for j in column + 1..row.len() {
                row[j] = (&row[j] * &pivot[column] - &row[column] * &pivot[j]) / &previous;
            }
        }
        previous.clone_from(&pivot[column]);
    }
    let shift = previous.bits().saturating_sub(64);
    let leading = u64::try_from(previous.magnitude() >> shift).ok()?;
    Some(libm::log(leading as f64) + shift as f64 * std::f64::consts::LN_2)
}
