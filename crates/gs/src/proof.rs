//! Multiplicities, and the certificate that they give a complete list. Nothing here knows a field.
//!
//! The *multiplicity* M_i(x) of the symbol x at coordinate i imposes M(M + 1)/2 *constraints* on
//! Q(x, y). The *score* of a word c is Σ M_i(c_i), and a codeword is a root of Q if its score
//! exceeds the weighted degree of Q. So a list is complete if the least score over a [`Ball`] does.
//! Symbols go by their *rank* at a coordinate, from the cheapest up.

mod ball;
mod certificate;
mod constant;
mod level;
mod optimal;
mod profile;
mod recipe;
mod scaled;
mod search;
mod table;

pub(crate) use ball::{Ball, Listed, RADIUS_TOLERANCE};
pub(crate) use certificate::{certified_radius, certifies};
pub(crate) use optimal::is_hopeless;
pub(crate) use profile::Profile;
pub(crate) use scaled::Scaled;
pub(crate) use search::{largest, round_down};
pub(crate) use table::Table;

/// What the multiplicities may cost: at most `constraints`, for a code of dimension `k`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room {
    pub(crate) k: usize,
    pub(crate) constraints: u64,
}

/// The cheapest multiplicities found, of any shape, that certify `ball` within `room`.
pub(crate) fn cheapest(ball: &Ball, room: Room) -> Option<Table> {
    match room.k {
        _ if ball.is_empty() => Some(Table::zero(ball.profile())),
        1 => constant::cheapest(ball, room),
        _ => optimal::cheapest(ball, room),
    }
}
