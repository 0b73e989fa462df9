//! Where a cell ends, and which part of it is the value: quotes and type names are not.

use std::ops::Range;

use crate::layout::{is_bracket, is_container, is_julia_type, is_separator, is_tight_comma};

/// What SageMath calls the integers mod q.
const RINGS: [&str; 5] = ["GF", "FiniteField", "Zmod", "Integers", "IntegerModRing"];

/// A name or a type is no longer than this, even with a modulus of 576 bits.
const MAX_WRAPPER_BYTES: usize = 512;

/// What the text before a cell says about it.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    /// A comma between digits is part of the cell.
    pub(crate) decimal_commas: bool,
    /// A colon ends the cell.
    pub(crate) keyed: bool,
    /// A list has just closed, so NumPy's `dtype=` and `shape=` may follow.
    pub(crate) after_group: bool,
}

/// The parts of a cell, as places in its line.
pub(crate) struct Parts {
    /// `None` for a word that only decorates a list.
    pub(crate) value: Option<Range<usize>>,
    /// The modulus that it names.
    pub(crate) modulus: Option<Range<usize>>,
    /// Where reading goes on.
    pub(crate) next: usize,
}

impl Parts {
    fn value(value: Range<usize>, next: usize) -> Self {
        Self { value: Some(value), modulus: None, next }
    }

    fn decoration(next: usize) -> Self {
        Self { value: None, modulus: None, next }
    }
}

/// The cell at `line[start]`, which is empty at the end of the line.
pub(crate) fn split_cell(line: &[u8], start: usize, context: Context) -> Parts {
    let Context { decimal_commas, keyed, after_group } = context;
    if start == line.len() {
        return Parts::value(start..start, start);
    }
    let ends_cell = |at: usize| match line[at] {
        b',' => !(decimal_commas && is_tight_comma(line, at)),
        byte => is_separator(byte) || is_bracket(byte) || (keyed && byte == b':'),
    };
    if let quote @ (b'"' | b'\'') = line[start]
        && let Some((value, next)) = enclosed(line, start + 1, quote)
        && (next == line.len() || ends_cell(next))
    {
        return Parts::value(value, next);
    }
    // Nearly every cell is a plain number, which the first scan takes whole.
    let plain =
        line[start + 1..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
    let end = (start + 1 + plain..line.len()).find(|&at| ends_cell(at)).unwrap_or(line.len());
    let near = &line[..line.len().min(end + MAX_WRAPPER_BYTES)];
    let wrapper = line[start].is_ascii_alphabetic().then(|| wrapper(near, start..end, after_group));
    wrapper.flatten().unwrap_or(Parts::value(start..end, end))
}

/// The cell that starts with the name at `place`, if a program prints that name around its values.
fn wrapper(line: &[u8], place: Range<usize>, after_group: bool) -> Option<Parts> {
    let (name, end) = (&line[place.clone()], place.end);
    let is_one_of = |names: &[&str]| names.iter().any(|known| known.as_bytes() == name);
    let starts_with = |names: &[&str]| names.iter().any(|known| name.starts_with(known.as_bytes()));
    let call = || enclosed(line, end + 1, b')');
    match line[end..] {
        _ if after_group
            && (starts_with(&["dtype="])
                || matches!(name.strip_prefix(b"order="), Some([b'0'..=b'9', ..]))) =>
        {
            Some(Parts::decoration(end))
        }
        [b'(', b'0'..=b'9' | b'a'..=b'z', ..] if is_one_of(&RINGS) => {
            let (modulus, next) = call()?;
            Some(Parts {
                value: None,
                modulus: Some(modulus),
                next: next + usize::from(line.get(next) == Some(&b',')),
            })
        }
        [b'(', ..] if is_container(name) => Some(Parts::decoration(end)),
        [b'(', ..] if after_group && name == b"shape=" => Some(Parts::decoration(call()?.1)),
        // One number, as NumPy 2 prints it in a list.
        [b'(', ..] if starts_with(&["np.float", "np.int", "np.uint"]) => {
            call().map(|(value, next)| Parts::value(value, next))
        }
        [b'(', ..] if name == b"Mod" => {
            let (inside, next) = call()?;
            let (value, rest) = enclosed(&line[..inside.end], inside.start, b',')?;
            Some(Parts { value: Some(value), modulus: Some(enclosed(line, rest, b')')?.0), next })
        }
        [b'[', ..] if is_julia_type(name) => Some(Parts::decoration(end)),
        [b'{', ..] if is_julia_type(name) => {
            Some(Parts::decoration(end + memchr::memmem::find(&line[end..], b"}[")? + 1))
        }
        // The ring of SageMath's vector(ZZ, [1, 2]).
        [b',', ref rest @ ..]
            if starts_list(rest)
                && [&b"vector("[..], b"atrix("]
                    .iter()
                    .any(|call| line[..place.start].ends_with(call)) =>
        {
            Some(Parts::decoration(end + 1))
        }
        _ => None,
    }
}

fn starts_list(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'[' | b'(', ..])
}

/// What lies from `from` to the next `closer`, trimmed, and the place after that.
fn enclosed(line: &[u8], from: usize, closer: u8) -> Option<(Range<usize>, usize)> {
    let length = memchr::memchr(closer, &line[from..])?;
    let inside = &line[from..from + length];
    let first = from + length - inside.trim_ascii_start().len();
    Some((first..first + inside.trim_ascii().len(), from + length + 1))
}
