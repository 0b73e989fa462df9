//! One cell to one value, exactly.
//!
//! A decimal number never passes through one `f64`, which could not hold a symbol above 2^53. Its
//! integer part is reduced mod q digit by digit, and only its fraction is rounded.

use lpdec_field::Field;

/// A 4096-bit integer has 1,234 digits, and the exact expansion of an `f64` at most 1,077.
const MAX_NUMBER_CHARACTERS: usize = 100_000;

/// The most decimal digits that always fit in an `i64`.
const WORD_DIGITS: usize = 18;

/// A real number mod q: the nearest symbol, and an offset in [−½, ½) from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Real<E> {
    pub(crate) nearest: E,
    pub(crate) offset: f64,
}

/// Why a cell is refused. It completes a sentence that starts with the cell.
pub(super) type Refusal = &'static str;

/// ± integer.fraction × 10^exponent, in ASCII digits, with no zero at the end of the fraction.
#[derive(Clone, Copy, Debug)]
struct Decimal<'a> {
    negative: bool,
    integer: &'a [u8],
    fraction: &'a [u8],
    exponent: i64,
}

/// A received value, or `None` for an erasure.
pub(super) fn real<F: Field>(field: &F, cell: &[u8]) -> Result<Option<Real<F::Element>>, Refusal> {
    match Decimal::parse(cell) {
        Ok(decimal) => Ok(Some(decimal.reduce(field))),
        Err(_) if is_erasure(cell) => Ok(None),
        Err(refusal) => Err(refusal),
    }
}

/// An integer mod q, which may be written as `3.0` or `1.5e2`.
pub(super) fn integer<F: Field>(field: &F, cell: &[u8]) -> Result<F::Element, Refusal> {
    match real(field, cell)? {
        Some(Real { nearest, offset: 0.0 }) => Ok(nearest),
        Some(_) => Err("is not an integer"),
        None => Err("marks an erasure, but an integer is needed here"),
    }
}

/// A finite weight of at least 0.
pub(super) fn weight(cell: &[u8]) -> Result<f64, Refusal> {
    Decimal::parse(cell)?;
    match String::from_utf8_lossy(cell).replace(',', ".").parse::<f64>() {
        Ok(weight) if weight < 0.0 => Err("is negative, and weights must be at least 0"),
        Ok(weight) if weight.is_finite() => Ok(weight.abs()),
        _ => Err("is too large for a weight"),
    }
}

/// Whether the cell is a value, or was plainly meant as one.
pub(super) fn looks_numeric(cell: &[u8]) -> bool {
    let unsigned: &[u8] = split_sign(cell).1;
    let lookalike = |byte: &u8| byte.is_ascii_digit() || b".OoIl".contains(byte);
    matches!(unsigned, [b'0'..=b'9', ..] | [b'.' | b'-' | b'+', b'0'..=b'9', ..] | [b'#', ..])
        || (!unsigned.is_empty() && unsigned.iter().all(lookalike))
        || is_erasure(cell)
        || is_infinite(cell)
}

fn is_erasure(cell: &[u8]) -> bool {
    // C prints a NaN with its sign, and pandas prints a missing value as <NA>.
    is_one_of(cell, &["?", "nan", "null", "none", "na", "-nan", "+nan", "<na>", "np.nan"])
}

fn is_infinite(cell: &[u8]) -> bool {
    is_one_of(split_sign(cell).1, &["inf", "infinity"])
}

fn is_one_of(cell: &[u8], names: &[&str]) -> bool {
    names.iter().any(|name| cell.eq_ignore_ascii_case(name.as_bytes()))
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

fn without_final_zeros(digits: &[u8]) -> &[u8] {
    &digits[..digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)]
}

/// The value of at most [`WORD_DIGITS`] digits.
fn value(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'))
}

/// The likeliest reason that `cell` is not a number.
fn diagnose(cell: &[u8]) -> Refusal {
    match cell {
        _ if is_infinite(cell) => "is infinite, and every value must be finite",
        [b'.', b'.', ..] => {
            "stands for values that were left out; print them all (in NumPy, with tolist())"
        }
        [b'Z'] | [b'0', b'*', b'Z'] => {
            "starts a GAP field element; print integers, with List(word, Int)"
        }
        [b'*'] => {
            "makes the number before it a common factor; print the values in full (in MATLAB, with mat2str)"
        }
        _ if cell.contains(&b'/') && cell.last().is_some_and(u8::is_ascii_digit) => {
            "is not a decimal number"
        }
        _ => "is not a number",
    }
}

