//! gs
#![forbid(unsafe_code)]

mod engine;
