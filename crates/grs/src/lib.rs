//! grs
#![forbid(unsafe_code)]
