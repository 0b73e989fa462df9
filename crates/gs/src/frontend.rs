//! What the command, the simulation and the Python package share. Not part of the stable interface.
//!
//! They learn the field only at run time, so nothing here has the field in its type. A symbol is
//! instead as many 64-bit *limbs* as q needs, least first, and a list of symbols is one flat list of
//! limbs. The codes and decoders behind [`AnyCode`] and [`AnyDecoder`] are compiled once, here.
//!
//! A [`Recipe`] gives a code, and [`Settings`] give its decoder. What they report is a list of
//! [`Figures`], under the names that JSON and Python both use.

mod code;
mod decoder;
mod doubts;
mod figures;
mod formulas;
mod settings;
mod symbols;

pub use code::{AnyCode, Points, Recipe, Twists};
pub use decoder::{AnyDecoder, Item, Watcher};
pub use doubts::{errors_to_other_codeword, may_be_luck};
pub use figures::{Figure, Figures, outcome_figures};
pub use formulas::{lattice_sums, radius_rates, width_rates};
pub use settings::{Settings, Size};
pub use symbols::{Rows, Word, integer, limb_count};

pub use crate::decoder::Soft;
