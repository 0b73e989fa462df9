//! What the limits leave for multiplicities.

/// At most `constraints`, for a code of dimension `k`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub(crate) k: usize,
    pub(crate) constraints: u64,
}
