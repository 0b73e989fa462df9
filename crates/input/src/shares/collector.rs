//! Gathers shares one value at a time, and in the end makes each x distinct.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use lpdec_field::{AnyField, with_field};
use lpdec_grs::MAX_LENGTH;
use lpdec_gs::frontend::{Word, integer, limb_count};

use super::Shares;
use crate::number::{self, Refusal, Value};
use crate::source::{Format, Source};

/// The most values of all secrets together.
const MAX_VALUES: usize = 8 * MAX_LENGTH;

/// A note names at most this many points.
const NAMED_POINTS: usize = 8;

pub(super) struct Collector {
    name: Arc<str>,
    note: fn(String),
    pub(super) format: Format,
    pub(super) field: AnyField,
    q: f64,
    points: Word,
    /// The values of one share after another.
    values: Word,
    /// How many values each share has, and how many of those counts have been checked.
    counts: Vec<usize>,
    checked: usize,
    pub(super) threshold: Option<usize>,
    /// How many points and values are q or more.
    excesses: [usize; 2],
    /// Whether a hexadecimal x would be another number in decimal.
    has_decimal_look: bool,
}

impl Collector {
    pub(super) fn new(source: &Source, field: &AnyField) -> Self {
        let [points, values] = [(); 2].map(|()| Word::new(limb_count(field)));
        Self {
            name: source.name().clone(),
            note: source.note,
            format: source.format,
            field: *field,
            q: number::modulus(field),
            points,
            values,
            counts: Vec::new(),
            checked: 0,
            threshold: None,
            excesses: [0; 2],
            has_decimal_look: false,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    /// The number of secrets, which the first share sets.
    pub(super) fn secrets(&self) -> usize {
        self.counts.first().copied().unwrap_or(0)
    }

    /// Starts a share.
    pub(super) fn push_x(&mut self, value: Value<'_>) -> Result<(), Refusal> {
        if let Value::HexText(digits) = value {
            let significant = digits.iter().skip_while(|&&digit| digit == b'0').count();
            let is_short = !self.format.little_endian || digits.len() <= 2;
            self.has_decimal_look |=
                is_short && significant > 1 && digits.iter().all(u8::is_ascii_digit);
        }
        self.push(value, 0)?;
        self.counts.push(0);
        Ok(())
    }

    /// Adds a value to the latest share.
    pub(super) fn push_y(&mut self, value: Value<'_>) -> Result<(), Refusal> {
        self.push(value, 1)?;
        self.counts.last_mut().into_iter().for_each(|count| *count += 1);
        Ok(())
    }

    fn push(&mut self, value: Value<'_>, axis: usize) -> Result<(), Refusal> {
        let digits;
        let value = match value {
            Value::HexText(text) => {
                digits = big_endian(text, self.format.little_endian)?;
                Value::HexText(&digits)
            }
            other => other,
        };
        with_field!(self.field, |field| match axis {
            0 => self.points.push(&field, number::integer(&field, value)?.into()),
            _ => self.values.push(&field, number::real(&field, value)?),
        });
        self.excesses[axis] += usize::from(number::reaches(value, self.q));
        Ok(())
    }

    /// Checks that the shares since the last call are whole, and are not too many.
    pub(super) fn check(&mut self) -> Result<(), String> {
        let (secrets, start) =
            (self.secrets(), std::mem::replace(&mut self.checked, self.counts.len()));
        match self.counts[start..].iter().find(|&&count| count != secrets || count == 0) {
            Some(count) if secrets <= 1 => {
                Err(format!("a share is two values (x, y), but this has {}", count + 1))
            }
            Some(count) => Err(format!(
                "the first share has values for {secrets} secrets, but this has {count}"
            )),
            None if self.counts.len() > MAX_LENGTH => {
                Err(format!("there are more than {MAX_LENGTH} shares"))
            }
            None if self.values.length() > MAX_VALUES || secrets > MAX_LENGTH => {
                Err(format!("there are more than {MAX_VALUES} values, or {MAX_LENGTH} secrets"))
            }
            None => Ok(()),
        }
    }

    /// The shares. An x that has two values for a secret is an erasure of that secret.
    pub(super) fn finish(self) -> Shares {
        let (width, secrets) = (self.points.width, self.secrets());
        let (mut points, mut words) = (Vec::new(), vec![Word::new(width); secrets]);
        let mut seen: HashMap<&[u64], usize> = HashMap::new();
        let (mut repeated, mut clashes) = (Vec::new(), Vec::new());
        for share in 0..self.counts.len() {
            let (x, count) = (self.points.symbol(share), seen.len());
            let place = match seen.entry(x) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(count),
            };
            if place == count {
                points.extend_from_slice(x);
            } else {
                repeated.push(place);
            }
            for (secret, word) in words.iter_mut().enumerate() {
                let at = share * secrets + secret;
                let (symbol, real) = (self.values.symbol(at), self.values.real(at));
                if place == count {
                    word.symbols.extend_from_slice(symbol);
                    word.reals.push(real);
                } else if word.reals[place].is_nan() {
                    word.symbols[place * width..][..width].copy_from_slice(symbol);
                    word.reals[place] = real;
                } else if !real.is_nan()
                    && (word.symbol(place), word.reals[place]) != (symbol, real)
                {
                    clashes.push((place, secret));
                }
            }
        }
        for &(place, secret) in &clashes {
            words[secret].symbols[place * width..][..width].fill(0);
            words[secret].reals[place] = f64::NAN;
        }
        let mut clashes: Vec<usize> = clashes.into_iter().map(|(place, _)| place).collect();
        clashes.sort_unstable();
        repeated.retain(|place| clashes.binary_search(place).is_err());
        self.note_points(&points, repeated, "given more than once, and counted once");
        self.note_points(&points, clashes, "given different values, so taken for an erasure");
        self.note_doubts();
        Shares { points, words, threshold: self.threshold }
    }

    fn say(&self, remark: impl std::fmt::Display) {
        (self.note)(format!("{}: {remark}", self.name));
    }

    /// Says `what` of the `points` at these `places`, if there are any.
    fn note_points(&self, points: &[u64], mut places: Vec<usize>, what: &str) {
        places.sort_unstable();
        places.dedup();
        let name = |&place: &usize| {
            let x = integer(&points[place * self.points.width..][..self.points.width]);
            if self.format.hex { format!("{x:#x}") } else { x.to_string() }
        };
        let mut names: Vec<String> = places.iter().take(NAMED_POINTS).map(name).collect();
        let more = places.len() - names.len();
        names.extend((more > 0).then(|| format!("and {more} more")));
        if !names.is_empty() {
            self.say(format_args!("{what}: x = {}", names.join(", ")));
        }
    }

    fn note_doubts(&self) {
        if self.has_decimal_look {
            self.say("read x as hexadecimal too; if it is decimal, write each y with 0x and leave out --hex");
        }
        let order = match self.format.little_endian {
            true => "the byte order (without --little-endian, the highest byte is first)",
            false => "the byte order (see --little-endian)",
        };
        let totals = [self.counts.len(), self.values.length()];
        for ((count, total), noun) in
            self.excesses.into_iter().zip(totals).zip(["points", "values"])
        {
            if count > 0 {
                self.say(format_args!(
                    "{count} of the {total} {noun} exceed q − 1, and were taken mod q; the prime \
                     or {order} may be wrong"
                ));
            }
        }
    }
}

/// Hexadecimal `text` as one number: without the colons between its bytes, and with those reversed
/// if it `is_little_endian`.
fn big_endian(text: &[u8], is_little_endian: bool) -> Result<Cow<'_, [u8]>, Refusal> {
    let has_colons = text.contains(&b':');
    if !has_colons && (!is_little_endian || number::is_erasure(text)) {
        return Ok(text.into());
    }
    let digits = text.strip_prefix(b"0x").or(text.strip_prefix(b"0X")).unwrap_or(text);
    let mut bytes: Vec<&[u8]> = match has_colons {
        true => digits.split(|&byte| byte == b':').collect(),
        false => digits.chunks(2).collect(),
    };
    if digits.len() > 1 && bytes.iter().any(|byte| byte.len() != 2) {
        return Err("is not whole bytes, of two hexadecimal digits each");
    }
    if is_little_endian {
        bytes.reverse();
    }
    let digits = bytes.concat();
    let is_hex = digits.iter().all(u8::is_ascii_hexdigit);
    if is_hex { Ok(digits.into()) } else { Err("is not hexadecimal bytes") }
}
