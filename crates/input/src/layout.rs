//! What can be told from one whole line: where its data lies, what a program has printed beside it,
//! and what its commas mean.

use std::ops::Range;

/// What spreadsheets and C libraries write after `#` in place of a value. These start no comment.
const ERROR_VALUES: [&str; 10] =
    ["N/A", "DIV/0!", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!", "INF", "IND", "QNAN"];

/// Functions whose name, printed before a bracket, says nothing about the values.
const CONTAINERS: [&str; 12] = [
    "array",
    "np.array",
    "numpy.array",
    "matrix",
    "Matrix",
    "vector",
    "tensor",
    "list",
    "c",
    "GF",
    "Share",
    "Point",
];

/// The types that Julia prints before a list, without their numbers of bits.
const JULIA_TYPES: [&str; 9] =
    ["Int", "UInt", "Float", "BigInt", "BigFloat", "Any", "Real", "Union", "Vector"];

pub(crate) fn is_space(byte: u8) -> bool {
    // 0x1a is the end-of-file mark of DOS.
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

pub(crate) fn is_separator(byte: u8) -> bool {
    is_space(byte) || byte == b',' || byte == b';'
}

pub(crate) fn is_bracket(byte: u8) -> bool {
    matches!(byte, b'[' | b']' | b'(' | b')' | b'{' | b'}')
}

/// Whether `name`, followed by `(`, wraps a list.
pub(crate) fn is_container(name: &[u8]) -> bool {
    CONTAINERS.iter().any(|known| known.as_bytes() == name)
}

/// Whether `name`, followed by `[` or by parameters in braces, is the type of a list's values.
pub(crate) fn is_julia_type(name: &[u8]) -> bool {
    let stem =
        &name[..name.len() - name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count()];
    JULIA_TYPES.iter().any(|known| known.as_bytes() == stem)
}

/// Whether `name` may stand before the bracket of a list.
pub(crate) fn names_a_list(name: &[u8]) -> bool {
    is_container(name) || is_julia_type(name)
}

/// Whether `text` is what Julia shows above an array: `8-element Vector{Int64}:`.
pub(crate) fn is_julia_heading(text: &[u8]) -> bool {
    let names = |name: &[u8]| memchr::memmem::find(text, name).is_some();
    text.trim_ascii_end().ends_with(b"}:") && (names(b" Vector{") || names(b" Matrix{"))
}

/// The part of `line` that is left without its comment, a leading `name =` before a list, and
/// quotes around a whole row.
pub(crate) fn content(line: &[u8]) -> Range<usize> {
    let is_comment =
        |&at: &usize| !ERROR_VALUES.iter().any(|name| line[at + 1..].starts_with(name.as_bytes()));
    let comment: Option<usize> = memchr::memchr_iter(b'#', line).find(is_comment);
    let end: usize = comment.unwrap_or(line.len());
    let start: usize = line[..end].iter().position(|&byte| !is_space(byte)).unwrap_or(end);
    match line[start..end].trim_ascii_end() {
        text @ [b'%' | b'O', ..] if let Some(length) = prompt(text) => start + length..end,
        // MATLAB's comments, and the fences of a block pasted from Markdown.
        [b'%', ..] | [b'`', b'`', b'`', ..] => 0..0,
        // A spreadsheet quotes a comment that holds its separator.
        [b'"'] if comment.is_some() => 0..0,
        [b'"', row @ .., b'"'] if is_quoted_row(row) => start + 1..start + 1 + row.len(),
        text @ [b'{', ..] => {
            own_record(text).map_or(0..end, |word| start + word.start..start + word.end)
        }
        text => assignment(text).map_or(0, |length| start + length)..end,
    }
}

/// The word in a line that `encode --json` or `transmit --json` wrote.
fn own_record(text: &[u8]) -> Option<Range<usize>> {
    let start: usize = memchr::memrchr(b'[', text)?;
    let is_word: bool =
        text[..start].ends_with(b"\"codeword\":") || text[..start].ends_with(b"\"received\":");
    (is_word
        && text.starts_with(b"{\"word\":")
        && text.ends_with(b"]}")
        && !text[start..].contains(&b':'))
    .then_some(start..text.len() - 1)
}

fn is_quoted_row(text: &[u8]) -> bool {
    let splits = |&byte: &u8| is_bracket(byte) || (is_separator(byte) && byte != b',');
    !text.contains(&b'"')
        && (text.trim_ascii().iter().any(splits) || memchr::memchr_iter(b',', text).count() > 1)
}

/// The length of a leading `name =` or `name :=` that a list follows, or nothing does.
fn assignment(text: &[u8]) -> Option<usize> {
    text.first().filter(|byte| byte.is_ascii_alphabetic())?;
    let name: usize =
        text.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
    let rest: &[u8] = text[name..].trim_ascii_start();
    let value: &[u8] = rest.strip_prefix(b"=").or(rest.strip_prefix(b":="))?.trim_ascii_start();
    (value.is_empty() || opens_list(value)).then_some(text.len() - value.len())
}

pub(crate) fn opens_list(text: &[u8]) -> bool {
    let text: &[u8] = text.trim_ascii_start();
    text.iter()
        .position(|&byte| is_bracket(byte))
        .is_some_and(|at| at == 0 || names_a_list(&text[..at]))
}

/// The length of the label before a list that was copied from a session: PARI's `%1 =`,
/// Mathematica's `Out[1]=` or IPython's `Out[1]:`.
fn prompt(text: &[u8]) -> Option<usize> {
    let (_, rest) = leading_number(text.strip_prefix(b"%").or(text.strip_prefix(b"Out["))?)?;
    let list = [&b" ="[..], b"]=", b"]:"].into_iter().find_map(|mark| rest.strip_prefix(mark))?;
    opens_list(list).then_some(text.len() - list.len())
}

fn leading_number(text: &[u8]) -> Option<(usize, &[u8])> {
    let (digits, rest) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    Some((str::from_utf8(digits).ok()?.parse().ok()?, rest))
}

/// What R prints at the start of a line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Label {
    /// `[9]`: the number of the line's first value in a vector.
    Element(usize),
    /// `[2,]`: a row of a matrix.
    Row,
    /// `[,1]`: the first of the columns below.
    Columns(usize),
}

/// R's label at the start of `text`, and its length. A list of one value has no value after it.
pub(crate) fn r_label(text: &[u8]) -> Option<(Label, usize)> {
    let inside = text.trim_ascii_start().strip_prefix(b"[")?;
    if let Some((column, [b']', ..])) = inside.strip_prefix(b",").and_then(leading_number) {
        return Some((Label::Columns(column), 0));
    }
    let (label, rest) = match leading_number(inside)? {
        (index, [b']', b' ', rest @ ..]) => (Label::Element(index), rest),
        (_, [b',', b']', b' ', rest @ ..]) => (Label::Row, rest),
        _ => return None,
    };
    let first = *rest.trim_ascii_start().first()?;
    (!is_bracket(first) && !is_separator(first)).then_some((label, text.len() - rest.len()))
}

/// The orders that galois has printed in `text`, as in `order=17` or `order=2^8`.
pub(crate) fn orders(text: &[u8]) -> Vec<Vec<u8>> {
    let order = |at: usize| {
        let rest = &text[at + b"order=".len()..];
        rest.iter()
            .copied()
            .take_while(|&byte| byte.is_ascii_digit() || byte == b'^')
            .collect::<Vec<u8>>()
    };
    let mut orders: Vec<_> = memchr::memmem::find_iter(text, b"order=").map(order).collect();
    orders.retain(|order| !order.is_empty());
    orders
}

/// The columns a to b, if `text` is MATLAB's "Columns a through b" above a part of a long row.
pub(crate) fn column_block(text: &[u8]) -> Option<(usize, usize)> {
    let rest: &str = str::from_utf8(text.trim_ascii().strip_prefix(b"Column")?).ok()?;
    match rest.trim_end_matches(':').split(' ').take(5).collect::<Vec<&str>>()[..] {
        ["", only] => only.parse().ok().map(|only| (only, only)),
        ["s", first, "through" | "and", last] => first.parse().ok().zip(last.parse().ok()),
        _ => None,
    }
}

/// Whether `text[at]` is a comma with a digit on each side.
pub(crate) fn is_tight_comma(text: &[u8], at: usize) -> bool {
    at > 0 && matches!(text[at - 1..], [b'0'..=b'9', b',', b'0'..=b'9', ..])
}

/// Whether the commas between digits in `text` are decimal marks: semicolons or tabs separate.
pub(crate) fn has_decimal_commas(text: &[u8], in_brackets: bool, width: Option<usize>) -> bool {
    let commas = |part: &[u8]| {
        memchr::memchr_iter(b',', part).filter(|&at| is_tight_comma(part, at)).take(2).count()
    };
    if memchr::memchr2(b';', b'\t', text).is_none() || commas(text) == 0 {
        return false;
    }
    let is_value = |&byte: &u8| !is_separator(byte) && !is_bracket(byte);
    let start: usize = text.iter().position(is_value).unwrap_or(0);
    let end: usize = text.iter().rposition(is_value).unwrap_or(start);
    let separated: bool = memchr::memchr2(b';', b'\t', &text[start..end]).is_some();
    // MATLAB's [1,2;3,4] has rows of two, and "1,5;" alone is a line of a column.
    let could_be_rows = || {
        width.is_none_or(|width| width == 2)
            || text
                .split(|byte| b";\t".contains(byte))
                .any(|part| commas(part) > 1 || part.trim_ascii().contains(&b' '))
    };
    match in_brackets || text.iter().any(|&byte| is_bracket(byte)) {
        true => separated && !could_be_rows(),
        false => separated || (text[end..].contains(&b';') && !could_be_rows()),
    }
}

/// Whether `cell` reads both as a fraction and as an integer with grouped thousands: `1,234`.
pub(crate) fn could_group_thousands(cell: &[u8]) -> bool {
    let digits: &[u8] = cell.strip_prefix(b"-").unwrap_or(cell);
    matches!(digits, [b'1'..=b'9', .., b',' | b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] if digits.len() <= 7)
}

/// The first cell of a line that a spreadsheet could have written for integers with grouped
/// thousands, as `1;2.500;16`: every cell could be such, and some have a mark and some have none.
pub(crate) fn grouped_cell(text: &[u8], decimal_commas: bool) -> Option<Range<usize>> {
    if !decimal_commas && !text.contains(&b';') {
        return None;
    }
    let (mut grouped, mut plain, mut start) = (None, false, 0);
    for cell in text.split(|byte| b";\t".contains(byte)) {
        let range: Range<usize> = start..start + cell.len();
        start = range.end + 1;
        match cell.strip_prefix(b"-").unwrap_or(cell) {
            [] => {}
            _ if could_group_thousands(cell) => grouped = grouped.or(Some(range)),
            digits if digits.len() <= 3 && digits.iter().all(u8::is_ascii_digit) => plain = true,
            _ => return None,
        }
    }
    grouped.filter(|_| plain)
}
