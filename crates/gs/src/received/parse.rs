//! Text to a real number mod q, exactly.
//!
//! The number never passes through one `f64`, which could not hold a symbol above 2^53. Its integer
//! part is reduced mod q digit by digit, and only its offset from the nearest integer is rounded.

use lpdec_field::Field;

/// A 4096-bit integer has 1,234 digits, and the exact expansion of an `f64` at most 1,077.
const MAX_CHARACTERS: usize = 100_000;

/// The most decimal digits that always fit in an `i64`.
const WORD_DIGITS: usize = 18;

/// The digits that fit in a word in either radix. In decimal, they also fit in an `f64`.
const CHUNK_DIGITS: usize = 15;

/// What programs print for a missing value. C gives a NaN its sign.
const ERASURES: [&str; 10] =
    ["?", "nan", "null", "none", "na", "-nan", "+nan", "<na>", "np.nan", "missing"];

/// Why a text is no [`Received`](crate::Received) value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// It is neither a finite number nor the mark of an erasure.
    #[error("the text is not a finite number")]
    NotANumber,
    /// It has more than 100,000 characters.
    #[error("the number is longer than the limit of 100,000 characters")]
    TooLong,
    /// Its exponent has more than 18 digits.
    #[error("the exponent is longer than the limit of 18 digits")]
    LongExponent,
}

/// ± integer.fraction × 10^exponent in ASCII digits, with no zero at the end of the fraction.
/// A hexadecimal number has no exponent.
struct Number<'a> {
    negative: bool,
    radix: u32,
    integer: &'a [u8],
    fraction: &'a [u8],
    exponent: i64,
}

/// The nearest symbol and the offset in [−½, ½) from it, or `None` for an erasure.
pub(super) fn parse<F: Field>(
    field: &F,
    text: &[u8],
) -> Result<Option<(F::Element, f64)>, ParseError> {
    match Number::split(text) {
        Ok(number) => Ok(Some(number.reduce(field))),
        Err(_) if ERASURES.iter().any(|mark| text.eq_ignore_ascii_case(mark.as_bytes())) => {
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

impl<'a> Number<'a> {
    fn split(text: &'a [u8]) -> Result<Self, ParseError> {
        if text.len() > MAX_CHARACTERS {
            return Err(ParseError::TooLong);
        }
        let (negative, radix, rest) = match split_sign(text) {
            (negative, [b'0', b'x' | b'X', rest @ ..]) => (negative, 16, rest),
            (negative, rest) => (negative, 10, rest),
        };
        let (integer, rest) = split_digits(rest, radix);
        let (fraction, rest) =
            rest.strip_prefix(b".").map_or((&[][..], rest), |rest| split_digits(rest, radix));
        let exponent = match rest {
            _ if integer.is_empty() && fraction.is_empty() => return Err(ParseError::NotANumber),
            [] => 0,
            [b'e' | b'E', rest @ ..] => exponent(rest)?,
            _ => return Err(ParseError::NotANumber),
        };
        Ok(Self { negative, radix, integer, fraction: without_final_zeros(fraction), exponent })
    }

    fn reduce<F: Field>(&self, field: &F) -> (F::Element, f64) {
        let (whole, (away, offset)) = if self.exponent == 0 {
            (reduce_digits(field, self.integer, self.radix), self.round(self.fraction, 0))
        } else {
            let digits = [self.integer, self.fraction].concat();
            let point = self.integer.len() as i64 + self.exponent;
            let (integer, fraction) = digits.split_at(point.clamp(0, digits.len() as i64) as usize);
            let shift =
                field.pow(field.element(10), (point - digits.len() as i64).max(0).cast_unsigned());
            let rounding =
                self.round(without_final_zeros(fraction), (-point).max(0).cast_unsigned());
            (field.mul(reduce_digits(field, integer, 10), shift), rounding)
        };
        let size = if away { field.add(whole, field.one()) } else { whole };
        (if self.negative { field.neg(size) } else { size }, offset)
    }

    /// Whether 0.(zeros)(fraction) rounds away from 0, and the offset that is left.
    fn round(&self, fraction: &[u8], zeros: u64) -> (bool, f64) {
        if fraction.is_empty() {
            return (false, 0.0);
        }
        // A half goes up, toward +∞, so that the offset is −½.
        let half: &[u8] = if self.radix == 10 { b"5" } else { b"8" };
        let away = zeros == 0 && fraction >= half && !(self.negative && fraction == half);
        let size = fraction_size(fraction, zeros, self.radix, away).max(f64::MIN_POSITIVE);
        (away, if away == self.negative { size.min(0.5_f64.next_down()) } else { -size })
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8], radix: u32) -> (&[u8], &[u8]) {
    text.split_at(
        text.iter().position(|&byte| !char::from(byte).is_digit(radix)).unwrap_or(text.len()),
    )
}

fn exponent(text: &[u8]) -> Result<i64, ParseError> {
    let (negative, rest) = split_sign(text);
    match split_digits(rest, 10) {
        ([], _) | (_, [_, ..]) => Err(ParseError::NotANumber),
        (digits, _) if digits.len() > WORD_DIGITS => Err(ParseError::LongExponent),
        (digits, _) => Ok(value(digits, 10).cast_signed() * if negative { -1 } else { 1 }),
    }
}

fn without_final_zeros(digits: &[u8]) -> &[u8] {
    &digits[..digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)]
}

/// The value of digits that fit in a word.
#[inline]
fn value(digits: &[u8], radix: u32) -> u64 {
    // The low bits of a letter count from 1 at A, and only letters have the bit 0x40.
    let digit = |byte: u8| u64::from((byte & 0xf) + 9 * (byte >> 6));
    digits.iter().fold(0, |value, &byte| value * u64::from(radix) + digit(byte))
}

fn reduce_digits<F: Field>(field: &F, digits: &[u8], radix: u32) -> F::Element {
    let (head, tail) = digits.split_at(digits.len() % CHUNK_DIGITS);
    tail.chunks(CHUNK_DIGITS).fold(field.element(value(head, radix)), |sum, chunk| {
        let shifted = field.mul(sum, field.element(u64::from(radix).pow(CHUNK_DIGITS as u32)));
        field.add(shifted, field.element(value(chunk, radix)))
    })
}

/// The float nearest to 0.(zeros)(digits), or to 1 less that if `complement`.
///
/// The complement is taken on the digits, so that 3.7 and −3.3 get the very same offset.
fn fraction_size(digits: &[u8], zeros: u64, radix: u32, complement: bool) -> f64 {
    let places = digits.len() as u64 + zeros;
    if places <= CHUNK_DIGITS as u64 {
        let (part, unit) = (value(digits, radix), u64::from(radix).pow(places as u32));
        return (if complement { unit - part } else { part }) as f64 / unit as f64;
    }
    let digits = String::from_utf8_lossy(digits);
    let digits = if complement { super::digits::complement(&digits, radix).into() } else { digits };
    if radix == 10 {
        return format!("0.{digits}e-{zeros}")
            .parse()
            .expect("digits and an exponent make a float");
    }
    // The last bit stands for any digits that are left out, which settles a tie.
    let significant = digits.trim_start_matches('0').as_bytes();
    let (kept, rest) = significant.split_at(significant.len().min(CHUNK_DIGITS + 1));
    let size = (value(kept, radix) | u64::from(!rest.is_empty())) as f64;
    (rest.len()..digits.len()).fold(size, |size, _| size / 16.0)
}
