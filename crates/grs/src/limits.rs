//! The largest inputs that a code takes.

/// The largest length n of a code: 2^20. It is checked before anything is allocated.
pub const MAX_LENGTH: usize = 1 << 20;

/// The largest n·q^k for which [`Code::min_distance`](crate::Code::min_distance) goes through the
/// code: 2^28, a few seconds.
pub const MAX_ENUMERATED_SYMBOLS: u64 = 1 << 28;
