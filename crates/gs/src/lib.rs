//! gs
#![forbid(unsafe_code)]
