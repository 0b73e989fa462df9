//! Wide elements as decimal strings, for serde.

use ruint::Uint;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::WideElement;

impl<const BITS: usize, const WORDS: usize> Serialize for WideElement<BITS, WORDS> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de, const BITS: usize, const WORDS: usize> Deserialize<'de> for WideElement<BITS, WORDS> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let value = Uint::from_str_radix(&text, 10).ok().filter(|_| !text.is_empty());
        let refusal = || Error::custom(format!("'{text}' is no decimal integer of {BITS} bits"));
        value.map(Self).ok_or_else(refusal)
    }
}
