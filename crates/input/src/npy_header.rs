//! The header of a `.npy` file, which is a Python dictionary such as
//! `{'descr': '<i8', 'fortran_order': False, 'shape': (2, 8), }`.

pub(crate) const DAMAGED: &str =
    "the .npy header is damaged, or of a type that is not read; save integers or floats";

/// The three entries of a header.
pub(crate) struct NpyHeader<'a> {
    /// The type of an element, as NumPy writes it.
    pub(crate) descr: &'a str,
    pub(crate) is_fortran: bool,
    pub(crate) shape: Vec<u64>,
}

/// The kinds of element that are read.
#[derive(Clone, Copy)]
pub(crate) enum Element {
    Signed,
    Unsigned,
    Float,
}

impl<'a> NpyHeader<'a> {
    /// The header in `text`. The size of its array in bytes fits in a `u64`.
    pub(crate) fn parse(text: &'a [u8]) -> Result<Self, &'static str> {
        let text = str::from_utf8(text).map_err(|_| DAMAGED)?;
        if text.contains("[(") {
            return Err("the .npy array has named fields; save one plain array of numbers");
        }
        let is_small = |header: &Self| {
            header
                .shape
                .iter()
                .try_fold(16_u64, |size, &length| size.checked_mul(length.max(1)))
                .is_some()
        };
        Self::dictionary(text).filter(is_small).ok_or(DAMAGED)
    }

    fn dictionary(text: &'a str) -> Option<Self> {
        let mut rest = text.trim().strip_prefix('{')?.strip_suffix('}')?.trim_start();
        let (mut descr, mut is_fortran, mut shape) = (None, None, None);
        while !rest.is_empty() {
            let key = string(&mut rest)?;
            rest = rest.strip_prefix(':')?.trim_start();
            match key {
                "descr" => descr = Some(string(&mut rest)?),
                "fortran_order" => is_fortran = Some(boolean(&mut rest)?),
                "shape" => shape = Some(tuple(&mut rest)?),
                _ => return None,
            }
            rest = rest.strip_prefix(',').or(rest.is_empty().then_some(""))?.trim_start();
        }
        Some(Self { descr: descr?, is_fortran: is_fortran?, shape: shape? })
    }

    /// The kind of the elements, their size in bytes, and whether they are big-endian.
    pub(crate) fn element(&self) -> Result<(Element, usize, bool), String> {
        let code = self.descr.strip_prefix(['<', '>', '=', '|']).unwrap_or(self.descr);
        let is_big = self.descr.starts_with('>')
            || (cfg!(target_endian = "big") && !self.descr.starts_with('<'));
        let size = code.get(1..).and_then(|digits| digits.parse().ok()).unwrap_or(0);
        let refusal = |what: &str, fix: &str| Err(format!("the .npy array {what}; {fix}"));
        match (code.bytes().next(), size) {
            (Some(b'?'), 0) | (Some(b'b'), 1) => Ok((Element::Unsigned, 1, is_big)),
            (Some(b'u'), 1 | 2 | 4 | 8) => Ok((Element::Unsigned, size, is_big)),
            (Some(b'i'), 1 | 2 | 4 | 8) => Ok((Element::Signed, size, is_big)),
            (Some(b'f'), 2 | 4 | 8 | 16) => Ok((Element::Float, size, is_big)),
            (Some(b'c'), _) => {
                refusal("is complex", "save its real and imaginary parts as words of their own")
            }
            (Some(b'O'), _) => {
                refusal("holds pickled objects", "write it as text, with print(array.tolist())")
            }
            _ => refusal(
                &format!("has the type {:.20}", self.descr.escape_debug().to_string()),
                "save integers or floats",
            ),
        }
    }
}

/// Takes the quoted string at the start of `rest`, and the spaces after it.
fn string<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let quoted = rest.strip_prefix('u').unwrap_or(rest);
    let quote = quoted.chars().next().filter(|quote| matches!(quote, '\'' | '"'))?;
    let (string, after) = quoted[1..].split_once(quote)?;
    *rest = after.trim_start();
    Some(string)
}

fn boolean(rest: &mut &str) -> Option<bool> {
    let is_true = rest.starts_with('T');
    *rest = rest.strip_prefix(if is_true { "True" } else { "False" })?.trim_start();
    Some(is_true)
}

fn tuple(rest: &mut &str) -> Option<Vec<u64>> {
    let (inside, after) = rest.strip_prefix('(')?.split_once(')')?;
    *rest = after.trim_start();
    // Python 2 wrote an L after a long integer.
    let length = |text: &str| text.trim().trim_end_matches('L').parse().ok();
    inside.trim().split_terminator(',').map(length).collect()
}
