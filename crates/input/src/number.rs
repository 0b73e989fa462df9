//! One cell to one value. The library parses it; here are other programs' spellings, and the
//! likeliest reason that a cell is no number.

use std::borrow::Cow;

use lpdec_field::{AnyField, Field, with_field};
use lpdec_gs::{ParseError, Prime, Received};

use crate::shares::names;

/// Why a cell is refused. It completes a sentence that starts with the cell.
pub(crate) type Refusal = &'static str;

pub(crate) const INFINITE: Refusal = "is infinite, and every value must be finite";

/// What a cell holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Value<'a> {
    Text(&'a [u8]),
    /// Text in which a symbol is hexadecimal even without `0x`.
    HexText(&'a [u8]),
    Unsigned(u64),
    Signed(i64),
    /// NaN is an erasure.
    Float(f64),
}

impl Value<'_> {
    pub(crate) const ERASURE: Self = Self::Float(f64::NAN);
}

/// A real number mod q, or an erasure.
#[inline]
pub(crate) fn real<F: Field>(field: &F, value: Value<'_>) -> Result<Received<F::Element>, Refusal> {
    match value {
        Value::Unsigned(value) => Ok(field.element(value).into()),
        Value::Signed(value) => Ok(field.element_signed(value).into()),
        Value::Float(value) if value.is_nan() => Ok(Received::erased()),
        Value::Float(value) => Received::from_real(field, value).map_err(|_| INFINITE),
        Value::Text(text) => Received::parse(field, text)
            .or_else(|_| Received::parse(field, respelled(text).as_ref()))
            .map_err(|error| diagnose(text, error)),
        Value::HexText(text) => Received::parse(field, with_prefix(text)?.as_ref())
            .map_err(|error| diagnose(text, error)),
    }
}

/// An integer mod q or an erasure, for a metric or a decoder that takes nothing else.
pub(crate) fn integral<F: Field>(
    field: &F,
    value: Value<'_>,
) -> Result<Received<F::Element>, Refusal> {
    Some(real(field, value)?)
        .filter(|real| real.offset() == 0.0)
        .ok_or("is not an integer, and this metric, channel or decoder takes integer words only")
}

/// An integer mod q, which may be written as `3.0` or `1.5e2`.
pub(crate) fn integer<F: Field>(field: &F, value: Value<'_>) -> Result<F::Element, Refusal> {
    let real =
        Some(real(field, value)?).filter(|real| real.offset() == 0.0).ok_or("is not an integer")?;
    real.symbol().ok_or("marks an erasure, but an integer is needed here")
}

/// q, as a float.
pub(crate) fn modulus(field: &AnyField) -> f64 {
    with_field!(field, |field| field.modulus_f64())
}

/// Whether `value` was `bound` or more before it was taken mod q. From 2^53 on, that is only told to
/// 14 digits.
pub(crate) fn reaches(value: Value<'_>, bound: f64) -> bool {
    let size = match value {
        Value::Text(text) | Value::HexText(text) if text.starts_with(b"0x") => {
            hex_float(&text[2..])
        }
        Value::HexText(text) => hex_float(text),
        value => float(value).ok(),
    };
    size >= Some(if bound < 9e15 { bound } else { bound * (1.0 + 1e-14) })
}

/// About the value of hexadecimal `digits`, which may have a point.
fn hex_float(digits: &[u8]) -> Option<f64> {
    let (mantissa, places) = hex_parts(digits)?;
    Some(mantissa * 16_f64.powi(places))
}

/// The same as a float times a power of 16, which stays in range.
fn hex_parts(digits: &[u8]) -> Option<(f64, i32)> {
    let (mut mantissa, mut places, mut is_fraction) = (0.0, 0, false);
    for &byte in digits {
        if byte == b'.' && !std::mem::replace(&mut is_fraction, true) {
            continue;
        }
        let digit = f64::from(char::from(byte).to_digit(16)?);
        let is_kept = mantissa < 1e30;
        mantissa = if is_kept { 16.0 * mantissa + digit } else { mantissa };
        places += i32::from(!is_kept) - i32::from(is_fraction);
    }
    Some((mantissa, places))
}

/// The float nearest to `value`, which is decimal even where symbols are not.
pub(crate) fn float(value: Value<'_>) -> Result<f64, Refusal> {
    match value {
        Value::Unsigned(value) => Ok(value as f64),
        Value::Signed(value) => Ok(value as f64),
        Value::Float(value) => Ok(value),
        Value::Text(text) | Value::HexText(text) => {
            let parse = |text: &[u8]| str::from_utf8(text).ok()?.parse().ok();
            let long =
                || long_double(text).map(|(sign, size, places)| sign * size * 16_f64.powi(places));
            parse(text).or_else(|| parse(&respelled(text))).or_else(long).ok_or_else(|| {
                if is_hex(text) {
                    "is not a decimal number"
                } else {
                    diagnose(text, ParseError::NotANumber)
                }
            })
        }
    }
}

/// The sign and the [parts](hex_parts) of the text that stands for a `longdouble`.
fn long_double(text: &[u8]) -> Option<(f64, f64, i32)> {
    let (sign, unsigned) = split_sign(text);
    let (size, places) =
        hex_parts(unsigned.strip_prefix(b"0x").filter(|rest| rest.contains(&b'.'))?)?;
    Some((if sign == b"-" { -1.0 } else { 1.0 }, size, places))
}

