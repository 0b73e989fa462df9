//! Shares from records with named keys, and from shares whose y is a list.
//!
//! | Form | Example |
//! | --- | --- |
//! | A share | `{"index": 1, "value": "ff", "base": 16}`, `{"x": 1, "y": [10, 20]}`, `(1, [10, 20])` |
//! | Points as keys | `{"1": [10, 20]}`, `{"keys": {"k": 2}, "1": {"base": 2, "value": "101"}}` |
//! | Columns | `{"x": [1, 2], "y": [10, 13]}` |
//! | Any of these in a record | `{"threshold": 2, "shares": […]}` |

use lpdec_field::{AnyField, BigUint};

use super::cells::split_pair;
use super::collector::Collector;
use super::names::{self, is};
use super::tree::{Content, Fault, Node, Parser};
use crate::number::{Refusal, Value, starts_as_number};

/// The longest value in another base, which takes quadratic time to read.
const MAX_DIGITS: usize = 100_000;

/// Reads `text` and returns `true`, unless it has none of these forms. The reader of rows takes it then.
pub(super) fn read(text: &[u8], shares: &mut Collector) -> Result<bool, Fault> {
    let hex = shares.format.hex;
    let is_name = |key: &[u8]| {
        key.first().is_some_and(u8::is_ascii_alphabetic) && !starts_as_number(key, hex)
    };
    // The reader of rows knows x and y too, and may make sense of what cannot be parsed here.
    let is_new_name =
        |key: &[u8]| is_name(key) && !matches!(key, b"x" | b"y" | b"dtype" | b"shape" | b"order");
    let mut parser = Parser::new(text, &is_new_name);
    let groups = match parser.groups() {
        Ok(groups) => groups,
        Err(fault) => return if parser.is_told { Err(fault) } else { Ok(false) },
    };
    if !(parser.is_told || text.is_ascii() && groups.iter().any(needs_records)) {
        return Ok(false);
    }
    let mut reader = Reader { shares };
    groups.iter().try_for_each(|group| reader.any(group))?;
    if shares.is_empty() { Err((0, "there is no share in the input".into())) } else { Ok(true) }
}

/// Whether `node` has a key x, or a list in place of a y.
fn needs_records(node: &Node) -> bool {
    let Content::Group(inside) = &node.content else { return false };
    let is_list = |node: &Node| matches!(node.content, Content::Group(_));
    let holds_list = |node: &Node| {
        is_list(node) && node.key.is_none_or(|key| key != b"shape" && key != b"dtype")
    };
    let is_pair = matches!(&inside[..], [x, y] if holds_list(y) && is_number(x));
    is_pair
        || inside.iter().any(|node| {
            node.key == Some(b"x") || node.key.is_some() && holds_list(node) || needs_records(node)
        })
}

fn is_number(node: &Node) -> bool {
    matches!(node.content, Content::Atom(text) if starts_as_number(text, true))
}

fn shown(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(text);
    let start: String =
        text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("'{start}{}'", if text.chars().count() > 40 { "…" } else { "" })
}

/// The one of the `fields` whose key is among the `known`.
fn field<'a, 'b>(fields: &'a [Node<'b>], known: &[&str]) -> Option<&'a Node<'b>> {
    Some(&fields[names::place(known, fields.iter().map(|node| node.key.unwrap_or_default()))?])
}

fn atom<'a>(node: &Node<'a>) -> Result<&'a [u8], Fault> {
    match node.content {
        Content::Atom(text) => Ok(text),
        Content::Group(_) => Err((node.at, "this must be one number".into())),
    }
}

fn whole(node: &Node) -> Option<usize> {
    str::from_utf8(atom(node).ok()?).ok()?.parse().ok()
}

struct Reader<'a> {
    shares: &'a mut Collector,
}

