//! Lines to rows of cells.
//!
//! A row is what an innermost pair of brackets holds, over any number of lines, or else one line.
//! Inside brackets, a semicolon after several cells ends a row too, as in MATLAB. A fault in a row
//! is kept with the row, and reading goes on with the next one.

use std::ops::Range;
use std::sync::Arc;

use lpdec_grs::MAX_LENGTH;

use super::cell::{Context, split_cell};
use super::layout::{self, is_separator, is_space, is_tight_comma};
use super::lines::Lines;
use super::number::Refusal;
use super::row::{Cell, Item, Row, empty_cell};
use super::{Position, Source};
use crate::error::Error;

/// A longer row ends the reading. Twice the greatest length leaves room to report a wrong count.
const MAX_ROW_CELLS: usize = 2 * MAX_LENGTH;

/// A list of matrices inside `array(…)` is four deep.
const MAX_DEPTH: usize = 16;

/// More lines than this without data are not a preamble, but the wrong file.
const MAX_HEADER_LINES: usize = 100;

const GROUPED: Refusal = "could have a decimal mark or a thousands separator; save the numbers without grouping, with decimal points";

/// A bracket that is open.
struct Group {
    closer: u8,
    position: Position,
    /// Whether it follows a name, as in `array(…)`, and so only wraps what it holds.
    is_call: bool,
    /// Whether semicolons end rows in it. The first one decides.
    semicolon_rows: Option<bool>,
}

/// The rows of a source.
pub(super) struct Rows {
    pub(super) lines: Lines,
    /// The cells that a row should have, which settles what some lines mean.
    width: Option<usize>,
    /// Whether a row may be `{key: value, …}`.
    takes_keys: bool,
    /// What is left of the current line, if there is one.
    rest: Option<Range<usize>>,
    decimal_commas: bool,
    /// Whether the current line has decimal points too.
    mixed_marks: bool,
    /// Whether the note on thousands separators has been given.
    doubted_grouping: bool,
    groups: Vec<Group>,
    /// Whether the last thing read was a closing bracket, separators aside.
    after_group: bool,
    /// How many header lines were skipped, while more may follow.
    headers: Option<usize>,
}

