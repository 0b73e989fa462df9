//! Random values from raw random words, with the same bits on every machine and in every release.
//!
//! Seeded noise and stored simulations depend on which words each method takes, and in what order.
//! So nothing here uses the distributions of `rand`, which may change between its versions, or the
//! logarithms and powers of `std`, which are the platform's.

mod gamma;
mod rounded;
mod uniform;
mod ziggurat;

pub(crate) use gamma::Gamma;
pub(crate) use uniform::{below, open_unit, shuffle, signed, unit};