impl<'a> Decimal<'a> {
    /// The decimal mark may be a comma: one that separates cells never gets this far.
    fn parse(cell: &'a [u8]) -> Result<Self, Refusal> {
        if cell.len() > MAX_NUMBER_CHARACTERS {
            return Err("is longer than the limit of 100,000 characters for a number");
        }
        let (negative, rest) = split_sign(cell);
        let (integer, rest) = split_digits(rest);
        let (fraction, rest) = match rest {
            [b'.' | b',', rest @ ..] => split_digits(rest),
            _ => (&[][..], rest),
        };
        let exponent: i64 = match rest {
            _ if integer.is_empty() && fraction.is_empty() => return Err(diagnose(cell)),
            [] => 0,
            [b'e' | b'E', rest @ ..] => {
                match (split_sign(rest).0, split_digits(split_sign(rest).1)) {
                    (_, ([], _) | (_, [_, ..])) => return Err(diagnose(cell)),
                    (_, (digits, _)) if digits.len() > WORD_DIGITS => {
                        return Err("has an exponent longer than the limit of 18 digits");
                    }
                    (true, (digits, _)) => -value(digits).cast_signed(),
                    (false, (digits, _)) => value(digits).cast_signed(),
                }
            }
            _ => return Err(diagnose(cell)),
        };
        Ok(Self { negative, integer, fraction: without_final_zeros(fraction), exponent })
    }

    fn reduce<F: Field>(self, field: &F) -> Real<F::Element> {
        if self.exponent == 0 {
            return self.round(field, reduce_digits(field, self.integer), self.fraction, 0);
        }
        let digits: Vec<u8> = [self.integer, self.fraction].concat();
        let point: i64 = self.integer.len() as i64 + self.exponent;
        let (integer, fraction) = digits.split_at(point.clamp(0, digits.len() as i64) as usize);
        let zeros_after: u64 = (point - digits.len() as i64).max(0).cast_unsigned();
        let whole =
            field.mul(reduce_digits(field, integer), field.pow(field.element(10), zeros_after));
        self.round(field, whole, without_final_zeros(fraction), (-point).max(0).cast_unsigned())
    }

    /// ±(whole + 0.fraction), with `zeros` more zeros after the point.
    fn round<F: Field>(
        self,
        field: &F,
        whole: F::Element,
        fraction: &[u8],
        zeros: u64,
    ) -> Real<F::Element> {
        // A half goes up, toward +∞, so that the offset is −½.
        let away: bool = zeros == 0 && fraction >= b"5" && !(self.negative && fraction == b"5");
        let size: f64 = fraction_size(fraction, zeros, away);
        let magnitude = if away { field.add(whole, field.one()) } else { whole };
        Real {
            nearest: if self.negative { field.neg(magnitude) } else { magnitude },
            offset: if away == self.negative { size.min(0.5_f64.next_down()) } else { 0.0 - size },
        }
    }
}

fn reduce_digits<F: Field>(field: &F, digits: &[u8]) -> F::Element {
    let (head, tail) = digits.split_at(digits.len() % WORD_DIGITS);
    tail.chunks(WORD_DIGITS).fold(field.element(value(head)), |sum, chunk| {
        let shifted = field.mul(sum, field.element(10_u64.pow(WORD_DIGITS as u32)));
        field.add(shifted, field.element(value(chunk)))
    })
}

/// The fraction 0.(zeros)(digits), or 1 less that if `complement`. It is 0 only for no digits.
///
/// The complement is taken on the digits, so that 3.7 and −3.3 get the very same offset.
fn fraction_size(digits: &[u8], zeros: u64, complement: bool) -> f64 {
    if digits.is_empty() {
        return 0.0;
    }
    let places: u64 = digits.len() as u64 + zeros;
    if places <= WORD_DIGITS as u64 {
        let unit: u64 = 10_u64.pow(places as u32);
        return (if complement { unit - value(digits) } else { value(digits) }) as f64
            / unit as f64;
    }
    let mut digits: Vec<u8> = digits.to_vec();
    if complement {
        digits.iter_mut().for_each(|digit| *digit = b'9' - *digit + b'0');
        // The last digit was not 0, so nothing carries.
        *digits.last_mut().expect("there are digits") += 1;
    }
    let text: String = format!("0.{}e-{zeros}", String::from_utf8_lossy(&digits));
    text.parse::<f64>().expect("digits and an exponent make a float").max(f64::MIN_POSITIVE)
}
