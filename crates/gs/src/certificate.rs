//! All that a claim rests on, and nothing else. To audit `complete`, `unique`, `certified_radius`,
//! a certified tolerance or `failure_bound`, read this folder, from `ledger.rs` on.
//!
//! A [`Question`] gives each symbol a cost. It asks for the best codeword, or for all codewords
//! within an [`Extent`], such as a radius. A method offers the codewords that it finds, and then
//! hands in [`Evidence`], which says where it has looked. The [`Ledger`] works out what that
//! evidence proves. It takes the method's word that the search was carried out.
//!
//! | File | Holds |
//! | --- | --- |
//! | `ledger.rs` | What each kind of evidence proves |
//! | `question.rs`, `extent.rs` | What is asked |
//! | `word.rs`, `rows.rs`, `bells.rs` | The costs of a received word, of soft input, and of a channel for each symbol |
//! | `symbols.rs` | Which symbol has which cost. No other file here knows the field. |
//! | `tolerance.rs`, `ties.rs` | What counts as within a radius, and as a tie |
//! | `ball.rs`, `profile.rs` | The words within an extent |
//! | `score.rs`, `table.rs` | The least score of those words, for interpolation |
//! | `menu.rs`, `envelope.rs` | Those words for information sets, and for the lattice if they come from likelihoods |
//! | `neighbour.rs` | The least cost of any codeword but one |
//! | `likelihood.rs`, `theorem.rs` | From a likelihood to a radius; the average-case theorem |
//! | `chance.rs` | How often luck alone would give so good a codeword |

mod ball;
mod bells;
mod chance;
mod envelope;
mod extent;
mod ledger;
mod likelihood;
mod menu;
mod neighbour;
mod profile;
mod question;
mod rows;
mod score;
mod symbols;
mod table;
mod theorem;
mod ties;
mod tolerance;
mod word;

pub(crate) use ball::{Ball, Shell};
pub(crate) use bells::Bell;
pub(crate) use chance::{ln_expected, ln_hamming_ball, log2_chance, plausible_radius};
pub(crate) use envelope::{Envelope, gap};
pub(crate) use extent::Extent;
pub(crate) use ledger::{Evidence, Ledger};
pub(crate) use menu::menu;
pub(crate) use neighbour::may_isolate;
pub(crate) use profile::{Class, Profile};
pub(crate) use question::{Distances, Input, Question};
pub(crate) use rows::{Meaning, Rows};
pub(crate) use score::{best_price, passes};
pub(crate) use symbols::{Rated, Row, Symbols};
pub(crate) use table::Table;
pub(crate) use theorem::Theorem;
pub(crate) use tolerance::{check_exponent, is_too_small, whole_radius};
pub(crate) use word::{Word, farthest, norm};
