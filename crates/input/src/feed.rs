//! Lines to the parts of them that hold data.
//!
//! Blank lines and headers go, and so does what a program prints beside the values: an index, R's
//! `[1]`, MATLAB's "Columns 1 through 8".

use std::ops::Range;

use memchr::memmem;

use crate::columns::Columns;
use crate::error::Error;
use crate::header::Headers;
use crate::layout::{self, Label, is_separator};
use crate::lines::Lines;
use crate::number::Refusal;
use crate::row::{Row, Shape};
use crate::source::{Format, Header, Source};

pub(crate) const GROUPED: Refusal = "could have a decimal mark or a thousands separator; save the numbers without grouping, with decimal points";

/// The lines of a source that hold data.
pub(crate) struct Feed {
    pub(crate) lines: Lines,
    pub(crate) shape: Shape,
    pub(crate) format: Format,
    headers: Headers,
    /// How many lines have held data.
    pub(crate) count: u64,
    /// Whether the note on thousands separators has been given.
    doubted_grouping: bool,
}

/// What the marks of one line mean.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks {
    pub(crate) decimal_commas: bool,
    /// Whether the line has decimal points too.
    pub(crate) mixed: bool,
    /// Whether a tab ends a cell even if that is empty, as a comma does.
    pub(crate) strict_tabs: bool,
}

impl Feed {
    pub(crate) fn new(source: Source, shape: Shape) -> Self {
        let (format, headers) = (source.format, Headers::new(&shape, source.format));
        Self {
            lines: Lines::new(source),
            shape,
            format,
            headers,
            count: 0,
            doubted_grouping: false,
        }
    }

    /// Whether the current line is the first with data, and only a guess says that it is no header.
    pub(crate) fn may_be_header(&self) -> bool {
        self.count == 1
            && self.format.header == Header::Unknown
            && !self.headers.has_names
            && !self.headers.picks_columns()
    }

    pub(crate) fn has_index(&self) -> bool {
        self.headers.index.is_some()
    }

    pub(crate) fn columns(&self) -> Option<&Columns> {
        self.headers.columns.as_ref()
    }

    /// Whether the current line is the `0` that pandas writes above a Series.
    pub(crate) fn may_head_a_series(&self) -> bool {
        self.may_be_header()
            && self.headers.skipped == 0
            && matches!(self.lines.text().trim_ascii(), b"0" | b"\"0\"")
    }

    /// Moves to the next line that has data, and gives the place of its content.
    pub(crate) fn advance(
        &mut self,
        row: &mut Row,
        in_brackets: bool,
    ) -> Result<Option<Range<usize>>, Error> {
        while self.lines.advance()? {
            let range = layout::content(self.lines.text());
            let text = &self.lines.text()[range.clone()];
            // Where empty cells count, separators alone are a word of erasures.
            let has_cells =
                || self.format.empty_is_erasure && text.iter().any(|byte| b",;\t".contains(byte));
            if !in_brackets && text.iter().all(|&byte| is_separator(byte)) && !has_cells() {
                continue;
            }
            if let Some((first, last)) =
                layout::column_block(text).filter(|block| block.0 == row.cells + 1)
            {
                row.block_end = Some(last.max(first));
                continue;
            }
            match layout::r_label(text).filter(|_| !in_brackets) {
                Some((Label::Columns(1), _)) => continue,
                Some((Label::Columns(_), _)) => {
                    return Err(self
                        .lines
                        .error(0, "a matrix in blocks of columns; in R, save it with write.csv"));
                }
                None if self.count == 0 && self.headers.skip(&mut self.lines, range.clone())? => {
                    continue;
                }
                None if self.count == 1 => self.headers.review(&self.lines, range.clone()),
                _ => {}
            }
            self.count += 1;
            return Ok(Some(range));
        }
        Ok(None)
    }

