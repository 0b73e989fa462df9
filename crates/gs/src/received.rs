//! One coordinate of a received word.

use lpdec_field::{BigUint, Field};

use crate::Error;
use crate::error::require;

/// A real number mod q, or an erasure.
///
/// The number is held as the nearest field element and an offset from it, because one `f64` cannot
/// hold a symbol above 2^53. A field element converts into an exact value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Received<E>(Option<(E, f64)>);

impl<E: Copy> Received<E> {
    /// The value `symbol` + `offset`. Decoding refuses an offset outside [−½, ½].
    #[must_use]
    pub fn new(symbol: E, offset: f64) -> Self {
        // Adding 0 turns −0 into 0.
        Self(Some((symbol, offset + 0.0)))
    }

    /// The value `symbol` itself.
    #[must_use]
    pub fn exact(symbol: E) -> Self {
        Self::new(symbol, 0.0)
    }

    /// An erasure: a coordinate that says nothing, and counts toward no distance.
    #[must_use]
    pub fn erased() -> Self {
        Self(None)
    }

    /// The real number `value`, taken mod q exactly.
    ///
    /// # Errors
    /// If `value` is infinite or NaN.
    pub fn from_real<F: Field<Element = E>>(field: &F, value: f64) -> Result<Self, Error> {
        require(value.is_finite(), "a received value", value, "finite")?;
        let rounded: f64 = value.round();
        let nearest: f64 = if value - rounded == 0.5 { rounded + 1.0 } else { rounded };
        if nearest.abs() < i64::MAX as f64 {
            return Ok(Self::new(field.element_signed(nearest as i64), value - nearest));
        }
        // A float this large is its 53-bit significand times a power of two.
        let bits: u64 = nearest.abs().to_bits();
        let size: BigUint =
            BigUint::from(bits & ((1 << 52) - 1) | 1 << 52) << ((bits >> 52) - 1075);
        let symbol: E = field.element_big(&size);
        Ok(Self::exact(if nearest < 0.0 { field.neg(symbol) } else { symbol }))
    }

    /// The nearest field element, or `None` for an erasure.
    #[must_use]
    pub fn symbol(&self) -> Option<E> {
        self.0.map(|(symbol, _)| symbol)
    }

    /// The value less the nearest field element, and 0 for an erasure.
    #[must_use]
    pub fn offset(&self) -> f64 {
        self.0.map_or(0.0, |(_, offset)| offset)
    }

    /// The value less `symbol`, lifted to [−q/2, q/2), or `None` for an erasure.
    pub(crate) fn error<F: Field<Element = E>>(&self, field: &F, q: f64, symbol: E) -> Option<f64> {
        let (nearest, offset): (E, f64) = self.0?;
        let steps: f64 = field.lift(field.sub(nearest, symbol));
        // For an odd q the sum reaches q/2 only with the offset ½; for q = 2 it can fall below −1.
        let wraps: f64 = match steps + offset {
            error if error >= q / 2.0 => -q,
            error if error < -q / 2.0 => q,
            _ => 0.0,
        };
        Some(steps + wraps + offset)
    }
}

impl<E: Copy> From<E> for Received<E> {
    fn from(symbol: E) -> Self {
        Self::exact(symbol)
    }
}
