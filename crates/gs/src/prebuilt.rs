//! The decoder for the run-time fields, compiled once.
//!
//! Below optimisation level 2, a crate links to the instances of generic code that its dependencies
//! have, and does not compile its own. That saves each test program, and each debug build of a
//! user's, most of its time.

use lpdec_field::{Field, Prime, Prime256, Prime576};

use crate::{Builder, Code, Decoder};

fn entry_points<F: Field>() -> [*const (); 9] {
    [
        Builder::<F>::build as _,
        Decoder::<F>::new as _,
        Decoder::<F>::decode as _,
        Decoder::<F>::decode_at as _,
        Decoder::<F>::decode_soft as _,
        Decoder::<F>::decode_likelihoods as _,
        Decoder::<F>::plan as _,
        Code::<F>::new as _,
        Code::<F>::on_points as _,
    ]
}

#[used]
static PREBUILT: [fn() -> [*const (); 9]; 3] =
    [entry_points::<Prime>, entry_points::<Prime256>, entry_points::<Prime576>];
