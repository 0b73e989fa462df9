//! Nested lists and records, as JSON, Python and Rust print them.

/// Brackets may be nested this deep.
const MAX_DEPTH: usize = 16;

/// The most values. A share of one secret has at most six.
const MAX_NODES: usize = 8 * lpdec_grs::MAX_LENGTH;

/// Names before a bracket that say something about the field, which only the reader of rows checks.
const RINGS: [&str; 7] =
    ["Mod", "GF", "FiniteField", "Zmod", "Integers", "IntegerModRing", "vector"];

/// A place in the text, and what is wrong there.
pub(super) type Fault = (usize, String);

/// A value, with the place at which it starts.
pub(super) struct Node<'a> {
    pub(super) at: usize,
    /// Its key, if it is part of a record.
    pub(super) key: Option<&'a [u8]>,
    pub(super) content: Content<'a>,
}

pub(super) enum Content<'a> {
    /// A number or a string, without its quotes.
    Atom(&'a [u8]),
    /// What a pair of brackets holds.
    Group(Vec<Node<'a>>),
}

/// Reads a text from its start.
pub(super) struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    nodes: usize,
    /// Whether a key so far has been one that `is_telling` accepts.
    pub(super) is_told: bool,
    is_telling: &'a dyn Fn(&[u8]) -> bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a [u8], is_telling: &'a dyn Fn(&[u8]) -> bool) -> Self {
        Self { text, at: 0, nodes: 0, is_told: false, is_telling }
    }

    /// The groups that make up the whole text. The first may be assigned to a name.
    pub(super) fn groups(&mut self) -> Result<Vec<Node<'a>>, Fault> {
        let mut groups = Vec::new();
        while self.peek(b",;").is_some() {
            let mut node = self.node(0)?;
            node.key = None;
            if let Content::Atom(_) = node.content {
                return Err((node.at, "this lies outside the brackets of the shares".into()));
            }
            groups.push(node);
        }
        Ok(groups)
    }

    /// The next byte that is no space, no comment, and not one of those `skipped`.
    fn peek(&mut self, skipped: &[u8]) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b'#' => self.skip(|byte| !b"\n\r".contains(&byte)),
                b'%' | b'/' | b'`' if self.is_at_remark() => {
                    self.skip(|byte| !b"\n\r".contains(&byte));
                }
                byte if byte.is_ascii_whitespace() || byte == 0x1a || skipped.contains(&byte) => {
                    self.at += 1
                }
                byte => return Some(byte),
            }
        }
    }

    /// Whether a line starts here that is a comment, or a fence of Markdown.
    fn is_at_remark(&self) -> bool {
        let (before, rest) = self.text.split_at(self.at);
        let last = before.iter().rfind(|byte| !b" \t".contains(byte));
        last.is_none_or(|byte| b"\n\r".contains(byte))
            && [&b"%"[..], b"//", b"```"].iter().any(|mark| rest.starts_with(mark))
    }

    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) {
        self.at += self.text[self.at..].iter().take_while(|&&byte| is_skipped(byte)).count();
    }

    /// A value, with its key if it has one.
    fn node(&mut self, depth: usize) -> Result<Node<'a>, Fault> {
        let first = self.value(depth)?;
        let (Content::Atom(key), Some(b':' | b'=')) = (&first.content, self.peek(b"")) else {
            return Ok(first);
        };
        self.at += 1;
        self.is_told |= depth > 0 && (self.is_telling)(key);
        Ok(Node { key: Some(key), at: first.at, ..self.value(depth)? })
    }

    fn value(&mut self, depth: usize) -> Result<Node<'a>, Fault> {
        let (byte, at) = (self.peek(b""), self.at);
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return Err((at, format!("there are more than {MAX_NODES} values")));
        }
        let content = match byte {
            Some(quote @ (b'"' | b'\'')) => Content::Atom(self.string(quote)?),
            Some(opener @ (b'[' | b'(' | b'{')) => Content::Group(self.group(opener, depth + 1)?),
            _ => {
                self.skip(|byte| !byte.is_ascii_whitespace() && !b",;:=#[](){}\"'".contains(&byte));
                let word = &self.text[at..self.at];
                let is_name = word.first().is_some_and(u8::is_ascii_alphabetic)
                    && !RINGS.iter().any(|ring| ring.as_bytes() == word);
                // A name before a bracket is that of a type: Share(1, 10), or np.int64(10).
                let next = self.text[self.at..].strip_prefix(b" {").map_or(0, |_| 1);
                match self.text.get(self.at + next) {
                    Some(&opener @ (b'(' | b'{')) if is_name => {
                        self.at += next;
                        let mut inside = self.group(opener, depth + 1)?;
                        match inside[..] {
                            [Node { key: None, .. }] => inside.remove(0).content,
                            _ => Content::Group(inside),
                        }
                    }
                    _ if word.is_empty() => return Err((at, "a value is missing here".into())),
                    _ => Content::Atom(word),
                }
            }
        };
        Ok(Node { at, key: None, content })
    }

    fn string(&mut self, quote: u8) -> Result<&'a [u8], Fault> {
        let start = self.at + 1;
        self.at = start;
        loop {
            match self.text.get(self.at) {
                None => return Err((start - 1, "this quote is never closed".into())),
                Some(b'\\') => self.at += 2,
                Some(&byte) if byte == quote => break,
                _ => self.at += 1,
            }
        }
        self.at += 1;
        Ok(self.text[start..self.at - 1].trim_ascii())
    }

    fn group(&mut self, opener: u8, depth: usize) -> Result<Vec<Node<'a>>, Fault> {
        let (start, closer) = (self.at, if opener == b'(' { b')' } else { opener + 2 });
        if depth > MAX_DEPTH {
            return Err((start, format!("brackets are nested more than {MAX_DEPTH} deep")));
        }
        self.at += 1;
        let mut nodes = Vec::new();
        loop {
            match self.peek(b"") {
                None => return Err((start, "this bracket is never closed".into())),
                Some(byte) if byte == closer => break,
                _ => nodes.push(self.node(depth)?),
            }
            match self.peek(b"") {
                Some(b',') => self.at += 1,
                Some(byte) if byte != closer => {
                    return Err((self.at, "a comma or the closing bracket is missing here".into()));
                }
                _ => {}
            }
        }
        self.at += 1;
        Ok(nodes)
    }
}
