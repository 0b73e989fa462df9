//! The floats of NumPy that Rust has no type for.

use lpdec_field::BigUint;

/// The value of a `float16`, which an `f64` holds exactly.
pub(crate) fn half(bits: u16) -> f64 {
    let (exponent, fraction) = ((bits >> 10) & 0x1f, f64::from(bits & 0x3ff));
    let size = match exponent {
        0 => fraction / f64::from(1 << 24),
        0x1f if fraction == 0.0 => f64::INFINITY,
        0x1f => f64::NAN,
        _ => (1024.0 + fraction) * f64::from(1 << exponent) / f64::from(1 << 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// A `longdouble` as exact text, in hexadecimal. A file does not say which of two formats it has:
/// the 80 bits of x87 with padding, or IEEE's 128. It is `None` if the bits are plainly not the former.
pub(crate) fn long(bits: u128, is_x87: bool) -> Option<String> {
    const BIAS: i32 = 16383;
    let (width, top) = if is_x87 { (63, (bits >> 64) as u16) } else { (112, (bits >> 112) as u16) };
    let (fraction, exponent) = (bits % (1 << width), i32::from(top & 0x7fff));
    if is_x87 {
        // x87 stores the leading bit. A short number of the other format has only zeros there.
        let other = i32::from((bits >> 112) as u16 & 0x7fff) - BIAS;
        if ((bits >> 63) & 1 == 1) != (exponent > 0) || (bits << 48 == 0 && other.abs() < 64) {
            return None;
        }
    }
    if exponent == 0x7fff {
        return Some(if fraction == 0 { "inf" } else { "nan" }.into());
    }
    let shift = exponent.max(1) - BIAS - width;
    let places = shift.min(0).unsigned_abs().div_ceil(4) as usize;
    let scaled =
        BigUint::from(fraction | u128::from(exponent > 0) << width) << (shift + 4 * places as i32);
    let digits = format!("{scaled:0places$x}");
    let (integer, fraction) = digits.split_at(digits.len() - places);
    Some(format!(
        "{}0x0{integer}.{}",
        if top >> 15 == 1 { "-" } else { "" },
        fraction.trim_end_matches('0')
    ))
}
