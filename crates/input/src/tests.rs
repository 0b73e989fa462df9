//! Each form of input gives the values of a clean file, or a message that names the place and the cause.

mod binary;
mod likelihoods;
mod programs;
mod settings;
mod shares;
mod text;

use std::cell::RefCell;
use std::io::{Cursor, Read};

use lpdec_field::{AnyField, Prime};
use lpdec_gs::Received;
use lpdec_gs::frontend::{Soft, Word};

use super::{Format, Matrices, Source, Words};

/// Hands over one byte at a time, as a slow pipe may.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

thread_local! {
    /// The notes on the latest source.
    static NOTES: RefCell<String> = RefCell::default();
}

fn source(bytes: impl AsRef<[u8]>) -> Source {
    stream(Cursor::new(bytes.as_ref().to_vec()))
}

fn stream(bytes: impl Read + Send + 'static) -> Source {
    NOTES.take();
    Source::new("file", bytes, |note| NOTES.with_borrow_mut(|notes| *notes += &note))
}

fn field() -> AnyField {
    "257".parse().unwrap()
}

fn show(word: Word) -> String {
    let values = word.unpack(&Prime::new(257).unwrap()).unwrap();
    values.iter().map(Received::to_string).collect::<Vec<_>>().join(" ")
}

/// Each word of length `n` in a plain form, or its error.
fn read_from(source: Source, n: Option<usize>) -> Vec<String> {
    let words = Words::received(source, &field(), n);
    words.map(|result| result.map_or_else(|error| error.to_string(), show)).collect()
}

fn read(bytes: impl AsRef<[u8]>, n: usize) -> Vec<String> {
    read_from(source(bytes), Some(n))
}

fn read_as(format: Format, text: &str, n: usize) -> Vec<String> {
    read_from(source(text).with_format(format), Some(n))
}

/// For each coordinate, its symbols and their weights.
type Matrix = Vec<Vec<(u64, f64)>>;

/// Weight vectors for q = 3 and n = 2.
fn matrices(text: impl AsRef<[u8]>) -> Vec<Result<Matrix, String>> {
    soft_input(Soft::Weights(0.1), text)
}

fn soft_input(soft: Soft, text: impl AsRef<[u8]>) -> Vec<Result<Matrix, String>> {
    let matrices = Matrices::new(source(text), &"3".parse().unwrap(), 2, soft);
    let field = Prime::new(3).unwrap();
    matrices
        .map(|matrix| matrix.map(|rows| rows.unpack(&field)).map_err(|error| error.to_string()))
        .collect()
}

#[track_caller]
fn assert_refused(words: &[String], cause: &str) {
    assert!(words[0].starts_with("file") && words[0].contains(cause), "no '{cause}' in {words:?}");
}
