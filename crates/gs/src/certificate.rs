//! All that a claim rests on, and nothing else. To audit `complete`, `unique`, `certified_radius`,
//! a certified tolerance or `failure_bound`, read this folder, from `ledger.rs` on.
//!
//! A [`Question`] gives each symbol a cost, and asks for the codewords within an *extent*, or for the
//! best. An algorithm offers codewords, and hands in [`Evidence`] of where it has looked. The
//! [`Ledger`] alone turns that into claims.
//!
//! | File | Holds |
//! | --- | --- |
//! | `ledger.rs` | What each kind of evidence proves |
//! | `question.rs`, `word.rs`, `rows.rs` | The costs of a received word, and those of soft input |
//! | `tolerance.rs`, `ties.rs` | What counts as within a radius, and as a tie |
//! | `ball.rs`, `profile.rs` | The words within an extent |
//! | `score.rs`, `table.rs` | The least score over a ball, for interpolation |
//! | `neighbour.rs` | The least cost of any codeword but one |
//! | `likelihood.rs`, `theorem.rs` | From a likelihood to a radius; the average-case theorem |

mod ball;
mod ledger;
mod likelihood;
mod neighbour;
mod profile;
mod question;
mod rows;
mod score;
mod table;
mod theorem;
mod ties;
mod tolerance;
mod word;

pub(crate) use ball::{Ball, Shell};
pub(crate) use ledger::{Evidence, Ledger};
pub(crate) use neighbour::isolates;
pub(crate) use profile::{Class, Profile};
pub(crate) use question::{Input, Question, Rated};
pub(crate) use rows::{Meaning, Row, Rows};
pub(crate) use score::{best_price, passes};
pub(crate) use table::Table;
pub(crate) use theorem::Theorem;
pub(crate) use ties::excess;
pub(crate) use tolerance::{check_exponent, whole_radius};
pub(crate) use word::{Word, farthest, norm};
