//! Rows to weight vectors: n rows, each either q weights or `{symbol: weight, …}`.
//!
//! A weight vector ends with its closing bracket, or after n rows if it has none.

use std::fmt;

use lpdec_field::{AnyField, Field, with_field};
use lpdec_gs::frontend::{Rows, Word, integer, limb_count};

use crate::error::Error;
use crate::number;
use crate::position::Position;
use crate::row::{Cell, Item, Kind, Row, Shape};
use crate::source::Source;
use crate::table::Table;

/// The most nonzero weights in one vector. Each takes 8 bytes, beside those of its symbol.
const MAX_WEIGHTS: usize = 10_000_000;

/// The weight vectors of a source, each without its zero weights. A bad one does not stop the iteration.
pub struct Matrices {
    table: Table,
    field: AnyField,
    /// The symbols of the row in hand, and their weights.
    symbols: Word,
    weights: Vec<f64>,
    length: usize,
    started: bool,
    ended: bool,
}

impl Matrices {
    /// Weight vectors of `length` rows.
    pub fn new(source: Source, field: &AnyField, length: usize) -> Self {
        Self {
            table: Table::new(source, Shape::new(Kind::Weights, None, field)),
            field: *field,
            symbols: Word::new(limb_count(field)),
            weights: Vec::new(),
            length,
            started: false,
            ended: false,
        }
    }

    /// The outer error ends the reading, and the inner one spoils one weight vector.
    fn read(&mut self) -> Result<Option<<Self as Iterator>::Item>, Error> {
        let mut matrix = Rows::default();
        let (mut count, mut stored) = (0_usize, 0_usize);
        let mut start: Option<Position> = None;
        let mut fault: Option<(Position, String)> = None;
        loop {
            let Self { table, field, symbols, weights, .. } = self;
            symbols.symbols.clear();
            weights.clear();
            let item: Option<Item> = with_field!(field, |field| {
                table.next(&mut |cell| add_cell(&field, symbols, weights, &cell))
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
            order.retain(|&index| self.weights[index] > 0.0);
            (count, stored) = (count + 1, stored + order.len());
            if stored > MAX_WEIGHTS {
                let cause: String =
                    format!("a weight vector has more than {MAX_WEIGHTS} nonzero weights");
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
        let miscount =
            || (start, format!("wrong length: expected n = {} rows, found {count}", self.length));
        Ok(Some(match fault.or_else(|| (count != self.length).then(miscount)) {
            Some((position, cause)) => Err(self.table.error(position, cause)),
            None => Ok(matrix),
        }))
    }

    /// What is wrong with the shape of a row, if anything. It sorts the row's `order` by symbol.
    fn misshapen(&self, row: &Row, order: &mut [usize]) -> Option<String> {
        if !row.keyed {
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

fn add_cell<F: Field>(
    field: &F,
    symbols: &mut Word,
    weights: &mut Vec<f64>,
    cell: &Cell<'_>,
) -> Result<(), number::Refusal> {
    let (symbol, weight) = match weights.last_mut() {
        Some(last) if cell.keyed && cell.index % 2 == 1 => {
            return number::weight(cell.value).map(|weight| *last = weight);
        }
        _ if cell.keyed => (number::integer(field, cell.value)?, 0.0),
        _ => (field.element(cell.index as u64), number::weight(cell.value)?),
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
