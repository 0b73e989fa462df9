//! Where a cell ends, and which part of it is the value: quotes and type names are not.

use std::ops::Range;

use super::layout::{is_bracket, is_container, is_separator, is_tight_comma};

/// What the text before a cell says about it.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// A comma between digits is part of the cell.
    pub(super) decimal_commas: bool,
    /// A colon ends the cell.
    pub(super) keyed: bool,
    /// A list has just closed, so NumPy's `dtype=` and `shape=` may follow.
    pub(super) after_group: bool,
}

/// The value at `line[start]`, or `None` for a word that only decorates a list, and where
/// reading goes on.
pub(super) fn split_cell(
    line: &[u8],
    start: usize,
    context: Context,
) -> (Option<Range<usize>>, usize) {
    let Context { decimal_commas, keyed, after_group } = context;
    let enclosed = |from: usize, closer: u8| {
        let length: usize = memchr::memchr(closer, &line[from..])?;
        let inside: &[u8] = &line[from..from + length];
        let first: usize = from + length - inside.trim_ascii_start().len();
        Some((Some(first..first + inside.trim_ascii().len()), from + length + 1))
    };
    let ends_cell = |at: usize| match line[at] {
        b',' => !(decimal_commas && is_tight_comma(line, at)),
        byte => is_separator(byte) || is_bracket(byte) || (keyed && byte == b':'),
    };
    if let quote @ (b'"' | b'\'') = line[start]
        && let Some(cell) =
            enclosed(start + 1, quote).filter(|cell| cell.1 == line.len() || ends_cell(cell.1))
    {
        return cell;
    }
    // Nearly every cell is a plain number, which the first scan takes whole.
    let plain: usize =
        line[start + 1..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
    let end: usize =
        (start + 1 + plain..line.len()).find(|&at| ends_cell(at)).unwrap_or(line.len());
    let (name, called) = (&line[start..end], line.get(end) == Some(&b'('));
    if (called && is_container(name)) || (after_group && name.starts_with(b"dtype=")) {
        return (None, end);
    }
    let call = || enclosed(end + 1, b')');
    match name {
        b"shape=" if called && after_group => call().map(|(_, next)| (None, next)),
        _ if called && is_scalar_type(name) => call(),
        _ => None,
    }
    .unwrap_or((Some(start..end), end))
}

/// Whether `name`, followed by `(`, wraps one number, as NumPy 2 prints it in a list.
fn is_scalar_type(name: &[u8]) -> bool {
    ["np.float", "np.int", "np.uint"].iter().any(|known| name.starts_with(known.as_bytes()))
}