type Sink<'a> = &'a mut dyn FnMut(Cell<'_>) -> Result<(), Refusal>;

impl Rows {
    pub(super) fn new(source: Source, width: Option<usize>) -> Self {
        Self {
            headers: source.may_have_header.then_some(0),
            lines: Lines::new(source),
            width,
            takes_keys: false,
            rest: None,
            decimal_commas: false,
            mixed_marks: false,
            doubted_grouping: false,
            groups: Vec::new(),
            after_group: false,
        }
    }

    /// Rows of any width, which may have keys.
    pub(super) fn keyed(source: Source) -> Self {
        Self { takes_keys: true, ..Self::new(source, None) }
    }

    pub(super) fn name(&self) -> &Arc<str> {
        self.lines.name()
    }

    /// The error for a source that ended before its first row.
    pub(super) fn no_data(&self) -> Error {
        self.lines.error(0, "there is no data before the end of the input")
    }

    /// The next item, whose cells go to `sink`. After an error, nothing more can be read.
    pub(super) fn next(&mut self, sink: Sink<'_>) -> Result<Option<Item>, Error> {
        let mut row: Row = Row::default();
        loop {
            let Some(Range { start, end }) = self.rest else {
                if self.start_line(&mut row)? {
                    continue;
                }
                if let Some(group) = self.groups.drain(..).next_back() {
                    row.fail(group.position, || "this bracket is never closed".into());
                }
                return Ok(row.position.map(|_| Item::Row(row)));
            };
            if start == end {
                self.rest = None;
                if self.end_line(&mut row)? {
                    return Ok(Some(Item::Row(row)));
                }
                continue;
            }
            self.rest = Some(start + 1..end);
            let position: Position = self.lines.position(start);
            let byte: u8 = self.lines.text[start];
            match byte {
                b'\t' if row.cells == 0 || self.lines.text[..start].ends_with(b"\t") => {
                    row.gap = row.gap.or(self.groups.is_empty().then_some(position));
                }
                _ if is_space(byte) => {}
                // MATLAB's transpose.
                b'\'' if self.lines.text[..start].ends_with(b"]") => {}
                b',' | b';' if self.after_group => {}
                b';' if self.semicolon_ends(&row) => return Ok(Some(self.finish(row))),
                b',' | b';' | b':' if byte != b':' || row.keyed => {
                    if row.cells == 0 || row.separator.is_some() {
                        row.empty.get_or_insert(position);
                    }
                    row.separator = Some(byte);
                }
                b'[' | b'(' | b'{' => {
                    if self.open(byte, start, &mut row)? {
                        return Ok(Some(Item::Row(row)));
                    }
                }
                b']' | b')' | b'}' => {
                    if let Some(item) = self.close(byte, start, std::mem::take(&mut row)) {
                        return Ok(Some(item));
                    }
                }
                _ => self.cell(start..end, &mut row, sink)?,
            }
        }
    }

    /// Moves to the next line that has data, and says whether there is one.
    fn start_line(&mut self, row: &mut Row) -> Result<bool, Error> {
        while self.lines.advance()? {
            let range: Range<usize> = layout::content(&self.lines.text);
            let text: &[u8] = &self.lines.text[range.clone()];
            if self.groups.is_empty() && text.iter().all(|&byte| is_separator(byte)) {
                continue;
            }
            if let Some((first, last)) =
                layout::column_block(text).filter(|block| block.0 == row.cells + 1)
            {
                row.block_end = Some(last.max(first));
                continue;
            }
            if let Some(skipped) = self.headers.filter(|_| layout::is_header(text, self.width)) {
                self.skip_header(range, skipped)?;
                continue;
            }
            self.headers = None;
            self.decimal_commas =
                layout::has_decimal_commas(text, !self.groups.is_empty(), self.width);
            self.mixed_marks = self.decimal_commas && text.contains(&b'.');
            if let Some(cell) = layout::grouped_cell(text, self.decimal_commas) {
                self.doubt_grouping(range.start + cell.start..range.start + cell.end, row);
            }
            self.rest = Some(range);
            return Ok(true);
        }
        Ok(false)
    }

    /// Skips the header at `range`, after `skipped` others, unless it shows that the data would be misread.
    fn skip_header(&mut self, range: Range<usize>, skipped: usize) -> Result<(), Error> {
        let text: &[u8] = &self.lines.text[range.clone()];
        let cause: &str = if layout::names_an_index(text, self.width) {
            "this header starts with an index column; save the file without it"
        } else if layout::is_out_of_order(text) {
            "this header numbers the columns out of order; put them in order, the lowest first"
        } else if skipped == MAX_HEADER_LINES {
            &format!("no data in {skipped} lines of text")
        } else {
            self.headers = Some(skipped + 1);
            let header: String = self.lines.quote(range);
            self.lines
                .note(self.lines.position(0).line, format_args!("skipped {header} as a header"));
            return Ok(());
        };
        Err(self.lines.error(0, cause))
    }

    /// Deals with a `cell` whose mark may separate thousands. Beside plain integers, `2.500` can be
    /// a rounded real number, but nothing prints 2 as `2.000`.
    fn doubt_grouping(&mut self, cell: Range<usize>, row: &mut Row) {
        let (position, quoted) = (self.lines.position(cell.start), self.lines.quote(cell.clone()));
        if self.lines.text[cell].ends_with(b"000") {
            row.fail(position, || format!("{quoted} {GROUPED}"));
        } else if !std::mem::replace(&mut self.doubted_grouping, true) {
            let remark = "as a fraction; if the file has thousands separators, remove them";
            self.lines.note(position.line, format_args!("read {quoted} {remark}"));
        }
    }

    /// Says whether the end of the line is the end of `row`.
    fn end_line(&mut self, row: &mut Row) -> Result<bool, Error> {
        if !self.groups.is_empty() {
            return Ok(false);
        }
        self.after_group = false;
        if let Some(last) = row.block_end {
            if row.cells != last {
                let cause =
                    "blocks of columns can hold one word only; in MATLAB, print with mat2str";
                return Err(self.lines.error(0, cause));
            }
            return Ok(self.width.is_some_and(|width| last >= width));
        }
        if row.position.is_none() {
            *row = Row::default();
        } else if row.separator.is_some() || self.lines.text.ends_with(b"\t") {
            row.gap = row.gap.or(row.empty).or(Some(self.lines.position(self.lines.text.len())));
        }
        Ok(row.position.is_some())
    }

    fn semicolon_ends(&mut self, row: &Row) -> bool {
        let Some(group) = self.groups.last_mut().filter(|_| row.cells > 0 && !row.keyed) else {
            return false;
        };
        *group.semicolon_rows.get_or_insert(row.cells > 1 || self.width == Some(1))
    }

    /// Ends a row that lies in the innermost group.
    fn finish(&self, mut row: Row) -> Item {
        row.nested = self.groups.iter().rev().skip(1).any(|group| !group.is_call);
        row.gap = row.empty;
        Item::Row(row)
    }

    /// Opens a group, and says whether that cuts `row` short.
    fn open(&mut self, opener: u8, at: usize, row: &mut Row) -> Result<bool, Error> {
        let position: Position = self.lines.position(at);
        self.after_group = false;
        if opener == b'{' && !self.takes_keys {
            self.abandon_line(row, position, "a word is a plain list of numbers, with no braces");
            return Ok(false);
        }
        if row.cells > 0 {
            if let Some(group) = self.groups.pop() {
                // The bracket is read again, as the start of the next row.
                self.rest = self.rest.take().map(|rest| at..rest.end);
                row.fail(group.position, || {
                    "this bracket is not closed before the next one opens".into()
                });
                return Ok(true);
            }
            self.abandon_line(
                row,
                position,
                "a bracket opens after values; is there an index column?",
            );
            return Ok(false);
        }
        *row = Row { fault: row.fault.take(), keyed: opener == b'{', ..Row::default() };
        if self.groups.len() == MAX_DEPTH {
            return Err(self
                .lines
                .error(at, format!("brackets are nested more than {MAX_DEPTH} deep")));
        }
        let closer: u8 = if opener == b'(' { b')' } else { opener + 2 };
        let is_call: bool = self.lines.text[..at].last().is_some_and(u8::is_ascii_alphabetic);
        self.groups.push(Group { closer, position, is_call, semicolon_rows: None });
        Ok(false)
    }

    /// Counts the rest of the line to this bad row, so that later words keep their numbers.
    fn abandon_line(&mut self, row: &mut Row, position: Position, cause: &str) {
        self.rest = self.rest.take().map(|rest| rest.end..rest.end);
        self.groups.clear();
        row.fail(position, || cause.into());
    }

    /// Closes a group, and gives the row or the list that this ends.
    fn close(&mut self, closer: u8, at: usize, mut row: Row) -> Option<Item> {
        let group: Option<&Group> = self.groups.last();
        if group.is_none_or(|group| group.closer != closer) {
            let cause = || format!("'{}' matches no open bracket", char::from(closer));
            row.fail(self.lines.position(at), cause);
        }
        if let Some(group) =
            group.filter(|group| !self.after_group && group.semicolon_rows.is_none())
        {
            row.position.get_or_insert(group.position);
        }
        let item: Option<Item> = match row.position {
            Some(_) => Some(self.finish(row)),
            None => group.filter(|group| !group.is_call).map(|_| Item::EndOfList),
        };
        self.groups.pop();
        self.after_group = true;
        item
    }

    /// Reads the cell at the start of `rest`.
    fn cell(&mut self, rest: Range<usize>, row: &mut Row, sink: Sink<'_>) -> Result<(), Error> {
        let context = Context {
            decimal_commas: self.decimal_commas,
            keyed: row.keyed,
            after_group: self.after_group,
        };
        let (value, next) = split_cell(&self.lines.text[..rest.end], rest.start, context);
        self.rest = Some(next..rest.end);
        let Some(value) = value else { return Ok(()) };
        let position: Position = self.lines.position(rest.start);
        let (line, text) = (&self.lines.text, &self.lines.text[value.clone()]);
        if row.cells == MAX_ROW_CELLS {
            return Err(self
                .lines
                .error(rest.start, format!("a row has more than {MAX_ROW_CELLS} values")));
        }
        let integer = || str::from_utf8(text).ok().and_then(|text| text.parse::<u64>().ok());
        row.counts_from_zero =
            (row.counts_from_zero || row.cells == 0) && integer() == Some(row.cells as u64);
        if row.cells == 0 {
            row.position.get_or_insert(position);
            row.leading_integer = integer();
        } else if self.groups.is_empty() {
            row.spaced |= row.separator.is_none();
            row.tight_commas |= rest.start > 0 && is_tight_comma(line, rest.start - 1);
        }
        if let Some(empty) = row.empty.or(text.is_empty().then_some(position)) {
            row.fail(empty, || empty_cell(empty));
        }
        let quoted_comma: bool =
            value.start > rest.start && !self.decimal_commas && text.contains(&b',');
        let refusal: Result<(), Refusal> = if self.after_group {
            Err("lies outside the brackets of a row")
        } else if row.keyed && (row.separator == Some(b':')) != (row.cells % 2 == 1) {
            Err("is out of place in {symbol: weight, …}")
        } else if row.spaced && row.tight_commas {
            Err(
                "is in a row that mixes commas and spaces; decimal commas need semicolons or tabs between values",
            )
        } else if self.mixed_marks && text.contains(&b',') {
            Err(
                "has a comma, in a line that also has decimal points; remove any thousands separators",
            )
        } else if quoted_comma && layout::could_group_thousands(text) {
            Err(GROUPED)
        } else if row.fault.is_none() {
            sink(Cell { text, index: row.cells, keyed: row.keyed })
        } else {
            Ok(())
        };
        if let Err(refusal) = refusal {
            row.fail(position, || format!("{} {refusal}", self.lines.quote(value)));
        }
        (row.cells, row.separator) = (row.cells + 1, None);
        Ok(())
    }
}
