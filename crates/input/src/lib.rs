#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod cell;
mod columns;
mod deviations;
mod encoding;
mod error;
mod feed;
mod float;
mod header;
mod layout;
mod lines;
mod matrices;
mod npy;
mod npy_header;
mod number;
mod plain;
mod position;
mod row;
mod rows;
mod shares;
mod source;
mod splitter;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub use deviations::Deviations;
pub use error::Error;
pub use matrices::Matrices;
pub use shares::{Shares, shares};
pub use source::{Format, Header, Source};
pub use words::{Words, list};