/// The natural logarithm of the size of a `value` that is written as text. It holds where the
/// nearest float would be 0, would be infinite, or would have lost digits.
pub(crate) fn ln_size(value: Value<'_>) -> Option<f64> {
    let (Value::Text(text) | Value::HexText(text)) = value else { return None };
    if let Some((_, size, places)) = long_double(text) {
        return Some(size.ln() + f64::from(places) * 16_f64.ln());
    }
    let text = respelled(split_sign(text).1);
    let text = str::from_utf8(&text).ok()?;
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let all = [whole, fraction].concat();
    let significant = all.trim_start_matches('0');
    let places = exponent.parse::<f64>().ok()? + significant.len() as f64 - fraction.len() as f64;
    let mantissa: f64 = format!("0.{significant}0").parse().ok()?;
    Some(mantissa.ln() + if mantissa > 0.0 { places * std::f64::consts::LN_10 } else { 0.0 })
}

/// `text` with a decimal point for a comma, since one that separates cells never gets this far, and
/// without Mathematica's notation: 1.5`20.*^-3 is 1.5e-3.
fn respelled(text: &[u8]) -> Cow<'_, [u8]> {
    let (number, exponent) = text.split_at(memchr::memmem::find(text, b"*^").unwrap_or(text.len()));
    let digits = match number.iter().position(|&byte| byte == b'`') {
        Some(mark) if number[mark..].iter().all(|byte| b"`.0123456789".contains(byte)) => {
            &number[..mark]
        }
        _ => number,
    };
    let point = digits.iter().map(|&byte| if byte == b',' { b'.' } else { byte });
    point
        .chain(exponent.iter().skip(1).map(|&byte| if byte == b'^' { b'e' } else { byte }))
        .collect()
}

/// A hexadecimal `text` as the library takes it. A fraction needs the prefix, as `7.5` is more
/// likely a slip than 7 + 5/16.
fn with_prefix(text: &[u8]) -> Result<Cow<'_, [u8]>, Refusal> {
    match split_sign(text) {
        (_, [b'0', b'x' | b'X', ..]) => Ok(text.into()),
        (sign, digits) if is_hex(digits) => Ok([sign, b"0x", digits].concat().into()),
        _ if is_erasure(text) => Ok(text.into()),
        _ => Err("is not a hexadecimal integer, which --hex asks for"),
    }
}

/// Whether the cell is a value, or was plainly meant as one.
pub(crate) fn looks_numeric(cell: &[u8], hex: bool) -> bool {
    let unsigned = split_sign(cell).1;
    let lookalike = |byte: &u8| byte.is_ascii_digit() || b".OoIl".contains(byte);
    starts_as_number(cell, hex)
        || unsigned.starts_with(b"#")
        || (!unsigned.is_empty() && unsigned.iter().all(lookalike))
        || is_erasure(cell)
        || is_infinite(cell)
}

/// Whether the cell could not be the name of a column.
pub(crate) fn starts_as_number(cell: &[u8], hex: bool) -> bool {
    /// No word is this long and has only the letters a to f.
    const LONG: usize = 16;
    let unsigned = split_sign(cell).1;
    matches!(unsigned, [b'0'..=b'9', ..] | [b'.' | b'-' | b'+', b'0'..=b'9', ..])
        || is_named_part(unsigned)
        || (is_hex(unsigned) && (hex || unsigned.len() >= LONG))
}

/// Whether `cell` is a part of a share with its name, as `x=1`.
fn is_named_part(cell: &[u8]) -> bool {
    let name = cell.iter().position(|&byte| byte == b'=').filter(|at| at + 1 < cell.len());
    name.is_some_and(|end| {
        [&names::X, &names::Y].iter().any(|known| names::is(*known, &cell[..end]))
    })
}

fn is_hex(digits: &[u8]) -> bool {
    !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit)
}

pub(crate) fn is_erasure(cell: &[u8]) -> bool {
    // The marks are the same in every field.
    Prime::new(2).is_ok_and(|field| Received::parse(&field, cell) == Ok(Received::erased()))
}

pub(crate) fn is_infinite(cell: &[u8]) -> bool {
    [&b"inf"[..], b"infinity"].iter().any(|name| split_sign(cell).1.eq_ignore_ascii_case(name))
}

fn split_sign(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(usize::from(matches!(text, [b'-' | b'+', ..])))
}

/// The likeliest reason that `cell` is not a number.
#[cold]
fn diagnose(cell: &[u8], error: ParseError) -> Refusal {
    match cell {
        _ if error == ParseError::TooLong => {
            "is longer than the limit of 100,000 characters for a number"
        }
        _ if error == ParseError::LongExponent => {
            "has an exponent longer than the limit of 18 digits"
        }
        _ if is_infinite(cell) => INFINITE,
        [b'.', b'.', ..] => {
            "stands for values that were left out; print them all (in NumPy, with tolist())"
        }
        [b'Z'] | [b'0', b'*', b'Z'] => {
            "starts a GAP field element; print integers, with List(word, Int)"
        }
        [b'*'] => {
            "makes the number before it a common factor; print the values in full (in MATLAB, with mat2str)"
        }
        [.., b'0'..=b'9' | b'.', b'i' | b'j'] | [.., b'0'..=b'9', b'i', b'm'] => {
            "is a complex number; save the real and the imaginary parts as words of their own"
        }
        _ if cell.contains(&b'/') && cell.last().is_some_and(u8::is_ascii_digit) => {
            "is not a decimal number"
        }
        _ if cell.contains(&b',') && cell.contains(&b'.') => {
            "has two marks; remove any thousands separators"
        }
        _ if is_hex(cell) => "is not a number; for hexadecimal without 0x, give --hex",
        _ => "is not a number",
    }
}
