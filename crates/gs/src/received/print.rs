//! A symbol and its offset as one number, with every digit of both.

use std::fmt::{self, Display, Formatter, LowerHex};

use lpdec_field::Field;

use super::digits;

/// A value of a `field`, which prints as its representative in [0, q).
pub(super) struct Reduced<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) value: Option<(F::Element, f64)>,
}

impl<F: Field> Reduced<'_, F> {
    /// The value rounded down, and the offset.
    fn floor(&self) -> Option<(F::Element, f64)> {
        let (field, (symbol, offset)) = (self.field, self.value?);
        let is_below = offset < 0.0 && is_fraction(offset);
        Some((if is_below { field.sub(symbol, field.one()) } else { field.reduce(symbol) }, offset))
    }
}

impl<F: Field> Display for Reduced<'_, F> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Some((floor, offset)) = self.floor() else { return formatter.write_str("?") };
        write!(formatter, "{floor}{}", fraction(offset, 10))
    }
}

impl<F: Field> LowerHex for Reduced<'_, F> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Some((floor, offset)) = self.floor() else { return formatter.write_str("?") };
        let prefix = if formatter.alternate() { "0x" } else { "" };
        write!(formatter, "{prefix}{:x}{}", self.field.to_big(floor), fraction(offset, 16))
    }
}

/// `symbol` + `offset` in decimal, without knowing q.
pub(super) fn unreduced(symbol: &str, offset: f64) -> String {
    if !symbol.bytes().all(|byte| byte.is_ascii_digit()) || !is_fraction(offset) {
        return if offset == 0.0 { symbol.to_owned() } else { format!("{symbol}{offset:+}") };
    }
    let floor = if offset < 0.0 { digits::predecessor(symbol) } else { Some(symbol.to_owned()) };
    floor.map_or_else(|| offset.to_string(), |floor| floor + &fraction(offset, 10))
}

fn is_fraction(offset: f64) -> bool {
    offset.abs() < 1.0
}

/// What follows the value rounded down. An offset that no decoder would take follows as a term.
fn fraction(offset: f64, radix: u32) -> String {
    match offset {
        0.0 => String::new(),
        _ if !is_fraction(offset) => format!("{offset:+}"),
        ..0.0 => format!(".{}", digits::complement(&digits::of_size(offset, radix), radix)),
        _ => format!(".{}", digits::of_size(offset, radix)),
    }
}
