//! Lines to rows of cells.
//!
//! A row is what an innermost pair of brackets holds, over any number of lines, or else one line.
//! Inside brackets, a semicolon after several cells ends a row too, as in MATLAB. A fault in a row
//! is kept with the row, and reading goes on with the next one.

use std::ops::Range;

use lpdec_grs::MAX_LENGTH;

use crate::cell::{Context, Parts, split_cell};
use crate::error::Error;
use crate::feed::{Feed, GROUPED, Marks};
use crate::layout::{self, is_space, is_tight_comma};
use crate::number::{Refusal, Value};
use crate::plain;
use crate::position::Position;
use crate::row::{Cell, Item, Kind, MAX_ROW_CELLS, Row, Shape, Sink, empty_cell};
use crate::source::Source;

/// A list of matrices inside `array(…)` is four deep.
const MAX_DEPTH: usize = 16;

/// A bracket that is open.
struct Group {
    closer: u8,
    position: Position,
    /// Whether it follows a name, as in `array(…)`, and so only wraps what it holds.
    is_call: bool,
    /// Whether it is `{key: value, …}`.
    keyed: bool,
    /// Whether semicolons end rows in it. The first one decides.
    semicolon_rows: Option<bool>,
}

/// The rows of a text.
pub(crate) struct Rows {
    feed: Feed,
    /// What is left of the current line, if there is one.
    rest: Option<Range<usize>>,
    marks: Marks,
    groups: Vec<Group>,
    /// Whether the last thing read was a closing bracket, separators aside.
    after_group: bool,
}

impl Rows {
    pub(crate) fn new(source: Source, shape: Shape) -> Self {
        Self {
            feed: Feed::new(source, shape),
            rest: None,
            marks: Marks::default(),
            groups: Vec::new(),
            after_group: false,
        }
    }

    pub(crate) fn line_start(&self) -> Position {
        self.feed.lines.position(0)
    }

