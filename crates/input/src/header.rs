//! The lines above the data: titles, the names of columns, and whether the first column is an index.

use std::ops::Range;

use crate::columns::{Columns, is_out_of_order};
use crate::error::Error;
use crate::layout::{self, is_bracket, is_separator, is_space};
use crate::lines::Lines;
use crate::number::{looks_numeric, starts_as_number};
use crate::row::{Kind, MAX_ROW_CELLS, Shape};
use crate::source::{Format, Header};

/// What tools and people call a first column of row numbers.
const INDEX_NAMES: [&str; 6] = ["", "index", "idx", "id", "row", "Unnamed: 0"];

/// This much of a line tells whether it is mostly text, however long it is.
const SAMPLE_BYTES: usize = 4096;

/// More lines than this without data are not a preamble, but the wrong file.
const MAX_HEADER_LINES: usize = 100;

const COUNTING: &str = "read 0, 1, … as data; give --header if it is a header, or --no-header";

/// What is known of the lines above the data.
pub(crate) struct Headers {
    width: Option<usize>,
    kind: Kind,
    format: Format,
    pub(crate) skipped: usize,
    /// Whether a skipped line had a name for each column, so that numbers below it are data.
    pub(crate) has_names: bool,
    /// A first line that counts, and was read as data before the next was seen.
    doubted_line: Option<u64>,
    /// If the rows start with an index, the separator after it.
    pub(crate) index: Option<u8>,
    /// The columns of the values, if the header names them among others or out of order.
    pub(crate) columns: Option<Columns>,
}

impl Headers {
    pub(crate) fn new(shape: &Shape, format: Format) -> Self {
        Self {
            width: shape.width,
            kind: shape.kind,
            format,
            skipped: 0,
            has_names: false,
            doubted_line: None,
            index: None,
            columns: None,
        }
    }

    /// Whether the current line, whose content lies at `range`, is skipped. No data came before it.
    pub(crate) fn skip(&mut self, lines: &mut Lines, range: Range<usize>) -> Result<bool, Error> {
        if self.format.header == Header::Absent || self.picks_columns() {
            return Ok(false);
        }
        let text = lines.text()[range.clone()].to_vec();
        let (line, number) = (Fields::new(&text), lines.position(0).line);
        let is_forced = self.format.header == Header::Present && self.skipped == 0;
        self.index = self.index_separator(&line, is_forced, lines);
        let is_counting = self.index.is_none() && !is_forced && self.counts_columns(&line);
        let is_header = match is_counting {
            true => self.is_counting_header(&line, lines),
            false => is_forced || self.index.is_some() || self.is_text(&text, lines),
        };
        if !is_header {
            return Ok(false);
        }
        if self.index.is_none()
            || is_out_of_order(line.cells().skip(1))
            || self.kind == Kind::Shares
        {
            self.columns = self.named_columns(&line, lines);
        }
        if self.kind == Kind::Shares && self.columns.is_some() {
            self.index = None;
        } else if self.columns.as_ref().is_none_or(Columns::is_whole)
            && let Some(cause) = self.misreading(&line)
        {
            return Err(lines.error(0, cause));
        }
        self.columns.take_if(|columns| columns.is_whole());
        self.skipped += 1;
        self.has_names |=
            Some(line.filled) == self.width || (self.width.is_none() && line.filled > 1);
        let header = lines.quote(range);
        match self.index {
            _ if self.columns.is_some() => {
                lines.note(number, format_args!("read the columns by their names in {header}"))
            }
            Some(_) => lines.note(
                number,
                format_args!("skipped {header} as a header, and the first column as an index"),
            ),
            None if self.format.header == Header::Present && (is_forced || is_counting) => {}
            None if is_counting => lines.note(
                number,
                format_args!("skipped {header} as a header; if it is data, give --no-header"),
            ),
            None => lines.note(number, format_args!("skipped {header} as a header")),
        }
        Ok(true)
    }

    /// Whether the header leaves out or moves some cells of each line.
    pub(crate) fn picks_columns(&self) -> bool {
        self.index.is_some() || self.columns.is_some()
    }

    /// The columns that the header `line` names as those of the values, if the next row has them.
    fn named_columns(&self, line: &Fields<'_>, lines: &mut Lines) -> Option<Columns> {
        let columns = match self.kind {
            _ if line.filled > MAX_ROW_CELLS => return None,
            Kind::Shares => Columns::of_shares(line.cells(), line.separator)?,
            _ => Columns::numbered(line.cells(), line.separator, self.width)?,
        };
        let next = lines.next_content()?;
        columns.select(next, 0..next.len()).map(|_| columns)
    }

