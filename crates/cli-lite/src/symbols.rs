//! Symbols as they are printed.

use std::borrow::Cow;
use std::fmt::Write;

use lpdec_field::{AnyField, BigInt, Field, with_field};
use lpdec_gs::frontend::{Word, integer, limb_count};
use lpdec_gs::{Error, Received};
use serde::ser::{Serialize, SerializeSeq, Serializer};
use serde_json::Value;

/// How the symbols of one field are written.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    /// The limbs of one symbol.
    width: usize,
    hex: bool,
    /// Whether JSON has strings: it has no hexadecimal, and not every parser is exact from 2^53 on.
    quoted: bool,
    is_wide: bool,
    /// The bytes of a symbol, if it is written as those, the lowest first, and else 0.
    little_endian: usize,
}

impl Notation {
    pub(crate) fn new(field: &AnyField, hex: bool) -> Self {
        let is_wide = field.modulus().bits() > 53;
        Self { width: limb_count(field), hex, quoted: hex || is_wide, is_wide, little_endian: 0 }
    }

    /// Symbols as hexadecimal bytes, the lowest first.
    pub(crate) fn little_endian(field: &AnyField) -> Self {
        let bytes = field.modulus().bits().div_ceil(8) as usize;
        Self { little_endian: bytes, ..Self::new(field, true) }
    }

    pub(crate) fn symbols<'a>(self, limbs: impl Into<Cow<'a, [u64]>>) -> Symbols<'a> {
        Symbols { notation: self, limbs: limbs.into() }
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
    pub(crate) fn word(
        self,
        field: &AnyField,
        word: &Word,
        as_json: bool,
    ) -> Result<String, Error> {
        with_field!(field, |field| Ok(self.values(&field, &word.unpack(&field)?, as_json)))
    }

    fn values<F: Field>(self, field: &F, word: &[Received<F::Element>], as_json: bool) -> String {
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
pub(crate) struct Symbols<'a> {
    notation: Notation,
    limbs: Cow<'a, [u64]>,
}

impl Symbols<'_> {
    /// The symbols, separated by spaces.
    pub(crate) fn spaced(&self) -> String {
        let mut text = String::with_capacity(4 * self.limbs.len());
        for symbol in self.limbs.chunks_exact(self.notation.width) {
            self.append(symbol, &mut text);
            text.push(' ');
        }
        text.pop();
        text
    }

    #[inline]
    fn append(&self, symbol: &[u64], text: &mut String) {
        match symbol {
            _ if self.notation.little_endian > 0 => {
                for byte in symbol
                    .iter()
                    .flat_map(|limb| limb.to_le_bytes())
                    .take(self.notation.little_endian)
                {
                    write!(text, "{byte:02x}").expect("a string takes any text");
                }
            }
            _ if self.notation.hex => append_hex(symbol.iter().copied(), text),
            [limb] => text.push_str(itoa::Buffer::new().format(*limb)),
            _ => text.push_str(&integer(symbol).to_str_radix(10)),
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

impl Serialize for Symbols<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.notation.quoted {
            return serializer.collect_seq(&*self.limbs);
        }
        let (mut array, mut text) = (serializer.serialize_seq(None)?, String::new());
        for symbol in self.limbs.chunks_exact(self.notation.width) {
            text.clear();
            self.append(symbol, &mut text);
            array.serialize_element(&text)?;
        }
        array.end()
    }
}
