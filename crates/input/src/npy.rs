//! The arrays of `numpy.save`, row by row. Several may follow one another in a file.

use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use crate::error::Error;
use crate::float;
use crate::npy_header::{DAMAGED, Element, NpyHeader};
use crate::number::Value;
use crate::position::Position;
use crate::row::{Cell, Item, Kind, MAX_ROW_CELLS, Row, Sink};
use crate::source::{Bytes, NPY, Source};

/// NumPy's own limit on a header.
const MAX_HEADER_BYTES: usize = 10_000;

/// A matrix in Fortran order has to be held whole, as its first row ends in its last column.
const MAX_FORTRAN_BYTES: u64 = 1 << 30;

/// What a header says.
#[derive(Clone, Copy)]
struct Layout {
    kind: Element,
    size: usize,
    big_endian: bool,
    /// Matrices, rows in each, and columns.
    shape: [u64; 3],
    is_stack: bool,
    by_columns: bool,
}

/// The rows of a source that holds arrays.
pub(crate) struct Npy {
    name: Arc<str>,
    bytes: BufReader<Bytes>,
    takes_stacks: bool,
    /// The current array, and how many of its rows have been read.
    array: Option<(Layout, u64)>,
    /// The current row, or all of an array that is stored by columns.
    buffer: Vec<u8>,
    /// The rows read, of all arrays.
    count: u64,
    ends_matrix: bool,
}

impl Npy {
    pub(crate) fn new(source: Source, kind: Kind) -> Self {
        Self {
            name: source.name().clone(),
            bytes: BufReader::with_capacity(64 << 10, source.bytes),
            takes_stacks: matches!(kind, Kind::Weights | Kind::Sets),
            array: None,
            buffer: Vec::new(),
            count: 0,
            ends_matrix: false,
        }
    }

    pub(crate) fn next(&mut self, sink: Sink<'_>) -> Result<Option<Item>, Error> {
        if std::mem::take(&mut self.ends_matrix) {
            return Ok(Some(Item::EndOfList));
        }
        let (layout, done) = match self.array {
            Some((layout, done)) if done < layout.shape[0] * layout.shape[1] => (layout, done),
            _ if self
                .bytes
                .fill_buf()
                .map_err(|cause| Error::read(&self.name, cause))?
                .is_empty() =>
            {
                return Ok(None);
            }
            _ => (self.header()?, 0),
        };
        let (Layout { size, shape: [matrices, rows, columns], .. }, is_stack) =
            (layout, layout.is_stack);
        let (first, stride) = match layout.by_columns {
            true => (done / rows + done % rows * matrices, matrices * rows),
            false => (0, 1),
        };
        if done == 0 || !layout.by_columns {
            self.read(stride * columns * size as u64)?;
        }
        (self.array, self.count) = (Some((layout, done + 1)), self.count + 1);
        self.ends_matrix = is_stack && (done + 1) % rows == 0;
        let position = Position { line: self.count, column: 1, in_array: true };
        let mut row = Row {
            position: Some(position),
            cells: columns as usize,
            nested: is_stack,
            ..Row::default()
        };
        let cells = self.buffer[first as usize * size..].chunks(stride as usize * size);
        let mut faults = cells.enumerate().filter_map(|(index, bytes)| {
            let fault = layout.hand_on(&bytes[..size], index, sink).err()?;
            Some((Position { column: index + 1, ..position }, fault))
        });
        row.fault = faults.next();
        Ok(Some(Item::Row(row)))
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::Invalid(format!("{}: {cause}", self.name))
    }

    /// Replaces the buffer with the next `count` bytes. It grows only as they come.
    fn read(&mut self, count: u64) -> Result<&[u8], Error> {
        self.buffer.clear();
        let found = self.bytes.by_ref().take(count).read_to_end(&mut self.buffer);
        if (found.map_err(|cause| Error::read(&self.name, cause))? as u64) < count {
            return Err(
                self.error(format_args!("the .npy file is truncated, after {} rows", self.count))
            );
        }
        Ok(&self.buffer)
    }

