//! Arithmetic on strings of digits, which is exact at any length.

/// The digits of 1 − 0.`digits`, where the last digit is not 0.
pub(super) fn complement(digits: &str, radix: u32) -> String {
    let flip = |(place, digit): (usize, char)| {
        let carry = u32::from(place + 1 == digits.len());
        char::from_digit(radix - 1 - digit.to_digit(radix)? + carry, radix)
    };
    digits.chars().enumerate().filter_map(flip).collect()
}

/// The decimal integer before `digits`, unless that is 0.
pub(super) fn predecessor(digits: &str) -> Option<String> {
    let last = digits.rfind(|digit| digit != '0')?;
    let lowered = char::from(digits.as_bytes()[last] - 1);
    let text = format!("{}{lowered}{}", &digits[..last], "9".repeat(digits.len() - last - 1));
    Some(text.strip_prefix('0').filter(|rest| !rest.is_empty()).unwrap_or(&text).to_owned())
}

/// The digits after the point of the size of an `offset` in (−1, 1). In decimal they are the fewest
/// that identify the float, and in hexadecimal they are exact.
pub(super) fn of_size(offset: f64, radix: u32) -> String {
    if radix == 10 {
        return offset.abs().to_string().get("0.".len()..).unwrap_or_default().to_owned();
    }
    let mut rest = offset.abs();
    let next = || {
        let shifted = Some(rest * f64::from(radix)).filter(|&shifted| shifted > 0.0)?;
        rest = shifted.fract();
        char::from_digit(shifted as u32, radix)
    };
    std::iter::from_fn(next).collect()
}
