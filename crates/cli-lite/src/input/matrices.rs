//! Rows to weight vectors: n rows, each either q weights or `{symbol: weight, …}`.
//!
//! A weight vector ends with its closing bracket, or after n rows if it has none.

use lpdec_field::Field;

use super::number;
use super::position::Position;
use super::row::{Cell, Item, Kind, Row, Shape};
use super::source::Source;
use super::table::Table;
use crate::error::Error;

/// The most nonzero weights in one vector. At 16 to 40 bytes each, they stay under 400 MiB.
const MAX_WEIGHTS: usize = 10_000_000;

/// For each coordinate, its symbols of nonzero weight.
pub(crate) type Matrix<E> = Vec<Vec<(E, f64)>>;

/// The weight vectors of a source. A bad one does not stop the iteration.
pub(crate) struct Matrices<F> {
    table: Table,
    field: F,
    length: usize,
    started: bool,
    ended: bool,
}

impl<F: Field> Matrices<F> {
    /// Weight vectors of `length` rows.
    pub(crate) fn new(source: Source, field: &F, length: usize) -> Self {
        Self {
            table: Table::new(source, Shape::new(Kind::Weights, None, field)),
            field: field.clone(),
            length,
            started: false,
            ended: false,
        }
    }

    /// The outer error ends the reading, and the inner one spoils one weight vector.
    fn read(&mut self) -> Result<Option<<Self as Iterator>::Item>, Error> {
        let mut matrix: Matrix<F::Element> = Vec::new();
        let (mut count, mut stored) = (0_usize, 0_usize);
        let mut start: Option<Position> = None;
        let mut fault: Option<(Position, String)> = None;
        loop {
            let mut weights: Vec<(F::Element, f64)> = Vec::new();
            let item: Option<Item> =
                self.table.next(&mut |cell| add_cell(&self.field, &mut weights, &cell))?;
            let mut row: Row = match item {
                Some(Item::Row(row)) => row,
                Some(Item::EndOfList) if start.is_none() => continue,
                Some(Item::EndOfList) | None => break,
            };
            let position: Position = row.position.unwrap_or_default();
            start.get_or_insert(position);
            fault = fault.or(row.fault.take());
            fault =
                fault.or_else(|| self.misshapen(&row, &mut weights).map(|cause| (position, cause)));
            weights.retain(|&(_, weight)| weight > 0.0);
            weights.shrink_to_fit();
            (count, stored) = (count + 1, stored + weights.len());
            if stored > MAX_WEIGHTS {
                let cause: String =
                    format!("a weight vector has more than {MAX_WEIGHTS} nonzero weights");
                return Err(self.table.error(position, cause));
            }
            matrix.extend((count <= self.length).then_some(weights));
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

    /// What is wrong with the shape of a row, if anything. It sorts the row by symbol.
    fn misshapen(&self, row: &Row, weights: &mut [(F::Element, f64)]) -> Option<String> {
        if !row.keyed {
            let fits: bool = self.field.modulus_u64() == Some(row.cells as u64);
            let q = || self.field.modulus();
            return (!fits).then(|| {
                format!("wrong length: expected a row of q = {} weights or {{symbol: weight, …}}, found {} values", q(), row.cells)
            });
        }
        if row.cells % 2 == 1 {
            return Some("the last symbol of this row has no weight".into());
        }
        weights.sort_unstable_by_key(|&(symbol, _)| symbol);
        let repeated = weights.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
        Some(format!("the symbol {} (mod q) has two weights in this row", repeated[0].0))
    }
}

fn add_cell<F: Field>(
    field: &F,
    weights: &mut Vec<(F::Element, f64)>,
    cell: &Cell<'_>,
) -> Result<(), number::Refusal> {
    match weights.last_mut() {
        Some((_, weight)) if cell.keyed && cell.index % 2 == 1 => {
            *weight = number::weight(cell.value)?
        }
        _ if cell.keyed => weights.push((number::integer(field, cell.value)?, 0.0)),
        _ => weights.push((field.element(cell.index as u64), number::weight(cell.value)?)),
    }
    Ok(())
}

impl<F: Field> Iterator for Matrices<F> {
    type Item = Result<Matrix<F::Element>, Error>;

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
