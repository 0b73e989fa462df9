//! The fast path for a line that is nothing but a row of small integers.

/// The most decimal digits that always fit in a `u64`.
const MAX_DIGITS: usize = 19;

/// Puts the integers of `text` into `values`, and says whether that is all there is to it: one
/// separator throughout, perhaps inside square brackets, and no more than `most` values.
pub(super) fn integers(text: &[u8], most: usize, values: &mut Vec<u64>) -> bool {
    let text = match text.trim_ascii() {
        [b'[', inside @ .., b']'] => inside,
        _ => text,
    };
    // NumPy pads with spaces, which may also follow any other separator.
    let mut separator = None;
    let mut at = 0;
    values.clear();
    while values.len() < most {
        while text.get(at) == Some(&b' ') {
            at += 1;
        }
        let (start, mut value) = (at, 0_u64);
        while let Some(digit @ 0..=9) = text.get(at).map(|byte| byte.wrapping_sub(b'0')) {
            value = value.wrapping_mul(10).wrapping_add(digit.into());
            at += 1;
        }
        if !(1..=MAX_DIGITS).contains(&(at - start)) {
            return false;
        }
        values.push(value);
        match text.get(at) {
            None => return true,
            Some(byte @ (b' ' | b',' | b'\t')) if separator.get_or_insert(byte) == &byte => at += 1,
            _ => return false,
        }
    }
    false
}
