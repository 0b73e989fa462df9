//! One coordinate of a received word.

mod digits;
mod parse;
mod print;
#[cfg(test)]
mod tests;

use std::fmt::{self, Display, LowerHex};

use lpdec_field::{BigUint, Field};

pub use self::parse::ParseError;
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

    /// The number in `text`, taken mod q exactly: only its offset is rounded to a float.
    ///
    /// It is decimal, as `-3`, `.5` or `1.5e+02`, or hexadecimal, as `0x1f` or `0x1f.8`. An erasure
    /// is `?`, `nan`, `null`, `None`, `NA` or `missing`, in any letter case.
    ///
    /// ```
    /// use lpdec_gs::{Prime, Received};
    ///
    /// let field = Prime::new(17)?;
    /// let value = Received::parse(&field, "170000000000000000000016.75")?;
    /// assert_eq!(value, Received::new(0, -0.25));
    /// assert_eq!(format!("{value} or {}", value.reduced(&field)), "-0.25 or 16.75");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `text` is anything else, or is past the limits that [`ParseError`] names.
    pub fn parse<F: Field<Element = E>>(
        field: &F,
        text: impl AsRef<[u8]>,
    ) -> Result<Self, ParseError> {
        parse::parse(field, text.as_ref()).map(Self)
    }

    /// Prints the value as a number in [0, q), or as `?`. `{}` is decimal and `{:#x}` hexadecimal,
    /// and both [`parse`](Self::parse) to the same value.
    pub fn reduced<'a, F: Field<Element = E>>(
        &self,
        field: &'a F,
    ) -> impl Display + LowerHex + use<'a, E, F> {
        print::Reduced { field, value: self.0 }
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

/// The symbol plus the offset, in decimal with every digit of both, or `?` for an erasure. A value
/// just below the symbol 0 is negative; [`Received::reduced`] knows q, and wraps it.
impl<E: Display> Display for Received<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((symbol, offset)) = &self.0 else { return formatter.pad_integral(true, "", "?") };
        let text = print::unreduced(&symbol.to_string(), *offset);
        formatter.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}
