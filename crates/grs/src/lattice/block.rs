//! The lattice of one block, with its bases.
//!
//! A basis starts as that of Z^k and gains one coordinate at a time, so that every run of LLL sees
//! rows that are nearly reduced. In the end each row is checked, exactly, to be a codeword mod q.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use lpdec_field::{BigInt, Lazy, Simd};
use lpdec_lattice::parts::{Basis, Cancelled, Integers, Rows};

use super::model::STRENGTHS;

/// What the lattices of a code share.
#[derive(Debug)]
pub(super) struct Shape {
    pub(super) simd: Simd,
    pub(super) modulus: BigInt,
    /// The modulus, as a float.
    pub(super) q: f64,
    pub(super) dimension: usize,
}

/// A code on the coordinates of one block, in integers. A row's first k entries fix a codeword.
pub(super) trait BlockCode: Any + Debug + Send + Sync {
    /// For each of `rows`, the symbol at the place `new` of its codeword, as the integer nearest to 0.
    fn column(&self, rows: &[Integers], new: usize) -> Integers;

    /// Whether each of `rows` is its codeword mod q.
    fn holds(&self, rows: &[Integers]) -> bool;
}

/// At least k coordinates of a code, with a basis for each strength of reduction once it is needed.
#[derive(Debug)]
pub(super) struct Block {
    pub(super) coordinates: Vec<usize>,
    pub(super) code: Arc<dyn BlockCode>,
    /// If the coordinates are scaled: rows that were reduced before they were.
    start: Option<Rows>,
    /// `None` where floats could not reduce the basis.
    bases: [Lazy<Option<Basis>>; STRENGTHS.len()],
}

impl Block {
    pub(super) fn new(coordinates: &[usize], code: Box<dyn BlockCode>) -> Self {
        Self {
            coordinates: coordinates.to_vec(),
            code: code.into(),
            start: None,
            bases: Default::default(),
        }
    }

    /// The same block with a scale for each coordinate of the code, from a `basis` of its own.
    pub(super) fn scaled(&self, basis: &Basis, scales: &[f64]) -> Self {
        let start =
            Some(basis.rows().scaled(self.coordinates.iter().map(|&i| scales[i]).collect()));
        let (coordinates, code) = (self.coordinates.clone(), Arc::clone(&self.code));
        Self { coordinates, code, start, bases: Default::default() }
    }

    /// Whether the basis of a `strength` has been reduced.
    pub(super) fn has(&self, strength: usize) -> bool {
        self.bases[strength].get().is_some()
    }

    /// The basis of a `strength`, which is an index into [`STRENGTHS`].
    pub(super) fn basis(
        &self,
        shape: &Shape,
        strength: usize,
        go_on: &dyn Fn() -> bool,
    ) -> Result<Option<&Basis>, Cancelled> {
        if let Some(basis) = self.bases[strength].get() {
            return Ok(basis.as_ref());
        }
        let mut rows = match strength.checked_sub(1) {
            None => self.start.clone().map_or_else(|| self.grown(shape, go_on), Ok)?,
            Some(weaker) => match self.basis(shape, weaker, go_on)? {
                Some(basis) => basis.rows().clone(),
                None => return Ok(None),
            },
        };
        rows.strengthen(STRENGTHS[strength].tours, go_on)?;
        let ln_determinant = (self.coordinates.len() - shape.dimension) as f64 * libm::log(shape.q);
        let basis = self.code.holds(rows.exact()).then(|| Basis::new(rows, ln_determinant));
        Ok(self.bases[strength].get_or_init(|| basis.flatten()).as_ref())
    }

    fn grown(&self, shape: &Shape, go_on: &dyn Fn() -> bool) -> Result<Rows, Cancelled> {
        let mut rows = Rows::identity(shape.simd, shape.dimension, shape.modulus.bits());
        for new in shape.dimension..self.coordinates.len() {
            rows.grow(&self.code.column(rows.exact(), new), &shape.modulus, go_on)?;
        }
        Ok(rows)
    }
}
