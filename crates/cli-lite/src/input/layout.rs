//! What can be told from one whole line: where its data lies, whether it is a header, and what its
//! commas mean.

use std::ops::Range;

use super::number::looks_numeric;

/// What spreadsheets and C libraries write after `#` in place of a value. These start no comment.
const ERROR_VALUES: [&str; 10] =
    ["N/A", "DIV/0!", "VALUE!", "REF!", "NUM!", "NAME?", "NULL!", "INF", "IND", "QNAN"];

/// Functions whose name, printed before a bracket, says nothing about the values.
const CONTAINERS: [&str; 9] =
    ["array", "np.array", "numpy.array", "matrix", "Matrix", "vector", "tensor", "list", "c"];

/// What tools and people call a first column of row numbers.
const INDEX_NAMES: [&str; 6] = ["", "index", "idx", "id", "row", "Unnamed: 0"];

/// This much of a line tells whether it is mostly text, however long it is.
const HEADER_SAMPLE_BYTES: usize = 4096;

pub(super) fn is_space(byte: u8) -> bool {
    // 0x1a is the end-of-file mark of DOS.
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

pub(super) fn is_separator(byte: u8) -> bool {
    is_space(byte) || byte == b',' || byte == b';'
}

pub(super) fn is_bracket(byte: u8) -> bool {
    matches!(byte, b'[' | b']' | b'(' | b')' | b'{' | b'}')
}

/// Whether `name`, followed by `(`, wraps a list.
pub(super) fn is_container(name: &[u8]) -> bool {
    CONTAINERS.iter().any(|known| known.as_bytes() == name)
}

/// The part of `line` that is left without its comment, a leading `name =` before a list, and
/// quotes around a whole row.
pub(super) fn content(line: &[u8]) -> Range<usize> {
    let is_comment =
        |&at: &usize| !ERROR_VALUES.iter().any(|name| line[at + 1..].starts_with(name.as_bytes()));
    let comment: Option<usize> = memchr::memchr_iter(b'#', line).find(is_comment);
    let end: usize = comment.unwrap_or(line.len());
    let start: usize = line[..end].iter().position(|&byte| !is_space(byte)).unwrap_or(end);
    match line[start..end].trim_ascii_end() {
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

fn opens_list(text: &[u8]) -> bool {
    let text: &[u8] = text.trim_ascii_start();
    text.iter()
        .position(|&byte| is_bracket(byte))
        .is_some_and(|at| at == 0 || is_container(&text[..at]))
}

/// Whether `text`, which comes before any data, is a title or a header and not a row with a typing
/// error. Rows have `width` cells.
pub(super) fn is_header(text: &[u8], width: Option<usize>) -> bool {
    let is_date =
        |cell: &[u8]| cell[0].is_ascii_digit() && cell.iter().any(|byte| b"-/:".contains(byte));
    let text: &[u8] = &text[..text.len().min(HEADER_SAMPLE_BYTES)];
    let cells =
        text.split(|&byte| is_separator(byte) || is_bracket(byte) || b"\"'".contains(&byte));
    let (mut numbers, mut names, mut named_first) = (0_usize, 0_usize, false);
    for cell in cells.filter(|cell| !cell.is_empty()) {
        if looks_numeric(cell) {
            numbers += usize::from(!is_date(cell) || cell.iter().any(|byte| b"eE".contains(byte)));
        } else if !is_container(cell) {
            named_first |= numbers == 0;
            names += 1;
        }
    }
    if opens_list(text) {
        return names > 0 && numbers == 0 && !text.contains(&b'{');
    }
    // "Table 1" is a title, unless rows have two cells.
    let fits_a_row: bool = width == Some(names + numbers);
    if names > numbers {
        named_first || !fits_a_row
    } else {
        names == numbers && named_first && !fits_a_row
    }
}

/// Whether `header` names a first column of row numbers, above rows of `width` values.
pub(super) fn names_an_index(header: &[u8], width: Option<usize>) -> bool {
    let mut cells = header.split(|byte| b",;\t".contains(byte)).map(<[u8]>::trim_ascii);
    let first: &[u8] = cells.next().unwrap_or_default();
    let first: &[u8] =
        first.strip_prefix(b"\"").and_then(|cell| cell.strip_suffix(b"\"")).unwrap_or(first);
    let others: usize = cells.filter(|cell| !cell.is_empty()).count();
    INDEX_NAMES.iter().any(|name| first.eq_ignore_ascii_case(name.as_bytes()))
        && others > usize::from(first.is_empty())
        && width.is_none_or(|width| others + 1 >= width)
}

/// The columns a to b, if `text` is MATLAB's "Columns a through b" above a part of a long row.
pub(super) fn column_block(text: &[u8]) -> Option<(usize, usize)> {
    let rest: &str = str::from_utf8(text.trim_ascii().strip_prefix(b"Column")?).ok()?;
    match rest.trim_end_matches(':').split(' ').take(5).collect::<Vec<&str>>()[..] {
        ["", only] => only.parse().ok().map(|only| (only, only)),
        ["s", first, "through" | "and", last] => first.parse().ok().zip(last.parse().ok()),
        _ => None,
    }
}

/// Whether `text[at]` is a comma with a digit on each side.
pub(super) fn is_tight_comma(text: &[u8], at: usize) -> bool {
    at > 0 && matches!(text[at - 1..], [b'0'..=b'9', b',', b'0'..=b'9', ..])
}

/// Whether the commas between digits in `text` are decimal marks: semicolons or tabs separate.
pub(super) fn has_decimal_commas(text: &[u8], in_brackets: bool, width: Option<usize>) -> bool {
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
pub(super) fn could_group_thousands(cell: &[u8]) -> bool {
    let digits: &[u8] = cell.strip_prefix(b"-").unwrap_or(cell);
    matches!(digits, [b'1'..=b'9', .., b',' | b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] if digits.len() <= 7)
}

/// The first cell of a line that a spreadsheet could have written for integers with grouped
/// thousands, as `1;2.500;16`: every cell could be such, and some have a mark and some have none.
pub(super) fn grouped_cell(text: &[u8], decimal_commas: bool) -> Option<Range<usize>> {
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

/// Whether `header` numbers its columns, and not in order: `m2,m1,m0` or `y1,y10,y2`.
pub(super) fn is_out_of_order(header: &[u8]) -> bool {
    fn numbered(cell: &[u8]) -> Option<(&[u8], u64)> {
        let (stem, digits) = cell.split_at(cell.iter().position(u8::is_ascii_digit)?);
        Some((stem, str::from_utf8(digits).ok()?.parse().ok()?))
    }
    let cells = || {
        header
            .split(|&byte| is_separator(byte) || byte == b'"')
            .filter(|cell| !cell.is_empty())
            .map(numbered)
    };
    let Some(Some((stem, _))) = cells().next() else { return false };
    cells().all(|cell| cell.is_some_and(|(other, _)| other == stem)) && !cells().is_sorted()
}