impl Reader<'_> {
    /// Reads a share, or a list or a record of them.
    fn any(&mut self, node: &Node) -> Result<(), Fault> {
        let inside = match &node.content {
            Content::Group(inside) => inside,
            Content::Atom(text) => {
                let (x, y) = split_pair(text, self.shares.format.hex);
                self.x(node.at, x)?;
                return self.y(&Node { at: node.at, key: None, content: Content::Atom(y) }, None);
            }
        };
        let is_pair = |node: &Node| {
            atom(node).is_ok_and(|text| !split_pair(text, self.shares.format.hex).1.is_empty())
        };
        match &inside[..] {
            _ if inside.iter().any(|node| node.key.is_some()) => self.record(node.at, inside),
            [x, ys @ ..] if atom(x).is_ok() && !is_pair(x) => {
                self.x(x.at, atom(x)?)?;
                ys.iter().try_for_each(|y| self.values(y, None))?;
                self.shares.check().map_err(|cause| (node.at, cause))
            }
            _ => inside.iter().try_for_each(|node| self.any(node)),
        }
    }

    fn record(&mut self, at: usize, fields: &[Node]) -> Result<(), Fault> {
        self.parameters(fields)?;
        let is_point =
            |node: &Node| node.key.is_some_and(|key| starts_as_number(key, self.shares.format.hex));
        match (field(fields, &names::X), field(fields, &names::Y), field(fields, &names::LIST)) {
            (Some(Node { content: Content::Group(xs), .. }), Some(ys), _) => match &ys.content {
                Content::Group(own) if own.len() == xs.len() => xs
                    .iter()
                    .zip(own)
                    .try_for_each(|(x, y)| self.share((x.at, atom(x)?), y, fields)),
                _ => {
                    Err((ys.at, format!("this must list a y for each of the {} points", xs.len())))
                }
            },
            (Some(x), Some(y), _) => self.share((x.at, atom(x)?), y, fields),
            // Beside an x, these are the shares of several secrets.
            (Some(x), None, Some(y)) if is_flat(y) => self.share((x.at, atom(x)?), y, fields),
            (_, None, Some(list)) => self.any(list),
            _ if fields.iter().any(is_point) => fields.iter().try_for_each(|node| self.keyed(node)),
            _ => Err((at, unknown_keys(fields))),
        }
    }

    /// Reads a field whose key is a point, or says something of all the shares.
    fn keyed(&mut self, node: &Node) -> Result<(), Fault> {
        let key = node.key.ok_or((node.at, "this value has no key".into()))?;
        let known = [&names::OTHER[..], &names::THRESHOLD, &names::MODULUS];
        match &node.content {
            _ if !known.iter().any(|known| is(known, key)) => self.share((node.at, key), node, &[]),
            Content::Group(fields) => self.parameters(fields),
            Content::Atom(_) => Ok(()),
        }
    }

    /// Takes note of k, and checks q, if the `fields` name them.
    fn parameters(&mut self, fields: &[Node]) -> Result<(), Fault> {
        let threshold = field(fields, &names::THRESHOLD).and_then(whole);
        self.shares.threshold = self.shares.threshold.or(threshold);
        let Some(node) = field(fields, &names::MODULUS) else { return Ok(()) };
        let (text, q) = (atom(node).unwrap_or_default(), self.shares.field.modulus());
        let named = || str::from_utf8(text).ok()?.parse::<AnyField>().ok();
        let numbers = [10, 16].map(|base| BigUint::parse_bytes(&text[..text.len().min(400)], base));
        let is_q = numbers.contains(&Some(q.clone()));
        let is_other = || numbers[0].is_some() || named().is_some_and(|other| other.modulus() != q);
        match !is_q && is_other() {
            true => Err((node.at, format!("the input is mod {}, but q = {q}", shown(text)))),
            false => Ok(()),
        }
    }

    /// Reads a share, whose record has these `fields`.
    fn share(&mut self, (at, x): (usize, &[u8]), y: &Node, fields: &[Node]) -> Result<(), Fault> {
        self.x(at, x)?;
        self.y(y, field(fields, &names::BASE))
    }

    fn x(&mut self, at: usize, text: &[u8]) -> Result<(), Fault> {
        let value = if self.shares.format.hex { Value::HexText(text) } else { Value::Text(text) };
        self.shares.push_x(value).map_err(|refusal| (at, format!("{} {refusal}", shown(text))))
    }

    /// Ends the latest share with the values of `node`.
    fn y(&mut self, node: &Node, base: Option<&Node>) -> Result<(), Fault> {
        self.values(node, base)?;
        self.shares.check().map_err(|cause| (node.at, cause))
    }

    fn values(&mut self, node: &Node, base: Option<&Node>) -> Result<(), Fault> {
        let text = match &node.content {
            Content::Atom(text) => *text,
            Content::Group(list) if list.iter().all(|node| node.key.is_none()) => {
                return list.iter().try_for_each(|node| self.values(node, base));
            }
            Content::Group(fields) => {
                let y = field(fields, &names::Y).ok_or_else(|| (node.at, unknown_keys(fields)))?;
                return self.values(y, field(fields, &names::BASE).or(base));
            }
        };
        let decimal = match base.map(|base| (base.at, whole(base))) {
            None => None,
            Some((_, Some(base @ 2..=36))) => Some(in_decimal(text, base as u32)),
            Some((at, _)) => return Err((at, "a base must be from 2 to 36".into())),
        };
        let pushed = match decimal {
            Some(digits) => {
                digits.and_then(|digits| self.shares.push_y(Value::Text(digits.as_bytes())))
            }
            None if self.shares.format.hex => self.shares.push_y(Value::HexText(text)),
            None => self.shares.push_y(Value::Text(text)),
        };
        pushed.map_err(|refusal| (node.at, format!("{} {refusal}", shown(text))))
    }
}

/// Whether `node` is a list of plain numbers.
fn is_flat(node: &Node) -> bool {
    let is_plain = |node: &Node| {
        node.key.is_none() && atom(node).is_ok_and(|text| split_pair(text, false).1.is_empty())
    };
    matches!(&node.content, Content::Group(inside) if inside.iter().all(is_plain))
}

fn in_decimal(digits: &[u8], base: u32) -> Result<String, Refusal> {
    if digits.len() > MAX_DIGITS {
        return Err("is longer than the limit of 100,000 characters for a number");
    }
    let digits = digits.strip_prefix(b"0x").filter(|_| base == 16).unwrap_or(digits);
    let number = BigUint::parse_bytes(digits, base).filter(|_| !digits.contains(&b'_'));
    number.map(|number| number.to_string()).ok_or("has a digit that its base does not have")
}

fn unknown_keys(fields: &[Node]) -> String {
    let keys: Vec<String> = fields.iter().filter_map(|node| node.key).take(8).map(shown).collect();
    format!(
        "the keys {} do not name one x and one y; x may be called {}, and y may be called {}",
        keys.join(", "),
        names::X.join(", "),
        names::Y.join(", ")
    )
}
