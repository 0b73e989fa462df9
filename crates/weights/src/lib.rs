//! weights
#![forbid(unsafe_code)]

mod error;
mod metric;

pub use error::Error;
pub use metric::Metric;