    /// The next item, whose cells go to `sink`. After an error, nothing more can be read.
    pub(crate) fn next(&mut self, sink: Sink<'_>) -> Result<Option<Item>, Error> {
        let mut row: Row = Row::default();
        loop {
            let Some(Range { start, end }) = self.rest else {
                let in_brackets = !self.groups.is_empty();
                if let Some(mut range) = self.feed.advance(&mut row, in_brackets)? {
                    if self.named_row(range.clone(), &mut row, sink)?
                        || !in_brackets && self.plain_row(range.clone(), &mut row)
                    {
                        return Ok(Some(Item::Row(row)));
                    }
                    self.marks = self.feed.prepare(&mut range, &mut row, in_brackets)?;
                    self.rest = Some(range);
                    continue;
                }
                if let Some(group) = self.groups.drain(..).next_back() {
                    row.fail(group.position, || "this bracket is never closed".into());
                }
                return Ok(row.position.map(|_| Item::Row(row)));
            };
            if start == end {
                self.rest = None;
                if self.end_line(&mut row, sink)? {
                    return Ok(Some(Item::Row(row)));
                }
                continue;
            }
            self.rest = Some(start + 1..end);
            let position: Position = self.feed.lines.position(start);
            let byte: u8 = self.feed.lines.text()[start];
            match byte {
                b'\t' if self.marks.strict_tabs && self.groups.is_empty() => {
                    row.separate(byte, position)
                }
                b'\t' if row.cells == 0 || self.feed.lines.text()[..start].ends_with(b"\t") => {
                    row.gap = row.gap.or(self.groups.is_empty().then_some(position));
                }
                _ if is_space(byte) => {}
                // The transpose of MATLAB and of PARI.
                b'\'' | b'~' if self.feed.lines.text()[..start].ends_with(b"]") => {}
                b',' | b';' if self.after_group => {}
                b';' if self.semicolon_ends(&row) => return Ok(Some(self.finish(row))),
                b',' | b';' | b':' if byte != b':' || row.keyed => row.separate(byte, position),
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

    /// Reads the line as the whole of `row`, if the header says where its values are.
    fn named_row(
        &mut self,
        range: Range<usize>,
        row: &mut Row,
        sink: Sink<'_>,
    ) -> Result<bool, Error> {
        let Some(columns) = self.feed.columns() else { return Ok(false) };
        let (separator, cells) =
            (columns.separator, columns.select(self.feed.lines.text(), range.clone()));
        self.marks = self.feed.marks(range, row, matches!(separator, b';' | b'\t'));
        if cells.is_none() {
            row.fail(self.line_start(), || "this row does not have the cells of the header".into());
        }
        for cell in cells.into_iter().flatten() {
            let (position, count) = (self.feed.lines.position(cell.start), row.cells);
            self.cell(cell.clone(), row, sink)?;
            if self.rest.take().is_some_and(|rest| !rest.is_empty()) || row.cells == count {
                row.fail(position, || format!("{} is not one number", self.feed.lines.quote(cell)));
            }
            (row.separator, row.tight_commas) = (Some(separator), false);
        }
        Ok(true)
    }

    /// Reads the line as the whole of `row`, if it is plain integers and leaves nothing to explain.
    fn plain_row(&self, range: Range<usize>, row: &mut Row) -> bool {
        let Feed { lines, shape, format, count, .. } = &self.feed;
        let text = &lines.text()[range.clone()];
        let is_fresh = *count > 1 && row.position.is_none() && row.block_end.is_none();
        if !is_fresh || format.hex || self.feed.has_index() || shape.kind != Kind::Words {
            return false;
        }
        let fits = |integers: &Vec<u64>| shape.width.is_none_or(|width| width == integers.len());
        let Some(integers) = plain::integers(text, shape.width.unwrap_or(MAX_LENGTH)).filter(fits)
        else {
            return false;
        };
        let position =
            lines.position(range.start + text.iter().position(u8::is_ascii_digit).unwrap_or(0));
        *row = Row { position: Some(position), cells: integers.len(), integers, ..Row::default() };
        true
    }

    /// Adds an erasure to `row` for each of its empty cells, up to `most` cells in all.
    fn erase_empties(&self, row: &mut Row, most: usize, sink: Sink<'_>) {
        let count = std::mem::take(&mut row.empties).min(most.saturating_sub(row.cells));
        let position = row.empty.take().unwrap_or_else(|| self.line_start());
        for _ in 0..count {
            row.position.get_or_insert(position);
            if let Err(refusal) =
                sink(Cell { value: Value::ERASURE, index: row.cells, keyed: false })
            {
                row.fail(position, || format!("an empty cell {refusal}"));
            }
            row.cells += 1;
        }
    }

    /// Says whether the end of the line is the end of `row`.
    fn end_line(&mut self, row: &mut Row, sink: Sink<'_>) -> Result<bool, Error> {
        if !self.groups.is_empty() {
            return Ok(false);
        }
        self.after_group = false;
        if let Some(last) = row.block_end {
            if row.cells != last {
                let cause =
                    "blocks of columns can hold one word only; in MATLAB, print with mat2str";
                return Err(self.feed.lines.error(0, cause));
            }
            return Ok(self.feed.shape.width.is_some_and(|width| last >= width));
        }
        if row.wraps && self.feed.is_wrapped() {
            return Ok(false);
        }
        // A separator at the end leaves one more empty cell, unless the row is full without it.
        if self.feed.format.empty_is_erasure && row.separator.is_some() {
            row.empties += 1;
            self.erase_empties(row, self.feed.shape.width.unwrap_or(MAX_ROW_CELLS), sink);
        }
        if row.position.is_none() {
            *row = Row::default();
        } else if row.separator.is_some() || self.feed.lines.text().ends_with(b"\t") {
            row.gap = row
                .gap
                .or(row.empty)
                .or(Some(self.feed.lines.position(self.feed.lines.text().len())));
        }
        Ok(row.position.is_some())
    }

    fn semicolon_ends(&mut self, row: &Row) -> bool {
        let Some(group) = self.groups.last_mut().filter(|_| row.cells > 0 && !row.keyed) else {
            return false;
        };
        *group.semicolon_rows.get_or_insert(row.cells > 1 || self.feed.shape.width == Some(1))
    }

    /// Ends a row that lies in the innermost group.
    fn finish(&self, mut row: Row) -> Item {
        row.nested = self.groups.iter().rev().skip(1).any(|group| !group.is_call);
        row.gap = row.empty;
        Item::Row(row)
    }

    /// Opens a group, and says whether that cuts `row` short.
    fn open(&mut self, opener: u8, at: usize, row: &mut Row) -> Result<bool, Error> {
        let position: Position = self.feed.lines.position(at);
        self.after_group = false;
        let keyed = opener == b'{' && self.has_keys(at);
        if keyed && self.feed.shape.kind == Kind::Words {
            let cause =
                "a word is a plain list, with no keys in braces; decode --shares reads {x: y, …}";
            self.abandon_line(row, position, cause);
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
        *row = Row { fault: row.fault.take(), keyed, ..Row::default() };
        if self.groups.len() == MAX_DEPTH {
            return Err(self
                .feed
                .lines
                .error(at, format!("brackets are nested more than {MAX_DEPTH} deep")));
        }
        let closer: u8 = if opener == b'(' { b')' } else { opener + 2 };
        let is_call = opener == b'('
            && self.feed.lines.text()[..at].last().is_some_and(u8::is_ascii_alphabetic);
        self.groups.push(Group { closer, position, is_call, keyed, semicolon_rows: None });
        Ok(false)
    }

    /// Whether the brace at `at` opens `{key: value, …}`, and not a list of Mathematica's.
    fn has_keys(&self, at: usize) -> bool {
        let rest =
            &self.feed.lines.text()[at + 1..self.rest.as_ref().map_or(at + 1, |rest| rest.end)];
        let is_nested = rest.trim_ascii_start().starts_with(b"{")
            || self.groups.last().is_some_and(|group| group.closer == b'}' && !group.keyed);
        let has_colon =
            memchr::memchr3(b':', b'{', b'}', rest).is_some_and(|next| rest[next] == b':');
        match self.feed.shape.kind {
            Kind::Words | Kind::Sets => has_colon,
            Kind::Weights => has_colon || !is_nested,
            Kind::Shares => has_colon || (!is_nested && rest.trim_ascii().is_empty()),
        }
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
            row.fail(self.feed.lines.position(at), cause);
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
            decimal_commas: self.marks.decimal_commas,
            keyed: row.keyed,
            after_group: self.after_group,
        };
        let Parts { value, modulus, next } =
            split_cell(&self.feed.lines.text()[..rest.end], rest.start, context);
        self.rest = Some(next..rest.end);
        let (position, line) = (self.feed.lines.position(rest.start), self.feed.lines.text());
        match (modulus.and_then(|modulus| self.feed.other_modulus(&line[modulus])), &value) {
            (Some(cause), None) => return Err(self.feed.lines.error(rest.start, cause)),
            (Some(cause), Some(_)) => row.fail(position, || cause),
            (None, _) => {}
        }
        let Some(place) = value else { return Ok(()) };
        let (text, format) = (&line[place.clone()], self.feed.format);
        if format.empty_is_erasure && row.empties > 0 {
            self.erase_empties(row, MAX_ROW_CELLS, sink);
        }
        if row.cells == MAX_ROW_CELLS {
            return Err(self
                .feed
                .lines
                .error(rest.start, format!("a row has more than {MAX_ROW_CELLS} values")));
        }
        if row.cells == 0 {
            row.position.get_or_insert(position);
            row.leading_integer = str::from_utf8(text).ok().and_then(|text| text.parse().ok());
            row.may_head_a_series = self.feed.may_head_a_series();
        } else if self.groups.is_empty() {
            row.spaced |= row.separator.is_none();
            row.tight_commas |= rest.start > 0 && is_tight_comma(line, rest.start - 1);
        }
        let value = match text {
            [] if format.empty_is_erasure => Value::ERASURE,
            _ if format.hex => Value::HexText(text),
            _ => Value::Text(text),
        };
        if let Some(empty) =
            row.empty.or((text.is_empty() && !format.empty_is_erasure).then_some(position))
        {
            row.fail(empty, || empty_cell(empty));
        }
        let cell = Cell { value, index: row.cells, keyed: row.keyed };
        let refusal = self.misplaced(row, text, place.start > rest.start);
        if let Some(refusal) = refusal.or_else(|| row.fault.is_none().then(|| sink(cell).err())?) {
            let may_be_header = self.feed.may_be_header()
                && self.groups.is_empty()
                && refusal.starts_with("is not a");
            let hint = if may_be_header && text.iter().any(u8::is_ascii_alphabetic) {
                "; if this line is a header, give --header"
            } else {
                ""
            };
            row.fail(position, || format!("{} {refusal}{hint}", self.feed.lines.quote(place)));
        }
        (row.cells, row.separator) = (row.cells + 1, None);
        Ok(())
    }

    /// Why `text` cannot be the next cell of `row`, whatever its value.
    fn misplaced(&self, row: &Row, text: &[u8], is_quoted: bool) -> Option<Refusal> {
        if self.after_group {
            Some("lies outside the brackets of a row")
        } else if row.keyed && (row.separator == Some(b':')) != (row.cells % 2 == 1) {
            Some("is out of place in {key: value, …}")
        } else if row.spaced && row.tight_commas {
            Some(
                "is in a row that mixes commas and spaces; decimal commas need semicolons or tabs between values",
            )
        } else if self.marks.mixed && text.contains(&b',') {
            Some(
                "has a comma, in a line that also has decimal points; remove any thousands separators",
            )
        } else {
            let has_quoted_comma = is_quoted && !self.marks.decimal_commas && text.contains(&b',');
            (has_quoted_comma && layout::could_group_thousands(text)).then_some(GROUPED)
        }
    }
}
