//! Rows to soft input: n rows, each q values, `{symbol: value, …}`, or a set of symbols.
//!
//! Those n rows are a *matrix*. It ends with its closing bracket, or after n rows if it has none.

use std::fmt;

use lpdec_field::{AnyField, Field, with_field};
use lpdec_gs::frontend::{Rows, Soft, Word, integer, limb_count};

use crate::error::Error;
use crate::number::{self, Refusal, Value};
use crate::position::Position;
use crate::row::{Cell, Item, Kind, Row, Shape};
use crate::source::Source;
use crate::table::Table;

/// The most nonzero weights in one vector. Each takes 8 bytes, beside those of its symbol.
const MAX_WEIGHTS: usize = 10_000_000;

/// Weights are only compared with the largest, so from here up it does no harm if some underflow.
const LEAST_PEAK: f64 = 1e-290;

/// The matrices of a source, each without the values that say nothing. A bad one does not stop the
/// iteration.
///
/// Likelihoods come out as their logarithms, so that one such as 1e-400 keeps its value.
pub struct Matrices {
    table: Table,
    soft: Soft,
    /// Whether a row of zeros has had its note.
    has_noted_zeros: bool,
    field: AnyField,
    /// The symbols of the row in hand, and their weights.
    symbols: Word,
    weights: Vec<f64>,
    length: usize,
    started: bool,
    ended: bool,
}

impl Matrices {
    /// Matrices of `length` rows, whose values are these `soft` ones.
    pub fn new(source: Source, field: &AnyField, length: usize, soft: Soft) -> Self {
        let kind = if let Soft::Sets(_) = soft { Kind::Sets } else { Kind::Weights };
        Self {
            soft,
            has_noted_zeros: false,
            table: Table::new(source, Shape::new(kind, None, field)),
            field: *field,
            symbols: Word::new(limb_count(field)),
            weights: Vec::new(),
            length,
            started: false,
            ended: false,
        }
    }

    /// What the values are as they come out.
    pub fn soft(&self) -> Soft {
        if self.soft == Soft::Likelihoods { Soft::Logarithms } else { self.soft }
    }

    /// The outer error ends the reading, and the inner one spoils one matrix.
    fn read(&mut self) -> Result<Option<<Self as Iterator>::Item>, Error> {
        let mut matrix = Rows::default();
        let (mut count, mut stored) = (0_usize, 0_usize);
        let mut start: Option<Position> = None;
        let mut fault: Option<(Position, String)> = None;
        let (nothing, mut has_underflow) = (self.soft().nothing(), false);
        loop {
            let Self { table, field, symbols, weights, soft, .. } = self;
            let mut read = |value: Value<'_>| read_value(value, *soft, &mut has_underflow);
            symbols.symbols.clear();
            weights.clear();
            let item: Option<Item> = with_field!(field, |field| {
                table.next(&mut |cell| match soft {
                    Soft::Sets(_) => add_member(&field, (symbols, weights), &cell),
                    _ => add_cell(&field, (symbols, weights), &cell, &mut read),
                })
            })?;
            let mut row: Row = match item {
                Some(Item::Row(row)) => row,
                Some(Item::EndOfList) if start.is_none() => continue,
                Some(Item::EndOfList) | None => break,
            };
            let position: Position = row.position.unwrap_or_default();
            start.get_or_insert(position);
            fault = fault.or(row.fault.take());
            let mut order: Vec<usize> = (0..self.weights.len()).collect();
            fault =
                fault.or_else(|| self.misshapen(&row, &mut order).map(|cause| (position, cause)));
            order.retain(|&index| self.weights[index] > nothing);
            let is_zeros = order.is_empty() && row.cells > 0 && self.soft() == Soft::Logarithms;
            if is_zeros && fault.is_none() && !std::mem::replace(&mut self.has_noted_zeros, true) {
                let remark = "has no likelihood above 0, so it is taken for an erasure; if its \
                              likelihoods have underflowed, give their logarithms with --log";
                self.table.note(position, format_args!("row {} {remark}", count + 1));
            }
            (count, stored) = (count + 1, stored + order.len());
            if stored > MAX_WEIGHTS {
                let cause: String =
                    format!("a word has more than {MAX_WEIGHTS} nonzero weights or likelihoods");
                return Err(self.table.error(position, cause));
            }
            if count <= self.length {
                matrix.counts.push(order.len());
                matrix.symbols.extend(order.iter().flat_map(|&index| self.symbols.symbol(index)));
                matrix.values.extend(order.iter().map(|&index| self.weights[index]));
            }
            if !row.nested && count == self.length {
                break;
            }
        }
        let Some(start) = start else {
            return if self.started { Ok(None) } else { Err(self.table.no_data()) };
        };
        self.started = true;
        if has_underflow && matrix.values.iter().all(|&weight| weight < LEAST_PEAK) {
            let cause =
                "these weights are too small for a 64-bit float; multiply them all by a constant";
            fault = fault.or(Some((start, cause.into())));
        }
        let miscount =
            || (start, format!("wrong length: expected n = {} rows, found {count}", self.length));
        Ok(Some(match fault.or_else(|| (count != self.length).then(miscount)) {
            Some((position, cause)) => Err(self.table.error(position, cause)),
            None => Ok(matrix),
        }))
    }