    /// Narrows the `range` of the current line to its values, and tells what their marks mean.
    pub(crate) fn prepare(
        &mut self,
        range: &mut Range<usize>,
        row: &mut Row,
        in_brackets: bool,
    ) -> Result<Marks, Error> {
        self.check_order(range.clone())?;
        let text = &self.lines.text()[range.clone()];
        let decimal_commas = layout::has_decimal_commas(text, in_brackets, self.shape.width);
        let has_commas = || text.contains(&b';') || (!decimal_commas && text.contains(&b','));
        let strict_tabs = self.format.empty_is_erasure && !in_brackets && !has_commas();
        let position = self.lines.position(range.start);
        if let Some((label, length)) = layout::r_label(text).filter(|_| !in_brackets) {
            range.start += length;
            row.wraps = matches!(label, Label::Element(_));
            if row.wraps && label != Label::Element(row.cells + 1) {
                let cells = row.cells;
                row.fail(position, || {
                    format!("R's label does not go on from the {cells} values before it")
                });
            }
        } else if let Some(separator) = self.headers.index
            // A row without its index may be a repeated header, which must not pass for a word.
            && let Some(length) = text.iter().position(|&byte| byte == separator)
            && !matches!(text[..length].trim_ascii(), b"" | b"\"\"")
        {
            range.start += length + 1;
            (row.position, row.separator) =
                (Some(position), Some(separator).filter(|&byte| byte != b' '));
        }
        Ok(Marks { strict_tabs, ..self.marks(range.clone(), row, decimal_commas) })
    }

    /// The marks of the values at `range`, where a comma may be a decimal mark or not.
    pub(crate) fn marks(
        &mut self,
        range: Range<usize>,
        row: &mut Row,
        decimal_commas: bool,
    ) -> Marks {
        let text = &self.lines.text()[range.clone()];
        let marks = Marks {
            decimal_commas,
            mixed: decimal_commas && text.contains(&b'.'),
            strict_tabs: false,
        };
        if let Some(cell) = layout::grouped_cell(text, decimal_commas) {
            self.doubt_grouping(range.start + cell.start..range.start + cell.end, row);
        }
        marks
    }

    /// Whether the next line goes on with a vector that R has wrapped.
    pub(crate) fn is_wrapped(&mut self) -> bool {
        matches!(
            self.lines.next_content().and_then(layout::r_label),
            Some((Label::Element(2..), _))
        )
    }

    /// Why `modulus`, which the input names for its values, is not q. A variable could be anything.
    pub(crate) fn other_modulus(&self, modulus: &[u8]) -> Option<String> {
        let q = &self.shape.modulus;
        let is_variable = modulus.first().is_some_and(u8::is_ascii_alphabetic);
        let shown = modulus[..modulus.len().min(200)].escape_ascii();
        (modulus != q.as_bytes() && !is_variable)
            .then(|| format!("the input is mod {shown}, but q = {q}"))
    }

    /// galois names its field after the values, so that is looked up before any of them is used.
    fn check_order(&mut self, range: Range<usize>) -> Result<(), Error> {
        let text = &self.lines.text()[range];
        if memchr::memchr2(b'G', b'=', text).is_none() {
            return Ok(());
        }
        let is_open = |line: &[u8]| {
            memmem::rfind(line, b"GF([").is_some_and(|at| !line[at..].contains(&b')'))
        };
        let mut orders = layout::orders(text);
        if is_open(text) {
            for index in 0.. {
                let Some(line) = self.lines.ahead(index) else { break };
                let text = &line[layout::content(line)];
                if text.contains(&b')') {
                    orders.extend(layout::orders(text));
                    break;
                }
            }
        }
        orders
            .iter()
            .find_map(|order| self.other_modulus(order))
            .map_or(Ok(()), |cause| Err(self.lines.error(0, cause)))
    }

    /// Deals with a `cell` whose mark may separate thousands. Beside plain integers, `2.500` can be
    /// a rounded real number, but nothing prints 2 as `2.000`.
    fn doubt_grouping(&mut self, cell: Range<usize>, row: &mut Row) {
        let (position, quoted) = (self.lines.position(cell.start), self.lines.quote(cell.clone()));
        if self.lines.text()[cell].ends_with(b"000") {
            row.fail(position, || format!("{quoted} {GROUPED}"));
        } else if !std::mem::replace(&mut self.doubted_grouping, true) {
            let remark = "as a fraction; if the file has thousands separators, remove them";
            self.lines.note(position.line, format_args!("read {quoted} {remark}"));
        }
    }
}