    /// Notes a doubt about the first line of data, if the second, at `range`, has decimals.
    pub(crate) fn review(&self, lines: &Lines, range: Range<usize>) {
        if let Some(line) = self.doubted_line.filter(|_| lines.text()[range].contains(&b'.')) {
            lines.note(line, COUNTING);
        }
    }

    /// Whether `line` is 0,1,2,…, which pandas writes for columns that have no names.
    fn counts_columns(&self, line: &Fields<'_>) -> bool {
        let fits = line.filled > 1 && self.width.is_none_or(|width| width == line.filled);
        fits && !self.has_names && counts_from(0, line.cells())
    }

    /// Whether a `line` that counts is a header. As data it would have the decimals of the next.
    fn is_counting_header(&mut self, line: &Fields<'_>, lines: &mut Lines) -> bool {
        if self.format.header == Header::Present {
            return true;
        }
        // With spaces it is far more often a typed word, which should not wait for the next.
        if line.separator == b' ' {
            self.doubted_line = Some(lines.position(0).line);
            return false;
        }
        let Some(next) = lines.next_content() else { return false };
        let has_decimals = next.contains(&b'.') || (line.separator != b',' && next.contains(&b','));
        // Weights are often written with no more digits than they need.
        let is_header = has_decimals && self.kind != Kind::Weights;
        if !is_header {
            lines.note(lines.position(0).line, COUNTING);
        }
        is_header
    }

    /// The separator, if `line` is a header above rows that start with an index, and the next row
    /// bears that out.
    fn index_separator(&self, line: &Fields<'_>, is_forced: bool, lines: &mut Lines) -> Option<u8> {
        let (first, others) = (line.cells().next()?, line.cells().skip(1));
        let is_name =
            |cell: &[u8]| !cell.is_empty() && !starts_as_number(cell, false) && cell != b"?";
        let is_labelled = || {
            is_forced
                || counts_from(0, others.clone())
                || counts_from(1, others.clone())
                || others.clone().all(is_name)
        };
        let values = line.filled - 1;
        // A word in a column has an index too, but beside a share any other column is its x.
        let fits = match self.width {
            _ if values == 1 && self.width != Some(1) => {
                first.is_empty() && self.kind != Kind::Shares
            }
            width => values > 0 && width.is_none_or(|width| width == values),
        };
        let is_named_index = is_name(first) && values > 1 && counts_from(0, others.clone());
        let has_spare_cell = first.is_empty() && self.width == Some(values);
        if (is_index_name(first) || is_named_index) && fits && (has_spare_cell || is_labelled()) {
            let next = Fields::new(lines.next_content()?);
            // Labels that could be values are a header only above the row 0.
            let is_index = |cell: &[u8]| cell == b"0" || (!cell.is_empty() && is_labelled());
            let is_indexed =
                next.separator == line.separator && next.cells().next().is_some_and(is_index);
            return (is_indexed && (next.filled..=next.count).contains(&line.filled))
                .then_some(line.separator);
        }
        // A printed frame of pandas, and R's write.table, have no cell above the index.
        let first_index: &[u8] = match line.text.trim_ascii_start() {
            _ if Some(line.count) != self.width || line.count < 2 => return None,
            [b'"', ..] if line.cells().all(is_name) => b"\"1\"",
            [b'0', ..] if line.text.starts_with(b" ") && counts_from(0, line.cells()) => b"0 ",
            _ => return None,
        };
        let next = Fields::new(lines.next_content()?);
        (next.text.starts_with(first_index) && next.count == line.count + 1)
            .then_some(next.separator)
    }

    /// Whether `text` is a title or the names of columns, and not a row with a typing error.
    fn is_text(&self, text: &[u8], lines: &mut Lines) -> bool {
        if layout::is_julia_heading(text) {
            return true;
        }
        let Census { numbers, certain, names, named_first } = Census::new(text, self.format.hex);
        if layout::opens_list(text) {
            return names > 0 && numbers == 0 && !text.contains(&b'{');
        }
        if names < numbers || names == 0 {
            return false;
        }
        // "Table 1" is a title, unless rows have two cells.
        let width = match self.width {
            None if certain > 0 && self.kind == Kind::Words => {
                lines.next_content().map(|next| Fields::new(next).filled)
            }
            width => width,
        };
        match width == Some(names + numbers) {
            true => certain == 0 && named_first && names > numbers,
            false => named_first || names > numbers,
        }
    }

