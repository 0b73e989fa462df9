//! Symbols as they are printed, with their field's type erased.

use std::fmt::Write;

use lpdec_field::{BigInt, BigUint, Field};
use lpdec_gs::Received;
use serde::ser::{Serialize, SerializeSeq, Serializer};
use serde_json::Value;

/// How the symbols of one field are written.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    hex: bool,
    /// Whether JSON has strings: it has no hexadecimal, and not every parser is exact from 2^53 on.
    quoted: bool,
    is_wide: bool,
}

impl Notation {
    pub(crate) fn new(field: &impl Field, hex: bool) -> Self {
        let is_wide = field.modulus_u64().is_none_or(|q| q >= 1 << 53);
        Self { hex, quoted: hex || is_wide, is_wide }
    }

    pub(crate) fn symbols<F: Field>(self, field: &F, symbols: &[F::Element]) -> Symbols {
        let values = match F::WIDE {
            true => Values::Wide(symbols.iter().map(|&symbol| field.to_big(symbol)).collect()),
            false => Values::Narrow(
                symbols.iter().map(|&symbol| field.to_u64(symbol).unwrap_or(0)).collect(),
            ),
        };
        Symbols { notation: self, values }
    }

    /// Signed integers and erasures, always in decimal.
    pub(crate) fn integers(self, values: Vec<Option<BigInt>>) -> Vec<Value> {
        let value = |integer: BigInt| match i64::try_from(&integer) {
            Ok(small) if !self.is_wide => small.into(),
            _ => integer.to_string().into(),
        };
        values.into_iter().map(|integer| integer.map_or(Value::Null, value)).collect()
    }

    /// Real numbers in [0, q) and erasures, separated by spaces or as the inside of a JSON array.
    pub(crate) fn word<F: Field>(
        self,
        field: &F,
        word: &[Received<F::Element>],
        as_json: bool,
    ) -> String {
        let mut text = String::new();
        let (separator, quote) =
            (if as_json { ',' } else { ' ' }, if as_json && self.quoted { "\"" } else { "" });
        for value in word {
            let number = value.reduced(field);
            match value.symbol() {
                None if as_json => text.write_str("null"),
                _ if self.hex => write!(text, "{quote}{number:#x}{quote}"),
                _ => write!(text, "{quote}{number}{quote}"),
            }
            .expect("a string takes any text");
            text.push(separator);
        }
        text.pop();
        text
    }
}

/// A message or a codeword. It serializes as an array.
pub(crate) struct Symbols {
    notation: Notation,
    values: Values,
}

enum Values {
    Narrow(Vec<u64>),
    Wide(Vec<BigUint>),
}

impl Symbols {
    pub(crate) fn len(&self) -> usize {
        match &self.values {
            Values::Narrow(values) => values.len(),
            Values::Wide(values) => values.len(),
        }
    }

    /// The symbols, separated by spaces.
    pub(crate) fn spaced(&self) -> String {
        let mut text = String::with_capacity(4 * self.len());
        for index in 0..self.len() {
            self.append(index, &mut text);
            text.push(' ');
        }
        text.pop();
        text
    }

    #[inline]
    fn append(&self, index: usize, text: &mut String) {
        match (&self.values, self.notation.hex) {
            (Values::Narrow(values), false) => {
                text.push_str(itoa::Buffer::new().format(values[index]))
            }
            (Values::Wide(values), false) => text.push_str(&values[index].to_str_radix(10)),
            (Values::Narrow(values), true) => append_hex([values[index]].into_iter(), text),
            (Values::Wide(values), true) => append_hex(values[index].iter_u64_digits(), text),
        }
    }
}

/// Appends `0x` and the number with these `words`, the lowest first.
fn append_hex(words: impl DoubleEndedIterator<Item = u64>, text: &mut String) {
    let digits =
        words.rev().flat_map(|word| (0..16).rev().map(move |place| (word >> (4 * place)) & 0xf));
    text.push_str("0x");
    let start = text.len();
    text.extend(
        digits
            .skip_while(|&digit| digit == 0)
            .filter_map(|digit| char::from_digit(digit as u32, 16)),
    );
    if text.len() == start {
        text.push('0');
    }
}

impl Serialize for Symbols {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let (Values::Narrow(values), false) = (&self.values, self.notation.quoted) {
            return serializer.collect_seq(values);
        }
        let (mut array, mut text) = (serializer.serialize_seq(Some(self.len()))?, String::new());
        for index in 0..self.len() {
            text.clear();
            self.append(index, &mut text);
            array.serialize_element(&text)?;
        }
        array.end()
    }
}
