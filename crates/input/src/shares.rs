//! Rows to the shares of a secret: pairs (x, y), which give the points and one word.

use lpdec_field::{AnyField, with_field};
use lpdec_grs::MAX_LENGTH;
use lpdec_gs::frontend::{Word, limb_count};

use crate::error::Error;
use crate::number::{self, Refusal, Value};
use crate::row::{Cell, Item, Kind, Shape};
use crate::source::Source;
use crate::table::Table;

/// Shares of a secret, each of which is a pair (x, y).
#[derive(Debug)]
pub struct Shares {
    /// Each x.
    pub points: Vec<u64>,
    /// Each y.
    pub word: Word,
}

#[derive(Clone, Copy, PartialEq)]
enum Axis {
    X,
    Y,
}

type Sink<'a> = &'a mut dyn FnMut(Axis, Value<'_>) -> Result<(), Refusal>;

/// All the shares of `source`. One that cannot be read is an error, as nothing says what it is.
pub fn shares(source: Source, field: &AnyField) -> Result<Shares, Error> {
    let [mut points, mut word] = [(); 2].map(|()| Word::new(limb_count(field)));
    read(Table::new(source, Shape::new(Kind::Shares, Some(2), field)), &mut |axis, value| {
        with_field!(field, |field| match axis {
            Axis::X => points.push(&field, number::integer(&field, value)?.into()),
            Axis::Y => word.push(&field, number::real(&field, value)?),
        });
        Ok(())
    })?;
    Ok(Shares { points: points.symbols, word })
}

/// Hands on an x and its y in turn.
fn read(mut table: Table, sink: Sink<'_>) -> Result<(), Error> {
    let (mut total, mut doubted_radix) = (0, false);
    loop {
        let mut pairs = Pairs { sink, count: 0, is_named: false, has_decimal_look: false };
        let mut row = match table.next(&mut |cell| pairs.add(&cell))? {
            Some(Item::Row(row)) => row,
            Some(Item::EndOfList) => continue,
            None if total == 0 => return Err(table.no_data()),
            None => return Ok(()),
        };
        let (position, count) = (row.position.unwrap_or_default(), pairs.count);
        if let Some((position, cause)) = row.fault.take() {
            return Err(table.error(position, cause));
        }
        if count != 2 && !(row.keyed && !pairs.is_named && count % 2 == 0) {
            return Err(table
                .error(position, format!("a share is two values (x, y), but this has {count}")));
        }
        total += count / 2;
        if total > MAX_LENGTH {
            return Err(table.error(position, format!("there are more than {MAX_LENGTH} shares")));
        }
        if pairs.has_decimal_look && !std::mem::replace(&mut doubted_radix, true) {
            table.note(position, "read x as hexadecimal too; if it is decimal, write each y with 0x and leave out --hex");
        }
    }
}

/// The values of one row.
struct Pairs<'a> {
    sink: Sink<'a>,
    count: usize,
    /// Whether the row is `{"x": 1, "y": 10}`.
    is_named: bool,
    /// Whether a hexadecimal x would be another number in decimal.
    has_decimal_look: bool,
}

impl Pairs<'_> {
    fn axis(&self) -> Axis {
        if self.count.is_multiple_of(2) { Axis::X } else { Axis::Y }
    }

    fn add(&mut self, cell: &Cell<'_>) -> Result<(), Refusal> {
        let (text, hex) = match cell.value {
            Value::Text(text) => (text, false),
            Value::HexText(text) => (text, true),
            value => return self.push(value),
        };
        let value = |text| if hex { Value::HexText(text) } else { Value::Text(text) };
        let is_key = cell.keyed && cell.index.is_multiple_of(2);
        match text {
            [name @ (b'x' | b'y')] if is_key => {
                self.is_named = true;
                self.expect(*name)
            }
            [name @ (b'x' | b'y'), b'=', rest @ ..] => {
                self.expect(*name).and_then(|()| self.push(value(rest)))
            }
            // One cell may hold both, as 1:10 or 1-10. The minus of an exponent follows no digit.
            _ if cell.index == 0 && !cell.keyed => {
                let is_joint = |at: &usize| {
                    text[*at] == b':'
                        || (text[*at] == b'-' && (hex || text[at - 1].is_ascii_digit()))
                };
                let joint = (1..text.len()).find(is_joint).unwrap_or(text.len());
                self.push(value(&text[..joint]))?;
                text.get(joint + 1..)
                    .filter(|y| !y.is_empty())
                    .map_or(Ok(()), |y| self.push(value(y)))
            }
            _ => self.push(value(text)),
        }
    }

    fn expect(&self, name: u8) -> Result<(), Refusal> {
        ((name == b'x') == (self.axis() == Axis::X))
            .then_some(())
            .ok_or("is out of place: a share is x and then y")
    }

    fn push(&mut self, value: Value<'_>) -> Result<(), Refusal> {
        let axis = self.axis();
        if let (Axis::X, Value::HexText(digits)) = (axis, value) {
            let significant = digits.iter().skip_while(|&&digit| digit == b'0').count();
            self.has_decimal_look |= significant > 1 && digits.iter().all(u8::is_ascii_digit);
        }
        self.count += 1;
        (self.sink)(axis, value)
    }
}
