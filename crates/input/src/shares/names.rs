//! What libraries and exercises call the parts of a share. Case, `_`, `-` and spaces do not matter.

/// The names of x, as messages list them.
pub(crate) const X: [&str; 10] = [
    "x",
    "index",
    "id",
    "identifier",
    "idx",
    "i",
    "participant",
    "party",
    "share_index",
    "share_id",
];

/// The names of y.
pub(crate) const Y: [&str; 10] = [
    "y",
    "value",
    "share",
    "values",
    "val",
    "ys",
    "share_value",
    "secret_share",
    "signing_share",
    "participant_share",
];

/// The names of a list of shares.
pub(super) const LIST: [&str; 3] = ["shares", "points", "participant_shares"];

/// The names of the base in which a y is written.
pub(super) const BASE: [&str; 2] = ["base", "radix"];

/// The names of k and of q.
pub(super) const THRESHOLD: [&str; 2] = ["k", "threshold"];
pub(super) const MODULUS: [&str; 4] = ["q", "p", "prime", "modulus"];

/// The names of what else may stand among keys that are points.
pub(super) const OTHER: [&str; 3] = ["keys", "n", "total"];

/// Whether `name` is one of `known`.
pub(crate) fn is(known: &[&str], name: &[u8]) -> bool {
    fn letters(name: &[u8]) -> impl Iterator<Item = u8> {
        name.iter().filter(|byte| !b"_- ".contains(byte)).map(u8::to_ascii_lowercase)
    }
    known.iter().any(|known| letters(known.as_bytes()).eq(letters(name)))
}

/// The place of the one of `names` that is among the `known`. The first known name beats the others.
pub(crate) fn place<'a>(
    known: &[&str],
    names: impl Iterator<Item = &'a [u8]> + Clone,
) -> Option<usize> {
    let known = if names.clone().any(|name| is(&known[..1], name)) { &known[..1] } else { known };
    let mut found = names.enumerate().filter(|(_, name)| is(known, name));
    found.next().filter(|_| found.next().is_none()).map(|(place, _)| place)
}
