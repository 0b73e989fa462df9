//! The ring on the kernels of the run-time fields, compiled once.
//!
//! A crate links to the instances of an `#[inline(never)]` generic function that its dependencies
//! have, at any optimisation level. So every large function that a later crate reaches has that
//! attribute, and is named here or called by one that is.

use super::{Multipoint, Ring};
use crate::Prime576;
use crate::kernel::{Kernel, Lane16, Lane32, Lane64, Lane256, Wide};

fn entry_points<K: Kernel>() -> Vec<*const ()> {
    vec![
        Ring::<K>::banded as _,
        Ring::<K>::coefficients as _,
        Ring::<K>::coset_tile as _,
        Ring::<K>::cosets as _,
        Ring::<K>::derivative as _,
        Ring::<K>::div_rem as _,
        Ring::<K>::div_series as _,
        Ring::<K>::grouping as _,
        Ring::<K>::horner as _,
        Ring::<K>::horner_rows as _,
        Ring::<K>::invert_all as _,
        Ring::<K>::modulus_of as _,
        Ring::<K>::mul as _,
        Ring::<K>::mul_cyclic as _,
        Ring::<K>::mul_low as _,
        Ring::<K>::multiplicity as _,
        Ring::<K>::roots as _,
        Ring::<K>::spectrum as _,
        Ring::<K>::spectrum_slots as _,
        Ring::<K>::taylor_table as _,
        Ring::<K>::times_linear as _,
        Ring::<K>::window as _,
        Ring::<K>::windows::<1> as _,
        Ring::<K>::windows::<2> as _,
        Ring::<K>::with_cutoffs as _,
        Ring::<K>::with_roots as _,
        Multipoint::<K>::cycles as _,
        Multipoint::<K>::evaluate as _,
        Multipoint::<K>::interpolate as _,
        Multipoint::<K>::is_whole_coset as _,
        Multipoint::<K>::numerator as _,
        Multipoint::<K>::power_sums as _,
        Multipoint::<K>::weights as _,
    ]
}

#[expect(dead_code, reason = "naming the functions is what compiles them")]
static PREBUILT: [fn() -> Vec<*const ()>; 5] = [
    entry_points::<Lane16>,
    entry_points::<Lane32>,
    entry_points::<Lane64>,
    entry_points::<Lane256>,
    entry_points::<Wide<Prime576>>,
];
