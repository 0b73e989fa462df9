//! The decoder against stored lists, against brute force, and on planted codewords.

mod algorithms;
mod auto;
mod batches;
mod chance;
mod channels;
mod claims;
mod common;
mod earlier;
mod effort;
mod extremes;
mod fields;
mod nearest;
mod offers;
mod planted;
mod properties;
mod refusals;
mod rows;
mod soft;
mod traps;
mod vectors;