    /// What is wrong with the shape of a row, if anything. It sorts the row's `order` by symbol.
    fn misshapen(&self, row: &Row, order: &mut [usize]) -> Option<String> {
        if let Soft::Sets(_) = self.soft {
            return None;
        } else if !row.keyed {
            let fits: bool =
                with_field!(self.field, |field| field.modulus_u64()) == Some(row.cells as u64);
            let q = || self.field.modulus();
            return (!fits).then(|| {
                format!("wrong length: expected a row of q = {} weights or {{symbol: weight, …}}, found {} values", q(), row.cells)
            });
        }
        if row.cells % 2 == 1 {
            return Some("the last symbol of this row has no weight".into());
        }
        let symbol = |index: usize| self.symbols.symbol(index);
        order.sort_unstable_by(|&a, &b| symbol(a).iter().rev().cmp(symbol(b).iter().rev()));
        let repeated = order.windows(2).find(|pair| symbol(pair[0]) == symbol(pair[1]))?;
        Some(format!(
            "the symbol {} (mod q) has two weights in this row",
            integer(symbol(repeated[0]))
        ))
    }
}

/// A weight, or the logarithm of a likelihood. It is noted if a weight `has_underflow`.
fn read_value(value: Value<'_>, soft: Soft, has_underflow: &mut bool) -> Result<f64, Refusal> {
    let float = number::float(value)?;
    let is_named =
        matches!(value, Value::Text(text) | Value::HexText(text) if number::is_infinite(text));
    // Out of the range of floats, only the text has the value.
    let ln_size = if float.is_normal() || is_named { None } else { number::ln_size(value) };
    let is_zero = ln_size.map_or(float == 0.0, |ln| ln == f64::NEG_INFINITY);
    match soft {
        _ if float.is_nan() => Err("is not a number"),
        Soft::Logarithms if float.abs() <= 1e100 => Ok(float),
        Soft::Logarithms if float == f64::NEG_INFINITY && ln_size.is_none() => Ok(float),
        Soft::Logarithms => Err("is out of range: a logarithm is -inf, or from -1e100 to 1e100"),
        Soft::Likelihoods if float.is_sign_negative() && !is_zero => {
            Err("is negative, and likelihoods must be at least 0; for logarithms, give --log")
        }
        _ if float.is_sign_negative() && !is_zero => {
            Err("is negative, and weights must be at least 0")
        }
        _ if is_named => Err(number::INFINITE),
        Soft::Likelihoods => match ln_size.unwrap_or_else(|| float.abs().ln()) {
            ln if ln.abs() <= 1e100 || is_zero => Ok(ln),
            _ => Err("is out of range for a likelihood"),
        },
        _ if float == f64::INFINITY => Err("is too large for a weight"),
        _ => {
            *has_underflow |= ln_size.is_some() && !is_zero;
            Ok(float.abs())
        }
    }
}

/// Adds a symbol to a set. The mark of an erasure adds none, so it can pad the rows of an array.
fn add_member<F: Field>(
    field: &F,
    (symbols, weights): (&mut Word, &mut Vec<f64>),
    cell: &Cell<'_>,
) -> Result<(), Refusal> {
    if cell.keyed {
        return Err("is a key, but a set is a plain list of symbols");
    } else if number::real(field, cell.value)?.symbol().is_some() {
        symbols.push(field, number::integer(field, cell.value)?.into());
        weights.push(1.0);
    }
    Ok(())
}

fn add_cell<F: Field>(
    field: &F,
    (symbols, weights): (&mut Word, &mut Vec<f64>),
    cell: &Cell<'_>,
    read: &mut dyn FnMut(Value<'_>) -> Result<f64, Refusal>,
) -> Result<(), Refusal> {
    let (symbol, weight) = match weights.last_mut() {
        Some(last) if cell.keyed && cell.index % 2 == 1 => {
            return read(cell.value).map(|weight| *last = weight);
        }
        _ if cell.keyed => (number::integer(field, cell.value)?, 0.0),
        _ => (field.element(cell.index as u64), read(cell.value)?),
    };
    symbols.push(field, symbol.into());
    weights.push(weight);
    Ok(())
}

impl fmt::Debug for Matrices {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Matrices").field("field", &self.field).finish_non_exhaustive()
    }
}

impl Iterator for Matrices {
    type Item = Result<Rows, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        self.read().unwrap_or_else(|error| {
            self.ended = true;
            Some(Err(error))
        })
    }
}