    fn header(&mut self) -> Result<Layout, Error> {
        let header = self.read(NPY.len() as u64 + 2)?.to_vec();
        if !header.starts_with(NPY) {
            return Err(self.error("the .npy file goes on after the end of its array"));
        }
        if !matches!(header[NPY.len()..], [1..=3, 0]) {
            return Err(self.error(DAMAGED));
        }
        let length = self.read(if header[NPY.len()] == 1 { 2 } else { 4 })?;
        let length = length.iter().rev().fold(0, |length, &byte| length << 8 | usize::from(byte));
        if length > MAX_HEADER_BYTES {
            return Err(self.error(format_args!(
                "the .npy header is longer than the limit of {MAX_HEADER_BYTES} bytes"
            )));
        }
        let takes_stacks = self.takes_stacks;
        let parsed = NpyHeader::parse(self.read(length as u64)?);
        let layout =
            parsed.map_err(String::from).and_then(|header| Layout::new(&header, takes_stacks));
        layout.map_err(|cause| self.error(cause))
    }
}

impl Layout {
    fn new(header: &NpyHeader, takes_stacks: bool) -> Result<Self, String> {
        let (kind, size, big_endian) = header.element()?;
        let refusal = |what: &str, fix: &str| Err(format!("the .npy array {what}; {fix}"));
        let shape = match header.shape[..] {
            [] => [1, 1, 1],
            [columns] => [1, 1, columns],
            [rows, columns] => [1, rows, columns],
            [matrices, rows, columns] if takes_stacks => [matrices, rows, columns],
            ref shape => {
                return refusal(&format!("has the shape {shape:?}"), "reshape it to a matrix");
            }
        };
        let by_columns =
            header.is_fortran && shape.iter().filter(|&&length| length > 1).count() > 1;
        let count: u64 = shape.iter().product();
        if count == 0 {
            return refusal("is empty", "there is no data");
        } else if shape[2] > MAX_ROW_CELLS as u64 {
            return refusal(
                &format!("has rows of more than {MAX_ROW_CELLS} values"),
                "reshape it to one word a row",
            );
        } else if by_columns && count * size as u64 > MAX_FORTRAN_BYTES {
            return refusal(
                "is in Fortran order and past the limit of 1 GiB",
                "save numpy.ascontiguousarray(array)",
            );
        }
        let is_stack = header.shape.len() == 3;
        Ok(Self { kind, size, big_endian, shape, is_stack, by_columns })
    }

    /// Gives the element in `bytes` to `sink`, as the cell with this `index`.
    fn hand_on(&self, bytes: &[u8], index: usize, sink: Sink<'_>) -> Result<(), String> {
        let append = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        let text;
        let value = match (self.kind, self.size) {
            (Element::Float, 2) => Value::Float(float::half(bits as u16)),
            (Element::Float, 4) => Value::Float(f32::from_bits(bits as u32).into()),
            (Element::Float, 8) => Value::Float(f64::from_bits(bits as u64)),
            (Element::Float, _) => {
                // As NumPy does, this takes the file for one of the machine's own.
                let long =
                    float::long(bits, cfg!(any(target_arch = "x86", target_arch = "x86_64")));
                text = long
                    .ok_or("this longdouble is of another kind of machine; save it as float64")?;
                Value::Text(text.as_bytes())
            }
            (Element::Signed, size) => {
                Value::Signed((bits as i64) << (64 - 8 * size) >> (64 - 8 * size))
            }
            _ => Value::Unsigned(bits as u64),
        };
        sink(Cell { value, index, keyed: false }).map_err(|refusal| match value {
            Value::Float(value) => format!("'{value}' {refusal}"),
            Value::Signed(value) => format!("'{value}' {refusal}"),
            _ => format!("the value {refusal}"),
        })
    }
}
