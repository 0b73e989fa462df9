//! Columns that a header names one by one, so that they can be read in any order and among others.

use std::ops::Range;

use crate::shares::names;

/// The columns that hold a row's values.
pub(crate) struct Columns {
    pub(crate) separator: u8,
    /// The place of each value among the cells of a line.
    places: Vec<usize>,
    /// The cells of the header.
    count: usize,
}

impl Columns {
    /// The column of x among the `names`, and that of y or those numbered as `y1`, `y2`.
    pub(crate) fn of_shares<'a>(
        all: impl Iterator<Item = &'a [u8]> + Clone,
        separator: u8,
    ) -> Option<Self> {
        let (x, count) = (names::place(&names::X, all.clone())?, all.clone().count());
        let number = |(place, name)| {
            numbered(name).filter(|(stem, _)| names::is(&names::Y, stem)).map(|(_, at)| (at, place))
        };
        let mut ys: Vec<(u64, usize)> = all.clone().enumerate().filter_map(number).collect();
        ys.sort_unstable();
        let ys: Vec<usize> = match names::place(&names::Y, all.clone()) {
            Some(y) => vec![y],
            None => ys.into_iter().map(|(_, place)| place).collect(),
        };
        // In `id,point,value` the first column only numbers the rows.
        let is_index =
            (x, &ys[..], count) == (0, &[2], 3) && !names::is(&["x"], all.clone().next()?);
        let places = [&[x], &ys[..]].concat();
        (!ys.is_empty() && !is_index).then_some(Self { separator, places, count })
    }

    /// Whether reading each line whole gives the same.
    pub(crate) fn is_whole(&self) -> bool {
        self.places.iter().copied().eq(0..self.count)
    }

    /// The columns with names such as `y1` to `y8`, if there are `width` of them, or else no others.
    pub(crate) fn numbered<'a>(
        names: impl Iterator<Item = &'a [u8]> + Clone,
        separator: u8,
        width: Option<usize>,
    ) -> Option<Self> {
        let count = names.clone().count();
        let mut found: Vec<_> =
            names.enumerate().filter_map(|(place, name)| Some((numbered(name)?, place))).collect();
        found.sort_unstable();
        let &((stem, first @ (0 | 1)), _) = found.first()? else { return None };
        let is_run = found.iter().zip(first..).all(|(&(name, _), number)| name == (stem, number));
        let places = found.iter().map(|&(_, place)| place).collect();
        (is_run && found.len() == width.unwrap_or(count)).then_some(Self {
            separator,
            places,
            count,
        })
    }

    /// Where the values lie in `line[range]`, in their order, unless the line does not fit the header.
    pub(crate) fn select(&self, line: &[u8], range: Range<usize>) -> Option<Vec<Range<usize>>> {
        let (mut is_quoted, mut start, mut cells) = (false, range.start, Vec::new());
        let ends_cell = |&byte: &u8| {
            is_quoted ^= byte == b'"';
            byte == self.separator && !is_quoted
        };
        for cell in line[range].split(ends_cell) {
            let first = start + cell.len() - cell.trim_ascii_start().len();
            let value = first..first + cell.trim_ascii().len();
            start += cell.len() + 1;
            match cells.len() == self.count {
                _ if value.is_empty() && (self.separator == b' ' || cells.len() == self.count) => {}
                true => return None,
                false => cells.push(value),
            }
        }
        (cells.len() == self.count)
            .then(|| self.places.iter().map(|&place| cells[place].clone()).collect())
    }
}

/// The stem and the number of a name such as `y12`. A bare number has no stem, and may be a point.
fn numbered(name: &[u8]) -> Option<(&[u8], u64)> {
    let (stem, digits) =
        name.split_at(name.iter().position(u8::is_ascii_digit).filter(|&at| at > 0)?);
    Some((stem, str::from_utf8(digits).ok()?.parse().ok()?))
}

/// Whether the `names` number their columns, and not in order: `y1,y10,y2`.
pub(crate) fn is_out_of_order<'a>(names: impl Iterator<Item = &'a [u8]> + Clone) -> bool {
    let names = names.filter(|name| !name.is_empty()).map(numbered);
    let Some(Some((stem, _))) = names.clone().next() else { return false };
    names.clone().all(|name| name.is_some_and(|(other, _)| other == stem)) && !names.is_sorted()
}
