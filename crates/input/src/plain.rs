//! The fast path for a line that is nothing but a row of small integers.

/// The most decimal digits that always fit in a `u64`.
const MAX_DIGITS: usize = 19;

/// The integers of `text`, if that is all there is to it: one separator throughout, perhaps inside
/// square brackets, and no more than `most` values.
pub(crate) fn integers(text: &[u8], most: usize) -> Option<Vec<u64>> {
    let text = match text.trim_ascii() {
        [b'[', inside @ .., b']'] => inside,
        _ => text,
    };
    // NumPy pads with spaces, which may also follow any other separator.
    let mut separator = None;
    let mut at = 0;
    let mut values = Vec::with_capacity(most.min(text.len() / 2 + 1));
    while values.len() < most {
        while text.get(at) == Some(&b' ') {
            at += 1;
        }
        let (value, length) = short(&text[at..]).or_else(|| long(&text[at..]))?;
        at += length;
        values.push(value);
        match text.get(at) {
            None => return Some(values),
            Some(byte @ (b' ' | b',' | b'\t')) if separator.get_or_insert(byte) == &byte => at += 1,
            _ => return None,
        }
    }
    None
}

/// The value and the length of the 1 to 7 digits at the start of `text`, if it has 8 bytes. They are
/// read as one word, since a branch on each digit would be mispredicted about once a number.
#[inline]
fn short(text: &[u8]) -> Option<(u64, usize)> {
    const BYTES: u64 = u64::MAX / 0xff;
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ (BYTES * 0x30);
    // The top bit of a byte marks one above 9. A carry leaves only from such a byte.
    let others = (digits | digits.wrapping_add(BYTES * 0x76)) & (BYTES * 0x80);
    let length = Some(others.trailing_zeros() / 8).filter(|length| (1..8).contains(length))?;
    // With zeros in front, neighbours are joined into pairs, fours, and all eight.
    let digits = digits << (64 - 8 * length);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours & 0xffff) * 10_000 + (fours >> 32), length as usize))
}

fn long(text: &[u8]) -> Option<(u64, usize)> {
    let digits = &text[..text.iter().take_while(|byte| byte.is_ascii_digit()).count()];
    let value = || digits.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
    (1..=MAX_DIGITS).contains(&digits.len()).then(|| (value(), digits.len()))
}
