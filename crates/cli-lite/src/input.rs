//! The one reader, for words, messages, shares, weight vectors and lists.
//!
//! A [`source`] is unpacked into text or a [`npy`] array, and either is a [`table`] of rows. Text
//! becomes [`lines`]; the [`feed`] drops those that are blank or a [`header`]; the rest split into
//! [`rows`], and those into a [`cell`] for each [`number`]. Rows make up [`Words`], [`Matrices`] or
//! [`shares()`]. Each layer holds one line or one word at a time, and only the last knows the field.

mod cell;
mod columns;
mod encoding;
mod feed;
mod float;
mod header;
mod layout;
mod lines;
mod matrices;
mod npy;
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

pub(crate) use matrices::Matrices;
pub(crate) use shares::shares;
pub(crate) use source::{Format, Header, Source};
pub(crate) use words::{Words, list};
