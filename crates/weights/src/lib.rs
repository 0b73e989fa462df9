//! weights
#![forbid(unsafe_code)]