    /// Why the data below the header `line` would be misread.
    fn misreading(&self, line: &Fields<'_>) -> Option<String> {
        let (first, mut names) =
            (line.cells().next()?, line.cells().skip(self.index.map_or(0, |_| 1)));
        let others = line.cells().skip(1).filter(|cell| !cell.is_empty()).count();
        let has_index = is_index_name(first)
            && others > usize::from(first.is_empty())
            && line.separator != b' ';
        let fits = match self.kind {
            Kind::Shares => others > 1,
            _ => self.width.is_none_or(|width| others + 1 >= width),
        };
        if self.index.is_none() && has_index && fits {
            Some("this header starts with an index column, but the rows are not an index and a word each".into())
        } else if is_out_of_order(names.clone()) {
            Some(
                "this header numbers the columns out of order; put them in order, the lowest first"
                    .into(),
            )
        } else if self.kind == Kind::Shares
            && names.next().is_some_and(|name| name.eq_ignore_ascii_case(b"y"))
        {
            Some("this header puts y first, but a share is x and then y".into())
        } else {
            (self.skipped == MAX_HEADER_LINES)
                .then(|| format!("no data in {MAX_HEADER_LINES} lines of text"))
        }
    }
}

/// A line as a table would hold it: split at its one separator.
struct Fields<'a> {
    text: &'a [u8],
    /// A space stands for any run of them.
    separator: u8,
    count: usize,
    /// The cells up to the last one that is not empty, and at least 1.
    filled: usize,
}

impl<'a> Fields<'a> {
    fn new(text: &'a [u8]) -> Self {
        let separator = b";\t,".iter().copied().find(|byte| text.contains(byte)).unwrap_or(b' ');
        let mut fields = Self { text, separator, count: 0, filled: usize::MAX };
        let tally = |(count, filled), cell: &[u8]| {
            (count + 1, if cell.is_empty() { filled } else { count + 1 })
        };
        (fields.count, fields.filled) = fields.cells().fold((0, 1), tally);
        fields
    }

    /// The cells up to the last one that is not empty, without their quotes.
    fn cells(&self) -> impl Iterator<Item = &'a [u8]> + Clone + use<'a> {
        let separator = self.separator;
        let cells = self
            .text
            .split(move |&byte| byte == separator || (separator == b' ' && is_space(byte)));
        let unquoted = |cell: &'a [u8]| match cell.trim_ascii() {
            [b'"', inside @ .., b'"'] | inside => inside,
        };
        cells
            .filter(move |cell| separator != b' ' || !cell.is_empty())
            .map(unquoted)
            .take(self.filled)
    }
}

/// How many cells of a line are values, and how many are text.
struct Census {
    numbers: usize,
    /// The numbers that could not be names, as `I` and `NA` could.
    certain: usize,
    names: usize,
    named_first: bool,
}

impl Census {
    fn new(text: &[u8], hex: bool) -> Self {
        let is_date = |cell: &[u8]| {
            cell[0].is_ascii_digit()
                && cell.iter().any(|byte| b"-/:".contains(byte))
                && !cell.iter().any(|byte| b"eE".contains(byte))
        };
        let sample = &text[..text.len().min(SAMPLE_BYTES)];
        let cells =
            sample.split(|&byte| is_separator(byte) || is_bracket(byte) || b"\"'".contains(&byte));
        let mut census = Self { numbers: 0, certain: 0, names: 0, named_first: false };
        for cell in
            cells.filter(|cell| !cell.is_empty() && !is_date(cell) && !layout::names_a_list(cell))
        {
            if looks_numeric(cell, hex) {
                census.numbers += 1;
                census.certain += usize::from(starts_as_number(cell, hex));
            } else {
                census.named_first |= census.numbers == 0;
                census.names += 1;
            }
        }
        census
    }
}

fn is_index_name(cell: &[u8]) -> bool {
    INDEX_NAMES.iter().any(|name| cell.eq_ignore_ascii_case(name.as_bytes()))
}

fn counts_from<'a>(first: u64, cells: impl Iterator<Item = &'a [u8]>) -> bool {
    cells.zip(first..).all(|(cell, number)| cell == itoa::Buffer::new().format(number).as_bytes())
}
