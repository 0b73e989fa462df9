//! Shares from rows: x and then each y, or pairs such as `1:10` and `{1: 10, 2: 13}`.

use super::collector::Collector;
use super::names;
use crate::error::Error;
use crate::number::{Refusal, Value};
use crate::row::{Cell, Item};
use crate::table::Table;

pub(super) fn read(mut table: Table, shares: &mut Collector) -> Result<(), Error> {
    loop {
        let is_first = shares.is_empty();
        let mut cells = Cells { shares, has_x: false, is_named: false, is_joined: false };
        let mut row = match table.next(&mut |cell| cells.add(&cell))? {
            Some(Item::Row(row)) => row,
            Some(Item::EndOfList) => continue,
            None if is_first => return Err(table.no_data()),
            None => return Ok(()),
        };
        let position = row.position.unwrap_or_default();
        if let Some((position, cause)) = row.fault.take() {
            return Err(table.error(position, cause));
        } else if !cells.has_x {
            return Err(table.error(position, "a share is two values (x, y), but this has none"));
        }
        shares.check().map_err(|cause| table.error(position, cause))?;
        if is_first && shares.secrets() > 1 {
            let remark = format!(
                "read each row as x and the shares of {} secrets; if that is wrong, put one pair \
                 on a line, or name the columns x and y in a header",
                shares.secrets()
            );
            table.note(position, remark);
        }
    }
}

/// The cells of one row.
struct Cells<'a> {
    shares: &'a mut Collector,
    has_x: bool,
    /// Whether the row is `{"x": 1, "y": 10}`.
    is_named: bool,
    /// Whether its first cell holds a whole pair.
    is_joined: bool,
}

impl Cells<'_> {
    fn add(&mut self, cell: &Cell<'_>) -> Result<(), Refusal> {
        let (text, hex) = match cell.value {
            Value::Text(text) => (text, false),
            Value::HexText(text) => (text, true),
            value => return self.push(value),
        };
        let value = |text| if hex { Value::HexText(text) } else { Value::Text(text) };
        let is_key = cell.keyed && cell.index.is_multiple_of(2);
        if is_key && matches!(text, b"x" | b"y") {
            self.is_named = true;
            return self.expect(text);
        } else if let Some(at) = text.iter().position(|&byte| byte == b'=') {
            return self.expect(&text[..at]).and_then(|()| self.push(value(&text[at + 1..])));
        } else if is_key && !self.is_named {
            self.has_x = false;
        } else if !cell.keyed && (cell.index == 0 || self.is_joined) {
            let (x, y) = split_pair(text, hex);
            if self.is_joined && y.is_empty() {
                return Err("is not a pair x:y, as the first in its row is");
            }
            (self.has_x, self.is_joined) = (false, !y.is_empty());
            self.push(value(x))?;
            return if y.is_empty() { Ok(()) } else { self.push(value(y)) };
        }
        self.push(value(text))
    }

    fn expect(&self, name: &[u8]) -> Result<(), Refusal> {
        match (names::is(&names::X, name), names::is(&names::Y, name)) {
            (false, false) => Err("is not a number, nor x= or y= with one"),
            (is_x, _) if is_x == self.has_x => Err("is out of place: a share is x and then y"),
            _ => Ok(()),
        }
    }

    fn push(&mut self, value: Value<'_>) -> Result<(), Refusal> {
        match std::mem::replace(&mut self.has_x, true) {
            true => self.shares.push_y(value),
            false => self.shares.push_x(value),
        }
    }
}

/// The parts of `1:10` or `1-10`, or else `text` and nothing. The minus of an exponent follows no digit.
pub(super) fn split_pair(text: &[u8], hex: bool) -> (&[u8], &[u8]) {
    let is_joint = |&at: &usize| {
        text[at] == b':' || (text[at] == b'-' && (hex || text[at - 1].is_ascii_digit()))
    };
    (1..text.len()).find(is_joint).map_or((text, &[]), |at| (&text[..at], &text[at + 1..]))
}
